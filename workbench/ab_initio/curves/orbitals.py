"""CASSCF orbitals of an atom or of XH: where they start, how they move to another length or basis, and their optimum.

The bond lies along z. Every orbital keeps its m throughout, and in a lone atom also its l.
"""

from dataclasses import dataclass, replace

import numpy as np
from pyscf import gto, mcscf, scf
from scipy.linalg import block_diag, eigh, null_space

from workbench.ab_initio.curves.active_space import AveragingSolver, Root, lowest_spin
from workbench.ab_initio.curves.mean_field import ANY_L, basis_labels
from workbench.core.arrays import Array

VALENCE = ((0, 0), (1, 1), (1, -1), (1, 0))  # (l, m) of s, x, y and z
HALOGEN = 7  # valence electrons


@dataclass(frozen=True)
class Orbitals:
    """Core, active and empty orbitals, in that order."""

    coefficients: Array  # (basis function, orbital)
    labels: Array  # (orbital, 2): l and m. Orbitals mix only if both are equal
    core: int
    active: int

    @property
    def of_active_space(self) -> Array:
        """The coefficients of the active orbitals."""
        return self.coefficients[:, self.core : self.core + self.active]


def _having(labels: Array, label: Array) -> Array:
    return np.flatnonzero((labels == label).all(axis=1))


def _spherical_orbitals(mole: gto.Mole, fock: Array) -> tuple[Array, Array]:
    """A lone atom's orbital coefficients and labels, by rising energy."""
    labels, overlap = basis_labels(mole), mole.intor("int1e_ovlp")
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
    """The orbitals carried to another length and made orthonormal again: the core first, so that it changes least."""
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
    labels, of_basis = [orbitals.labels[:filled]], basis_labels(new)
    overlaps = columns[0].T @ new.intor("int1e_ovlp")
    for label in np.unique(of_basis, axis=0):
        functions = np.eye(new.nao)[:, _having(of_basis, label)]
        taken = overlaps[_having(labels[0], label)] @ functions
        empty = functions @ null_space(taken) if len(taken) else functions
        columns.append(empty)
        labels.append(np.tile(label, (empty.shape[1], 1)))
    return carried_to(new, replace(orbitals, coefficients=np.hstack(columns), labels=np.vstack(labels)))


def blended(mole: gto.Mole, first: Orbitals, second: Orbitals, share: float) -> Orbitals:
    """Orbitals that lie this `share` of the way from the `first` to the `second`.

    Each of those gives its core, active and empty orbitals the occupations 2, 1 and 0. The blend has the natural
    orbitals of the weighted mean of the two densities.
    """
    occupations = np.zeros(mole.nao)
    occupations[: first.core + first.active] = 1
    occupations[: first.core] = 2
    overlaps = first.coefficients.T @ mole.intor("int1e_ovlp") @ second.coefficients
    density = (1 - share) * np.diag(occupations) + share * (overlaps * occupations) @ overlaps.T
    coefficients = first.coefficients.copy()
    for label in np.unique(first.labels, axis=0):
        own = _having(first.labels, label)
        fullest_first = np.linalg.eigh(density[np.ix_(own, own)])[1][:, ::-1]
        coefficients[:, own] = first.coefficients[:, own] @ fullest_first
    return replace(first, coefficients=coefficients)


def canonical(orbitals: Orbitals, fock: Array) -> Orbitals:
    """A copy whose empty orbitals are rotated to make this `fock` matrix diagonal as far as their labels allow."""
    coefficients, filled = orbitals.coefficients.copy(), orbitals.core + orbitals.active
    for label in np.unique(orbitals.labels[filled:], axis=0):
        own = filled + _having(orbitals.labels[filled:], label)
        empty = coefficients[:, own]
        coefficients[:, own] = empty @ np.linalg.eigh(empty.T @ fock @ empty)[1]
    return replace(orbitals, coefficients=coefficients)


