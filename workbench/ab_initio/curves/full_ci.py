"""What second order misses: full CI less NEVPT2, both of the valence electrons alone, in a small basis.

The core is folded into a Hamiltonian of the other orbitals. Davidson's method starts from the CASSCF vector and follows
it by overlap, since C2v alone would let ²Σ⁻ fall onto ²Δ.
"""

from dataclasses import replace

import numpy as np
from pyscf import ao2mo, fci, gto, lib, mcscf, scf

from workbench.ab_initio.curves import active_space
from workbench.ab_initio.curves.active_space import Electrons, Root
from workbench.ab_initio.curves.mean_field import irreps, with_one_body
from workbench.ab_initio.curves.nevpt2 import Reference, cas_state, energies
from workbench.ab_initio.curves.orbitals import canonical
from workbench.core.arrays import Array

TOLERANCE = 2e-6  # hartree, of the last step. What then remains is smaller still
MOST_STEPS = 40
LEAST_WEIGHT = 0.6  # of the CASSCF vector in the full one: with less, another state has mixed in


def _valence_only(reference: Reference) -> Reference:
    """The problem of a reference on the orbitals outside the core, as its basis.

    Energies count from that of the core.
    """
    orbitals, field = reference.orbitals, reference.field
    count, electrons = field.mol.nao - orbitals.core, field.mol.nelectron - 2 * orbitals.core
    cas = mcscf.casci.CASCI(field, count, active_space.lowest_spin(electrons))
    outside = orbitals.coefficients[:, orbitals.core :]
    model = gto.M(verbose=0)
    model.nelectron, model.spin, model.incore_anyway, model.nao = electrons, electrons % 2, True, count
    folded = scf.hf.RHF(model)
    folded._eri = ao2mo.restore(8, cas.get_h2eff(outside), count)
    folded.get_ovlp = lambda *_: np.eye(count)
    own = replace(orbitals, coefficients=np.eye(count), labels=orbitals.labels[orbitals.core :], core=0)
    return Reference(with_one_body(folded, cas.get_h1eff(orbitals.coefficients)[0]), own, reference.converged)


def _start(valence: Reference, root: Root, electrons: Electrons) -> Array:
    """The CASSCF vector among all determinants. Those of the active orbitals come first in PySCF's order."""
    active, count = valence.orbitals.active, len(valence.orbitals.labels)
    eri = ao2mo.restore(1, valence.field._eri, count)[:active, :active, :active, :active]
    _, (vector,) = active_space.solve(valence.field.get_hcore()[:active, :active], eri.copy(), electrons, [root])
    start = np.zeros([fci.cistring.num_strings(count, each) for each in electrons])
    start[: vector.shape[0], : vector.shape[1]] = vector
    return start.ravel()


def _followed(valence: Reference, root: Root) -> tuple[float, bool]:
    """The full CI energy of the state that is most like this `root`, and whether it was found."""
    count, total, unpaired = len(valence.orbitals.labels), valence.field.mol.nelectron, root.sector.multiplicity - 1
    electrons = (total + unpaired) // 2, (total - unpaired) // 2  # the highest M_S has the fewest determinants
    solver = fci.direct_spin1_symm.FCI()
    solver.orbsym = irreps(valence.orbitals.labels[:, 1])
    solver.wfnsym = int(irreps(np.array(root.sector.Lambda))) + (root.sector.reflection < 0)
    allowed = np.hstack(fci.direct_spin1_symm.sym_allowed_indices(electrons, solver.orbsym, solver.wfnsym))
    h1, eri = valence.field.get_hcore(), valence.field._eri
    h = solver.absorb_h1e(h1, eri, count, electrons, 0.5)
    diagonal = solver.make_hdiag(h1, eri, count, electrons).ravel()[allowed]
    start = _start(valence, root, electrons)[allowed]

    def most_alike(values: Array, vectors: Array, _: int, davidson: dict[str, Array]) -> tuple[Array, Array, Array]:
        overlaps = np.array([trial @ start for trial in davidson["xs"]]) @ vectors
        order = np.argsort(-np.abs(overlaps))
        return values[order], vectors[:, order], order

    (converged,), (energy,), (vector,) = lib.davidson1(
        lambda trials: [solver.contract_2e(h, trial, count, electrons).ravel() for trial in trials],
        [start],
        lib.make_diag_precond(diagonal),
        tol=TOLERANCE,
        max_cycle=MOST_STEPS,
        max_space=MOST_STEPS,
        pick=most_alike,
        verbose=0,
    )
    return float(energy), bool(converged and (vector @ start) ** 2 > LEAST_WEIGHT)


def higher_orders(reference: Reference, root: Root) -> tuple[float, bool]:
    """Full CI less NEVPT2 for a `root`, in hartree, and whether the full CI found it."""
    fock = cas_state(reference, root)[0].get_fock()
    valence = _valence_only(replace(reference, orbitals=canonical(reference.orbitals, fock)))
    exact, found = _followed(valence, root)
    return exact - sum(energies(valence, root)), found
