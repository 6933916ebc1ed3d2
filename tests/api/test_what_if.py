"""Changes for one run, and the profile of an integral."""

import copy
import inspect
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, THREE, levels, one, stehn_recipe, write

import workbench
from workbench.readers.recipe.changes import WhatIf

CH = stehn_recipe("CH")


def numbers(result):
    return result.to_dict()["states"]


@pytest.mark.parametrize(
    ("what_if", "edited"),
    [
        ({"integrals": {"J_pi": 0.6}}, {"integrals": THREE | {"J_pi": 0.6}}),
        ({"atom": "observed"}, {"model": {"method": "pairing", "atom": "observed"}}),
        ({"method": "resonance"}, {"model": {"method": "resonance", "atom": "anchored"}}),
        ({"exclude": "CH 2Delta"}, {"exclude": ["CH 2Delta"]}),
    ],
)
def test_a_change_is_the_same_as_an_edit(what_if, edited):
    assert numbers(workbench.fit(CH, **what_if)) == numbers(workbench.fit(CH | edited)) != numbers(workbench.fit(CH))


def test_a_change_beats_an_override_and_free_keeps_a_prior():
    assert set(workbench.fit("stehn-1937", integrals={"J_pi": 0.6}).integrals.query("name == 'J_pi'").value) == {0.6}
    assert numbers(workbench.fit("first-row", integrals={"J_pi": "free"})) == numbers(workbench.fit("first-row"))


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored") / "R"
    workbench.fit("voge-1936", data=levels("CH", "CH3", "CH4")).save(folder)
    return folder


@pytest.mark.parametrize(
    "command",
    ["fit R", "predict R", "crossvalidate R", "bootstrap R --samples 10", "profile R K", "shape CH2 --recipe R"],
)
def test_every_command_takes_changes_and_a_stored_result_is_refitted(run, stored, command):
    shutil.copytree(stored, "R")
    status, out, _ = run(*command.split(), "--set", "J_pi=0.5", "--json")
    assert status == 0
    assert json.loads(out)["changes"] == ["--set J_pi=0.5"]
    assert json.loads(out) | {"changes": []} != json.loads(run(*command.split(), "--json")[1])


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ("--set J_p=3", "--set J_p=3: 'J_p' is not an integral. Did you mean J_pi?"),
        ("--set J_pi=x", "--set J_pi=x: "), ("--set J_pi", "needs a name and a value"),
        ("--method x", "--method x: "), ("--exclude SiH", "--exclude SiH: no row matches"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("command", ["fit", "check", "trends"])
def test_a_bad_change_is_named(run, command, option, words):
    status, _, error = run(command, "stehn-1937", "--data", "stehn-1937", *option.split())
    assert status == 2
    assert words in error


@pytest.mark.usefixtures("no_figures")
def test_a_folder_records_the_changes_and_reruns_with_them(run):
    assert "Changed for this run: --set J_pi=0.6." in run("fit", "stehn-1937", "--set", "J_pi=0.6", "--out", "R")[1]
    stored = workbench.load("R")
    assert stored.changes == ["--set J_pi=0.6"]
    assert stored.recipe["integrals"]["J_pi"] == {"value": 0.6}
    assert numbers(workbench.fit("R")) == numbers(stored)
    assert "--set J_pi=0.6" in Path("R/report.html").read_text()


def test_the_recipe_of_a_result_runs_without_its_files():
    result = workbench.fit("first-row", data=write("mine.csv", levels("CH", "NH").to_csv(index=False)))
    Path("mine.csv").unlink()
    assert result.recipe["atoms"] == [{"file": "atomic-terms"}]
    assert json.dumps(result.recipe)
    assert numbers(workbench.fit(copy.deepcopy(result.recipe) | {"title": "again"})) == numbers(result)


def test_the_scan_of_a_held_integral_is_that_of_set():
    recipe = CH | {"integrals": THREE | {"J_pi": 0.8}}
    scan = workbench.profile(recipe, "J_pi")
    quartet = one(scan.predictions, state="4Sigma-")
    assert one(scan.integrals)["held"] == 0.8
    assert min(one(scan.curves)["rise"]) < 0.01
    for k in (0, -1):
        held = workbench.fit(recipe, integrals={"J_pi": quartet["values"][k]})
        assert quartet["energies"][k] == pytest.approx(one(held.states, state="4Sigma-")["Te"], abs=0.002)
    assert len(scan.plot().axes) == 2


def test_a_prediction_is_followed_where_the_data_say_nothing():
    scan = workbench.profile("stehn-1937", "J_pi", molecule="BH")  # three integrals, and two levels
    assert np.ptp(one(scan.curves)["rise"]) < 1e-3
    assert np.ptp(one(scan.predictions, state="3Pi")["energies"]) > 1


def test_a_limit_that_is_only_a_bound_is_marked():
    result = workbench.profile(CH | {"integrals": THREE | {"J_pi": {"free": True, "max": 0.81}}}, "J_pi")
    assert one(result.integrals)["bounds"] == ["high_68", "high_95"]
    assert "0.810*" in result.to_text()
    assert one(workbench.profile(CH, "J_pi").integrals)["bounds"] == []


@pytest.mark.parametrize(
    "job", ["fit", "check", "predict", "bands", "curves", "crossvalidate", "bootstrap", "profile", "trends", "shape"]
)
def test_help_shows_every_keyword_and_option(run, job):
    function, listing = getattr(workbench, job), run(job, "--help")[1]
    for name in WhatIf.__annotations__:
        assert name in inspect.signature(function).parameters
        assert ("--set" if name == "integrals" else f"--{name} ") in listing


def test_a_misspelled_keyword_is_refused():
    with pytest.raises(TypeError, match=r"fit.. got an unexpected keyword argument 'methods'"):
        workbench.fit("stehn-1937", methods="pairing")


@pytest.mark.usefixtures("no_figures")
def test_a_refit_still_names_the_changes_of_its_folder():
    first = workbench.fit("stehn-1937", integrals={"J_pi": 0.6})
    first.save("out")
    assert workbench.fit("out").changes == ["--set J_pi=0.6"]
    assert workbench.fit(first, exclude="CH 2Delta").changes == ["--set J_pi=0.6", "--exclude CH 2Delta"]


@pytest.mark.parametrize(
    ("default", "command"),
    [
        ("radical-atlas", "heats CH --exclude NH"),
        ("radicals", "shape NH3"),
        ("walsh", "shape NH3 --method orbitals"),
        ("p-block", "predict SiH- --exclude NH"),
    ],
)
def test_a_folder_named_like_the_default_recipe_is_not_taken_for_it(run, default, command):
    expected = run(*command.split())
    shutil.copytree(ROOT / "tests" / "format-1", default)
    assert expected[0] == 0
    assert run(*command.split()) == expected


def test_a_bundled_recipe_is_fitted_once_but_a_change_or_a_file_of_its_name_is_fitted_afresh():
    first, steps = workbench.fit("stehn-1937"), []
    first.lmfit.params["K_C"].value = 0.0
    again = workbench.fit("stehn-1937", progress=lambda *step: steps.append(step))
    assert not steps
    assert again.lmfit.params["K_C"].value == one(first.integrals, molecule="CH", name="K")["value"]
    changed = workbench.fit("stehn-1937", integrals={"J_pi": 0.6}, progress=lambda *step: steps.append(step))
    assert steps
    assert set(changed.integrals.query("name == 'J_pi'").value) == {0.6}
    write("stehn-1937", "title: Mine\nmolecules: [CH]\n")
    assert workbench.fit("stehn-1937").title == "Mine"
