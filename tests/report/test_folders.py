"""Result folders: enough by themselves, never half written, and never written over what is not ours."""

import json
import os
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, levels, one, write
from pytest import approx

import workbench
from workbench.report.exports.folder import manifest, reading, writing

FORMAT_1 = ROOT / "tests" / "format-1"  # written by version 0.1.0, and never to be written again


def contents(path):
    return {str(p.relative_to(path)): p.read_bytes() for p in Path(path).rglob("*") if p.is_file()}


def test_a_folder_of_format_1_opens_and_reruns(run):
    stored = workbench.load(FORMAT_1)
    assert one(stored.states, state="4Sigma-")["energy"] == approx(-3.39)  # Stehn's Table II
    assert list(workbench.fit(FORMAT_1).states.energy) == approx(list(stored.states.energy))
    assert "⁴Σ⁻" in run("predict", FORMAT_1)[1]
    assert run("trends", FORMAT_1, "stehn-1937")[0] == 0
    stored.save("again")
    assert set(contents("again")) >= set(contents(FORMAT_1))


def test_a_folder_of_version_0_2_0_with_a_baseline_opens_and_reruns(run):
    folder = ROOT / "tests" / "format-1-0.2.0"
    stored, again = workbench.load(folder), workbench.fit(folder)
    assert stored.changes == ["--set dJ_pi=0.01"]
    # That version squeezed v = 0 against the end of the curve, and so had D0 wrong by 0.001 eV.
    assert list(again.states.energy) == approx(list(stored.states.energy), abs=0.002)
    assert list(again.observations.computed) == list(stored.observations.computed)
    assert again.observations.computed.any()
    assert "A ²Σ⁺" in run("bands", "OH", "--recipe", folder)[1]
    stored.save("again")
    assert set(contents("again")) >= set(contents(folder))


@pytest.mark.parametrize(
    ("name", "question", "words"),
    [("curves", ["predict", "SbH"], "Ω levels"), ("heats", ["predict", "NH2"], "Electron affinity")],
)
def test_a_folder_of_version_0_3_0_opens_and_reruns(run, name, question, words):
    folder = ROOT / "tests" / f"format-1-0.3.0-{name}"
    stored, again = workbench.load(folder), workbench.fit(folder)
    # An anion counts from the centre of its atom's term, and the estimate of that of N⁻ has moved by 0.0007 eV.
    assert list(again.states.energy) == approx(list(stored.states.energy), abs=0.001)
    assert list(again.observations.calculated) == approx(list(stored.observations.calculated), abs=1e-6, nan_ok=True)
    assert words in run(question[0], folder, *question[1:])[1]
    stored.save("again")
    assert set(contents("again")) >= set(contents(folder))


def test_the_folder_alone_is_enough(run):
    levels("CH", "OH").to_csv("mine.csv", index=False)
    write("o.txt", "2s2.2p4 | 3P | | 0\n2s2.2p4 | 1D | | 1.94\n2s2.2p4 | 1S | | 4.15\n")
    given = Path("mine.csv").read_bytes()
    status, printed, _ = run(
        "fit", "stehn-1937", "--data", "mine.csv", "--atoms", "O=o.txt:eV", "--out", "a/b", "--json"
    )
    shutil.move("a/b", "moved")
    os.remove("mine.csv"), os.remove("o.txt")
    record, files = json.loads(printed), contents("moved")
    assert status == 0
    assert record == workbench.load("moved").to_dict()
    assert files["inputs/data-1-mine.csv"] == given
    assert {"report.html", "states.csv", "figures/levels-CH.png", "figures/trends.png"} <= set(files)
    assert (
        workbench.fit("moved").to_dict()["states"]
        == workbench.fit("moved/recipe.yaml").to_dict()["states"]
        == record["states"]
    )
    assert set(workbench.predict("moved", "NH").states.molecule) == {"NH"}


def test_a_stored_result_is_read_and_not_refitted():
    shutil.copytree(FORMAT_1, "r")
    shutil.rmtree("r/inputs")
    assert len(workbench.predict("r").states) == 4
    assert workbench.trends("r").fits.name[0] == "r"


