# Van Vleck's orbitals, with s lying below p. Without that gap the number of electrons
# makes no difference to a shape, and BH3 comes out as pyramidal as NH3. With it, the
# shapes follow Walsh's rules. It is the default of workbench shape --method orbitals.
title: Walsh's rules, from the angle of NH3
note: Only ratios of integrals matter here, so energies are in units of Q_sigma.
data: van-vleck-1933
geometry: optimize
model: {method: orbitals}
integrals:
  Q_s: {free: true, per: all}
  Q_sigma: 1
  W_s: {expr: -Q_sigma}
fitting: {starts: 2}
