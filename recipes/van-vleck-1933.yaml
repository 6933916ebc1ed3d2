# J. H. Van Vleck, J. Chem. Phys. 1, 219 (1933), in its simplest form: all levels equal
# and no overlap. The angle of NH3 fixes Q_s / Q_sigma, and that gives the other shapes:
#   workbench shape CH4+ --recipe van-vleck-1933
title: "Van Vleck 1933: directed valence"
note: Only ratios of integrals matter here, so energies are in units of Q_sigma.
data: van-vleck-1933
molecules: [NH3, CH4, CH3, CH4+]
geometry: optimize
model: {method: orbitals}
integrals:
  Q_s: {free: true, per: all}
  Q_sigma: 1
