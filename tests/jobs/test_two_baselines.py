"""Curves and minima in one fit."""

import pytest
from helpers import one
from pytest import approx

import workbench

SHIFT = {"free": True, "per": "all", "prior": {"value": 0, "sigma": 0.1}}
BOTH = {
    "baseline": "nevpt2",
    "minima": "ccsd-t-cbs",
    "molecules": ["OH", "H2O"],
    "integrals": {"dK": SHIFT | {"prior": {"value": 0, "sigma": 1}}},
    "fitting": {"model_error": 0.001},
}


def ground(recipe, name):
    return one(workbench.fit(recipe).states, molecule=name, ground=True)


def test_a_curve_is_brought_to_the_minimum_of_the_second_baseline():
    alone = {"baseline": "ccsd-t-cbs", "molecules": ["OH", "H2O"]}
    assert (
        abs(ground(BOTH | {"minima": [], "molecules": ["OH"]}, "OH")["energy"] - ground(alone, "OH")["energy"]) > 0.005
    )
    for name in ("OH", "H2O"):
        assert ground(BOTH, name)["energy"] == approx(ground(alone, name)["energy"], abs=1e-4)
    assert ground(BOTH, "OH")["omega_e_cm"] > 0
    assert not ground(BOTH, "OH")["observed"]


def test_each_baseline_has_its_own_shifts():
    result = workbench.fit(BOTH | {"minima_integrals": {"dK": SHIFT}})
    assert result.correlations["names"] == ["dK", "dK (minima)"]
    assert one(result.observations, molecule="OH")["computed"]


def test_a_what_if_sets_the_shift_of_both():
    result = workbench.fit(BOTH | {"minima_integrals": {"dK": SHIFT}}, integrals={"dK": 0.2})
    assert result.integrals.query("name == 'dK'").value.tolist() == [0.2, 0.2]


def test_minima_need_a_first_baseline():
    with pytest.raises(workbench.RecipeError, match="second baseline"):
        workbench.fit({"minima": "ccsd-t-cbs"})
