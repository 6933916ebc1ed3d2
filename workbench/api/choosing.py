"""The fit behind an answer on some molecules: that of the recipe that was named, or of the best bundled one."""

import os
from collections.abc import Sequence
from functools import partial

from workbench.analysis.overview import Analysis, analyse, analyse_fit
from workbench.api.opening import FitLike, fitted_of, problem_of
from workbench.errors import InputError
from workbench.problem.study import default_recipes
from workbench.readers.recipe.changes import WhatIf, changes_anything
from workbench.readers.recipe.document import Bundled
from workbench.readers.text.formulas import parse_molecule


def name_of(recipe: FitLike) -> str:
    """What a page calls a `recipe`."""
    return os.fspath(recipe) if isinstance(recipe, str | os.PathLike) else "that was given"


def by_recipe(recipe: FitLike, names: Sequence[str], what_if: WhatIf) -> Analysis:
    """The fit of a `recipe`, with the molecules of these `names` added."""
    if not names:
        return analyse_fit(fitted_of(recipe, what_if))
    return analyse(problem_of(recipe, what_if, also=names), asked=[parse_molecule(name) for name in names])


def by_default(recipe: str, names: Sequence[str], what_if: WhatIf) -> Analysis:
    """The fit of a bundled `recipe` that the user did not name. The user's data then join its own."""
    asked = [parse_molecule(name) for name in names]
    if recipe in default_recipes.ATLASES and not changes_anything(what_if):
        atlas = fitted_of(Bundled(recipe), {})  # it has all its molecules, whichever are asked for
        if set(asked) <= set(atlas.problem.species):
            return analyse_fit(atlas, asked)
    edit = partial(default_recipes.as_the_default, recipe=recipe, names=names, joined=what_if.get("data") is not None)
    problem = problem_of(Bundled(recipe), what_if, also=names, edit=edit)
    if not problem.fitted:
        raise InputError(
            f"{names[0]} is beyond the bundled data: no level of a hydride of {asked[0].atom} is known. Give some with "
            f"--data, or make a baseline with workbench compute."
        )
    return analyse(problem, asked=asked)
