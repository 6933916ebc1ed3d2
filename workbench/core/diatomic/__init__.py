"""Computed curves of XH, their correction, and the wells and vibrational levels that follow."""
