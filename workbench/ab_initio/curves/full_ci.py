"""The full CI of the valence electrons, and what it adds to NEVPT2 in the same orbitals.

The core is folded into a Hamiltonian of the other orbitals. Davidson's method starts from the CASSCF vector and follows
it by overlap, since Λ and M_S alone would let ²Σ⁻ fall onto ²Σ⁺.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from pyscf import ao2mo, gto, lib, scf

from workbench.ab_initio.curves import active_space
from workbench.ab_initio.curves.active_space import Root
from workbench.ab_initio.curves.axial_determinants import Determinants, Hamiltonian, Vector, occupations
from workbench.ab_initio.curves.mean_field import with_one_body
from workbench.ab_initio.curves.nevpt2 import Reference, energies
from workbench.ab_initio.curves.orbitals import to_definite_m, transformed
from workbench.core.arrays import Array

TOLERANCE = 2e-6  # hartree, of the last step. What then remains is smaller still
MOST_STEPS = 40
LEAST_WEIGHT = 0.6  # of the CASSCF vector in the full one: with less, another state has mixed in


def _minors(turn: Array, electrons: int) -> Array:
    """What a `turn` of the orbitals does to the strings of so many `electrons`."""
    strings = occupations(len(turn), electrons).astype(bool)
    return np.array([[np.linalg.det(turn[np.ix_(old, new)]) for new in strings] for old in strings])


def casscf_vector(reference: Reference, root: Root) -> Vector:
    """The function of a `root` that has Λ ≥ 0 and M_S = S. Its sign is arbitrary."""
    orbitals, unpaired = reference.orbitals, root.sector.multiplicity - 1
    total = reference.field.mol.nelectron - 2 * orbitals.core
    electrons = (total + unpaired) // 2, (total - unpaired) // 2
    h, _, eri = reference.active_integrals
    _, (real,) = active_space.solve(h, eri, electrons, [root])
    m = orbitals.labels[orbitals.core : orbitals.core + orbitals.active, 1]
    alpha, beta = (_minors(to_definite_m(m), each).conj() for each in electrons)
    determinants = Determinants(tuple(m.tolist()), electrons, root.sector.Lambda)
    coefficients = (alpha.T @ real @ beta)[determinants.strings]
    coefficients = (coefficients / coefficients[np.abs(coefficients).argmax()]).real  # they share one phase
    return Vector(determinants, coefficients / np.linalg.norm(coefficients))


def _valence_only(reference: Reference) -> Reference:
    """The problem of a reference on its orbitals outside the core, as its basis.

    Energies count from that of the core.
    """
    orbitals, field = reference.orbitals, reference.field
    core, outside = np.split(orbitals.coefficients, [orbitals.core], axis=1)
    count, electrons = outside.shape[1], field.mol.nelectron - 2 * orbitals.core
    model = gto.M(verbose=0)
    model.nelectron, model.spin, model.incore_anyway, model.nao = electrons, electrons % 2, True, count
    folded = scf.hf.RHF(model)
    folded._eri = ao2mo.restore(8, ao2mo.full(field._eri, outside), count)
    folded.get_ovlp = lambda *_: np.eye(count)
    h = outside.T @ (field.get_hcore() + field.get_veff(field.mol, 2 * core @ core.T)) @ outside
    own = replace(orbitals, coefficients=np.eye(count), labels=orbitals.labels[orbitals.core :], core=0)
    return Reference(with_one_body(folded, h), own, reference.converged)


def _followed(hamiltonian: Hamiltonian, start: Array) -> tuple[float, Array, bool]:
    """The energy and the vector of the state that is most like the `start`, and whether it was found."""

    def most_alike(values: Array, vectors: Array, _: int, davidson: dict[str, Array]) -> tuple[Array, Array, Array]:
        overlaps = np.array([trial @ start for trial in davidson["xs"]]) @ vectors
        order = np.argsort(-np.abs(overlaps))
        return values[order], vectors[:, order], order

    (converged,), (energy,), (vector,) = lib.davidson1(
        lambda trials: [hamiltonian.times(trial) for trial in trials],
        [start],
        lib.make_diag_precond(hamiltonian.diagonal()),
        tol=TOLERANCE,
        max_cycle=MOST_STEPS,
        max_space=MOST_STEPS,
        max_memory=np.inf,
        pick=most_alike,
        verbose=0,
    )
    overlap = vector @ start
    return float(energy), np.sign(overlap) * vector, bool(converged and overlap**2 > LEAST_WEIGHT)


class FullCI:
    """The valence electrons of a `reference`, in all of its orbitals."""

    def __init__(self, reference: Reference) -> None:
        self.valence = _valence_only(reference)
        self.m = self.valence.orbitals.labels[:, 1]

    @cached_property
    def _integrals(self) -> tuple[Array, Array]:
        """h and (pq|rs), on orbitals of definite m."""
        field, turn = self.valence.field, to_definite_m(self.m)
        eri = transformed(ao2mo.restore(1, field._eri, len(turn)), turn)
        return (turn.conj().T @ field.get_hcore() @ turn).real, eri.real.copy()

    def solved(self, start: Vector) -> tuple[float, Vector, bool]:
        """The energy and the function that a CASSCF vector goes over into, with its sign, and whether it was found."""
        determinants = replace(start.determinants, m=tuple(self.m.tolist()))
        hamiltonian = Hamiltonian(determinants, *self._integrals)
        energy, coefficients, found = _followed(hamiltonian, start.among(determinants).coefficients)
        return energy, Vector(determinants, coefficients), found

    def second_order(self, root: Root) -> float:
        """The NEVPT2 energy of a `root` in the same orbitals."""
        return sum(energies(self.valence, root))
