"""The one call of lmfit. It takes a second to import, so this module is imported only when a search begins."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from workbench.core.arrays import Array
from workbench.fitting.task import Unknowns
from workbench.global_state import UNUSED_BY_LMFIT, out_of_sight

with out_of_sight(UNUSED_BY_LMFIT):
    import lmfit

MinimizerResult: TypeAlias = lmfit.minimizer.MinimizerResult


class _Minimizer(lmfit.Minimizer):
    """lmfit's minimizer, on a list of parameters. It would copy its own kind, and that is a fifth of a refit."""

    def prepare_fit(self, params: None = None) -> MinimizerResult:
        result = super().prepare_fit(params)
        self.params = result.params  # `least_squares` looks them up by name
        return result

    def _calculate_uncertainties_correlations(self) -> None:
        """lmfit's own errors mean nothing where the Jacobian is singular. `lmfit_result` puts in those of an SVD."""


def values_of(parameters: lmfit.Parameters) -> Array:
    return np.array([parameter.value for parameter in parameters.values()], float)


def least_squares(
    residuals: Callable[[Array], Array],
    jacobian: Callable[[Array], Array],
    unknowns: Unknowns,
    start: Array,
    **stops: float,
) -> MinimizerResult:
    """lmfit's result for these `residuals` of the `unknowns`. `stops` are scipy's keywords for when a search ends."""
    parameters = [
        lmfit.Parameter(name, float(value), min=low, max=high)
        for name, value, low, high in zip(unknowns.names, start, unknowns.low, unknowns.high, strict=True)
    ]
    minimizer = _Minimizer(lambda each: residuals(values_of(each)), parameters, scale_covar=False)
    with np.errstate(all="ignore"):
        result = minimizer.least_squares(jac=lambda each: jacobian(values_of(each)), **stops)
    result.call_kws = {}  # they hold these functions, which would keep a result from being pickled
    return result
