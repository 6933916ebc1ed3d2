"""Potential curves of XH: CASSCF on the five valence orbitals, then strongly contracted NEVPT2 for each state.

There are two sets of orbitals. One is averaged over the low states, and serves them and the promoted states. The other
is averaged over every state that parts into s²pⁿ + H, and serves the rest. With one set for all, σ* turns into a
Rydberg orbital near r_e, which spoils ω_e. Both sets start as those of the separated atoms, and are carried inward.
"""

from dataclasses import dataclass, replace

import numpy as np
from pyscf import gto, mcscf, mrpt, scf
from scipy.linalg import block_diag, eigh

from workbench.ab_initio import active_space
from workbench.ab_initio.active_space import AveragingSolver, Root, Sector
from workbench.ab_initio.molecules import NOT_CONVERGED, Computed, build, first_length
from workbench.core import atom as free_atom
from workbench.core.arrays import Array
from workbench.core.bases import bases
from workbench.core.molecule import Atom, Molecule, State

METHOD = "CASSCF + SC-NEVPT2"
BASIS = "aug-cc-pVTZ"
# In units of the first guess at r_e, from the outside in. They are closest where the wells are.
LENGTHS = (3.1, 2.5, 2.1, 1.8, 1.6, 1.44, 1.31, 1.21, 1.13, 1.06, 1.0, 0.94, 0.88, 0.82, 0.75)
OTHERS_WEIGHT = 0.01  # of the other states in the low average: enough to keep every active orbital in use
# By the atom's valence electrons. The low states are first roots.
LOW = {
    2: ("2Sigma+", "2Pi"),
    3: ("1Sigma+", "3Pi", "1Pi"),
    4: ("2Pi", "4Sigma-", "2Delta", "2Sigma-", "2Sigma+"),
    5: ("3Sigma-", "1Delta", "1Sigma+", "3Pi", "1Pi"),
    6: ("2Pi", "2Sigma+"),
    7: ("1Sigma+",),
}
PROMOTED = {
    2: (State(2, "Pi"), State(2, "Sigma+", 2), State(4, "Pi")),
    3: (State(3, "Sigma-"), State(1, "Delta"), State(1, "Sigma+", 2)),
    5: (State(1, "Sigma+", 2),),
}
_COMPONENTS = {"Sigma+": ((0, 1),), "Sigma-": ((0, -1),), "Pi": ((1, 1), (1, -1)), "Delta": ((2, 1), (2, -1))}


@dataclass(frozen=True)
class Orbitals:
    """Core, active and empty orbitals, in that order."""

    coefficients: Array
    symmetries: Array  # orbitals mix only if these are equal
    core: int
    active: int


def _components(state: State) -> list[Root]:
    return [Root(Sector(state.multiplicity, *each), state.root) for each in _COMPONENTS[state.symmetry]]


def _term_roots(term: free_atom.Term) -> list[Root]:
    """Each of the 2L + 1 components of a term of s² or s¹, Λ = 0 first."""
    sectors = [(0, (-1) ** (term.L + term.n_p))]
    sectors += [(Lambda, reflection) for Lambda in range(1, term.L + 1) for reflection in (1, -1)]
    return [Root(Sector(term.multiplicity, *each, term.L), 1) for each in sectors]


def _s2_states(electrons: int) -> list[State]:
    """Those that part into s²pⁿ + H."""
    return [
        State(multiplicity, symmetry, root + 1)
        for multiplicity in range(1, 6)
        for symmetry, basis in bases(electrons, (1,), "resonance", False, "Cinfv", multiplicity).items()
        for root in range(len(basis.family))
    ]


def _angular_labels(mole: gto.Mole) -> list[tuple[int, int]]:
    """(l, m) of each basis function. PySCF orders p as x, y, z, and the higher shells by m."""
    labels = []
    for shell in range(mole.nbas):
        l = mole.bas_angular(shell)
        order = (1, -1, 0) if l == 1 else range(-l, l + 1)
        labels += [(l, m) for m in order] * mole.bas_nctr(shell)
    return labels


def _spherical_orbitals(mole: gto.Mole, fock: Array) -> tuple[Array, Array, Array]:
    """A lone atom's orbital energies, coefficients and (l, m), each orbital being of one l and m."""
    labels, overlap = np.array(_angular_labels(mole)), mole.intor("int1e_ovlp")
    energies, coefficients = np.zeros(mole.nao), np.zeros((mole.nao, mole.nao))
    for label in np.unique(labels, axis=0):
        own = np.flatnonzero((labels == label).all(axis=1))
        energies[own], coefficients[np.ix_(own, own)] = eigh(fock[np.ix_(own, own)], overlap[np.ix_(own, own)])
    return energies, coefficients, labels


def _atom_start(mole: gto.Mole, electrons: int) -> tuple[Orbitals, Array]:
    """Orbitals in the field of the spherical atom, and the m of each."""
    field = scf.RHF(mole)
    density = scf.hf.init_guess_by_atom(mole)
    density = density * mole.nelectron / np.sum(density * mole.intor("int1e_ovlp"))
    fock = field.get_hcore() + scf.hf.get_veff(mole, density)
    energies, coefficients, labels = _spherical_orbitals(mole, fock)
    order, core = np.argsort(energies, kind="stable").tolist(), (mole.nelectron - electrons) // 2
    valence = [next(k for k in order[core:] if tuple(labels[k]) == each) for each in ((0, 0), (1, 1), (1, -1), (1, 0))]
    order = order[:core] + valence + [k for k in order[core:] if k not in valence]
    symmetries = np.unique(labels, axis=0, return_inverse=True)[1].ravel()
    return Orbitals(coefficients[:, order], symmetries[order], core, 4), labels[order, 1]


