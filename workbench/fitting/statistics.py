"""How good a fit is, and lmfit's result with those statistics and with our errors."""

import copy
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from workbench.core.arrays import Array
from workbench.fitting.covariance import SPARE
from workbench.fitting.scatter import first_weights
from workbench.fitting.solve import Solution

if TYPE_CHECKING:
    from workbench.fitting.with_lmfit import MinimizerResult


@dataclass(frozen=True)
class Statistics:
    weighted: Array  # the residuals of the rows, without the penalties
    chi2: float
    freedom: float
    aic: float | None  # None with no data to spare
    bic: float | None


def statistics(solution: Solution) -> Statistics:
    """χ² of a `solution`, and the criteria of Akaike and Bayes by lmfit's formulas.

    The scatter is estimated, so a worse fit has smaller weights and much the same χ². The criteria add back what the
    weights have changed, and count the parameters that the rows truly fix.
    """
    weights, rows = solution.weights, len(solution.residuals)
    weighted = weights.whitening @ solution.residuals
    chi2, freedom = float(weighted @ weighted), float(solution.covariance.freedom.sum())
    if freedom < SPARE or chi2 == 0:
        return Statistics(weighted, chi2, freedom, None, None)
    reweighing = 2 * np.log(np.diag(weights.root) / np.diag(first_weights(weights.noise).root)).sum()
    misfit, used = rows * np.log(chi2 / rows) + reweighing, solution.counts.sum() - freedom
    return Statistics(weighted, chi2, freedom, float(misfit + 2 * used), float(misfit + np.log(rows) * used))


def lmfit_result(solution: Solution) -> "MinimizerResult | None":
    """lmfit's result of the last search of a `solution`, with the errors and statistics that we report."""
    from uncertainties import correlated_values  # which comes with lmfit, and is as slow to import

    if solution.lmfit is None:
        return None
    result, covariance, found = copy.copy(solution.lmfit), solution.covariance, statistics(solution)
    result.params = result.params.copy()
    result.residual, result.ndata, result.nfree = found.weighted, len(found.weighted), round(found.freedom)
    result.chisqr, result.redchi = found.chi2, found.chi2 / max(1.0, found.freedom)
    result.aic, result.bic = (np.nan if each is None else each for each in (found.aic, found.bic))
    result.init_vals = solution.start.tolist()  # the last search began at the one before
    result.init_values = dict(zip(result.var_names, result.init_vals, strict=True))
    for name, start in result.init_values.items():
        result.params[name].init_value = start
    known, correlations = covariance.correlations()
    result.errorbars = bool(known) and covariance.has_scale
    result.covar = covariance.scaled_root @ covariance.scaled_root.T if result.errorbars else None
    names = [result.var_names[k] for k in known]
    for k, name, row in zip(known if result.errorbars else [], names, correlations.tolist(), strict=False):
        result.params[name].stderr = float(np.sqrt(result.covar[k, k]))
        result.params[name].correl = {other: value for other, value in zip(names, row, strict=True) if other != name}
    if result.errorbars:
        determined = correlated_values(solution.x[known], result.covar[np.ix_(known, known)])
        result.uvars = dict(zip(names, determined, strict=True))
    return result
