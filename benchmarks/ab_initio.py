"""Routine ab initio runs in PySCF, to set beside the fits."""

from pyscf import cc, gto, mcscf, mrpt, scf
from scipy import constants

HARTREE = constants.value("Hartree energy in eV")


def _molecule(element: str, r: float, multiplicity: int, charge: int = 0) -> gto.Mole:
    atoms = f"{element} 0 0 0; H 0 0 {r}"
    return gto.M(atom=atoms, basis="cc-pvtz", spin=multiplicity - 1, charge=charge, symmetry="C2v", verbose=0)


def nevpt2(element: str, r: float, multiplicity: int, symmetry: str, charge: int = 0) -> float:
    """The lowest state of this kind of a first-row hydride, in eV: valence CASSCF, then NEVPT2."""
    molecule = _molecule(element, r, multiplicity, charge)
    spin = (multiplicity - 1) / 2
    cas = mcscf.CASSCF(scf.RHF(molecule).run(), 5, molecule.nelectron - 2)
    cas.fcisolver.wfnsym = {"Sigma+": "A1", "Sigma-": "A2", "Pi": "B1", "Delta": "A1"}[symmetry]
    cas.fix_spin_(ss=spin * (spin + 1), shift=1.0)
    # In C2v a Δ state lies in both A1 and A2. It is below the Σ⁺ of its multiplicity, and in CH also below the Σ⁻.
    if (molecule.nelectron, multiplicity) in ((7, 2), (8, 1)) and symmetry in ("Sigma+", "Sigma-")[: 2 - charge]:
        cas.state_specific_(1)
    cas.kernel(cas.sort_mo_by_irrep({"A1": 3, "B1": 1, "B2": 1}, {"A1": 1}))
    final = mcscf.CASCI(cas._scf, 5, cas.nelecas)
    final.fcisolver.wfnsym, final.fcisolver.nroots = cas.fcisolver.wfnsym, 2
    final.fix_spin_(ss=spin * (spin + 1), shift=1.0).kernel(cas.mo_coeff)
    root = int(abs(final.e_tot - cas.e_tot).argmin())
    return (cas.e_tot + mrpt.NEVPT(final, root=root).kernel()) * HARTREE


def coupled_cluster(element: str, r: float, pi_electrons: int, multiplicity: int) -> float:
    """Frozen-core CCSD(T) for a state whose valence π electrons, at most two, have parallel spins. In eV."""
    molecule = _molecule(element, r, multiplicity)
    core, field = int(molecule.nelectron > 10), scf.UHF(molecule)
    field.irrep_nelec = {"B1": (core + (pi_electrons > 0), core), "B2": (core + (pi_electrons > 1), core)}
    run = cc.CCSD(field.run()).set_frozen().run()
    return (run.e_tot + run.ccsd_t()) * HARTREE
