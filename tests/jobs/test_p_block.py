"""One valence model for the whole block."""

import json

import numpy as np
import pytest
from helpers import levels, one, write
from pytest import approx

import workbench
from workbench.jobs.crossvalidate import predict_held_out
from workbench.problem.build import load_problem
from workbench.report.figures.style import image

CH_PLUS = "molecule,state,Te (cm-1)\nCH+,X 1Sigma+,0\nCH+,A 1Pi,24118.7\n"


@pytest.fixture(scope="module")
def fit():
    return workbench.fit("p-block")


def test_every_molecule_has_the_same_model(fit):
    assert set(fit.molecules.model) == {"resonance, observed atom"}
    assert len(fit.molecules) >= 40
    assert [text for text in fit.warnings if text not in fit.notes] == []


def test_rydberg_and_doubtful_values_are_kept_but_not_fitted(fit):
    for molecule, letter in (("FH", "B"), ("BH", "B"), ("AsH", "A"), ("BeH", "X")):
        assert not one(fit.observations, molecule=molecule, letter=letter)["fit"]


def test_a_measured_d0_gives_the_computed_well_depth(fit):
    # W4-17's well depths are non-relativistic, and so run between term centres. For ClH the atom's splitting is 0.036.
    for molecule in ("ClH", "OH", "SH"):
        d0 = one(fit.observations, molecule=molecule, kind="D0")["observed"]
        zpe = float(levels(molecule, dataset="p-block").zpe[0])
        assert d0 + zpe == approx(levels(molecule).energy[0], abs=0.012)


def test_held_out_term_energies():
    problem = load_problem("p-block")
    heights = [index for index, each in enumerate(problem.fitted) if each.row.is_height]
    rows = [predict_held_out(problem, np.arange(len(problem.fitted)) == index)[0] for index in heights]
    misses, errors = np.array([(abs(row.residual), row.prediction_error) for row in rows]).T
    assert len(misses) == 43
    assert misses.mean() <= 0.16
    assert (misses <= 2 * errors).mean() >= 0.85


def test_one_band_of_an_ion_borrows_from_its_neighbours(run):
    recipe = run("new", "--data", write("mine.csv", CH_PLUS))[1] + "exclude: [CH+ a 3Pi]\n"
    result = workbench.fit(write("held.yaml", recipe))
    row = one(result.observations, molecule="CH+", state="3Pi")
    assert result.summary["rows"] > 70
    assert row["prediction_error"] < 0.25
    assert abs(row["residual"]) < 0.25
    assert "BH" not in result.to_text()
    assert "BH" in result.to_text(everything=True)


def test_new_writes_a_small_recipe_where_the_rows_determine_one(run):
    table = write("mine.csv", levels("CH", "NH").query("fit != 'no'").to_csv(index=False))
    text = run("new", "small.yaml", "--data", table)[1]
    summary = workbench.fit("small.yaml").summary
    assert "Your rows determine" in text
    assert len([line for line in text.splitlines() if "#" not in line]) < 15
    assert summary["degrees_of_freedom"] >= 1
    assert summary["rows"] < 15
    assert "As you asked" in run("new", "joined.yaml", "--data", table, "--join")[1]
    assert "alone determine no small model" in run("new", "few.yaml", "--data", write("few.csv", CH_PLUS))[1]


def test_trends_tell_what_the_data_fix(fit):
    basis = fit.integrals.query("name == 'J_pi'").set_index("molecule").basis
    assert (basis["CH"], basis["IH"]) == ("fitted", "extrapolated")
    trends = workbench.trends(fit)
    text = " ".join(trends.to_text().split())
    assert "group 14" in text
    assert "only follows the trend" in text
    assert "J_s = -1 and K_sigma = 2" in text
    assert "J_sigma + " in text
    assert b"follows the others" in image(trends.plot(), "svg")


def test_a_refit_moves_an_integral_as_trends_says(fit):
    moved = workbench.fit("p-block", integrals={"K_sigma": 2.1})
    before, after = (one(each.integrals, molecule="CH", name="J_sigma") for each in (fit, moved))
    assert (after["value"] - before["value"]) / 0.1 == approx(before["moves_with"]["K_sigma"], abs=0.05)
    assert one(workbench.trends(fit).dependences, name="J_sigma", held_name="K_sigma")["typical"] == approx(
        -1, abs=0.15
    )


def test_what_is_known_of_a_molecule(run):
    assert "Huber & Herzberg 1979" in run("list", "HSe")[1]
    assert "No measurement" in run("list", "GeH+")[1]
    record = json.loads(run("list", "OH", "--json")[1])
    assert record["ionization_energy"] == approx(13.017, abs=1e-3)
    assert record["levels"][0]["A_cm"] == approx(-139.051)
