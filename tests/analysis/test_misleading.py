"""Numbers that could be taken for what they are not."""

import os
import warnings
from pathlib import Path

import joblib
import pandas as pd
import pytest
from helpers import PAIRING, ROOT, THREE, levels, one, stehn_recipe, warned, write

import workbench
from workbench.report.exports.folder import writing
from workbench.report.figures.style import image

# ATcT's D0 of H3O+ with a round zero-point energy: it only has to give the integrals their usual size.
IONS = pd.concat([levels("OH+", dataset="p-block"), levels("H3O+", dataset="p-block")[:1].assign(zpe=0.9, fit="yes")])


def test_the_edge_of_a_search_is_no_minimum():
    result = workbench.predict("radicals", "H2O+", data=IONS)
    edge = result.states[["no-minimum" in flags for flags in result.states["flags"]]]
    assert one(result.states, ground=True)["state"] == "2B1"
    assert result.states.molecule[0] == "H2O+"
    assert "4A2" in set(edge.state)
    assert edge[["energy", "Te", "angle"]].isna().all(axis=None)
    shape = workbench.shape("H2O+", "radicals", data=IONS, state="4A2")
    assert shape.angle is None
    assert shape.shape is None
    assert warned(shape, "no minimum")


def test_a_vertical_gap_is_not_headed_te():
    table = workbench.predict("radicals", "SiH2", data="levels").to_text().partition("Predicted states")[2].splitlines()
    triplet = next(line for line in table if "³B₁" in line)
    assert "vertical" in table[1]
    assert len(triplet) > table[1].index("vertical")


@pytest.mark.parametrize("method", [None, "orbitals"])
@pytest.mark.parametrize("molecule", ["CH3+", "BH3", "CH3", "NH3+", "AlH3"])
def test_molecules_short_of_an_octet_are_planar(molecule, method):
    assert workbench.shape(molecule, method=method).shape == "planar"


def test_a_model_that_cannot_know_that_says_so():
    assert warned(workbench.shape("BH3", "van-vleck-1933"), "W_s equal to W_p")


@pytest.mark.parametrize(("molecule", "known"), [("H2O", 104.48), ("H2S", 92.11), ("PH3", 93.3), ("SiH2", 92.04)])
def test_an_angle_stands_beside_the_known_one_and_within_its_error(molecule, known):
    result = workbench.shape(molecule)  # the known angles are those of NIST's CCCBDB, and of Kokkin et al. 2016
    assert result.molecule == molecule
    assert f"Known: {known:.1f}°" in result.to_text()
    assert abs(result.angle - known) < 2 * result.angles.prediction_error[0]


def test_integrals_under_other_held_values_get_no_slope():
    across = workbench.trends("first-row", "second-row")
    overrides = {"SiH": {"integrals": {"K_sigma": 2}}}
    within = workbench.trends(
        {"data": levels("CH", "SiH"), "integrals": THREE | {"K_sigma": 1, "J_pi": 0.7}, "overrides": overrides}
    )
    for result in (across, within):
        line = next(r for r in result.to_dict()["trends"] if (r["name"], r.get("electrons")) == ("J_sigma", 4))
        assert line["slope"] is None
        assert "K_sigma" in line["caveat"]
        assert r"K_{\sigma}} alike" in result.to_latex()
        assert b"Not comparable" in image(result.plot(), "svg")


@pytest.mark.parametrize("command", ["fit van-vleck-1933", "shape NH3 --method orbitals", "trends van-vleck-1933"])
def test_ratios_get_no_physical_unit(run, command):
    plain, converted = run(*command.split())[1], run(*command.split(), "--unit", "kJ/mol")[1]
    assert plain == converted
    assert "units of Q_sigma" in plain
    assert " eV" not in plain
    assert "(eV" not in plain


