"""Points that leave their curve, as they do where CASSCF falls onto other orbitals."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.ab_initio.molecules import HARTREE, Computed
from workbench.core.arrays import Array

LARGEST_MISS = 0.1  # eV: as large as the error that is left after the correction
FEWEST_POINTS = 7


def _misses(r: Array, energies: Array) -> Array:
    """How far each point lies from a spline in −1/R through the others. The ends cannot be tested."""
    misses = np.zeros(len(r))
    for k in range(2, len(r) - 1):  # without the second point, the steep inner wall is not pinned down either
        others = CubicSpline(-1 / np.delete(r, k), np.delete(energies, k))
        misses[k] = abs(energies[k] - others(-1 / r[k]))
    return misses


def marked(curve: list[Computed]) -> list[Computed]:
    """The points of one `curve`, by rising r, with the size of its worst kink at that point."""
    if len(curve) < FEWEST_POINTS:
        return curve
    misses = _misses(np.array([point.r for point in curve]), HARTREE * np.array([point.hartree for point in curve]))
    worst, found = int(misses.argmax()), list(curve)
    if misses[worst] > LARGEST_MISS:
        found[worst] = replace(curve[worst], kink=float(misses[worst]))
    return found
