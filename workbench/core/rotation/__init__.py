"""The rotational levels of a diatomic, and the lines between them, in Hund's case (a)."""
