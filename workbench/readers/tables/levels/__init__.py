"""A table of measured levels and heats. `table.py` reads it."""
