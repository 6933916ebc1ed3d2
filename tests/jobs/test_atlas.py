"""The corrected baselines, against published curves and the bundled measurements."""

import re

import ch_curves
import numpy as np
import pytest
from helpers import fit, one, write
from scipy.interpolate import CubicSpline

import workbench

SHIFT = {"free": True, "prior": {"value": 0, "sigma": 0.1}, "surface": {}, "scatter": 0.03}
ON_PLAIN_CCSD_T = {
    "data": "p-block",
    "baseline": "ccsd-t",
    "atoms": "atomic-levels",
    "radicals": "predict",
    "integrals": {
        "dK": SHIFT | {"prior": {"value": 0, "sigma": 0.3}, "scatter": 0.09},
        **dict.fromkeys(["dK_s", "dK_sigma", "dJ_s", "dJ_s_sigma", "dJ_sigma"], SHIFT),
        "dJ_pi": SHIFT | {"prior": {"value": 0, "sigma": 0.05}, "scatter": 0.015},
    },
    "fitting": {"starts": 1},
}


def at(result, state, r, root=1, key="energy"):
    curve = one(result.curves, state=state, root=root)
    return float(CubicSpline(curve["r"], curve[key])(r))


def test_the_uncorrected_curves_are_those_of_an_independent_run():
    # A separate CASSCF + SC-NEVPT2/aug-cc-pVTZ computation with PySCF, good to 0.02 eV.
    result = workbench.curves("OH", {"baseline": "nevpt2", "molecules": ["OH"], "integrals": {"term_scale": 0}})
    expected = {"2Pi": -4.653, "2Sigma+": -0.472, "4Sigma-": 3.006, "2Sigma-": 3.562, "2Delta": 5.351, "4Pi": 6.517}
    assert {state: at(result, state, 0.97) for state in expected} == pytest.approx(expected, abs=0.02)


def test_the_curves_of_oh_cover_those_of_mrci():
    # MRCI+Q by R. Dawes, 2018, from O(3P) + H.
    result, misses = workbench.curves("OH", model_only=True), []
    for r, energies in {
        1.0065: (-4.606, 2.807, 3.437, 6.059),
        1.2957: (-3.333, 1.308, 2.010, 2.955),
        1.6814: (-1.451, 0.400, 0.799, 0.955),
    }.items():
        for state, energy in zip(("2Pi", "4Sigma-", "2Sigma-", "4Pi"), energies, strict=True):
            misses.append(abs(at(result, state, r) - energy))
            assert misses[-1] < 2 * at(result, state, r, key="prediction_error")
    assert np.mean(misses) < 0.06


def test_the_atomic_terms_bring_each_curve_to_its_measured_limit():
    for row in workbench.curves("CH", {"baseline": "nevpt2", "molecules": ["CH"]}).curves.itertuples():
        assert row.energy[-1] == pytest.approx(row.limit["energy"], abs=0.05)  # the corrections are 0.13 and 0.28


def test_a_limit_with_the_charge_on_the_hydrogen():
    # N(4S) + H+ lies below N+ + H by the difference of the NIST ionization energies, 14.534 − 13.598.
    limit = one(fit("atlas").states, molecule="NH+", state="4Sigma-", root=1)["limit"]
    assert (limit["atom"], limit["hydrogen"]) == ("N", "H+")
    assert limit["energy"] == pytest.approx(-0.936, abs=0.015)


def test_held_out_term_energies():
    rows = workbench.crossvalidate("atlas").observations.query("kind != 'D0'")
    light = rows[rows.molecule.str.match(r"(B|C|N|O|F|Al|Si|P|S|Cl)H")]
    assert len(light) >= 26
    assert light.residual.abs().mean() <= 0.02
    assert (light.residual.abs() < 2 * light.prediction_error).mean() >= 0.85
    assert light.prediction_error.median() <= 0.08
    # Errors that can be trusted are neither too narrow nor too wide: the misses are about one of them.
    heights = light.query("kind != 'splitting'")
    assert 0.7 < np.sqrt(np.mean((heights.residual / heights.prediction_error) ** 2)) < 1.1


