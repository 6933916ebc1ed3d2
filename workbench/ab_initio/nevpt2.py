"""Potential curves of XH: CASSCF on the five valence orbitals, then strongly contracted NEVPT2 for each state.

There are two sets of orbitals. One is averaged over the low states, and serves them and the promoted states. The other
is averaged over every state that parts into s²pⁿ + H, and serves the rest. With one set for all, σ* turns into a
Rydberg orbital near r_e, which spoils ω_e. Both sets start as those of the separated atoms, and are carried inward.
"""

import numpy as np
from pyscf import mcscf, mrpt, scf

from workbench.ab_initio import active_space
from workbench.ab_initio.active_space import Root, Sector
from workbench.ab_initio.molecules import NOT_CONVERGED, Basis, Computed, build, first_length
from workbench.ab_initio.orbitals import (
    Orbitals,
    beside_hydrogen,
    carried_to,
    hamiltonian,
    of_spherical_atom,
    optimized,
)
from workbench.core import atom as free_atom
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


def _nevpt2(field: scf.hf.SCF, orbitals: Orbitals, root: Root) -> float:
    electrons = active_space.lowest_spin(field.mol.nelectron - 2 * orbitals.core)
    cas = mcscf.casci.CASCI(field, orbitals.active, electrons)
    cas.mo_coeff = orbitals.coefficients
    h1, core_energy = cas.get_h1eff()
    (energy,), (cas.ci,) = active_space.solve(h1, cas.get_h2eff(), electrons, [root])
    return float(core_energy + energy + mrpt.NEVPT(cas).kernel())


def _atom_orbitals(atom: Atom, basis: Basis) -> tuple[scf.hf.SCF, Orbitals, bool]:
    field = hamiltonian(build(atom, [], 1 + atom.electrons % 2, basis))
    start = of_spherical_atom(field, atom.electrons)
    s2 = [root for term in free_atom.terms(atom.electrons) if term.n_s == 2 for root in _term_roots(term)]
    orbitals, converged = optimized(field, start, dict.fromkeys(s2, 1.0))
    return field, orbitals, converged


def atom_terms(atom: Atom, basis: Basis) -> list[Computed]:
    """The terms of s² and s¹, on orbitals averaged over the former. For s⁰, the perturbation series breaks down."""
    field, orbitals, converged = _atom_orbitals(atom, basis)
    note = "" if converged else NOT_CONVERGED
    return [
        Computed(str(atom), str(term), 1, _nevpt2(field, orbitals, _term_roots(term)[0]), note=note)
        for term in free_atom.terms(atom.electrons)
        if term.n_s > 0
    ]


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


def curves(molecule: Molecule, basis: Basis, lengths: tuple[float, ...] = LENGTHS) -> list[Computed]:
    """Every state at each of the `lengths`, which are in units of the first guess at r_e."""
    atom, found = molecule.atom, []
    sets = _orbital_sets(atom.electrons)
    carried = [beside_hydrogen(_atom_orbitals(atom, basis)[1], build(None, [np.zeros(3)], 2, basis))] * len(sets)
    for length in lengths:
        r = round(length * first_length(atom), 3)
        field = hamiltonian(build(atom, [np.array([0, 0, r])], 2 - atom.electrons % 2, basis))
        for k, (weights, states) in enumerate(sets):
            carried[k], converged = optimized(field, carried_to(field.mol, carried[k]), weights)
            note = "" if converged else NOT_CONVERGED
            for state in states:
                energy = _nevpt2(field, carried[k], _components(state)[0])
                found.append(Computed(str(molecule), state.label, state.root, energy, r, note=note))
    return sorted(found, key=lambda point: (point.state, point.root, point.r))
