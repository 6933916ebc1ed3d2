"""The workbench must know what it does not know."""

import numpy as np
import pandas as pd
import pytest
from helpers import PAIRING, THREE, levels, one, stehn_recipe, warned
from pytest import approx

import workbench


def test_bh_with_three_free_integrals():
    result = workbench.fit(stehn_recipe("BH", "CH"))
    bh, ch = (result.integrals.query(f"molecule == '{name}' and name != 'F2'") for name in ("BH", "CH"))
    assert set(bh.status) == {"undetermined"}
    assert bh.value.isna().all()
    assert bh.stderr.isna().all()
    assert list(ch.stderr) == approx(list(workbench.fit(stehn_recipe("CH")).integrals.stderr[:3]))
    energies = result.states.query("molecule == 'BH'").set_index("state").energy
    assert list(energies[["1Sigma+", "1Pi"]]) == approx([-3.59, -0.74])
    assert energies[["3Pi", "3Sigma+"]].isna().all()
    assert warned(result, "BH", "only K + J_pi and J_sigma - J_pi")
    assert "NaN" not in result.to_json()


def test_te_rows_do_not_fix_k():
    result = workbench.fit(stehn_recipe(), data=levels("CH").query("kind == 'Te'"))
    assert list(result.integrals.status[:3]) == ["undetermined", "free", "free"]
    assert result.states.energy.isna().all()
    assert result.states.Te.notna().all()
    assert result.bonds.energy.isna().all()
    assert warned(result, "K is undetermined", "De")


@pytest.mark.parametrize("model", [PAIRING, {"method": "configuration"}, {"promotion": False}, {}])
def test_bound_states_fix_only_j_sigma_plus_k_sigma(model):
    promotion = {} if model else {"J_s": -2, "J_s_sigma": -1.7}
    result = workbench.fit({"data": levels("CH"), "model": model, "integrals": THREE | {"K_sigma": "free"} | promotion})
    assert warned(result, "J_sigma + K_sigma", "triplet sigma")
    assert [one(result.integrals, name=n)["status"] for n in ("J_sigma", "K_sigma", "J_pi")] == ["undetermined"] * 2 + [
        "free"
    ]
    assert np.isnan(one(result.states, state="4Pi", root=1)["Te"])
    assert one(result.states, state="4Sigma-", root=1)["Te"] == approx(0.725, abs=0.1)  # as measured


def test_a_split_that_rests_on_mixing_alone_is_not_passed_in_silence():
    shared = {name: {"free": True, "per": "all"} for name in ("J_sigma", "J_pi", "K_sigma")}
    integrals = {"K": "free", "J_s": -2, "J_s_sigma": -1.7} | shared
    assert warned(workbench.fit({"data": levels("BH", "CH", "NH", "OH"), "integrals": integrals}), "J_sigma + K_sigma")


def test_free_integrals_without_data_are_undetermined():
    result = workbench.fit({"molecules": ["CH"], "model": PAIRING, "integrals": THREE})
    assert result.states.energy.isna().all()
    assert warned(result, "undetermined")


def test_an_exactly_determined_fit_claims_no_precision():
    result = workbench.fit(stehn_recipe("BH", integrals=THREE | {"J_pi": 0.62}))
    assert warned(result, "exactly determined")
    assert result.integrals.stderr.isna().all()
    assert result.states.prediction_error.min() >= 0.1


@pytest.mark.parametrize("start", [0, 0.3, 0.5])
def test_a_bound_is_reached_and_named(start):
    result = workbench.fit(
        stehn_recipe("CH", integrals=THREE | {"J_pi": {"free": True, "value": start, "min": 0, "max": 0.5}})
    )
    held = workbench.fit(stehn_recipe("CH", integrals=THREE | {"J_pi": 0.5}))
    assert list(result.integrals.value) == approx(list(held.integrals.value))
    assert warned(result, "J_pi", "upper bound")


def test_a_correlation_is_named():
    integrals = THREE | {"J_s": -2, "K_s": "free", "J_s_sigma": "free"}
    assert warned(
        workbench.fit({"data": levels("CH", "CH4"), "integrals": integrals}), "Correlated", "K (C)", "J_s_sigma"
    )


