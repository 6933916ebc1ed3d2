"""Answers from the bundled recipes, kept in the user's cache folder. Reading one needs no fit, and no lmfit."""
