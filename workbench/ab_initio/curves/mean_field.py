"""The integrals of an atom or of XH along z, held once for all its states.

CASSCF spends most of its time on Coulomb and exchange matrices. Every density here keeps the two mirror planes xz and
yz, so only a quarter of its elements count, and each matrix is one small product with a table made beforehand.
"""

import numpy as np
from pyscf import gto, scf

from workbench.core.arrays import Array

ANY_L = -1  # in a molecule
ASYMMETRY = 1e-9  # of a density: what rounding may leave where the mirror planes ask for 0


def basis_labels(mole: gto.Mole) -> Array:
    """(l, m) of each basis function. PySCF orders p as x, y, z, and the higher shells by m."""
    labels = []
    for shell in range(mole.nbas):
        l = mole.bas_angular(shell)
        order = (1, -1, 0) if l == 1 else range(-l, l + 1)
        labels += [(l if mole.natm == 1 else ANY_L, m) for m in order] * mole.bas_nctr(shell)
    return np.array(labels)


def irreps(m: Array) -> Array:
    """PySCF's numbers for the irreps of C2v that have these `m`: A1 is 0, A2 is 1, B1 is 2 and B2 is 3."""
    return 2 * (m % 2) + (m < 0)


def _pair(i: Array | np.integer, j: Array | np.integer) -> Array:
    """The place of (i, j) in a packed lower triangle."""
    larger = np.maximum(i, j)
    return larger * (larger + 1) // 2 + np.minimum(i, j)


class _SymmetricJK:
    """Stands in for PySCF's get_jk."""

    def __init__(self, mole: gto.Mole, eri: Array) -> None:
        irrep = irreps(basis_labels(mole)[:, 1])
        self.eri, self.allowed = eri, irrep[:, None] == irrep
        self.i, self.j = k, l = np.nonzero(np.tril(self.allowed))
        once = np.where(k == l, 0.5, 1.0)  # an element off the diagonal stands for two
        self.coulomb, self.exchange = np.empty((2, len(k), len(k)))
        for row, (i, j) in enumerate(zip(k, l, strict=True)):
            self.coulomb[row] = 2 * once * eri[_pair(_pair(i, j), _pair(k, l))]
            self.exchange[row] = once * (eri[_pair(_pair(i, k), _pair(j, l))] + eri[_pair(_pair(i, l), _pair(j, k))])

    def __call__(self, mole: gto.Mole, densities: Array, *_: object, **__: object) -> tuple[Array, Array]:
        densities = np.asarray(densities)
        if np.abs(densities - densities.swapaxes(-1, -2) * self.allowed).max() > ASYMMETRY:
            return scf.hf.dot_eri_dm(self.eri, densities, hermi=0)
        coulomb, exchange = np.zeros((2, *densities.shape))
        for matrix, table in ((coulomb, self.coulomb), (exchange, self.exchange)):
            matrix[..., self.i, self.j] = matrix[..., self.j, self.i] = densities[..., self.i, self.j] @ table.T
        return coulomb, exchange


def hamiltonian(mole: gto.Mole, for_casscf: bool = True) -> scf.hf.SCF:
    """PySCF's mean field, never run: it only holds the integrals. The tables pay only `for_casscf`."""
    field = scf.hf.RHF(mole)
    field._eri = mole.intor("int2e", aosym="s8")
    if for_casscf:
        field.get_jk = _SymmetricJK(mole, field._eri)
    return with_one_body(field, field.get_hcore())


def with_one_body(field: scf.hf.SCF, h: Array) -> scf.hf.SCF:
    """A mean field with the same two-electron integrals, and other one-electron ones."""
    changed = field.copy()
    changed.get_hcore = lambda *_: h
    return changed
