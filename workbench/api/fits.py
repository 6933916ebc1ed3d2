"""The jobs that fit a recipe, and those that test the fit."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

from workbench.api.choosing import name_of
from workbench.api.fit_result import Fit, fit_of
from workbench.api.opening import FitLike, analysis_of, checked, folder_of, problem_of
from workbench.api.other_results import Bootstrap, CrossValidation, Observables, Profile, Trends
from workbench.api.what_if import runs_a_recipe
from workbench.errors import InputError
from workbench.jobs.bootstrap import bootstrap_record
from workbench.jobs.crossvalidate import crossvalidation_record
from workbench.jobs.observables import observables_record
from workbench.jobs.profile import profile_record
from workbench.jobs.trends import compare
from workbench.parallel import Progress
from workbench.readers.recipe.changes import WhatIf, changes_anything
from workbench.records.fit import FitRecord
from workbench.records.refits import CrossValidationRecord
from workbench.report.exports.folder import reading


@runs_a_recipe
def fit(recipe: FitLike, *, progress: Progress = None, **what_if: Unpack[WhatIf]) -> Fit:
    """Fit the free integrals of a recipe, and predict every other state.

    Parameters
    ----------
    recipe : path, bundled name, dict, result folder or Fit
        A result is run again from its own inputs.
    progress : callable
        Called with (done, total) as the work goes on.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Fit
        Its integrals, states and observations are DataFrames, in eV.

    Examples
    --------
    >>> result = workbench.fit("stehn-1937", integrals={"J_pi": 0.6})
    >>> result.changes
    ['--set J_pi=0.6']
    """
    return fit_of(analysis_of(recipe, what_if, progress))


def load(path: str | os.PathLike[str]) -> Fit:
    """Reopen a result folder, without fitting.

    Parameters
    ----------
    path : path
        A folder that `Fit.save` or `workbench fit --out` wrote, in this release or an earlier one.

    Returns
    -------
    Fit
        With the stored numbers. Its `lmfit` is None.

    Examples
    --------
    >>> workbench.fit("van-vleck-1933").save("result")
    >>> workbench.load("result").summary["rows"]
    1
    """
    result = Fit(*reading.read_folder(Path(path)))
    try:
        result.to_text()
        compare({"": result._record}, {})
    except (LookupError, TypeError, ValueError, AttributeError):
        raise reading.damaged(Path(path)) from None
    return result


def stored(recipe: FitLike, what_if: WhatIf) -> Fit | None:
    """The result that a `recipe` already is, unless `what_if` calls for a new fit."""
    if changes_anything(what_if):
        return None
    return recipe if isinstance(recipe, Fit) else load(saved) if (saved := folder_of(recipe)) else None


@runs_a_recipe
def check(recipe: FitLike, **what_if: Unpack[WhatIf]) -> list[str]:
    """Look for every fault of a recipe and its tables, without fitting.

    Parameters
    ----------
    recipe : path, bundled name, dict, result folder or Fit
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    list of str
        Each fault with its place and its remedy. A recipe with none will run.

    Examples
    --------
    >>> workbench.check("stehn-1937")
    []
    >>> workbench.check("stehn-1937", method="paring")
    ["--method paring: model.method cannot be 'paring'. Did you mean pairing?"]
    """
    return checked(recipe, what_if).problems


@runs_a_recipe
def crossvalidate(
    recipe: FitLike, *, by: str = "row", jobs: int | None = None, progress: Progress = None, **what_if: Unpack[WhatIf]
) -> CrossValidation:
    """Predict each fitted row from a fit to the others.

    Parameters
    ----------
    recipe : path, bundled name, dict, result folder or Fit
    by : "row" or "molecule"
        What is left out at a time.
    jobs : int
        Processes for joblib. None follows joblib.parallel_config.
    progress : callable
        Called with (done, total) as the work goes on.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    CrossValidation
        Its `observations` have each prediction, and its `summary` the mean errors.

    Examples
    --------
    >>> workbench.crossvalidate("stehn-1937").summary["energy"]["mean_error"] < 0.1
    True
    """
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
    """Find intervals by refitting to many noisy copies of the data.

    Parameters
    ----------
    recipe : path, bundled name, dict, result folder or Fit
    samples : int
        By default 1000, or 50 if angles must be optimized.
    seed : int
        By default the recipe's.
    jobs : int
        Processes for joblib. None follows joblib.parallel_config.
    progress : callable
        Called with (done, total) as the work goes on.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Bootstrap
        Its `integrals` and `states` have the `low` and `high` ends of 95 % intervals.

    Examples
    --------
    >>> integrals = workbench.bootstrap("stehn-1937", samples=20).integrals.dropna()
    >>> bool((integrals.low < integrals.high).all())
    True
    """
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
    """Scan one integral, free or held, and refit all else at each of its values.

    Parameters
    ----------
    recipe : path, bundled name, dict, result folder or Fit
    integral : str
        Such as "J_pi".
    molecule : str
        Whose integral is scanned. By default, every molecule's.
    jobs : int
        Processes for joblib. None follows joblib.parallel_config.
    progress : callable
        Called with (done, total) as the work goes on.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Profile
        Its `integrals` have the 68 % and 95 % limits, its `curves` χ², and its `predictions` the states that move.

    Examples
    --------
    >>> (row,) = workbench.profile("stehn-1937", "K", molecule="CH").integrals.itertuples()
    >>> row.low_95 < row.low_68 < row.value
    True
    """
    return Profile(profile_record(problem_of(recipe, what_if), integral, molecule, jobs, progress))


@runs_a_recipe
def trends(*recipes: FitLike, of: str | None = None, **what_if: Unpack[WhatIf]) -> Trends | Observables:
    """Follow the integrals along the rows and down the groups of the periodic table.

    Parameters
    ----------
    *recipes : paths, bundled names, dicts, result folders or Fits
        Several are set side by side, with their held-out errors.
    of : str
        An observable of one recipe, to follow in place of its integrals: D0, De, singlet-triplet, Te or a state such
        as 3Pi, dHf0, dHf298, BDE0, BDE298, IE, EA, PA, acidity or zpe.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Trends
        Its `trends` have the points and the slope of each line. With `of`, it has `values` instead.

    Examples
    --------
    >>> sorted(set(workbench.trends("stehn-1937").trends["name"]))
    ['F2', 'J_pi', 'J_sigma', 'K']
    """
    if not recipes:
        raise InputError("trends needs at least one recipe or result folder.")
    if of is not None:
        if len(recipes) > 1:
            raise InputError("trends lays an observable over the table for one recipe. Name only one.")
        return Observables(observables_record(analysis_of(recipes[0], what_if), of, name_of(recipes[0])))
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