def test_many_first_row_states_are_placed_to_a_few_tenths():
    rows = fit("atlas").predictions.query("molecule in ['BH', 'CH', 'NH', 'OH', 'FH']")
    assert (rows.Te_prediction_error <= 0.3).sum() >= 12


def test_a_state_with_no_well_has_its_vertical_energy():
    row = one(fit("atlas").states, molecule="OH", state="4Sigma-")
    assert not row["bound"]
    assert "no-well" in row["flags"]
    assert row["Te"] == pytest.approx(row["vertical"])
    row = one(fit("atlas").states, molecule="OH", state="2Sigma+", root=1)
    assert row["bound"]
    assert row["T0"] < row["Te"] < row["vertical"]


def test_the_radicals_are_predicted_without_their_rows():
    rows = workbench.fit(ON_PLAIN_CCSD_T).observations.query("molecule in ['CH2', 'CH3', 'NH2'] and kind == 'De'")
    assert len(rows) == 4
    assert not rows.fit.any()
    assert rows.residual.abs().mean() <= 0.043


def test_a_baseline_takes_ties_and_keeps_a_pure_number_in_any_unit():
    integrals = {"dK": "free", "dJ_pi": {"expr": "dK / 10"}, "term_scale": 0.9}
    result = workbench.fit({"baseline": "nevpt2", "data": "levels", "molecules": ["CH"], "integrals": integrals})
    values = result.integrals.set_index("name").value
    assert values["dJ_pi"] == pytest.approx(values["dK"] / 10)
    assert "term_scale = 0.9" in result.to_text("cm-1")


def test_the_files_for_other_programs(run):
    assert run("curves", "OD", "--csv", "od.csv", "--duo", "od.inp", "--plot", "od.svg")[0] == 0
    with open("od.inp") as file:
        duo = file.read()
    assert duo.startswith("atoms O-16 H-2\n")
    assert "masses" not in duo
    assert "nstates 8" in duo
    assert "jrot 0.5 - " in duo
    assert "name '4Sigma-'\nlambda 0\nsymmetry -\nmult 4\ntype grid\nvalues\n" in duo
    assert duo.count("\npoten ") == 8
    # The table is itself a baseline, so reading it back gives the same levels.
    back = workbench.fit({"baseline": "od.csv", "integrals": {"term_scale": 0}}).states
    assert one(back, state="2Sigma+", root=1)["Te"] == pytest.approx(
        one(workbench.predict("OD").states, state="2Sigma+", root=1)["Te"], abs=1e-4
    )


def test_a_row_of_an_isotopologue_uses_its_own_zero_point_energy():
    recipe = {"baseline": "nevpt2", "molecules": ["OH"], "integrals": {"dJ_sigma": "free"}}
    T0 = {name: one(workbench.predict(recipe | {"integrals": {}}, name).states, state="2Sigma+", root=1)["T0"]
          for name in ("OH", "OD")}  # fmt: skip
    assert T0["OD"] - T0["OH"] > 0.005
    for name, value in T0.items():
        table = write("t.csv", f"molecule,state,kind,energy\n{name},X 2Pi,Te,0\n{name},A 2Sigma+,T0,{value}\n")
        assert one(workbench.fit(recipe | {"data": table}).integrals, name="dJ_sigma")["value"] == pytest.approx(
            0, abs=1e-4
        )


def test_a_well_at_a_kink_gives_no_constants_and_no_band():
    row = one(fit("atlas").states, molecule="BH", state="3Sigma+", root=1)
    assert "kink" in row["flags"]
    assert np.isnan([row["omega_e_cm"], row["T0"], row["r_error"]]).all()
    assert "3Sigma+" not in set(workbench.bands("BH").bands.upper)


