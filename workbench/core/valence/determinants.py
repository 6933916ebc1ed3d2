"""Determinants of the central atom's electrons, times the spins of the ligands.

The orbitals are (s, x, y, z), numbered 0 to 3. A determinant is an 8-bit number: bit k is orbital k with spin α, and
bit 4 + k the same with spin β. A set of wave functions is an array (determinant, ligand spins, function); ligand 0 is
the highest bit of the middle index, and a set bit is spin β.
"""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from workbench.core.arrays import Array


@cache
def determinants(electrons: int) -> Array:
    """The determinants with so many `electrons`, in ascending order."""
    return np.array([bits for bits in range(256) if bits.bit_count() == electrons])


@cache
def spin_orbital_occupations(electrons: int) -> Array:
    """The occupations, 0 or 1, as (determinant, spin, orbital)."""
    return (determinants(electrons)[:, None] >> np.arange(8) & 1).reshape(-1, 2, 4)


def occupations(electrons: int) -> Array:
    """The occupations, 0 to 2, as (determinant, orbital)."""
    return spin_orbital_occupations(electrons).sum(axis=1)


@cache
def annihilators(electrons: int) -> Array:
    """a(k, spin), of shape (spin, orbital, determinant with one electron fewer, determinant)."""
    before, after = determinants(electrons), determinants(electrons - 1)
    filled = spin_orbital_occupations(electrons).reshape(-1, 8)
    column, p = np.nonzero(filled)
    passed = (np.cumsum(filled, axis=1) - filled)[column, p]
    a = np.zeros((8, len(after), len(before)))
    a[p, np.searchsorted(after, before[column] - (1 << p)), column] = (-1.0) ** passed
    return a.reshape(2, 4, len(after), len(before))


def excitation(electrons: int, k: int, l: int) -> Array:
    """Σ_spin a†(k) a(l)."""
    a = annihilators(electrons)
    return a[0, k].T @ a[0, l] + a[1, k].T @ a[1, l]


@cache
def spin_raising(electrons: int) -> Array:
    """S₊ on the determinants of so many `electrons`."""
    a = annihilators(electrons)
    return np.sum([a[0, k].T @ a[1, k] for k in range(4)], axis=0)


def twice_spin_z(electrons: int) -> Array:
    """2 M_S of each determinant of so many `electrons`."""
    return spin_orbital_occupations(electrons).sum(axis=2) @ np.array([1, -1])


def rotations(electrons: int, orbitals: Array) -> Array:
    """What each 4 × 4 change of orbitals does to the determinants. Column k of a change is the new orbital k."""
    one_spin = np.zeros((len(orbitals), 16, 16))
    one_spin[:, 0, 0] = 1
    for size in range(1, 5):
        chosen = np.array(list(combinations(range(4), size)))
        bits = (1 << chosen).sum(axis=1)
        minors = orbitals[:, chosen[:, None, :, None], chosen[None, :, None, :]]
        one_spin[:, bits[:, None], bits] = np.linalg.det(minors)
    beta, alpha = np.divmod(determinants(electrons), 16)
    return one_spin[:, alpha[:, None], alpha] * one_spin[:, beta[:, None], beta]


def on_atom(operator: Array, functions: Array) -> Array:
    """An `operator` of the atom's determinants, applied to `functions`."""
    return np.tensordot(operator, functions, 1)


def permute_spins(functions: Array, destination: Array | list[int]) -> Array:
    """Move the spin of ligand i to ligand destination[i]."""
    count = len(destination)
    spins = functions.reshape(len(functions), *[2] * count, -1)
    return spins.transpose(0, *(np.argsort(destination) + 1), count + 1).reshape(functions.shape)


def overlap(left: Array, right: Array) -> Array:
    """The overlap of each function of `left` with each of `right`."""
    return left.reshape(-1, left.shape[-1]).T @ right.reshape(-1, right.shape[-1])


def spin_functions(electrons: int, ligands: int, multiplicity: int, allowed: Array) -> Array:
    """All functions of one total spin, with M = S, made of the `allowed` determinants."""
    spins = np.arange(2**ligands)
    flipped = np.array([int(bits).bit_count() for bits in spins])
    twice_m = twice_spin_z(electrons)[:, None] + ligands - 2 * flipped
    det, spin = np.nonzero(allowed[:, None] & (twice_m == multiplicity - 1))
    det_up, spin_up = np.nonzero(allowed[:, None] & (twice_m == multiplicity + 1))
    one_raised = ((spins[:, None] & spins) == spins[:, None]) & (flipped[:, None] == flipped - 1)
    raising = spin_raising(electrons)[det_up[:, None], det] * (spin_up[:, None] == spin)
    raising += (det_up[:, None] == det) * one_raised[spin_up[:, None], spin]
    count = len(det) - len(det_up)
    functions = np.zeros((len(allowed), len(spins), count))
    if count:  # M = S is the largest there is: raising it gives nothing
        functions[det, spin] = np.linalg.eigh(raising.T @ raising)[1][:, :count]
    return functions


@dataclass(frozen=True, eq=False)
class Elements:
    """The operators that join atom and ligands, between a set of functions (the last two axes)."""

    density: Array  # (k, l): Σ_spin a†(k) a(l)
    exchange: Array  # (ligand, k, l): X_kl(h)
    swap: dict[tuple[int, int], Array]  # P(h, h′)


def elements(electrons: int, functions: Array) -> Elements:
    """The density, exchange and swap elements between these `functions` of an atom with so many `electrons`."""
    _, spins, size = functions.shape
    ligands = spins.bit_length() - 1
    holes = np.tensordot(annihilators(electrons), functions, 1)  # (spin, k, determinant, ligand spins, function)

    def between(left: Array, right: Array) -> Array:
        product = np.moveaxis(left, 1, -2).reshape(-1, 4 * size).T @ np.moveaxis(right, 1, -2).reshape(-1, 4 * size)
        return product.reshape(4, size, 4, size).transpose(0, 2, 1, 3)

    holes = holes.reshape(*holes.shape[:3], *[2] * ligands, size)
    exchange = np.array([between(holes, holes.swapaxes(0, 3 + h)) for h in range(ligands)])
    swap = {}
    for i, j in combinations(range(ligands), 2):
        destination = [{i: j, j: i}.get(h, h) for h in range(ligands)]
        swap[i, j] = overlap(functions, permute_spins(functions, destination))
    return Elements(between(holes, holes), exchange, swap)
