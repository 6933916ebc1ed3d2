# J. R. Stehn, J. Chem. Phys. 5, 186 (1937): all 36 levels of BH to HF, from the 14 then known.
title: "Stehn 1937: the first-row hydrides"
data: stehn-1937
atoms: stehn-1937-atoms
model: {method: pairing, atom: anchored}
integrals:
  K: free
  J_sigma: free
  J_pi: free
# BH, OH and FH have fewer levels than integrals, so Stehn chose values that run
# smoothly along the row. F2 is a third of the 3F2 that he tabulates.
overrides:
  BH: {integrals: {J_pi: 0.62}}
  CH: {integrals: {F2: {expr: 0.55 / 3}}}
  NH: {integrals: {F2: {expr: 0.69 / 3}}}
  OH: {integrals: {J_pi: 0.98, F2: {expr: 0.85 / 3}}}
  FH: {integrals: {J_sigma: -2.06, J_pi: 1.10}}
