"""The shapes open to four ligands: the tetrahedron, its rivals, and a search among the distortions between them."""

from collections.abc import Callable

import numpy as np

from workbench.core.arrays import Array
from workbench.core.bases import uses_hybrids
from workbench.core.bending import Surface, System, descend, minima
from workbench.core.geometry import TETRAHEDRAL, Geometry, Layout, directions
from workbench.core.hybrids import partner_angle
from workbench.core.orbitals import Orbitals
from workbench.errors import ModelError

OMEGA_0 = 90 - TETRAHEDRAL / 2
RIVALS = {"tetrahedron": (OMEGA_0, -OMEGA_0), "54.7 degree pyramid": (OMEGA_0, OMEGA_0), "square": (0.0, 0.0)}
FREE_STARTS = 12

Towards = Callable[[Array], tuple[float, Array]]  # the ligands' directions to an energy and its gradient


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


def energy_towards(system: System, multiplicity: int, r: float | None, values: Array) -> Towards | None:
    """The lowest state of a multiplicity. None for a method on hybrids, which cannot point just anywhere."""
    if isinstance(system, Orbitals):
        return lambda u: system.level_towards(u, values)
    if uses_hybrids(system.molecule.layout, system.model.method):
        return None
    return lambda u: system.free_block(multiplicity, u, r).level(values, 1)


def _surface(towards: Towards, shape: Callable[[Array], Array], bounds: list[tuple[float, float]]) -> Surface:
    return Surface(lambda q: towards(shape(q)), shape, bounds)


def paths(towards: Towards) -> dict[str, Surface]:
    """The two ways to the square, along the angle between opposite ligands."""

    def path(sign: int) -> Surface:
        return _surface(towards, lambda q: two_pairs(90 - q[0] / 2, sign * (90 - q[0] / 2)), [(90.0, 180.0)])

    return {"through the tetrahedron": path(-1), "through the pyramid": path(1)}


def hybrid_surface(system: System, multiplicity: int, r: float | None, values: Array, layout: Layout) -> Surface:
    """Like ligands on unequal hybrids."""
    assert not isinstance(system, Orbitals)

    def angles(q: Array) -> tuple[float, ...]:
        return (q[0], partner_angle(q[0])) if layout == (2, 2) else (q[0],)

    return Surface(
        lambda q: system.paired_block(multiplicity, layout, Geometry(r, angles(q))).level(values, 1),
        lambda q: directions(layout, angles(q)),
        [(90.0, 180.0 if layout == (2, 2) else 120.0)],
    )


def distortions(
    system: System, multiplicity: int, r: float | None, values: Array, seed: int
) -> list[tuple[Surface, Array]]:
    """Minima of lower symmetry: of types (a) and (c), and under `orbitals` also of no symmetry at all."""
    layout, towards = system.molecule.layout, energy_towards(system, multiplicity, r, values)
    if towards is None:
        families = [
            hybrid_surface(system, multiplicity, r, values, split) for split in ((2, 2), (3, 1)) if layout == (4,)
        ]
    else:
        order = -1 if layout == (3, 1) else 1
        type_a = _surface(towards, lambda q: two_pairs(*q), [(0.0, 50.0), (-50.0, 50.0)])
        type_c = _surface(towards, lambda q: one_and_three(q[0])[::order], [(55.0, 135.0)])
        families = [type_a] * (layout in ((4,), (2, 2))) + [type_c] * (layout != (2, 2))
    found = [(family, q) for family in families for q in minima(family)]
    if towards and isinstance(system, Orbitals):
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
    cosines = np.sort((u @ u.T)[np.triu_indices(4, 1)])

    def same(values: Array) -> bool:
        return bool(np.ptp(values) < 2e-3)

    if same(cosines):
        return "tetrahedron"
    if same(cosines[:2]) and same(cosines[2:]):
        return (
            "square"
            if cosines[0] < -0.9999 and abs(cosines[2]) < 2e-3
            else "square pyramid"
            if cosines[2] > 0
            else "flattened tetrahedron"
        )
    if abs(np.linalg.svd(u)[1][-1]) < 2e-2:
        return "planar"
    return "distorted tetrahedron"
