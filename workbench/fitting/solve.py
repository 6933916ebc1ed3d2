"""The whole fit: several starts, the weights that the residuals call for, and any other minimum that fits as well."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.core.arrays import Array
from workbench.errors import FitError
from workbench.fitting.covariance import Covariance, covariance, independent_parts
from workbench.fitting.minimize import ROUGH, MinimizerResult, Minimum, minimize
from workbench.fitting.scatter import Weights, change, first_weights, reweigh
from workbench.fitting.task import Function, Task, Unknowns

AS_GOOD = 4.0  # in χ²: two standard deviations
SAME_COST = 1e-3  # in χ²: closer than a rough search can tell
SAME_PLACE = 0.02  # eV: minima closer than this in every parameter are one
SAME_RESIDUAL = 1e-4  # in σ
SAME_WEIGHT = 1e-6  # the relative change of the weights at which the fit stands
MOST_ROUNDS = 100


@dataclass(frozen=True)
class Rival:
    """Another minimum."""

    x: Array
    excess: float  # in χ²


@dataclass(frozen=True)
class Solution:
    x: Array
    residuals: Array  # calculated − observed
    counts: Array  # whether a row measures the parameters. The covariance is that of the rows that do
    weights: Weights
    scatter: Array  # of each kind of source
    covariance: Covariance
    rivals: list[Rival]
    settled: bool
    starts: int
    lmfit: MinimizerResult | None  # of the last search; None if nothing is free


def _starts(task: Task) -> list[Array]:
    """The task's own start, and for a nonlinear task seeded ones: in turn about the usual values, and about that."""
    unknowns = task.unknowns
    stationary = (unknowns.start == 0) & (unknowns.phases != 0)  # the values are even in a phase
    starts = [np.where(stationary, unknowns.phases / 2, unknowns.start)]
    if not task.linear:
        draws = np.random.default_rng(task.seed).normal(size=(task.starts - 1, len(unknowns.start)))
        for i, draw in enumerate(draws):
            starts.append((unknowns.start if i % 2 else unknowns.usual) + unknowns.spread * draw)
    return [np.clip(start, unknowns.low, unknowns.high) for start in starts]


def _usual_signs(goal: Function, unknowns: Unknowns, x: Array) -> Array:
    """Where the sign of a parameter makes no difference, take the conventional one: for all at once, or one by one."""
    wrong = np.flatnonzero(x * unknowns.phases < 0).tolist()
    if not wrong:
        return x
    residuals = goal(x)[0]
    for chosen in [wrong, *([k] for k in wrong)]:
        flipped = x.copy()
        flipped[chosen] = -x[chosen]
        still_wrong = (x[chosen] * unknowns.phases[chosen] < 0).all()
        inside = (unknowns.low <= flipped).all() and (flipped <= unknowns.high).all()
        if still_wrong and inside and np.allclose(goal(flipped)[0], residuals, atol=SAME_RESIDUAL):
            x = flipped
    return x


def _choose(goal: Function, start: Array, found: list[Array], margin: float) -> tuple[Array, list[Array]]:
    """The best of the minima for each independent part of the fit, and the whole with one part at another minimum."""
    evaluated = [goal(x) for x in found]
    row_parts, parts = independent_parts(np.sum([np.abs(jacobian) for _, jacobian in evaluated], axis=0))
    best, others = found[0].copy(), []
    for part in np.unique(parts):
        own = parts == part
        costs = np.array([np.sum(residuals[row_parts == part] ** 2) for residuals, _ in evaluated])
        distances = np.array([np.abs(x - start)[own].sum() for x in found])
        nearest = int(np.argmin(np.where(costs < costs.min() + SAME_COST, distances, np.inf)))  # of the equally good
        best[own], seen = found[nearest][own], [found[nearest][own]]
        for x, cost in zip(found, costs, strict=True):
            if cost < costs.min() + margin and all(np.abs(x[own] - other).max() > SAME_PLACE for other in seen):
                seen.append(x[own])
                others.append((own, x))
    return best, [np.where(own, x, best) for own, x in others]


def _explore(task: Task, starts: list[Array]) -> tuple[Array, list[Array]]:
    """The best minimum that the starts lead to under the first weights, and the others that may prove as good."""
    goal = task.objective(first_weights(task.noise).whitening)
    minima = [minimize(goal, task.unknowns, start, ROUGH) for start in starts]
    found = [_usual_signs(goal, task.unknowns, minimum.x) for minimum in minima if np.isfinite(minimum.cost)]
    if not found:
        raise FitError("the model has no finite value at any start. Give the free integrals other values.")
    # The scatter is not known yet, and may be twice the usual: be generous about which minima to keep.
    return _choose(goal, task.unknowns.start, found, margin=4 * AS_GOOD + min(minimum.cost for minimum in minima))


def _counts(task: Task, x: Array) -> Array:
    if not task.plateaus.any():
        return np.ones(len(task.targets), bool)
    return np.abs(task.calculate(x)[0] - task.targets) >= task.plateaus


def _reweigh(task: Task, weights: Weights, x: Array) -> tuple[Weights, Array]:
    """From the rows that count."""
    counted = task.only(_counts(task, x))
    better, scatter = reweigh(counted, replace(weights, noise=counted.noise), x)
    return replace(better, noise=task.noise), scatter


def _settle(task: Task, weights: Weights, x: Array) -> tuple[Minimum, Weights, Array]:
    """Alternate between the parameters and the scatter until neither moves."""
    weights, scatter = _reweigh(task, weights, x)
    for _ in range(MOST_ROUNDS):
        goal = task.objective(weights.whitening)
        minimum = minimize(goal, task.unknowns, _usual_signs(goal, task.unknowns, x))
        x = minimum.x
        better, better_scatter = _reweigh(task, weights, x)
        if change(weights, better) < SAME_WEIGHT:
            break
        weights, scatter = better, better_scatter
    return minimum, weights, scatter


def _follow(task: Task, weights: Weights, others: list[Array]) -> list[Minimum]:
    """Other minima under these weights, the best first."""
    goal = task.objective(weights.whitening)
    return sorted((minimize(goal, task.unknowns, x, ROUGH) for x in others), key=lambda minimum: minimum.cost)


def solve(task: Task) -> Solution:
    """Fit a `task`."""
    starts = _starts(task) if task.unknowns.names else []
    x, others = _explore(task, starts) if starts else (task.unknowns.start, [])
    best, weights, scatter = _settle(task, first_weights(task.noise), x)
    rivals = _follow(task, weights, others)
    if rivals and rivals[0].cost < best.cost - SAME_COST:  # with the final weights, the order has changed
        others = [best.x, *(rival.x for rival in rivals[1:])]
        best, weights, scatter = _settle(task, weights, rivals[0].x)
        rivals = _follow(task, weights, others)
    counts = _counts(task, best.x)
    counted = task.only(counts)
    return Solution(
        x=best.x,
        residuals=task.calculate(best.x)[0] - task.targets,
        counts=counts,
        weights=weights,
        scatter=scatter,
        covariance=covariance(counted, replace(weights, noise=counted.noise), best.x),
        rivals=[Rival(rival.x, rival.cost - best.cost) for rival in rivals if rival.cost < best.cost + AS_GOOD],
        settled=best.settled,
        starts=len(starts),
        lmfit=best.lmfit,
    )
