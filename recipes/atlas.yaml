# Computed curves of the diatomic hydrides, corrected by the valence model. The atoms'
# measured terms do most of that, with no fit. The shifts take up what is left.
title: An atlas of the diatomic hydrides
data: {file: p-block, only: diatomics}
baseline: nevpt2-cbs
atoms: atomic-levels
unmeasured_terms: scale  # so that a shift means the same for every atom
spin_orbit: levels
shifts: flat
integrals:
  # The error of a well depth runs across the table, as the CI has fewer orbitals for more electrons. Each molecule
  # may leave that trend. Of the other shifts, one value serves all.
  dK: {free: true, prior: {value: 0, sigma: 0.12}, surface: {electrons: 0.05, period: 0.05, charge: 0.05}, scatter: 0.054}
  dK_s: &shift {free: true, per: all, prior: {value: 0, sigma: 0.04}}
  dK_sigma: *shift
  dJ_s: *shift
  dJ_s_sigma: *shift
  dJ_sigma: *shift
  dJ_pi: {free: true, per: all, prior: {value: 0, sigma: 0.02}}
  term_scale: {free: true, per: all, prior: {value: 1, sigma: 0.3}}
  promoted_extra: {free: true, per: all, prior: {value: 0, sigma: 1}}
  # What the computed spin-orbit coupling misses of the bond's effect.
  zeta_scale: {free: true, prior: {value: 1, sigma: 0.1}, surface: {electrons: 0.05, period: 0.05, charge: 0.05}, scatter: 0.02}
  # Computed bonds are too short, the more so for heavy atoms. The tilt is fitted to the measured r_e.
  tilt: {free: true, prior: {value: 0, sigma: 0.3}, surface: {electrons: 0.1, period: 0.1, charge: 0.1}}
# Corrected curves are good to about 0.03 eV. The default of 0.1 is that of the valence model alone.
fitting: {starts: 1, scatter: by-period, usual_scatter: 0.03}
