# As run by valence-workbench 0.3.0. To rerun: workbench fit FOLDER
title: GeH and SbH, with their spin-orbit levels
data:
- file: inputs/data-1-p-block.csv
  only: diatomics
atoms:
- file: inputs/atoms-1-atomic-levels.csv
baseline:
- file: inputs/baseline-1-curves.csv
molecules:
- GeH
- SbH
unmeasured_terms: scale
spin_orbit: levels
shifts: flat
integrals:
  dK:
    free: true
    surface: {}
    scatter: 0.054
    prior:
      value: 0.0
      sigma: 0.12
  zeta_scale:
    free: true
    per: all
    prior:
      value: 1.0
      sigma: 0.1
  tilt:
    free: true
    per: all
    prior:
      value: 0.0
      sigma: 0.3
fitting:
  loss: linear
  usual_scatter: 0.03
  scatter: by-period
  starts: 1
  seed: 0
geometries:
- file: inputs/geometries-1-geometries.csv
