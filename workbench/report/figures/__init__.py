"""Figures, each drawn from a record. They do not use pyplot, so they need no screen and leave no global state."""
