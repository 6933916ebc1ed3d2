"""The lowest vibrational levels of a curve, from the radial equation without rotation.

    −(ħ²/2μ) ψ″ + V(r) ψ = E ψ

It is solved on the sinc grid of Colbert and Miller, J. Chem. Phys. 96, 1982 (1992). All curves share the points
r = k × SPACING, so an overlap is a plain sum.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import constants
from scipy.linalg import eigh, toeplitz

from workbench.core.arrays import Array

KINETIC = constants.hbar**2 / (2 * constants.atomic_mass * constants.angstrom**2) / constants.e  # ħ²/2, in eV u Å²
SPACING = 0.025  # Å: it holds kinetic energies up to 11 eV even with tritium, far above those of the levels kept
LEVELS = 3  # enough for ω_e and ω_e x_e
MOST_LEVELS = 21  # v = 0 to 20, which is nearly all that any hydride has
SPARE_LEVELS = 2  # beyond the semiclassical count, which is good to one
FORBIDDEN = 8.0  # eV above the bottom: so high up a wall, nothing is left of these levels
LEAK = 1e-3  # of a level's probability on a last point of the grid. With more, the wall there has moved it by 1 cm⁻¹


@dataclass(frozen=True, eq=False)
class Vibrations:
    first: int  # the k of the first point
    energies: Array  # of v = 0, 1, …; as many as were asked for, or as the well holds
    functions: Array  # (point, v)

    @property
    def r(self) -> Array:
        """The points of the grid."""
        return SPACING * (self.first + np.arange(len(self.functions)))

    def lowest(self, count: int) -> "Vibrations":
        """A copy with only the lowest `count` levels."""
        return Vibrations(self.first, self.energies[:count], self.functions[:, :count])

    def share_within(self, length: float) -> Array:
        """Each level's probability of a bond shorter than this `length`."""
        return (self.functions[self.r < length] ** 2).sum(axis=0)

    def constants(self) -> tuple[float | None, float | None]:
        """ω_e and ω_e x_e, from G(v) = ω_e (v + ½) − ω_e x_e (v + ½)². They take three levels."""
        if len(self.energies) < LEVELS:
            return None, None
        first, second = np.diff(self.energies[:LEVELS]).tolist()
        return 2 * first - second, (first - second) / 2

    def rotational_constants(self, mass: float) -> Array:
        """B_v = ⟨ħ²/2μr²⟩ of each level, for this reduced `mass`."""
        return KINETIC / mass * self.r**-2.0 @ self.functions**2

    def alpha(self, mass: float) -> float | None:
        """α_e, from B_v = B_e − α_e (v + ½) + γ_e (v + ½)². With only two levels, γ_e is taken as 0."""
        steps = (-np.diff(self.rotational_constants(mass)[:LEVELS])).tolist()
        return 2 * steps[0] - steps[-1] if steps else None

    def franck_condon(self, other: "Vibrations") -> Array:
        """The squared overlaps of its levels with those of the `other` state, as (its v, the other's v)."""
        _, ours, theirs = np.intersect1d(self.r.round(6), other.r.round(6), return_indices=True)
        return (self.functions[ours].T @ other.functions[theirs]) ** 2


def kinetic_energy(points: int, mass: float) -> Array:
    """Its matrix on so many `points` of the grid, for a reduced `mass` in u."""
    apart = np.arange(1, points)
    return toeplitz(KINETIC / (mass * SPACING**2) * np.append(np.pi**2 / 3, 2 * (-1.0) ** apart / apart**2))


def vibrations(
    potential: Callable[[Array], Array], inner: float, outer: float, mass: float, closed: bool, most: int = LEVELS
) -> Vibrations:
    """The lowest levels, at `most` so many, of a `potential` from `inner` to `outer`, for a reduced `mass` in u.

    A level counts if it lies below both ends, and does not reach to where the curve merely stops. If it is `closed`,
    the outer end is the top of a barrier, which a level may touch.
    """
    k = np.arange(int(np.ceil(inner / SPACING - 1e-9)), int(outer / SPACING + 1e-9) + 1)
    v = potential(k * SPACING)
    if len(k) <= LEVELS:
        return Vibrations(0, np.zeros(0), np.zeros((0, 0)))
    reach = np.flatnonzero(v < v.min() + FORBIDDEN)
    keep = slice(max(0, reach[0] - 1), reach[-1] + 2)
    k, v = k[keep], v[keep]
    kinetic = kinetic_energy(len(k), mass)
    rim = min(v[0], v[-1])
    # Each level takes time, so ask for no more than the well can hold: a level takes up an area h of phase space.
    room = np.sqrt(mass * np.maximum(0, rim - v) / KINETIC).sum() * SPACING / np.pi
    count = min(most, len(k), int(room) + SPARE_LEVELS)
    energies, functions = eigh(kinetic + np.diag(v), subset_by_index=(0, count - 1), check_finite=False)
    held = (energies < rim) & (functions[0] ** 2 < LEAK) & (closed | (functions[-1] ** 2 < LEAK))
    return Vibrations(int(k[0]), energies, functions).lowest(int(np.cumprod(held).sum()))
