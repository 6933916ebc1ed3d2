"""One search for a minimum."""

import numpy as np
import pytest

from workbench.fitting import minimize
from workbench.fitting.task import Unknowns


@pytest.mark.parametrize("steps", range(2, 12))
def test_a_search_that_is_stopped_gives_its_best_point(monkeypatch, steps):
    costs = []

    def rosenbrock(x):
        residuals = np.array([100 * (x[1] - x[0] ** 2), 1 - x[0]])
        costs.append(residuals @ residuals)
        return residuals, np.array([[-200 * x[0], 100], [-1, 0]])

    monkeypatch.setattr(minimize, "MOST_STEPS", steps)
    start, ones = np.array([-1.2, 1.0]), np.ones(2)
    unknowns = Unknowns(("a", "b"), start, start, ones, -9 * ones, 9 * ones, 0 * ones)
    found = minimize.minimize(rosenbrock, unknowns, start)
    assert not found.settled
    assert found.cost == min(costs)