@pytest.mark.parametrize(("molecule", "others"), [("SiH2", ("BH", "Al", "CH", "N")), ("H2O", ("BH", "Si", "CH", "P"))])
def test_advice_and_notes_concern_what_was_asked(molecule, others):
    result = workbench.predict("radicals", molecule, data="levels")
    assert not any(text.startswith(others) for text in result.warnings)
    assert all(
        row["root"] == 1 and not row["molecule"].startswith(others) for row in result.to_dict()["best_measurements"]
    )


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"model": PAIRING | {"deep_s": True}}, "deep_s"),
        ({"model": PAIRING | {"morse": {"D": 4.7}}}, "morse"),
        ({"model": PAIRING | {"promotion": False}}, "promotion"),
        ({"integrals": THREE | {"J_HH": -1}}, "J_HH"),
        ({"integrals": THREE | {"J_s_sigma": -1}}, "J_s_sigma"),
        ({"overrides": {"CH": {"angle": 100}}}, "angle"),
        ({"overrides": {"CH": {"r": 1.1}}}, "r"),
        ({"geometry": "optimize"}, "optimize"),
    ],
)
def test_a_setting_without_effect_is_named(changes, name):
    assert warned(workbench.fit(stehn_recipe("CH") | changes), f"{name} is not used")
    assert not warned(workbench.fit(stehn_recipe("CH")), "is not used")


def test_threads_leave_the_warnings_as_they_were():
    before, recipe = list(warnings.filters), stehn_recipe("CH", "NH", integrals=THREE | {"J_pi": {"expr": "-K / 2"}})
    with joblib.parallel_config(backend="threading"):
        workbench.crossvalidate(recipe, jobs=4)
        joblib.Parallel(4)(joblib.delayed(workbench.check)(recipe) for _ in range(20))
    assert warnings.filters == before


def test_a_figure_takes_any_spelling_and_flags_can_be_read():
    result = workbench.fit("stehn-1937")
    assert result.plot_levels("HF").get_suptitle().startswith("HF:")
    assert ["repulsive"] in list(result.states["flags"])
    with pytest.raises(workbench.InputError, match="It has BH, CH"):
        result.plot_levels("SiH")


def test_writers_at_once_leave_one_whole_result():
    def write_many(number):
        for _ in range(10):
            writing.write_folder(
                Path("r"), dict.fromkeys(["result.json", "a.csv", f"figures/{number}.png"], b"%d" % number)
            )

    with joblib.parallel_config(backend="threading"):
        joblib.Parallel(4)(joblib.delayed(write_many)(number) for number in range(4))
    files = [path for path in Path("r").rglob("*") if path.is_file() and path.name != "manifest.json"]
    assert len(files) == 3
    assert len({path.read_bytes() for path in files}) == 1


def test_new_through_a_linked_folder(run):
    os.makedirs("far/away"), os.symlink("far/away", "link")
    levels("CH").to_csv("mine.csv")
    assert run("new", "link/r.yaml", "--data", "mine.csv")[0] == 0
    assert run("check", "link/r.yaml")[0] == 0


def test_new_across_drives(run, monkeypatch):
    def refuse(*paths):
        raise ValueError("path is on mount 'D:', start on mount 'C:'")

    monkeypatch.setattr(os.path, "relpath", refuse)
    os.mkdir("other")
    assert run("new", "other/r.yaml", "--data", write("m.csv", levels("CH").to_csv()))[0] == 0
    assert workbench.check("other/r.yaml") == []


@pytest.mark.parametrize("method", ["read_bytes", "stat"])
def test_a_folder_that_may_not_be_read_gives_our_error(monkeypatch, method):
    original = getattr(Path, method)

    def refuse(path, **options):
        if "format-1" in str(path.parent):
            raise PermissionError(13, "Permission denied", str(path))
        return original(path, **options)

    monkeypatch.setattr(Path, method, refuse)
    for job in (workbench.load, workbench.predict):
        with pytest.raises(workbench.InputError, match="Permission denied"):
            job(ROOT / "tests" / "format-1")
