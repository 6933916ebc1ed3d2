"""A user's measurement goes in as it was made, comes back, and spoils nothing. The tables are made up."""

import random

import pytest
from helpers import bands, one, predict, warned, write
from pytest import approx

import workbench
from workbench.readers.text.units import IN_EV

CM, KJ = IN_EV["cm-1"], IN_EV["kJ/mol"]


def heat(result, molecule, quantity):
    row = one(result.thermochemistry, molecule=molecule, quantity=quantity)
    return row["value"] / KJ, row["error"] / KJ, row["standing"]


@pytest.fixture(scope="module")
def returned():
    """Rows of every kind, each within two errors of the prediction and ten times as sharp, and the fit with them."""
    rng, given = random.Random(7), {}
    levels = ["molecule,upper,lower,v_upper,v_lower,origin (cm-1),uncertainty"]
    for name, upper, lower, v, omega in [
        ("SiH", "4Sigma-", "2Pi", (0, 0), None),
        ("PD", "1Sigma+", "1Delta", (1, 0), None),
        ("BH", "3Pi", "3Pi", None, None),
        ("SeH+", "1Sigma+", "3Sigma-", (0, 1), ("0+", "1")),
        ("SnD", "2Delta", "2Pi", (0, 0), ("3/2", "1/2")),
        ("AlH+", "2Pi", "2Sigma+", (2, 1), None),
    ]:
        if v:
            keys = {"upper": upper, "lower": lower, "v_upper": v[0], "v_lower": v[1], "upper_root": 1, "lower_root": 1}
            keys |= {"upper_omega": omega[0], "lower_omega": omega[1]} if omega else {}
            band = one(bands(name, vmax=2, omega=bool(omega)).bands, **keys)
            error = band["prediction_error"] / CM
            given[name] = keys, band["origin_cm"] + rng.uniform(-2, 2) * error, min(1.0, error / 20)
            upper, lower = (f"{upper}_{omega[0]}", f"{lower}_{omega[1]}") if omega else (upper, lower)
            levels.append(f"{name},{upper},{lower},{v[0]},{v[1]},{given[name][1]},{given[name][2]}")
    heats = ["molecule,kind,value,uncertainty,unit"]
    for name, kind in [("GeH3", "BDE298"), ("AsD2", "dHf0"), ("SbH2", "IE"), ("TeH", "EA"), ("GaH", "PA"),
                       ("InH3", "acidity"), ("SiH2D", "dHf298")]:  # fmt: skip
        value, error, _ = heat(predict(name), name, kind)
        given[name] = kind, value + rng.uniform(-2, 2) * error, error / 20
        heats.append(f"{name},{kind},{given[name][1]},{given[name][2]},kJ/mol")
    return given, "\n".join(levels), "\n".join(heats)


def test_any_sharp_row_comes_back(returned, monkeypatch):
    (given, *tables), before = returned, one(predict("SiH").states, state="4Sigma-")["Te"]
    data = [write(f"{index}.csv", table) for index, table in enumerate(tables)]
    analysis = workbench.api.choosing.by_default("atlas", ["SiH"], {"data": data})
    monkeypatch.setattr("workbench.api.choosing.by_default", lambda *_: analysis)
    for name, (what, value, uncertainty) in given.items():
        if isinstance(what, str):
            assert heat(workbench.heats(name), name, what) == (
                approx(value, abs=uncertainty / 4),
                approx(uncertainty, rel=0.1),
                "measured",
            )
        else:
            band = one(workbench.bands(name, vmax=2, omega="upper_omega" in what).bands, **what)
            assert (band["origin_cm"], band["standing"]) == (approx(value, abs=uncertainty / 4), "measured"), name
    answer = workbench.predict("SiH")
    assert answer.conflicts.empty
    assert {"SiH", "GeH3", "GeH2"} <= set(answer.changed.molecule)
    assert one(answer.changed, molecule="SiH", state="4Sigma-")["before"] == approx(before, abs=5e-4)
    assert "What your rows changed most" in answer.to_text()


def test_a_component_counts_from_the_lowest_one_and_a_splitting_replaces_the_bundled():
    rows = ["GeH,a 4Sigma-_1/2,T0,16690,1,", "SbH,b 1Sigma+_0+,T0,13000,1,lowest", "SbH,X 3Sigma-_1,Te,700,1,"]
    table = write("t.csv", "molecule,state,kind,value (cm-1),uncertainty,counted\n" + "\n".join(rows))
    result = workbench.predict("GeH", "SbH", data=table)
    levels = result.omega_levels.query("root == 1").set_index(["molecule", "state", "omega"]).T0 / CM
    found = [levels["GeH", "4Sigma-", "1/2"], levels["SbH", "1Sigma+", "0+"], levels["SbH", "3Sigma-", "1"]]
    assert found == approx([16690, 13000, 700], abs=0.3)
    assert any("count from the lowest component" in note for note in result.notes)


