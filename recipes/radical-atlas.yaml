# CCSD(T) minima of XH to the saturated hydride, corrected by the valence model.
# Only the two ends of each ladder are fitted, so the radicals are true predictions.
title: An atlas of the radicals, XH2 and XH3
data: p-block
baseline: ccsd-t
atoms: atomic-levels
radicals: predict
# One determinant cannot describe these, so the baseline lacks them.
exclude: [BH A 1Pi, CH A 2Delta, CH B 2Sigma-, CH C 2Sigma+, NH a 1Delta, NH b 1Sigma+, NH c 1Pi,
          OH+ a 1Delta, OH+ b 1Sigma+, SiH A 2Delta, SiH B 2Sigma+, PH a 1Delta, PH b 1Sigma+]
integrals:
  # One value serves all atoms, and each may leave it by 0.3 of the prior's width.
  dK: {free: true, prior: {value: 0, sigma: 0.3}, surface: {}, scatter: 0.09}
  dK_s: &shift {free: true, prior: {value: 0, sigma: 0.1}, surface: {}, scatter: 0.03}
  dK_sigma: *shift
  dJ_s: *shift
  dJ_s_sigma: *shift
  dJ_sigma: *shift
  dJ_pi: {free: true, prior: {value: 0, sigma: 0.05}, surface: {}, scatter: 0.015}
fitting: {starts: 1}
