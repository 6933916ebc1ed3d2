"""The pages of a whole fit, of its refits, and of its trends."""
