# H. H. Voge, J. Chem. Phys. 4, 581 (1936): two integrals fitted to CH and CH4
# predict the radicals between them.
title: "Voge 1936: CH to CH4"
data: voge-1936
model:
  method: pairing
  atom: slater
  morse: {D: 4.72, a: 1.94, r0: 0.74}
integrals:
  K: free
  K_s: {expr: K + 2.64}  # holds methane's Coulomb energy, K - K_s, at -2.64
  J_s: -2.0
  J_s_sigma: free
  J_sigma: -2.3
  J_pi: 0.6
  # The carbon atom
  I_sp: 12.79
  F0_ss: 17.82
  F0_sp: 16.07
  F0_pp: 14.75
  G1: 2.18
  F2: 0.188
overrides:
  CH2: {method: configuration}  # perfect pairing is 0.4 eV too high here
