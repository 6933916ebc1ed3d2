# As run by valence-workbench 0.3.0. To rerun: workbench fit FOLDER
title: The heats of the nitrogen hydrides
data:
- file: inputs/data-1-heats.csv
atoms:
- file: inputs/atoms-1-atomic-levels.csv
- file: inputs/atoms-2-atomic-terms.csv
- file: inputs/atoms-3-atomic-levels.csv
baseline:
- file: inputs/baseline-1-ccsd-t-cbs.csv
molecules:
- NH
- NH2
- NH3
- NH2-
- NH4+
spin_orbit: levels
integrals:
  dK:
    free: true
    per: all
    prior:
      value: 0.0
      sigma: 0.1
fitting:
  loss: linear
  scatter: by-period
  starts: 1
  seed: 0
geometries:
- file: inputs/geometries-1-geometries.csv