@pytest.mark.parametrize(
    ("what_if", "start"),
    [({"method": "pairing"}, "--method pairing: "), ({"integrals": {"J_pi": "free"}}, "--set J_pi")],
)
def test_what_a_baseline_cannot_take_is_said_once(what_if, start):
    (problem,) = workbench.check("atlas", **what_if)
    assert problem.startswith(start)


def test_a_computed_term_that_broke_down_shapes_no_wave_function():
    # NEVPT2 puts sp5 1P below the ground terms of Se and Te. Like every s1 term among a d series, it is not used.
    for name in ("SeH", "TeH"):
        ground = one(fit("atlas").states, molecule=name, ground=True)
        assert ground["composition"]["s2p4 3P"] > 0.5
        assert "barrier" not in ground["flags"]


def test_the_range_of_duo_begins_up_the_wall_and_ignores_a_far_point():
    duo = workbench.curves("CH", ch_curves.recipe(ch_curves.plain() + "50,0,1.3\n")).to_duo()
    start, end = map(float, re.search(r"range (\S+), (\S+)", duo).groups())
    assert start < ch_curves.R[0] - 0.15
    assert (end - start) / int(re.search(r"npoints (\d+)", duo)[1]) < 0.01


def test_the_models_own_constants_of_oh():
    # Huber & Herzberg: ω_e x_e, B_e and α_e.
    for state, expected in {"2Pi": (84.88, 18.911, 0.724), "2Sigma+": (92.92, 17.358, 0.787)}.items():
        row = one(fit("atlas").states, molecule="OH", state=state, root=1)
        assert row["B_e_cm"] == pytest.approx(expected[1], rel=0.02)
        assert (row["omega_e_x_e_cm"], row["alpha_e_cm"]) == pytest.approx(expected[::2], rel=0.1)
        assert np.diff(row["levels_cm"])[0] == pytest.approx(row["omega_e_cm"] - 2 * row["omega_e_x_e_cm"])


def test_a_curve_follows_its_measurements_and_its_band_closes_at_the_limit():
    best, model = (one(workbench.curves("OH", model_only=only).curves, letter="A") for only in (False, True))
    spline = CubicSpline(best["r"], best["energy"])
    assert abs(spline(1.0121, 1) / spline(1.0121, 2)) < 2e-4  # Å from Huber & Herzberg's r_e
    assert best["energy"][-1] == pytest.approx(model["energy"][-1], abs=2e-3)
    assert min(best["prediction_error"][:25]) < 0.01 < min(model["prediction_error"][:25])
    for curve in (best, model):
        assert abs(curve["energy"][-1] - curve["limit"]["energy"]) <= curve["prediction_error"][-1] < 0.06


def test_an_ions_well_depth_names_its_products():
    result = workbench.fit({"baseline": "nevpt2", "data": "p-block", "molecules": ["FH+"]})
    assert one(result.observations, kind="D0")["products"] == ["F+", "H"]
    assert "D0 (F⁺)" in result.to_text()


@pytest.mark.parametrize("molecule", ["HCl+", "CH+", "NH+", "HI+", "TeH", "OH"])
def test_curves_run_from_above_their_limits_to_them(molecule):
    curves = workbench.curves(molecule).curves.query("root == 1").to_dict("records")
    for curve in curves:
        assert curve["energy"][0] > curve["limit"]["energy"] == pytest.approx(curve["energy"][-1], abs=0.05)
    ground = np.array(curves[0]["energy"])
    assert ground[ground.argmin() :].max() < ground[-1] + 0.02  # no hump


@pytest.mark.parametrize(
    ("name", "Te_cm", "r_e"),  # of A ¹Σ⁺ and of X ¹Σ⁺, from Huber & Herzberg 1979
    [("BeH+", 39417, 1.3122), ("MgH+", 35905, 1.6519)],
)
def test_an_atom_with_one_valence_electron(name, Te_cm, r_e):
    states = workbench.fit({"baseline": "nevpt2-cbs", "molecules": [name]}).states
    upper = one(states, state="1Sigma+", root=2)
    assert upper["Te"] == pytest.approx(Te_cm / 8065.54, abs=0.06)
    assert upper["limit"]["term"] == "s0p1 2P"
    assert one(states, ground=True)["r"] == pytest.approx(r_e, abs=0.02)


