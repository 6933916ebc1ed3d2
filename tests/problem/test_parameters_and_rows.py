"""Scopes, ties, weights and errors. Expected values are worked from Stehn's formulas, or put into the data first."""

import numpy as np
import pandas as pd
import pytest
from helpers import PAIRING, THREE, levels, one, stehn_recipe, warned
from pytest import approx
from scipy import constants

import workbench
from workbench.problem.build import load_problem

TRUE = {"K": -2.1, "K_s": 0.4, "J_sigma": -2.5, "J_pi": 0.65, "J_s_sigma": -1.3}
# CH's four levels of 1937, less their atomic parts, against (K, J_sigma, J_pi): Stehn's Table II.
DESIGN = np.array([[1, 1, -0.5], [1, 0, -1], [1, 0, 1], [1, 0, -1]])
LEVELS = np.array([-4.18 - 0.275, -1.33 - 1.25, -0.99, -0.25 - 1.25 - 1.1])
F2 = {"F2": 0.55 / 3}


def generated(molecules, integrals, model=None, lowest=6, **more):
    recipe = {"molecules": molecules, "model": model or {}, "integrals": integrals, **more}
    return workbench.fit(recipe).states.groupby("molecule").head(lowest)[["molecule", "state", "root", "energy"]]


def values(result, molecule="CH"):
    return result.integrals.query("molecule == @molecule").set_index("name").value


@pytest.mark.parametrize("method", ["pairing", "configuration", "resonance"])
@pytest.mark.parametrize("start", [{}, {"value": 0}, {"value": 0, "min": -4, "max": 0}, {"value": -4, "min": -4}])
def test_integrals_are_recovered_from_their_own_levels(method, start):
    model = {"method": method}
    data = generated(["CH", "CH2", "CH3", "CH4"], TRUE | {"J_s": -2}, model, lowest=4)
    integrals = dict.fromkeys(TRUE, "free") | {"J_s": -2, "J_s_sigma": {"free": True, **start}}
    result = workbench.fit({"data": data, "model": model, "integrals": integrals})
    assert values(result)[list(TRUE)].to_dict() == approx(TRUE, abs=1e-5)


def test_one_start_leaves_a_stationary_point_and_takes_the_usual_sign():
    data = generated(["CH"], TRUE | {"J_s": -2})
    for start in (0, 1.0):
        integrals = TRUE | {"J_s": -2, "J_s_sigma": {"free": True, "value": start}}
        result = workbench.fit({"data": data, "integrals": integrals, "fitting": {"starts": 1}})
        assert values(result)["J_s_sigma"] == approx(-1.3)


def test_the_jacobian_is_exact_through_ties_and_trends():
    integrals = {
        "K": "free", "J_sigma": {"free": True, "trend": "quadratic"}, "J_s_sigma": {"free": True, "per": "all"},
        "J_pi": {"expr": "-J_sigma / 3 + J_s ** 2 / 10"}, "J_s": {"expr": "2 ** (K / 4) * J_s_sigma"},
    }  # fmt: skip
    problem = load_problem({"data": "levels", "molecules": ["BH", "CH", "NH", "CH4"], "integrals": integrals})
    x = problem.parameters.start
    steps = 1e-6 * np.eye(len(x))
    numeric = np.array([problem.task.calculate(x + h)[0] - problem.task.calculate(x - h)[0] for h in steps]).T / 2e-6
    assert problem.task.calculate(x)[1] == approx(numeric, abs=1e-6)


def test_a_tie_carries_its_error():
    result = workbench.fit(stehn_recipe("CH", integrals=THREE | {"J_pi": {"expr": "-J_sigma / 3"}}))
    tied, free = (one(result.integrals, name=name) for name in ("J_pi", "J_sigma"))
    assert tied["status"] == "tied"
    assert (tied["value"], tied["stderr"]) == approx((-free["value"] / 3, free["stderr"] / 3))


@pytest.mark.parametrize(("per", "distinct"), [("all", 1), ("atom", 2), ("molecule", 3)])
def test_per_says_who_shares(per, distinct):
    integrals = TRUE | {"K": {"free": True, "per": per}}
    result = workbench.fit({"data": "levels", "molecules": ["CH", "CH4", "NH"], "integrals": integrals})
    assert result.integrals.query("name == 'K'").value.nunique() == result.summary["free"] == distinct


def test_errors_reach_te_and_bond_energies():
    result = workbench.fit(stehn_recipe("CH", integrals=THREE | F2))
    fitted, rss, *_ = np.linalg.lstsq(DESIGN, LEVELS)
    covariance = rss[0] * np.linalg.inv(DESIGN.T @ DESIGN)
    te = np.array([1, 0, -2]) - DESIGN[0]
    assert list(values(result)[list(THREE)]) == approx(fitted)
    assert one(result.states, state="4Sigma-")["Te_stderr"] == approx(np.sqrt(te @ covariance @ te))
    assert result.bonds.stderr[0] == approx(np.sqrt(DESIGN[0] @ covariance @ DESIGN[0]))


