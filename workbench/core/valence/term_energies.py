"""Measured term energies, completed by a Slater fit where some were not measured."""

from collections.abc import Mapping

import numpy as np

from workbench.core.atom import Term, slater_coefficients
from workbench.core.integrals import SLATER

G1_OVER_F2 = 11.0  # near carbon's 2.18 / 0.188; used only where the measured terms do not fix both


def estimate(electrons: int, measured: Mapping[Term, float], wanted: list[Term]) -> dict[Term, float] | None:
    """Energies for the `wanted` terms that were not measured, or None if the measured ones are too few."""
    missing = [term for term in wanted if term not in measured]
    if not missing:
        return {}
    known = [term for term in measured if term in wanted]
    # The F0 only place the three configurations: I_sp does that for s¹, and F0_ss for s⁰ once it has a measured term.
    names = ["I_sp", "G1", "F2"]
    table = {t: c[[SLATER.index(name) for name in names]] for t, c in slater_coefficients(electrons).items()}
    own_place = any(term.n_s == 0 for term in known)
    have, need = (np.array([[*table[t], own_place and t.n_s == 0] for t in ts]) for ts in (known, missing))
    tied = np.array([[1, 0, 0], [0, G1_OVER_F2, 0], [0, 1, 0], [0, 0, 1]])
    for basis in (np.eye(4), tied):
        inverse = np.linalg.pinv(have @ basis, 1e-9) if np.abs(have).max() > 1e-9 else (0 * have @ basis).T
        integrals = basis @ inverse @ np.array([measured[term] for term in known])
        fixed = np.allclose(need @ basis @ inverse @ have @ basis, need @ basis, atol=1e-7)
        if fixed and min(integrals[1:3]) > -1e-9:
            return dict(zip(missing, (need @ integrals).tolist(), strict=True))
    return None


def mean_f2(electrons: int, energies: Mapping[Term, float]) -> float:
    """Stehn's F2: the mean of what the two intervals of s²pⁿ give. It is 0 where there is only one term."""
    f2 = {term: c[SLATER.index("F2")] for term, c in slater_coefficients(electrons).items() if term.promoted == 0}
    ladder = sorted(f2, key=lambda term: f2[term])
    steps = np.diff([energies[term] for term in ladder]) / np.diff([f2[term] for term in ladder])
    return float(steps.mean()) if len(steps) else 0.0
