"""The warnings and notes of a result folder. Its result.json has only their texts, and notes.json has their fields."""

import json
import re
from collections.abc import Iterable, Mapping

from workbench.core.molecule import Atom, Molecule, State
from workbench.core.notes import Note
from workbench.readers.text.formulas import find_molecule, parse_atom

_END_OF_SUBJECT = re.compile(r":| keeps| are the bundled")


def as_json(notes: Iterable[Note]) -> bytes:
    """The content of notes.json."""
    entries = []
    for note in notes:
        about, state = sorted({str(each) for each in note.about}), note.state and vars(note.state)
        entries.append({"code": note.code, "text": note.text, "about": about, "state": state})
    return json.dumps(entries, indent=1).encode()


def from_json(content: bytes) -> dict[str, Note]:
    """The notes in the `content` of notes.json, by their texts."""
    found = {}
    for entry in json.loads(content):
        about = [find_molecule(name) or parse_atom(name) for name in entry["about"]]
        found[entry["text"]] = Note(entry["code"], entry["text"], about, entry["state"] and State(**entry["state"]))
    return found


def from_words(text: str, molecules: Mapping[str, Molecule]) -> Note:
    """A note of a folder of version 0.2.0 or before, which has no notes.json. `molecules` are the folder's.

    A note is about the molecules that it names, or else about the atoms that it begins with.
    """
    words = re.split(r"[\s,;:()]+|\.(?:\s|$)", text)
    opening = re.split(r"[\s,]+", _END_OF_SUBJECT.split(text)[0])
    named: list[Molecule | Atom] = [molecule for name, molecule in molecules.items() if name in words]
    return Note("stored", text, named or [each.atom for each in molecules.values() if str(each.atom) in opening])
