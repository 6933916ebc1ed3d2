"""The parametric bootstrap: refits to noisy copies of the calculated rows and of the penalties.

Each refit starts at the solution, and a few Gauss–Newton steps finish it. That is the one shortcut past lmfit, whose
set-up would take ten times as long as these steps. A test holds it to lmfit's answers.
"""

from dataclasses import replace

import numpy as np

from workbench.core.arrays import Array
from workbench.fitting.minimize import FLAT, MOST_STEPS, attempt
from workbench.fitting.solve import Solution
from workbench.fitting.task import Function, Task, Unknowns

FIRST_REACH, LEAST_REACH = 2.0, 1e-7  # eV: how far one step may go
CLOSE_ENOUGH = 1e-4  # in χ²: a hundredth of a standard error


def _step(sizes: Array, pulls: Array, reach: float) -> Array:
    """The Gauss–Newton step along each singular direction, damped until it is no longer than `reach`."""
    step, damping = pulls / sizes, sizes[-1] ** 2 / 4
    while step @ step > reach**2:
        step, damping = sizes * pulls / (sizes**2 + damping), 2 * damping
    return step


def refine(objective: Function, unknowns: Unknowns, x: Array, tolerance: float) -> Array:
    """Gauss–Newton from `x` in a trust region, until the `objective` has less than `tolerance` of χ² to gain."""
    here, reach = attempt(objective, x), FIRST_REACH
    for _ in range(MOST_STEPS):
        if here is None or reach < LEAST_REACH:
            break
        residuals, jacobian = here
        cost, slope = float(residuals @ residuals), residuals @ jacobian
        movable = ~(((x <= unknowns.low) & (slope > 0)) | ((x >= unknowns.high) & (slope < 0)))
        u, sizes, vt = np.linalg.svd(jacobian[:, movable], full_matrices=False)
        rank = np.count_nonzero(sizes > FLAT)
        pulls = residuals @ u[:, :rank]
        if pulls @ pulls < tolerance:
            break
        step = np.zeros(len(x))
        step[movable] = -_step(sizes[:rank], pulls, reach) @ vt[:rank]
        trial, length = np.minimum(np.maximum(x + step, unknowns.low), unknowns.high), float(np.sqrt(step @ step))
        there = attempt(objective, trial)
        gain = cost - float(there[0] @ there[0]) if there else -np.inf
        expected = cost - float(np.sum((residuals + jacobian @ step) ** 2))
        reach = max(reach, 2 * length) if gain > expected / 4 else length / 4
        if gain > 0:
            x, here = trial, there
            if gain < tolerance:
                break
    return x


def draw_noise(task: Task, samples: int, seed: int) -> Array:
    """Unit normal numbers: for each of the `samples`, one for each row of the `task` and one for each penalty."""
    return np.random.default_rng(seed).normal(size=(samples, len(task.targets) + len(task.penalties.targets)))


def noisy_objectives(task: Task, solution: Solution, noise: Array) -> list[Function]:
    """One objective for each line of `noise`: the `task` with data drawn about the `solution`, as `stderr` assumes."""
    rows, calculated = len(task.targets), task.targets + solution.residuals
    root = replace(solution.covariance.scaled, noise=task.noise).root * (task.plateaus == 0)[:, None]
    centres, objectives = task.penalties.matrix @ solution.x, []
    for draw in noise:
        penalties = replace(task.penalties, targets=centres + draw[rows:])
        copy = replace(task, targets=calculated + root @ draw[:rows], penalties=penalties)
        objectives.append(copy.objective(solution.weights.whitening))
    return objectives


def refit(task: Task, solution: Solution, noise: Array) -> Array:
    """The parameters that fit each of the noisy copies of the `task` about its `solution`."""
    shrunk = np.min(solution.covariance.scaled.sizes / solution.weights.sizes, initial=1.0)  # less noise, less χ²
    goals = noisy_objectives(task, solution, noise)
    return np.array([refine(goal, task.unknowns, solution.x, CLOSE_ENOUGH * shrunk**2) for goal in goals])
