"""CCSD(T) at the basis-set limit, with the core and relativity, at a state's B3LYP minimum.

    E = HF(limit) + CCSD(T)/T + MP2(limit) − MP2/T + core + relativity

T and Q are the triple- and quadruple-zeta valence bases, from which the limits are extrapolated. The core's part is
what correlating its outer shell adds: by MP2 in triple zeta, plus CCSD(T) less MP2 in double zeta.
"""

from dataclasses import dataclass, replace

import numpy as np
from pyscf import cc, mp, scf, symm

from workbench.ab_initio.minima import b3lyp
from workbench.ab_initio.minima.configurations import (
    EMPTY,
    ONE,
    Determinant,
    core_orbitals,
    determinants,
    hartree_fock,
    label_and_angle,
    semicanonical,
    tilt_of,
    towards,
)
from workbench.ab_initio.molecules import Basis, Parts, beyond_quadruple, build, has_pseudopotential, hydrogen_energy
from workbench.core import atom as free_atom
from workbench.core.arrays import Array
from workbench.core.molecule import Atom, Molecule

CORE_DOUBLE = Basis("cc-pwCVDZ", "cc-pVDZ")
CORE_TRIPLE = Basis("cc-pwCVTZ", "cc-pVTZ")
OPEN_SINGLET, TRIPLET = Determinant("1B1", (ONE,)), Determinant("3B1", (ONE,))
CLOSED_SINGLET = Determinant("1A1", (EMPTY,))
CC_TOLERANCES = {"conv_tol": 1e-6, "conv_tol_normt": 1e-4, "max_cycle": 200}  # hartree; that is 0.00003 eV


def valence_basis(zeta: str, period: int) -> Basis:
    """Anions need diffuse functions on the central atom, and period 3 needs a tight d."""
    return Basis(f"aug-cc-pV({zeta}+d)Z" if period == 3 else f"aug-cc-pV{zeta}Z", f"cc-pV{zeta}Z")


@dataclass
class Run:
    """One state at one geometry. It gathers the parts, and whether all of them converged."""

    atom: Atom
    state: Determinant
    places: Array
    pure_spin: bool = False
    last: scf.hf.SCF | None = None
    converged: bool = True

    def field(self, basis: Basis) -> scf.hf.SCF:
        """Hartree–Fock, started from that of the last basis, so that all describe one state."""
        group = {0: "D2h", 1: "C2v", 2: "C2v"}.get(len(self.places), "")
        mole, start = build(self.atom, self.places, self.state.multiplicity, basis, group), None
        if self.last:
            start = scf.addons.project_dm_nr2nr(self.last.mol, self.last.make_rdm1(), mole)
            self.last._eri = None
        self.last = hartree_fock(mole, self.atom, self.state, start, self.pure_spin)
        self.converged &= bool(self.last.converged)
        return self.last

    def coupled(self, field: scf.hf.SCF, frozen: int) -> tuple[float, float]:
        """The correlation energies of MP2 and of CCSD(T)."""
        run = cc.CCSD(semicanonical(field), frozen=frozen).set(**CC_TOLERANCES)
        integrals = run.ao2mo()
        run.kernel(eris=integrals)
        self.converged &= bool(run.converged)
        return float(run.emp2), float(run.e_corr + run.ccsd_t(eris=integrals))


def second_order(field: scf.hf.SCF, frozen: int) -> float:
    """The correlation energy of MP2."""
    # PySCF overrates the memory that an open shell needs, and would compute every integral anew, several times.
    run = mp.MP2(semicanonical(field), frozen=frozen).set(max_memory=np.inf)
    return float(run.kernel(with_t2=False)[0])


def inner_core(atom: Atom) -> int:
    """The orbitals that are never correlated: 1s of period 3. From period 4 on, they are in the pseudopotential."""
    return 1 if atom.period == 3 else 0


def _relativity(run: Run, field: scf.hf.SCF) -> float:
    if has_pseudopotential(run.atom):
        return 0.0
    relativistic = field.sfx2c1e().run(field.make_rdm1())
    run.converged &= bool(relativistic.converged)
    return float(relativistic.e_tot - field.e_tot)


def parts_of(run: Run) -> dict[str, float]:
    """Compute each part of the composite energy of a `run`, and return them by name, in hartree."""
    parts, inner = {}, inner_core(run.atom)
    field = run.field(CORE_DOUBLE)
    core = core_orbitals(run.atom, field.mol)
    parts["core MP2 D"], parts["core CCSD(T) D"] = np.subtract(run.coupled(field, inner), run.coupled(field, core))
    field = run.field(CORE_TRIPLE)
    parts["core MP2 T"] = second_order(field, inner) - second_order(field, core)
    parts["relativity"] = _relativity(run, field)
    field = run.field(valence_basis("T", run.atom.period))
    parts["HF T"], (parts["MP2 T"], parts["CCSD(T) T"]) = field.e_tot, run.coupled(field, core)
    field = run.field(valence_basis("Q", run.atom.period))
    parts["HF Q"], parts["MP2 Q"] = field.e_tot, second_order(field, core)
    return {name: float(energy) for name, energy in parts.items()}


