"""`heats`, and the same rows in `predict`. Unless they say otherwise, values are ATcT 1.112's, in kJ/mol."""

import io
from functools import cache

import pandas as pd
import pytest
from helpers import one, predict, write
from pytest import approx

import workbench
from workbench.readers.text.formulas import parse_molecule
from workbench.report.figures.style import image

KJ = 96.485332


@cache
def everything():
    return workbench.heats()


def row(molecule, quantity):
    return one(everything().thermochemistry, molecule=molecule, quantity=quantity)


@pytest.mark.parametrize(
    ("molecule", "quantity", "expected"),
    [
        ("CH4", "BDE0", 432.48),
        ("CH4", "BDE298", 439.03),
        ("NH3", "PA", 852.78),
        ("H2O", "PA", 689.47),
        ("FH", "acidity", -249.112 + 1530.047 + 272.711),
        ("CH", "dHf298", 596.17),
        ("CH3", "dHf298", 146.494),
        ("NH+", "dHf298", 1659.91),
        ("NH2+", "dHf298", 1263.78),
        ("NH4+", "dHf298", 631.71),
        ("OH", "dHf298", 37.501),
        ("OH-", "dHf298", -139.047),
    ],
)
def test_what_follows_from_the_heats_at_0_k(molecule, quantity, expected):
    found = row(molecule, quantity)
    assert found["measured"]
    assert found["error"] * KJ < 1
    assert found["value"] * KJ == approx(expected, abs=max(0.03, 2 * found["error"] * KJ))


def test_a_measured_heat_comes_out_as_it_was_measured_unless_the_model_is_asked_for():
    best, own = row("CH3", "dHf0"), one(workbench.heats("CH3", model_only=True).thermochemistry, quantity="dHf0")
    assert (best["value"] * KJ, best["error"] * KJ) == approx((149.88, 0.081), abs=0.005)
    assert not own["measured"]
    assert own["value"] == best["model_value"] != best["value"]
    assert own["error"] > 10 * best["error"]


@pytest.mark.parametrize(
    ("molecule", "products"),
    [
        ("FH2+", ["FH", "H+"]),
        ("NH4+", ["NH3+", "H"]),
        ("BH4-", ["BH3", "H-"]),
        ("NH-", ["N", "H-"]),
        ("OH-", ["O-", "H"]),
    ],
)
def test_an_ion_breaks_into_its_lowest_products(molecule, products):
    assert one(workbench.heats(molecule).thermochemistry, quantity="BDE0")["products"] == products


def test_the_atoms_heat_is_in_the_error_of_a_heat_and_not_of_a_bond():
    assert row("GaH2", "dHf0")["error"] * KJ > 4  # the dataset elements gives gallium that much
    assert row("GaH2", "BDE0")["error"] == approx(row("GaH2", "IE")["error"], rel=0.3)


def test_a_users_heat_replaces_the_bundled_one():
    table = write("t.csv", "Formula,ΔfH°(298 K) (kJ/mol),Uncertainty\nCH3,147.0,0.2\n")
    found = one(workbench.heats("CH3", data=table).thermochemistry, quantity="dHf298")
    assert (found["value"] * KJ, found["error"] * KJ) == approx((147.0, 0.2), abs=0.02)
    assert found["sources"] == ["t.csv, line 2"]


def test_the_valence_model_alone_gives_heats_too():
    table = write("t.csv", "Formula,ΔfH°(0 K),Units\nCH,592.83,kJ/mol\nCH4,-66.564,kJ/mol\n")
    found = one(workbench.heats("CH3", recipe="radicals", data=table).thermochemistry, quantity="dHf0")
    assert not found["measured"]
    assert abs(found["value"] - 149.88 / KJ) < 2 * found["error"]


@pytest.mark.parametrize(("tabulated", "contradicts"), [(644.905 - 6.197, True), (631.71, False)])
def test_a_tabulated_heat_that_we_contradict_is_named(tabulated, contradicts):
    # NASA Glenn's heat of NH4+, less the electron's enthalpy, and ATcT's. The proton affinity of NH3 is the latter's.
    table = write("t.csv", f"molecule,dHf298 (kJ/mol),PA (kJ/mol),fit\nNH4+,{tabulated},,no\nNH3,,852.78,yes\n")
    result = workbench.heats("NH4+", data=table)
    assert one(result.thermochemistry, quantity="dHf298")["contradicts"] == contradicts
    assert ("more than 3σ off" in result.to_text()) == contradicts


def test_the_files_and_the_figure(run):
    status, out, _ = run("heats", "CH", "CH2", "--csv", "h.csv", "--latex", "--unit", "kcal/mol")
    table = pd.read_csv("h.csv")
    assert status == 0
    assert out.count(r"\toprule") == 4  # the last has the adjusted values
    assert one(table, molecule="CH", quantity="dHf0")["value"] == approx(592.83 / 4.184, abs=0.01)
    assert one(table, molecule="CH", quantity="IE")["unit"] == "eV"
    assert len(pd.read_csv(io.StringIO(everything().to_csv()))) == len(everything().thermochemistry)
    assert image(everything().plot(), "png").startswith(b"\x89PNG")


