"""Integrals across the periodic table, and several fits side by side."""
