"""The shapes open to four ligands: the tetrahedron, its rivals, and a search among the distortions between them."""

from collections.abc import Callable

import numpy as np

from workbench.core.arrays import Array
from workbench.core.energy_model import EnergyModel, Towards
from workbench.core.geometry import TETRAHEDRAL, Geometry, Layout, directions
from workbench.core.shapes.bending import Surface, descend, minima
from workbench.core.valence.hybrids import partner_angle
from workbench.errors import ModelError

OMEGA_0 = 90 - TETRAHEDRAL / 2
RIVALS = {"tetrahedron": (OMEGA_0, -OMEGA_0), "54.7 degree pyramid": (OMEGA_0, OMEGA_0), "square": (0.0, 0.0)}
FREE_STARTS = 12
SAME_COSINE = 2e-3  # about a tenth of a degree, which the searches reach
THIN = 2e-2  # ligands lie in a plane if they leave it by less than about half a degree


def _spherical(polar: Array, azimuth: Array) -> Array:
    t, p = np.radians(polar), np.radians(azimuth)
    return np.column_stack([np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)])


def two_pairs(omega: float, omega_prime: float) -> Array:
    """Van Vleck's type (a): one pair ω out of the xy plane in xz, the other ω′ out of it in yz."""
    return _spherical(90 - np.array([omega, omega, omega_prime, omega_prime]), np.array([0, 180, 90, 270]))


def one_and_three(theta: float) -> Array:
    """His type (c): one ligand on z, and three at the polar angle θ."""
    return _spherical(np.array([0, theta, theta, theta]), np.array([0, 0, 120, 240]))


def _anywhere(q: Array) -> Array:
    return _spherical(np.array([0, *q[:3]]), np.array([0, 0, *q[3:]]))


def _surface(
    towards: Towards, shape: Callable[[Array], Array], bounds: list[tuple[float, float]], *walls: float
) -> Surface:
    return Surface(lambda q: towards.level(shape(q)), shape, bounds, walls, lambda q: towards.energy(shape(q)))


def paths(towards: Towards) -> dict[str, Surface]:
    """The two ways to the square, along the angle between opposite ligands."""

    def path(sign: int) -> Surface:
        return _surface(towards, lambda q: two_pairs(90 - q[0] / 2, sign * (90 - q[0] / 2)), [(90.0, 180.0)])

    return {"through the tetrahedron": path(-1), "through the pyramid": path(1)}


def hybrid_surface(system: EnergyModel, multiplicity: int, r: float | None, values: Array, layout: Layout) -> Surface:
    """Like ligands on unequal hybrids."""

    def angles(q: Array) -> tuple[float, ...]:
        return (q[0], partner_angle(q[0])) if layout == (2, 2) else (q[0],)

    return Surface(
        lambda q: system.on_unequal_hybrids(multiplicity, layout, Geometry(r, angles(q)), values),
        lambda q: directions(layout, angles(q)),
        [(90.0, 180.0 if layout == (2, 2) else 120.0)],
    )


def distortions(
    system: EnergyModel, multiplicity: int, r: float | None, values: Array, seed: int
) -> list[tuple[Surface, Array]]:
    """Minima of lower symmetry: of types (a) and (c), and under `orbitals` also of no symmetry at all."""
    layout, towards = system.molecule.layout, system.towards(multiplicity, r, values)
    if towards is None:
        families = [
            hybrid_surface(system, multiplicity, r, values, split) for split in ((2, 2), (3, 1)) if layout == (4,)
        ]
    else:
        order = -1 if layout == (3, 1) else 1
        type_a = _surface(towards, lambda q: two_pairs(*q), [(0.0, 50.0), (-50.0, 50.0)], -50.0, 50.0)
        type_c = _surface(towards, lambda q: one_and_three(q[0])[::order], [(55.0, 135.0)], 55.0, 135.0)
        families = {(4,): [type_a, type_c], (2, 2): [type_a]}.get(layout, [type_c])
    found = [(family, q) for family in families for q in minima(family)]
    if towards and system.searches_without_symmetry:
        free = _surface(towards, _anywhere, [(-720.0, 720.0)] * 5)
        for start in np.random.default_rng(seed).uniform(
            [60, 60, 60, 60, 180], [170, 170, 170, 180, 300], (FREE_STARTS, 5)
        ):
            try:
                found.append((free, descend(free, start, 0)))
            except ModelError:  # this search ran two ligands into one another
                continue
    return found


def shape_name(u: Array) -> str:
    """The word for the shape of four ligands in the directions `u`."""
    cosines = np.sort((u @ u.T)[np.triu_indices(4, 1)])
    opposite, neighbouring = cosines[:2], cosines[2:]
    if np.ptp(cosines) < SAME_COSINE:
        return "tetrahedron"
    if np.ptp(opposite) < SAME_COSINE and np.ptp(neighbouring) < SAME_COSINE:
        if abs(neighbouring[0]) < SAME_COSINE:
            return "square"
        return "square pyramid" if neighbouring[0] > 0 else "flattened tetrahedron"
    thickness = np.linalg.svd(u)[1][-1]
    return "planar" if thickness < THIN else "distorted tetrahedron"
