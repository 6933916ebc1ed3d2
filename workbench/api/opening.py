"""Whatever a user may give as a recipe, opened as a problem or as its fit."""

import os
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from workbench.analysis.best.levels_table import Chosen, levels_table
from workbench.analysis.fitted import Fitted, fit_rows
from workbench.analysis.overview import analyse_fit
from workbench.api.fit_result import Fit
from workbench.core.notes import merged
from workbench.errors import InputError, Problems, RecipeError
from workbench.parallel import Progress
from workbench.problem.build import load_problem
from workbench.problem.problem import Problem
from workbench.problem.remarks import slips
from workbench.readers.recipe.changes import WhatIf, changed, changes_anything, remembering
from workbench.readers.recipe.document import Bundled, Document, RecipeLike
from workbench.readers.recipe.schema import File
from workbench.readers.sources import Source, bundled
from workbench.records.check import CheckRecord
from workbench.report.exports.folder import manifest, reading

FitLike = RecipeLike | Fit
_BUNDLED_FITS: dict[Bundled, Fitted] = {}


def folder_of(recipe: FitLike | Bundled) -> Path | None:
    """The result folder that a `recipe` names. A folder without a result does not hide a bundled recipe."""
    if isinstance(recipe, str | os.PathLike) and os.path.isdir(recipe):
        return Path(recipe) if reading.holds_a_result(Path(recipe)) else None
    return None


@lru_cache(maxsize=4)  # a recipe is opened for each job, and its source is often an atlas
def _levels_table(fitted: Fitted, states: Chosen, at: str, name: str) -> bytes:
    return levels_table(analyse_fit(fitted), states, at, name)


def _levels_of(entry: File, name: str, beside: Path | None, askers: tuple[object, ...]) -> bytes:
    """The table for an `entry` that takes the levels of the recipe `name`. One `beside` its asker comes first."""
    recipe: FitLike | Bundled = Bundled(name) if name in bundled("recipes") else name
    if beside and os.path.exists(beside / name):
        recipe = beside / name
    states = tuple(entry.states) if isinstance(entry.states, list) else entry.states
    return _levels_table(fitted_of(recipe, {}, askers=askers), states, entry.at, Path(name).name)


def _with_levels(document: Document, askers: tuple[object, ...]) -> Document:
    """Each `levels_of` of a `document` becomes a table. `askers` are the recipes that are waiting for its levels."""
    own, entries, frames = document.source.path and document.source.path.resolve(), [], dict(document.frames)
    for index, entry in enumerate(document.recipe.data):
        if name := entry.levels_of:
            place = document.place("data", index)
            if own and own in askers:
                raise RecipeError(f"{place}: levels_of leads back to this recipe. Name another, or a result folder.")
            try:
                table = _levels_of(entry, name, document.folder, (*askers, own))
            except InputError as error:
                raise RecipeError(*(f"{place}: {problem}" for problem in error.problems)) from None
            key = f"levels-of-{Path(name).stem}-{index + 1}.csv"
            frames[key] = Source(f"the levels of {name}", table, Path(key))
            entry = File(file=key, only=entry.only, background=entry.background)
        entries.append(entry)
    return replace(document.changed(data=entries), frames=frames)


def problem_of(
    recipe: FitLike | Bundled,
    what_if: WhatIf,
    also: Iterable[str] = (),
    edit: Callable[[Document], Document] = lambda document: document,
    problems: Problems | None = None,
    askers: tuple[object, ...] = (),
) -> Problem:
    """A `recipe`, changed by `what_if`, made ready to fit. The other arguments are as in load_problem.

    `askers` are the recipes that take their data from this one.
    """

    def load(path: RecipeLike | Bundled, earlier: list[str]) -> Problem:
        def prepared(document: Document) -> Document:
            document = edit(changed(remembering(document, earlier), what_if))
            return _with_levels(document, askers) if what_if.get("data") is None else document

        return load_problem(path, what_if.get("data"), what_if.get("atoms"), also, prepared, problems)

    if isinstance(recipe, Fit):  # it carries its inputs as the files of a result folder
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in recipe._files.items():
                (Path(scratch) / name).parent.mkdir(exist_ok=True)
                (Path(scratch) / name).write_bytes(content)
            return load(Path(scratch) / manifest.RECIPE, recipe._record.changes)
    if saved := folder_of(recipe):
        return load(manifest.current(saved) / manifest.RECIPE, reading.stored_changes(saved))
    return load(recipe, [])


def fitted_of(
    recipe: FitLike | Bundled, what_if: WhatIf, progress: Progress = None, askers: tuple[object, ...] = ()
) -> Fitted:
    """The fit of a `recipe`, changed by `what_if`. A bundled one that nothing changes is fitted once in a process."""
    if isinstance(recipe, str) and recipe in bundled("recipes") and not os.path.exists(recipe):
        recipe = Bundled(recipe)
    if changes_anything(what_if) or not isinstance(recipe, Bundled):
        return fit_rows(problem_of(recipe, what_if, askers=askers), progress=progress)
    if recipe not in _BUNDLED_FITS:
        _BUNDLED_FITS[recipe] = fit_rows(problem_of(recipe, {}), progress=progress)
    return _BUNDLED_FITS[recipe]


def checked(recipe: FitLike, what_if: WhatIf) -> CheckRecord:
    """Every fault of a `recipe` and its tables, what is in doubt, and how the user's own tables are read."""
    problems, faults, warnings = Problems(), [], []
    try:
        warnings = [note.text for note in merged(slips.warnings(problem_of(recipe, what_if, problems=problems)))]
    except InputError as error:
        faults = error.problems
    return CheckRecord(problems=faults, tables=problems.readings, curves=problems.curves, warnings=warnings)
