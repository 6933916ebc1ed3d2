"""`predict MOLECULE` and `bands`."""

import math

import pytest
from helpers import bands, one, predict, write

import workbench
from workbench.problem.build import load_problem
from workbench.readers.text.labels import parse_label
from workbench.readers.text.units import IN_EV
from workbench.reference.atoms import zeta


@pytest.mark.parametrize(
    ("name", "recipe"), [("SiH", "atlas"), ("CH2", "atlas"), ("OH-", "p-block"), ("AsH2", "atlas")]
)
def test_it_takes_the_best_recipe_and_fits_one_screen(name, recipe):
    result = predict(name)
    lines = result.to_text().splitlines()
    assert result.recipe == recipe
    assert recipe in lines[1]
    assert set(result.states.molecule) == {name}
    assert len(lines) <= 60
    assert max(map(len, lines)) <= 80


def test_molecules_of_different_recipes_are_answered_together():
    result = predict("OH", "NH2", "OD", "OH-")
    assert result.molecules.molecule.tolist() == ["OH", "NH2", "OD", "OH-"]
    assert result.recipe == "atlas and p-block"


@pytest.mark.parametrize("name", ["LiH", "FeH", "C₂", "CH2Cl2", "NeH+", "TlH", "CH^2+"])
def test_what_cannot_be_treated_gets_one_line(run, name):
    status, out, error = run("predict", name)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert "It treats XH" in error


def test_a_computed_reference_is_never_called_measured():
    lines = predict("OH").to_text().splitlines()
    assert "computed" in next(line for line in lines if line.startswith("⁴Σ⁻"))
    assert one(predict("OH").references, state="4Sigma-")["computed"]
    assert "measured" not in next(line for line in predict("BeH").to_text().splitlines() if line.startswith("D0"))


def test_a_well_depth_that_two_methods_contradict_is_shown_but_not_fitted():
    # The tabulated D0 of AlH+ is 1.631 eV. `workbench compute AlH+ --method ccsd-t` gives De = 0.81, and so D0 = 0.71.
    row = one(predict("AlH+").thresholds, kind="D0")
    assert row["doubtful"]
    assert not row["fit"]
    assert abs(row["energy"] - 0.71) < 2 * row["prediction_error"]


def test_own_rows_join_the_bundled_ones():
    before = one(predict("SiH").states, state="4Sigma-")["Te"]
    result = workbench.predict("SiH", data=write("t.csv", f"molecule,state,Te\nSiH,a 4Sigma-,{before + 0.05}\n"))
    after = one(result.states, state="4Sigma-")
    assert result.summary["rows"] == predict("SiH").summary["rows"] + 1
    assert after["observed"]
    assert after["letter"] == "a"
    assert after["Te"] > before


@pytest.mark.parametrize(
    ("name", "state", "first_order", "measured"),
    # The first-order formula in a separate program, and the constants of the dataset p-block. On a curve, A is the
    # gap between the components, which has the higher orders too.
    [
        ("CH", "2Pi", 28.9, 28.8),
        ("OH", "2Pi", -151.1, -139.1),
        ("OH+", "3Pi", -81.6, -83.4),
        ("GaH", "3Pi", 275.4, 287),
    ],
)
def test_spin_orbit_constants_without_moments(name, state, first_order, measured):
    recipe = {"baseline": "nevpt2", "molecules": [name]}
    row, (species,) = one(workbench.fit(recipe).states, state=state, root=1), load_problem(recipe).species.values()
    system, level = species.system, species.placement.of_state(parse_label(state).state)
    ours = zeta(species.molecule.atom) * system.spin_orbit(level.state, level.geometry, system.values({}))
    assert ours / IN_EV["cm-1"] == pytest.approx(first_order, rel=0.01)
    assert abs(row["A_cm"] - measured) < 2 * row["A_error_cm"]


def test_an_inverted_state_has_its_highest_omega_lowest():
    assert list(one(predict("OH").states, ground=True)["components_cm"]) == ["3/2", "1/2"]


