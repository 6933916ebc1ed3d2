title: CH as Stehn had it
data: stehn-1937
atoms: stehn-1937-atoms
molecules: [CH]
model: {method: pairing, atom: anchored}
integrals: {K: free, J_sigma: free, J_pi: free, F2: {expr: 0.55 / 3}}
