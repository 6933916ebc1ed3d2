"""Least squares on plain arrays. Expected values are the textbook's closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from lines import DESIGN, X, Y, linear_task, noise, prior, unknowns
from pytest import approx
from scipy import integrate, stats

from workbench.fitting import bootstrap, scatter
from workbench.fitting.minimize import minimize
from workbench.fitting.profile import Profile
from workbench.fitting.solve import solve
from workbench.fitting.statistics import statistics

FITTED, (RSS,), *_ = np.linalg.lstsq(DESIGN, Y)
STDERR = np.sqrt(RSS / 6 * np.diag(np.linalg.inv(DESIGN.T @ DESIGN)))


def decay_task():
    def calculate(x):
        values = x[0] * np.exp(-x[1] * X)
        return values, np.column_stack([values / x[0], -X * values])

    free = replace(unknowns(2, low=0.01), start=np.ones(2), usual=np.ones(2))
    targets = 3 * np.exp(-0.4 * X) + (Y - DESIGN @ FITTED) / 2
    return linear_task(targets=targets, calculate=calculate, unknowns=free, linear=False, starts=3)


def test_a_line_has_the_textbooks_values_and_errors():
    solution = solve(linear_task())
    assert solution.x == approx(FITTED)
    assert solution.covariance.stderr(np.eye(2)) == approx(STDERR)
    assert solution.scatter[0] == approx(np.sqrt((RSS + 0.1**2) / (6 + 1)))  # with one more residual of the usual size
    assert solution.covariance.freedom.sum() == approx(6)


def test_correlated_rows_are_generalised_least_squares():
    loads = np.hstack([np.eye(8), (X < 4)[:, None]])
    shared = replace(noise(8, stated=True), loads=loads, kinds=np.zeros(9, int))
    inverse = np.linalg.inv(0.01 * loads @ loads.T)
    covariance = np.linalg.inv(DESIGN.T @ inverse @ DESIGN)
    solution = solve(linear_task(noise=shared))
    assert solution.x == approx(covariance @ DESIGN.T @ inverse @ Y)
    assert solution.covariance.stderr(np.eye(2)) == approx(np.sqrt(np.diag(covariance)))


def test_a_singular_direction_is_undetermined_and_leaves_the_rest():
    solution = solve(linear_task(np.column_stack([DESIGN, X])))
    assert list(solution.covariance.determined_parameters) == [True, False, False]
    assert solution.x[1] + solution.x[2] == approx(FITTED[1])
    assert solution.covariance.stderr(np.array([0, 1, 1])) == approx(STDERR[1])


def test_fewer_rows_than_unknowns():
    solution = solve(linear_task(DESIGN[1:2], Y[1:2]))
    assert solution.x.sum() == approx(Y[1])
    assert not solution.covariance.determined_parameters.any()


def test_a_start_on_a_bound_moves_and_a_bound_is_met_exactly():
    solution = solve(linear_task(unknowns=unknowns(2, low=0, high=np.array([5, 0.4]))))
    assert solution.x[1] == 0.4
    assert solution.x[0] == approx(np.mean(Y - 0.4 * X))


def test_the_scatter_leaves_to_a_row_what_its_uncertainty_explains():
    # With equal uncertainties u and many rows, the estimate tends to √(σ² − u²).
    targets = np.random.default_rng(0).normal(0, 0.5, 400)
    solution = solve(linear_task(np.ones((400, 1)), targets, noise=noise(400, uncertainties=0.4)))
    assert solution.scatter[0] == approx(np.sqrt(targets.var(ddof=1) - 0.4**2), rel=0.02)


def test_the_clipped_variance_is_that_of_a_normal_error():
    expected = integrate.quad(lambda z: min(z**2, scatter.CLIP**2) * stats.norm.pdf(z), -9, 9, points=[-2, 2])[0]
    assert approx(expected, abs=1e-4) == scatter.CLIPPED_VARIANCE


def test_the_profile_of_a_line_is_a_parabola():
    task = linear_task()
    profile = Profile(task, solve(task), lambda x: (x[1], np.array([0.0, 1.0])))
    limits = [profile.limit(-1).value, profile.limit(3).value]
    assert limits == approx(FITTED[1] + STDERR[1] * np.array([-1, 3]), abs=1e-5)


@pytest.mark.parametrize("task", [linear_task(), linear_task(penalties=prior([0, 1], 0.4, 0.02)), decay_task()])
def test_the_bootstraps_shortcut_finds_lmfits_minima(task):
    solution, draws = solve(task), bootstrap.draw_noise(task, 20, 0)
    goals = bootstrap.noisy_objectives(task, solution, draws)
    by_lmfit = np.array([minimize(goal, task.unknowns, solution.x).x for goal in goals])
    apart = (bootstrap.refit(task, solution, draws) - by_lmfit) / solution.covariance.stderr(np.eye(2))
    assert np.abs(apart).max() < 0.02
    assert by_lmfit.std(axis=0).min() > 0.005


def test_the_bootstrap_adds_noise_to_priors():
    task = linear_task(penalties=prior([0, 1], 0.5, 0.002))  # far tighter than the data, so it alone sets the spread
    slopes = bootstrap.refit(task, solve(task), bootstrap.draw_noise(task, 400, 0))[:, 1]
    assert slopes.std() == approx(0.002, rel=0.15)


def test_the_criteria_are_those_of_an_unweighted_fit_in_units_of_the_usual_scatter():
    found, misfit = statistics(solve(linear_task())), 8 * np.log(RSS / 8 / 0.1**2)
    assert (found.aic, found.bic) == approx((misfit + 2 * 2, misfit + np.log(8) * 2))
    assert statistics(solve(linear_task(DESIGN[:, :1]))).aic > found.aic + 20
