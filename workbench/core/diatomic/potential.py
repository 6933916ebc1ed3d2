"""One state's curve, linear in its parameters: its well, and the levels in that."""

from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from workbench.core.arrays import Array
from workbench.core.diatomic.error_functions import GONE
from workbench.core.diatomic.vibrations import KINETIC, LEVELS, Vibrations, vibrations
from workbench.core.diatomic.wells import STEP, Dip, Well, dips, lowest_points
from workbench.errors import ModelError

NEAR = 1.5  # times R₀: a dip within this is a chemical well, however shallow
FAR = 2.2  # times R₀: a hump beyond this comes of the orbitals, as the bond is all but gone
VAN_DER_WAALS = 0.15  # eV: a dip farther out and shallower than this lies within the error of a half-broken bond
WINDOW = 80  # steps to either side of a well's bottom, far more than any correction moves it
HYDRIDE = 0.95  # u: the reduced mass of any of them, to a few per cent
WALL = 0.3  # Å by which a curve that stops on its inner wall is continued, for the tails of its levels alone
MOST_ON_THE_WALL = 0.2  # of a level's probability. With more there, the continuation would decide its energy
REACH = 3.0  # Å beyond the bottom. Levels that reach farther lie within the error of the limit
FINE = 0.03  # in ln r: a spline through such points follows the roughest error function
JOIN_LENGTH = 0.5  # Å: how fast a curve that stops short is led to its limit
KINK_WIDTH = 0.15  # of its length: about two steps of a computed curve


def _grid(r: Array) -> Array:
    return r[0] + STEP * np.arange(int((r[-1] - r[0]) / STEP) + 1)


def _spline(r: Array, energies: Array) -> BSpline:
    """The cubic spline in −1/R, in which a well is nearly a parabola."""
    return make_interp_spline(-1 / r, energies, k=3, check_finite=False)


def joined_to_a_limit(beyond: Array) -> Array:
    """How much of the way to its limit a curve has gone, so many Å `beyond` its last point."""
    return -np.expm1(-np.maximum(0, beyond) / JOIN_LENGTH)


def equilibrium_length(r: Array, energies: Array) -> float:
    """R₀: the length at which a ground state's curve of these `energies` over `r` is lowest."""
    grid = _grid(r)
    lowest = int(_spline(r, energies)(-1 / grid).argmin())
    if not 0 < lowest < len(grid) - 1:
        raise ModelError(
            f"the ground state's curve, from {r[0]:g} to {r[-1]:g} angstrom, is too short to hold its minimum. Add "
            f"points at {'shorter' if lowest == 0 else 'longer'} r."
        )
    return float(grid[lowest])


