"""H(298.15 K) − H(0) of the atoms and the hydrides, from their bundled levels and computed vibrations."""

from functools import cache

import numpy as np

from workbench.core import atom as free_atom
from workbench.core import thermal
from workbench.core.diatomic.vibrations import KINETIC
from workbench.core.geometry import FLAT
from workbench.core.molecule import Atom, Isotopes, Molecule, State
from workbench.core.thermal import KT, Manifold
from workbench.readers.tables.curves.points import Point
from workbench.readers.text.units import IN_EV
from workbench.reference.atoms import fine_structure, is_inverted, spin_orbit_depth
from workbench.reference.levels import bundled_rows
from workbench.reference.masses import reduced_mass
from workbench.reference.minima import lowest_level, minima

LOW = 10 * KT  # a state above this adds less than 0.01 kJ/mol


def _of_atom(atom: Atom) -> Manifold:
    """The J levels of a P term follow Landé's rule. That matters only where they are close, and there it holds."""
    ground = free_atom.terms(atom.electrons)[0] if atom.is_treated else None
    if ground is None or ground.L == 0:
        return Manifold(0.0, 1.0, 0.0)
    S = (ground.multiplicity - 1) / 2
    J = np.arange(abs(ground.L - S), ground.L + S + 1)
    shape = J * (J + 1) * (-1 if is_inverted(atom) else 1)
    return thermal.summed(fine_structure(atom)[1] * shape / np.ptp(shape), 2 * J + 1)


def _vibrating(point: Point) -> float:
    return thermal.vibrating(wavenumber * IN_EV["cm-1"] for wavenumber in point.frequencies if wavenumber > 0)


def _of_diatomic(molecule: Molecule, ground: Point) -> list[Manifold]:
    """A low state, as a ⁴Σ⁻ of NH⁺ is, takes its measured height and the ground state's constants."""
    assert ground.r and isinstance(ground.state, State)
    B = KINETIC / (reduced_mass(molecule, Isotopes()) * ground.r**2)
    heights = {row.state: row.value for row in bundled_rows([molecule]) if row.is_height and row.value}
    found = []
    for state, height in (heights | {ground.state: 0.0}).items():
        if height < LOW:
            depth = spin_orbit_depth(molecule.atom, state) * (-1 if is_inverted(molecule.atom) else 1)
            levels = thermal.rotating(state, B, depth, height)
            found.append(Manifold(height, levels.weight, levels.mean + _vibrating(ground)))
    return found


def _of_polyatomic(molecule: Molecule, points: list[Point]) -> list[Manifold]:
    found = []
    for point in points:
        assert isinstance(point.state, State)
        is_linear = len(molecule.ligands) == 2 and point.angle == FLAT[2]
        mean = (KT if is_linear else 3 / 2 * KT) + _vibrating(point)
        found.append(Manifold(lowest_level(point) - lowest_level(points[0]), point.state.multiplicity, mean))
    return found


@cache
def increment(species: Molecule | Atom) -> float | None:
    """H(298 K) − H(0 K) of a `species`, in eV. None for a molecule whose vibrations are not bundled."""
    if isinstance(species, Atom):
        return thermal.enthalpy_increment([_of_atom(species)])
    if not (points := minima(species)):
        return None
    manifolds = _of_diatomic(species, points[0]) if species.diatomic else _of_polyatomic(species, points)
    return thermal.enthalpy_increment(manifolds)


def classical_increment(molecule: Molecule) -> float:
    """That of a classical rotor with no vibrations and no low states, which is 7/2 or 4 kT."""
    is_linear = molecule.diatomic or any(point.angle == FLAT[2] for point in minima(molecule)[:1])
    return thermal.TRANSLATION + (KT if is_linear else 3 / 2 * KT)
