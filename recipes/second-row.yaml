# Term energies of heavier diatomic hydrides, in the same form as first-row.
# For other atoms or for ions, run it with --data.
title: Second-row hydrides, modern data
data: levels
molecules: [AlH, SiH, PH, SH, ClH]
model: {method: resonance, atom: observed, promotion: true}
integrals:
  K: free
  # The priors are wide. They matter when a table has only a few levels.
  J_sigma: {free: true, trend: constant, prior: {value: -4.3, sigma: 0.7}}
  J_pi: {free: true, trend: constant, prior: {value: 0.5, sigma: 0.4}}
  J_s_sigma: {free: true, trend: constant, prior: {value: -1.5, sigma: 0.5}}
  # Bound states hardly tell J_s from J_s_sigma, and fix only J_sigma + K_sigma.
  J_s: -1.0
  K_sigma: 2.0
