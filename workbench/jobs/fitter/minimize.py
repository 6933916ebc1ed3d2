"""Least squares. lmfit makes the fit; `refine` lands it exactly on bounds, and repeats it cheaply from nearby.

An objective gives the weighted residuals and their exact Jacobian, ties included, so lmfit sees only free parameters.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import lmfit
import numpy as np

from workbench.core.arrays import Array
from workbench.errors import InputError

Objective = Callable[[Array], tuple[Array, Array]]
FLAT = 1e-5  # a direction that moves the residuals by fewer σ per eV is not followed
MOST_STEPS = 200


@dataclass(frozen=True)
class Minimum:
    x: Array
    cost: float
    settled: bool


def _attempt(objective: Objective, x: Array) -> tuple[Array, Array] | None:
    """None where the model has no value: a tie divides by 0, or the overlaps are impossible."""
    try:
        residuals, jacobian = objective(x)
    except (InputError, np.linalg.LinAlgError):
        return None
    return (residuals, jacobian) if np.isfinite(residuals @ residuals + jacobian.sum()) else None


def search(objective: Objective, start: Array, low: Array, high: Array) -> Array:
    """Levenberg–Marquardt through lmfit."""
    margin = 0.01 * np.minimum(high - low, 1)
    start = np.clip(start, low + margin, high - margin)  # lmfit never leaves a bound that it starts on
    first = _attempt(objective, start)
    if first is None:
        return start
    last = {start.tobytes(): first}
    # A faint pull to the start keeps the search from drifting along undetermined directions, and gives it as many
    # residuals as unknowns. `refine` and the errors do without it.
    pull = 1e-4 * np.eye(len(start))

    def evaluate(parameters: lmfit.Parameters) -> tuple[Array, Array]:
        x = np.array([parameter.value for parameter in parameters.values()])
        if x.tobytes() not in last:
            last.clear()
            last[x.tobytes()] = _attempt(objective, x) or (np.full_like(first[0], 1e12), first[1])
        residuals, jacobian = last[x.tobytes()]
        return np.concatenate([residuals, pull @ (x - start)]), np.vstack([jacobian, pull])

    parameters = lmfit.Parameters()
    parameters.add_many(*((f"x{i}", start[i], True, low[i], high[i]) for i in range(len(start))))
    fitter = lmfit.Minimizer(lambda p: evaluate(p)[0], parameters, calc_covar=False)
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):  # about lmfit's own covariance
        result = fitter.leastsq(Dfun=lambda p: evaluate(p)[1], factor=1.0, max_nfev=MOST_STEPS)
    return np.array([parameter.value for parameter in result.params.values()])


def _step(sizes: Array, pulls: Array, reach: float) -> Array:
    """The Gauss–Newton step along each singular direction, damped until it is no longer than `reach`."""
    step, damping = pulls / sizes, sizes[-1] ** 2 / 4
    while step @ step > reach**2:
        step, damping = sizes * pulls / (sizes**2 + damping), 2 * damping
    return step


def refine(objective: Objective, x: Array, low: Array, high: Array, tolerance: float = 1e-12) -> Minimum:
    """Gauss–Newton in a trust region, until χ² has less than `tolerance` to gain."""
    here, reach = _attempt(objective, x), 2.0
    if here is None:
        return Minimum(x, np.inf, False)
    for _ in range(MOST_STEPS):
        residuals, jacobian = here
        cost, slope = float(residuals @ residuals), residuals @ jacobian
        movable = ~(((x <= low) & (slope > 0)) | ((x >= high) & (slope < 0)))
        u, sizes, vt = np.linalg.svd(jacobian[:, movable], full_matrices=False)
        rank = np.count_nonzero(sizes > FLAT)
        pulls = residuals @ u[:, :rank]
        if pulls @ pulls < tolerance or reach < 1e-7:
            return Minimum(x, cost, True)
        step = np.zeros(len(x))
        step[movable] = -_step(sizes[:rank], pulls, reach) @ vt[:rank]
        trial, length = np.minimum(np.maximum(x + step, low), high), float(np.sqrt(step @ step))
        there = _attempt(objective, trial)
        gain = cost - float(there[0] @ there[0]) if there else -np.inf
        expected = cost - float(np.sum((residuals + jacobian @ step) ** 2))
        reach = max(reach, 2 * length) if gain > expected / 4 else length / 4
        if there and gain > 0:
            x, here = trial, there
            if gain < tolerance:
                return Minimum(x, cost - gain, True)
    return Minimum(x, float(here[0] @ here[0]), False)