def test_a_radicals_page_leads_with_its_heats():
    text = predict("CH3").to_text()
    assert text.index("ΔfH(0 K)") < text.index("Ionization energy") < text.index("States")


def on_the_curves():
    return predict("atlas", "OH", "SiH", "NH+", model_only=True)


@pytest.mark.parametrize("name", ["OH", "SiH", "NH+"])
def test_a_diatomic_has_one_d0_which_its_curve_agrees_with(name):
    best, of_the_curve = row(name, "BDE0"), one(on_the_curves().thresholds, molecule=name, kind="D0")
    assert one(predict(name).thresholds, kind="D0")["energy"] == approx(best["value"])
    assert one(predict(name).thermochemistry, quantity="BDE0")["value"] == approx(best["value"])
    assert abs(of_the_curve["energy"] - best["value"]) < 2 * of_the_curve["prediction_error"]


@pytest.mark.parametrize(
    ("name", "cause"), [("PH4", "more than an octet"), ("NH4", "octet"), ("CH4+", "only 3 electrons")]
)
def test_what_has_no_octet_is_refused_in_plain_words(name, cause):
    with pytest.raises(workbench.InputError, match=cause):
        workbench.predict(name)


def test_the_states_of_methylene_lie_at_their_own_minima():
    states = predict("CH2").states.set_index("state")
    assert states.index.tolist() == ["3B1", "1A1", "1B1"]
    assert states.angle.nunique() == 3
    assert states.T0["1A1"] == approx(3165 / 8065.5, abs=0.02)  # McKellar et al. 1983


def test_a_linear_state_has_an_error_that_allows_for_its_bend():
    state = one(predict("BH2").states, state="2B1")
    assert "quasi-linear" in state["flags"]
    assert state["T0_prediction_error"] > 2 * state["Te_prediction_error"]
    assert abs(state["T0"] - 4190 / 8065.5) < 2 * state["T0_prediction_error"]  # Herzberg & Johns, renumbered


def test_shape_shows_the_computed_angle():
    result = workbench.shape("NH3")
    assert result.computed["angle"] == approx(106.67, abs=1.5)  # Herzberg 1966
    assert "Computed: 106" in result.to_text()


def test_every_larger_hydride_that_keeps_the_octet_has_a_usable_heat():
    rows = everything().thermochemistry.query("quantity == 'dHf298'")
    larger = rows[[not parse_molecule(name).diatomic for name in rows.molecule]]
    assert len(larger) == 94  # 23 formulas of groups 13 to 17, in each of four periods
    assert larger.error.max() < 0.1


@pytest.mark.parametrize("name", ["AsH3", "CH3+", "NH4+"])
def test_a_measured_d0_counts_without_a_zero_point_energy_of_its_own(name):
    assert "measured [" in predict(name).to_text()
    assert row(name, "dHf0")["error"] < 0.05


@pytest.mark.parametrize(
    ("name", "state", "angle"),
    [
        ("H2F+", "1A1", 112.2),  # Fujimori et al. 2013
        ("SiH3-", "1A1", 94.5),  # from its photoelectron spectrum, OSTI 7252276
        ("NH2+", "3B1", 152.5),  # Willitsch, Jungen & Merkt 2006
        ("AsH3", "1A1", 92.1),  # NIST CCCBDB
        ("BeH2", "1A1", 180),  # four valence electrons make XH2 linear
        ("BH2+", "1A1", 180),
    ],
)
def test_the_ground_state_has_its_shape(name, state, angle):
    ground = predict(name).states.iloc[0]
    assert (ground.state, ground.angle) == (state, approx(angle, abs=2))


@pytest.mark.parametrize("group", [("CH4", "SiH4", "GeH4", "SnH4"), ("BH3", "AlH3", "GaH3", "InH3")])
def test_the_saturated_hydrides_are_bound_ever_less_down_a_group(group):
    energies = [predict(name).states.energy.iloc[0] for name in group]
    assert energies == sorted(energies)


@pytest.mark.parametrize("name", ["NH2-", "SeH-", "TeH-", "GaH+", "InH+"])
def test_an_ion_with_few_measurements_is_answered(name):
    assert 0 < one(predict(name).thermochemistry, quantity="BDE0")["error"] < 0.1


@pytest.mark.parametrize("name", ["GeH2", "SnH2"])
def test_a_heavy_carbenes_states_lie_at_their_own_minima(name):
    states = predict(name).states.set_index("state")
    assert states.index.tolist() == ["1A1", "3B1", "1B1"]
    assert states.angle["3B1"] - states.angle["1A1"] > 20  # the lone pair is broken, which opens the angle


@pytest.mark.parametrize(("name", "from_the_neutral_atom"), [("SeH", 2.23), ("TeH", 2.13)])
def test_an_affinity_is_the_same_by_way_of_the_atoms_anion(name, from_the_neutral_atom):
    # In eV, from the total energies of ccsd-t-cbs for XH and XH⁻, which need no level of X⁻.
    assert row(name, "EA")["value"] == approx(from_the_neutral_atom, abs=0.05)


def test_a_very_sharp_heat_keeps_its_digits_and_its_error():
    assert "-91.9890 ± 0.00" in workbench.heats("HCl").to_text()
