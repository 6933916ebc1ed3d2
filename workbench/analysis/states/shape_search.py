"""The search for a state's shape: its minima, its rivals, and the paths between them."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.molecule_states import Spectrum
from workbench.core.arrays import Array
from workbench.core.geometry import TETRAHEDRAL, angle_between
from workbench.core.molecule import Molecule
from workbench.core.shapes import bending, four_ligands
from workbench.core.shapes.bending import Surface

TIE = 1e-6  # eV: shapes closer than this have the same energy
SAME_ANGLE = 0.1  # degrees, within one shape
SAME_SHAPE = 1.5  # degrees: two searches that end this close have found one minimum
BALANCED = 1e-4  # the bonds of a flat molecule add up to nothing


@dataclass(frozen=True)
class Point:
    surface: Surface
    q: Array

    @property
    def directions(self) -> Array:
        """The unit vectors towards the ligands."""
        return self.surface.directions(self.q)

    @property
    def name(self) -> str:
        """The word for its shape, such as pyramidal."""
        u = self.directions
        if len(u) == 4:
            return four_ligands.shape_name(u)
        if np.linalg.norm(u.sum(axis=0)) < BALANCED:
            return "linear" if len(u) == 2 else "planar"
        return "bent" if len(u) == 2 else "pyramidal"

    @property
    def is_minimum(self) -> bool:
        """False if the search only ended there, at the narrowest angle that the model allows."""
        return not bending.at_a_wall(self.surface, self.q)

    def level(self) -> tuple[float, Array]:
        """The energy, and its gradient by the integrals."""
        return self.surface.level(self.q)

    def angles(self, molecule: Molecule) -> dict[tuple[str, float], list[tuple[int, int]]]:
        """The pairs of ligands of a `molecule`, sorted by the name and the size of their angle."""
        u = self.directions
        found: dict[tuple[str, float], list[tuple[int, int]]] = {}
        for i, j in combinations(range(len(u)), 2):
            name = f"{molecule.ligands[i]}-{molecule.atom.element}-{molecule.ligands[j]}"
            angle = angle_between(u[i], u[j])
            key = next((key for key in found if key[0] == name and abs(key[1] - angle) < SAME_ANGLE), (name, angle))
            found.setdefault(key, []).append((i, j))
        return found


@dataclass(frozen=True)
class Search:
    minima: list[Point]  # the lowest first
    rivals: dict[str, Point]
    paths: dict[str, Point]  # to draw, along the last coordinate


def _four_ligands(state: Calculated, values: Array, seed: int, own: Search) -> Search:
    system, r, multiplicity = state.species.system, state.level.r, state.level.state.multiplicity
    found = own.minima + [Point(*each) for each in four_ligands.distortions(system, multiplicity, r, values, seed)]
    found = [point for point in found if point.is_minimum] or found
    lowest = min(point.level()[0] for point in found)
    found.sort(key=lambda point: max(point.level()[0] - lowest, TIE))  # of equals, the most symmetric
    symmetric, towards = own.minima[0].surface, system.towards(multiplicity, r, values)
    if towards is None:
        path = symmetric if symmetric.bounds else four_ligands.hybrid_surface(system, multiplicity, r, values, (2, 2))
        tetrahedron = Point(path, np.array([TETRAHEDRAL]))
        return Search(found, {"tetrahedron": tetrahedron}, own.paths or {"two unequal pairs of hybrids": tetrahedron})
    pairs = Surface(lambda q: towards.level(four_ligands.two_pairs(*q)), lambda q: four_ligands.two_pairs(*q), [])
    rivals = {name: Point(pairs, np.array(omegas)) for name, omegas in four_ligands.RIVALS.items()}
    ways = four_ligands.paths(towards)
    if not symmetric.bounds:
        pyramid = ways["through the pyramid"]
        best, (low, high) = bending.minima(pyramid)[0], pyramid.bounds[0]
        if low < best[0] < high - bending.NEAR:
            rivals["best square pyramid"] = Point(pyramid, best)
    return Search(found, rivals, own.paths or {name: Point(way, np.zeros(1)) for name, way in ways.items()})


def search(state: Calculated, spectrum: Spectrum, values: Array, seed: int) -> Search:
    """The minima of a state's energy over its angles, and its rival shapes. The `seed` is for random starts."""
    level, count = state.level, len(state.level.molecule.ligands)
    surface = bending.surface(state.species.system, level.state, level.r, values)
    minima = [Point(surface, q) for q in bending.minima(surface)]
    paths = {"bending": minima[0]} if surface.bounds else {}
    if count < 4:
        flat = Point(surface, np.array([surface.bounds[0][1]]))
        return Search(minima, {flat.name: flat}, paths)
    own = Search(minima, {}, paths)
    lowest = next(s for s in spectrum.states if s.level.state.multiplicity == level.state.multiplicity)
    # Without symmetry, only the lowest state of a multiplicity can be followed.
    return _four_ligands(state, values, seed, own) if state is lowest else own


def _is_inside(point: Point) -> bool:
    """A search that ends on the edge of its family has found no minimum, unless that edge is the flat molecule."""
    may_be_flat = len(point.directions) < 4
    return all(
        low < x and (x < high or may_be_flat) for x, (low, high) in zip(point.q, point.surface.bounds, strict=True)
    )


def other_minima(molecule: Molecule, minima: list[Point]) -> list[tuple[list[float], Point]]:
    """Each shape of a `molecule` after the lowest of its `minima`, once, with its angles."""
    found: list[tuple[list[float], Point]] = []
    for point in minima:
        sizes = sorted(angle for _, angle in point.angles(molecule))
        seen = any(len(other) == len(sizes) and np.allclose(other, sizes, atol=SAME_SHAPE) for other, _ in found)
        if not found or (_is_inside(point) and not seen):
            found.append((sizes, point))
    return found[1:]
