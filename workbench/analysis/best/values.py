"""What the fit and all its measurements together know of a quantity.

The fit gives each state an error of the model, ε. A measurement tells what that error is. So the best value is the
calculated one plus the likeliest errors of its states, given the residuals, and its variance is the conditional one:

    best = calculated + c · r        variance = m · m − c · c + |(g − c J) R|²

m is what each ε of unit size does to the quantity, and c its covariance with the whitened residuals r. g is its
gradient, J the whitened Jacobian, and R the root of the parameters' covariance.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.analysis.fitted import Fitted, Value
from workbench.core.arrays import Array
from workbench.problem.observations import Observation
from workbench.problem.quantities.parts import Quantity, Source

ROUNDING = 1e-6  # of a load, which is 0 or ±1


@dataclass(frozen=True)
class Best:
    value: float
    error: float
    measured_by: list[Observation]  # the rows that give it with no help from the model; empty for a prediction


class BestValues:
    """The best values from a fit that used all its rows.

    `changes` are added to the calculated values of those that count.
    """

    def __init__(self, fitted: Fitted, changes: Array | float = 0.0) -> None:
        solution, weights = fitted.solution, fitted.covariance.weights
        self._fitted, self._sizes, self._loads = fitted, weights.sizes, weights.noise.loads
        self._by_source = weights.whitening @ (self._loads * self._sizes)
        self._residuals = -weights.whitening @ (solution.residuals[solution.counts] + changes)
        self._jacobian = weights.whitening @ fitted.problem.task.calculate(solution.x)[1][solution.counts]

    @cached_property
    def _rows_for(self) -> Array:
        return np.linalg.pinv(self._loads.T)

    def _measured_by(self, loads: Array) -> list[Observation]:
        """The rows that add up to a quantity with these `loads` on the sources, if any do."""
        shares = self._rows_for @ loads
        if np.abs(shares @ self._loads - loads).max(initial=0) > ROUNDING:
            return []
        return [o for o, share in zip(self._fitted.counted, shares, strict=True) if abs(share) > ROUNDING]

    def _loads_of(self, quantities: Sequence[Quantity]) -> tuple[Array, dict[Source, Array]]:
        """The loads on the fit's sources, as (quantity, source); and those on each state that no row reaches."""
        known, loads = self._fitted.problem.sources, np.zeros((len(quantities), len(self._sizes)))
        unknown: dict[Source, Array] = {}
        for index, quantity in enumerate(quantities):
            for source, sign in quantity.sources:
                if source in known:
                    loads[index, known[source]] += sign
                else:
                    unknown.setdefault(source, np.zeros(len(quantities)))[index] += sign
        return loads, unknown

    def jointly(
        self, values: Sequence[Value], quantities: Sequence[Quantity], allowances: Mapping[Source, float]
    ) -> tuple[Array, Array]:
        """The best `values` of these `quantities`, and their covariance.

        The `allowances` count only for the states that no row reaches.
        """
        fitted, (loads, unknown) = self._fitted, self._loads_of(quantities)
        m = loads * self._sizes
        c = m @ self._by_source.T
        gradients = np.array([value.gradient for value in values]).reshape(len(values), self._jacobian.shape[1])
        of_the_fit = (gradients - c @ self._jacobian) @ fitted.covariance.root
        covariance = m @ m.T - c @ c.T + of_the_fit @ of_the_fit.T
        for source, signs in unknown.items():
            covariance += np.outer(signs, signs) * (fitted.scatter_of(source) ** 2 + allowances.get(source, 0.0) ** 2)
        return np.array([value.number for value in values]) + c @ self._residuals, covariance

    def __call__(self, value: Value, quantity: Quantity, allowances: Mapping[Source, float]) -> Best:
        """The best estimate of one `value` of a `quantity`, with the error of its atom's heat."""
        (best,), ((variance,),) = self.jointly([value], [quantity], allowances)
        (loads,), unknown = self._loads_of([quantity])
        error = math.hypot(math.sqrt(max(0.0, variance)), self._fitted.atom_heat_error(quantity))
        return Best(float(best), error, [] if unknown else self._measured_by(loads))