class Potential:
    """A curve whose `table` has each parameter's coefficient at each length `r`.

    Its wells are sought at the `usual` values of the parameters. `r0` is the ground state's bond length.
    """

    def __init__(
        self, r: Array, table: Array, usual: Array, r0: float, kinks: tuple[tuple[float, float], ...] = ()
    ) -> None:
        self.shortest, self.longest, self.r0, self.kinks = float(r[0]), float(r[-1]), r0, kinks
        self._spline, self._usual = _spline(r, table), usual
        self.lengths, self._points = r, table
        self._first_order: dict[tuple[float, int], Well] = {}

    @cached_property
    def _grid(self) -> Array:
        return _grid(self.lengths)

    @property
    def parameters(self) -> int:
        """How many it has."""
        return len(self._usual)

    @property
    def finer_lengths(self) -> Array:
        """Its lengths, with more between them in and about a well. A spline through these is still the same curve."""
        steps = np.diff(np.log(self.lengths))
        counts = np.where(self.lengths[:-1] < GONE * self.r0, np.ceil(steps / FINE), 1).astype(int)
        ends = zip(self.lengths[:-1], self.lengths[1:], counts, strict=True)
        return np.concatenate([*(np.linspace(*each, endpoint=False) for each in ends), [self.longest]])

    def with_columns(self, table: Array) -> "Potential":
        """A copy with further parameters, which are usually 0. `table` has their coefficients at `finer_lengths`."""
        r, usual = self.finer_lengths, np.append(self._usual, np.zeros(table.shape[1]))
        wider = Potential(r, np.hstack([self.coefficients(r), table]), usual, self.r0, self.kinks)
        wider.dip = self.dip
        return wider

    def raised(self, table: Array) -> "Potential":
        """A copy with this `table` added to its own."""
        return Potential(self.lengths, self._points + table, self._usual, self.r0, self.kinks)

    def covers(self, r: float) -> bool:
        """Whether the length `r` lies between its points."""
        return self.shortest <= r <= self.longest

    def coefficients(self, r: Array) -> Array:
        """What each parameter contributes for each unit of its value, at the lengths `r`."""
        return self._spline(-1 / r)

    def energy(self, r: float, values: Array) -> float:
        """The energy at the length `r` and these `values`."""
        return float(self._spline(-1 / r) @ values)

    def slopes(self, r: Array, values: Array) -> Array:
        """dE/dr at the lengths `r` and these `values`."""
        return self._spline(-1 / r, 1) @ values / r**2

    def harmonic_frequency(self, r: float, values: Array, mass: float) -> float:
        """ω_e from its curvature at the length `r` of a minimum, at these `values` and this reduced `mass`."""
        return float(np.sqrt(2 * KINETIC * max(0.0, self._spline(-1 / r, 2) @ values) / (mass * r**4)))

    def curvature(self, r: float, values: Array) -> tuple[Array, float]:
        """Each parameter's share of d²E/dr² at the length `r`, and the slope of that at these `values`."""
        first, second, third = (self._spline(-1 / r, order) for order in (1, 2, 3))
        slope = (third / r**6 - 6 * second / r**5 + 6 * first / r**4) @ values
        return second / r**4 - 2 * first / r**3, float(slope)

    def kink_error(self, r: Array) -> Array:
        """What its kinks add to the error at the lengths `r`."""
        return np.sqrt(
            sum(((size * np.exp(-((r / at - 1) ** 2) / KINK_WIDTH**2)) ** 2 for at, size in self.kinks), 0 * r)
        )

    def _on_the_grid(self, values: Array) -> Array:
        return BSpline.construct_fast(self._spline.t, self._spline.c @ values, self._spline.k)(-1 / self._grid)

    @cached_property
    def _energies(self) -> Array:
        return self._on_the_grid(self._usual)

    def _moved(self, dip: Dip, values: Array) -> Dip:
        """The `dip` as it lies at these `values`, which move the top of a barrier."""
        return next((each for each in dips(self._on_the_grid(values)) if each.inner < dip.bottom < each.outer), dip)

    def with_its_wall(self, r: Array) -> Array:
        """The coefficients, continued inward from the first point as a parabola in −1/R."""
        first = -1 / self.shortest
        inward = np.minimum(-1 / r - first, 0)[:, None]
        computed = self.coefficients(np.maximum(r, self.shortest))
        return computed + inward * self._spline(first, 1) + inward**2 * self._spline(first, 2) / 2

    def _stops_on_its_wall(self, dip: Dip) -> bool:
        return dip.inner == 0 and self._spline(-1 / self.shortest, 2) @ self._usual > 0

    def _top(self, dip: Dip, values: Array) -> float:
        """The length of the outer rim of a `dip`. On a barrier it is found between the points of the grid.

        The levels end there, and one near the top would otherwise depend on where the grid happens to begin.
        """
        r = self._grid[dip.outer]
        if dip.outer == len(self._grid) - 1:
            return r
        upside_down = -self.coefficients(r + STEP * np.arange(-1, 2)) @ values
        return r + STEP * lowest_points(upside_down[None], np.zeros((1, 3), bool))[1][0]

    def _levels(self, dip: Dip, outer: float, values: Array, mass: float, most: int = LEVELS) -> Vibrations | None:
        """The levels in a `dip` that reaches to the length `outer`."""
        inner = self._grid[dip.inner]
        if self._stops_on_its_wall(dip):
            inner = max(inner - WALL, inner / 2)
        farthest = self._grid[dip.bottom] + REACH
        closed = self._falls_beyond(dip) and outer <= farthest
        found = vibrations(lambda r: self.with_its_wall(r) @ values, inner, min(outer, farthest), mass, closed, most)
        found = found.lowest(sum(found.share_within(self.shortest) < MOST_ON_THE_WALL))
        return found if len(found.energies) else None

    def _falls_beyond(self, dip: Dip) -> bool:
        return bool(self._energies[dip.outer] > self._energies[dip.outer :].min())

    def _counts(self, dip: Dip) -> bool:
        return self._grid[dip.bottom] < NEAR * self.r0 or dip.depth > VAN_DER_WAALS

    @cached_property
    def dip(self) -> Dip | None:
        """The innermost minimum that holds a level of a hydride; failing that, the innermost of any."""
        found = [dip for dip in dips(self._energies) if self._counts(dip)]
        rivals, usual = found if len(found) > 1 else [], self._usual
        holding = [dip for dip in rivals if self._levels(dip, self._top(dip, usual), usual, HYDRIDE)]
        return next(iter(holding + found), None)

    @cached_property
    def well(self) -> Well | None:
        """The surroundings of its dip, in which the minimum moves."""
        if self.dip is None:
            return None
        first, last = max(self.dip.inner, self.dip.bottom - WINDOW), min(self.dip.outer, self.dip.bottom + WINDOW)
        return Well(self.coefficients(self._grid[first : last + 1]), float(self._grid[first]))

    @property
    def usual_length(self) -> float:
        """The bond length of its dip at the usual values, or else the ground state's."""
        return float(self._grid[self.dip.bottom]) if self.dip else self.r0

    @property
    def is_placed(self) -> bool:
        """Whether it has a well, or at least a vertical energy."""
        return self.well is not None or self.covers(self.r0)

    @property
    def may_hide_a_well(self) -> bool:
        """Whether it has none, but ends where a well could still follow or precede."""
        return self.dip is None and (self.longest < NEAR * self.r0 or self._energies[0] < self._energies[1])

    @property
    def has_a_barrier(self) -> bool:
        """Whether it falls again beyond its well."""
        return self.dip is not None and self._falls_beyond(self.dip) and self._grid[self.dip.outer] < FAR * self.r0

    def rim(self, values: Array) -> float:
        """The energy, at these `values`, that it takes to leave its well outward."""
        return float(self.coefficients(self._grid[[self.dip.outer if self.dip else -1]])[0] @ values)

    def vibrations(self, values: Array, mass: float, most: int = LEVELS) -> Vibrations | None:
        """The levels in its well, at `most` so many, for a reduced `mass` in u. None if the well holds none."""
        if self.dip is None or not self._counts(moved := self._moved(self.dip, values)):
            return None
        return self._levels(self.dip, self._top(moved, values), values, mass, most)

    def mean_coefficients(self, levels: Vibrations, v: int) -> Array:
        """What each parameter contributes to the level `v` of some `levels`, for each unit of its value."""
        return levels.functions[:, v] ** 2 @ self.with_its_wall(levels.r)

    def level(self, mass: float, v: int = 0) -> Well | None:
        """The level `v` for this reduced `mass`, to first order in the parameters' distance from their usual values.

        The first parameter is the baseline's, which is always 1, and so takes the kinetic energy.
        """
        found = None if (mass, v) in self._first_order else self.vibrations(self._usual, mass, max(LEVELS, v + 1))
        if found and v < len(found.energies):
            averaged = self.mean_coefficients(found, v)
            averaged[0] += found.energies[v] - averaged @ self._usual
            self._first_order[mass, v] = Well(averaged[None])
        return self._first_order.get((mass, v))
