"""One fit as the data of another."""

import os
from functools import cache

import pytest
from helpers import PAIRING, ROOT, THREE, one, warned, write
from pytest import approx

import workbench

INNER = "baseline: nevpt2\ndata: p-block\nmolecules: [SiH, OH]\nintegrals: {dK: free}\n"


def recipe(**entry):
    return {"data": {"levels_of": write("inner.yaml", INNER), **entry}, "model": PAIRING, "integrals": THREE}


@cache
def block():
    return workbench.fit("stehn-block")


def test_the_rows_are_the_best_known_levels_with_their_errors():
    rows, best = workbench.fit(recipe()).observations, workbench.predict("inner.yaml", "SiH").states
    for state, is_predicted in (("4Sigma-", True), ("2Delta", False)):
        row, known = one(rows, molecule="SiH", state=state), one(best, state=state)
        assert (row["observed"], row["uncertainty"]) == approx((known["Te"], known["Te_prediction_error"]), abs=1e-6)
        assert row["predicted"] == row["computed"] == is_predicted


def test_a_choice_of_states():
    def states(choice):
        return set(workbench.fit(recipe(states=choice) | {"molecules": ["SiH"]}).observations.state)

    assert states(["4Sigma-"]) == {"2Pi", "4Sigma-"}
    assert states("measured") == {"2Pi", "2Delta", "2Sigma+"}
    assert "4Pi" in states("all") - states("bonding")


def test_predicted_rows_are_marked_and_never_scored():
    assert "predicted by another recipe" in workbench.fit(recipe()).to_text()
    result = workbench.crossvalidate(recipe())
    assert sum(score["rows"] for score in result.summary.values()) == (~result.observations.computed).sum()
    assert result.observations.computed.any()
    assert warned(result, "count in no score")


@pytest.mark.usefixtures("no_figures")
def test_a_folder_holds_the_rows_and_can_be_their_source():
    first = workbench.fit(recipe())
    first.save("outer")
    workbench.fit("inner.yaml").save("inner")
    os.remove("inner.yaml")
    assert workbench.fit("outer").to_dict()["integrals"] == first.to_dict()["integrals"]
    again = workbench.fit({"data": {"levels_of": "inner"}, "model": PAIRING, "integrals": THREE})
    assert list(again.observations.observed) == approx(list(first.observations.observed))


def test_a_recipe_that_leads_back_to_itself_is_refused():
    write("a.yaml", "data: {levels_of: b.yaml}\n"), write("b.yaml", "data: {levels_of: a.yaml}\n")
    (problem,) = workbench.check("a.yaml")
    assert problem.startswith("a.yaml, line 1")
    assert "leads back" in problem


@pytest.mark.parametrize(
    ("entry", "words"),
    [({"levels_of": "atlass"}, "Did you mean atlas"), ({"levels_of": "atlas", "file": "levels"}, "either file or")],
)
def test_a_wrong_entry(entry, words):
    assert words in workbench.check({"data": entry})[0]


def test_stehn_block_gives_the_trends_of_a_separate_trial():
    # The trial rested on plain NEVPT2, so the atlas here does too.
    write("plain.yaml", (ROOT / "recipes" / "atlas.yaml").read_text().replace("nevpt2-cbs", "nevpt2"))
    write("block.yaml", (ROOT / "recipes" / "stehn-block.yaml").read_text().replace("of: atlas", "of: plain.yaml"))
    trial = {"BH": 0.76, "AlH": 0.51, "InH": 0.36, "CH": 0.82, "SiH": 0.52, "GeH": 0.44, "NH": 0.89, "AsH": 0.48}
    found = workbench.fit("block.yaml").integrals.query("name == 'J_pi'").set_index("molecule")
    assert dict(found.value[list(trial)]) == approx(trial, abs=0.05)
    assert block().summary["rms"] < 0.1
    assert found.status["OH"] == "undetermined"
    assert warned(block(), "OH", "J_sigma + 0.5 J_pi")
