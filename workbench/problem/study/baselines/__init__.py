"""Computed points, checked and gathered into each molecule's baseline."""
