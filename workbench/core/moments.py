"""Computed matrix elements between the states of a diatomic, along its bond.

Each state is its function of Λ ≥ 0, with Duo's phases and one sign throughout. The origin is the central atom, and the
hydrogen lies along +z. With the larger Λ on the left, the elements are:

    dipole       ⟨Λ|μz|Λ⟩, or ⟨Λ + 1|μ₊₁|Λ⟩ with μ₊₁ = −(μx + iμy)/√2. In debye
    L+           ⟨Λ + 1|Lx + iLy|Λ⟩, and its slope for each Å that the origin moves towards the hydrogen
    spin-orbit   at the highest Ω that the two states share. In eV
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations_with_replacement

import numpy as np
from scipy import constants

from workbench.core.arrays import Array
from workbench.core.molecule import State

DIPOLE, L_PLUS, L_PLUS_SLOPE, SPIN_ORBIT = "dipole", "L+", "L+ slope", "spin-orbit"
DEBYE = 1e-21 / constants.c / (constants.e * constants.angstrom)  # in e Å
MOMENTS_SUFFIX = ".moments.csv"  # the moments of the baseline mine.csv are in mine.moments.csv

Pair = tuple[State, State]


def by_lambda(state: State) -> tuple[int, str, int]:
    """A key to sort states by, with the smallest Λ first."""
    return state.Lambda, state.label, state.root


def in_order(first: State, second: State) -> Pair:
    """The bra and the ket of two states. The bra has the larger Λ."""
    ket, bra = sorted((first, second), key=by_lambda)
    return bra, ket


def pairs(states: Iterable[State]) -> Iterator[Pair]:
    """Each two of the `states` once, `in_order`, and each with itself."""
    return (in_order(*pair) for pair in combinations_with_replacement(states, 2))


def joins(operator: str, bra: State, ket: State) -> bool:
    """Whether symmetry lets an `operator` have an element between two states, which are `in_order`."""
    step, are_sigmas = bra.Lambda - ket.Lambda, bra.Lambda == ket.Lambda == 0
    if operator == SPIN_ORBIT:
        by_spin = abs(bra.spin - ket.spin) <= 1 <= bra.spin + ket.spin
        return by_spin and step <= 1 and not (are_sigmas and bra.symmetry == ket.symmetry)
    if operator == DIPOLE:
        return bra.spin == ket.spin and step <= 1 and not (are_sigmas and bra.symmetry != ket.symmetry)
    return bra.spin == ket.spin and step == 1


@dataclass(frozen=True, eq=False)
class Element:
    """One matrix element, over ascending r."""

    r: Array
    values: Array

    def at(self, r: Array) -> Array:
        """Its values at the lengths `r`. Beyond its ends, it keeps its last value."""
        from scipy.interpolate import PchipInterpolator  # late, as a stored result needs only the names here

        if len(self.r) == 1:
            return np.full(len(r), self.values[0])
        # A cubic spline would swing about the quick change at an avoided crossing.
        return PchipInterpolator(self.r, self.values)(np.clip(r, self.r[0], self.r[-1]))


@dataclass(frozen=True, eq=False)
class Moments:
    """One molecule's elements, by the operator and the pair of states `in_order`."""

    elements: Mapping[tuple[str, State, State], Element] = field(default_factory=dict)

    @cached_property
    def numbers(self) -> tuple[object, ...]:
        """All that it holds, in a form that can be compared and hashed."""
        return tuple((key, each.r.tobytes(), each.values.tobytes()) for key, each in self.elements.items())

    def get(self, operator: str, first: State, second: State) -> Element | None:
        """The element of an `operator` between two states, if it was computed."""
        return self.elements.get((operator, *in_order(first, second)))

    def about(self, share: float, charge: int) -> "Moments":
        """The same about an origin at this `share` of the way to the hydrogen, in a molecule with this `charge`."""
        moved = dict(self.elements)
        for (operator, bra, ket), each in self.elements.items():
            if operator == DIPOLE and bra == ket:
                moved[operator, bra, ket] = Element(each.r, each.values - charge * share * each.r / DEBYE)
            elif operator == L_PLUS and (slope := self.get(L_PLUS_SLOPE, bra, ket)):
                moved[operator, bra, ket] = Element(each.r, each.values + share * each.r * slope.at(each.r))
        return Moments(moved)
