"""Least squares through lmfit, which makes every fit that is reported, and each of its starts.

An objective gives the weighted residuals and their exact Jacobian, ties included, so lmfit sees only free parameters.
Its method `least_squares` hands the bounds to scipy as they are; under `leastsq`, a start on a bound never moves.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from workbench.core.arrays import Array
from workbench.errors import InputError
from workbench.fitting.task import Function, Unknowns

if TYPE_CHECKING:
    from workbench.fitting.with_lmfit import MinimizerResult

FLAT = 1e-5  # a direction that moves the residuals by fewer σ per eV counts as not moving them
# In σ per eV. A faint pull to the start keeps a search from drifting along undetermined directions. It moves a
# parameter by a hundred-millionth of its variance for each eV travelled.
PULL = 1e-4
MOST_STEPS = 200
# A step costs the cube of the parameters. With more than LARGE, a fit that wanders must stop sooner to end in a minute.
LARGE, STEPS_IF_LARGE = 200, 40
SMALLEST_STEP = 1e-7  # relative. Searches for angles are no more precise, so shorter steps only chase their noise
NO_VALUE = 1e12  # the residual where the model has none, from which a search turns back
ON_BOUND = 1e-6  # scipy stays strictly inside the bounds, by less than this
EXACT, ROUGH = 1e-11, 1e-5  # the share of χ² left to gain: for a result, and to tell one minimum from another


@dataclass(frozen=True)
class Minimum:
    x: Array
    cost: float  # χ², with the penalties
    settled: bool
    lmfit: "MinimizerResult | None" = None


def attempt(objective: Function, x: Array) -> tuple[Array, Array] | None:
    """The `objective` at `x`. None where the model has no value: a tie divides by 0, or the overlaps are impossible."""
    try:
        residuals, jacobian = objective(x)
    except (InputError, np.linalg.LinAlgError):
        return None
    return (residuals, jacobian) if np.isfinite(residuals @ residuals + jacobian.sum()) else None


def _onto_bounds(x: Array, unknowns: Unknowns) -> Array:
    x = np.where(x - unknowns.low < ON_BOUND, unknowns.low, x)
    return np.where(unknowns.high - x < ON_BOUND, unknowns.high, x)


def minimize(objective: Function, unknowns: Unknowns, start: Array, tolerance: float = EXACT) -> Minimum:
    """The minimum of the `objective` downhill from `start`, within the bounds of the `unknowns`."""
    from workbench.fitting.with_lmfit import least_squares, values_of

    first = attempt(objective, start)
    if first is None:
        return Minimum(start, np.inf, False)
    if not len(start):
        return Minimum(start, float(first[0] @ first[0]), True)
    last, pull = {start.tobytes(): first}, PULL * np.eye(len(start))
    tried: list[tuple[float, Array]] = []

    def at(x: Array) -> tuple[Array, Array]:
        if x.tobytes() not in last:  # lmfit asks for the residuals and the Jacobian in two calls
            last.clear()
            last[x.tobytes()] = attempt(objective, x) or (np.full_like(first[0], NO_VALUE), first[1])
        return last[x.tobytes()]

    def residuals(x: Array) -> Array:
        tried.append((float(at(x)[0] @ at(x)[0]), x))
        return np.concatenate([at(x)[0], PULL * (x - start)])

    result = least_squares(
        residuals,
        lambda x: np.vstack([at(x)[1], pull]),
        unknowns,
        start,
        ftol=tolerance,
        xtol=max(tolerance, SMALLEST_STEP),
        gtol=tolerance,
        max_nfev=MOST_STEPS if len(start) <= LARGE else STEPS_IF_LARGE,
    )
    # A search that is stopped leaves its last trial, which it may have been about to reject.
    x = _onto_bounds(min(tried, key=lambda each: each[0])[1] if result.aborted else values_of(result.params), unknowns)
    for parameter, value in zip(result.params.values(), x, strict=True):
        parameter.value = float(value)
    left = at(x)[0]
    return Minimum(x, float(left @ left), not result.aborted, result)
