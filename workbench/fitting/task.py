"""A fit as arrays.

    targets = calculate(x) + loads · ε + δ

Each source ε of the model's error is normal, with the scatter of its kind. δ is a row's own uncertainty. Rows that load
on one source are correlated.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from workbench.core.arrays import Array

Function = Callable[[Array], tuple[Array, Array]]  # the parameters to values and their exact Jacobian


@dataclass(frozen=True)
class Unknowns:
    names: tuple[str, ...]
    start: Array
    usual: Array  # the centre of the seeded starts
    spread: Array  # how far those stray
    low: Array
    high: Array
    phases: Array  # where the sign of a parameter may be a convention, a typical value of the usual sign; else 0


@dataclass(frozen=True)
class Penalties:
    """Further data, matrix · x = targets ± 1: the priors, the scatter about trends, and bond lengths."""

    matrix: Array
    targets: Array
    is_prior: Array

    def __add__(self, other: "Penalties") -> "Penalties":
        matrix, targets = np.vstack([self.matrix, other.matrix]), np.append(self.targets, other.targets)
        return Penalties(matrix, targets, np.append(self.is_prior, other.is_prior))


@dataclass(frozen=True)
class Noise:
    loads: Array  # (row, source)
    kinds: Array  # of each source
    usual: Array  # the scatter of each kind, before any residual is seen
    stated: Array  # for each kind, whether that is known, and so is not estimated
    uncertainties: Array  # of each row


@dataclass(frozen=True)
class Task:
    calculate: Function
    targets: Array
    noise: Noise
    unknowns: Unknowns
    penalties: Penalties
    groups: Array  # rows with the same number are never taken for separate fits
    plateaus: Array  # a row that is met more closely than this only bounds the parameters, and measures nothing
    linear: bool = False
    loss: str = "linear"
    starts: int = 1
    seed: int = 0

    def only(self, rows: Array) -> "Task":
        """A copy with only the `rows` that are True."""
        if rows.all():
            return self

        def calculate(x: Array) -> tuple[Array, Array]:
            values, jacobian = self.calculate(x)
            return values[rows], jacobian[rows]

        noise = replace(self.noise, loads=self.noise.loads[rows], uncertainties=self.noise.uncertainties[rows])
        targets, groups, plateaus = self.targets[rows], self.groups[rows], self.plateaus[rows]
        return replace(self, calculate=calculate, targets=targets, noise=noise, groups=groups, plateaus=plateaus)

    def objective(self, whitening: Array) -> Function:
        """The residuals times `whitening`, which makes them independent and of unit size, and then the penalties."""
        matrix, centres = self.penalties.matrix, self.penalties.targets

        def evaluate(x: Array) -> tuple[Array, Array]:
            values, jacobian = self.calculate(x)
            residuals = np.concatenate([whitening @ (values - self.targets), matrix @ x - centres])
            return residuals, np.concatenate([whitening @ jacobian, matrix])

        return evaluate
