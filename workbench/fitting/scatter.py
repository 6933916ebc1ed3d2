"""How much each row counts: the model's scatter by restricted maximum likelihood, and less weight for an outlier.

The scatter is estimated from the *contrasts*: the combinations of residuals that no change of the parameters moves.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from workbench.core.arrays import Array
from workbench.fitting.minimize import FLAT
from workbench.fitting.task import Noise, Task

HUBER, CAUCHY = 1.345, 2.385  # in σ: the usual constants, which keep 95 % of the efficiency of least squares
CLIP = 2.0  # in σ: under a robust loss, the scatter is estimated from residuals that are clipped here
CLIPPED_VARIANCE = 0.9205  # the mean of min(z², CLIP²) for a unit normal z
SMALLEST_SCATTER = 1e-6  # exact data would give 0, and a singular covariance
MOST_ROUNDS = 200
SETTLED = 1e-7  # the relative change at which the estimate stops


@dataclass(frozen=True)
class Weights:
    noise: Noise
    scatter: Array  # of each source
    robust: Array  # what is left of each source's weight, from 0 to 1

    @property
    def sizes(self) -> Array:
        """The σ with which each source counts."""
        return self.scatter / np.sqrt(self.robust)

    @cached_property
    def root(self) -> Array:
        """L, with L Lᵀ the covariance of the rows."""
        loaded = self.noise.loads * self.sizes
        return cholesky(loaded @ loaded.T + np.diag(self.noise.uncertainties**2), lower=True)

    @cached_property
    def whitening(self) -> Array:
        """L⁻¹, which makes the rows independent and of unit size."""
        return solve_triangular(self.root, np.eye(len(self.root)), lower=True) if len(self.root) else self.root


def first_weights(noise: Noise) -> Weights:
    """The weights to start from, which assume the usual scatter."""
    return Weights(noise, noise.usual[noise.kinds], np.ones(len(noise.kinds)))


@dataclass(frozen=True)
class Contrasts:
    values: Array
    loads: Array  # (contrast, source)
    known: Array  # the part of their covariance that comes from the rows' own uncertainties, and from the penalties


def contrasts(weights: Weights, residuals: Array, jacobian: Array) -> Contrasts:
    """The contrasts of weighted `residuals` and their `jacobian`: the rows of the `weights`, then the penalties."""
    rows = len(weights.root)
    u, sizes, _ = np.linalg.svd(jacobian)
    unmoved = u[:, np.count_nonzero(sizes > FLAT) :].T
    of_rows, of_penalties = unmoved[:, :rows] @ weights.whitening, unmoved[:, rows:]
    own = of_rows * weights.noise.uncertainties
    return Contrasts(unmoved @ residuals, of_rows @ weights.noise.loads, own @ own.T + of_penalties @ of_penalties.T)


def source_errors(found: Contrasts, sizes: Array) -> tuple[Array, Array]:
    """Each source's likeliest error, and its share of the degrees of freedom, if the sources have these `sizes`."""
    loaded = found.loads * sizes
    solved = np.linalg.solve(loaded @ loaded.T + found.known, loaded)
    return sizes * (found.values @ solved), (loaded * solved).sum(axis=0)


def robust_weights(z: Array, loss: str) -> Array:
    """What a `loss` leaves of the weight of errors that are `z` times their σ."""
    if loss == "huber":
        return HUBER / np.maximum(np.abs(z), HUBER)
    if loss == "cauchy":
        return 1 / (1 + (z / CAUCHY) ** 2)
    return np.ones(len(z))


def better_scatter(found: Contrasts, weights: Weights, kinds: Array, usual: Array, extra: Array, loss: str) -> Array:
    """One round towards each kind's scatter: √(Σ ε² / degrees of freedom), with `extra` errors of the `usual` size.

    `found` are the contrasts, and `kinds` that of each source in the `weights`. A robust `loss` clips each ε.
    """
    errors, freedom = source_errors(found, weights.sizes)
    squares = errors**2
    if loss != "linear":
        squares = np.minimum(squares, (CLIP * weights.scatter) ** 2) / CLIPPED_VARIANCE
    total = np.bincount(kinds, squares, len(usual)) + extra * usual**2
    count = np.bincount(kinds, freedom, len(usual)) + extra
    variance = np.divide(total, count, out=usual**2, where=count > 0)
    return np.maximum(np.sqrt(variance), SMALLEST_SCATTER)


def change(before: Weights, after: Weights) -> float:
    """The largest relative change of a source's size, from `before` to `after`."""
    return float(np.abs(after.sizes / before.sizes - 1).max(initial=0))


def reweigh(task: Task, weights: Weights, x: Array) -> tuple[Weights, Array]:
    """The weights that the residuals of a `task` at `x` call for, and the scatter of each kind.

    A few residuals can be small by luck, so each kind counts one more, of its usual size.
    """
    noise, unknowns = task.noise, task.unknowns
    residuals, jacobian = task.objective(weights.whitening)(x)
    movable = (unknowns.low < x) & (x < unknowns.high)  # what a bound keeps the fit from mending is scatter too
    found = contrasts(weights, residuals, jacobian[:, movable])
    for _ in range(MOST_ROUNDS):
        scatter = better_scatter(found, weights, noise.kinds, noise.usual, np.ones(len(noise.usual)), task.loss)
        scatter = np.where(noise.stated, noise.usual, scatter)
        robust = weights.robust
        if task.loss != "linear":
            robust = robust_weights(source_errors(found, weights.sizes)[0] / scatter[noise.kinds], task.loss)
        before, weights = weights, Weights(noise, scatter[noise.kinds], robust)
        if change(before, weights) < SETTLED:
            break
    return weights, scatter
