"""Computed points gathered into each molecule's curves, counted from its separated atoms."""

from workbench.core.diatomic.wells import Baseline, Computed
from workbench.core.geometry import Geometry, angles_from, flat_angles
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.notes import Note
from workbench.core.valence.symmetry import same_when_bent
from workbench.errors import InputError, Problems, TableError
from workbench.problem.study.baselines.against_the_known import contradictions
from workbench.problem.study.baselines.curve_points import along_the_bond, as_arrays, by_state, grouped
from workbench.problem.study.baselines.curves_as_read import as_read
from workbench.problem.study.baselines.plausibility import refuse_wrong_units, with_its_kinks
from workbench.problem.study.baselines.separated_atoms import LoneAtoms, ground_term, lone_atoms, zero_of
from workbench.readers.sources import Source
from workbench.readers.tables.curves.points import Point, bundled_points, read_points
from workbench.reference.minima import ground_state

BUNDLED = ("nevpt2", "nevpt2-cbs", "ccsd-t", "ccsd-t-cbs")

Baselines = dict[Molecule, tuple[Baseline, str]]  # each with its place
Curves = dict[State, list[Point]]


def _geometry(point: Point, molecule: Molecule) -> Geometry:
    if not molecule.diatomic and (point.r is None or (point.angle is None and flat_angles(molecule.layout))):
        raise InputError(f"a point of {molecule} needs its geometry. Give r and angle.")
    return Geometry(point.r, angles_from(molecule, point.angle) if point.angle and not molecule.diatomic else ())


def _computed(molecule: Molecule, points: list[Point], zero: float) -> Computed:
    r, energies = as_arrays(points)
    if len(points) > 1:
        return Computed(energies - zero, r, kinks=tuple((p.r, p.kink) for p in points if p.r and p.kink))
    (point,) = points
    geometry = _geometry(point, molecule)
    return Computed(energies - zero, geometry=geometry, doubt=point.kink, zpe=point.zpe, frequencies=point.frequencies)


def _lowest_state(molecule: Molecule, curves: Curves, warnings: list[Note]) -> State:
    """The known ground state, or else the lowest of the `curves`, with a warning."""
    known = ground_state(molecule)
    for state in curves:
        if known and same_when_bent(molecule.layout, known, state):
            return state
    lowest = min(curves, key=lambda state: min(point.energy for point in curves[state]))
    if known:
        text = (
            f"{curves[lowest][0].place}: the baseline lacks {known}, the ground state of {molecule}, so heights count "
            f"from {lowest}. Add it, or correct its label."
        )
        warnings.append(Note("no-ground-state", text, [molecule]))
    return lowest


def _examined(molecule: Molecule, curves: Curves, lowest: State, r0: float, warnings: list[Note]) -> Curves:
    """The `curves` with their kinks marked. Those that `compute` wrote have their marks, and our own units."""
    if all(point.examined for points in curves.values() for point in points):
        return curves
    refuse_wrong_units(molecule, lowest, curves[lowest])
    return {
        state: with_its_kinks(molecule, state, points, r0, state == lowest, warnings) if r0 else points
        for state, points in curves.items()
    }


def _baseline(
    molecule: Molecule, points: list[Point], lone: LoneAtoms, problems: Problems, warnings: list[Note]
) -> Baseline | None:
    given, curves, states = by_state(points), Curves(), {}
    for state, own in given.items():
        with problems.at(own[0].place, TableError):
            curves[state] = along_the_bond(molecule, state, own)
    if len(curves) < len(given):
        return None
    lowest = _lowest_state(molecule, curves, warnings)
    r0 = min(curves[lowest], key=lambda point: point.energy).r or 0.0
    curves = _examined(molecule, curves, lowest, r0, warnings)
    zero = zero_of(molecule, lowest, given[lowest], lone, warnings)
    for state, own in curves.items():
        with problems.at(own[0].place, TableError):
            states[state] = _computed(molecule, own, zero)
            if not own[0].bundled:
                problems.curves.append(as_read(molecule, state, given[state], states[state], zero, r0))
    if len(states) == len(curves) and not (points[0].bundled or points[0].examined):
        warnings += contradictions(molecule, states, lowest, r0, points[0].place)
    ground = ground_term(molecule.atom, lone)
    if ground is None:
        return Baseline(states, {})
    terms = {term: energy - ground for term, energy in lone[molecule.atom].items() if term}
    neutral = min(lone.get(Atom(molecule.atom.element), {}).values(), default=None)
    return Baseline(states, terms, None if neutral is None else ground - neutral)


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
                points += read_points(source, source.molecule or only, wanted, problems, notes, warnings)
    lone = lone_atoms(points, problems)
    found: Baselines = {}
    for molecule, own in grouped(points, lambda point: point.species).items():
        if not isinstance(molecule, Molecule) or (wanted is not None and molecule not in wanted):
            continue
        with problems.at(own[0].place, TableError):
            if not molecule.takes_a_baseline:
                raise InputError(f"a baseline takes hydrides of an atom with 2 to 7 valence electrons, not {molecule}.")
            try:
                baseline = _baseline(molecule, own, lone, problems, warnings)
            except TableError as error:  # it names a line of its own
                problems.add(TableError, "", str(error))
                continue
            found |= {molecule: (baseline, own[0].place)} if baseline else {}
    return found
