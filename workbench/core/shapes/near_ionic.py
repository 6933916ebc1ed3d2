"""Van Vleck's expansion for eight electrons and ligand levels far above the atom's.

Half the energy is X = α + Σ_ij (β_ij c_ij + γ_ij c_ij²), where c_ij is the cosine between bonds i and j.
"""

import numpy as np

from workbench.core.arrays import Array


def coefficients(w_s: float, w_p: float, bonds: Array) -> tuple[float, Array, Array]:
    """α, and the matrices β and γ. `bonds` is as in `orbitals`."""
    level, q_s, q_sigma, t_s, t_sigma, c_s, c_sigma, c_pi, d = bonds.T
    gap, tau_s, tau_p = w_p - w_s, 1 / (level - w_s), 1 / (level - w_p)
    m = 2 * d + tau_p * q_sigma * (q_s + gap * t_s) + tau_s * q_s * (q_sigma - gap * t_sigma)
    n = tau_s * tau_p * q_s * q_sigma + tau_p * q_sigma * t_s + tau_s * q_s * t_sigma
    g, k = c_sigma - c_pi + tau_p * q_sigma**2, tau_p * q_sigma * (tau_p * q_sigma + 2 * t_sigma)
    a, b = c_s + tau_s * q_s**2, tau_s * q_s * (tau_s * q_s + 2 * t_s)
    alpha = w_s + 3 * w_p - (a + g + 3 * c_pi).sum() + a.sum() * b.sum() + c_pi.sum() * k.sum()
    return float(alpha), (np.outer(m, n) + np.outer(n, m)) / 2, (np.outer(g, k) + np.outer(k, g)) / 2
