"""Thermochemistry speaks of ground states, which its tables seldom name, and of molecules that have no row."""

from dataclasses import replace

from workbench.core.molecule import Molecule, State
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.study.subject import Subject
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import usual_name
from workbench.readers.text.labels import GROUND, Label
from workbench.reference.minima import minima
from workbench.reference.reactions import reaction_of


def _ground_label(molecule: Molecule, multiplicity: int = 0) -> Label | None:
    """That of its lowest computed state, or of the lowest with this `multiplicity`."""
    for index, point in enumerate(minima(molecule)):
        if isinstance(point.state, State) and multiplicity in (0, point.state.multiplicity):
            return Label(point.state.multiplicity, point.state.symmetry, "" if index else "X")
    return None


def with_their_states(rows: list[Row], notes: list[Note]) -> list[Row]:
    """The `rows`, with a label on each that had none: the ground state's of another row, or else the bundled one."""
    lettered = {row.molecule: row.label for row in reversed(rows) if row.label.letter == "X" and row.label.symmetry}

    def label_of(label: Label, molecule: Molecule) -> Label | None:
        if label.symmetry:
            return label
        found = (lettered.get(molecule) if label == GROUND else None) or _ground_label(molecule, label.multiplicity)
        return found and replace(found, omega="")

    named, unknown = [], []
    for row in rows:
        label, lower = label_of(row.label, row.molecule), row.band and label_of(row.band.lower, row.molecule)
        if row.band and lower:
            row = replace(row, band=replace(row.band, lower=lower))
        if label and (lower or not row.band):
            named.append(row if label == row.label else replace(row, label=label))
        elif not row.bundled:
            unknown.append(row)
    if unknown:
        text = (
            f"Passed over the rows of {listed(row.name for row in unknown)}: no such state is bundled for these. To "
            f"fit one, name its state in a column state."
        )
        notes.append(Note("unknown-ground-state", text))
    return named


def _partners(row: Row) -> list[Molecule]:
    if row.reaction:
        return [gas.fragment for gas, _ in row.reaction.terms if isinstance(gas.fragment, Molecule)]
    reaction = reaction_of(row.kind, row.molecule)
    return reaction.molecules if reaction else []


def add_partners(subjects: dict[Molecule, Subject]) -> None:
    """A fitted ionization energy needs the ion among the `subjects`, and so on, each with its ground state named."""
    for row in [row for subject in subjects.values() for row in subject.rows if row.fitted]:
        for molecule in _partners(row):
            label, name = _ground_label(molecule), usual_name(molecule)
            if label is None:
                continue
            partner = subjects.setdefault(molecule, Subject(name, molecule, row.place))
            if not partner.rows:
                naming = Row(row.place, partner.name, molecule, label, bundled=row.bundled, background=row.background)
                partner.rows.append(naming)
