"""A band cut into its sub-bands, from one Ω to another, with their selection rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from workbench.analysis.omega.levels import Components, error_between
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


@dataclass(frozen=True)
class SubBand:
    upper: str
    lower: str
    offset: float  # from the origin between the centres
    error: float | None
    measured: bool  # both components
    why_not: str  # by Ω
    lender: State | None  # for a band that its main states forbid
    share: float  # of the lender, in the wave function that has it


def _borrowed(upper: Sublevel, lower: Sublevel) -> tuple[State | None, float]:
    """The largest admixture, in either level, that has an allowed band with the other level's main state."""
    shares = [
        (state, share)
        for own, other in ((upper, lower), (lower, upper))
        for state, share in own.composition.items()
        if not why_forbidden(state, other.component.state)
    ]
    return max(shares, key=lambda pair: pair[1], default=(None, 0.0))


def _is_known(state: Components, sublevel: Sublevel) -> bool:
    return len(state.sublevels) == 1 or sublevel.omega in state.measured


def sub_bands(upper: Components, lower: Components, of_the_origin: float | None, is_a_T0: bool) -> Iterator[SubBand]:
    """The sub-bands from the `upper` state to the `lower`, whose origin between centres has the error `of_the_origin`.

    `is_a_T0` says that this origin is the upper state's T0, as a table would give it.
    """
    is_forbidden = why_forbidden(upper.state.level.state, lower.state.level.state)
    for (i, top), (k, bottom) in product(enumerate(upper.sublevels), enumerate(lower.sublevels)):
        why_not = why_forbidden_by_omega(top.omega, bottom.omega)
        lender, share = _borrowed(top, bottom) if is_forbidden and not why_not else (None, 0.0)
        yield SubBand(
            upper=top.omega,
            lower=bottom.omega,
            offset=float(upper.offsets[i] - lower.offsets[k]),
            error=error_between(upper, i, lower, k, of_the_origin, "T0" if is_a_T0 else ""),
            measured=_is_known(upper, top) and _is_known(lower, bottom),
            why_not=why_not,
            lender=lender,
            share=share,
        )
