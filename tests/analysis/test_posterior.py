"""The fit and its measurements together, against the same Gaussian model written out in full."""

import numpy as np
import pytest

from workbench.analysis.overview import analyse
from workbench.core.molecule import Isotopes
from workbench.problem.build import load_problem
from workbench.problem.quantities.parts import Quantity

RECIPE = {
    "data": "heats",
    "baseline": "ccsd-t-cbs",
    "molecules": ["CH2", "CH3", "CH4"],
    "integrals": {"dK": {"free": True, "per": "all", "prior": {"value": 0, "sigma": 0.1}}},
    "fitting": {"model_error": 0.03},
    "errors": {"zero_point": 1e-9, "warming": 1e-9, "quasi_linear": 1e-9, "open_singlet": 1e-9},
}


def test_it_is_the_posterior_of_the_parameters_and_the_states_errors():
    problem = load_problem(RECIPE)
    analysis, task = analyse(problem), problem.task
    fitted = analysis.fitted
    at_zero, jacobian = task.calculate(np.zeros(len(fitted.solution.x)))
    design = np.hstack([jacobian, task.noise.loads]) / task.noise.uncertainties[:, None]
    priors = np.concatenate([np.abs(task.penalties.matrix).sum(axis=0), 1 / fitted.solution.weights.sizes])
    covariance = np.linalg.inv(design.T @ design + np.diag(priors**2))
    mean = covariance @ design.T @ ((task.targets - at_zero) / task.noise.uncertainties)

    best = analysis.best
    for source, index in problem.sources.items():
        level = problem.quantities([Quantity(source)])
        (at_zero,), (gradient,) = level(0 * fitted.solution.x)
        row = np.concatenate([gradient, np.eye(len(problem.sources))[index]])
        value = best.value(Quantity(source), Isotopes())
        assert value.number == pytest.approx(at_zero + row @ mean, abs=1e-5)
        assert best.error(value) == pytest.approx(np.sqrt(row @ covariance @ row), rel=1e-2)
        assert np.linalg.norm(list(best.budget(value).values())) == pytest.approx(best.error(value), rel=1e-4)
