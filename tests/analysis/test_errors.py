"""Errors mean what they say."""

import numpy as np
import pandas as pd
import pytest
from helpers import PAIRING, THREE, levels, one, stehn_recipe, warned
from pytest import approx
from scipy import stats

import workbench

TRUE = {"K": -2.1, "K_s": 0.4, "J_sigma": -2.5, "J_pi": 0.65, "J_s_sigma": -1.3, "J_s": -2}


def test_intervals_at_one_degree_of_freedom_are_students():
    recipe, t = stehn_recipe("CH"), stats.t.ppf(0.975, 1)
    fit = one(workbench.fit(recipe).integrals, name="J_pi")
    profile = one(workbench.profile(recipe, "J_pi").integrals)
    bootstrap = one(workbench.bootstrap(recipe, samples=1000).integrals, name="J_pi")
    assert fit["degrees_of_freedom"] == approx(1)
    assert profile["high_95"] - profile["low_95"] == approx(2 * t * fit["stderr"], rel=1e-3)
    assert bootstrap["high"] - bootstrap["low"] == approx(2 * t * fit["stderr"], rel=0.1)


@pytest.mark.parametrize("trend", [{"trend": "linear"}, {"trend": "quadratic"}, {"trend": "constant", "scatter": 0.3}])
def test_the_prior_that_is_printed_is_the_one_that_acts(trend):
    integrals = {"K": -2, "J_sigma": -2.2, "J_pi": {"free": True, "prior": {"value": 0.7, "sigma": 0.4}} | trend}
    result = workbench.fit({"molecules": ["BH", "CH", "NH"], "model": PAIRING, "integrals": integrals})
    rows = result.integrals.query("name == 'J_pi'")
    assert [prior["sigma"] for prior in rows.prior] == approx(list(rows.stderr))
    assert f"{rows.stderr.min():.2g}" in result.to_text().partition("Priors")[2]


def test_a_held_out_angle_does_not_set_the_geometry_of_another_row():
    def predicted(angle):
        rows = pd.DataFrame({"state": "a 1A1", "kind": ["angle", "De"], "energy": [angle, 7.868], "molecule": "CH2"})
        recipe = {"integrals": TRUE | {"J_s_sigma": "free"}, "fitting": {"starts": 1}}
        return one(workbench.crossvalidate(recipe, data=rows).observations, kind="angle")["predicted"]

    assert predicted(95) == approx(predicted(115), abs=1e-6)


def test_a_vertical_row_has_its_own_geometry():
    rows = [("X 3B1", "Te", 0, 134), ("a 1A1", "angle", 102, None), ("a 1A1", "vertical", 1.0, 134)]
    table = pd.DataFrame(rows, columns=["state", "kind", "energy", "angle"]).assign(molecule="CH2", r=1.08)
    both, alone = (workbench.fit({"integrals": TRUE}, data=t) for t in (table, table.drop(1)))
    found = [one(result.observations, kind="vertical")["calculated"] for result in (both, alone)]
    assert found[0] == approx(found[1])
    assert one(both.states, state="1A1", root=1)["angle"] == 102


@pytest.mark.parametrize(
    "job",
    [workbench.crossvalidate, lambda r: workbench.profile(r, "K_sigma"), lambda r: workbench.bootstrap(r, samples=10)],
)
def test_every_job_carries_the_warning_of_another_minimum(job):
    integrals = {"K": -1.36, "J_sigma": "free", "K_sigma": {"free": True, "value": 0.1}}
    recipe = stehn_recipe("BH", integrals=integrals | {"J_pi": {"expr": "K_sigma ** 2 - 0.38"}}, fitting={"starts": 16})
    assert warned(job(recipe), "Another minimum")


@pytest.mark.parametrize("molecule", ["OH+", "NH", "PH"])
def test_a_state_that_no_integral_moves_is_within_its_error(molecule):
    recipe = "second-row" if molecule == "PH" else "first-row"
    rows = workbench.crossvalidate(recipe, data=levels(molecule, dataset="p-block")).observations
    row = one(rows, state="1Sigma+", root=1)
    assert abs(row["residual"]) < 2 * row["prediction_error"]


def test_a_bond_between_two_predicted_molecules_has_the_scatter_of_both():
    recipe = {"data": "levels", "molecules": ["CH", "CH4"], "radicals": "predict", "fitting": {"model_error": 0.2}}
    bond = one(workbench.fit(recipe | {"integrals": TRUE | {"K": "free"}}).bonds, molecule="CH3")
    assert bond["prediction_error"] == approx(np.sqrt(bond["stderr"] ** 2 + 2 * 0.2**2))


def test_a_ground_state_that_is_fitted_exactly_adds_no_error_to_a_height():
    quartet = one(workbench.fit(stehn_recipe("CH", integrals=THREE)).states, state="4Sigma-")
    assert quartet["Te_prediction_error"] == approx(quartet["prediction_error"])
