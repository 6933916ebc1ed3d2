"""The orbital and spin operators of the p electrons, on the atom's determinants. They are complex."""

from functools import cache

import numpy as np

from workbench.core.arrays import Array
from workbench.core.valence import determinants as det

# On the orbitals (s, x, y, z): l_k = −i ε_kmn. And on the spins (α, β).
_TURNS = np.zeros((3, 4, 4))
_TURNS[(0, 1, 2), (2, 3, 1), (3, 1, 2)] = 1
_L = -1j * (_TURNS - _TURNS.swapaxes(1, 2))
_S = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]]) / 2


def _for_all_electrons(electrons: int, orbital: Array, spin: Array) -> Array:
    """Σ ⟨p|o|q⟩ a†_p a_q, for the one-electron operator o that is the product of these two."""
    a = det.annihilators(electrons)
    changed = np.tensordot(np.kron(spin, orbital), a.reshape(-1, *a.shape[2:]), 1)
    return a.reshape(-1, a.shape[-1]).T @ changed.reshape(-1, a.shape[-1])


@cache
def l_dot_s(electrons: int) -> Array:
    """Σ l_i · s_i."""
    return np.sum([_for_all_electrons(electrons, l, s) for l, s in zip(_L, _S, strict=True)], axis=0)


@cache
def orbital_momentum(electrons: int) -> Array:
    """L_x, L_y and L_z."""
    return np.array([_for_all_electrons(electrons, l, np.eye(2)) for l in _L])


@cache
def spin(electrons: int) -> Array:
    """S_x, S_y and S_z."""
    return np.array([_for_all_electrons(electrons, np.eye(4), s) for s in _S])


@cache
def reflection(electrons: int) -> Array:
    """The reflection of the orbitals in the xz plane. It is diagonal, so this is its diagonal."""
    return (-1.0) ** det.occupations(electrons)[:, 2]
