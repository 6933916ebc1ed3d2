# H. H. Voge, J. Chem. Phys. 4, 581 (1936): what resonance among all of carbon's
# configurations does to methane. Nothing is free, so the recipe only evaluates.
title: "Voge 1936: resonance in methane"
note: K is left at 0, so energies lack the Coulomb part of the binding.
molecules: [CH4]
model: {method: resonance, atom: slater}
integrals:
  J_s: -2.0
  J_s_sigma: -1.0  # Van Vleck's set; Penney's has -2.1 here, and -2.2 for J_sigma
  J_sigma: -2.3
  J_pi: 0.6
  J_HH: -1.06
  K_HH: 0
  # The carbon atom
  I_sp: 12.79
  F0_ss: 17.82
  F0_sp: 16.07
  F0_pp: 14.75
  G1: 2.18
  F2: 0.188
