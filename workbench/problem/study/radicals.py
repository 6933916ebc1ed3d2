"""`radicals: predict`: the hydrides between XH and the saturated one are added, and none of their rows is fitted."""

from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.study.subject import Subject
from workbench.readers.text.formulas import usual_name


def _has_values(subject: Subject) -> bool:
    return any(row.value is not None for row in subject.rows)


def hold_out_radicals(subjects: dict[Molecule, Subject], notes: list[Note]) -> None:
    """`radicals: predict`. Each atom's hydrides are put in order, from XH up.

    Rows that join a background were given to be fitted, and are.
    """
    joining = any(row.background for subject in subjects.values() for row in subject.rows)
    ordered: dict[Molecule, Subject] = {}
    for atom in dict.fromkeys(molecule.atom for molecule in subjects):
        own = [subject for molecule, subject in subjects.items() if molecule.atom == atom]
        for count in range(1, atom.valence + 1):
            molecule = Molecule(atom, ("H",) * count)
            radical = 1 < count < atom.valence
            if radical or molecule in subjects:
                subject = ordered[molecule] = subjects.get(molecule) or Subject(
                    usual_name(molecule), molecule, own[0].place
                )
                if radical:
                    subject.rows = [
                        row if joining and not row.background else replace(row, fit=False, excluded=True)
                        for row in subject.rows
                    ]
    radicals = [s for molecule, s in ordered.items() if 1 < len(molecule.ligands) < molecule.atom.valence]
    held = [each for each in radicals if _has_values(each) and not any(row.fit for row in each.rows)]
    if held:
        text = (
            f"The rows of {listed(each.name for each in held)} are held out of the fit, so that these are true "
            f"predictions."
        )
        notes.append(Note("held-out-radicals", text, [each.molecule for each in held]))
    rest = {molecule: subject for molecule, subject in subjects.items() if molecule not in ordered}
    subjects.clear()
    subjects.update(ordered | rest)
