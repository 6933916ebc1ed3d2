"""A table of atomic terms or levels. `terms.py` reads it."""
