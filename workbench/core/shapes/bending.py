"""Equilibrium angles: the minima of a state's energy, and how they move with the integrals.

A surface maps coordinates q, in degrees, to an energy and its gradient with respect to the integrals.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import minimize, minimize_scalar

from workbench.core.arrays import Array
from workbench.core.energy_model import EnergyModel
from workbench.core.geometry import Angles, Geometry, angle_between, directions, flat_angles
from workbench.core.molecule import State
from workbench.core.valence.bases import uses_hybrids
from workbench.core.valence.hybrids import partner_angle

NARROWEST = 60.0  # below this, ligands would overlap one another, which no model here describes
STEP = 0.02  # degrees, for derivatives along q
SAME_ENERGY = 1e-11  # eV: rounding
NEAR = 0.5  # degrees: searches that end closer than this to one another, or to an edge, may have found the same point


@dataclass(frozen=True)
class Surface:
    level: Callable[[Array], tuple[float, Array]]
    directions: Callable[[Array], Array]
    bounds: list[tuple[float, float]]
    walls: tuple[float, ...] = ()  # the bounds that only limit the search, and are no symmetric shape
    energy_alone: Callable[[Array], float] | None = None  # where that is quicker than the level with its gradient

    def energy(self, q: Array) -> float:
        return self.energy_alone(q) if self.energy_alone else self.level(q)[0]


def descend(surface: Surface, start: Array, reach: float) -> Array:
    """The minimum that lies downhill from `start`; along a single coordinate, within `reach` of it."""
    low, high = np.array(surface.bounds).T
    if len(start) == 1:
        near = max(low[0], start[0] - reach), min(high[0], start[0] + reach)
        found = minimize_scalar(lambda x: surface.energy(np.array([x])), bounds=near, options={"xatol": 1e-8})
    else:
        options = {"ftol": 1e-15, "gtol": 1e-10}
        found = minimize(surface.energy, start, jac="3-point", bounds=surface.bounds, options=options)
    q = np.atleast_1d(found.x)
    for k, edge in product(range(len(q)), (low, high)):  # a search stops just short of a flat molecule
        on_edge = np.where(np.arange(len(q)) == k, edge, q)
        if abs(q[k] - edge[k]) < NEAR and surface.energy(on_edge) <= found.fun + SAME_ENERGY:
            q = on_edge
    return q


def minima(surface: Surface) -> list[Array]:
    """The local minima, lowest first, from a start in every dip of a grid. Last come points that are only at a wall."""
    if not surface.bounds:
        return [np.zeros(0)]
    axes = [np.linspace(low, high, 25 if len(surface.bounds) == 1 else 9) for low, high in surface.bounds]
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    energies = np.apply_along_axis(surface.energy, -1, points)
    if np.ptp(energies) < SAME_ENERGY:  # nothing sets the shape
        return [points.reshape(-1, len(axes))[-1]]
    padded = np.pad(energies, 1, constant_values=np.inf)
    neighbours = np.lib.stride_tricks.sliding_window_view(padded, (3,) * len(axes)).reshape(*energies.shape, -1)
    found: list[Array] = []
    for start in points[energies <= neighbours.min(axis=-1)]:
        q = descend(surface, start, axes[0][1] - axes[0][0])
        if all(np.abs(q - other).max() > NEAR for other in found):
            found.append(q)
    return sorted(found, key=lambda q: (at_a_wall(surface, q), surface.energy(q)))


def at_a_wall(surface: Surface, q: Array) -> bool:
    """Whether a search of a `surface` ended at `q` only because it could go no further. That is no minimum."""
    return any(x in surface.walls and x in bounds for x, bounds in zip(q, surface.bounds, strict=False))


def bond_angle(surface: Surface, q: Array, pair: tuple[int, int]) -> tuple[float, Array]:
    """An angle at the minimum q, and its gradient. As ∂E/∂q stays 0, dq/dθ = −(∂²E/∂q²)⁻¹ ∂²E/∂q∂θ."""

    def angle(at: Array) -> float:
        return angle_between(*surface.directions(at)[list(pair)])

    room = np.array([min(x - low, high - x) for x, (low, high) in zip(q, surface.bounds, strict=True)])
    steps = np.diag(np.minimum(STEP, room / 4))[room > 1e-5]  # a coordinate on its bound stays there
    if not len(steps):
        return angle(q), np.zeros_like(surface.level(q)[1])
    energy = surface.energy
    curvature = np.array(
        [[energy(q + a + b) - energy(q + a - b) - energy(q - a + b) + energy(q - a - b) for a in steps] for b in steps]
    )
    mixed = np.array([surface.level(q + step)[1] - surface.level(q - step)[1] for step in steps])
    slope = np.array([angle(q + step) - angle(q - step) for step in steps])
    return angle(q), -slope @ np.linalg.pinv(curvature, 1e-6) @ mixed  # the lengths of the steps cancel


def angles_at(system: EnergyModel, q: Array) -> Angles:
    """The geometry's angles at a point of `surface`. Hybrids leave CH₂X₂ only one free."""
    angles = tuple(q.tolist())
    return (*angles, partner_angle(q[0])) if len(angles) < len(flat_angles(system.molecule.layout)) else angles


def surface(system: EnergyModel, state: State, r: float | None, values: Array) -> Surface:
    """A state's energy over the angles that keep the molecule's symmetry."""
    layout = system.molecule.layout
    bounds = [(NARROWEST, flat) for flat in flat_angles(layout)]
    if uses_hybrids(layout, system.model.method):
        bounds = [(90.0, flat) for _, flat in bounds[:1]]
    followed = system.bent_states(state, r, values)

    def level(q: Array) -> tuple[float, Array]:
        geometry = Geometry(r, angles_at(system, q))
        return min((system.level(each, geometry, values) for each in followed), key=lambda found: found[0])

    def energy(q: Array) -> float:
        geometry = Geometry(r, angles_at(system, q))
        return min(system.energy(each, geometry, values) for each in followed)

    return Surface(level, lambda q: directions(layout, angles_at(system, q)), bounds, (NARROWEST,), energy)