@pytest.fixture(scope="module")
def slips(tmp_path_factory):
    table = tmp_path_factory.mktemp("slips") / "t.csv"
    table.write_text(
        "molecule,state,kind,value,unit,uncertainty\n"
        "NH2,,IE,10.78,eV,\nCH4,,BDE0,439.0,kJ/mol,0.05\nSiH4,,dHf298,8.2,kJ/mol,0.5\nOD,,dHf298,36.602,kJ/mol,\n"
        "HCl,,dHf0,91.99,kJ/mol,0.01\nHBr+,,dHf298,1096.6,kJ/mol,0.2\n"
        "PH,a 1Delta,Te,14340,cm-1,10\nPH,b 1Sigma+,Te,7660,cm-1,10\n"
        "GaH3,,BDE0,330,kJ/mol,0.1\nGaH3,,dHf0,140,kJ/mol,0.1\nGaH2,,dHf0,257,kJ/mol,0.1\n"
        "InH2,,IE,7.00,eV,0.01\nInH2,,IE,7.10,eV,0.01\n"
    )
    return workbench.heats("NH2", "CH3", "CH4", "SiH4", "OH", "GaH3", "InH2", data=table)


def test_a_row_that_contradicts_a_cycle_leaves_the_good_values(slips):
    # ATcT 1.112, in kJ/mol.
    for name, known in {"NH2": 188.94, "CH3": 149.88, "CH4": -66.564, "OH": 37.262}.items():
        value, _, standing = heat(slips, name, "dHf0")
        assert (value, standing) == (approx(known, abs=0.02), "measured")
    assert one(slips.conflicts, molecule="NH2")["expected"] == approx(11.168, abs=0.002)
    assert warned(slips, "line 2", "10.78", "11.168", '--exclude "NH2+')
    assert slips.warnings[0].endswith('".')  # conflicts come first


@pytest.mark.parametrize(
    "words",
    [("CH4", "at 298 K"), ("SiH4", "34.7", "in kcal/mol"), ("HCl", "sign"), ("HBr+", "JANAF"), ("PH a", "swapped")],
)
def test_a_conflict_names_its_likely_slip(slips, words):
    assert warned(slips, *words)


def test_a_row_that_only_replaces_is_used_as_it_stands(slips):
    assert heat(slips, "SiH4", "dHf298") == (approx(8.2, abs=0.02), approx(0.5, abs=0.01), "measured")


def test_own_rows_that_contradict_one_another_are_widened(slips):
    assert warned(slips, "GaH", "these rows are widened")
    assert heat(slips, "GaH3", "BDE0")[1] > 1  # the cycle misses by 3 kJ/mol
    row = one(slips.thermochemistry, molecule="InH2", quantity="IE")
    assert (row["source_value"], row["source_error"]) == approx((7.05, 0.05))  # by Birge's ratio
    assert warned(slips, "InH2", "widened")


def test_the_exclusion_that_a_warning_names_lets_the_row_win_and_check_warns_too(run):
    table = write("t.csv", "molecule,IE (eV)\nNH2,10.78\n")
    result = workbench.heats("NH2", data=table, exclude="NH2+ X 3B1")
    assert one(result.thermochemistry, quantity="IE")["value"] == approx(10.78, abs=0.002)
    assert "standard deviations off" in " ".join(run("check", "--data", table)[1].split())


def test_combine_limits_reactions_and_rows_that_are_not_used():
    table = write(
        "t.csv",
        "molecule,kind,value,unit,uncertainty,fit\nCH3,dHf0,149.98,kJ/mol,0.081,\nGeH2,EA,<=1.2,eV,,\n"
        "OH,dHf0,50,kJ/mol,0.01,no\nSnH4 + Cl -> SnH3 + HCl,dH298,-115,kJ/mol,0.1,\n",
    )
    result = workbench.heats("CH3", "GeH2", "OH", "SnH4", "HCl", data=table, combine=True)
    assert heat(result, "CH3", "dHf0")[:2] == approx((149.93, 0.081 / 2**0.5), abs=0.01)  # ATcT has 149.88 ± 0.081
    assert heat(result, "OH", "dHf0")[0] == approx(37.262, abs=0.002)
    limit = one(result.thermochemistry, molecule="GeH2", quantity="EA")
    assert (limit["reference_bound"], limit["reference"]) == ("≤", 1.2)
    assert heat(result, "SnH4", "BDE298")[0] - heat(result, "HCl", "BDE298")[0] == approx(-115, abs=0.05)
    assert "≤ 7.948" in predict("GeH3").to_text().replace("\xa0", " ")


def test_a_table_with_no_usable_row_is_refused():
    with pytest.raises(workbench.InputError, match=r"no row can be used.*H2O \(l\)"):
        workbench.heats("H2O", data=write("t.csv", "Formula,Phase,dHf298 (kJ/mol)\nH2O,l,-285.83\n"))


def test_an_isotopologues_constants_do_not_spoil_its_parents():
    rows = "BD,X 1Sigma+,0,1703.26,28\nBH,X 1Sigma+,0,2366.9,49.395\n"  # Huber & Herzberg's, which do not scale
    result = workbench.predict("BH", data=write("t.csv", "molecule,state,Te (cm-1),we,wexe\n" + rows))
    assert one(result.states, ground=True)["omega_e_cm"] == approx(2366.9, abs=0.1)
    assert result.conflicts.molecule.tolist()[0] == "BD"
