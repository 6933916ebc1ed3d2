"""Whatever a user may give as a recipe, opened as a problem or as its fit."""

import os
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from workbench.analysis.fitted import fit_rows
from workbench.analysis.levels_table import Chosen, levels_table
from workbench.analysis.overview import Analysis, analyse, analyse_fit
from workbench.api.fit_result import Fit
from workbench.core.notes import Note, merged
from workbench.errors import InputError, Problems, RecipeError
from workbench.parallel import Progress
from workbench.problem.build import load_problem
from workbench.problem.problem import Problem
from workbench.problem.remarks import slips
from workbench.problem.study.default_recipes import ATLAS, as_the_default
from workbench.readers.recipe.changes import WhatIf, changed, changes_anything, remembering
from workbench.readers.recipe.document import Bundled, Document, RecipeLike
from workbench.readers.recipe.schema import File
from workbench.readers.sources import FORMER_NAMES, Source, bundled
from workbench.records.check import CheckRecord
from workbench.report.exports.folder import manifest, reading

FitLike = RecipeLike | Fit
_BUNDLED_FITS: dict[Bundled, Analysis] = {}


def folder_of(recipe: FitLike | Bundled) -> Path | None:
    """The result folder that a `recipe` names. A folder without a result does not hide a bundled recipe."""
    if isinstance(recipe, str | os.PathLike) and os.path.isdir(recipe):
        return Path(recipe) if reading.holds_a_result(Path(recipe)) else None
    return None


@lru_cache(maxsize=4)  # a recipe is opened for each job, and its source is often the atlas
def _levels_table(analysis: Analysis, states: Chosen, at: str, name: str, with_minima: bool) -> bytes:
    return levels_table(analysis, states, at, name, with_minima)


def _levels_of(entry: File, name: str, asker: Document, askers: tuple[object, ...]) -> bytes:
    """The table for an `entry` that takes the levels of the recipe `name`. One beside its `asker` comes first.

    The molecules of a second baseline come only if the asker chooses among them, or asks by their former name.
    """
    recipe: FitLike | Bundled = Bundled(name) if name in bundled("recipes") else name
    if asker.folder and os.path.exists(asker.folder / name):
        recipe = asker.folder / name
    states = tuple(entry.states) if isinstance(entry.states, list) else entry.states
    with_minima = bool(asker.recipe.molecules) or name in FORMER_NAMES
    return _levels_table(analysis_of(recipe, {}, askers=askers), states, entry.at, Path(name).name, with_minima)


def _with_levels(document: Document, askers: tuple[object, ...]) -> Document:
    """Each `levels_of` of a `document` becomes a table. `askers` are the recipes that are waiting for its levels."""
    own, entries, frames = document.source.path and document.source.path.resolve(), [], dict(document.frames)
    for index, entry in enumerate(document.recipe.data):
        if name := entry.levels_of:
            place = document.place("data", index)
            if own and own in askers:
                raise RecipeError(f"{place}: levels_of leads back to this recipe. Name another, or a result folder.")
            try:
                table = _levels_of(entry, name, document, (*askers, own))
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


def as_bundled(recipe: FitLike | Bundled, what_if: WhatIf) -> Bundled | None:
    """The bundled recipe that a `recipe` is, if `what_if` leaves it so."""
    if isinstance(recipe, str) and recipe in bundled("recipes") and not os.path.exists(recipe):
        recipe = Bundled(recipe)
    if isinstance(recipe, Bundled) and not changes_anything(what_if):
        return Bundled(FORMER_NAMES.get(recipe.name, recipe.name))
    return None


def analysis_of(
    recipe: FitLike | Bundled, what_if: WhatIf, progress: Progress = None, askers: tuple[object, ...] = ()
) -> Analysis:
    """The fit of a `recipe`, changed by `what_if`. A bundled one that nothing changes is fitted once in a process."""
    if (ours := as_bundled(recipe, what_if)) is None:
        return analyse_fit(fit_rows(problem_of(recipe, what_if, askers=askers), progress=progress))
    if ours not in _BUNDLED_FITS:
        _BUNDLED_FITS[ours] = analyse_fit(fit_rows(problem_of(ours, {}), progress=progress))
    return _BUNDLED_FITS[ours]


def _conflicts(recipe: FitLike, what_if: WhatIf, problem: Problem) -> list[Note]:
    """Where the user's rows join a background, or are given to the atlas, what they contradict there."""
    if as_bundled(recipe, {}) == Bundled(ATLAS) and what_if.get("data") is not None:
        problem = problem_of(Bundled(ATLAS), what_if, edit=partial(as_the_default, recipe=ATLAS, names=[], joined=True))
    elif not any(source.background for source in problem.study.tables.data):
        return []
    return analyse(problem).conflict_warnings()


def checked(recipe: FitLike, what_if: WhatIf) -> CheckRecord:
    """Every fault of a `recipe` and its tables, what is in doubt, and how the user's own tables are read."""
    problems, faults, warnings = Problems(), [], []
    try:
        problem = problem_of(recipe, what_if, problems=problems)
        warnings = [note.text for note in merged([*_conflicts(recipe, what_if, problem), *slips.warnings(problem)])]
    except InputError as error:
        faults = error.problems
    return CheckRecord(problems=faults, tables=problems.readings, curves=problems.curves, warnings=warnings)
