"""The Wigner–Eckart theorem for spin: one spin–orbit element between two states gives all the others.

⟨Λ′ S′ Σ′|H_SO|Λ S Σ⟩ ∝ ⟨S Σ; 1 Σ′ − Σ|S′ Σ′⟩,   with Λ′ + Σ′ = Λ + Σ
"""

from math import sqrt

from workbench.core.molecule import State


def clebsch_gordan(j: float, m: float, q: int, total: float) -> float:
    """⟨j m; 1 q|total m + q⟩, with the phases of Condon and Shortley."""
    M, step = m + q, round(total - j)
    if abs(m) > j or abs(M) > total or abs(step) > 1 or j + total < 1:
        return 0.0
    if q < 0:
        return (-1) ** (1 - step) * clebsch_gordan(j, -m, -q, total)
    if step == 1:
        top = (j + M) * (j + M + 1) / 2 if q else (j - M + 1) * (j + M + 1)
        return sqrt(top / ((2 * j + 1) * (j + 1)))
    if step == 0:
        top = -sqrt((j + M) * (j - M + 1) / 2) if q else M
        return top / sqrt(j * (j + 1))
    top = sqrt((j - M) * (j - M + 1) / 2) if q else -sqrt((j - M) * (j + M))
    return top / sqrt(j * (2 * j + 1))


def spin_factor(bra: State, ket: State, Sigma: float) -> float:
    """How the spin–orbit element between the functions of Λ ≥ 0 depends on the ket's `Sigma`."""
    return clebsch_gordan(ket.spin, Sigma, ket.Lambda - bra.Lambda, bra.spin)


def highest_sigma(bra: State, ket: State) -> float:
    """The ket's Σ at the highest Ω that the two states share. Tables give their spin–orbit element there."""
    return min(ket.spin, bra.spin + bra.Lambda - ket.Lambda)
