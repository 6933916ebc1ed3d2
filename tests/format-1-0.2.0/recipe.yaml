# As run by valence-workbench 0.2.0. To rerun: workbench fit FOLDER
title: OH on the bundled curves
data:
- file: inputs/data-1-p-block.csv
baseline:
- file: inputs/baseline-1-nevpt2.csv
molecules:
- OH
integrals:
  dK:
    free: true
  dJ_pi:
    value: 0.01
atoms:
- file: inputs/atoms-1-atomic-terms.csv
geometries:
- file: inputs/geometries-1-geometries.csv
fitting:
  loss: linear
  scatter: pooled
  starts: 8
  seed: 0
