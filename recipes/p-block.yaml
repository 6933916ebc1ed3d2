# Every diatomic hydride of groups 2 and 13 to 17, with its ions, in one valence model.
# Each integral is a smooth surface over the periodic table, so a molecule borrows from
# its neighbours, and its values can be compared with theirs.
title: The p-block hydrides in one valence model
data: {file: p-block, only: diatomics}
atoms: atomic-levels
spin_orbit: levels  # the atoms' terms are freed of that coupling
unmeasured_terms: scale  # so that every atom has promotion, and an integral one meaning
model: {method: resonance, atom: observed, promotion: true}
integrals:
  # A prior is the surface's value at phosphorus. Each term has the sigma of its slope.
  K:
    free: true
    prior: {value: -1.5, sigma: 2.0}
    surface: {electrons: 0.6, period: 1.0, charge: 1.0, electrons*period: 0.2, electrons*charge: 0.4,
              period*charge: 0.4, period*period: 0.4, electrons*electrons: 0.2}
    scatter: 0.7
  J_sigma:
    free: true
    prior: {value: -4.3, sigma: 1.0}
    surface: &slopes {electrons: 0.3, period: 0.5, charge: 0.5, electrons*period: 0.1,
                      electrons*charge: 0.2, period*charge: 0.2, period*period: 0.2}
    scatter: 0.2
  J_pi:
    free: true
    prior: {value: 0.6, sigma: 0.5}
    surface: {electrons: 0.15, period: 0.25, charge: 0.25, electrons*period: 0.05,
              electrons*charge: 0.1, period*charge: 0.1, period*period: 0.1}
    scatter: 0.02
  J_s_sigma: {free: true, prior: {value: -1.5, sigma: 0.5}, surface: *slopes}
  # The bond moves the atom's highest s2 term, which sets states such as NH b.
  E_top: {free: true, prior: {value: 0, sigma: 0.3}, surface: {electrons: 0.3, period: 0.1, charge: 0.2}}
  # Bound states hardly tell J_s from J_s_sigma, and fix only J_sigma + K_sigma.
  J_s: -1.0
  K_sigma: 2.0
fitting: {starts: 1, scatter: by-period}
