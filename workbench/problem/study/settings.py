"""Each molecule's model and integrals: the recipe's, and then those of its override."""

from typing import Any

from workbench.core.integrals import INTEGRALS
from workbench.core.model import Model, Morse
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, RecipeError, nearest
from workbench.problem.study.subject import Setting, Subject
from workbench.readers.recipe.document import Document
from workbench.readers.recipe.schema import Integral, ModelChoice, Override, Recipe
from workbench.readers.recipe.ties import parse_tie, unknown_integral
from workbench.readers.text.formulas import parse_molecule


def _model(recipe: Recipe, override: Override) -> Model:
    """The defaults, then the choices of the `recipe`, and last those of a molecule's `override`."""
    given: dict[str, Any] = {}
    for choice in (recipe.model, override):
        given |= choice.model_dump(include=set(ModelChoice.model_fields), exclude_none=True)
    given.setdefault("promotion", given.get("atom") != "anchored")
    given["morse"] = Morse(**given.get("morse", {}))
    return Model(**given, spin_orbit=recipe.spin_orbit == "levels", flat_shifts=recipe.shifts == "flat")


def _settings(
    document: Document, integrals: dict[str, Integral], keys: tuple[str, ...], problems: Problems
) -> dict[str, Setting]:
    """The `integrals` that stand under these `keys` of a `document`."""
    settings, overridden, of_minima = {}, keys[0] == "overrides", keys[0] == "minima_integrals"
    for name, spec in integrals.items():
        place = document.place(*keys, name)
        with problems.at(place, RecipeError):
            if name not in INTEGRALS:
                raise InputError(unknown_integral(name))
            tie = None if spec.expr is None else parse_tie(spec.expr)
            settings[name] = Setting(spec, place, tie, overridden, of_minima)
    return settings


def apply_recipe(document: Document, subjects: dict[Molecule, Subject], own_data: bool, problems: Problems) -> None:
    """Give each of the `subjects` its model and integrals. With its `own_data`, a recipe overrides only those."""
    recipe = document.recipe
    usual, shared = _model(recipe, Override()), _settings(document, recipe.integrals, ("integrals",), problems)
    of_minima = _settings(document, recipe.minima_integrals, ("minima_integrals",), problems)
    for subject in subjects.values():
        subject.model, subject.integrals = usual, of_minima if subject.on_minima else shared
        subject.model_place = document.place("model") if "model" in recipe.model_fields_set else subject.place
        if twin := subject.twin:
            twin.model, twin.integrals, twin.model_place = usual, of_minima, subject.model_place
    seen = set()
    for name, override in recipe.overrides.items():
        own = _settings(document, override.integrals, ("overrides", name, "integrals"), problems)
        with problems.at(document.place("overrides", name), RecipeError):
            molecule = parse_molecule(name)
            if molecule in seen:
                raise InputError(f"{name} is overridden twice, under two spellings. Merge the two.")
            seen.add(molecule)
            if molecule in subjects:
                subject = subjects[molecule]
                subject.model, subject.override = _model(recipe, override), override
                subject.model_place, subject.integrals = document.place("overrides", name), subject.integrals | own
            elif own_data and subjects and not problems.found:
                names = [subject.name for subject in subjects.values()]
                raise InputError(f"{name} is not among the molecules. Add it to them. {nearest(name, names)}")
