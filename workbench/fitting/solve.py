"""The whole fit: several starts, the weights that the residuals call for, and any other minimum that fits as well."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from workbench.core.arrays import Array
from workbench.errors import FitError
from workbench.fitting.covariance import Covariance, covariance, independent_parts
from workbench.fitting.minimize import LARGE, ROUGH, Minimum, minimize
from workbench.fitting.scatter import Weights, change, first_weights, reweigh
from workbench.fitting.task import Function, Task, Unknowns
from workbench.parallel import Progress

if TYPE_CHECKING:
    from workbench.fitting.with_lmfit import MinimizerResult

AS_GOOD = 4.0  # in χ²: two standard deviations
SAME_COST = 1e-3  # in χ²: closer than a rough search can tell
SAME_PLACE = 0.02  # eV: minima closer than this in every parameter are one
SAME_RESIDUAL = 1e-4  # in σ
SAME_WEIGHT = 1e-6  # the relative change of the weights at which the fit stands
MOST_ROUNDS = 20
STARTS_IF_LARGE = 2


@dataclass(frozen=True)
class Rival:
    """Another minimum."""

    x: Array
    excess: float  # in χ²


@dataclass(frozen=True)
class Solution:
    start: Array  # as the recipe gives it
    x: Array
    residuals: Array  # calculated − observed
    counts: Array  # whether a row measures the parameters. The covariance is that of the rows that do
    weights: Weights
    scatter: Array  # of each kind of source
    covariance: Covariance
    rivals: list[Rival]
    settled: bool
    starts: int
    lmfit: "MinimizerResult | None"  # of the last search; None if nothing is free


def _starts(task: Task) -> list[Array]:
    """The task's own start, and for a nonlinear task seeded ones: in turn about the usual values, and about that."""
    unknowns = task.unknowns
    stationary = (unknowns.start == 0) & (unknowns.phases != 0)  # the values are even in a phase
    starts = [np.where(stationary, unknowns.phases / 2, unknowns.start)]
    if not task.linear:
        count = task.starts if len(unknowns.start) <= LARGE else min(task.starts, STARTS_IF_LARGE)
        draws = np.random.default_rng(task.seed).normal(size=(count - 1, len(unknowns.start)))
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


def _choose(goal: Function, start: Array, found: list[Array], margin: float) -> tuple[Array, list[Rival]]:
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
        for x, excess in zip(found, costs - costs[nearest], strict=True):
            new = all(np.abs(x[own] - other).max() > SAME_PLACE for other in seen)
            if excess < margin and new and (row_parts == part).any():
                seen.append(x[own])
                others.append((own, x, float(excess)))
    return best, [Rival(np.where(own, x, best), excess) for own, x, excess in others]


def _bundled(best: Array, rivals: list[Rival]) -> list[Array]:
    """The fewest points that hold all the rivals.

    Those in different parts do not meet, and are followed in one search.
    """
    points: list[Array] = []
    for rival in rivals:
        moved = rival.x != best
        if (point := next((each for each in points if (each == best)[moved].all()), None)) is None:
            points.append(rival.x.copy())
        else:
            point[moved] = rival.x[moved]
    return points


def _explore(task: Task, starts: list[Array], progress: Progress) -> tuple[Array, list[Array]]:
    """The best minimum that the starts lead to under the first weights, and points that hold its rivals."""
    goal, minima = task.objective(first_weights(task.noise).whitening), []
    for start in starts:
        minima.append(minimize(goal, task.unknowns, start, ROUGH))
        if progress:
            progress(len(minima), len(starts) + 1)  # the last step settles the weights
    found = [_usual_signs(goal, task.unknowns, minimum.x) for minimum in minima if np.isfinite(minimum.cost)]
    if not found:
        raise FitError(
            "the energies cannot be calculated at any starting point. Give the free integrals other starting values."
        )
    # The scatter is not known yet, and may be twice the usual: be generous about which minima to keep.
    best, rivals = _choose(goal, task.unknowns.start, found, 4 * AS_GOOD + min(minimum.cost for minimum in minima))
    return best, _bundled(best, rivals)


def _counts(task: Task, x: Array) -> Array:
    if not task.plateaus.any():
        return np.ones(len(task.targets), bool)
    return np.abs(task.calculate(x)[0] - task.targets) >= task.plateaus


def _reweigh(task: Task, weights: Weights, x: Array) -> tuple[Weights, Array]:
    """New weights, from the residuals of the rows that count."""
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
        if change(weights, better) < SAME_WEIGHT or not minimum.settled:
            break
        weights, scatter = better, better_scatter
    return minimum, weights, scatter


def _follow(task: Task, weights: Weights, best: Array, others: list[Array]) -> tuple[Array, list[Rival]]:
    """The best minimum under these weights, which is `best` unless another is clearly better, and its rivals."""
    if not others:
        return best, []
    goal = task.objective(weights.whitening)
    found = [minimize(goal, task.unknowns, x, ROUGH).x for x in others]
    return _choose(goal, best, [best, *found], AS_GOOD)


def solve(task: Task, progress: Progress = None) -> Solution:
    """Fit a `task`, and report the `progress` through its starts."""
    starts = _starts(task) if task.unknowns.names else []
    x, others = _explore(task, starts, progress) if starts else (task.unknowns.start, [])
    best, weights, scatter = _settle(task, first_weights(task.noise), x)
    x, rivals = _follow(task, weights, best.x, others)
    if (x != best.x).any():  # with the final weights, the order has changed
        others = _bundled(x, rivals)
        best, weights, scatter = _settle(task, weights, x)
        rivals = _follow(task, weights, best.x, others)[1]
    counts = _counts(task, best.x)
    counted = task.only(counts)
    return Solution(
        start=task.unknowns.start,
        x=best.x,
        residuals=task.calculate(best.x)[0] - task.targets,
        counts=counts,
        weights=weights,
        scatter=scatter,
        covariance=covariance(counted, replace(weights, noise=counted.noise), best.x),
        rivals=sorted(rivals, key=lambda rival: rival.excess),
        settled=best.settled,
        starts=len(starts),
        lmfit=best.lmfit,
    )
