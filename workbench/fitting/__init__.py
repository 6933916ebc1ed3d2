"""Least squares, errors and intervals. Arrays in, arrays out: this floor has never heard of a molecule."""
