"""What the fit and all its measurements together know of a quantity.

The fit gives each state an error of the model, ε. A measurement tells what that error is. So the best value is the
calculated one plus the likeliest errors of its states, given the residuals, and its variance is the conditional one:

    best = calculated + c · r        variance = m · m − c · c + |(g − c J) R|²

m is what each ε of unit size does to the quantity, and c its covariance with the whitened residuals r. g is its
gradient, J the whitened Jacobian, and R the root of the parameters' covariance.
"""

import math
from dataclasses import dataclass

import numpy as np

from workbench.analysis.fitted import Fitted, Value
from workbench.core.arrays import Array
from workbench.problem.observations import Observation
from workbench.problem.quantities import Quantity, Source

ROUNDING = 1e-6  # of a load, which is 0 or ±1


@dataclass(frozen=True)
class Best:
    value: float
    error: float
    measured_by: list[Observation]  # the rows that give it with no help from the model; empty for a prediction


class BestValues:
    """Of a fit that used all its rows."""

    def __init__(self, fitted: Fitted) -> None:
        solution, weights = fitted.solution, fitted.covariance.weights
        self._fitted, self._sizes, self._loads = fitted, weights.sizes, weights.noise.loads
        self._by_source = weights.whitening @ (self._loads * self._sizes)
        self._residuals = -weights.whitening @ solution.residuals[solution.counts]
        self._jacobian = weights.whitening @ fitted.problem.task.calculate(solution.x)[1][solution.counts]
        self._rows_for = np.linalg.pinv(self._loads.T)

    def _measured_by(self, loads: Array) -> list[Observation]:
        """The rows that add up to a quantity with these `loads` on the sources, if any do."""
        shares = self._rows_for @ loads
        if np.abs(shares @ self._loads - loads).max(initial=0) > ROUNDING:
            return []
        return [o for o, share in zip(self._fitted.counted, shares, strict=True) if abs(share) > ROUNDING]

    def __call__(self, value: Value, quantity: Quantity, allowances: dict[Source, float]) -> Best:
        """The best `value` of a `quantity`. The `allowances` count only for those of its states that no row reaches."""
        fitted, loads, unknown = self._fitted, np.zeros(len(self._sizes)), []
        for source, sign in quantity.sources:
            if source in fitted.problem.sources:
                loads[fitted.problem.sources[source]] += sign
            else:
                unknown += [fitted.scatter_of(source), allowances.get(source, 0.0)]
        m = loads * self._sizes
        c = self._by_source @ m
        of_the_fit = (value.gradient - c @ self._jacobian) @ fitted.covariance.root
        left = math.sqrt(max(0.0, m @ m - c @ c) + of_the_fit @ of_the_fit)
        error = math.hypot(left, *unknown, fitted.atom_heat_error(quantity))
        return Best(value.number + float(c @ self._residuals), error, [] if unknown else self._measured_by(loads))
