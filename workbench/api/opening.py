"""Whatever a user may give as a recipe, opened as a problem."""

import os
import tempfile
from pathlib import Path
from typing import Any

from workbench.inputs.given import TablesLike
from workbench.inputs.recipe.document import RecipeLike
from workbench.problem.build import load_problem
from workbench.problem.problem import Problem
from workbench.result.fit import Fit
from workbench.results import folder

FitLike = RecipeLike | Fit


def folder_of(recipe: FitLike) -> Path | None:
    """The result folder that a `recipe` names. A folder without a result does not hide a bundled recipe."""
    if isinstance(recipe, str | os.PathLike) and os.path.isdir(recipe):
        return Path(recipe) if folder.holds_a_result(Path(recipe)) else None
    return None


def problem_of(recipe: FitLike, data: TablesLike = None, atoms: TablesLike = None, **changes: Any) -> Problem:
    """Of a `recipe` with other `data` or `atoms`, and any `changes` that load_problem takes."""
    if isinstance(recipe, Fit):  # it carries its inputs as the files of a result folder
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in recipe._inputs.items():
                (Path(scratch) / name).parent.mkdir(exist_ok=True)
                (Path(scratch) / name).write_bytes(content)
            return load_problem(Path(scratch) / folder.RECIPE, data, atoms, **changes)
    saved = folder_of(recipe)
    return load_problem(folder.current(saved) / folder.RECIPE if saved else recipe, data, atoms, **changes)
