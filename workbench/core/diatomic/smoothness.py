"""How far each point of a computed curve lies from where its neighbours put it."""

import numpy as np

from workbench.core.arrays import Array

NEIGHBOURS = 3  # on each side
DEPTH, STEEPNESS = 5.0, 2.2  # of a Morse curve like a hydride's: in eV, and in units of 1/R₀
LEEWAY = 5  # a real curve may miss by so many times what that one does


def _misses(r: Array, energies: Array) -> Array:
    """Each energy, less that of a polynomial in −1/R through its neighbours. The two ends cannot be tested."""
    x, found = -1 / r, np.zeros(len(r))
    for k in range(1, len(r) - 1):
        near = [i for i in range(k - NEIGHBOURS, k + NEIGHBOURS + 1) if i != k and 0 <= i < len(r)]
        apart = x[near][:, None] - x[near] + np.eye(len(near))
        weights = np.prod(np.where(np.eye(len(near), dtype=bool), 1.0, (x[k] - x[near]) / apart), axis=1)
        # The neighbours' own errors pass through the weights, and these are large where the points are uneven.
        found[k] = (energies[k] - weights @ energies[near]) / np.sqrt(1 + weights @ weights)
    return found


def roughness(r: Array, energies: Array, r0: float) -> Array:
    """How far each point misses, beyond what the spacing of the points brings to a smooth well at `r0`."""
    morse = DEPTH * (1 - np.exp(-STEEPNESS * (r / r0 - 1))) ** 2
    return np.maximum(0, abs(_misses(r, energies)) - LEEWAY * abs(_misses(r, morse)))
