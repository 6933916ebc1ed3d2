"""The jobs that fit a recipe, and those that test the fit."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

from workbench.api.fit_result import Fit, fit_of
from workbench.api.opening import FitLike, checked, folder_of, problem_of
from workbench.api.other_results import Bootstrap, CrossValidation, Profile, Trends
from workbench.api.what_if import runs_a_recipe
from workbench.errors import InputError
from workbench.jobs.bootstrap import bootstrap_record
from workbench.jobs.crossvalidate import crossvalidation_record
from workbench.jobs.profile import profile_record
from workbench.jobs.trends import compare
from workbench.parallel import Progress
from workbench.readers.recipe.changes import WhatIf, changes_anything
from workbench.records.fit import FitRecord
from workbench.records.refits import CrossValidationRecord
from workbench.report.exports import folder


@runs_a_recipe
def fit(recipe: FitLike, *, progress: Progress = None, **what_if: Unpack[WhatIf]) -> Fit:
    """Fit a `recipe`, perhaps with other `data` or `atoms`. A result folder is run again."""
    return fit_of(problem_of(recipe, what_if), progress)


def load(path: str | os.PathLike[str]) -> Fit:
    """Reopen a result folder, without fitting."""
    result = Fit(*folder.read_folder(Path(path)))
    try:
        result.to_text()
        compare({"": result._record}, {})
    except (LookupError, TypeError, ValueError, AttributeError):
        raise folder.damaged(Path(path)) from None
    return result


def stored(recipe: FitLike, what_if: WhatIf) -> Fit | None:
    """The result that a `recipe` already is, unless `what_if` calls for a new fit."""
    if changes_anything(what_if):
        return None
    return recipe if isinstance(recipe, Fit) else load(saved) if (saved := folder_of(recipe)) else None


@runs_a_recipe
def check(recipe: FitLike, **what_if: Unpack[WhatIf]) -> list[str]:
    """Every problem of a recipe and its tables. A recipe with none runs."""
    return checked(recipe, what_if)[0]


@runs_a_recipe
def crossvalidate(
    recipe: FitLike, *, by: str = "row", jobs: int | None = None, progress: Progress = None, **what_if: Unpack[WhatIf]
) -> CrossValidation:
    """Predict each fitted row from the others, leaving out a `row` or a whole `molecule` at a time."""
    return CrossValidation(crossvalidation_record(problem_of(recipe, what_if), by, jobs, progress))


@runs_a_recipe
def bootstrap(
    recipe: FitLike,
    *,
    samples: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    progress: Progress = None,
    **what_if: Unpack[WhatIf],
) -> Bootstrap:
    """Refit to many noisy copies of the data. `jobs` goes to joblib; `progress` is called with (done, total)."""
    return Bootstrap(bootstrap_record(problem_of(recipe, what_if), samples, seed, jobs, progress))


@runs_a_recipe
def profile(
    recipe: FitLike,
    integral: str,
    *,
    molecule: str | None = None,
    jobs: int | None = None,
    progress: Progress = None,
    **what_if: Unpack[WhatIf],
) -> Profile:
    """χ² and the predictions along an `integral`, free or held, with all else refitted; and its intervals."""
    return Profile(profile_record(problem_of(recipe, what_if), integral, molecule, jobs, progress))


@runs_a_recipe
def trends(*recipes: FitLike, **what_if: Unpack[WhatIf]) -> Trends:
    """Integrals along the row and down the group. Several fits are set side by side, with their held-out errors."""
    if not recipes:
        raise InputError("trends needs at least one recipe or result folder.")
    fits: dict[str, FitRecord] = {}
    held_out: dict[str, CrossValidationRecord] = {}
    for number, recipe in enumerate(recipes, 1):
        record = (stored(recipe, what_if) or fit(recipe, **what_if))._record
        name = record.title if isinstance(recipe, Fit | Mapping) else Path(recipe).name
        name = name if name and name not in fits else f"{name or 'fit'} {number}"
        fits[name] = record
        if len(recipes) > 1 and record.summary.rows:
            held_out[name] = crossvalidation_record(problem_of(recipe, what_if), "row", None, None)
    return Trends(compare(fits, held_out))
