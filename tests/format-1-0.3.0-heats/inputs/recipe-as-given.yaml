title: The heats of the nitrogen hydrides
data: heats
molecules: [NH, NH2, NH3, NH2-, NH4+]
baseline: ccsd-t-cbs
atoms: atomic-levels
spin_orbit: levels
integrals:
  dK: {free: true, per: all, prior: {value: 0, sigma: 0.1}}
fitting: {starts: 1, scatter: by-period}
