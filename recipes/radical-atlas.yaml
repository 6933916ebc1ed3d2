# Computed minima of every XH to XH4 and their ions, corrected by the valence model and
# fitted to the best measured heats, bond energies, affinities and gaps.
title: An atlas of the radicals and their ions
data: heats
baseline: ccsd-t-cbs
atoms: atomic-levels
spin_orbit: levels  # the atoms' terms are freed of that coupling
unmeasured_terms: scale  # so that a shift means the same for every atom
integrals:
  dK: {free: true, per: all, prior: {value: 0, sigma: 0.1}}
  dK_s: &shift {free: true, per: all, prior: {value: 0, sigma: 0.03}}
  dK_sigma: *shift
  dJ_s: *shift
  dJ_s_sigma: *shift
  dJ_sigma: *shift
  dJ_pi: *shift
fitting: {starts: 1, scatter: by-period}