def test_another_minimum_is_shown():
    # ¹Π sees J_pi = K_sigma² − 0.38 alone, so K_sigma = ±1 fit alike; they put ³Σ⁺ 4 eV apart.
    integrals = {
        "K": -1.36,
        "J_sigma": "free",
        "K_sigma": {"free": True, "value": 0.1},
        "J_pi": {"expr": "K_sigma ** 2 - 0.38"},
    }
    result = workbench.fit(stehn_recipe("BH", integrals=integrals, fitting={"starts": 16}))
    (other,) = result.to_dict()["other_minima"]
    assert one(result.integrals, name="K_sigma")["value"] == approx(1)
    assert other["integrals"]["K_sigma (B)"] == approx(-1, abs=0.01)
    assert warned(result, "Another minimum")
    assert "ambiguous" in one(result.states, state="3Sigma+")["flags"]


def test_flags_mark_the_known_failures_and_widen_their_errors():
    result = workbench.fit("first-row")
    left_out = result.observations.query("not fit")
    assert [flags[0] for flags in left_out["flags"]] == ["promotion", "repulsive", "promotion", *["repulsive"] * 4]
    assert (left_out.residual.abs() < 2 * left_out.prediction_error).all()
    assert not any(result.observations.query("fit")["flags"])
    assert "estimated-term" in one(result.states, molecule="NH", state="1Sigma+", root=2)["flags"]


@pytest.mark.parametrize("recipe", ["first-row", "stehn-smooth"])
def test_cross_validation_is_the_fit_without_that_row(recipe):
    table = levels("BH", "CH", "NH", "OH")
    held = one(workbench.crossvalidate(recipe, data=table).observations, molecule="CH", state="2Delta")
    without = one(
        workbench.fit(recipe, data=table[table.state != "A 2Delta"]).states, molecule="CH", state="2Delta", root=1
    )
    assert (held["predicted"], held["prediction_error"]) == approx(
        (without["Te"], without["Te_prediction_error"]), abs=1e-5
    )


def test_cross_validation_by_molecule():
    table = levels("BH", "CH", "NH", "OH")
    held = workbench.crossvalidate("first-row", data=table, by="molecule").observations.query("molecule == 'OH'")
    without = workbench.predict("first-row", "OH", data=table[table.molecule != "OH"]).states
    assert np.isnan(held.predicted.iloc[0])  # its well depth
    assert held.predicted.iloc[1] == approx(one(without, state="2Sigma+", root=1)["Te"], abs=1e-5)


def test_prediction_errors_are_calibrated():
    recipe = {"molecules": ["NH"], "model": PAIRING, "integrals": {"K": -2, "J_sigma": -2.2, "J_pi": 0.9}}
    true, random, scores = (
        workbench.fit(recipe).states[["molecule", "state", "root", "energy"]],
        np.random.default_rng(0),
        [],
    )
    for _ in range(60):
        noisy = true.assign(energy=true.energy + random.normal(0, 0.15, 12), fit=true.state != "3Pi")
        row = one(workbench.fit(recipe | {"integrals": THREE}, data=noisy).observations, state="3Pi", root=1)
        scores.append(row["residual"] / row["prediction_error"])
    assert np.std(scores) == approx(1, abs=0.3)


def test_a_linear_profile_is_the_standard_error_until_it_meets_a_bound():
    row = one(workbench.profile("stehn-1937", "J_pi", molecule="NH").integrals)
    assert [row[key] for key in ("low_95", "low_68", "high_68")] == approx(
        0.9 + 0.049 * np.array([-4.303, -1.321, 1.321]),  # Student's t at NH's two degrees of freedom
        abs=2e-4,
    )
    bounded = stehn_recipe("NH", integrals=THREE | {"J_pi": {"free": True, "max": 0.92}})
    assert one(workbench.profile(bounded, "J_pi").integrals)["high_68"] == approx(0.92)
    assert np.isnan(one(workbench.profile(stehn_recipe("BH", "CH"), "J_pi").integrals, molecule="BH")["high_68"])


