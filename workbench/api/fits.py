"""The jobs, one function each.

A `recipe` is a path, a bundled recipe's name, a dict, or a result folder. `data` replaces its data and its molecules,
and `atoms` its atomic terms; each is a path, a bundled dataset's name, a DataFrame, or a list of these.
"""

import os
import tempfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from workbench.core.model import METHODS
from workbench.errors import InputError, nearest
from workbench.fitting.statistics import lmfit_result
from workbench.fitting.task import Progress
from workbench.global_state import one_thread
from workbench.inputs.given import TablesLike
from workbench.inputs.recipe.document import Document, RecipeLike
from workbench.inputs.snapshot import snapshot
from workbench.inputs.text.formulas import parse_molecule
from workbench.jobs import default_recipes
from workbench.jobs.analysis import analyse
from workbench.jobs.bootstrap import bootstrap_record
from workbench.jobs.compute import compute_record
from workbench.jobs.crossvalidate import crossvalidation_record
from workbench.jobs.expressions import expressions_record
from workbench.jobs.fit import fit_record
from workbench.jobs.forces import forces_record
from workbench.jobs.known import known_record
from workbench.jobs.predict import predict_from, prediction_record
from workbench.jobs.profile import profile_record
from workbench.jobs.shape import shape_record
from workbench.jobs.trends import compare
from workbench.problem.build import load_problem
from workbench.problem.problem import Problem
from workbench.report.formulas import with_formulas
from workbench.result import (
    Bootstrap,
    Computation,
    CrossValidation,
    Expressions,
    Fit,
    Forces,
    Known,
    Prediction,
    Profile,
    Shape,
    Trends,
)
from workbench.result import Result as Result
from workbench.results import folder
from workbench.results.fit import FitRecord
from workbench.results.refits import CrossValidationRecord

FitLike = RecipeLike | Fit


def _folder(recipe: FitLike) -> Path | None:
    """A folder without a result does not hide the bundled recipe of the same name."""
    if isinstance(recipe, str | os.PathLike) and os.path.isdir(recipe):
        return Path(recipe) if folder.holds_a_result(Path(recipe)) else None
    return None


def _problem(recipe: FitLike, data: TablesLike = None, atoms: TablesLike = None, **changes: Any) -> Problem:
    if isinstance(recipe, Fit):  # it carries its inputs as the files of a result folder
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in recipe._inputs.items():
                (Path(scratch) / name).parent.mkdir(exist_ok=True)
                (Path(scratch) / name).write_bytes(content)
            return load_problem(Path(scratch) / folder.RECIPE, data, atoms, **changes)
    saved = _folder(recipe)
    return load_problem(folder.current(saved) / folder.RECIPE if saved else recipe, data, atoms, **changes)


def _fit(problem: Problem, progress: Progress) -> Fit:
    analysis = analyse(problem, progress)
    return Fit(fit_record(analysis), snapshot(problem.study), partial(lmfit_result, analysis.fitted.solution))


@one_thread()
def fit(recipe: FitLike, *, data: TablesLike = None, atoms: TablesLike = None, progress: Progress = None) -> Fit:
    """Fit a `recipe`, perhaps with other `data` or `atoms`. A result folder is run again."""
    return _fit(_problem(recipe, data, atoms), progress)


def load(path: str | os.PathLike[str]) -> Fit:
    """Reopen a result folder, without fitting."""
    result = Fit(*folder.read_folder(Path(path)))
    try:
        result.to_text()
        compare({"": result._record}, {})
    except (LookupError, TypeError, ValueError, AttributeError):
        raise folder.damaged(Path(path)) from None
    return result


def _stored(recipe: FitLike, data: TablesLike, atoms: TablesLike) -> Fit | None:
    if data is not None or atoms is not None:
        return None
    return recipe if isinstance(recipe, Fit) else load(saved) if (saved := _folder(recipe)) else None


@one_thread()
def predict(recipe: FitLike, *molecules: str, data: TablesLike = None, atoms: TablesLike = None) -> Prediction:
    """The unobserved states and the bond energies of these molecules, or of all in the recipe."""
    asked, stored = [parse_molecule(name) for name in molecules], _stored(recipe, data, atoms)
    if stored and set(map(str, asked)) <= {row.formula for row in stored._record.molecules}:
        return Prediction(prediction_record(stored._record, asked, None))
    return Prediction(predict_from(analyse(_problem(recipe, data, atoms, also=molecules)), asked))


