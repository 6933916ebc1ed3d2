# Term energies of diatomic hydrides, with s to p promotion. The orbitals shrink along a
# row, so J_sigma and J_pi each follow a line; each atom's K takes up its well depth.
# For other atoms or for ions, run it with --data.
title: First-row hydrides, modern data
data: levels
molecules: [BH, CH, NH, OH, FH]
model: {method: resonance, atom: observed, promotion: true}
integrals:
  K: free
  # The priors are wide. They matter when a table has only a few levels.
  J_sigma: {free: true, trend: linear, prior: {value: -3.3, sigma: 0.7}}
  J_pi: {free: true, trend: linear, prior: {value: 0.7, sigma: 0.4}}
  J_s_sigma: {free: true, trend: constant, prior: {value: -1.5, sigma: 0.5}}
  # Bound states hardly tell J_s from J_s_sigma, so it is held.
  J_s: -1.5
  # They fix only J_sigma + K_sigma. Holding K_sigma above 0 makes a triplet pair
  # repel more than a singlet pair binds, as overlap does in H2.
  K_sigma: 1.0
