# Term energies of heavier diatomic hydrides. Their atoms' s1 terms mix with d series,
# and chlorine has none, so the atom keeps s2. Two exchange integrals serve a whole row.
# For other atoms or for ions, run it with --data.
title: Second-row hydrides, modern data
data: levels
molecules: [AlH, SiH, PH, SH, ClH]
model: {method: configuration, atom: observed}
integrals:
  K: free
  # The priors are wide. They matter when a table has only a few levels.
  J_sigma: {free: true, trend: constant, prior: {value: -2.3, sigma: 0.7}}
  J_pi: {free: true, trend: constant, prior: {value: 0.5, sigma: 0.4}}
