"""What the energies of a computed table count from: the lone atoms' rows, zero, or the end of the lowest curve."""

from collections.abc import Iterable

from workbench.core import atom as free_atom
from workbench.core.atom import Term
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError
from workbench.problem.study.baselines.plausibility import is_a_likely_depth, known_depth, refuse_an_unlikely_depth
from workbench.readers.tables.curves.points import Point
from workbench.readers.tables.levels.table import LARGEST_LEVEL
from workbench.reference.ion_limits import other_limit

PARTED = 2.5  # times the bond length: from here on, the bundled ground states lie within about 0.1 eV of their limits
OFF_ITS_LIMIT = 0.5  # eV

LoneAtoms = dict[Atom | None, dict[Term | None, float]]  # the hydrogen atom is None, and so is its term


def lone_atoms(points: Iterable[Point], problems: Problems) -> LoneAtoms:
    """The energies of the atoms among the `points`. Faults go into `problems`."""
    found: LoneAtoms = {}
    for point in points:
        if not isinstance(point.species, Molecule) and not isinstance(point.state, State):
            known = found.setdefault(point.species, {}).setdefault(point.state, point.energy)
            if abs(known - point.energy) > 1e-3:
                message = f"{point.species or 'H'} has two energies. One baseline is of one method and basis: keep one."
                problems.add(TableError, point.place, message)
    return found


def ground_term(atom: Atom, lone: LoneAtoms) -> float | None:
    """The energy of the ground term of an `atom`, if it is among the `lone` ones."""
    return lone.get(atom, {}).get(free_atom.terms(atom.electrons)[0])


def sum_of_the_atoms(molecule: Molecule, lone: LoneAtoms) -> float | None:
    """The energy of a `molecule`'s atoms, or None if the `lone` ones lack any. If its atom is at 0, hydrogen is too."""
    ground = ground_term(molecule.atom, lone)
    hydrogen = lone[None][None] if None in lone else 0.0 if ground == 0 else None
    return None if ground is None or hydrogen is None else ground + len(molecule.ligands) * hydrogen


def _lower_limit(molecule: Molecule) -> tuple[str, float]:
    """The other way for an ion to part, as into X + H⁺, and its energy from our own, if it is the lower."""
    name, gap = other_limit(molecule.atom) if molecule.atom.charge else ("", None)
    return (name, gap) if gap is not None and gap < 0 else ("", 0.0)


def _from_the_end(molecule: Molecule, state: State, depth: float, last: Point, warnings: list[Note]) -> float:
    """The `last` point, at this `depth` above the lowest, stands for whichever limit gives the likelier well."""
    known, (name, gap) = known_depth(molecule, state), _lower_limit(molecule)
    if known is None or abs(depth - known) <= abs(depth - gap - known):
        name, gap = "them", 0.0
    text = (
        f"{molecule}: the baseline has no lone atoms, so the last point of its lowest curve, at {last.r:g} angstrom, "
        f"stands for {name}. Heights are not affected, but well depths may be. Add rows for the atoms."
    )
    warnings.append(Note("no-lone-atoms", text, [molecule]))
    return last.energy - gap


def _odd_end(molecule: Molecule, state: State, last: Point, zero: float) -> list[Note]:
    end = last.energy - zero
    if _lower_limit(molecule)[1] - OFF_ITS_LIMIT < end < OFF_ITS_LIMIT or known_depth(molecule, state) is None:
        return []
    text = (
        f"{last.place}: the curve of {molecule} {state} ends {abs(end):.2f} eV {'above' if end > 0 else 'below'} its "
        f"separated atoms, so distrust the well depths. Check what the energies count from, and that the method can "
        f"break a bond."
    )
    return [Note("off-its-limit", text, [molecule], state)]


def zero_of(molecule: Molecule, state: State, points: list[Point], lone: LoneAtoms, warnings: list[Note]) -> float:
    """The energy of the separated atoms, by the `lone` ones or by the `points` of the lowest `state`."""
    lowest, last = min(points, key=lambda point: point.energy), max(points, key=lambda point: point.r or 0)
    has_parted = bool(molecule.diatomic and lowest.r and last.r and last.r >= PARTED * lowest.r)
    atoms = sum_of_the_atoms(molecule, lone)
    if atoms is not None and (abs(lowest.energy - atoms) < LARGEST_LEVEL or lowest.examined):
        zero = atoms
    elif is_a_likely_depth(molecule, state, -lowest.energy):
        zero = 0.0
    elif has_parted:
        zero = _from_the_end(molecule, state, last.energy - lowest.energy, last, warnings)
    else:
        known = known_depth(molecule, state)
        raise InputError(
            f"the energies of {molecule} do not count from its separated atoms: read in {lowest.units.energy}, the "
            f"lowest is {lowest.energy:.4g} eV{f', and about {-known:.2g} is expected' if known else ''}. Add rows for "
            f"the lone atoms, such as {molecule.atom}, {free_atom.terms(molecule.atom.electrons)[0]} and H, 2S; or "
            f"subtract those; or check the unit."
        )
    if not lowest.examined:
        refuse_an_unlikely_depth(molecule, state, zero - lowest.energy, points)
        warnings += _odd_end(molecule, state, last, zero) if has_parted else []
    return zero
