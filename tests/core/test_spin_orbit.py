"""Spin–orbit coupling in the free atom, and between the states of a diatomic."""

import fci
import numpy as np
import pytest
from pytest import approx

from workbench.core.model import Model
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.moments import SPIN_ORBIT, Element, Moments
from workbench.core.spin_orbit.atom_levels import levels, lowest_terms
from workbench.core.spin_orbit.coupling import Couplings, omega_states
from workbench.core.valence.hamiltonian import Valence
from workbench.readers.text.units import IN_EV
from workbench.reference.atoms import measured_levels, measured_terms
from workbench.reference.decoupled_atoms import decoupled_atom, decoupled_terms

CM = IN_EV["cm-1"]


@pytest.mark.parametrize(
    ("atom", "expected"),
    # From a separate program: ζ, how far the two upper terms lie from their centres' heights, and the ground term's.
    [
        (Atom("Ge"), (924, -129, -159, 54)),
        (Atom("Se"), (1809, -308, -469, 134)),
        (Atom("Br", 1), (2797, -592, -930, 259)),
        (Atom("Sb"), (3178, -120, -2026, 668)),
        (Atom("Te"), (3937, -1443, -2536, 650)),
        (Atom("I", 1), (5753, -2452, -4529, 1119)),
    ],
    ids=str,
)
def test_an_atom_without_its_coupling(atom, expected):
    found, centres, (ground, *upper) = decoupled_atom(atom), measured_terms(atom), lowest_terms(atom.electrons)
    moves = [decoupled_terms(atom, centres)[term] - centres[term] for term in upper]
    assert np.array([found.zeta, *moves, found.lowering[ground]]) / CM == approx(expected, rel=0.02)


@pytest.mark.parametrize("atom", [Atom("Sn"), Atom("Te"), Atom("I")], ids=str)
def test_the_operator_gives_an_atoms_measured_levels(atom):
    measured, zeta = measured_levels(atom), decoupled_atom(atom).zeta
    found = levels(atom.electrons, decoupled_terms(atom, measured_terms(atom)), zeta)
    assert [energy - min(found.values()) for energy in found.values()] == approx(
        [measured[key] for key in found], abs=0.06 * zeta
    )


def test_nitrogen_takes_its_zeta_from_its_neighbours():
    assert decoupled_atom(Atom("C")).zeta < decoupled_atom(Atom("N")).zeta < decoupled_atom(Atom("O")).zeta


INTEGRALS = {"I_sp": 8.0, "F0_ss": 0.3, "F0_sp": 0.2, "F0_pp": 0.1, "G1": 2.2, "F2": 0.2, "K": -1.0, "K_s": 0.2}
INTEGRALS |= {"K_sigma": 0.7, "J_s": -1.5, "J_s_sigma": -1.3, "J_sigma": -3.0, "J_pi": 0.6}


@pytest.mark.parametrize("element", ["Be", "B", "C", "N", "O", "F"])
def test_the_omega_states_are_those_of_an_independent_hamiltonian(element):
    model, zeta = Valence(Molecule(Atom(element), ("H",)), Model(atom="slater")), 0.5
    roots = model.all_roots(np.ones(1), model.values(INTEGRALS)[None])
    ground = min(roots.energies, key=lambda kind: roots.energies[kind][0, 0])
    couplings = Couplings(roots, zeta, Moments())
    by_omega = omega_states(couplings, {ground: roots.energies[ground][:, 0]}, ground, np.ones(1))
    ours = [np.repeat(states.energies[0], 1 if omega[0] == "0" else 2) for omega, states in by_omega.items()]
    assert np.sort(np.concatenate(ours)) == approx(fci.coupled_spectrum(INTEGRALS, model.electrons, zeta), abs=1e-9)


def test_computed_elements_may_have_any_signs_and_lack_some_states():
    model, zeta = Valence(Molecule(Atom("C"), ("H",)), Model(atom="slater")), 0.5
    roots = model.all_roots(np.ones(1), model.values(INTEGRALS)[None])
    ground, random = State(2, "Pi"), np.random.default_rng(1)
    signs = {state: random.choice([-1, 1]) for state in roots.index if state.root == 1}
    own = Couplings(roots, zeta, Moments()).between(list(signs)).elements

    def energies(computed):
        by_omega = omega_states(Couplings(roots, zeta, Moments(computed)), {ground: np.zeros(1)}, ground, np.ones(1))
        return np.concatenate([states.energies[0] for states in by_omega.values()])

    turned = {key: Element(each.r, signs[key[1]] * signs[key[2]] * each.values) for key, each in own.items()}
    assert energies(turned) == approx(energies({}), abs=1e-9)
    doubled = {(SPIN_ORBIT, ground, ground): Element(roots.r, 2 * own[SPIN_ORBIT, ground, ground].values)}
    assert np.abs(energies(doubled) - energies({})).max() > 0.1
