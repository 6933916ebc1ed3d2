"""The full CI on orbitals of definite m, and the moments from its vectors."""

from dataclasses import replace
from functools import cache
from math import sqrt

import numpy as np
import pytest
from pyscf import fci
from pytest import approx

from workbench.ab_initio.curves import averages, larger_ci, moments, nevpt2
from workbench.ab_initio.curves.averages import components, term_components
from workbench.ab_initio.curves.full_ci import FullCI, casscf_vector
from workbench.ab_initio.curves.orbitals import canonical, with_twins
from workbench.ab_initio.molecules import Basis, first_length
from workbench.core.atom import TERMS
from workbench.core.molecule import Atom, State

SMALL = Basis.everywhere("cc-pVDZ")
X, A, C = State(2, "Pi"), State(2, "Delta"), State(2, "Sigma+")


@cache
def ch(basis, r=1.2):
    """The CASSCF of CH at r, in Å."""
    lengths = (3.1, 1.6, r / first_length(Atom("C")))
    *_, (reference,) = nevpt2.inward(Atom("C"), [averages.low_average(4)], basis, lengths)
    return reference


def in_all_orbitals(reference, state):
    fock = nevpt2.cas_state(reference, components(state)[0])[0].get_fock()
    return replace(reference, orbitals=with_twins(reference.field.mol, canonical(reference.orbitals, fock)))


@pytest.mark.parametrize(("state", "electrons"), [(X, (3, 2)), (State(4, "Sigma-"), (4, 1))], ids=str)
def test_the_energy_is_that_of_pyscfs_full_ci(state, electrons):
    reference = in_all_orbitals(ch(Basis.everywhere("6-31G")), state)
    ci = FullCI(reference)
    energy, _, found = ci.solved(casscf_vector(reference, components(state)[0]))
    h, eri = ci.valence.field.get_hcore(), ci.valence.field._eri
    assert found
    assert energy == approx(fci.direct_spin1.kernel(h, eri, len(h), electrons, nroots=8)[0].min(), abs=5e-6)


# From separate PySCF scripts that share no code with ours: full CI less NEVPT2 of CH at 1.2 Å in cc-pVDZ, in hartree.
@pytest.mark.parametrize(("state", "expected"), [(X, -0.01828), (A, -0.01858)], ids=str)
def test_the_higher_orders(state, expected):
    reference, root = in_all_orbitals(ch(SMALL), state), components(state)[0]
    ci = FullCI(reference)
    assert ci.solved(casscf_vector(reference, root))[0] - ci.second_order(root) == approx(expected, abs=1e-4)


def of_an_atom(element):
    """The elements between components of the terms of an atom, as if they were the states of a diatomic."""
    reference = nevpt2.lone_atom(Atom(element), SMALL)
    reference = replace(reference, orbitals=with_twins(reference.field.mol, reference.orbitals))
    operators = moments.operators(reference.field.mol, reference.orbitals, reference.orbitals.active)

    def between(bra, ket):
        states, vectors = [], []
        for name, symmetry in (bra, ket):
            term = TERMS[name]
            states.append(State(term.multiplicity, symmetry))
            vectors.append(casscf_vector(reference, term_components(term)[states[-1].Lambda]))
        return moments.elements(operators, *states, *vectors)

    return between


@pytest.mark.parametrize(
    ("element", "term", "sigma", "ratio"),
    # For H = A L·S with L+ = √2: in ²P the diagonal is A/2 and the coupling A/√2, and in ³P both are A.
    [("B", "s2p1 2P", "Sigma+", sqrt(2)), ("C", "s2p2 3P", "Sigma-", 1), ("O", "s2p4 3P", "Sigma-", 1)],
)
def test_the_sign_of_spin_orbit_coupling_against_l_plus(element, term, sigma, ratio):
    between = of_an_atom(element)
    diagonal, across = between((term, "Pi"), (term, "Pi")), between((term, "Pi"), (term, sigma))
    assert abs(across["L+"]) == approx(sqrt(2), abs=1e-5)
    assert across["spin-orbit"] * np.sign(across["L+"]) == approx(ratio * diagonal["spin-orbit"], rel=1e-4)
    assert np.sign(diagonal["spin-orbit"]) == (-1 if element == "O" else 1)  # Hund's third rule


def test_the_sign_of_a_perpendicular_dipole_against_a_parallel_one():
    # From ¹S, the components of μ reach those of ¹P alike, if these are joined by L+ = √2.
    between, S = of_an_atom("Be"), ("s2p0 1S", "Sigma+")
    pi, sigma = ("s1p1 1P", "Pi"), ("s1p1 1P", "Sigma+")
    parallel = between(sigma, S)["dipole"]
    assert abs(parallel) > 1
    assert between(pi, S)["dipole"] * between(pi, sigma)["L+"] / sqrt(2) == approx(parallel, rel=1e-4)


def test_the_slope_moves_l_plus_to_another_origin():
    reference, shift = in_all_orbitals(ch(SMALL), X), 0.4  # bohr
    mole, vectors = reference.field.mol, [casscf_vector(reference, components(state)[0]) for state in (X, C)]

    def elements():
        return moments.elements(moments.operators(mole, reference.orbitals, 5), X, C, *vectors)

    here = elements()
    with mole.with_common_origin((0, 0, shift)):
        there = elements()
    assert abs(here["L+ slope"]) > 0.01
    assert there["L+"] == approx(here["L+"] + shift * here["L+ slope"], abs=1e-5)


@pytest.mark.composite
def test_the_moments_of_bh(monkeypatch):
    # From separate scripts, at 1.21 Å and in atomic units, to 3 %. For Σ–Π, L+ is √2 times their ⟨Π|L_x|Σ⟩.
    monkeypatch.setitem(larger_ci.SHELLS, 3, (2, 2, 1))  # 13 empty orbitals, where those scripts had 11 to 14
    length = 1.21 / first_length(Atom("B"))
    found = larger_ci.molecule_parts(Atom("B"), (length,), (5.5, 3.1, 1.6, length))
    by_ci = {parts.state: parts.moments for parts in found if larger_ci.HIGHER_ORDERS in parts.hartree}
    assert by_ci["1Sigma+"]["1Sigma+"]["dipole"] == approx(0.550, rel=0.03)
    assert abs(by_ci["1Pi"]["1Sigma+"]["dipole"]) == approx(0.595, rel=0.03)
    assert abs(by_ci["1Pi"]["1Sigma+"]["L+"]) == approx(sqrt(2) * 1.354, rel=0.03)
