"""`compute`. One point is recomputed as the bundled table has it; the rest use a small basis."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, write

import workbench
from workbench.ab_initio import kinks, methods, nevpt2
from workbench.ab_initio.molecules import HARTREE, Basis, Computed
from workbench.inputs.text.formulas import parse_molecule

QUICK = {"out": "t.csv", "method": "ccsd-t", "basis": "6-31g"}


def test_the_bundled_table_is_what_the_code_gives():
    table = pd.read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#").set_index(["molecule", "state", "root", "r"])
    for point in nevpt2.curves(parse_molecule("FH"), Basis.everywhere(nevpt2.BASIS), nevpt2.LENGTHS[:1]):
        bundled = table["energy (hartree)"].sort_index()[point.species, point.state, point.root, point.r]
        assert point.hartree == pytest.approx(bundled, abs=2e-5)


def test_a_stopped_run_goes_on_where_it_was(monkeypatch):
    energies, asked = methods.Method.energies, []

    def until_oxygen(method, species):
        asked.append(str(species))
        if asked.count("O") == 1 and asked[-1] == "O":
            raise KeyboardInterrupt
        return energies(method, species)

    monkeypatch.setattr(methods.Method, "energies", until_oxygen)
    with pytest.raises(KeyboardInterrupt):
        workbench.compute("NH", "OH", **QUICK)
    result = workbench.compute("NH", "OH", **QUICK)
    assert asked == ["None", "N", "NH", "O", "O", "OH"]
    assert result.molecules.resumed.tolist() == [True, False]
    assert "6-31g" in Path("t.csv").read_text()
    assert workbench.fit({"baseline": "t.csv", "molecules": ["NH", "OH"]}).states.query("ground").energy.max() < 0


def test_another_file_is_left_as_it_is(run):
    status, _, error = run("compute", "OH", "--out", write("mine.csv", "my levels\n"))
    assert (status, Path("mine.csv").read_text()) == (2, "my levels\n")
    assert "Choose another file" in error


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["CH2Cl2"], "hydrides"), (["CH2", "--method", "nevpt2"], "ccsd-t"), (["CH", "--basis", "none"], "no basis")],
)
def test_what_cannot_be_computed_is_refused_at_once(run, arguments, words):
    status, _, error = run("compute", *arguments, "--out", "t.csv")
    assert status == 2 and words in error and not Path("t.csv").exists()


def test_without_pyscf_it_says_how_to_install_it(run, monkeypatch):
    monkeypatch.setattr("workbench.jobs.compute.find_spec", lambda name: None)
    assert 'pip install ".[compute]"' in run("compute", "CH", "--out", "t.csv")[2]


def test_a_kink_is_marked_and_a_smooth_curve_is_not():
    r = 1.1 * np.array(sorted(nevpt2.LENGTHS))
    morse = 4 * (1 - np.exp(-2 * (r - 1.1))) ** 2

    def notes(energies):
        points = [Computed("CH", "2Pi", 1, e / HARTREE, x) for x, e in zip(r, energies, strict=True)]
        return [point.note for point in kinks.marked(points)]

    assert not any(notes(morse))
    assert [k for k, note in enumerate(notes(morse + 0.3 * (r == r[4]))) if note] == [4]