@pytest.mark.parametrize(
    ("text", "words"), [('{"format": 2}', "Upgrade"), ("{", "damaged"), ('{"format": 1}', "damaged")]
)
def test_a_folder_that_cannot_be_read_says_why(run, text, words):
    os.mkdir("r")
    write("r/result.json", text)
    status, _, error = run("predict", "r")
    assert status == 2
    assert words in error


OLD = {"result.json": b'{"format": 1, "n": 1}', "figures/old.png": b"old", "states.csv": b"1"}
NEW = {"result.json": b'{"format": 1, "n": 2}', "figures/new.png": b"new", "states.csv": b"2"}


def test_a_new_result_replaces_ours_and_leaves_the_rest():
    writing.write_folder(Path("r"), OLD)
    write("r/figures/mine.png", "mine")
    writing.write_folder(Path("r"), NEW)
    assert {k: v for k, v in contents("r").items() if k != "manifest.json"} == NEW | {"figures/mine.png": b"mine"}


@pytest.mark.parametrize("spoil", ["foreign", "edited", "link", "manifest"])
def test_what_is_not_ours_is_never_overwritten(spoil):
    os.mkdir("elsewhere"), os.mkdir("r")
    if spoil == "edited":
        writing.write_folder(Path("r"), OLD)
    if spoil == "link":
        os.symlink("../elsewhere", "r/figures")
    else:
        write("r/manifest.json" if spoil == "manifest" else "r/states.csv", "precious")
    before = contents(".")
    with pytest.raises(workbench.InputError, match="Nothing was overwritten"):
        writing.write_folder(Path("r"), NEW)
    assert contents(".") == before


def test_a_manifest_cannot_point_outside():
    os.mkdir("r")
    write("r/manifest.json", json.dumps({"workbench_files": {"../victim": manifest.checksum(b"x"), "a": ""}}))
    write("victim", "x")
    writing.write_folder(Path("r"), NEW)
    assert Path("victim").read_text() == "x"


@pytest.mark.parametrize("killed", [False, True])
@pytest.mark.parametrize("step", range(4))
def test_an_interrupted_run_leaves_the_earlier_result_whole(monkeypatch, step, killed):
    writing.write_folder(Path("r"), OLD)
    before, replace, calls = contents("r"), os.replace, []

    def interrupt(*paths):
        calls.append(paths)
        if len(calls) == step + 1:
            shutil.copytree("r", "as-killed")  # a killed process cleans nothing up
            raise KeyboardInterrupt
        replace(*paths)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "replace", interrupt)
        writing.write_folder(Path("r"), NEW)
    left = Path("as-killed" if killed else "r")
    assert before.items() <= contents(manifest.current(left)).items()
    assert reading.read_json(left)["n"] == 1
    writing.write_folder(left, NEW)
    assert set(contents(left)) == {*NEW, "manifest.json"}
    assert reading.read_json(left)["n"] == 2


def test_saving_does_not_fit_again(monkeypatch):
    result = workbench.fit({"baseline": "nevpt2", "molecules": ["FH"]})
    monkeypatch.setattr("workbench.analysis.fitted.solve", None)
    result.save("out")
    assert Path("out/figures/curves-FH.png").exists()


def test_a_reopened_folder_is_saved_whole_without_a_fit(monkeypatch):
    workbench.fit({"baseline": "nevpt2", "data": "levels", "molecules": ["OH"], "integrals": {"dK": "free"}}).save("a")
    monkeypatch.setattr("workbench.analysis.fitted.solve", None)
    workbench.load("a").save("b")
    assert {"figures/curves-OH.png", "bands.csv", "molecules.json"} <= set(contents("a"))
    assert contents("b") == contents("a")


@pytest.mark.usefixtures("no_figures")
@pytest.mark.parametrize("damage", ["[", "[1]", '[{"answer": {"title": 1}}]'])
def test_damaged_curves_are_named_and_their_remedy_works(damage):
    workbench.fit({"baseline": "nevpt2", "molecules": ["FH"]}).save("a")
    whole = Path("a/molecules.json").read_bytes()
    write("a/molecules.json", damage)
    with pytest.raises(workbench.InputError, match=r"molecules\.json of this result is damaged"):
        workbench.load("a").save("b")
    os.remove("a/molecules.json")
    workbench.load("a").save("b")
    assert Path("b/molecules.json").read_bytes() == whole
