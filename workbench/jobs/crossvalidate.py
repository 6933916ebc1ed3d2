"""`crossvalidate`: each fitted row predicted from the others."""

import math

import numpy as np

from workbench.analysis.fitted import Fitted, fit_rows
from workbench.analysis.overview import analyse, need_a_fit
from workbench.analysis.posterior.quantities import as_fitted
from workbench.analysis.states.molecule_states import spectrum
from workbench.analysis.value import Value
from workbench.core.arrays import Array
from workbench.core.notes import Note
from workbench.errors import InputError, counted
from workbench.fitting.task import Function
from workbench.parallel import Progress, each_result
from workbench.problem.build import without
from workbench.problem.observations import Observation
from workbench.problem.problem import Problem
from workbench.problem.quantities.dimensions import ANGLE
from workbench.problem.quantities.parts import level_of
from workbench.readers.tables.rows import ABOVE_GROUND, BAND, FORMATION, OF_AN_EQUATION, SPLITTING
from workbench.records.refits import CrossValidationRecord, HeldOutRow, Score

CLASSES = {
    "Te": (*ABOVE_GROUND, BAND),
    "energy": ("energy", "De", "D0"),
    "heat": (*FORMATION, "BDE0", "BDE298", *OF_AN_EQUATION),
    "ion": ("IE", "EA", "PA", "acidity"),
    "angle": ("angle",),
    "splitting": (SPLITTING,),
}


def held_out_row(fitted: Fitted, observation: Observation, value: Value) -> HeldOutRow:
    """An `observation` that was not `fitted`, beside the `value` that the fit gives for it."""
    row, level, observed = observation.row, observation.level, observation.row.value or 0.0
    quantity, species = observation.quantity, fitted.problem.species
    assert level and quantity
    levels = [level, *(level_of(part) for part, _ in quantity.parts)]
    spectra = {
        molecule: spectrum(fitted, species[molecule], [each for each in levels if each.molecule == molecule])
        for molecule in {each.molecule for each in levels}
    }
    state = spectra[row.molecule].at[level]
    found = fitted.predict(as_fitted(quantity, row.isotopes, fitted, spectra, value), observation.dimension)
    error = None if found.prediction_error is None else math.hypot(found.prediction_error, row.uncertainty)
    return HeldOutRow(
        molecule=observation.name,
        state=row.state.label,
        root=row.state.root,
        letter=row.label.letter,
        omega=row.label.omega,
        kind=row.kind,
        between=row.between or None,
        observed=observed,
        predicted=found.value,
        stderr=found.stderr,
        prediction_error=error,
        residual=None if found.value is None else observed - found.value,
        flags=state.flags,
        computed=row.computed,
    )


def predict_held_out(problem: Problem, held: Array) -> list[HeldOutRow]:
    """The rows of a `problem` that are `held` out, by a whole fit from its own starts, which they cannot reach."""
    left_out = [o for o, out in zip(problem.fitted, held, strict=True) if out]
    if any(o.dimension is ANGLE for o in left_out):  # its value may be the geometry of other rows
        problem = without(problem, [o.row for o in left_out])
        left_out = [o for o in problem.observations if o.row.withheld]
        fitted = fit_rows(problem)
        calculate: Function = problem.quantities([o.quantity for o in left_out if o.quantity])
    else:
        fitted, calculate = fit_rows(problem, ~held), problem.task.only(held).calculate
    values, gradients = calculate(fitted.solution.x)
    return [held_out_row(fitted, o, Value(values[i], gradients[i])) for i, o in enumerate(left_out)]


def score(rows: list[HeldOutRow]) -> Score:
    """How well these `rows` were predicted."""
    known = [row for row in rows if row.residual is not None]
    misses = np.abs(np.array([row.residual for row in known], float))
    errors = np.array([row.prediction_error for row in known], float)
    return Score(
        rows=len(rows),
        predicted=len(known),
        mean_error=float(misses.mean()) if known else None,
        largest_error=float(misses.max()) if known else None,
        median_prediction_error=float(np.median(errors)) if known and np.isfinite(errors).all() else None,
        within_two_errors=int(np.sum(misses <= 2 * errors)),
    )


def crossvalidation_record(problem: Problem, by: str, jobs: int | None, progress: Progress) -> CrossValidationRecord:
    """Leave out the rows of a `problem` `by` row or by molecule, in so many `jobs`, and report the `progress`."""
    if by not in ("row", "molecule"):
        raise InputError(f"cross-validation cannot leave out by {by!r}. Choose row or molecule.")
    need_a_fit(problem, "cross-validation", free=False)
    folds = problem.task.groups if by == "molecule" else np.array(problem.folds)
    foreground = set(problem.foreground)  # a background only helps, as does a second baseline
    wanted = np.array([o.row.molecule in foreground and not o.joins_baselines for o in problem.fitted])
    tasks = [(problem, wanted & (folds == fold)) for fold in np.unique(folds[wanted])]
    rows = [row for fold in each_result(predict_held_out, tasks, jobs, progress) for row in fold]
    classes = {name: [row for row in rows if row.kind in kinds and not row.computed] for name, kinds in CLASSES.items()}
    summary = {name: score(own) for name, own in classes.items() if own}
    unscored = sum(row.computed for row in rows)
    text = f"{counted(unscored, 'row')} of the data are predicted or computed, not measured, and count in no score."
    header = analyse(problem).header([Note("unscored-rows", text)] if unscored else [])
    return CrossValidationRecord(**header, by=by, summary=summary, observations=rows)