def _optimize(field: scf.hf.SCF, start: Orbitals, weights: dict[Root, float]) -> tuple[Orbitals, bool]:
    """State-averaged CASSCF, and whether it converged."""
    electrons = active_space.lowest_spin(field.mol.nelectron - 2 * start.core)
    cas = mcscf.mc1step.CASSCF(field, start.active, electrons)
    cas.fcisolver, cas.extrasym = AveragingSolver(weights), start.symmetries
    cas.canonicalization = False  # it would mix degenerate orbitals, and their symmetries would be lost
    cas.chkfile, cas.max_cycle_macro = None, 100
    cas.kernel(start.coefficients)
    return replace(start, coefficients=cas.mo_coeff), bool(cas.converged)


def _nevpt2(field: scf.hf.SCF, orbitals: Orbitals, root: Root) -> float:
    electrons = active_space.lowest_spin(field.mol.nelectron - 2 * orbitals.core)
    cas = mcscf.casci.CASCI(field, orbitals.active, electrons)
    cas.mo_coeff = orbitals.coefficients
    h1, core_energy = cas.get_h1eff()
    (energy,), (cas.ci,) = active_space.solve(h1, cas.get_h2eff(), electrons, [root])
    return float(core_energy + energy + mrpt.NEVPT(cas).kernel())


def _field(mole: gto.Mole) -> scf.hf.SCF:
    """It only holds the integrals, so that they are computed once for all states."""
    field = scf.RHF(mole)
    field._eri = mole.intor("int2e", aosym="s8")
    return field


def _atom_orbitals(atom: Atom, basis: str) -> tuple[scf.hf.SCF, Orbitals, Array, bool]:
    field = _field(build(atom, [], 1 + atom.electrons % 2, basis))
    start, m = _atom_start(field.mol, atom.electrons)
    s2 = [root for term in free_atom.terms(atom.electrons) if term.n_s == 2 for root in _term_roots(term)]
    orbitals, converged = _optimize(field, start, dict.fromkeys(s2, 1.0))
    return field, orbitals, m, converged


def atom_terms(atom: Atom, basis: str) -> list[Computed]:
    """The terms of s² and s¹, on orbitals averaged over the former. For s⁰, the perturbation series breaks down."""
    field, orbitals, _, converged = _atom_orbitals(atom, basis)
    note = "" if converged else NOT_CONVERGED
    return [
        Computed(str(atom), str(term), 1, _nevpt2(field, orbitals, _term_roots(term)[0]), note=note)
        for term in free_atom.terms(atom.electrons)
        if term.n_s > 0
    ]


def _separated_orbitals(atom: Atom, basis: str) -> Orbitals:
    """The atom's orbitals beside the hydrogen's, whose 1s joins the active space."""
    _, own, own_m, _ = _atom_orbitals(atom, basis)
    hydrogen = build(None, [np.zeros(3)], 2, basis)
    energies, coefficients, labels = _spherical_orbitals(hydrogen, scf.hf.get_hcore(hydrogen))
    order = list(range(len(own_m) + len(energies)))
    order.insert(own.core + own.active, order.pop(len(own_m) + int(np.argmin(energies))))
    together = block_diag(own.coefficients, coefficients)
    return Orbitals(together[:, order], np.concatenate([own_m, labels[:, 1]])[order], own.core, own.active + 1)


def _carried_to(mole: gto.Mole, orbitals: Orbitals) -> Orbitals:
    """The same coefficients at another length, made orthonormal again: the core first, so that it changes least."""
    overlap, done = mole.intor("int1e_ovlp"), np.zeros((mole.nao, 0))
    for shell in np.split(orbitals.coefficients, [orbitals.core, orbitals.core + orbitals.active], axis=1):
        shell = shell - done @ (done.T @ overlap @ shell)
        sizes, axes = np.linalg.eigh(shell.T @ overlap @ shell)
        done = np.hstack([done, shell @ (axes / np.sqrt(sizes)) @ axes.T])
    return replace(orbitals, coefficients=done)


def _orbital_sets(electrons: int) -> list[tuple[dict[Root, float], list[State]]]:
    """For each set of orbitals, the weights of its average and the states that it serves."""
    low = [State(int(label[0]), label[1:]) for label in LOW[electrons]]
    others = [state for state in _s2_states(electrons) if state not in low]
    promoted = [state for state in PROMOTED.get(electrons, ()) if state not in low]
    if electrons == 2:  # s² + H gives the ground state alone, so here the promoted states stand in for the others
        others, promoted = promoted, []
    low_roots, other_roots = ([root for state in states for root in _components(state)] for states in (low, others))
    return [
        (dict.fromkeys(low_roots, 1.0) | dict.fromkeys(other_roots, OTHERS_WEIGHT), low + promoted),
        (dict.fromkeys(low_roots + other_roots, 1.0), others),
    ]


def curves(molecule: Molecule, basis: str, lengths: tuple[float, ...] = LENGTHS) -> list[Computed]:
    """Every state at each of the `lengths`, which are in units of the first guess at r_e."""
    atom, found = molecule.atom, []
    sets = _orbital_sets(atom.electrons)
    carried = [_separated_orbitals(atom, basis)] * len(sets)
    for length in lengths:
        r = round(length * first_length(atom), 3)
        field = _field(build(atom, [np.array([0, 0, r])], 2 - atom.electrons % 2, basis))
        for k, (weights, states) in enumerate(sets):
            carried[k], converged = _optimize(field, _carried_to(field.mol, carried[k]), weights)
            note = "" if converged else NOT_CONVERGED
            for state in states:
                energy = _nevpt2(field, carried[k], _components(state)[0])
                found.append(Computed(str(molecule), state.label, state.root, energy, r, note=note))
    return sorted(found, key=lambda point: (point.state, point.root, point.r))