def steps(parts: Parts) -> dict[str, float]:
    """The terms of E, in hartree."""
    each = parts.hartree
    field = each["HF Q"] - each["HF T"] + beyond_quadruple(each["HF T"], each["HF Q"], 5)
    correlation = each["MP2 Q"] - each["MP2 T"] + beyond_quadruple(each["MP2 T"], each["MP2 Q"], 3)
    return {
        "CCSD(T)/T": each["HF T"] + each["CCSD(T) T"] + each.get("singlet less triplet", 0.0),
        "limit": field + correlation,
        "core by MP2": each["core MP2 T"],
        "core by CCSD(T)": each["core CCSD(T) D"] - each["core MP2 D"],
        "relativity": each["relativity"],
    }


def composite(parts: Parts) -> float:
    """E, in hartree."""
    return sum(steps(parts).values())


def _into_the_empty_p(run: Run, closed: scf.hf.SCF, valence: int) -> Array:
    """The amplitudes (occupied, virtual) that move an electron from the lone pair of ¹A₁ into the b₁ orbital of ³B₁.

    An anion's lowest virtual orbitals are diffuse, and would lead the search to other states.
    """
    triplet = run.field(valence_basis("T", run.atom.period))
    is_b1 = triplet.get_orbsym()[0] == symm.irrep_name2id("C2v", "B1")
    p_orbital = triplet.mo_coeff[0][:, is_b1 & (triplet.mo_occ[0] > 0)][:, -1]
    overlaps = p_orbital @ closed.get_ovlp() @ closed.mo_coeff[:, closed.mo_occ == 0]
    return np.outer(np.eye(valence)[-1], overlaps)


def _singlet_less_triplet(run: Run) -> float:
    """¹B₁ above ³B₁, by EOM-CCSD from ¹A₁. Their errors are alike."""
    closed = Run(run.atom, CLOSED_SINGLET, run.places)
    field = closed.field(valence_basis("T", run.atom.period))
    ground = cc.CCSD(field, frozen=core_orbitals(run.atom, field.mol)).run(**CC_TOLERANCES)
    singles, excitations = _into_the_empty_p(run, field, ground.nocc).ravel(), []
    for kind in (cc.eom_rccsd.EOMEESinglet, cc.eom_rccsd.EOMEETriplet):
        excited = kind(ground).set(conv_tol=CC_TOLERANCES["conv_tol"])
        guess = np.pad(singles, (0, excited.vector_size() - len(singles)))
        excitations.append(float(excited.kernel(nroots=1, guess=[guess])[0]))
        run.converged &= bool(np.all(excited.converged))
    run.converged &= closed.converged and bool(ground.converged)
    return excitations[0] - excitations[1]


def states(molecule: Molecule) -> list[Determinant]:
    """The ground state; and for XH₂ the low excited ones too. Those of XH come with its curves."""
    found = determinants(molecule)
    if molecule.diatomic:
        return found[:1]
    return [*found, OPEN_SINGLET] if TRIPLET in found else found


def state_parts(molecule: Molecule, state: Determinant) -> list[Parts]:
    """The parts of the composite energy of one `state`, at its minimum.

    ¹B₁ has no single determinant, so it is reached from ³B₁ at its own geometry.
    """
    count, minimum = len(molecule.ligands), b3lyp.minimum(molecule, state)
    run = Run(molecule.atom, TRIPLET if state == OPEN_SINGLET else state, minimum.r * towards(count, minimum.tilt))
    parts = parts_of(run)
    if not run.converged:  # in an anion that can lose an electron, the unrestricted field lets one spin drift away
        run = Run(run.atom, run.state, run.places, pure_spin=True)
        parts = parts_of(run)
    if state == OPEN_SINGLET:
        parts["singlet less triplet"] = _singlet_less_triplet(run)
    label, angle = label_and_angle(state, count, minimum.tilt)
    return [Parts(label, 1, parts, run.converged and minimum.converged, minimum.r, angle)]


def with_vibrations(molecule: Molecule, state: Determinant, found: list[Parts]) -> list[Parts]:
    """What `state_parts` has `found`, with the force constants and the frequencies at that minimum."""
    (parts,) = found
    assert parts.r is not None
    vibrations = b3lyp.vibrations(molecule, state, parts.r, tilt_of(len(molecule.ligands), parts.angle))
    parts = replace(parts, frequencies=vibrations.frequencies, force_constants=vibrations.force_constants)
    return [replace(parts, converged=parts.converged and vibrations.converged)]


def atom_parts(atom: Atom) -> list[Parts]:
    """Compute the parts of the composite energy of a lone `atom`, for its ground term only."""
    ground = free_atom.terms(atom.electrons)[0]
    run = Run(atom, Determinant(ground.symbol), np.zeros((0, 3)))
    return [Parts(str(ground), 1, parts_of(run), run.converged)]


def hydrogen_parts() -> list[Parts]:
    """The parts of the hydrogen atom's energy. With one electron, it has no correlation."""
    parts = dict.fromkeys(("core MP2 D", "core CCSD(T) D", "core MP2 T", "MP2 T", "CCSD(T) T", "MP2 Q"), 0.0)
    parts |= {f"HF {zeta}": hydrogen_energy(Basis.everywhere(f"cc-pV{zeta}Z")) for zeta in "TQ"}
    parts["relativity"] = hydrogen_energy(CORE_TRIPLE, relativistic=True) - parts["HF T"]
    return [Parts("2S", 1, parts, converged=True)]
