# Every hydride XH to XH4 and its ions. Two computed baselines are corrected by the valence
# model, and fitted together to all the bundled measurements.
title: An atlas of the p-block hydrides
data: measurements
atoms: atomic-levels
unmeasured_terms: scale  # so that a shift means the same for every atom
spin_orbit: levels

# The curves of the diatomics. The atoms' measured terms do most of their correction, with no fit.
baseline: nevpt2-cbs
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

# The minima of all ground states, and of the low states of XH2.
minima: ccsd-t-cbs
minima_integrals:
  dK: {free: true, per: all, prior: {value: 0, sigma: 0.1}}
  dK_s: &small {free: true, per: all, prior: {value: 0, sigma: 0.03}}
  dK_sigma: *small
  dJ_s: *small
  dJ_s_sigma: *small
  dJ_sigma: *small
  dJ_pi: *small

# Corrected energies are good to about 0.03 eV. The default of 0.1 is that of the valence model alone.
fitting: {starts: 1, scatter: by-period, usual_scatter: 0.03}

# The errors that no bundled measurement can set, as one standard deviation. All others are estimated from the data.
errors:
  higher_root: 0.55  # eV: a higher root may meet a Rydberg state that was not computed
  quasi_linear: 1.0  # of the zero-point energy of a bend that is far from harmonic
  warming: 0.25  # of what vibrations and low states add to an enthalpy at 298 K
  estimate: 0.06  # eV: for a value in round brackets that has no uncertainty
