"""Which bands are allowed: between terms, between their Ω components, and by borrowing."""

from fractions import Fraction

from workbench.core.diatomic.fine_structure import Sublevel
from workbench.core.molecule import State


def why_forbidden(upper: State, lower: State) -> str:
    """The rule that forbids an electric-dipole band from the `upper` to the `lower` state, or nothing."""
    if upper.multiplicity != lower.multiplicity:
        return "the spin changes"
    if abs(upper.Lambda - lower.Lambda) > 1:
        return f"Lambda changes by {abs(upper.Lambda - lower.Lambda)}"
    return "Sigma+ with Sigma-" if {upper.symmetry, lower.symmetry} == {"Sigma+", "Sigma-"} else ""


def why_forbidden_by_omega(upper: str, lower: str) -> str:
    """Why a band between two values of Ω is forbidden, or "" if it is not.

    These rules hold however strong the coupling.
    """
    change = abs(Fraction(upper.rstrip("+-")) - Fraction(lower.rstrip("+-")))
    if change > 1:
        return f"Omega changes by {change}"
    return "0+ with 0-" if {upper, lower} == {"0+", "0-"} else ""


def borrowed(upper: Sublevel, lower: Sublevel) -> tuple[State | None, float]:
    """The largest admixture, in either level, that has an allowed band with the other level's main state."""
    shares = [
        (state, share)
        for own, other in ((upper, lower), (lower, upper))
        for state, share in own.composition.items()
        if not why_forbidden(state, other.component.state)
    ]
    return max(shares, key=lambda pair: pair[1], default=(None, 0.0))
