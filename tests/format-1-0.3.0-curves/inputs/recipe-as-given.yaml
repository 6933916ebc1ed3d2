title: GeH and SbH, with their spin-orbit levels
data: {file: p-block, only: diatomics}
molecules: [GeH, SbH]
baseline: curves.csv
atoms: atomic-levels
unmeasured_terms: scale
spin_orbit: levels
shifts: flat
integrals:
  dK: {free: true, prior: {value: 0, sigma: 0.12}, surface: {}, scatter: 0.054}
  zeta_scale: {free: true, per: all, prior: {value: 1, sigma: 0.1}}
  tilt: {free: true, per: all, prior: {value: 0, sigma: 0.3}}
fitting: {starts: 1, scatter: by-period, usual_scatter: 0.03}
