"""A linear mixed model, conditioned on its rows.

    targets = jacobian · x + design · u + ε        u_j ~ N(0, σ²),  ε ~ N(0, 1)

x are the parameters, with Gaussian priors. u are the random effects, and σ is the size of the class that each belongs
to. Each row has been divided by its uncertainty. Rows of different groups share no effect, so given x the groups are
independent: each is solved by itself, and the time is linear in the rows.

All is done with roots of covariances, since the uncertainties span eight powers of ten.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.fitting.task import Penalties

MOST_ROUNDS = 50
SETTLED = 0.01  # the relative change of the sizes at which their estimate stops


@dataclass(frozen=True)
class Group:
    targets: Array
    jacobian: Array  # (row, parameter)
    design: Array  # (row, effect)
    classes: Array  # of each effect


class Effects:
    """The effects of one `group`, given x and the `sizes` of the classes. Each counts in units of its σ.

    With design · σ = U s Vᵀ, the rows shrink the error along each column of V by 1/√(1 + s²).
    """

    def __init__(self, group: Group, sizes: Array) -> None:
        u, s, vt = np.linalg.svd(group.design * sizes[group.classes], full_matrices=False)
        rows = np.column_stack([group.targets, group.jacobian])
        projected, self._shrinking = u.T @ rows, 1 - 1 / np.hypot(1, s)
        self._directions, self._gained = vt.T, s**2 / (1 + s**2)
        self._along = (s / (1 + s**2))[:, None] * projected  # their mean along V, at x = 0 and for each unit of x
        self.marginal = rows - u @ (self._shrinking[:, None] * projected)  # the rows, whitened of these effects

    def mean(self, x: Array) -> Array:
        return self._directions @ (self._along[:, 0] - self._along[:, 1:] @ x)

    def slopes(self, loads: Array) -> Array:
        """How the mean of a sum of the effects with these `loads` changes with x."""
        return -(loads @ self._directions) @ self._along[:, 1:]

    def root(self, loads: Array) -> Array:
        """What each of some independent unit errors does to a sum with these `loads`, given x."""
        return loads - (loads @ self._directions * self._shrinking) @ self._directions.T

    def unmeasured(self, loads: Array) -> Array:
        """What each effect still does to that sum. The rest of its error is that of the rows themselves."""
        return loads - (loads @ self._directions * self._gained) @ self._directions.T

    def freedom(self, root_of_x: Array) -> Array:
        """The share of each effect's variance that the rows take away, if the covariance of x has this root."""
        through_x = self._directions @ (self._along[:, 1:] @ root_of_x)
        return self._directions**2 @ self._gained - (through_x**2).sum(axis=1)


class Gaussian:
    """The posterior of x and of the effects of all `groups`. `priors` must fix every parameter, however loosely."""

    def __init__(self, groups: Sequence[Group], sizes: Array, priors: Penalties) -> None:
        self.effects = [Effects(group, sizes) for group in groups]
        rows = np.vstack([*(each.marginal for each in self.effects), np.column_stack([priors.targets, priors.matrix])])
        count = priors.matrix.shape[1]
        triangle = np.asarray(np.linalg.qr(np.roll(rows, -1, axis=1), mode="r"))[:count]  # the targets come last
        self.root = np.linalg.inv(triangle[:, :count])  # of the covariance of x
        self.x = self.root @ triangle[:, count]


def estimate_sizes(groups: Sequence[Group], priors: Penalties, usual: Array, held: Array) -> Array:
    """The size of each class of effects by restricted maximum likelihood, but for those that are `held`.

    σ² = Σ u² / degrees of freedom, until that settles. A few effects can be small by luck, so each class counts one
    more, of its `usual` size.
    """
    sizes = usual
    for _ in range(MOST_ROUNDS):
        found, squares, freedom = Gaussian(groups, sizes, priors), usual**2, np.ones(len(usual))
        for group, effects in zip(groups, found.effects, strict=True):
            squares = squares + sizes**2 * np.bincount(group.classes, effects.mean(found.x) ** 2, len(usual))
            freedom += np.bincount(group.classes, effects.freedom(found.root), len(usual))
        before, sizes = sizes, np.where(held, usual, np.sqrt(squares / freedom))
        if np.allclose(sizes, before, rtol=SETTLED, atol=0):
            break
    return sizes
