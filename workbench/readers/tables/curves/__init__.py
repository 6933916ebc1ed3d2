"""A table of computed energies: a baseline. `points.py` reads it."""
