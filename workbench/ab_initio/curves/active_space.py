"""The valence active space, diagonalised whole in each sector of symmetry.

Its orbitals are s, x, y, z of the atom and then, in a hydride, the hydrogen's 1s. The bond lies along z. It has at most
100 determinants, so a state can be chosen by its symmetry and root, which "the lowest N" cannot do as R changes.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from pyscf import fci

from workbench.core.arrays import Array

X, Y, Z = 1, 2, 3
Electrons = tuple[int, int]  # of spin α and β


@dataclass(frozen=True)
class Sector:
    multiplicity: int
    Lambda: int
    reflection: int  # +1 or −1, under y → −y. A degenerate state has a component of each
    L: int | None = None  # for a lone atom


@dataclass(frozen=True)
class Root:
    sector: Sector
    number: int  # from 1


def lowest_spin(electrons: int) -> Electrons:
    """The numbers of α and β electrons with the least M_S, at which every multiplicity has a component."""
    return (electrons + 1) // 2, electrons // 2


def _shape(orbitals: int, electrons: Electrons) -> tuple[int, int]:
    return fci.cistring.num_strings(orbitals, electrons[0]), fci.cistring.num_strings(orbitals, electrons[1])


def _one_body(operator: Array, electrons: Electrons) -> Array:
    """Σ operator[k, l] a†(k) a(l), between determinants."""
    shape = _shape(len(operator), electrons)
    units = np.eye(shape[0] * shape[1]).reshape(-1, *shape)
    return np.array([fci.direct_nosym.contract_1e(operator, c, len(operator), electrons).ravel() for c in units])


def _rotation_squared(orbitals: int, electrons: Electrons, k: int, l: int) -> Array:
    """The square of the angular momentum that turns orbital k into l."""
    turn = np.zeros((orbitals, orbitals))
    turn[k, l], turn[l, k] = 1, -1
    matrix = _one_body(turn, electrons)
    return matrix.T @ matrix


@cache
def _spin_squared(orbitals: int, electrons: Electrons) -> Array:
    """S² between determinants. All sectors share it."""
    shape = _shape(orbitals, electrons)
    units = np.eye(shape[0] * shape[1]).reshape(-1, *shape)
    return np.array([fci.spin_op.contract_ss(c, orbitals, electrons).ravel() for c in units])


@cache
def sector_functions(orbitals: int, electrons: Electrons, sector: Sector) -> Array:
    """Columns that span a sector: the null space of the summed squared distances from its quantum numbers."""
    spin, spin_squared = (sector.multiplicity - 1) / 2, _spin_squared(orbitals, electrons)
    one = np.eye(len(spin_squared))
    in_y = np.diag(_one_body(np.diag(np.eye(orbitals)[Y]), electrons))
    about_z = _rotation_squared(orbitals, electrons, X, Y)
    distances = [
        spin_squared - spin * (spin + 1) * one,
        about_z - sector.Lambda**2 * one,
        np.diag((-1) ** np.rint(in_y)) - sector.reflection * one,
    ]
    if sector.L is not None:
        total = about_z + _rotation_squared(orbitals, electrons, Y, Z) + _rotation_squared(orbitals, electrons, Z, X)
        distances.append(total - sector.L * (sector.L + 1) * one)
    values, vectors = np.linalg.eigh(sum(distance @ distance for distance in distances))
    return vectors[:, values < 0.5]


def solve(h1: Array, eri: Array, electrons: Electrons, roots: list[Root]) -> tuple[Array, list[Array]]:
    """The energies and CI vectors of these roots."""
    orbitals = len(h1)
    shape = _shape(orbitals, electrons)
    addresses, block = fci.direct_spin1.pspace(h1, eri, orbitals, electrons, np=shape[0] * shape[1])
    h = np.zeros_like(block)
    h[np.ix_(addresses, addresses)] = block
    energies, vectors = [], []
    for root in roots:
        functions = sector_functions(orbitals, electrons, root.sector)
        values, columns = np.linalg.eigh(functions.T @ h @ functions)
        energies.append(values[root.number - 1])
        vectors.append((functions @ columns[:, root.number - 1]).reshape(shape))
    return np.array(energies), vectors


class AveragingSolver:
    """What PySCF's CASSCF asks of a CI solver, for a weighted average over chosen roots."""

    def __init__(self, weights: dict[Root, float]) -> None:
        self.roots = list(weights)
        self.weights = np.array(list(weights.values())) / sum(weights.values())

    def kernel(
        self, h1: Array, eri: Array, orbitals: int, electrons: Electrons, ecore: float = 0.0, **_: object
    ) -> tuple[float, list[Array]]:
        """The average energy, and each root's vector."""
        energies, vectors = solve(h1, eri, electrons, self.roots)
        return float(self.weights @ energies) + ecore, vectors

    def make_rdm12(self, vectors: list[Array], orbitals: int, electrons: Electrons) -> tuple[Array, Array]:
        """The average one- and two-electron densities."""
        one, two = zip(*(fci.direct_spin1.make_rdm12(c, orbitals, electrons) for c in vectors), strict=True)
        return np.tensordot(self.weights, np.array(one), 1), np.tensordot(self.weights, np.array(two), 1)

    def make_rdm1(self, vectors: list[Array], orbitals: int, electrons: Electrons) -> Array:
        """The average one-electron density."""
        return self.make_rdm12(vectors, orbitals, electrons)[0]
