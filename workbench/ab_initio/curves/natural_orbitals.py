"""The few empty orbitals that correlate the valence electrons best: natural orbitals of a second-order density.

With the natural orbitals i, j of the state average, their occupations n, and the empty orbitals a, b, c:

    t_ij^ab = √(n_i n_j) / 2 · (ia|jb) / (ε_i + ε_j − ε_a − ε_b)        D_ab = 2 Σ t_ij^ac (2 t_ij^bc − t_ij^cb)

The orbitals into which a field polarizes the molecule count too, for the sake of its dipoles. Whole shells are kept,
the same at every length and in the atom, or the curves would have steps.
"""

from dataclasses import replace

import numpy as np
from pyscf import ao2mo

from workbench.ab_initio.curves import active_space
from workbench.ab_initio.curves.averages import Weights
from workbench.ab_initio.curves.mean_field import ANY_L
from workbench.ab_initio.curves.nevpt2 import Reference
from workbench.ab_initio.curves.orbitals import Orbitals, canonical, with_twins
from workbench.core.arrays import Array

SQUARED_FIELD = 0.002  # in atomic units: the weight of the polarized orbitals in the density
Shells = tuple[int, ...]  # how many of s, p, d and f


def _averaged(reference: Reference, weights: Weights) -> tuple[Array, Array, Array, Array]:
    """The average's natural orbitals, their occupations and their energies; and its Fock matrix.

    The energies are those of taking an electron away (extended Koopmans). Fock's would put σ* among the empty
    orbitals, and a denominator could vanish.
    """
    cas, solver = reference.casci(), active_space.AveragingSolver(weights)
    h, _, eri = reference.active_integrals
    one, two = solver.make_rdm12(solver.kernel(h, eri, cas.ncas, cas.nelecas)[1], cas.ncas, cas.nelecas)
    occupations, turn = np.linalg.eigh(one)
    removal = h @ one + np.einsum("pqrs,tqrs->pt", ao2mo.restore(1, eri, cas.ncas), two)
    energies = np.diag(turn.T @ removal @ turn) / occupations
    return reference.orbitals.of_active_space @ turn, occupations, energies, cas.get_fock(casdm1=one)


def _second_order_density(reference: Reference, filled: Array, n: Array, gaps: Array, empty: Array) -> Array:
    """D between the `empty` orbitals, where `gaps` is ε_i − ε_a."""
    exchange = ao2mo.general(reference.field._eri, (filled, empty, filled, empty), compact=False)
    weights = np.sqrt(np.outer(n, n))[:, None, :, None] / 2
    t = weights * exchange.reshape(*gaps.shape, *gaps.shape) / np.add.outer(gaps, gaps)
    density = 2 * np.einsum("iajc,ibjc->ab", t, 2 * t - t.transpose(0, 3, 2, 1), optimize=True)
    polarized = np.sqrt(n)[:, None] * (filled.T @ reference.field.mol.intor("int1e_r") @ empty) / gaps
    return density + SQUARED_FIELD * np.einsum("xia,xib->ab", polarized, polarized)


def _count(shells: Shells, l: int, m: int) -> int:
    """How many orbitals of this `l` and `m` the `shells` have."""
    return sum(shells[abs(m) :] if l == ANY_L else shells[l : l + 1])


def most_occupied(reference: Reference, weights: Weights, shells: Shells) -> Orbitals:
    """The core and the active orbitals of a `reference`, and as many natural orbitals as the `shells` have."""
    filled, n, energies, fock = _averaged(reference, weights)
    orbitals = canonical(reference.orbitals, fock)
    first = orbitals.core + orbitals.active
    empty, labels = orbitals.coefficients[:, first:], orbitals.labels[first:]
    density = _second_order_density(reference, filled, n, energies[:, None] - np.diag(empty.T @ fock @ empty), empty)
    columns, kept_labels = [orbitals.coefficients[:, :first]], [orbitals.labels[:first]]
    for label in np.unique(labels, axis=0):
        own = (labels == label).all(axis=1)
        fullest = np.linalg.eigh(density[np.ix_(own, own)])[1][:, ::-1][:, : _count(shells, *label)]
        columns.append(empty[:, own] @ fullest)
        kept_labels.append(np.tile(label, (fullest.shape[1], 1)))
    kept = replace(orbitals, coefficients=np.hstack(columns), labels=np.vstack(kept_labels))
    return with_twins(reference.field.mol, canonical(kept, fock))
