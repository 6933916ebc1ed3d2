"""Each state at the fitted integrals, and what a chemist reads off it."""