def test_the_bootstrap_agrees_with_the_covariance_and_ignores_jobs():
    steps = []
    alone = workbench.bootstrap("stehn-1937", samples=400, progress=lambda *step: steps.append(step))
    assert list(alone.integrals.spread) == approx(list(alone.integrals.stderr), rel=0.15)
    assert steps[-1] == (16, 16)
    assert workbench.bootstrap("stehn-1937", samples=400, jobs=2).to_json() == alone.to_json()
    assert workbench.bootstrap("stehn-1937", samples=400, seed=1).to_json() != alone.to_json()
    assert workbench.crossvalidate("second-row", jobs=2).to_json() == workbench.crossvalidate("second-row").to_json()


def test_the_best_measurement_narrows_the_others_as_much_as_it_says():
    integrals = {name: {"free": True, "per": "all"} for name in THREE}
    recipe = stehn_recipe("CH", "NH", "BH", integrals=integrals, fitting={"model_error": 0.1})
    table = levels("BH", "CH", "NH", dataset="stehn-1937").assign(fit=lambda t: t.molecule == "CH")
    before = workbench.fit(recipe, data=table)
    best = before.to_dict()["best_measurements"][0]
    state = one(before.states, molecule=best["molecule"], state=best["state"], root=best["root"])
    added = pd.DataFrame(
        [
            {
                "molecule": best["molecule"],
                "state": best["state"],
                "kind": best["kind"],
                "energy": state[best["kind"]],
                "fit": True,
            }
        ]
    )

    def spread(result):
        states = result.states.set_index(["molecule", "state", "root"])
        others = states.loc[[key for key in unobserved if key != (best["molecule"], best["state"], best["root"])]]
        return np.linalg.norm(others.stderr.where(others.ground, others.Te_stderr))

    unobserved = [(s.molecule, s.state, s.root) for s in before.predictions.itertuples() if "repulsive" not in s.flags]
    after = workbench.fit(recipe, data=pd.concat([table, added]))
    assert 1 - spread(after) / spread(before) == approx(best["narrows_by"])
    assert best["narrows_by"] > 0.1


@pytest.mark.parametrize("molecule", ["H2O", "NH3", "CH3", "CH4"])
def test_diatomics_alone_do_not_vouch_for_larger_hydrides(molecule):
    ground = one(workbench.predict("first-row", molecule).states, ground=True)
    assert ground["flags"] == ["from-diatomics"]
    assert abs(ground["energy"] + levels(molecule).energy[0]) < 2 * ground["prediction_error"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"integrals": {"K": "free", "J_pi": 5000}}, "always in eV"),
        ({"integrals": {"K": "free", "J_pi": {"expr": "J_s / 3"}}}, "A tie uses J_s"),
        ({"integrals": {}}, "names no integral"),
        ({"data": levels("CH")[1:], "integrals": {"J_pi": "free", "J_sigma": "free"}}, "no well depth"),
        ({"model": {"atom": "slater"}}, "all terms of the atom have the same energy"),
        ({"data": levels("CH4").assign(r=2.056)}, "bohr"),
        ({"data": levels("CH2").replace({"a 1A1": "b 1B1"}).assign(angle=None)}, "1B1 has no angle of its own"),
        ({"data": levels("CH").iloc[[2]].assign(kind="energy", energy=50_000)}, "ground state unbound"),
    ],
)
def test_a_likely_slip_is_named(changes, words):
    assert warned(workbench.fit({"data": levels("CH"), "integrals": {"K": "free", "J_sigma": -2.2}} | changes), words)


@pytest.mark.parametrize("usual", [0.03, 0.2])
def test_with_no_spare_data_the_scatter_is_the_usual_one(usual):
    result = workbench.fit(stehn_recipe("NH", fitting={"usual_scatter": usual}), exclude=["NH 1Delta", "NH 1Sigma+"])
    assert result.summary["degrees_of_freedom"] == pytest.approx(0, abs=1e-6)
    assert result.summary["scatter"] == pytest.approx(usual)
    assert any(f"scatter of {usual} eV" in warning for warning in result.warnings)