def test_one_valence_electron_needs_a_baseline():
    with pytest.raises(workbench.InputError, match="Be\\+ has 1 valence electron, and resonance needs 2 to 7"):
        workbench.fit({"molecules": ["BeH+"]})


@pytest.mark.parametrize(("shifts", "stays"), [("flat", True), ("sloping", False)])
def test_a_flat_shift_deepens_a_well_without_moving_its_minimum(shifts, stays):
    # dK counts once in every state, so the well is raised by dK g(R), and g is 1 at the minimum.
    recipe = {"baseline": "nevpt2", "molecules": ["CH"], "shifts": shifts}
    plain, shifted = (
        one(workbench.fit(recipe | {"integrals": {"term_scale": 0, "dK": dK}}).states, ground=True) for dK in (0, 0.2)
    )
    assert (abs(shifted["r"] - plain["r"]) < 2e-4) == stays
    assert shifted["energy"] - plain["energy"] == pytest.approx(0.2, abs=2e-3)


def test_the_promoted_terms_can_count_more_than_the_others():
    def heights(molecule, **integrals):
        states = workbench.fit({"baseline": "nevpt2", "molecules": [molecule], "integrals": integrals}).states
        return states.query("bound").Te.to_numpy()

    # All of aluminium's excited terms are promoted, so the two scales do the same. Those of oxygen are mostly of s².
    assert heights("AlH", term_scale=1, promoted_extra=1) == pytest.approx(heights("AlH", term_scale=2))
    assert heights("AlH", term_scale=1, promoted_extra=1) != pytest.approx(heights("AlH", term_scale=1), abs=0.005)
    assert heights("OH", term_scale=1, promoted_extra=1) != pytest.approx(heights("OH", term_scale=2), abs=0.005)


@pytest.mark.parametrize(("name", "r_e"), [("GaH", 1.6630), ("InH", 1.8380), ("IH", 1.6092)])  # Huber & Herzberg 1979
def test_the_error_of_a_heavy_bond_length_covers_its_miss(name, r_e):
    ground = one(fit("atlas").states, molecule=name, ground=True)
    assert abs(ground["r"] - r_e) < 2 * ground["r_error"]


def test_a_doubtful_value_is_not_drawn_as_a_measured_one():
    depths = workbench.curves("AlH+").levels.query("kind == 'D0'")  # Luo's is doubtful, and G4's is computed
    assert depths.computed.tolist() == [True]


def test_no_frequency_moves_by_more_than_its_error_allows_when_a_held_integral_changes():
    recipe = {"baseline": "nevpt2-cbs", "molecules": ["CH", "SiH", "GeH", "SnH", "AsH+"], "unmeasured_terms": "scale"}
    usual, *others = (
        workbench.fit(recipe | {"integrals": held}).states.set_index(["molecule", "state", "root"])
        for held in ({}, {"J_sigma": -3.1}, {"J_pi": 0.6, "J_s": -1.7})
    )
    assert np.isnan(usual.omega_e_cm["CH", "2Sigma+", 2])  # its dip comes of a crossing
    assert usual.omega_e_cm["SnH", "2Sigma+", 2] > 0
    for other in others:
        moves = (other.omega_e_cm - usual.omega_e_cm).abs() / usual.omega_e_error_cm
        assert moves.max() < 2.5


@pytest.mark.parametrize("name", ["BH", "AlH", "GaH", "InH"])
def test_the_two_states_of_sigma_pi_squared_have_like_wells(name):
    triplet, singlet = (one(fit("atlas").states, molecule=name, state=state) for state in ("3Sigma-", "1Delta"))
    assert singlet["r"] == pytest.approx(triplet["r"], abs=0.05)
    assert min(singlet["alpha_e_cm"], singlet["omega_e_x_e_cm"]) > 0
