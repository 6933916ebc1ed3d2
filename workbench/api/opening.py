"""Whatever a user may give as a recipe, opened as a problem."""

import os
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from workbench.analysis.fitted import Fitted, fit_rows
from workbench.analysis.overview import analyse, analyse_fit
from workbench.api.fit_result import Fit
from workbench.core.notes import merged
from workbench.errors import InputError, Problems, RecipeError
from workbench.jobs.levels_of import levels_table
from workbench.problem import remarks
from workbench.problem.build import load_problem
from workbench.problem.problem import Problem
from workbench.problem.study.default_recipes import ATLASES
from workbench.readers.recipe.changes import WhatIf, changed, remembering
from workbench.readers.recipe.document import Bundled, Document, RecipeLike
from workbench.readers.recipe.schema import File
from workbench.readers.sources import Source, bundled
from workbench.records.check import CheckRecord
from workbench.report.exports import folder

FitLike = RecipeLike | Fit


def folder_of(recipe: FitLike | Bundled) -> Path | None:
    """The result folder that a `recipe` names. A folder without a result does not hide a bundled recipe."""
    if isinstance(recipe, str | os.PathLike) and os.path.isdir(recipe):
        return Path(recipe) if folder.holds_a_result(Path(recipe)) else None
    return None


@cache
def fitted_atlas(recipe: str) -> Fitted:
    """An atlas has all its molecules whichever is asked for, so one fit serves a whole session."""
    return fit_rows(load_problem(Bundled(recipe)))


@cache
def _levels_of_an_atlas(atlas: str, states: str | tuple[str, ...], at: str) -> bytes:
    return levels_table(analyse_fit(fitted_atlas(atlas)), states, at, atlas)


def _levels_of(recipe: FitLike, entry: File, askers: tuple[object, ...]) -> bytes:
    name, states = Path(entry.levels_of or "").name, entry.states
    chosen = tuple(states) if isinstance(states, list) else states
    if name in ATLASES and recipe == bundled("recipes")[name]:
        return _levels_of_an_atlas(name, chosen, entry.at)
    return levels_table(analyse(problem_of(recipe, {}, askers=askers)), chosen, entry.at, name)


def _with_levels(document: Document, askers: tuple[object, ...]) -> Document:
    """Each `levels_of` of a `document` becomes a table. `askers` are the recipes that are waiting for its levels."""
    own, entries, frames = document.source.path and document.source.path.resolve(), [], dict(document.frames)
    for index, entry in enumerate(document.recipe.data):
        if name := entry.levels_of:
            place, beside = document.place("data", index), (document.folder or Path()) / name
            if own and own in askers:
                raise RecipeError(f"{place}: levels_of leads back to this recipe. Name another, or a result folder.")
            other = beside if document.folder and os.path.exists(beside) else bundled("recipes").get(name, name)
            try:
                table = _levels_of(other, entry, (*askers, own))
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
            for name, content in recipe._inputs.items():
                (Path(scratch) / name).parent.mkdir(exist_ok=True)
                (Path(scratch) / name).write_bytes(content)
            return load(Path(scratch) / folder.RECIPE, recipe._record.changes)
    if saved := folder_of(recipe):
        return load(folder.current(saved) / folder.RECIPE, folder.stored_changes(saved))
    return load(recipe, [])


def checked(recipe: FitLike, what_if: WhatIf) -> CheckRecord:
    """Every fault of a `recipe` and its tables, what is in doubt, and how the user's own tables are read."""
    problems, faults, warnings = Problems(), [], []
    try:
        warnings = [note.text for note in merged(remarks.warnings(problem_of(recipe, what_if, problems=problems)))]
    except InputError as error:
        faults = error.problems
    return CheckRecord(problems=faults, tables=problems.readings, curves=problems.curves, warnings=warnings)