def with_twins(mole: gto.Mole, orbitals: Orbitals) -> Orbitals:
    """A copy in which, outside the core, the k-th orbital in sin mφ is the k-th in cos mφ, turned about the axis."""
    m, of_basis = orbitals.labels[orbitals.core :, 1], basis_labels(mole)[:, 1]
    coefficients = orbitals.coefficients.copy()
    outside = coefficients[:, orbitals.core :]
    for each in range(1, m.max() + 1):
        outside[np.ix_(of_basis == -each, m == -each)] = outside[np.ix_(of_basis == each, m == each)]
    return replace(orbitals, coefficients=coefficients)


def to_definite_m(m: Array) -> Array:
    """The unitary matrix that turns twin orbitals in cos mφ and sin mφ into those in exp(imφ) and exp(−imφ)."""
    turn = np.eye(len(m), dtype=complex)
    for each in range(1, m.max() + 1):
        for twins in zip(np.flatnonzero(m == each), np.flatnonzero(m == -each), strict=True):
            turn[np.ix_(twins, twins)] = np.array([[1, 1], [1j, -1j]]) / np.sqrt(2)
    return turn


def transformed(integrals: Array, orbitals: Array) -> Array:
    """Two-electron `integrals` (pq|rs), on these complex `orbitals`."""
    for side in (orbitals.conj(), orbitals, orbitals.conj(), orbitals):
        integrals = np.tensordot(integrals, side, (0, 0))
    return integrals


def aligned(mole: gto.Mole, orbitals: Orbitals, model: Orbitals) -> Orbitals:
    """A copy whose active orbitals are mixed so that they are most like those of the `model`, and are twins."""
    left, _, right = np.linalg.svd(orbitals.of_active_space.T @ mole.intor("int1e_ovlp") @ model.of_active_space)
    coefficients, active = orbitals.coefficients.copy(), slice(orbitals.core, orbitals.core + orbitals.active)
    coefficients[:, active] = orbitals.of_active_space @ left @ right
    return with_twins(mole, replace(orbitals, coefficients=coefficients))


def _with_valence_s(orbitals: Orbitals, fock: Array) -> Orbitals:
    """A lone atom's core and active s orbitals, turned so that the highest of them is the active one."""
    own = _having(orbitals.labels[: orbitals.core + orbitals.active], np.array(VALENCE[0]))
    coefficients, full = orbitals.coefficients.copy(), orbitals.coefficients[:, own]
    coefficients[:, own] = full @ np.linalg.eigh(full.T @ fock @ full)[1]
    return replace(orbitals, coefficients=coefficients)


def optimized(field: scf.hf.SCF, start: Orbitals, weights: dict[Root, float]) -> tuple[Orbitals, bool]:
    """State-averaged CASSCF, and whether it converged."""
    cas = mcscf.mc1step.CASSCF(field, start.active, lowest_spin(field.mol.nelectron - 2 * start.core))
    cas.fcisolver = AveragingSolver(weights)
    cas.extrasym = np.unique(start.labels, axis=0, return_inverse=True)[1].ravel()
    cas.canonicalization = False  # it would mix degenerate orbitals, and their symmetries would be lost
    cas.chkfile, cas.max_cycle_macro = None, 100
    # A halogen's s shell is full in every configuration, so no energy keeps CASSCF from making 1s the active one.
    lone_halogen = field.mol.natm == 1 and sum(cas.nelecas) == HALOGEN
    if lone_halogen:
        rotations = cas.uniq_var_indices(len(start.labels), start.core, start.active, None)
        rotations[start.core, : start.core] = False  # the active s with the core
        cas.uniq_var_indices = lambda *_: rotations
    cas.kernel(start.coefficients)
    found = replace(start, coefficients=cas.mo_coeff)
    if lone_halogen:
        found = _with_valence_s(found, cas.get_fock())
    return found, bool(cas.converged)
