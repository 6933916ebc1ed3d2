"""CASSCF orbitals of an atom or of XH: where they start, how they move to another length or basis, and their optimum.

The bond lies along z. Every orbital keeps its m throughout, and in a lone atom also its l.
"""

from dataclasses import dataclass, replace

import numpy as np
from pyscf import gto, mcscf, scf
from scipy.linalg import block_diag, eigh, null_space

from workbench.ab_initio.active_space import AveragingSolver, Root, lowest_spin
from workbench.core.arrays import Array

ANY_L = -1  # in a molecule
VALENCE = ((0, 0), (1, 1), (1, -1), (1, 0))  # (l, m) of s, x, y and z


@dataclass(frozen=True)
class Orbitals:
    """Core, active and empty orbitals, in that order."""

    coefficients: Array  # (basis function, orbital)
    labels: Array  # (orbital, 2): l and m. Orbitals mix only if both are equal
    core: int
    active: int


def hamiltonian(mole: gto.Mole) -> scf.hf.SCF:
    """PySCF's mean field, never run. It holds the integrals, so that they are computed once for all states."""
    field = scf.hf.RHF(mole)
    field._eri = mole.intor("int2e", aosym="s8")
    return with_one_body(field, field.get_hcore())


def with_one_body(field: scf.hf.SCF, h: Array) -> scf.hf.SCF:
    """The same two-electron integrals, with other one-electron ones."""
    changed = field.copy()
    changed.get_hcore = lambda *_: h
    return changed


def _basis_labels(mole: gto.Mole) -> Array:
    """(l, m) of each basis function. PySCF orders p as x, y, z, and the higher shells by m."""
    labels = []
    for shell in range(mole.nbas):
        l = mole.bas_angular(shell)
        order = (1, -1, 0) if l == 1 else range(-l, l + 1)
        labels += [(l if mole.natm == 1 else ANY_L, m) for m in order] * mole.bas_nctr(shell)
    return np.array(labels)


def _having(labels: Array, label: Array) -> Array:
    return np.flatnonzero((labels == label).all(axis=1))


def _spherical_orbitals(mole: gto.Mole, fock: Array) -> tuple[Array, Array]:
    """A lone atom's orbital coefficients and labels, by rising energy."""
    labels, overlap = _basis_labels(mole), mole.intor("int1e_ovlp")
    energies, coefficients = np.zeros(mole.nao), np.zeros((mole.nao, mole.nao))
    for label in np.unique(labels, axis=0):
        own = _having(labels, label)
        block = np.ix_(own, own)
        energies[own], coefficients[block] = eigh(fock[block], overlap[block])
    order = np.argsort(energies, kind="stable")
    return coefficients[:, order], labels[order]


def of_spherical_atom(field: scf.hf.SCF, valence_electrons: int) -> Orbitals:
    """A start for a lone atom: the orbitals in the field of its spherical density."""
    mole = field.mol
    density = scf.hf.init_guess_by_atom(mole)
    density = density * mole.nelectron / np.sum(density * mole.intor("int1e_ovlp"))
    coefficients, labels = _spherical_orbitals(mole, field.get_hcore() + field.get_veff(mole, density))
    core = (mole.nelectron - valence_electrons) // 2
    valence = [core + _having(labels[core:], np.array(label))[0] for label in VALENCE]
    order = [*range(core), *valence, *(k for k in range(core, mole.nao) if k not in valence)]
    return Orbitals(coefficients[:, order], labels[order], core, len(VALENCE))


def hydrogen_orbitals(hydrogen: gto.Mole) -> tuple[Array, Array]:
    """The coefficients and labels of a lone hydrogen atom's orbitals, 1s first."""
    return _spherical_orbitals(hydrogen, scf.hf.get_hcore(hydrogen))


def beside_hydrogen(own: Orbitals, hydrogen: gto.Mole) -> Orbitals:
    """An atom's `own` orbitals with those of a distant hydrogen atom, whose 1s joins the active space."""
    coefficients, labels = hydrogen_orbitals(hydrogen)
    order = list(range(len(own.labels) + len(labels)))
    order.insert(own.core + own.active, order.pop(len(own.labels)))
    all_labels = np.vstack([own.labels, labels])
    all_labels[:, 0] = ANY_L
    return Orbitals(block_diag(own.coefficients, coefficients)[:, order], all_labels[order], own.core, own.active + 1)


def carried_to(mole: gto.Mole, orbitals: Orbitals) -> Orbitals:
    """The same coefficients at another length, made orthonormal again: the core first, so that it changes least."""
    overlap, done = mole.intor("int1e_ovlp"), np.zeros((mole.nao, 0))
    for shell in np.split(orbitals.coefficients, [orbitals.core, orbitals.core + orbitals.active], axis=1):
        shell = shell - done @ (done.T @ overlap @ shell)
        sizes, axes = np.linalg.eigh(shell.T @ overlap @ shell)
        done = np.hstack([done, shell @ (axes / np.sqrt(sizes)) @ axes.T])
    return replace(orbitals, coefficients=done)


def projected(orbitals: Orbitals, old: gto.Mole, new: gto.Mole) -> Orbitals:
    """The core and active orbitals of the `old` basis in the `new` one. What is left of that gives the empty ones."""
    filled = orbitals.core + orbitals.active
    columns = [scf.addons.project_mo_nr2nr(old, orbitals.coefficients[:, :filled], new)]
    labels, of_basis = [orbitals.labels[:filled]], _basis_labels(new)
    overlaps = columns[0].T @ new.intor("int1e_ovlp")
    for label in np.unique(of_basis, axis=0):
        functions = np.eye(new.nao)[:, _having(of_basis, label)]
        taken = overlaps[_having(labels[0], label)] @ functions
        empty = functions @ null_space(taken) if len(taken) else functions
        columns.append(empty)
        labels.append(np.tile(label, (empty.shape[1], 1)))
    return carried_to(new, replace(orbitals, coefficients=np.hstack(columns), labels=np.vstack(labels)))


def optimized(field: scf.hf.SCF, start: Orbitals, weights: dict[Root, float]) -> tuple[Orbitals, bool]:
    """State-averaged CASSCF, and whether it converged."""
    cas = mcscf.mc1step.CASSCF(field, start.active, lowest_spin(field.mol.nelectron - 2 * start.core))
    cas.fcisolver = AveragingSolver(weights)
    cas.extrasym = np.unique(start.labels, axis=0, return_inverse=True)[1].ravel()
    cas.canonicalization = False  # it would mix degenerate orbitals, and their symmetries would be lost
    cas.chkfile, cas.max_cycle_macro = None, 100
    cas.kernel(start.coefficients)
    return replace(start, coefficients=cas.mo_coeff), bool(cas.converged)
