title: CH as it was known in 1937
data: stehn-1937
molecules: [CH]
model: {method: pairing, atom: anchored}
integrals: {K: free, J_sigma: free, J_pi: free}
