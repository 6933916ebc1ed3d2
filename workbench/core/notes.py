"""A warning or a note. Whatever is decided about one goes by its fields, so its text can be reworded freely."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

from workbench.core.molecule import Atom, Molecule, State
from workbench.errors import listed


@dataclass(frozen=True)
class Note:
    """Two with the same text count as one."""

    code: str = field(compare=False)  # its kind, such as unused-column
    text: str
    about: Sequence[Molecule | Atom] = field(default=(), compare=False)  # empty if it concerns the whole run
    state: State | None = field(default=None, compare=False)
    statement: str = field(default="", compare=False)  # its text without the name, if it may be said of others too

    @property
    def molecules(self) -> set[Molecule]:
        return {each for each in self.about if isinstance(each, Molecule)}

    @property
    def atoms(self) -> set[Atom]:
        """The atoms that it is about, with the central atoms of its molecules."""
        return {each.atom if isinstance(each, Molecule) else each for each in self.about}


def on_each(code: str, atoms: Iterable[Atom], statement: str) -> list[Note]:
    """A note for each of the `atoms`. An answer can then keep only its own, and `merged` makes one of those left."""
    return [Note(code, f"{atom}: {statement}", [atom], statement=statement) for atom in atoms]


def merged(notes: Iterable[Note]) -> list[Note]:
    """The `notes` with those of one text or statement as one, which is about all that they were about."""
    found: dict[str, Note] = {}
    for note in notes:
        key = note.statement or note.text
        if (first := found.setdefault(key, note)) is not note:
            about = tuple(dict.fromkeys((*first.about, *note.about)))
            text = f"{listed(map(str, about))}: {note.statement}" if note.statement else first.text
            found[key] = replace(first, text=text, about=about)
    return list(found.values())


def on_atoms(notes: Iterable[Note], wanted: Collection[Atom], present: Collection[Atom]) -> list[Note]:
    """The `notes`, less those that are only about unwanted atoms among those `present` in the fit."""
    return [note for note in notes if note.atoms.isdisjoint(present) or not note.atoms.isdisjoint(wanted)]


def on_molecules(notes: Iterable[Note], wanted: Collection[Molecule], present: Collection[Molecule]) -> list[Note]:
    """The `notes`, less those that are only about unwanted molecules among those `present` in the fit."""
    return [note for note in notes if note.molecules.isdisjoint(present) or not note.molecules.isdisjoint(wanted)]
