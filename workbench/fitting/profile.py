"""The profile of χ² along one quantity, with all the parameters refitted at each of its values."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from workbench.core.arrays import Array
from workbench.fitting.minimize import minimize
from workbench.fitting.solve import Solution
from workbench.fitting.task import Task

Scalar = Callable[[Array], tuple[float, Array]]  # the parameters to a value and its gradient
STIFFNESS = 30.0  # a spring so many times stiffer than the data holds the quantity, to a thousandth of its move
FARTHEST = 20.0  # eV: a profile that has not risen by then has no limit on that side
STOPPED = 0.7  # a quantity that follows the spring less than this far has met a bound
GROWTH = 1.5
SMALLEST_STEP, LARGEST_STEP = 1e-6, 1.0  # eV


@dataclass(frozen=True)
class Point:
    value: float  # of the quantity
    rise: float  # of χ²
    x: Array


@dataclass(frozen=True)
class Limit:
    value: float
    is_a_bound: bool  # χ² had not risen enough when a bound of the parameters was met


class Profile:
    """χ² along one `quantity`, with all else refitted. It has the weights behind `stderr`."""

    def __init__(self, task: Task, solution: Solution, quantity: Scalar) -> None:
        covariance = solution.covariance
        self._unknowns, self._quantity = task.unknowns, quantity
        self._goal = task.objective(replace(covariance.scaled, noise=task.noise).whitening)
        self._best = minimize(self._goal, task.unknowns, solution.x)
        self.centre, gradient = quantity(self._best.x)
        stderr = covariance.stderr(gradient) if covariance.determined(gradient) else LARGEST_STEP
        self.step = float(np.clip(stderr, SMALLEST_STEP, LARGEST_STEP))

    def at(self, distance: float) -> Point:
        """The best fit with the quantity held at this `distance` from its best value."""
        spring = STIFFNESS / self.step

        def pinned(x: Array) -> tuple[Array, Array]:
            (residuals, jacobian), (value, gradient) = self._goal(x), self._quantity(x)
            pull = spring * (value - self.centre - distance)
            return np.append(residuals, pull), np.vstack([jacobian, spring * gradient])

        x = minimize(pinned, self._unknowns, self._best.x, tolerance=1e-9).x
        residuals = self._goal(x)[0]
        return Point(self._quantity(x)[0], float(residuals @ residuals) - self._best.cost, x)

    def limit(self, sigmas: float) -> Limit | None:
        """Where χ² has risen by `sigmas`², on the side of their sign. A bound stops the search, and is the limit."""
        near, far = 0.0, sigmas * self.step
        while (point := self.at(far)).rise < sigmas**2:
            if abs(point.value - self.centre) < STOPPED * abs(far):
                return Limit(point.value, is_a_bound=True)
            if abs(far) > FARTHEST:
                return None
            near, far = far, GROWTH * far

        def beyond(distance: float) -> float:  # the root of a parabola's rise is straight, and quick to search
            return float(np.sqrt(max(0.0, self.at(distance).rise))) - abs(sigmas)

        return Limit(self.at(brentq(beyond, near, far, xtol=1e-4 * self.step)).value, is_a_bound=False)
