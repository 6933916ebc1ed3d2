"""Errors from an SVD of the exact Jacobian, and what the data leave undetermined.

A covariance is kept as a root R, with C = R Rᵀ, so the error of a quantity with gradient g is |g R|. The columns of R
are what each independent error does to the parameters: first the sources, then the rows' uncertainties, then the
penalties.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import stdtrit

from workbench.core.arrays import Array
from workbench.fitting import scatter
from workbench.fitting.minimize import FLAT
from workbench.fitting.scatter import Weights
from workbench.fitting.task import Task

UNDETERMINED = 5.0  # eV: a direction with a larger error is looser than any bond integral is large
LOST = 1.0  # eV: a parameter is undetermined if such directions give it a larger error than this
SPARE = 0.5  # degrees of freedom: with fewer, residuals say nothing of their own scatter
MOST_FREEDOM = 1e9  # Student's t is then the normal distribution
TOUCHES = 1e-12  # a smaller derivative is rounding


def lengths(rows: Array) -> Array:
    """The Euclidean length of each row."""
    return np.sqrt(np.einsum("...i,...i", rows, rows))


@dataclass(frozen=True)
class Estimates:
    """The estimates of scatter on which the errors rest."""

    of_source: Array  # the index of each source's
    freedom: Array  # of each; infinite for a scatter that is stated


@dataclass(frozen=True)
class Covariance:
    root: Array  # with the weights of the fit
    scaled_root: Array  # with each independent part of the fit scaled by its own residuals
    weights: Weights
    scaled: Weights  # the weights behind `scaled_root`
    estimates: Estimates  # of the scatter in those
    loose: Array  # the undetermined directions as columns, each as long as its error
    directions: Array  # the others, likewise
    influence: Array  # dx / d(row)
    row_vectors: Array  # the rows of U, in the SVD of the weighted Jacobian
    freedom: Array  # each row's share of the degrees of freedom
    part_of_row: Array
    part_of_parameter: Array
    has_scale: bool  # False if there are no spare data, and nothing else says how large the errors are

    def determined(self, gradients: Array, lost: float | Array = LOST) -> Array:
        """Whether the undetermined directions leave quantities with these `gradients` an error below `lost`."""
        return lengths(gradients @ self.loose) < lost

    @property
    def determined_parameters(self) -> Array:
        """Whether the data fix each parameter."""
        return lengths(self.loose) < LOST

    def stderr(self, gradients: Array) -> Array:
        """The standard errors of quantities with these `gradients`."""
        return lengths(gradients @ self.scaled_root)

    def prediction_root(self, gradients: Array, shared: Array) -> Array:
        """What each independent error does to predictions with these `gradients`, through the fit and directly.

        `shared` has their loads on the sources. Small residuals may be luck, so they do not narrow an error.
        """
        roots = []
        for root, weights in ((self.root, self.weights), (self.scaled_root, self.scaled)):
            roots.append(gradients @ root)
            roots[-1][..., : shared.shape[-1]] -= shared * weights.sizes
        return max(roots, key=np.linalg.norm)

    def stderr_freedom(self, gradient: Array) -> float:
        """The degrees of freedom of the `stderr` for a `gradient`, by Welch and Satterthwaite. It may be infinite."""
        variances = (gradient @ self.scaled_root) ** 2
        shares = np.bincount(self.estimates.of_source, variances[: len(self.estimates.of_source)])
        doubt = np.sum(shares**2 / self.estimates.freedom[: len(shares)])
        return float(variances.sum() ** 2 / doubt) if doubt else np.inf

    def quantile(self, gradient: Array, level: float) -> float:
        """How many times its `stderr` a quantity with this `gradient` errs at most, at a confidence `level`."""
        return float(stdtrit(min(self.stderr_freedom(gradient), MOST_FREEDOM), (1 + level) / 2))

    def share_of(self, rows: Array, gradient: Array) -> float:
        """The share of its variance that a quantity with this `gradient` loses by the `rows` that are True.

        They must be independent of the other rows.
        """
        own = gradient @ self.influence[:, rows] @ self.weights.root[np.ix_(rows, rows)]
        left_over = np.eye(len(own)) - self.row_vectors[rows] @ self.row_vectors[rows].T
        gained = float(own @ np.linalg.pinv(left_over, 1e-9, hermitian=True) @ own) if len(own) else 0.0
        return gained / (gained + float(lengths(gradient @ self.root)) ** 2)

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
    """The independent part of the fit that each row, penalty and parameter lies in. A group's rows stay together."""
    groups = np.unique(task.groups)
    membership = np.zeros((len(jacobian), len(groups)))
    membership[: len(task.groups)] = task.groups[:, None] == groups
    of_rows, of_columns = independent_parts(np.hstack([jacobian, membership]))
    return of_rows, of_columns[: jacobian.shape[1]]


