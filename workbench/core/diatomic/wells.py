"""Computed energies of one molecule, and the wells of a curve that is linear in its parameters."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.geometry import Geometry
from workbench.core.molecule import State
from workbench.core.moments import Moments

STEP = 0.005  # Å: over three points this close, a well is a parabola to 10⁻⁶ eV
FEWEST_POINTS = 5


@dataclass(frozen=True, eq=False)
class Computed:
    """One state's energies from the separated atoms: a curve over ascending r, or a single point."""

    energies: Array
    r: Array | None = None  # of a curve
    geometry: Geometry = field(default_factory=Geometry)  # of a point
    kinks: tuple[tuple[float, float], ...] = ()  # the lengths at which a point lies off the curve, and how far
    doubt: float = 0.0  # how far a point may be off, if it did not converge
    zpe: float | None = None  # of a point
    frequencies: tuple[float, ...] = ()  # of a point, in cm⁻¹. An imaginary one is negative

    @property
    def numbers(self) -> tuple[object, ...]:
        """All its fields, in a form that can be compared and hashed."""
        return tuple(value.tobytes() if isinstance(value, np.ndarray) else value for value in vars(self).values())


@dataclass(frozen=True, eq=False)
class Baseline:
    """One molecule's computed states. Two with the same numbers are equal, whichever file they were read from."""

    states: Mapping[State, Computed]
    terms: Mapping[Term, float]  # the atom's, by the same method
    ion_energy: float | None = None  # of its ion above the neutral atom, if it has both
    moments: Moments = field(default_factory=Moments)

    @cached_property
    def _numbers(self) -> tuple[object, ...]:
        states = tuple((state, each.numbers) for state, each in self.states.items())
        return states, tuple(self.terms.items()), self.ion_energy, self.moments.numbers

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Baseline) and self._numbers == other._numbers

    def __hash__(self) -> int:
        return hash(self._numbers)

    @property
    def has_curves(self) -> bool:
        """Whether any state is more than a single point."""
        return any(each.r is not None for each in self.states.values())

    def shifted(self, by: float) -> "Baseline":
        """A copy with every energy of the molecule raised `by` so much."""
        states = {state: replace(each, energies=each.energies + by) for state, each in self.states.items()}
        return replace(self, states=states)


@dataclass(frozen=True, eq=False)
class Well:
    """An energy that is the least of table · θ over bond lengths STEP apart. With one row, it is simply linear."""

    table: Array  # (length, θ)
    first: float = 0.0  # the length of its first row

    def _parabola(self, values: Array) -> tuple[int, float]:
        """What `lowest_points` gives for this one well. Plain numbers are several times as fast as arrays here."""
        energies = self.table @ values
        lowest = int(energies[1:-1].argmin()) + 1
        before, here, after = energies[lowest - 1 : lowest + 2].tolist()
        bend = before - 2 * here + after
        return lowest, max(-1.0, min(1.0, (before - after) / (2 * bend))) if bend > 0 else 0.0

    def level(self, values: Array) -> tuple[float, Array]:
        """The least energy at these `values`, and its gradient: that at the length of the minimum."""
        if len(self.table) == 1:
            return float(self.table[0] @ values), self.table[0]
        k, offset = self._parabola(values)
        gradient = parabola_weights(np.array([offset]))[0] @ self.table[k - 1 : k + 2]
        return float(gradient @ values), gradient

    def length(self, values: Array) -> tuple[float, Array]:
        """The bond length of the minimum, with its gradient. As ∂E/∂r stays 0, dr/dθ = −E_rθ / E_rr."""
        k, offset = self._parabola(values)
        before, here, after = self.table[k - 1 : k + 2]
        bend = before - 2 * here + after
        slope = (after - before) / 2 + offset * bend
        return self.first + (k + offset) * STEP, -STEP * slope / max(float(bend @ values), 1e-12)


def lowest_points(energies: Array, beyond: Array) -> tuple[Array, Array]:
    """The index of the lowest inner point in each row of `energies`, and how many steps from there the minimum is.

    Points that are `beyond` a row's end are passed over.
    """
    lowest, each = np.where(beyond, np.inf, energies)[:, 1:-1].argmin(axis=1) + 1, np.arange(len(energies))
    before, here, after = (energies[each, lowest + step] for step in (-1, 0, 1))
    bend = before - 2 * here + after
    offset = np.divide(before - after, 2 * bend, out=np.zeros(len(bend)), where=bend > 0)
    return lowest, np.clip(offset, -1, 1)


def parabola_weights(offsets: Array) -> Array:
    """What three points, a step apart, each count at these `offsets` from the middle one."""
    return np.column_stack([offsets * (offsets - 1) / 2, 1 - offsets**2, offsets * (offsets + 1) / 2])


@dataclass(frozen=True)
class Dip:
    """A local minimum of a curve on a grid, between the indices of its two rims."""

    inner: int
    bottom: int
    outer: int
    depth: float  # below the lower rim


def dips(energies: Array) -> list[Dip]:
    """The local minima of a curve on a grid, from the inside out."""
    rising = np.diff(energies) > 0
    turns = [0, *(np.flatnonzero(rising[1:] != rising[:-1]) + 1).tolist(), len(energies) - 1]
    return [
        Dip(inner, bottom, outer, float(min(energies[inner], energies[outer]) - energies[bottom]))
        for inner, bottom, outer in zip(turns, turns[1:], turns[2:], strict=False)
        if rising[bottom]
    ]