def test_d0_and_the_ionization_energy_count_between_lowest_levels():
    # The measured values, from ATcT's heats and Luo 2007, against the fit alone.
    best, own = (predict("atlas", "OH", "BrH", "NH+", model_only=each).thresholds for each in (False, True))
    assert set(best.query("measured").molecule) == {"OH", "BrH", "NH+"}
    assert ((own.energy - best.energy).abs() < 2 * own.prediction_error).all()
    assert one(predict("BrH").thresholds, kind="D0")["energy"] == pytest.approx(3.7515, abs=0.003)  # ATcT 1.112
    assert one(predict("NH+").thresholds, kind="D0")["products"] == ["N", "H+"]


def test_isotopologues_share_the_curve_and_not_the_levels():
    names = ["CH", "12C-1H", "CD", "(12C)(2H)", "13CH"]
    rows = predict(*names).states.query("state == '2Delta'").set_index("molecule")
    omega = rows.omega_e_cm
    assert rows.Te.nunique() == 1
    assert omega["CH"] == omega["12C-1H"]
    assert omega["CD"] == omega["(12C)(2H)"]
    # As the inverse root of the reduced mass, with the atomic masses of AME2020.
    ratio = (1.007825 / 13.007825 * 14.014102 / 2.014102) ** 0.5
    assert omega["CD"] / omega["CH"] == pytest.approx(ratio, rel=0.004)
    assert omega["13CH"] < omega["CH"]


def test_the_window_of_oh_a_x_holds_the_measured_origin():
    band = one(bands("OH").bands, upper="2Sigma+", lower="2Pi")
    assert band["window_cm"][0] < 32_402 < band["window_cm"][1]  # Huber & Herzberg's ν00
    assert band["measured"]
    assert abs(band["origin_cm"] - 32_402) < 30
    assert band["window_nm"][1] - band["window_nm"][0] < 1
    assert band["allowed"]
    assert 0.85 < band["franck_condon"] < 0.95
    assert band["wavelength_nm"] == pytest.approx(1e7 * IN_EV["cm-1"] / band["origin"])


def test_the_model_alone_has_a_wider_window_that_holds_it_too():
    band = one(bands("OH", model_only=True).bands, upper="2Sigma+", lower="2Pi")
    assert not band["measured"]
    assert band["window_cm"][0] < 32_402 < band["window_cm"][1]
    assert band["prediction_error"] > 5 * one(bands("OH").bands, upper="2Sigma+", lower="2Pi")["prediction_error"]


def test_an_isotopologue_that_is_not_among_the_data_has_a_sharp_origin():
    # Huber & Herzberg's constants of OH, with ω_e scaled by ρ and ω_e x_e by ρ².
    rho = (1.007825 / 17.002740 * 18.009017 / 2.014102) ** 0.5
    expected = 32684.1 + rho * (3178.86 - 3737.76) / 2 - rho**2 * (92.92 - 84.88) / 4
    band = one(bands("OD").bands, upper="2Sigma+", lower="2Pi")
    assert abs(band["origin_cm"] - expected) < 3
    assert band["prediction_error"] < 30 * IN_EV["cm-1"]


def test_vibrational_bands():
    rows = bands("OH", vmax=8).bands.query("upper == '2Sigma+' and lower == '2Pi'").set_index(["v_upper", "v_lower"])
    of_nh = bands("NH", vmax=1).bands.query("upper_letter == 'c' and lower_letter == 'a' and v_lower == 0")
    assert of_nh.origin_cm.max() - of_nh.origin_cm.min() == pytest.approx(2122.64, abs=0.5)  # Huber & Herzberg's ΔG
    assert rows.franck_condon[0].sum() == pytest.approx(1, abs=1e-3)
    assert rows.prediction_error[3, 0] > rows.prediction_error[1, 0] > rows.prediction_error[0, 0]
    assert set(bands("OH").bands.query("upper != lower").v_upper) == {0}


def test_a_weak_0_0_band_names_a_stronger_one():
    every = bands("HBr+", vmax=5).bands.query("upper_letter == 'A' and lower_letter == 'X' and v_upper * v_lower == 0")
    top = every.loc[every.franck_condon.idxmax()]
    assert every.strongest.iloc[0] == [top.v_upper, top.v_lower] != [0, 0]
    assert "0–0 is weak" in bands("HBr+").to_text()


