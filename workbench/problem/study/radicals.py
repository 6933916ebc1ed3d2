"""`radicals: predict`: the hydrides between XH and the saturated one are added, and none of their rows is fitted."""

from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.study.subject import Subject
from workbench.readers.text.formulas import usual_name


def _is_a_radical(molecule: Molecule) -> bool:
    return molecule.is_hydride and 1 < len(molecule.ligands) < molecule.atom.valence


def _in_ladders(subjects: dict[Molecule, Subject]) -> dict[Molecule, Subject]:
    """Each atom's hydrides from XH up, with any radical that is missing; then the other `subjects`."""
    ladders: dict[Molecule, Subject] = {}
    for atom in dict.fromkeys(molecule.atom for molecule in subjects):
        place = next(subject.place for molecule, subject in subjects.items() if molecule.atom == atom)
        for count in range(1, atom.valence + 1):
            molecule = Molecule(atom, ("H",) * count)
            if molecule in subjects or _is_a_radical(molecule):
                ladders[molecule] = subjects.get(molecule) or Subject(usual_name(molecule), molecule, place)
    return ladders | subjects


def with_radicals_held_out(subjects: dict[Molecule, Subject], notes: list[Note]) -> dict[Molecule, Subject]:
    """The `subjects` with their radicals. Rows that join a background were given to be fitted, and are."""
    is_joining = any(row.background for subject in subjects.values() for row in subject.rows)
    subjects, held = _in_ladders(subjects), []
    for subject in (each for molecule, each in subjects.items() if _is_a_radical(molecule)):
        for index, row in enumerate(subject.rows):
            if row.background or not is_joining:
                subject.rows[index] = replace(row, fit=False, excluded=True)
        if any(row.value is not None for row in subject.rows) and not any(row.fit for row in subject.rows):
            held.append(subject)
    if held:
        names = listed(each.name for each in held)
        text = f"The rows of {names} are held out of the fit, so that these are true predictions."
        notes.append(Note("held-out-radicals", text, [each.molecule for each in held]))
    return subjects
