"""Computed points gathered into each molecule's curves, counted from its separated atoms."""

from collections.abc import Iterable

import numpy as np

from workbench.core import atom as free_atom
from workbench.core.atom import Term
from workbench.core.diatomic.wells import FEWEST_POINTS, Baseline, Computed
from workbench.core.geometry import Geometry, angles_from, flat_angles
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError
from workbench.readers.sources import Source
from workbench.readers.tables.baseline import Point, bundled_points, read_points
from workbench.readers.tables.levels import LARGEST_LEVEL

PARTED = 2.5  # times the bond length: from here on, the bundled ground states lie within about 0.1 eV of their limits
UNBOUND = -0.1  # eV: no hydride is so weakly bound, so a ground state above this counts from something else
BUNDLED = ("nevpt2", "nevpt2-cbs", "ccsd-t", "ccsd-t-cbs")

Baselines = dict[Molecule, tuple[Baseline, str]]  # each with its place


def _geometry(point: Point, molecule: Molecule) -> Geometry:
    if not molecule.diatomic and (point.r is None or (point.angle is None and flat_angles(molecule.layout))):
        raise InputError(f"a point of {molecule} needs its geometry. Give r and angle.")
    return Geometry(point.r, angles_from(molecule, point.angle) if point.angle and not molecule.diatomic else ())


def _computed(molecule: Molecule, state: State, points: list[Point], zero: float) -> Computed:
    energies = np.array([point.energy for point in points]) - zero
    if len(points) == 1:
        (point,) = points
        geometry = _geometry(point, molecule)
        return Computed(energies, geometry=geometry, doubt=point.kink, zpe=point.zpe, frequencies=point.frequencies)
    if not molecule.diatomic:
        raise InputError(f"{molecule} {state} has {len(points)} points, but only a diatomic has curves. Keep one.")
    seen: dict[float | None, Point] = {}
    for point in points:
        if (first := seen.setdefault(point.r and round(point.r, 6), point)) is not point or point.r is None:
            raise InputError(
                f"{molecule} {state} is given twice at r = {point.r or 0:g} ({first.place} and {point.place}). Remove "
                f"one, or if they are different states, number them in a column root."
            )
    if len(points) < FEWEST_POINTS:
        raise InputError(
            f"{molecule} {state} has {len(points)} points, which is too short for a curve. Give at least "
            f"{FEWEST_POINTS}, on both sides of its minimum; or give one."
        )
    r = np.array([point.r for point in points])
    kinks = tuple((point.r, point.kink) for point in points if point.r and point.kink)
    return Computed(energies[r.argsort()], np.sort(r), kinks=kinks)


def _limit_of_the_curve(molecule: Molecule, points: list[Point], warnings: list[Note]) -> float:
    """Without lone atoms, the ground state's last point must stand for them."""
    lowest = min(points, key=lambda point: point.energy)
    last = max((point for point in points if point.state == lowest.state), key=lambda point: point.r or 0)
    if not (molecule.diatomic and lowest.r and last.r and last.r >= PARTED * lowest.r):
        raise InputError(
            f"the energies of {molecule} do not count from its separated atoms. Add rows for the lone atoms, such as "
            f"{molecule.atom}, {free_atom.terms(molecule.atom.electrons)[0]} and H, 2S; or subtract those; "
            f"or check the unit."
        )
    warnings.append(
        Note(
            "no-lone-atoms",
            f"{molecule}: the baseline has no lone atoms, so the last point of its lowest curve, at {last.r:g} "
            f"angstrom, stands for them. Heights are not affected, but well depths may be. Add rows for the atoms.",
            [molecule],
        )
    )
    return last.energy


def _zero(molecule: Molecule, points: list[Point], atoms: float | None, warnings: list[Note]) -> float:
    """What the energies count from. `atoms` is the sum of the lone atoms' energies, if the table has them."""
    lowest = min(point.energy for point in points)
    if atoms is not None and abs(lowest - atoms) < LARGEST_LEVEL:
        return atoms
    return 0.0 if -LARGEST_LEVEL < lowest < UNBOUND else _limit_of_the_curve(molecule, points, warnings)


def _terms(points: Iterable[Point], problems: Problems) -> dict[Atom | None, dict[Term | None, float]]:
    """The lone atoms' energies. The hydrogen atom is None, and so is its term."""
    found: dict[Atom | None, dict[Term | None, float]] = {}
    for point in points:
        if not isinstance(point.species, Molecule) and not isinstance(point.state, State):
            known = found.setdefault(point.species, {}).setdefault(point.state, point.energy)
            if abs(known - point.energy) > 1e-3:
                message = f"{point.species or 'H'} has two energies. One baseline is of one method and basis: keep one."
                problems.add(TableError, point.place, message)
    return found


def _baseline(
    molecule: Molecule,
    points: list[Point],
    lone: dict[Atom | None, dict[Term | None, float]],
    problems: Problems,
    warnings: list[Note],
) -> Baseline:
    own = lone.get(molecule.atom, {})
    ground = own.get(free_atom.terms(molecule.atom.electrons)[0])
    hydrogen = lone[None][None] if None in lone else 0.0 if ground == 0 else None
    atoms = None if ground is None or hydrogen is None else ground + len(molecule.ligands) * hydrogen
    zero, states = _zero(molecule, points, atoms, warnings), {}
    by_state: dict[State, list[Point]] = {}
    for point in points:
        if isinstance(point.state, State):
            by_state.setdefault(point.state, []).append(point)
    for state, own_points in by_state.items():
        with problems.at(own_points[0].place, TableError):
            states[state] = _computed(molecule, state, own_points, zero)
    terms = {term: energy - ground for term, energy in own.items() if term and ground is not None}
    neutral = min(lone.get(Atom(molecule.atom.element), {}).values(), default=None)
    return Baseline(states, terms, None if neutral is None or ground is None else ground - neutral)


def read_baselines(
    sources: list[Source],
    molecules: list[Molecule],
    takes_all: bool,
    problems: Problems,
    notes: list[Note],
    warnings: list[Note],
) -> Baselines:
    """The baseline of each of the `molecules`; or, if it `takes_all`, of every molecule in the tables.

    Faults go into `problems`, remarks into `notes`, and doubts into `warnings`.
    """
    points, wanted = list[Point](), None if takes_all else set(molecules)
    only = str(molecules[0]) if len(molecules) == 1 else ""
    for source in sources:
        with problems.at(kind=TableError):
            if source.bundled and source.short_name in BUNDLED:
                points += bundled_points(source)
            else:
                points += read_points(source, source.molecule or only, wanted, problems, notes)
    lone, found = _terms(points, problems), {}
    by_molecule: dict[Molecule, list[Point]] = {}
    for point in points:
        if isinstance(point.species, Molecule) and (wanted is None or point.species in wanted):
            by_molecule.setdefault(point.species, []).append(point)
    for molecule, own in by_molecule.items():
        with problems.at(own[0].place, TableError):
            if not molecule.is_hydride or not molecule.atom.is_treated:
                raise InputError(f"a baseline takes hydrides of an atom with 2 to 7 valence electrons, not {molecule}.")
            found[molecule] = _baseline(molecule, own, lone, problems, warnings), own[0].place
    return found
