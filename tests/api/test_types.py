"""The types are the public format."""

import json

import pytest
from helpers import ROOT

import workbench
from tools.write_keys import keys_module

JOBS = {
    "fit": ("stehn-1937",), "predict": ("stehn-1937",), "crossvalidate": ("voge-1936",), "bootstrap": ("voge-1936",),
    "profile": ("voge-1936", "K"), "trends": ("stehn-1937",), "shape": ("CH2", "voge-1936"), "forces": ("CH3",),
    "expressions": ("BH",), "curves": ("FH",), "bands": ("OH",), "known": ("OH",),
}  # fmt: skip


@pytest.mark.parametrize("job", JOBS)
def test_an_editor_knows_every_key_of_a_result(job):
    result = getattr(workbench, job)(*JOBS[job], **({"samples": 10} if job == "bootstrap" else {}))
    declared = {name for kind in type(result).__mro__ for name in vars(kind).get("__annotations__", {})}
    assert isinstance(result, workbench.Result)
    assert set(result.to_dict()) == declared - {"_record"}


def test_the_keys_for_editors_are_those_of_the_records():
    assert (ROOT / "workbench" / "api" / "keys.py").read_text() == keys_module(), "run: make generated"


def test_an_empty_list_of_texts_is_no_table():
    assert workbench.fit("voge-1936").changes == []


def holds(new, old):
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@pytest.mark.parametrize("name", ["format-1", "format-1-0.2.0", "format-1-0.3.0-curves", "format-1-0.3.0-heats"])
def test_a_stored_result_keeps_every_key_and_value(name):
    folder = ROOT / "tests" / name
    assert holds(workbench.load(folder).to_dict(), json.loads((folder / "result.json").read_text()))


def test_the_record_says_which_columns_are_numbers():
    result = workbench.fit("stehn-1937")
    assert result.observations.predicted.dtype == bool  # in a cross-validation, the column of this name is a number
    assert result.states.angle_error.isna().all()
    assert result.states.angle_error.dtype == float
