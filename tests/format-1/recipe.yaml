# As run by valence-workbench 0.1.0. To rerun: workbench fit FOLDER
title: CH as Stehn had it
data:
- file: inputs/data-1-stehn-1937.csv
atoms:
- file: inputs/atoms-1-atomic-terms.csv
- file: inputs/atoms-2-stehn-1937-atoms.csv
molecules:
- CH
model:
  method: pairing
  atom: anchored
integrals:
  K:
    free: true
  J_sigma:
    free: true
  J_pi:
    free: true
  F2:
    expr: 0.55 / 3
geometries:
- file: inputs/geometries-1-geometries.csv
fitting:
  loss: linear
  starts: 8
  seed: 0
