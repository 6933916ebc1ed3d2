"""The jobs on formulas, shapes and forces."""

from functools import partial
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
from workbench.readers.recipe.document import Bundled
from workbench.readers.text.formulas import parse_molecule
from workbench.reference.minima import minimum
from workbench.report.pages.formulas import with_formulas


@runs_a_recipe
def shape(
    molecule: str, recipe: FitLike | None = None, *, state: str | None = None, **what_if: Unpack[WhatIf]
) -> Shape:
    """Find the equilibrium angles of a state, its barrier and its rival shapes.

    Parameters
    ----------
    molecule : str
        With two to four ligands, such as "NH3".
    recipe : path, bundled name, dict, result folder or Fit
        By default `radicals`, fitted to the molecule's own atom; with method="orbitals", `walsh`.
    state : str
        Such as "1A1". By default the ground state.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Shape
        Its `shape` is a word, and its `angles` are in degrees.

    Examples
    --------
    >>> workbench.shape("H2O", method="orbitals").shape
    'bent'
    """
    if recipe is None:
        default = default_recipes.for_shape(molecule, what_if.get("method"))
        edit = partial(default_recipes.as_the_default, recipe=default, names=[molecule], joined=False)
        problem = problem_of(Bundled(default), what_if, [molecule], edit)
    else:
        problem = problem_of(recipe, what_if, [molecule])
    if recipe is None and not problem.fitted:
        computed = minimum(parse_molecule(molecule))
        hint = f" Its computed angle is {computed.angle:.1f} degrees." if computed and computed.angle else ""
        raise InputError(
            f"no levels are bundled for {parse_molecule(molecule).atom}, so the model has nothing to set the shape of "
            f"{molecule}.{hint} Give integrals with --recipe, or levels with --data."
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
    """Derive each state's energy formula, or the matrix whose root it is.

    Parameters
    ----------
    molecule : str
    method : "pairing", "configuration" or "resonance"
    atom : "slater", "observed" or "anchored"
    promotion : bool
        Whether resonance lets s electrons into p. By default it does.
    angle : float
        H–X–H, in degrees. By default the bundled one.
    state : str
        Such as "2Pi". By default all.
    atoms : path, bundled name or DataFrame
        Atomic terms in place of the bundled ones.

    Returns
    -------
    Expressions
        Its `states` have the coefficients, and `to_latex()` typesets them.

    Examples
    --------
    >>> workbench.expressions("FH", method="pairing", state="1Sigma+").states.coefficients[0]["J_pi"]
    -2.0
    """
    model = {"method": method, "atom": atom, "promotion": promotion}
    return Expressions(with_formulas(expressions_record(molecule, model, angle, state, atoms)), [molecule])


@one_thread()
def forces(
    molecule: str,
    *,
    r: float | None = None,
    angle: float | None = None,
    state: str | None = None,
    on: str | None = None,
) -> Forces:
    """Split the electrostatic force on a nucleus of XH₂ or XH₃ into its parts.

    Parameters
    ----------
    molecule : str
    r, angle : float
        In Å and degrees. By default the bundled geometry.
    state : str
        By default the ground state.
    on : str
        "H" for a hydrogen. By default the central atom.

    Returns
    -------
    Forces
        `AD`, `EC`, `GC` and `EGC` are 3-vectors, in atomic units for each unit of nuclear charge.

    Examples
    --------
    >>> workbench.forces("NH3").bending["shape"]
    'pyramidal'
    """
    return Forces(forces_record(molecule, r, angle, state, on), [molecule])
