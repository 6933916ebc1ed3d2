"""Notes are chosen by their fields, whatever their words."""

import json
from pathlib import Path

import pytest

import workbench
from workbench.core.molecule import Atom
from workbench.core.notes import Note, merged, on_atoms, on_molecules
from workbench.readers.text.formulas import parse_molecule

CH, CH2, OH, TEH = map(parse_molecule, ("CH", "CH2", "OH", "TeH"))


def test_a_note_is_kept_unless_it_is_only_about_others_of_the_fit():
    abouts = {"OH is named": [CH], "of oxygen": [Atom("O")], "of both": [OH, CH2], "of all": [], "elsewhere": [TEH]}
    notes = [Note("test", text, about) for text, about in abouts.items()]
    on_carbon = on_atoms(notes, {Atom("C")}, {Atom("C"), Atom("O")})
    assert [note.text for note in on_carbon] == ["OH is named", "of both", "of all", "elsewhere"]
    assert [note.text for note in on_molecules(on_carbon, {CH}, {CH, CH2, OH})] == [
        "OH is named",
        "of all",
        "elsewhere",
    ]


def test_one_text_said_of_two_molecules_is_about_both():
    (note,) = merged([Note("test", "the same", [CH]), Note("test", "the same", [OH])])
    assert note.molecules == {CH, OH}


@pytest.mark.usefixtures("no_figures")
def test_a_folder_keeps_the_fields_and_an_old_one_is_read_by_its_words():
    fit = workbench.fit({"data": "levels", "molecules": ["CH", "SH"], "integrals": {"K": "free"}})
    (on_sulfur,) = [text for text in fit.notes if text.startswith("S")]
    fit.save("out")
    for name in ("result.json", "notes.json"):
        path = Path("out", name)
        path.write_text(path.read_text().replace(json.dumps(on_sulfur), '"Reworded."'))
    assert "Reworded." in workbench.predict("out", "SH").notes
    assert "Reworded." not in workbench.predict("out", "CH").notes

    fit.save("old")
    Path("old/notes.json").unlink()
    assert on_sulfur in workbench.predict("old", "SH").notes
    assert on_sulfur not in workbench.predict("old", "CH").notes
