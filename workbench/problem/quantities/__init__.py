"""What a row measures, as a sum of levels or an angle, with its value and gradient."""
