"""Rotational levels and lines, as a posterior knows them."""
