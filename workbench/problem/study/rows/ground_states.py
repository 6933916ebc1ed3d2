"""Thermochemistry speaks of ground states, which its tables seldom name, and of molecules that have no row."""

from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.study.subject import Subject
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import usual_name
from workbench.readers.text.labels import GROUND, Label
from workbench.reference.minima import ground_state
from workbench.reference.reactions import reaction_of


def _ground_label(molecule: Molecule) -> Label | None:
    state = ground_state(molecule)
    return Label(state.multiplicity, state.symmetry, "X") if state else None


def with_their_states(rows: list[Row], notes: list[Note]) -> list[Row]:
    """The `rows`, with the ground state's label on each that had none: that of another row, or else the bundled one."""
    lettered = {row.molecule: row.label for row in reversed(rows) if row.label.letter == "X" and row.label != GROUND}
    named, unknown = [], []
    for row in rows:
        label = row.label if row.label != GROUND else lettered.get(row.molecule) or _ground_label(row.molecule)
        if label:
            named.append(row if label == row.label else replace(row, label=replace(label, omega="")))
        elif not row.bundled:
            unknown.append(row)
    if unknown:
        text = (
            f"Passed over the rows of {listed(row.name for row in unknown)}: no ground state is bundled for these. To "
            f"fit one, name its state in a column state."
        )
        notes.append(Note("unknown-ground-state", text))
    return named


def add_partners(subjects: dict[Molecule, Subject]) -> None:
    """A fitted ionization energy needs the ion among the `subjects`, and so on, each with its ground state named."""
    for row in [row for subject in subjects.values() for row in subject.rows if row.fitted]:
        if (reaction := reaction_of(row.kind, row.molecule)) is None:
            continue
        for molecule in reaction.molecules:
            label, name = _ground_label(molecule), usual_name(molecule)
            if label is None:
                continue
            partner = subjects.setdefault(molecule, Subject(name, molecule, row.place))
            if not partner.rows:
                naming = Row(row.place, partner.name, molecule, label, bundled=row.bundled, background=row.background)
                partner.rows.append(naming)
