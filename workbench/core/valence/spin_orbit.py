"""The spin–orbit constant of a diatomic's state, to first order: A = ζ ⟨Σ l_z s_z⟩ / (Λ S), for M_S = S."""

from functools import cache

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.valence import determinants as det

X, Y = 1, 2


@cache
def _operator(electrons: int) -> Array:
    """L_z Σ l_z s_z. Unlike Σ l_z s_z alone, it is real, and the same in both real partners of a degenerate state."""
    a = det.annihilators(electrons)
    alpha, beta = (a[spin, X].T @ a[spin, Y] - a[spin, Y].T @ a[spin, X] for spin in (0, 1))
    return (alpha + beta).T @ (alpha - beta) / 2


def in_units_of_zeta(electrons: int, state: State, function: Array) -> float:
    """A / ζ of a `state` with this wave `function`, on an atom of so many `electrons`."""
    return float(np.sum(function * det.on_atom(_operator(electrons), function))) / (state.Lambda**2 * state.spin)
