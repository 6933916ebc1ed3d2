"""A few radial functions for each state, on one sinc grid.

A state whose levels are wanted has its own lowest functions. Every state also has those that span the wanted low
levels of all states. So a repulsive state, whose continuum is never listed, still perturbs them as it should.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import KINETIC, kinetic_energy
from workbench.core.molecule import State

SPARE = 10  # functions beyond the highest wanted v, for its centrifugal distortion
SPANNED = 5  # the levels v below this have all their perturbations by continua
NEW = 2e-3  # a function that adds less than this to the span of the others is left out
WALL = 25.0  # eV: a higher potential changes no level, and only costs digits


@dataclass(frozen=True, eq=False)
class Channel:
    """One state on the grid."""

    state: State
    potential: Array
    count: int = 0  # of the vibrational levels that are wanted
    rim: int = 0  # the point at which their well ends
    limit: float = np.inf


def _span(functions: Array) -> Array:
    left, sizes, _ = np.linalg.svd(functions, full_matrices=False)
    return left[:, sizes > NEW]


class Radial:
    """The functions of some `channels` at the lengths `r`, for a reduced `mass` in u."""

    def __init__(self, r: Array, mass: float, channels: Sequence[Channel]) -> None:
        self.r, self.channels, self.B = r, channels, KINETIC / (mass * r**2)
        self._kinetic = kinetic_energy(len(r), mass)
        own = [self._in_its_well(each) for each in channels]
        shared = _span(
            np.hstack([one[:, : min(SPANNED, each.count + 1)] for one, each in zip(own, channels, strict=True)])
        )
        self.functions = [np.hstack([each, _span(shared - each @ (each.T @ shared))]) for each in own]
        self.sizes = np.array([each.shape[1] for each in self.functions])
        self.starts = np.cumsum(self.sizes) - self.sizes
        self.without_rotation = [
            each.T @ self._hamiltonian(channel) @ each for each, channel in zip(self.functions, channels, strict=True)
        ]

    def _hamiltonian(self, channel: Channel) -> Array:
        return self._kinetic + np.diag(np.minimum(channel.potential, channel.potential.min() + WALL))

    def _in_its_well(self, channel: Channel) -> Array:
        count = min(channel.count + SPARE, channel.rim) if channel.count else 0
        functions = np.zeros((len(self.r), count))
        if count:
            inside = self._hamiltonian(channel)[: channel.rim, : channel.rim]
            functions[: channel.rim] = eigh(inside, subset_by_index=(0, count - 1), check_finite=False)[1]
        return functions

    def between(self, left: int, right: int, function: Array | float) -> Array:
        """The matrix of a `function` of r between the functions of two channels."""
        return (self.functions[left].T * function) @ self.functions[right]

    def levels(self, index: int, J: float) -> Array:
        """The wanted levels of the channel with this `index` that its well still holds at this `J`, as (function, v).

        They have no coupling, and serve to name the coupled ones. A level may lie behind a centrifugal barrier.
        """
        channel = self.channels[index]
        rotation = self.B * max(0.0, J * (J + 1) - channel.state.Lambda**2)
        effective = (channel.potential + rotation)[: channel.rim]
        rises = np.flatnonzero(np.diff(effective) > 0)
        if not len(rises):
            return np.zeros((self.sizes[index], 0))
        top = rises[0] + int(effective[rises[0] :].argmax())
        energies, vectors = np.linalg.eigh(self.without_rotation[index] + self.between(index, index, rotation))
        inside = ((self.functions[index][:top] @ vectors) ** 2).sum(axis=0)
        return vectors[:, (energies < effective[top]) & (inside > 1 / 2)][:, : channel.count]