def test_every_kind_and_unit_gives_the_same_fit():
    mole = constants.e * constants.N_A
    rows = [
        ("X 2Pi", "D0", (4.18 - 0.17) * mole / 1000, "kJ/mol", 0.17 * mole / 1000),
        ("2Delta", "T0", (2.85 + 0.18 - 0.17) / 27.211386246, "hartree", 0.18 / 27.211386246),
        ("2Sigma-", "vertical", 3.19 * 8065.543937, "cm-1", None),
        ("2Sigma+", "De", 0.25 * mole / 4184, "kcal/mol", None),
    ]
    table = pd.DataFrame(rows, columns=["state", "kind", "energy", "unit", "zpe"]).assign(molecule="CH")
    three_free = stehn_recipe("CH", integrals=THREE | F2)
    result = workbench.fit(three_free, data=table[:3])
    assert list(values(result)[list(THREE)]) == approx(np.linalg.solve(DESIGN[:3], LEVELS[:3]), abs=1e-6)
    assert list(workbench.fit(three_free, data=table).observations.observed) == approx([4.01, 2.86, 3.19, 0.25])


def test_t0_without_zpe_is_te_with_a_note():
    table = levels("CH").replace({"Te": "T0"})
    result = workbench.fit("first-row", data=table)
    assert warned(result, "T0 is taken as Te")
    assert list(result.states.Te) == approx(list(workbench.fit("first-row", data=levels("CH")).states.Te))


def test_uncertainties_and_priors_are_weighted_least_squares():
    sigma = np.hypot([0, 0.3, 0, 0.01], 0.05)
    integrals = THREE | F2 | {"J_pi": {"free": True, "prior": {"value": 0.6, "sigma": 0.04}}}
    table = levels("CH", dataset="stehn-1937").assign(uncertainty=[None, 0.3, 0, 0.01])
    result = workbench.fit(stehn_recipe(integrals=integrals, fitting={"model_error": 0.05}), data=table)
    a, b = np.vstack([DESIGN / sigma[:, None], [0, 0, 1 / 0.04]]), np.append(LEVELS / sigma, 0.6 / 0.04)
    assert list(result.integrals.value[:3]) == approx(np.linalg.lstsq(a, b)[0])
    assert list(result.integrals.stderr[:3]) == approx(np.sqrt(np.diag(np.linalg.inv(a.T @ a))))


def test_precise_levels_do_not_make_a_precise_model():
    plain = workbench.fit(stehn_recipe("NH"))
    precise = workbench.fit(stehn_recipe(), data=levels("NH", dataset="stehn-1937").assign(uncertainty=1e-5))
    assert list(precise.integrals.stderr[:3]) == approx(list(plain.integrals.stderr[:3]), rel=1e-3)


def test_a_trend_is_a_polynomial_for_each_row_and_charge():
    j_pi = {"BH": 0.6, "CH": 0.7, "NH": 0.8, "OH": 0.9, "SiH": 0.3, "PH": 0.5, "SH": 0.7, "NH+": 1.0, "OH+": 0.9}
    overrides = {name: {"integrals": {"J_pi": value}} for name, value in j_pi.items()}
    data = generated(list(j_pi), {"K": -2, "J_sigma": -2.2}, PAIRING, overrides=overrides)
    integrals = {"K": -2, "J_sigma": -2.2, "J_pi": {"free": True, "trend": "linear"}}
    result = workbench.predict({"data": data, "model": PAIRING, "integrals": integrals}, "FH", "ClH", "FH+")
    assert [values(result, name)["J_pi"] for name in ("FH", "ClH", "FH+")] == approx([1.0, 0.9, 0.8])
    assert all("extrapolated" in flags for flags in result.states["flags"])


def test_scatter_runs_from_the_trend_to_each_atoms_own_value():
    def j_pi(**spec):
        result = workbench.fit(stehn_recipe("CH", "NH", integrals=THREE | {"J_pi": {"free": True, **spec}}))
        return list(result.integrals.query("name == 'J_pi'").value)

    assert j_pi(trend="constant", scatter=1e-5) == approx(j_pi(per="all"), abs=1e-5)
    assert j_pi(trend="constant", scatter=100) == approx(j_pi(), abs=1e-5)


@pytest.mark.parametrize("loss", ["huber", "cauchy"])
def test_a_robust_loss_resists_an_outlier(loss):
    data = generated(["NH"], {"K": -2, "J_sigma": -2.2, "J_pi": 0.9}, PAIRING, lowest=12)
    data.loc[4, "energy"] += 1.5
    plain, robust = (
        workbench.fit({"data": data, "model": PAIRING, "integrals": THREE, "fitting": {"loss": x}})
        for x in ("linear", loss)
    )
    assert abs(values(robust, "NH")["J_pi"] - 0.9) < 0.02 < 0.05 < abs(values(plain, "NH")["J_pi"] - 0.9)
    assert warned(robust, "outliers", "3Pi")


