title: OH on the bundled curves
baseline: nevpt2
data: p-block
molecules: [OH]
integrals:
  dK: free
