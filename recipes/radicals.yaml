# XH and the saturated hydride are fitted, and the radicals between them predicted.
# For nitrogen or another atom, run it with --data.
title: Radicals, from XH and the saturated hydride
data: levels
molecules: [CH, CH2, CH3, CH4]
radicals: predict  # their rows are shown, but never fitted
model: {method: resonance, atom: observed, promotion: true}
integrals:
  K: free
  J_s: -2.0
  # One atom's levels cannot fix all four. The priors are round figures near Voge's.
  K_s: {free: true, prior: {value: 0, sigma: 1.0}}
  J_sigma: {free: true, prior: {value: -2.3, sigma: 0.7}}
  J_pi: {free: true, prior: {value: 0.7, sigma: 0.4}}
  J_s_sigma: {free: true, prior: {value: -1.7, sigma: 0.5}}
