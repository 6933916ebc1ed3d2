"""Bundled rows are spared the checks for slips, so the tests make them instead."""

import shutil

import pytest
import yaml
from helpers import ROOT

from workbench.problem.build import load_problem
from workbench.problem.remarks.slips import warnings


@pytest.mark.parametrize(
    ("recipe", "dataset"),
    [("first-row", "levels"), ("second-row", "levels"), ("radicals", "levels"), ("p-block", "p-block")],
)
def test_no_bundled_well_depth_is_far_from_the_computed_one(recipe, dataset):
    shutil.copy(ROOT / "datasets" / f"{dataset}.csv", "mine.csv")
    settings = yaml.safe_load((ROOT / "recipes" / f"{recipe}.yaml").read_text(encoding="utf-8"))
    settings["data"] = {"file": "mine.csv", "only": "diatomics"} if dataset == "p-block" else "mine.csv"
    problem = load_problem(settings)
    fitted = [each.row for each in problem.observations if each.row.fitted]
    depths = [row for row in fitted if row.kind in ("De", "D0")]
    assert depths
    assert not any(row.bundled for row in depths)
    assert [note.text for note in warnings(problem) if note.code == "odd-depth"] == []
