"""The harmonic vibrations of XHₙ with any masses, from the force constants between its hydrogens."""

from collections.abc import Sequence

import numpy as np

from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import KINETIC


def quanta(force_constants: Sequence[float], masses: Sequence[float]) -> Array:
    """ħω of every motion, in eV, the largest first. The last six, or five, are translations and rotations.

    `force_constants` is the lower triangle for the hydrogens' x, y and z, in eV/Å². `masses` begin with the atom's.
    """
    count = len(masses) - 1
    lower = np.zeros((3 * count, 3 * count))
    lower[np.tril_indices(3 * count)] = force_constants
    from_the_atom = np.hstack([-np.tile(np.eye(3), (count, 1)), np.eye(3 * count)])  # no force moves the whole
    hessian, each = from_the_atom.T @ (lower + np.tril(lower, -1).T) @ from_the_atom, np.repeat(masses, 3)
    return np.sort(np.sqrt(2 * KINETIC * np.abs(np.linalg.eigvalsh(hessian / np.sqrt(np.outer(each, each))))))[::-1]
