"""One piece of text at a time: a formula, a label, a number or a unit."""
