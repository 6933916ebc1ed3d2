"""A study as arrays: its rows become states, geometries and quantities, and its integrals become parameters."""
