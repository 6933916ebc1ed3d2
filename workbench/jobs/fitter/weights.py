"""How much each row counts: σ² = its own uncertainty² + the model's scatter², and less for an outlier."""

from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.jobs.fitter.minimize import FLAT, Objective
from workbench.problem.problem import Problem

# A few residuals can be small by luck, so the scatter is estimated as if there were one more, of this size.
USUAL_SCATTER = (0.1, 3.0)  # eV, degrees
CLIP, CLIPPED_VARIANCE = 2.0, 0.9205  # under a robust loss residuals are clipped at 2σ, which leaves this much of σ²


@dataclass(frozen=True)
class Weights:
    used: Array  # False for a row that is held out
    scatter: Array  # of energies, and of angles
    sigma: Array
    robust: Array  # what is left of each row's weight, from 0 to 1

    @property
    def factor(self) -> Array:
        return self.used * np.sqrt(self.robust) / self.sigma


def _weights(problem: Problem, used: Array, scatter: Array, residuals: Array) -> Weights:
    sigma = np.hypot(problem.uncertainties, scatter[problem.is_angle.astype(int)])
    z, loss = np.abs(residuals) / sigma, problem.study.recipe.fitting.loss
    # The usual constants, which keep 95 % of the efficiency of least squares.
    robust = {"linear": np.ones(len(z)), "huber": 1.345 / np.maximum(z, 1.345), "cauchy": 1 / (1 + (z / 2.385) ** 2)}
    return Weights(used, scatter, sigma, robust[loss])


def first_weights(problem: Problem, used: Array) -> Weights:
    scatter = np.array([problem.study.recipe.fitting.model_error or USUAL_SCATTER[0], USUAL_SCATTER[1]])
    return _weights(problem, used, scatter, np.zeros(len(used)))


def objective(problem: Problem, factor: Array, targets: Array | None = None, priors: Array | None = None) -> Objective:
    """The weighted rows, then the priors and the scatter about trends."""
    penalty = problem.parameters.penalty
    observed = problem.targets if targets is None else targets
    centres = problem.parameters.penalty_target if priors is None else priors

    def evaluate(x: Array) -> tuple[Array, Array]:
        values, jacobian = problem.calculate(x)
        residuals = np.concatenate([(values - observed) * factor, penalty @ x - centres])
        return residuals, np.concatenate([jacobian * factor[:, None], penalty])

    return evaluate


@dataclass(frozen=True)
class Rows:
    """The fitted rows at one point."""

    values: Array
    jacobian: Array
    residuals: Array  # calculated − observed
    counts: Array  # whether a row measures the integrals
    weighted: Array  # the Jacobian of the rows that count, then that of the priors and trends


def rows_at(problem: Problem, weights: Weights, x: Array) -> Rows:
    values, jacobian = problem.calculate(x)
    residuals = values - problem.targets
    # A flat molecule that the model also finds flat only bounds the integrals: it is no measurement of them.
    counts = weights.used & ~(problem.is_flat & (np.abs(residuals) < 0.05))
    weighted = np.concatenate([jacobian * (weights.factor * counts)[:, None], problem.parameters.penalty])
    return Rows(values, jacobian, residuals, counts, weighted)


def spare(weighted_jacobian: Array, rows: int) -> Array:
    """What each row adds to the degrees of freedom: 1 − its leverage."""
    u, sizes, _ = np.linalg.svd(weighted_jacobian, full_matrices=False)
    return np.maximum(0, 1 - (u[:rows, sizes > FLAT] ** 2).sum(axis=1))


def scatter_of(residuals: Array, freedom: Array, uncertainties: Array, usual: float, extra: int, clip: bool) -> float:
    """The restricted maximum-likelihood scatter, with `extra` more residuals of the `usual` size.

    Without uncertainties it is the familiar √(Σ r² / degrees of freedom).
    """
    variance = usual**2
    for _ in range(200):
        total = uncertainties**2 + variance
        squares = np.minimum(residuals**2, CLIP**2 * total) / CLIPPED_VARIANCE if clip else residuals**2
        share, before = variance / total, variance
        variance = max(1e-24, (share**2 @ squares + extra * usual**2) / (share @ freedom + extra))
        if abs(variance - before) < 1e-10 * before:
            break
    return float(np.sqrt(variance))


def reweigh(problem: Problem, weights: Weights, x: Array) -> Weights:
    """The weights that the residuals at x call for."""
    rows, fitting = rows_at(problem, weights, x), problem.study.recipe.fitting
    freedom, scatter = spare(rows.weighted, len(rows.values)), weights.scatter.copy()
    for kind in (1,) if fitting.model_error else (0, 1):
        if (own := rows.counts & (problem.is_angle == kind)).any():
            columns = rows.residuals[own], freedom[own], problem.uncertainties[own]
            scatter[kind] = scatter_of(*columns, USUAL_SCATTER[kind], extra=1, clip=fitting.loss != "linear")
    return _weights(problem, weights.used, scatter, rows.residuals)
