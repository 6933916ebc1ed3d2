"""The fit behind an answer on some molecules: that of the recipe that was named, or of the best bundled one."""

import os
from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path

from workbench.analysis.overview import OF_EXCITED_STATES, Analysis, analyse
from workbench.api import cache
from workbench.api.opening import FitLike, analysis_of, as_bundled, problem_of
from workbench.errors import InputError, listed
from workbench.problem.problem import Problem
from workbench.problem.remarks import assumptions, slips
from workbench.problem.study import default_recipes
from workbench.problem.study.loading import why_unused
from workbench.readers.recipe.changes import WhatIf
from workbench.readers.recipe.document import Bundled
from workbench.readers.text.formulas import parse_molecule


def name_of(recipe: FitLike) -> str:
    """What a page calls a `recipe`."""
    return os.fspath(recipe) if isinstance(recipe, str | os.PathLike) else "that was given"


@lru_cache(maxsize=1)
def _atlas(file: Path | None) -> Analysis:
    """The solved atlas. Its `file` is read once in a process."""
    return cache.kept(file, lambda: analysis_of(Bundled(default_recipes.ATLAS), {}))


def _whole(recipe: FitLike | Bundled, names: Sequence[str], what_if: WhatIf) -> Analysis | None:
    """The atlas, if the `recipe` is that, unchanged. It has all its molecules, whichever `names` are asked for."""
    if as_bundled(recipe, what_if) != Bundled(default_recipes.ATLAS):
        return None
    atlas = _atlas(cache.path())
    return atlas if all(parse_molecule(name) in atlas.spectra for name in names) else None


def by_recipe(recipe: FitLike, names: Sequence[str], what_if: WhatIf, everything: bool = False) -> Analysis:
    """The fit of a `recipe`, with the molecules of these `names` added. With `everything`, no state is skipped."""
    if not names:
        return _whole(recipe, names, what_if) or analysis_of(recipe, what_if)
    asked = [] if everything else [parse_molecule(name) for name in names]
    return _whole(recipe, names, what_if) or analyse(problem_of(recipe, what_if, also=names), asked)


def _refuse_idle_data(problem: Problem) -> None:
    """Refuse data of which no row is of any use. The answer would be the bundled one, and pass for the user's."""
    own = [row for each in problem.species.values() for row, _ in each.rows if not row.background]
    has_values = any(
        (o.quantity or (o.row.is_rotational and not o.lack)) and not o.row.background for o in problem.observations
    )
    if not has_values and not any(row.constants or not row.fit for row in own):
        names = listed(source.name for source in problem.study.tables.data if not source.background)
        measured = {row.molecule for row in own}  # the baseline lacks some bundled states too
        notes = [
            note
            for note in assumptions.notes(problem)
            if note.code not in OF_EXCITED_STATES or note.molecules & measured
        ]
        causes = why_unused([*notes, *slips.warnings(problem)])
        if causes or not own:
            raise InputError(f"{names}: no row can be used. {causes or 'It has no row below its header.'}")


def by_default(recipe: str, names: Sequence[str], what_if: WhatIf) -> Analysis:
    """The fit of a bundled `recipe` that the user did not name. The user's data then join its own."""
    if atlas := _whole(Bundled(recipe), names, what_if):
        return atlas
    asked = [parse_molecule(name) for name in names]
    edit = partial(default_recipes.as_the_default, recipe=recipe, names=names, joined=what_if.get("data") is not None)
    problem = problem_of(Bundled(recipe), what_if, also=names, edit=edit)
    if not problem.fitted:
        raise InputError(
            f"{names[0]} is beyond the bundled data: no level of a hydride of {asked[0].atom} is known. Give some with "
            f"--data, or make a baseline with workbench compute."
        )
    if what_if.get("data") is not None:
        _refuse_idle_data(problem)
    return analyse(problem, asked=asked)