def test_excluded_rows_stay_in_the_table_and_out_of_the_fit():
    result = workbench.fit(stehn_recipe("CH", integrals=THREE | F2, exclude=["CH 2Sigma+"]))
    assert list(values(result)[list(THREE)]) == approx(np.linalg.solve(DESIGN[:3], LEVELS[:3]))
    row = one(result.observations, state="2Sigma+")
    assert not row["fit"]
    assert row["residual"] == approx(-0.02)


def test_each_state_has_its_own_geometry_and_an_override_has_the_last_word():
    recipe = {"data": "levels", "molecules": ["CH2"], "integrals": TRUE}
    states = workbench.fit(recipe).states.query("root == 1").set_index("state")
    assert list(states.angle[["3B1", "1A1", "1B1"]]) == [133.64, 101.9, 133.64]
    assert "vertical" in states["flags"]["1B1"]
    assert set(workbench.fit(recipe | {"overrides": {"CH2": {"angle": 90}}}).states.angle) == {90}


def test_without_a_letter_the_ground_state_is_the_models_lowest():
    table = pd.DataFrame({"molecule": "CH", "state": ["2Delta", "2Sigma-"], "Te": [2.85, 3.19]})
    result = workbench.fit(stehn_recipe(integrals=THREE | {"K": -1.8}), data=table)
    assert one(result.states, ground=True)["state"] == "2Pi"
    assert result.summary["rms"] < 1e-9


SURFACE = dict.fromkeys(["electrons", "period", "charge", "electrons*charge"], 100)


def test_a_surface_carries_an_integral_to_other_rows_and_charges():
    def j_pi(electrons, period, charge):
        return 0.7 + 0.1 * (electrons - 5) - 0.2 * (period - 3) + 0.15 * charge + 0.02 * (electrons - 5) * charge

    atoms = {"BH": (3, 2, 0), "NH": (5, 2, 0), "SiH": (4, 3, 0), "CH+": (3, 2, 1), "OH+": (5, 2, 1)}
    overrides = {name: {"integrals": {"J_pi": j_pi(*place)}} for name, place in atoms.items()}
    data = generated(list(atoms), {"K": -2, "J_sigma": -2.2}, PAIRING, overrides=overrides)
    integrals = {"K": -2, "J_sigma": -2.2, "J_pi": {"free": True, "surface": SURFACE}}
    result = workbench.predict({"data": data, "model": PAIRING, "integrals": integrals}, "BrH+")
    assert values(result, "BrH+")["J_pi"] == approx(j_pi(6, 4, 1), abs=1e-5)


def test_a_surface_without_data_has_the_width_of_its_priors():
    spec = {"free": True, "prior": {"value": 0.7, "sigma": 0.3}, "surface": {"period": 0.2}, "scatter": 0.1}
    row = one(workbench.fit({"molecules": "InH", "integrals": {"J_pi": spec}}).integrals, name="J_pi")
    assert (row["value"], row["stderr"], row["trend"]) == (approx(0.7), approx(np.sqrt(0.09 + 0.16 + 0.01)), "surface")


def test_e_top_moves_the_highest_s2_term_alone():
    def states(**more):
        recipe = {"molecules": "NH", "model": PAIRING, "integrals": {"K": -2, "J_sigma": -2.2, "J_pi": 0.9} | more}
        return workbench.fit(recipe).states.query("root == 1").set_index("state")

    moved = states(E_top=-0.2).energy - states().energy
    assert (moved["1Sigma+"], moved["1Delta"], moved["3Sigma-"]) == approx((-0.2, 0, 0))
    assert "E_top" not in states().gradient["1Sigma+"]


def test_a_users_row_replaces_that_of_the_background():
    mine = pd.DataFrame({"molecule": "CH", "state": ["A 2Delta", "B 2Sigma-"], "Te": [2.5, None]})
    data = [{"file": "levels", "only": "diatomics", "background": True}, mine]
    result = workbench.fit({"data": data, "integrals": THREE})
    assert one(result.observations, molecule="CH", state="2Delta")["observed"] == 2.5
    assert warned(result, "replace")
    assert one(result.observations, molecule="CH", state="2Sigma-")["fit"]
    assert set(result.molecules.ligands) == {1}
    other = workbench.fit({"data": data, "integrals": THREE}, data=mine.assign(Te=[2.6, None]))
    assert other.summary["rows"] == result.summary["rows"] == workbench.fit(result).summary["rows"]


def test_an_atom_with_no_known_s1_term_can_scale_its_neighbours():
    recipe = {"molecules": "ClH", "integrals": {"K": -2, "J_sigma": -3}}
    kept, scaled = (workbench.fit(recipe | {"unmeasured_terms": choice}) for choice in ("keep-s2", "scale"))
    assert "without promotion" in kept.molecules.model[0]
    assert "without" not in scaled.molecules.model[0]
