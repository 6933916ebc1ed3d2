"""A warning or a note. Whatever is decided about one goes by its fields, so its text can be reworded freely."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from workbench.core.molecule import Atom, Molecule, State


@dataclass(frozen=True)
class Note:
    """Two with the same text count as one."""

    code: str = field(compare=False)  # its kind, such as unused-column
    text: str
    about: Sequence[Molecule | Atom] = field(default=(), compare=False)  # empty if it concerns the whole run
    state: State | None = field(default=None, compare=False)

    @property
    def molecules(self) -> set[Molecule]:
        return {each for each in self.about if isinstance(each, Molecule)}

    @property
    def atoms(self) -> set[Atom]:
        """The atoms that it is about, with the central atoms of its molecules."""
        return {each.atom if isinstance(each, Molecule) else each for each in self.about}


def merged(notes: Iterable[Note]) -> list[Note]:
    """Each text once, about all that it was said of."""
    found: dict[str, Note] = {}
    for note in notes:
        first = found.setdefault(note.text, note)
        if first is not note:
            found[note.text] = Note(first.code, first.text, (*first.about, *note.about), first.state)
    return list(found.values())


def on_atoms(notes: Iterable[Note], wanted: Collection[Atom], present: Collection[Atom]) -> list[Note]:
    """The `notes`, less those that are only about unwanted atoms among those `present` in the fit."""
    return [note for note in notes if note.atoms.isdisjoint(present) or not note.atoms.isdisjoint(wanted)]


def on_molecules(notes: Iterable[Note], wanted: Collection[Molecule], present: Collection[Molecule]) -> list[Note]:
    """The `notes`, less those that are only about unwanted molecules among those `present` in the fit."""
    return [note for note in notes if note.molecules.isdisjoint(present) or not note.molecules.isdisjoint(wanted)]
