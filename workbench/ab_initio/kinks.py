"""Points that leave their curve, as they do where CASSCF falls onto other orbitals."""

from dataclasses import replace
from itertools import groupby

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.ab_initio.molecules import HARTREE, Computed
from workbench.core.arrays import Array

KINK = "kink"
LARGEST_MISS = 0.1  # eV: as large as the error that is left after the correction
FEWEST_POINTS = 7


def _misses(r: Array, energies: Array) -> Array:
    """How far each point lies from a spline in −1/R through the others. The ends cannot be tested."""
    misses = np.zeros(len(r))
    for k in range(2, len(r) - 1):  # without the second point, the steep inner wall is not pinned down either
        others = CubicSpline(-1 / np.delete(r, k), np.delete(energies, k))
        misses[k] = abs(energies[k] - others(-1 / r[k]))
    return misses


def marked(points: list[Computed]) -> list[Computed]:
    """The same points, with a note at the worst kink of each curve. They come sorted by state, root and r."""
    found = []
    for _, group in groupby(points, key=lambda point: (point.state, point.root)):
        curve = list(group)
        if len(curve) >= FEWEST_POINTS:
            misses = _misses(np.array([p.r for p in curve]), HARTREE * np.array([p.hartree for p in curve]))
            worst = int(misses.argmax())
            if misses[worst] > LARGEST_MISS and not curve[worst].note:
                curve[worst] = replace(curve[worst], note=f"{KINK} of {misses[worst]:.2f} eV")
        found += curve
    return found
