"""Pages say HF, HCl, HBr and HI, unless the user wrote them otherwise. The JSON keeps the names of the tables."""

import re
from pathlib import Path

import pytest

import workbench
from workbench.report.usual_names import with_usual_names


def test_a_bundled_fit_shows_hf_and_stores_fh():
    fit = workbench.fit("stehn-1937")
    for page in (fit.to_text(), fit.to_latex(), fit._repr_html_()):
        assert "HF" in page
        assert not re.search(r"\bFH\b", page)
    assert any(label.get_text().startswith("HF ") for label in fit.plot().axes[0].get_yticklabels())
    assert "FH" in set(fit.states.molecule)
    assert "typed" not in fit.to_dict()


@pytest.mark.parametrize("name", ["ClH", "HCl"])
@pytest.mark.parametrize("job", [workbench.predict, workbench.known])
def test_a_molecule_is_called_as_it_was_asked_for(job, name):
    assert job(name).to_text().splitlines()[0] == name


def test_the_spelling_of_a_users_table_stays():
    Path("mine.csv").write_text("molecule,state,energy,unit\nFH,1Sigma+,-6.65,eV\n")  # Stehn's value
    text = workbench.fit("stehn-1937", data="mine.csv").to_text()
    assert "FH" in text
    assert "HF" not in text


def test_a_product_has_its_usual_name():
    assert "to HF + H⁺" in workbench.predict("H2F+").to_text()


def test_files_and_other_molecules_keep_their_names():
    texts = ["FH.csv, line 3", "runs/IH", "FH-old.csv", "FH2+", "SiH", "IH+ and BrH."]
    assert with_usual_names(texts, typed=()) == [*texts[:-1], "HI+ and HBr."]
