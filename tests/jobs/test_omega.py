"""The Ω levels of `predict`, their curves and their sub-bands. Measured values are Huber & Herzberg's, in cm⁻¹."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, bands, fit, levels, one, predict, write
from pytest import approx

import workbench
from workbench.readers.text.units import IN_EV

CM = IN_EV["cm-1"]


def heights(result, state):
    return dict(result.omega_levels.query(f"state == '{state}' and root == 1").set_index("omega").Te / CM)


@pytest.mark.parametrize(
    ("name", "state", "lower", "upper", "trial"),
    # A separate program, with the atom's ζ and nothing fitted. Its curves were a little different.
    [
        ("OH", "2Pi", "3/2", "1/2", 154),
        ("GeH", "2Pi", "1/2", "3/2", 913),
        ("TeH", "2Pi", "3/2", "1/2", 3925),
        ("IH+", "2Pi", "3/2", "1/2", 5659),
        ("AsH", "3Sigma-", "0+", "1", 143),
        ("InH", "3Pi", "0-", "2", 1500),
    ],
)
def test_the_splittings_with_nothing_fitted(name, state, lower, upper, trial):
    found = heights(workbench.predict({"baseline": "nevpt2", "molecules": [name], "spin_orbit": "levels"}, name), state)
    assert found[upper] - found[lower] == approx(trial, rel=0.06)


def test_measured_components_have_their_measurements():
    found = heights(predict("InH"), "3Pi")
    assert list(found) == ["0-", "0+", "1", "2"]
    assert (found["0+"], found["1"]) == approx((16278, 16942), abs=10)
    assert heights(predict("SbH"), "3Sigma-") == approx({"0+": 0, "1": 655}, abs=1)
    assert heights(predict("OH"), "2Pi") == approx({"3/2": 0, "1/2": 139.05}, abs=0.2)
    assert not predict("InH", model_only=True).omega_levels.measured.any()


def test_a_level_has_its_composition_and_its_limit():
    level = one(predict("InH").omega_levels, state="3Pi", omega="1")
    assert list(level["composition"])[:2] == ["3Pi", "1Pi"]
    assert sum(level["composition"].values()) == approx(1, abs=1e-3)
    limits = predict("InH").omega_levels.query("state == '3Pi'").set_index("omega").limit
    assert {omega: limit["J"] for omega, limit in limits.items()} == {"0-": "1/2", "0+": "3/2", "1": "1/2", "2": "3/2"}


def test_a_large_splitting_gets_a_table():
    assert "Ω levels" in predict("TeH").to_text()
    assert "Ω levels" not in predict("OH").to_text()


def test_a_component_is_fitted_as_such_and_fixes_the_scale_of_zeta():
    rows = write("t.csv", "molecule,state,Te (cm-1),uncertainty\nSeH,X 2Pi_3/2,0,\nSeH,X 2Pi_1/2,1700,1\n")
    recipe = {"baseline": "nevpt2", "data": rows, "spin_orbit": "levels", "integrals": {"zeta_scale": "free"}}
    result = workbench.fit(recipe | {"molecules": ["SeH"]})
    row = one(result.observations, kind="splitting")
    assert (row["omega"], row["calculated"] / CM) == ("1/2", approx(1700, abs=0.1))
    assert one(result.integrals, name="zeta_scale")["value"] == approx(1700 / 1804, abs=0.02)


def test_the_components_of_a_state_are_held_out_together():
    recipe = {"baseline": "nevpt2", "spin_orbit": "levels", "integrals": {"dK": "free"}}
    rows = workbench.crossvalidate(recipe, data=levels("InH", dataset="p-block")).observations.query("state == '3Pi'")
    assert len(rows) == 4
    assert rows.prediction_error.min() > 0.03


def test_sub_bands_and_their_rules():
    rows = bands("InH", omega=True).bands.query("upper_letter == 'a' and lower_letter == 'X'").set_index("upper_omega")
    assert dict(rows.why_not) == {"0-": "0+ with 0-", "0+": "", "1": "", "2": "Omega changes by 2"}
    assert rows.borrows_from["1"] == "1Pi"
    assert 0.005 < rows.borrowed_share["1"] < 0.05
    assert rows.origin_cm["1"] - rows.origin_cm["0+"] == approx(16941.61 - 16278.15, abs=15)
    assert not bands("InH").bands.upper_omega.any()


def test_the_omega_curves_end_at_the_atoms_levels():
    result = workbench.curves("HI", omega=True)
    ends = np.array([energy[-1] for energy in result.omega_curves.energy])
    # Iodine's ²P1/2 lies at 7602.97 by NIST's Atomic Spectra Database. With H, it gives three states and ²P3/2 five.
    assert np.sort(ends - ends.min()) == approx([0] * 5 + [7602.97 * CM] * 3, abs=0.05)
    assert "Ω = 0⁺" in [text.get_text() for text in result.plot().legends[0].get_texts()]


@pytest.mark.parametrize(("name", "spin_spin"), [("NH", 0.9198), ("PH", 2.209)])  # Yarkony 1989; ExoMol's LaTY
def test_a_measured_spin_spin_constant_splits_a_triplet_and_is_not_fitted(name, spin_spin):
    level = one(predict(name).omega_levels, state="3Sigma-", root=1, omega="1")
    assert level["measured"]
    assert level["Te"] / CM == approx(2 * spin_spin, rel=0.01)
    assert not one(fit("atlas").observations, molecule=name, kind="splitting")["fit"]
    assert workbench.known(name).levels.spin_spin_cm.dropna().tolist() == approx([spin_spin])


def test_components_that_were_measured_as_t0_are_sharp_as_sub_bands_but_not_as_te():
    band = one(bands("OH+", omega=True).bands, upper_letter="A", upper_omega="2", lower_letter="X", lower_omega="1")
    assert band["origin_cm"] == approx(27864.31, abs=1)
    assert band["prediction_error"] / CM < 3
    assert one(predict("OH+").omega_levels, letter="A", omega="2")["prediction_error"] / CM > 2 * 3
    heavy = one(bands("OD+", omega=True).bands, upper_letter="A", upper_omega="2", lower_letter="X", lower_omega="1")
    assert heavy["prediction_error"] / CM > 2 * 3


@pytest.mark.parametrize("name", ["InH", "SnH", "HI", "GeH", "SbH+"])
def test_every_omega_curve_has_an_inner_wall_and_the_lowest_have_names(name):
    result = workbench.curves(name, omega=True)
    assert all(energy[0] > energy[1] > energy[2] for energy in result.omega_curves.energy)
    ground = min(result.omega_curves.energy, key=min)
    assert ground[0] > 2  # eV above the atoms
    assert sum(text.get_text().startswith("(1)") for text in result.plot().axes[0].texts) >= 2


def test_a_figure_of_bands_says_what_it_leaves_out_and_what_only_borrows():
    many = workbench.bands("SiH+", vmax=2)
    figure = many.plot()
    assert f"of {len(many.bands)})" in figure.get_suptitle() + figure.axes[0].get_title()
    assert any("–X" not in label.get_text().replace(" ", "") for label in figure.axes[0].get_yticklabels())
    figure = workbench.bands("SnH", omega=True).plot()
    assert "only by spin–orbit coupling" in [text.get_text() for text in figure.legends[0].get_texts()]


def test_the_heavy_atom_may_have_its_mass_number_after_the_hydrogen():
    assert workbench.curves("H37Cl+").mass_numbers == workbench.curves("37ClH+").mass_numbers == [37, 1]
    assert workbench.curves("D81Br").mass_numbers == [81, 2]


@cache
def with_nothing_fitted():
    return workbench.fit(fit("atlas").recipe | {"integrals": {}}).states


@pytest.mark.parametrize(
    ("name", "state", "measured"),  # in cm⁻¹, from the dataset p-block
    [("OH", "2Pi", -139.05), ("NH+", "2Pi", 77.8), ("FH+", "2Pi", -290), ("GaH", "3Pi", 287), ("IH+", "2Pi", -5400)],
)
def test_the_computed_A_with_nothing_fitted(name, state, measured):
    assert one(with_nothing_fitted(), molecule=name, state=state, root=1)["A_cm"] == approx(measured, rel=0.025)


# Those of NH⁺ and GeH are from Huber & Herzberg, and that of CH from a fit to ExoMol's measured levels.
@pytest.mark.parametrize(("name", "measured"), [("CH", -1.0996), ("NH+", -3.6), ("GeH", 10.3)])
def test_the_A_of_a_delta_state_has_its_sign_and_its_omega_levels_follow(name, measured):
    result = predict(name, model_only=True)
    row, levels = one(result.states, state="2Delta"), result.omega_levels.query("state == '2Delta'").set_index("omega")
    assert np.sign(row["A_cm"]) == np.sign(measured) == np.sign(levels.Te["5/2"] - levels.Te["3/2"])
    assert abs(row["A_cm"] - measured) < row["A_error_cm"]


def test_the_measured_dipoles_with_nothing_fitted():
    measured = pd.read_csv(ROOT / "datasets" / "dipoles.csv", comment="#").query("molecule != 'MgD'")
    for name, label, size in measured[["molecule", "state", "dipole (D)"]].itertuples(index=False):
        row = one(with_nothing_fitted(), molecule=name, state=label[2:], root=1)
        assert (row["dipole_D"], row["positive_end"]) == (approx(size, abs=0.1), "H")
    assert one(predict("MgD").states, ground=True)["positive_end"] == "Mg"
