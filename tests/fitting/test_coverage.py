"""Intervals hold the truth as often as they say. `python -m benchmarks.coverage` makes the full table."""

import numpy as np
import pytest
from lines import linear_task

from benchmarks.coverage import coverage
from workbench.fitting.solve import solve


@pytest.mark.parametrize("spare", [1, 10])
@pytest.mark.parametrize("noise", [0.02, 0.5])
def test_students_t_covers_whatever_the_true_scatter(spare, noise):
    design, slope, random, held = np.vander(np.arange(spare + 2.0), 2), np.array([1.0, 0]), np.random.default_rng(1), []
    for _ in range(150):
        solution = solve(linear_task(design, design @ [0.5, 1] + random.normal(0, noise, spare + 2)))
        reach = solution.covariance.quantile(slope, 0.95) * solution.covariance.stderr(slope)
        held.append(abs(solution.x[0] - 0.5) <= reach)
    assert 0.90 <= np.mean(held) <= 0.985


@pytest.mark.parametrize(("model", "spare"), [("linear", 1), ("nonlinear", 10)])
def test_every_interval_covers(model, spare):
    # With a true share of 95 %, fewer than 25 of 30 come once in 300 runs. With σ taken as known, 71 % would cover.
    assert coverage(model, spare, trials=30).min() >= 25 / 30
