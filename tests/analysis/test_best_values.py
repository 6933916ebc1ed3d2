"""The fit and its measurements together, against the same Gaussian model written out in full."""

import numpy as np
import pytest

from workbench.analysis.best.values import BestValues
from workbench.analysis.fitted import Value, fit_rows
from workbench.problem.build import load_problem
from workbench.problem.quantities.parts import Quantity

RECIPE = {
    "data": "heats",
    "baseline": "ccsd-t-cbs",
    "molecules": ["CH", "CH2", "CH3", "CH3-", "CH4"],
    "integrals": {"dK": {"free": True, "per": "all", "prior": {"value": 0, "sigma": 0.1}}},
}


def test_it_is_the_posterior_of_the_parameters_and_the_states_errors():
    problem = load_problem(RECIPE)
    fitted, task = fit_rows(problem), problem.task
    at_zero, jacobian = task.calculate(np.zeros(len(fitted.solution.x)))
    design = np.hstack([jacobian, task.noise.loads]) / task.noise.uncertainties[:, None]
    priors = np.concatenate([np.abs(task.penalties.matrix).sum(axis=0), 1 / fitted.solution.weights.sizes])
    covariance = np.linalg.inv(design.T @ design + np.diag(priors**2))
    mean = covariance @ design.T @ ((task.targets - at_zero) / task.noise.uncertainties)

    for source, index in problem.sources.items():
        level = problem.quantities([Quantity(source)])
        (value,), (gradient,) = level(fitted.solution.x)
        best = BestValues(fitted)(Value(value, gradient), Quantity(source), {})
        row = np.concatenate([gradient, np.eye(len(problem.sources))[index]])
        assert best.value == pytest.approx(level(0 * fitted.solution.x)[0][0] + row @ mean, abs=1e-6)
        assert best.error == pytest.approx(np.sqrt(row @ covariance @ row), rel=1e-3)
