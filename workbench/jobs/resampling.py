"""Errors measured by refitting: cross-validation, the bootstrap and profile intervals.

All random numbers are drawn before the work is shared out, so results do not depend on the number of jobs.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from scipy.optimize import brentq

from workbench.core.arrays import Array
from workbench.errors import InputError, nearest
from workbench.inputs.tables.levels import ABOVE_GROUND
from workbench.inputs.text.formulas import parse_molecule
from workbench.jobs import diagnostics
from workbench.jobs.fit import Record, describe, header, number, with_errors
from workbench.jobs.fitter.minimize import refine
from workbench.jobs.fitter.solve import Solution, solve
from workbench.jobs.fitter.weights import objective
from workbench.jobs.spectra import measurable, named, spectra
from workbench.problem.problem import Problem
from workbench.problem.quantities import Quantity

Progress = Callable[[int, int], None] | None  # called with what is done, and the total
T = TypeVar("T")
BATCH = 25  # bootstrap refits in one task
FARTHEST = 20.0  # eV: a profile that has not risen by then has no limit on that side


def _run(work: Callable[..., T], tasks: Sequence[tuple[Any, ...]], jobs: int | None, progress: Progress) -> list[T]:
    from joblib import Parallel, delayed

    done: list[T] = []
    for result in Parallel(n_jobs=jobs, return_as="generator")(delayed(work)(*task) for task in tasks):
        done.append(result)
        if progress:
            progress(len(done), len(tasks))
    return done


def _need_a_fit(problem: Problem, job: str) -> None:
    if not problem.fitted or (job != "cross-validation" and not problem.parameters.free):
        raise InputError(f"{problem.study.document.source.name}: {job} needs a fit. Give data, and free an integral.")


def _predict_held_out(problem: Problem, held: Array) -> list[Record]:
    """A whole fit from the recipe's own starts, so that nothing of the held-out rows reaches it."""
    solution = solve(problem, ~held)
    values, gradients = solution.rows.values, solution.rows.jacobian
    found = spectra(
        problem, solution, {o.level for o, out in zip(problem.fitted, held, strict=True) if out and o.level}
    )
    rows = []
    for i in np.flatnonzero(held):
        observation, angle = problem.fitted[i], bool(problem.is_angle[i])
        state = next(s for s in found[observation.row.molecule].states if s.level == observation.level)
        extra = np.hypot(0.0 if angle else state.extra_error, problem.uncertainties[i])
        row = with_errors(
            solution.covariance, values[i], gradients[i], "predicted stderr prediction_error", angle, extra
        )
        residual = None if row["predicted"] is None else float(problem.targets[i] - row["predicted"])
        rows.append(describe(observation) | row | {"residual": residual, "flags": state.flags})
    return rows


def _score(rows: list[Record]) -> Record:
    known = [row for row in rows if row["predicted"] is not None]
    misses, errors = (np.array([abs(row[key]) for row in known]) for key in ("residual", "prediction_error"))
    return {
        "rows": len(rows),
        "predicted": len(known),
        "mean_error": float(misses.mean()) if known else None,
        "largest_error": float(misses.max()) if known else None,
        "median_prediction_error": float(np.median(errors)) if known else None,
        "within_two_errors": int(np.sum(misses <= 2 * errors)),
    }


def crossvalidate(problem: Problem, by: str, jobs: int | None, progress: Progress) -> Record:
    if by not in ("row", "molecule"):
        raise InputError(f"cross-validation cannot leave out by {by!r}. Choose row or molecule.")
    _need_a_fit(problem, "cross-validation")
    names = np.array([o.species.name for o in problem.fitted]) if by == "molecule" else np.arange(len(problem.fitted))
    folds = _run(_predict_held_out, [(problem, names == name) for name in dict.fromkeys(names)], jobs, progress)
    rows = [row for fold in folds for row in fold]
    kinds = {"Te": ABOVE_GROUND, "energy": ("energy", "De", "D0"), "angle": ("angle",)}
    summary = {name: _score(own) for name, kind in kinds.items() if (own := [r for r in rows if r["kind"] in kind])}
    return header(problem, []) | {"by": by, "summary": summary, "observations": rows}


def refit_batch(problem: Problem, solution: Solution, noise: Array) -> Array:
    """The fitted parameters for each row of `noise`: unit normal numbers for the data, then for the priors."""
    parameters, rows = problem.parameters, len(problem.fitted)
    fitted, centres = solution.rows.values, parameters.penalty @ solution.x
    sigma = solution.covariance.sigma / np.sqrt(solution.weights.robust) * ~problem.is_flat
    factor, found = solution.weights.factor, []
    tolerance = 1e-4 * min(1.0, float(np.max(sigma * factor)) ** 2)  # a hundredth of a standard error
    for draw in noise:
        goal = objective(problem, factor, fitted + sigma * draw[:rows], centres + draw[rows:])
        found.append(refine(goal, solution.x, parameters.low, parameters.high, tolerance).x)
    return np.array(found)


def _resample(problem: Problem, solution: Solution, noise: Array, quantities: list[Quantity]) -> Array:
    calculate, slots = problem.quantities(quantities), [slot.index for slot in problem.parameters.slots]
    return np.array(
        [[*problem.parameters(x)[0][slots], *calculate(x)[0]] for x in refit_batch(problem, solution, noise)]
    )


