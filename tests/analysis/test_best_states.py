"""Measurements count in the best-known states, and nowhere in the model's own."""

import numpy as np
import pytest
from helpers import fit, levels, one, predict, write
from pytest import approx

import workbench
from workbench.readers.text.units import IN_EV

CM = IN_EV["cm-1"]


def test_a_measured_state_has_its_measurement():
    # Huber & Herzberg's constants, and their band origin.
    row = one(predict("OH").states, letter="A")
    assert row["measured"]
    assert row["Te"] / CM == approx(32684.1, abs=1)  # the model and the band origin have some weight
    assert 8 < row["Te_prediction_error"] / CM <= 10
    assert (row["r"], row["omega_e_cm"], row["omega_e_x_e_cm"]) == approx((1.0121, 3178.86, 92.92), rel=2e-4)
    assert abs(row["T0"] / CM - 32402) < row["T0_prediction_error"] / CM < 30
    assert row["alpha_e_cm"] == approx(0.787, rel=0.07)  # no curve is made to follow this one


def test_the_model_alone_is_the_fit():
    own, fitted = predict("OH", model_only=True).states, fit("atlas").states.query("molecule == 'OH'")
    for key in ("Te", "Te_prediction_error", "r"):
        assert list(own[key]) == approx(list(fitted[key]))
    assert not own.measured.any()
    assert sorted(predict("OH").states.model_Te) == approx(sorted(own.Te))


def test_a_users_level_comes_back_as_it_was_given():
    table = write("t.csv", "molecule,state,T0 (cm-1),uncertainty\nSiH,a 4Sigma-,14000,1\n")
    row = one(workbench.predict("SiH", data=table).states, letter="a")
    assert (row["T0"] / CM, row["T0_prediction_error"] / CM) == approx((14000, 1), abs=0.1)
    assert row["measured"]
    assert row["Te_prediction_error"] > row["omega_e_error_cm"] * CM / 2 / 2**0.5  # it needs the zero-point energy


def test_a_rough_estimate_is_weighed_against_the_model():
    row = one(predict("CH").states, letter="a")  # Huber & Herzberg estimate 5844, which counts as ± 480
    assert (row["standing"], row["source_value"] / CM) == ("adjusted", approx(5844))
    assert row["Te"] / CM == approx(5968, abs=100)  # that of ExoMol's model, which does not count
    assert 50 < row["Te_prediction_error"] / CM < 480


def test_a_users_estimate_in_brackets_is_not_exact():
    table = write("t.csv", "molecule,state,Te (cm-1)\nSiH,a 4Sigma-,(13500)\n")
    row = one(workbench.predict("SiH", data=table).states, letter="a")
    assert (row["standing"], row["source_error"]) == ("adjusted", approx(0.06))  # the recipe's errors: estimate


def test_a_state_that_is_not_fitted_is_anchored_and_pulls_on_nothing():
    row = one(predict("NH").states, letter="d")
    assert row["measured"]
    assert not row["observed"]
    assert row["Te"] / CM == approx(83160, abs=1)
    without = workbench.predict("NH", exclude=["NH d 1Sigma+"])
    assert list(without.integrals.value) == approx(list(predict("NH").integrals.value))
    free = one(without.states, state="1Sigma+", root=2)
    assert not free["measured"]
    assert not free["measured_constants"]
    assert free["Te_prediction_error"] > 0.1


def test_each_value_gives_way_to_the_users_alone():
    table = write("t.csv", "molecule,state,Te (cm-1),we\nOH,A 2Sigma+,32700,3200\n")
    result = workbench.predict("OH", data=table)
    row = one(result.states, letter="A")
    assert (row["Te"] / CM, row["omega_e_cm"], row["r"]) == approx((32700, 3200, 1.0121), rel=1e-4)
    assert not any("not used" in text for text in result.warnings)


def test_a_users_well_depth_is_shown():
    assert (
        "De of X ²Π: 3.200"
        in workbench.predict("SiH", data=write("t.csv", "molecule,state,De\nSiH,X 2Pi,3.2\n")).to_text()
    )


def test_nothing_of_a_held_out_row_reaches_its_prediction():
    table = levels("CH", "NH", "OH", dataset="p-block")
    own = (table.molecule == "OH") & (table.state == "A 2Sigma+")
    altered = table.copy()
    altered.loc[own, ["energy", "r", "omega_e (cm-1)"]] *= 1.03
    recipe = {"baseline": "nevpt2", "integrals": {"dJ_pi": {"free": True, "per": "all"}, "dK": "free"}}
    found = [workbench.crossvalidate(recipe, data=each).to_dict()["observations"] for each in (table, altered)]
    before, after = (
        next(row for row in rows if (row["molecule"], row["state"]) == ("OH", "2Sigma+")) for rows in found
    )
    assert after["observed"] != approx(before["observed"])
    assert after["predicted"] == approx(before["predicted"])
    best = [workbench.predict(recipe, "OH", data=each, exclude=["OH A 2Sigma+"]).states for each in (table, altered)]
    for key in ("Te", "r", "omega_e_cm"):
        assert np.array(best[0][key]) == approx(np.array(best[1][key]), nan_ok=True)


@pytest.mark.parametrize(("name", "letter", "Te"), [("InH", "A", 22655), ("OH", "B", 69774)])
def test_a_state_that_was_seen_is_bound(name, letter, Te):
    row = one(predict(name).states, letter=letter)
    assert row["bound"]
    assert row["measured"]
    assert abs(row["Te"] / CM - Te) <= row["Te_prediction_error"] / CM


def test_states_outside_the_model_are_listed():
    assert one(predict("AlH").other_states, letter="C")["value"] / CM == approx(44675.37)
    assert "C ¹Σ⁺ at 5.539" in predict("AlH").to_text()


def test_one_line_says_measured_or_predicted():
    lines = predict("SiH").to_text().splitlines()
    assert "measured" in next(line for line in lines if line.startswith("A ²Δ"))
    assert "predicted" in next(line for line in lines if line.startswith("⁴Σ⁻"))
    assert one(predict("GeH+").states, ground=True)["letter"] == "X"