def test_wavelengths_in_air():
    band = one(bands("OH", air=True).bands, upper="2Sigma+", lower="2Pi")
    # Ciddor's formula, which is another than ours, has n = 1.0002904 at 308.6 nm.
    assert band["wavelength_nm"] / band["wavelength_air_nm"] == pytest.approx(1.0002904, abs=2e-7)
    assert f"{band['wavelength_air_nm']:.2f}" in bands("OH", air=True).to_text()


def test_a_state_that_was_seen_never_vanishes_in_silence():
    for result in (bands("GaH"), bands("InH"), workbench.bands("InH", {"baseline": "nevpt2", "data": "p-block"})):
        assert any("A 1Pi was seen" in note for note in result.notes) != ("A" in set(result.bands.upper_letter))
    assert one(bands("NH+").bands, upper_letter="a")["lower_letter"] == "X"  # Colin & Douglas put a above X


def test_vague_bands_are_shown_only_on_request():
    assert "(2)²Σ⁺" not in bands("SiH").to_text()
    assert "(2)²Σ⁺" in bands("SiH").to_text(everything=True)


def test_selection_rules():
    why = bands("CH").bands.query("upper_root == 1").set_index(["upper", "lower"]).why_not
    assert why["2Delta", "2Pi"] == ""
    assert why["4Sigma-", "2Pi"] == "the spin changes"
    assert why["2Sigma+", "2Sigma-"] == "Sigma+ with Sigma-"
    assert why["2Sigma+", "2Delta"] == "Lambda changes by 2"


def test_the_error_of_a_band_leaves_out_what_its_states_share():
    states = predict("SeH+").states.query("root == 1").set_index("state")
    band = one(bands("SeH+").bands, upper="1Delta", lower="3Sigma-")
    assert (
        band["prediction_error"]
        < states.prediction_error["1Delta"]
        < math.hypot(*states.prediction_error[["1Delta", "3Sigma-"]])
    )
    assert band["prediction_error"] == pytest.approx(states.Te_prediction_error["1Delta"], rel=0.05)


def test_a_range_of_wavelengths(run):
    assert workbench.bands("CH", min_nm=425, max_nm=435).bands.upper.tolist().count("2Delta") == 1
    assert len(workbench.bands("CH", min_nm=425, max_nm=435).bands) < len(bands("CH").bands)
    assert "No band" in run("bands", "FH", "--max-nm", "2000")[1]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["CH2"], "only a diatomic"), (["OH-"], "workbench compute"), (["CH", "--recipe", "first-row"], "baseline")],
)
def test_bands_need_curves(run, arguments, words):
    status, _, error = run("bands", *arguments)
    assert status == 2
    assert words in error


def test_a_formula_in_small_letters(run):
    assert "Did you mean SiH2?" in run("predict", "sih2")[2]


def test_the_constants_of_components_are_those_of_their_term():
    # Huber & Herzberg's r of the components 0-, 0+ and 1 of GaH a, the last of which counts twice.
    known = one(predict("GaH").references, state="3Pi", kind="Te")
    assert known["r"] == pytest.approx((1.6338 + 1.6292 + 2 * 1.5925) / 4)


def test_a_measured_state_gets_no_caveat_on_the_model():
    assert "less accurate" not in " ".join(predict("MgH").to_text().split())  # A ²Π is promoted, and measured
    assert "less accurate" in " ".join(predict("BH+").to_text().split())  # its ²Π is promoted, and is not


def test_the_components_of_a_state_outside_the_model_are_named_once():
    assert predict("HCl").to_text().count("b ³Π") == 1


def test_a_measured_length_is_not_repeated_as_computed():
    assert predict("BeH").to_text().count("1.3426") == 1  # its row has a computed D0


@pytest.mark.parametrize("name", ["HCl", "SnH", "NH"])
def test_an_answer_from_the_atlas_has_no_notes_on_the_bundled_atoms(name):
    assert [note for note in predict(name).notes if "term" in note or "J levels" in note] == []
