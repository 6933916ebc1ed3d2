"""The job that tabulates heats, bond energies and affinities."""

from typing import Unpack

from workbench.api import choosing
from workbench.api.opening import FitLike
from workbench.api.other_results import Heats
from workbench.api.what_if import runs_a_recipe
from workbench.jobs.heats import heats_record
from workbench.problem.study import default_recipes
from workbench.readers.recipe.changes import WhatIf


@runs_a_recipe
def heats(*molecules: str, recipe: FitLike | None = None, model_only: bool = False, **what_if: Unpack[WhatIf]) -> Heats:
    """Give the heats of formation, bond energies, ionization energies and affinities of hydrides and their ions.

    Parameters
    ----------
    *molecules : str
        Such as "CH3" or "NH4+". By default all of the recipe's.
    recipe : path, bundled name, dict, result folder or Fit
        By default `atlas`, whose rows `data` then joins.
    model_only : bool
        Give the fit's own values, even where there is a measurement.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom and exclude.

    Returns
    -------
    Heats
        Its `thermochemistry` has one row for each molecule and quantity, in eV. `to_csv()` and `plot()` show them.

    Examples
    --------
    >>> rows = workbench.heats("CH3").thermochemistry.set_index("quantity")
    >>> print(f"{rows.value['IE']:.3f} eV", rows.measured["IE"])
    9.840 eV True
    """
    if recipe is not None:
        analysis = choosing.by_recipe(recipe, molecules, what_if)
        return Heats(heats_record(analysis, molecules, choosing.name_of(recipe), model_only))
    analysis = choosing.by_default(default_recipes.ATLAS, default_recipes.with_heats(molecules), what_if)
    return Heats(heats_record(analysis, molecules, default_recipes.ATLAS, model_only), molecules)
