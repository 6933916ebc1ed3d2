"""A problem with its solution, and the errors of whatever depends on the free parameters."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import Molecule
from workbench.fitting.covariance import Covariance
from workbench.fitting.solve import Solution, solve
from workbench.problem.dimensions import ANGLE, DIMENSIONS, ENERGY, Dimension
from workbench.problem.observations import Observation
from workbench.problem.parameters import Slot
from workbench.problem.problem import Problem
from workbench.results.common import BondAngleRow


@dataclass(frozen=True)
class Value:
    """A number, with its gradient by the free parameters."""

    number: float
    gradient: Array

    def __sub__(self, other: "Value") -> "Value":
        return Value(self.number - other.number, self.gradient - other.gradient)


@dataclass(frozen=True)
class Estimate:
    """All three are None if the data do not determine the value."""

    value: float | None = None
    stderr: float | None = None
    prediction_error: float | None = None


@dataclass(frozen=True, eq=False)
class Fitted:
    problem: Problem
    solution: Solution
    observations: list[Observation]  # those that took part

    @property
    def covariance(self) -> Covariance:
        """Of the free parameters."""
        return self.solution.covariance

    @cached_property
    def counted(self) -> list[Observation]:
        """The observations that measure the parameters: the rows of the covariance."""
        return [o for o, counts in zip(self.observations, self.solution.counts, strict=True) if counts]

    @cached_property
    def _integrals(self) -> tuple[Array, Array]:
        return self.problem.parameters(self.solution.x)

    def integral(self, slot: Slot) -> Value:
        """The fitted value in a `slot`."""
        theta, by_x = self._integrals
        return Value(float(theta[slot.index]), by_x[slot.index])

    def integrals_of(self, molecule: Molecule) -> tuple[Array, Array]:
        """The θ of a `molecule`, and dθ/dx."""
        (theta, by_x), span = self._integrals, self.problem.parameters.spans[molecule]
        return theta[span], by_x[span]

    def scatter(self, dimension: Dimension) -> float:
        """The model's own, in this `dimension`."""
        return float(self.solution.scatter[DIMENSIONS.index(dimension)])

    def determined(self, gradient: Array, dimension: Dimension = ENERGY) -> bool:
        """Whether the data fix a quantity of this `gradient` and `dimension`."""
        return bool(self.covariance.determined(gradient, dimension.lost))

    def estimate(self, value: Value, dimension: Dimension = ENERGY, extra: float = 0.0) -> Estimate:
        """A `value` of this `dimension` with its errors. `extra` is a further error of the prediction."""
        if not (self.determined(value.gradient, dimension) and np.isfinite(value.number)):
            return Estimate()
        stderr = float(self.covariance.stderr(value.gradient)) if self.covariance.has_scale else None
        prediction = None
        if self.observations or self.covariance.directions.size:  # or else the recipe is merely evaluated
            prediction = math.hypot(float(self.covariance.spread(value.gradient)), self.scatter(dimension), extra)
        return Estimate(float(value.number) + 0.0, stderr, prediction)  # adding 0 turns −0 into 0

    def bond_angle(self, between: str, angle: Value, stiffness: Array) -> BondAngleRow:
        """The `angle` `between` two bonds.

        A flat molecule's has no gradient, yet is undetermined if the cost of bending, of gradient `stiffness`, is.
        """
        known = angle.gradient.any() or self.determined(stiffness)
        found = self.estimate(angle, ANGLE) if known else Estimate()
        return BondAngleRow(
            between=between, angle=found.value, stderr=found.stderr, prediction_error=found.prediction_error
        )


def fit_rows(problem: Problem, used: Array | None = None) -> Fitted:
    """Solve a `problem`, with all its fitted rows or with those that are `used`."""
    used = np.ones(len(problem.fitted), bool) if used is None else used
    observations = [o for o, takes_part in zip(problem.fitted, used, strict=True) if takes_part]
    return Fitted(problem, solve(problem.task.only(used)), observations)
