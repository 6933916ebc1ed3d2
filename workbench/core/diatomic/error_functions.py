"""The functions of r in which the error of a computed curve is expanded.

With x = ln(r/r_e), the error of a curve's shape is a Gaussian process f(x), which is 0 at the minimum:

    δV(r) = s(r) [lift + (1 + x²/GROWTH²) (f(x) − f(0))]

s is 1 throughout the well, and fades as the atoms part, since the limit is known. f is a sum of evenly spaced
Gaussians with independent weights, which gives it the covariance exp(−Δx²/2ℓ²). It has a smooth part and a small rough
one: a smooth part alone would be far too sure of the levels next to those that were measured.
"""

import numpy as np

from workbench.core.arrays import Array

RIGID, GONE = 1.35, 2.5  # times the bond length: s is 1 within the first, and has faded by the second
SMOOTH, ROUGH = 0.35, 0.12  # the two correlation lengths ℓ
FIRST, LAST = -0.6, 0.9  # the range of x in which Gaussians are centred, from the inner wall to where s has faded
GROWTH = 0.3  # the x at which the error has doubled. A computation is at its best near the minimum


def share_of_the_lift(r: Array, centre: float, r0: float) -> Array:
    """s: a step from 1 in a well at the `centre` to 0 far out, at the lengths `r`.

    `r0` is the ground state's bond length.
    """
    start = RIGID * centre
    x = np.clip((r - start) / max(GONE * r0 - start, r0 / 2), 0, 1)
    return 1 - x**3 * (10 - 15 * x + 6 * x**2)  # so flat at both ends that the curvature is continuous


def _gaussians(x: Array, length: float) -> Array:
    """The terms of a process of unit variance and this correlation `length`, as (point, term)."""
    spacing = 0.75 * length  # close enough for the variance to be even, within a tenth
    centres = spacing * np.arange(np.floor(FIRST / spacing), np.ceil(LAST / spacing) + 1)
    return np.exp(-(((x[:, None] - centres) / length) ** 2)) * np.sqrt(spacing / length * np.sqrt(2 / np.pi))


def shape_functions(r: Array, centre: float, r0: float, length: float) -> Array:
    """The terms of δV at the lengths `r`, as (point, term), for a well at the `centre` and a correlation `length`."""
    x = np.log(r / centre)
    pinned = _gaussians(x, length) - _gaussians(np.zeros(1), length)
    return (share_of_the_lift(r, centre, r0) * (1 + (x / GROWTH) ** 2))[:, None] * pinned
