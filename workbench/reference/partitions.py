"""The partition functions of the atoms, of hydrogen and of the hydrides, from bundled levels and computed minima."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache, reduce
from operator import mul

import numpy as np

from workbench.core import atom as free_atom
from workbench.core import thermal
from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import KINETIC
from workbench.core.geometry import FLAT, directions
from workbench.core.model import Morse
from workbench.core.molecule import Atom, Isotopes, Molecule, State
from workbench.core.thermal import BOLTZMANN, ROOM, Ladder, Partition
from workbench.readers.tables.curves.points import Point
from workbench.readers.text.units import IN_EV
from workbench.reference.atoms import fine_structure, is_inverted, measured_levels, spin_orbit_depth
from workbench.reference.levels import bundled_rows
from workbench.reference.masses import nuclei, reduced_mass
from workbench.reference.minima import frequencies, minima, well_depth, zero_point

TO_FUNDAMENTALS = 0.97  # the usual scale of harmonic B3LYP frequencies
LOW = 10 * BOLTZMANN * ROOM  # a state above this adds less than 0.01 kJ/mol at 298 K
NUCLEAR_SPIN = {1: 0.5, 2: 1.0, 3: 0.5}  # of hydrogen, by its mass number


@dataclass(frozen=True)
class Scales:
    """Factors on what is in doubt in a computed minimum. Each has its size under the same key of a recipe's errors."""

    fundamentals: float = 1.0
    floppy_bend: float = 1.0
    computed_length: float = 1.0
    non_rigidity: float = 1.0


def of_atom(T: Array, atom: Atom) -> Partition:
    """From the measured J levels of an `atom`. An anion that has none has its ground term, split by Landé's rule."""
    if levels := measured_levels(atom):
        return thermal.of_levels(T, np.array(list(levels.values())), np.array([weight for _, weight in levels]))
    if not atom.is_treated:
        return thermal.degeneracy(T, 1 + atom.electrons % 2)
    ground = free_atom.terms(atom.electrons)[0]
    S = (ground.multiplicity - 1) / 2
    J = np.arange(abs(ground.L - S), ground.L + S + 1)
    shape = J * (J + 1) * (-1 if is_inverted(atom) else 1)
    return thermal.of_levels(T, fine_structure(atom)[1] * shape / (np.ptp(shape) or 1), 2 * J + 1)


def _ladder_of_hydrogen(mass_numbers: tuple[int, ...]) -> Ladder:
    first, second = nuclei("", None, mass_numbers)
    kinetic, curve = KINETIC * (1 / first + 1 / second), Morse()
    return thermal.morse_ladder(2 * curve.a * math.sqrt(curve.D * kinetic), kinetic / curve.r0**2, curve.D)


def zero_point_of_hydrogen(mass_numbers: tuple[int, ...]) -> float:
    """That of H₂, HD or D₂, on the Morse curve."""
    return float(_ladder_of_hydrogen(mass_numbers).G[0])


def of_hydrogen(T: Array, mass_numbers: tuple[int, ...], scales: Scales | None = None) -> Partition:
    """Of H₂, HD or D₂. With like nuclei, the ortho and para forms are in equilibrium."""
    ladder, scales = _ladder_of_hydrogen(mass_numbers), scales or Scales()
    ladder = replace(ladder, B=ladder.B / scales.computed_length**2, D=ladder.D * scales.non_rigidity)
    energies, J = ladder.levels(State(1, "Sigma+"))
    shares = np.ones(len(J))
    if len(set(mass_numbers)) == 1:
        spin = NUCLEAR_SPIN[mass_numbers[0]]
        shares = np.where((J + 2 * spin) % 2 == 0, spin + 1, spin) / (2 * spin + 1)
    return thermal.of_levels(T, energies, (2 * J + 1) * shares)


def _bond(molecule: Molecule, point: Point, hydrogen: int, scales: Scales) -> Ladder:
    """One bond as a Morse curve: with the mean stretching frequency, and its share of the atomization energy."""
    assert point.r
    count = len(molecule.ligands)
    mass, usual = (reduced_mass(molecule, each) for each in (Isotopes(None, hydrogen), Isotopes()))
    stretch = np.mean(sorted(point.frequencies)[-count:]) * IN_EV["cm-1"] * math.sqrt(usual / mass)
    depth = max(well_depth(molecule) or 0.0, 2 * count * stretch) / count  # a weak bond still has a few levels
    return thermal.morse_ladder(
        stretch * scales.fundamentals, KINETIC / (mass * (scales.computed_length * point.r) ** 2), depth
    )


