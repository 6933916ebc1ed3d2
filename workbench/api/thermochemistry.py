"""The jobs of thermochemistry: heats and affinities, and functions of the temperature."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Unpack

from workbench.analysis.overview import Analysis
from workbench.api import choosing
from workbench.api.opening import FitLike
from workbench.api.other_results import Heats, Thermo
from workbench.api.what_if import runs_a_recipe
from workbench.jobs.heats import covariance_of_heats, heats_record
from workbench.jobs.thermo import every_gas, of_the_elements, read_items, temperatures, thermo_record
from workbench.problem.study import default_recipes
from workbench.readers.recipe.changes import WhatIf


def _analysis(molecules: Sequence[str], recipe: FitLike | None, what_if: WhatIf) -> tuple[Analysis, str]:
    """The fit that has the heats of some `molecules`, and the name of its recipe."""
    if recipe is not None:
        return choosing.by_recipe(recipe, molecules, what_if), choosing.name_of(recipe)
    atlas = default_recipes.ATLAS
    return choosing.by_default(atlas, default_recipes.with_heats(molecules), what_if), atlas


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
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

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
    analysis, name = _analysis(molecules, recipe, what_if)
    record = heats_record(analysis, molecules, name, model_only)
    return Heats(record, molecules, partial(covariance_of_heats, analysis, record))


@runs_a_recipe
def thermo(
    *items: str,
    T: str | float | Iterable[float] | None = None,
    elements: str | Iterable[str] | None = None,
    recipe: FitLike | None = None,
    model_only: bool = False,
    **what_if: Unpack[WhatIf],
) -> Thermo:
    """Give Cp, S, H and G of species, and ΔH, ΔS, ΔG and K of reactions, as ideal gases at 1 bar.

    Parameters
    ----------
    *items : str
        Species, such as "SiH3D", "Si+", "H2" or "e-"; or reactions, such as "SiH4 -> SiH2 + H2".
    T : number, list or str
        In K, from 100 to 6000. A text is as in "298.15,1000" or "300:2000:100".
    elements : str, or a list of them
        Take every species of these, as in "Si,Ge".
    recipe : path, bundled name, dict, result folder or Fit
        By default `atlas`, whose rows `data` then joins.
    model_only : bool
        Give the fit's own values, even where there is a measurement.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Thermo
        It has `species` and `reactions`. `to_cantera()`, `to_chemkin()` and `to_csv()` write them out.

    Examples
    --------
    >>> row = workbench.thermo("CH4 -> CH3 + H", T=298.15).reactions.iloc[0]
    >>> print(f"{row.dH_kJ_mol:.0f} kJ/mol")
    439 kJ/mol
    """
    kelvins, (gases, reactions) = (
        temperatures(T),
        read_items([*items, *(of_the_elements(elements) if elements else [])]),
    )
    molecules = [gas.name for gas in every_gas(gases, reactions) if gas.element and gas.hydrogens]
    analysis, name = _analysis(molecules, recipe, what_if)
    return Thermo(thermo_record(analysis, gases, reactions, kelvins, name, model_only), molecules)