def _own_scatter(
    task: Task, weights: Weights, residuals: Array, jacobian: Array, part: Array, borrowed: float
) -> tuple[Array, Array]:
    """Each source's scatter as one `part` alone gives it, and each kind's degrees of freedom there.

    Those are 0 for a kind with no data to spare. The part counts `borrowed` residuals of the whole fit's size.
    """
    noise, rows, count = task.noise, part[: len(task.targets)], len(task.noise.usual)
    own = replace(weights, noise=task.only(rows).noise)
    found = scatter.contrasts(own, residuals[part], jacobian[part][:, np.abs(jacobian[part]).max(axis=0) > TOUCHES])
    freedom = np.bincount(noise.kinds, scatter.source_errors(found, own.sizes)[1], count)
    spare, inside, pooled = (freedom > SPARE) & ~noise.stated, noise.loads[rows].any(axis=0), noise.usual.copy()
    pooled[noise.kinds[inside]] = weights.scatter[inside]
    for _ in range(scatter.MOST_ROUNDS if spare.any() else 0):
        better = scatter.better_scatter(found, own, noise.kinds, pooled, np.full(count, borrowed), task.loss)
        before, own = own, replace(own, scatter=np.where(spare[noise.kinds] & inside, better[noise.kinds], own.scatter))
        if scatter.change(before, own) < scatter.SETTLED:
            break
    return own.scatter, spare * (freedom + borrowed)


def _pooled_freedom(task: Task, leverage: Array) -> Array:
    """The degrees of freedom of each kind's scatter in the whole fit, with its one assumed residual."""
    noise = task.noise
    kind_of_row = noise.kinds[np.abs(noise.loads).argmax(axis=1)] if noise.loads.size else np.zeros(0, int)
    freedom = np.bincount(kind_of_row, 1 - leverage[: len(task.targets)], len(noise.usual))
    return np.where(noise.stated, np.inf, freedom + 1)


def _scaled(
    task: Task, weights: Weights, residuals: Array, jacobian: Array, parts: Array, leverage: Array
) -> tuple[Weights, Estimates]:
    """A part with spare data has the errors that it would have if it were fitted alone.

    Penalties that contend with its rows can take the blame for its residuals, and leave it too small a scatter. So it
    borrows the whole fit's as far as they do: by Σ h(1 − h) of their leverages h, which is 0 for an empty prior.
    """
    rows, kinds = len(task.targets), task.noise.kinds
    of_source, freedom = kinds.copy(), _pooled_freedom(task, leverage)
    contending = np.maximum(0, leverage * (1 - leverage))[rows:]
    for label in np.unique(parts[:rows]):
        part = parts == label
        borrowed = float(contending[part[rows:]].sum())
        if borrowed < 1:
            own, own_freedom = _own_scatter(task, weights, residuals, jacobian, part, borrowed)
            estimated = (own_freedom[kinds] > 0) & task.noise.loads[part[:rows]].any(axis=0)
            of_source[estimated] = len(freedom) + kinds[estimated]
            weights, freedom = replace(weights, scatter=own), np.append(freedom, np.maximum(own_freedom, SPARE))
    return weights, Estimates(of_source, freedom)


def covariance(task: Task, weights: Weights, x: Array) -> Covariance:
    """The covariance of the parameters `x` that fit a `task` with these `weights`."""
    residuals, jacobian = task.objective(weights.whitening)(x)
    rows, free, noise = len(task.targets), len(x), task.noise
    square = np.concatenate([jacobian, np.zeros((max(0, free - len(jacobian)), free))])
    u, sizes, vt = np.linalg.svd(square, full_matrices=False)
    fitted, weak = sizes > FLAT, sizes < 1 / UNDETERMINED
    u, directions = u[: len(jacobian), fitted], vt.T / np.maximum(sizes, FLAT)
    by_weighted = directions[:, fitted] @ u.T
    influence = by_weighted[:, :rows] @ weights.whitening
    leverage = (u**2).sum(axis=1)
    freedom = np.maximum(0, 1 - leverage[:rows])
    parts, parameter_parts = _parts(task, jacobian)
    scaled, estimates = _scaled(task, weights, residuals, jacobian, parts, leverage)
    by_source = influence @ noise.loads
    by_known = np.hstack([influence * noise.uncertainties, by_weighted[:, rows:]])
    stated = noise.stated.any() or noise.uncertainties.any() or task.penalties.is_prior.any()
    return Covariance(
        root=np.hstack([by_source * weights.sizes, by_known]),
        scaled_root=np.hstack([by_source * scaled.sizes, by_known]),
        weights=weights,
        scaled=scaled,
        estimates=estimates,
        loose=directions[:, weak],
        directions=directions[:, ~weak],
        influence=influence,
        row_vectors=u[:rows],
        freedom=freedom,
        part_of_row=parts[:rows],
        part_of_parameter=parameter_parts,
        has_scale=bool(free and (freedom.sum() > SPARE or stated)),
    )