def _of_a_diatomic(T: Array, molecule: Molecule, isotopes: Isotopes, scales: Scales) -> list[tuple[float, Partition]]:
    """A low state, as a ⁴Σ⁻ of NH⁺ is, takes its measured height and the ground state's constants."""
    ground = minima(molecule)[0]
    assert isinstance(ground.state, State)
    ladder, found = _bond(molecule, ground, isotopes.hydrogen or 1, scales), []
    heights = {row.state: row.value for row in bundled_rows([molecule]) if row.is_height and row.value}
    for state, height in (heights | {ground.state: 0.0}).items():
        if height < LOW:
            Sigma = np.arange(-state.spin, state.spin + 1) * (-1 if is_inverted(molecule.atom) else 1)
            by_Sigma = spin_orbit_depth(molecule.atom, state) * Sigma / (state.spin or 1)
            found.append((height, thermal.of_a_ladder(T, ladder, state, by_Sigma)[1]))
    return found


def is_flat(molecule: Molecule, point: Point) -> bool:
    """Whether a `point` of a `molecule` is linear XH₂ or planar XH₃."""
    return point.angle is not None and point.angle == FLAT.get(len(molecule.ligands))


def symmetry_number(molecule: Molecule, point: Point, hydrogens: tuple[int, ...]) -> int:
    """How many rotations leave it as it was: the even permutations of like `hydrogens`, or if it is flat all."""
    permutations = math.prod(map(math.factorial, Counter(hydrogens).values()))
    return permutations if len(hydrogens) == 2 or is_flat(molecule, point) else max(1, permutations // 2)


def _rotor(T: Array, molecule: Molecule, point: Point, isotopes: Isotopes, length: float) -> Partition:
    hydrogens = isotopes.each(len(molecule.ligands))
    masses = np.array(nuclei(molecule.atom.element, isotopes.atom, hydrogens))
    places = np.vstack([np.zeros(3), length * directions(molecule.layout, (point.angle or 0.0,))])
    places -= masses @ places / masses.sum()
    second_moments = np.linalg.eigvalsh(places.T * masses @ places)
    moments, symmetry = second_moments.sum() - second_moments, symmetry_number(molecule, point, hydrogens)
    if len(hydrogens) == 2 and is_flat(molecule, point):
        return thermal.linear_rotor(T, KINETIC / moments.max()) * thermal.degeneracy(T, 1 / symmetry)
    # Three or four unlike hydrogens make two mirror images, which are one substance in a table.
    images = 2 if len(set(hydrogens)) == len(hydrogens) > 2 and not is_flat(molecule, point) else 1
    return thermal.top(T, *(KINETIC / moments)) * thermal.degeneracy(T, images / symmetry)


def of_a_minimum(T: Array, molecule: Molecule, point: Point, isotopes: Isotopes, scales: Scales) -> Partition:
    """One state of XH₂ to XH₄: a rigid rotor with harmonic vibrations, and for each bond a diatomic's non-rigidity."""
    assert isinstance(point.state, State) and point.r
    quanta = np.sort(np.abs(frequencies(molecule, point, isotopes))) * TO_FUNDAMENTALS * scales.fundamentals
    # The bend of a flat molecule has quartic walls, which raise its levels rather than lower them.
    quanta[0] *= scales.floppy_bend / (TO_FUNDAMENTALS if is_flat(molecule, point) else 1)
    parts = [
        thermal.degeneracy(T, point.state.multiplicity * (2 if point.state.symmetry.startswith("Pi") else 1)),
        _rotor(T, molecule, point, isotopes, scales.computed_length * point.r),
        thermal.oscillators(T, quanta * IN_EV["cm-1"]),
    ]
    for hydrogen, count in Counter(isotopes.each(len(molecule.ligands))).items():
        parts.append(thermal.non_rigidity(T, _bond(molecule, point, hydrogen, scales)) ** (count * scales.non_rigidity))
    return reduce(mul, parts)


def of_molecule(T: Array, molecule: Molecule, isotopes: Isotopes, scales: Scales) -> Partition:
    """From the computed minima of a `molecule` alone, with no fit."""
    if molecule.diatomic:
        return thermal.of_states(_of_a_diatomic(T, molecule, isotopes, scales))
    return thermal.of_states(
        [
            (point.energy + zero_point(molecule, point, isotopes), of_a_minimum(T, molecule, point, isotopes, scales))
            for point in minima(molecule)
        ]
    )


@cache
def increment(species: Molecule | Atom, isotopes: Isotopes) -> float | None:
    """H(298 K) − H(0 K) of a `species`, in eV. None for a molecule whose vibrations are not bundled."""
    T = np.array([ROOM])
    if isinstance(species, Molecule) and not minima(species):
        return None
    inner = of_atom(T, species) if isinstance(species, Atom) else of_molecule(T, species, isotopes, Scales())
    return thermal.TRANSLATION + float(inner.energy[0])


def classical_increment(molecule: Molecule) -> float:
    """That of a classical rotor with no vibrations and no low states, which is 7/2 or 4 kT."""
    is_linear = molecule.diatomic or any(point.angle == FLAT[2] for point in minima(molecule)[:1])
    return thermal.TRANSLATION + (1 if is_linear else 3 / 2) * BOLTZMANN * ROOM