def bootstrap(problem: Problem, samples: int | None, seed: int | None, jobs: int | None, progress: Progress) -> Record:
    """Parametric: each sample adds normal noise, of the size behind `stderr`, to the calculated rows and the priors."""
    _need_a_fit(problem, "the bootstrap")
    seed = problem.study.recipe.fitting.seed if seed is None else seed
    if samples is None:  # a search for angles takes a hundred times as long as a level
        searches = problem.is_angle.any() or any(v.angles is None for s in problem.species.values() for v in s.levels)
        samples = 50 if searches else 1000
    if not 10 <= samples <= 100_000 or seed < 0:
        raise InputError("the bootstrap takes 10 to 100,000 samples, and a seed that is not negative.")
    solution, parameters = solve(problem), problem.parameters
    found = spectra(problem, solution)
    theta, by_x = parameters(solution.x)
    entries = [({"molecule": s.species.name, "name": s.name}, theta[s.index], by_x[s.index]) for s in parameters.slots]
    quantities = []
    for state, quantity, value, gradient in measurable(found):
        if quantity.minus is None or not state.flags:  # a ground state, or one that the model does well
            quantities.append(quantity)
            entries.append((named(state, quantity), value, gradient))
    noise = np.random.default_rng(seed).normal(size=(samples, len(problem.fitted) + len(parameters.penalty)))
    tasks = [(problem, solution, noise[first : first + BATCH], quantities) for first in range(0, samples, BATCH)]
    rows = []
    for (name, value, gradient), draws in zip(
        entries, np.vstack(_run(_resample, tasks, jobs, progress)).T, strict=True
    ):
        row = name | with_errors(solution.covariance, value, gradient, "value stderr")
        spread = draws.std(ddof=1), *np.percentile(draws, [2.5, 97.5])
        rows.append(
            row
            | {k: number(v, row["stderr"] is not None) for k, v in zip(("spread", "low", "high"), spread, strict=True)}
        )
    return header(problem, diagnostics.warnings(problem, solution, found)) | {
        "seed": seed,
        "samples": samples,
        "integrals": [row for row, slot in zip(rows, parameters.slots, strict=False) if parameters.varies[slot.index]],
        "states": rows[len(parameters.slots) :],
    }


def _limit(problem: Problem, solution: Solution, slot: int, sigmas: int, side: int) -> float | None:
    """Where χ², with all else refitted, has risen by sigmas². A bound stops the search, and is the limit."""
    parameters = problem.parameters
    goal = objective(problem, np.sqrt(solution.weights.robust) / np.maximum(solution.covariance.sigma, 1e-6))
    best = refine(goal, solution.x, parameters.low, parameters.high)
    theta, by_x = parameters(best.x)
    step = float(np.clip(np.linalg.norm(by_x[slot] @ solution.covariance.scaled_root), 1e-6, 1.0))
    if not solution.covariance.errors(by_x[[slot]]).determined[0]:
        step = 1.0

    def held_at(distance: float) -> tuple[float, float]:
        def pinned(x: Array) -> tuple[Array, Array]:  # a spring thirty times stiffer than the data holds the integral
            (residuals, jacobian), (values, slopes) = goal(x), parameters(x)
            pull = 30 / step * (values[slot] - theta[slot] - side * distance)
            return np.append(residuals, pull), np.vstack([jacobian, 30 / step * slopes[slot]])

        x = refine(pinned, best.x, parameters.low, parameters.high, 1e-8).x
        return float(np.sum(goal(x)[0] ** 2)) - best.cost - sigmas**2, float(parameters(x)[0][slot])

    near, far = 0.0, sigmas * step
    while (found := held_at(far))[0] < 0:
        if abs(found[1] - theta[slot]) < 0.7 * far:
            return found[1]
        if far > FARTHEST:
            return None
        near, far = far, 1.5 * far
    return held_at(brentq(lambda distance: held_at(distance)[0], near, far, xtol=1e-4 * step))[1]


def profile(problem: Problem, integral: str, molecule: str | None, jobs: int | None, progress: Progress) -> Record:
    _need_a_fit(problem, "a profile")
    parameters = problem.parameters
    varying = [slot for slot in parameters.slots if parameters.varies[slot.index]]
    slots = [slot for slot in varying if slot.name == integral]
    if not slots:
        raise InputError(f"{integral} is not fitted in this recipe. {nearest(integral, (s.name for s in varying))}")
    if molecule and not (own := [slot for slot in slots if slot.species.molecule == parse_molecule(molecule)]):
        raise InputError(
            f"{integral} is not fitted for {molecule}. {nearest(molecule, (s.species.name for s in slots))}"
        )
    solution = solve(problem)
    theta, by_x = parameters(solution.x)
    shared: dict[bytes, list[Any]] = {}
    for slot in own if molecule else slots:
        shared.setdefault(by_x[slot.index].tobytes() + theta[slot.index].tobytes(), []).append(slot)
    ends = {"low_68": (1, -1), "high_68": (1, 1), "low_95": (2, -1), "high_95": (2, 1)}
    tasks = [(problem, solution, group[0].index, *end) for group in shared.values() for end in ends.values()]
    limits, rows = iter(_run(_limit, tasks, jobs, progress)), []
    for group in shared.values():
        row = with_errors(solution.covariance, theta[group[0].index], by_x[group[0].index], "value stderr")
        row |= {
            key: number(np.nan if (limit := next(limits)) is None else limit, solution.covariance.has_scale)
            for key in ends
        }
        rows += [{"molecule": slot.species.name, "name": integral, **row} for slot in group]
    return header(problem, diagnostics.warnings(problem, solution, spectra(problem, solution))) | {"integrals": rows}
