"""The jobs on formulas, shapes and forces."""

from typing import Unpack

from workbench.api.opening import FitLike, problem_of
from workbench.api.other_results import Expressions, Forces, Shape
from workbench.api.what_if import runs_a_recipe
from workbench.errors import InputError
from workbench.global_state import one_thread
from workbench.jobs.expressions import expressions_record
from workbench.jobs.forces import forces_record
from workbench.jobs.shape import shape_record
from workbench.problem.study import default_recipes
from workbench.readers.given import TablesLike
from workbench.readers.recipe.changes import WhatIf
from workbench.readers.recipe.document import Document
from workbench.readers.text.formulas import parse_molecule
from workbench.report.pages.formulas import with_formulas


@runs_a_recipe
def shape(
    molecule: str, recipe: FitLike | None = None, *, state: str | None = None, **what_if: Unpack[WhatIf]
) -> Shape:
    """The equilibrium angles of a state, by default the ground state. Another `method` refits the recipe.

    The default recipe is `radicals`, fitted to the molecule's own atom; for the method `orbitals`, `walsh`.
    """
    chosen = default_recipes.for_shape(molecule, what_if.get("method")) if recipe is None else recipe

    def edit(document: Document) -> Document:
        return default_recipes.on_own_atom(document, molecule) if recipe is None and chosen == "radicals" else document

    problem = problem_of(chosen, what_if, [molecule], edit)
    if recipe is None and not problem.fitted:
        raise InputError(
            f"no levels are bundled for {parse_molecule(molecule).atom}, so nothing sets the shape of {molecule}. Give "
            f"integrals with --recipe, or levels with --data."
        )
    return Shape(shape_record(problem, parse_molecule(molecule), state))


@one_thread()
def expressions(
    molecule: str,
    *,
    method: str = "resonance",
    atom: str = "observed",
    promotion: bool | None = None,
    angle: float | None = None,
    state: str | None = None,
    atoms: TablesLike = None,
) -> Expressions:
    """Each state's energy formula, or the matrix whose root it is."""
    model = {"method": method, "atom": atom, "promotion": promotion}
    return Expressions(with_formulas(expressions_record(molecule, model, angle, state, atoms)))


@one_thread()
def forces(
    molecule: str,
    *,
    r: float | None = None,
    angle: float | None = None,
    state: str | None = None,
    on: str | None = None,
) -> Forces:
    """The electrostatic forces on the central nucleus of XH₂ or XH₃, or with on="H" on a hydrogen."""
    return Forces(forces_record(molecule, r, angle, state, on))
