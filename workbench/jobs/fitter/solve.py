"""The whole fit: several starts, the weights that the residuals call for, and any other minimum that fits as well."""

from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS
from workbench.errors import FitError
from workbench.jobs.fitter.covariance import Covariance, covariance, independent_parts
from workbench.jobs.fitter.minimize import Minimum, Objective, refine, search
from workbench.jobs.fitter.weights import Rows, Weights, first_weights, objective, reweigh, rows_at
from workbench.problem.parameters import Parameters
from workbench.problem.problem import Problem

AS_GOOD = 4.0  # in χ²: two standard deviations
ROUGH = 1e-4  # in χ²: enough to tell one minimum from another


@dataclass(frozen=True)
class Solution:
    x: Array
    weights: Weights
    rows: Rows
    covariance: Covariance
    rivals: list[tuple[Array, float]]  # other minima, each with its excess χ²
    settled: bool
    starts: int


def _starts(problem: Problem) -> list[Array]:
    parameters, fitting = problem.parameters, problem.study.recipe.fitting
    centre, spread = np.array([(INTEGRALS[p.integral].start, INTEGRALS[p.integral].spread) for p in parameters.free]).T
    stationary = (parameters.start == 0) & [INTEGRALS[p.integral].phased for p in parameters.free]
    starts = [np.where(stationary, centre / 2, parameters.start)]
    if not problem.calculate.linear:
        draws = np.random.default_rng(fitting.seed).normal(size=(fitting.starts - 1, len(spread)))
        starts += [(parameters.start if i % 2 else parameters.usual) + spread * draw for i, draw in enumerate(draws)]
    return [np.clip(start, parameters.low, parameters.high) for start in starts]


def _usual_signs(goal: Objective, parameters: Parameters, x: Array) -> Array:
    """Where the sign of an integral makes no difference, take the conventional one."""
    wrong = [
        k
        for k, parameter in enumerate(parameters.free)
        if INTEGRALS[parameter.integral].phased and x[k] * INTEGRALS[parameter.integral].start < 0
    ]
    for chosen in [wrong, *([k] for k in wrong)] if wrong else []:
        flipped = x.copy()
        flipped[chosen] = -x[chosen]
        still_wrong = all(x[k] * INTEGRALS[parameters.free[k].integral].start < 0 for k in chosen)
        inside = (parameters.low <= flipped).all() and (flipped <= parameters.high).all()
        if still_wrong and inside and np.allclose(goal(flipped)[0], goal(x)[0], atol=1e-4):
            x = flipped
    return x


def _choose(goal: Objective, parameters: Parameters, found: list[Array], margin: float) -> tuple[Array, list[Array]]:
    """The best of the minima for each independent part of the fit, and the whole with one part at another minimum."""
    evaluated = [goal(x) for x in found]
    row_parts, parts = independent_parts(np.sum([np.abs(jacobian) for _, jacobian in evaluated], axis=0))
    best, others = found[0].copy(), []
    for part in np.unique(parts):
        own = parts == part
        costs = np.array([np.sum(residuals[row_parts == part] ** 2) for residuals, _ in evaluated])
        distances = np.array([np.abs(x - parameters.start)[own].sum() for x in found])
        # Of equally good minima, the one nearest the recipe's start.
        first = int(np.argmin(np.where(costs < costs.min() + 10 * ROUGH, distances, np.inf)))
        best[own], seen = found[first][own], [found[first][own]]
        for x, cost in zip(found, costs, strict=True):
            if cost < costs.min() + margin and all(np.abs(x[own] - other).max() > 0.02 for other in seen):
                seen.append(x[own])
                others.append((own, x))
    return best, [np.where(own, x, best) for own, x in others]


def _settle(problem: Problem, weights: Weights, x: Array) -> tuple[Minimum, Weights]:
    """Alternate between the integrals and the scatter until neither moves."""
    low, high = problem.parameters.low, problem.parameters.high
    for _ in range(100):
        before, weights = weights, reweigh(problem, weights, x)
        minimum = refine(objective(problem, weights.factor), x, low, high)
        x = minimum.x
        if np.abs(weights.factor - before.factor).max(initial=0) <= 1e-6 * weights.factor.max(initial=0):
            break
    return minimum, weights


def solve(problem: Problem, used: Array | None = None) -> Solution:
    """`used` says which of the fitted rows take part."""
    parameters = problem.parameters
    low, high = parameters.low, parameters.high
    weights = first_weights(problem, np.ones(len(problem.fitted), bool) if used is None else used)
    x, starts = parameters.start, []
    others: list[Array] = []
    if parameters.free:
        goal, starts = objective(problem, weights.factor), _starts(problem)
        starts[0] = search(goal, starts[0], low, high)
        minima = [refine(goal, start, low, high, ROUGH) for start in starts]
        found = [_usual_signs(goal, parameters, minimum.x) for minimum in minima if np.isfinite(minimum.cost)]
        if not found:
            raise FitError("the model has no finite value at any start. Give the free integrals other values.")
        # The scatter is not known yet, so for now be generous about which minima to keep.
        x, others = _choose(goal, parameters, found, margin=4 * AS_GOOD + min(minimum.cost for minimum in minima))
    best, weights = _settle(problem, weights, x)
    goal = objective(problem, weights.factor)
    rivals = sorted((refine(goal, other, low, high, ROUGH) for other in others), key=lambda rival: rival.cost)
    if rivals and rivals[0].cost < best.cost - 10 * ROUGH:  # with the final weights, the order has changed
        former = best
        best, weights = _settle(problem, weights, rivals[0].x)
        goal = objective(problem, weights.factor)
        rivals = [refine(goal, rival.x, low, high, ROUGH) for rival in [former, *rivals[1:]]]
    x = _usual_signs(goal, parameters, best.x)
    close = [(rival.x, rival.cost - best.cost) for rival in rivals if rival.cost < best.cost + AS_GOOD]
    rows = rows_at(problem, weights, x)
    return Solution(x, weights, rows, covariance(problem, weights, rows), close, best.settled, len(starts))
