"""How far each point of a computed curve lies from where its neighbours put it."""

import numpy as np

from workbench.core.arrays import Array

NEIGHBOURS = 3  # on each side
DEPTH, STEEPNESS = 5.0, 2.2  # of a Morse curve like a hydride's: in eV, and in units of 1/R₀
LEEWAY = 5  # a real curve may miss by so many times what that one does


def _misses(r: Array, curves: Array) -> Array:
    """Each energy of the `curves`, as (point, curve), less that of a polynomial in −1/R through its neighbours.

    The two ends cannot be tested.
    """
    points, steps = np.arange(len(r)), np.delete(np.arange(-NEIGHBOURS, NEIGHBOURS + 1), NEIGHBOURS)
    near = points[:, None] + steps  # (point, neighbour)
    exists, near = (near >= 0) & (near < len(r)), np.clip(near, 0, len(r) - 1)
    x, is_a_factor = -1 / r, exists[:, :, None] & exists[:, None] & ~np.eye(len(steps), dtype=bool)
    to_the_point, apart = (x[:, None] - x[near])[:, None], x[near][:, :, None] - x[near][:, None]
    weights = exists * np.divide(to_the_point, apart, out=np.ones(apart.shape), where=is_a_factor).prod(axis=2)
    # The neighbours' own errors pass through Lagrange's weights, and these are large where the points are uneven.
    found = (curves - np.einsum("pn,pnc->pc", weights, curves[near])) / np.sqrt(1 + (weights**2).sum(axis=1))[:, None]
    found[[0, -1]] = 0
    return found


def roughness(r: Array, energies: Array, r0: float) -> Array:
    """How far each point misses, beyond what the spacing of the points brings to a smooth well at `r0`."""
    morse = DEPTH * (1 - np.exp(-STEEPNESS * (r / r0 - 1))) ** 2
    own, of_morse = abs(_misses(r, np.column_stack([energies, morse]))).T
    return np.maximum(0, own - LEEWAY * of_morse)
