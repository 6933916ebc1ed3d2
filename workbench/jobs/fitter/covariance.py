"""Errors from an SVD of the exact Jacobian, and what the data leave undetermined.

A covariance is kept as a root R, with C = R Rᵀ, so the error of a quantity with gradient g is |g R|.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import connected_components

from workbench.core.arrays import Array
from workbench.jobs.fitter.minimize import FLAT
from workbench.jobs.fitter.weights import USUAL_SCATTER, Rows, Weights, scatter_of
from workbench.problem.problem import Problem

UNDETERMINED = 5.0  # eV: a direction with a larger error is looser than any bond integral is large
LOST = (1.0, 30.0)  # eV, degrees: a quantity is undetermined if such directions give it a larger error than this


@dataclass(frozen=True)
class Errors:
    stderr: Array  # both are NaN where the quantity is undetermined
    prediction: Array
    determined: Array


def _lengths(rows: Array) -> Array:
    return np.sqrt((rows * rows).sum(axis=1))


@dataclass(frozen=True)
class Covariance:
    root: Array  # with the weights of the fit
    scaled_root: Array  # with each independent part of the fit scaled by its own residuals
    loose: Array  # the undetermined directions as columns, each as long as its error
    influence: Array  # dx / d(row)
    sigma: Array  # each row's σ in `scaled_root`
    freedom: Array  # each row's share of the degrees of freedom
    part_of_row: Array
    scatter: Array
    has_scale: bool  # False if there are no spare data, and nothing else says how large the errors are

    @property
    def determined_parameters(self) -> Array:
        return self.errors(np.eye(len(self.root))).determined

    def errors(self, gradients: Array, angle: Array | bool = False, extra: Array | float = 0.0) -> Errors:
        """`extra` is a further error of the prediction, for a state that the model is known to do badly."""
        loose, stderr, spread = (_lengths(gradients @ root) for root in (self.loose, self.scaled_root, self.root))
        determined = loose < np.where(angle, LOST[1], LOST[0])
        scatter = np.where(angle, self.scatter[1], self.scatter[0])
        prediction = np.sqrt(np.maximum(stderr, spread) ** 2 + scatter**2 + np.square(extra))
        predicts = determined & bool(len(self.sigma) or self.root.size)
        return Errors(
            np.where(determined & self.has_scale, stderr, np.nan), np.where(predicts, prediction, np.nan), determined
        )


def independent_parts(jacobian: Array) -> tuple[Array, Array]:
    """A label for each row and each parameter. Those with different labels make separate fits."""
    touches = np.abs(jacobian) > 1e-12
    if not touches.size:
        return np.full(len(touches), -1), np.arange(touches.shape[1])
    links = touches.astype(float)
    labels = connected_components(links.T @ links, directed=False)[1]
    return np.where(touches.any(axis=1), labels[touches.argmax(axis=1)], -1), labels


def covariance(problem: Problem, weights: Weights, at: Rows) -> Covariance:
    residuals, counts, weighted = at.residuals, at.counts, at.weighted
    rows, free, fitting = len(residuals), weighted.shape[1], problem.study.recipe.fitting
    u, sizes, vt = np.linalg.svd(np.concatenate([weighted, np.zeros((free, free))]), full_matrices=False)
    fitted, weak = sizes > FLAT, sizes < 1 / UNDETERMINED
    u, directions = u[: len(weighted), fitted], vt.T / np.maximum(sizes, FLAT)
    freedom = counts * np.maximum(0, 1 - (u[:rows] ** 2).sum(axis=1))
    # A part with spare data and no priors has the errors that it would have if it were fitted alone.
    owners = np.zeros((len(weighted), len(problem.species)))  # a molecule's rows stay together
    owners[range(rows), np.unique([o.species.name for o in problem.fitted], return_inverse=True)[1]] = counts
    part, sigma = independent_parts(np.hstack([weighted, owners]))[0], weights.sigma.copy()
    for label in set(part[:rows].tolist()) - set(part[rows:].tolist()):
        for kind in (1,) if fitting.model_error else (0, 1):
            own = counts & (part[:rows] == label) & (problem.is_angle == kind)
            if freedom[own].sum() > 0.5:
                columns = residuals[own], freedom[own], problem.uncertainties[own]
                scatter = scatter_of(*columns, USUAL_SCATTER[kind], extra=0, clip=fitting.loss != "linear")
                sigma[own] = np.hypot(problem.uncertainties[own], scatter)
    root, scale = directions[:, fitted], np.concatenate([sigma / weights.sigma, np.ones(len(weighted) - rows)])
    stated = fitting.model_error or problem.uncertainties[counts].any() or problem.parameters.has_priors
    return Covariance(
        root=root,
        scaled_root=root @ np.linalg.qr(u * scale[:, None])[1].T if u.size else root,
        loose=directions[:, weak],
        influence=root @ u[:rows].T * weights.factor,
        sigma=sigma,
        freedom=freedom,
        part_of_row=part[:rows],
        scatter=weights.scatter,
        has_scale=bool(free and (freedom.sum() > 0.5 or stated)),
    )
