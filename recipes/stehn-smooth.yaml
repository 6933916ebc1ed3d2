# Stehn's data and formulas. Where he picked values by eye, each exchange integral
# here follows a line along the row, and an atom may leave it by about 0.05 eV.
title: Stehn's data, with fitted trends
data: stehn-1937
atoms: stehn-1937-atoms
model: {method: pairing, atom: anchored}
integrals:
  K: free
  J_sigma: {free: true, trend: linear, scatter: 0.05}
  J_pi: {free: true, trend: linear, scatter: 0.05}