def check(recipe: FitLike, *, data: TablesLike = None, atoms: TablesLike = None) -> list[str]:
    """Every problem of a recipe and its tables. A recipe with none runs."""
    try:
        _problem(recipe, data, atoms)
    except InputError as error:
        return error.problems
    return []


@one_thread()
def crossvalidate(
    recipe: FitLike,
    *,
    by: str = "row",
    data: TablesLike = None,
    atoms: TablesLike = None,
    jobs: int | None = None,
    progress: Progress = None,
) -> CrossValidation:
    """Predict each fitted row from the others, leaving out a `row` or a whole `molecule` at a time."""
    return CrossValidation(crossvalidation_record(_problem(recipe, data, atoms), by, jobs, progress))


@one_thread()
def bootstrap(
    recipe: FitLike,
    *,
    samples: int | None = None,
    seed: int | None = None,
    data: TablesLike = None,
    atoms: TablesLike = None,
    jobs: int | None = None,
    progress: Progress = None,
) -> Bootstrap:
    """Refit to many noisy copies of the data. `jobs` goes to joblib; `progress` is called with (done, total)."""
    return Bootstrap(bootstrap_record(_problem(recipe, data, atoms), samples, seed, jobs, progress))


@one_thread()
def profile(
    recipe: FitLike,
    integral: str,
    *,
    molecule: str | None = None,
    data: TablesLike = None,
    atoms: TablesLike = None,
    jobs: int | None = None,
    progress: Progress = None,
) -> Profile:
    """Intervals for an integral from the profile of χ²."""
    return Profile(profile_record(_problem(recipe, data, atoms), integral, molecule, jobs, progress))


@one_thread()
def trends(*recipes: FitLike, data: TablesLike = None, atoms: TablesLike = None) -> Trends:
    """Integrals along the row and down the group. Several fits are set side by side, with their held-out errors."""
    if not recipes:
        raise InputError("trends needs at least one recipe or result folder.")
    fits: dict[str, FitRecord] = {}
    held_out: dict[str, CrossValidationRecord] = {}
    for number, recipe in enumerate(recipes, 1):
        record = (_stored(recipe, data, atoms) or fit(recipe, data=data, atoms=atoms))._record
        name = record.title if isinstance(recipe, Fit | Mapping) else Path(recipe).name
        name = name if name and name not in fits else f"{name or 'fit'} {number}"
        fits[name] = record
        if len(recipes) > 1 and record.summary.rows:
            held_out[name] = crossvalidation_record(_problem(recipe, data, atoms), "row", None, None)
    return Trends(compare(fits, held_out))


def _for_shape(molecule: str, method: str | None, own_atom: bool) -> Callable[[Document], Document]:
    if method not in (None, *METHODS):
        raise InputError(f"{method} is not a method. {nearest(method or '', METHODS)}")

    def edit(document: Document) -> Document:
        recipe = document.recipe
        if method:
            overrides = {name: o.model_copy(update={"method": None}) for name, o in recipe.overrides.items()}
            document = document.changed(model=recipe.model.model_copy(update={"method": method}), overrides=overrides)
        return default_recipes.on_own_atom(document, molecule) if own_atom else document

    return edit


@one_thread()
def shape(
    molecule: str,
    recipe: FitLike | None = None,
    *,
    state: str | None = None,
    method: str | None = None,
    data: TablesLike = None,
    atoms: TablesLike = None,
) -> Shape:
    """The equilibrium angles of a state, by default the ground state. Another `method` refits the recipe.

    The default recipe is `radicals`, fitted to the molecule's own atom; for the method `orbitals`, `walsh`.
    """
    chosen = default_recipes.for_shape(molecule, method) if recipe is None else recipe
    edit = _for_shape(molecule, method, own_atom=recipe is None and chosen == "radicals")
    problem = _problem(chosen, data, atoms, also=[molecule], edit=edit)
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


def known(molecule: str) -> Known:
    """The bundled measurements of a `molecule`, with their sources: what `workbench list MOLECULE` prints."""
    return Known(known_record(molecule))


def compute(
    *molecules: str,
    out: str | os.PathLike[str],
    method: str | None = None,
    basis: str | None = None,
    jobs: int | None = None,
    progress: Progress = None,
) -> Computation:
    """Write a baseline table of these `molecules` to `out` with PySCF, or finish one that was stopped.

    The `method` is nevpt2 for diatomics, and otherwise ccsd-t. Each has its own default `basis`.
    """
    return Computation(compute_record(molecules, Path(out), method, basis, jobs, progress))
