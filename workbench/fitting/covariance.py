"""Errors from an SVD of the exact Jacobian, and what the data leave undetermined.

A covariance is kept as a root R, with C = R Rᵀ, so the error of a quantity with gradient g is |g R|. The columns of R
are what each independent error does to the parameters: first the sources, then the rows' uncertainties, then the
penalties.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.csgraph import connected_components

from workbench.core.arrays import Array
from workbench.fitting import scatter
from workbench.fitting.minimize import FLAT
from workbench.fitting.scatter import Weights
from workbench.fitting.task import Task

UNDETERMINED = 5.0  # eV: a direction with a larger error is looser than any bond integral is large
LOST = 1.0  # eV: a parameter is undetermined if such directions give it a larger error than this
SPARE = 0.5  # degrees of freedom: with fewer, residuals say nothing of their own scatter
TOUCHES = 1e-12  # a smaller derivative is rounding


def lengths(rows: Array) -> Array:
    """Of each of the `rows`."""
    return np.sqrt((rows * rows).sum(axis=-1))


@dataclass(frozen=True)
class Covariance:
    root: Array  # with the weights of the fit
    scaled_root: Array  # with each independent part of the fit scaled by its own residuals
    scaled: Weights  # the weights behind `scaled_root`
    loose: Array  # the undetermined directions as columns, each as long as its error
    directions: Array  # the others, likewise
    influence: Array  # dx / d(row)
    freedom: Array  # each row's share of the degrees of freedom
    part_of_row: Array
    part_of_parameter: Array
    has_scale: bool  # False if there are no spare data, and nothing else says how large the errors are

    def determined(self, gradients: Array, lost: float | Array = LOST) -> Array:
        """Whether the undetermined directions leave quantities with these `gradients` an error below `lost`."""
        return lengths(gradients @ self.loose) < lost

    @property
    def determined_parameters(self) -> Array:
        """The same of each parameter."""
        return lengths(self.loose) < LOST

    def stderr(self, gradients: Array) -> Array:
        """Of quantities with these `gradients`."""
        return lengths(gradients @ self.scaled_root)

    def spread(self, gradients: Array) -> Array:
        """The fit's part in the error of a prediction. Small residuals may be luck, so they do not narrow it."""
        return np.maximum(self.stderr(gradients), lengths(gradients @ self.root))

    def correlations(self) -> tuple[list[int], Array]:
        """The parameters that are determined, and the correlations between them."""
        known = np.flatnonzero(self.determined_parameters).tolist()
        unit = self.root[known] / lengths(self.root[known])[:, None]
        return known, unit @ unit.T


def independent_parts(jacobian: Array) -> tuple[Array, Array]:
    """A label for each row and each column of a `jacobian`. Those with different labels make separate fits."""
    touches = np.abs(jacobian) > TOUCHES
    if not touches.size:
        return np.full(len(touches), -1), np.arange(touches.shape[1])
    links = touches.astype(float)
    labels = connected_components(links.T @ links, directed=False)[1]
    return np.where(touches.any(axis=1), labels[touches.argmax(axis=1)], -1), labels


def _parts(task: Task, jacobian: Array) -> tuple[Array, Array]:
    """Of the rows and penalties, and of the parameters. A group's rows stay together, as if they shared a parameter."""
    groups = np.unique(task.groups)
    membership = np.zeros((len(jacobian), len(groups)))
    membership[: len(task.groups)] = task.groups[:, None] == groups
    of_rows, of_columns = independent_parts(np.hstack([jacobian, membership]))
    return of_rows, of_columns[: jacobian.shape[1]]


def _own_scatter(task: Task, weights: Weights, residuals: Array, jacobian: Array, part: Array) -> Array:
    """Each source's scatter as the rows of one `part` alone give it, where they have data to spare."""
    noise, rows = task.noise, part[: len(task.targets)]
    own = replace(weights, noise=task.only(rows).noise)
    found = scatter.contrasts(own, residuals[part], jacobian[part][:, np.abs(jacobian[part]).max(axis=0) > TOUCHES])
    freedom = np.bincount(noise.kinds, scatter.source_errors(found, own.sizes)[1], len(noise.usual))
    estimated = ((freedom > SPARE) & ~noise.stated)[noise.kinds] & noise.loads[rows].any(axis=0)
    for _ in range(scatter.MOST_ROUNDS if estimated.any() else 0):
        better = scatter.better_scatter(found, own, noise.kinds, noise.usual, np.zeros(len(noise.usual)), task.loss)
        before, own = own, replace(own, scatter=np.where(estimated, better[noise.kinds], own.scatter))
        if scatter.change(before, own) < scatter.SETTLED:
            break
    return own.scatter


def _scaled(task: Task, weights: Weights, residuals: Array, jacobian: Array, parts: Array) -> Weights:
    """A part with spare data and no penalties has the errors that it would have if it were fitted alone."""
    rows = len(task.targets)
    for label in set(parts[:rows].tolist()) - set(parts[rows:].tolist()):
        weights = replace(weights, scatter=_own_scatter(task, weights, residuals, jacobian, parts == label))
    return weights


def covariance(task: Task, weights: Weights, x: Array) -> Covariance:
    """Of the parameters `x` that fit a `task` with these `weights`."""
    residuals, jacobian = task.objective(weights.whitening)(x)
    rows, free, noise = len(task.targets), len(x), task.noise
    square = np.concatenate([jacobian, np.zeros((max(0, free - len(jacobian)), free))])
    u, sizes, vt = np.linalg.svd(square, full_matrices=False)
    fitted, weak = sizes > FLAT, sizes < 1 / UNDETERMINED
    u, directions = u[: len(jacobian), fitted], vt.T / np.maximum(sizes, FLAT)
    by_weighted = directions[:, fitted] @ u.T
    influence = by_weighted[:, :rows] @ weights.whitening
    freedom = np.maximum(0, 1 - (u[:rows] ** 2).sum(axis=1))
    parts, parameter_parts = _parts(task, jacobian)
    scaled = _scaled(task, weights, residuals, jacobian, parts)
    by_source = influence @ noise.loads
    by_known = np.hstack([influence * noise.uncertainties, by_weighted[:, rows:]])
    stated = noise.stated.any() or noise.uncertainties.any() or task.penalties.is_prior.any()
    return Covariance(
        root=np.hstack([by_source * weights.sizes, by_known]),
        scaled_root=np.hstack([by_source * scaled.sizes, by_known]),
        scaled=scaled,
        loose=directions[:, weak],
        directions=directions[:, ~weak],
        influence=influence,
        freedom=freedom,
        part_of_row=parts[:rows],
        part_of_parameter=parameter_parts,
        has_scale=bool(free and (freedom.sum() > SPARE or stated)),
    )
