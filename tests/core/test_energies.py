"""The core against Stehn and Voge. Four-decimal values come from a separate build of their Hamiltonian."""

from collections import Counter
from fractions import Fraction
from math import comb

import numpy as np
import pytest
from papers import CARBON, STEHN_LEVELS, VOGE, VOGE_MORSE, hydride, state, stehn
from pytest import approx
from scipy.spatial.transform import Rotation

from workbench.core import atom
from workbench.core.geometry import Geometry, directions
from workbench.core.integrals import SLATER
from workbench.core.model import Model
from workbench.core.valence import bases, determinants, symmetry, term_energies
from workbench.core.valence.hamiltonian import Valence
from workbench.errors import ModelError

METHODS = ("pairing", "configuration", "resonance")
ELEMENTS = ("Be", "B", "C", "N", "O", "F")
SHAPES = [(1, ()), (2, (104.0,)), (2, (180.0,)), (3, (107.0,)), (3, (120.0,)), (4, ())]


def random_values(system, seed=0):
    return np.random.default_rng(seed).uniform(-2, 2, len(system.names))


@pytest.mark.parametrize("row", STEHN_LEVELS, ids=lambda row: " ".join(row[:3]))
def test_stehns_levels_and_formulas(row):
    element, label, root, term, a, b, c, *energies = row
    for method, expected in zip(METHODS, energies + energies[-1:] * 2, strict=False):
        system, values = stehn(element, method)
        assert system.level(state(label, root), Geometry(), values)[0] == approx(float(expected), abs=6e-5)
    system, values = stehn(element, "pairing")
    gradient = dict(zip(system.names, system.level(state(label, root), Geometry(), values)[1], strict=True))
    assert [gradient[name] for name in ("K", "F2", "J_sigma", "J_pi")] == approx([1, *map(Fraction, (a, b, c))])
    assert gradient[f"s2p{system.electrons - 2} {term}"] == 1


def test_stehn_has_no_other_states():
    found = {(x, s) for x in "BCNOF" for s in stehn(x, "pairing")[0].states("Cinfv")}
    assert found == {(row[0], state(row[1], row[2])) for row in STEHN_LEVELS}


@pytest.mark.parametrize(
    ("element", "label", "roots"),
    [
        ("C", "2Pi", [-4.1513, 1.8213]),
        ("C", "2Sigma+", [-0.5601, 2.3601]),
        ("N", "3Sigma-", [-4.3240, 1.7740]),
        ("N", "3Pi", [-0.9585, 2.3585]),
        ("O", "2Sigma+", [-1.4456, 2.9556]),
    ],
)
def test_the_observed_atom(element, label, roots):
    system, values = stehn(element, "resonance", "observed")
    assert system.block(state(label), Geometry()).solve(values)[0] == approx(roots, abs=6e-5)


def test_default_f2_is_the_mean_of_two_intervals():
    assert stehn("C", "pairing")[0].defaults({})["F2"] == approx((1.25 / 6 + 1.41 / 9) / 2)
    assert stehn("N", "pairing")[0].defaults({})["F2"] == approx((2.37 / 9 + 1.18 / 6) / 2)


def carbon_terms():
    integrals = np.array([CARBON[name] for name in SLATER])
    return {term: c @ integrals for term, c in atom.slater_coefficients(4).items()}


def test_voges_carbon_atom():
    expected = {
        "s2p2 3P": 0, "s2p2 1D": 1.128, "s2p2 1S": 2.820, "s1p3 5S": 4.340, "s1p3 3D": 8.212, "s1p3 3P": 9.340,
        "s1p3 1D": 12.572, "s1p3 3S": 13.060, "s1p3 1P": 13.700, "s0p4 3P": 19.710, "s0p4 1D": 20.838,
        "s0p4 1S": 22.530,
    }  # fmt: skip
    assert {str(term): energy for term, energy in carbon_terms().items()} == approx(expected, abs=1e-9)
    whole = np.tensordot([CARBON[name] for name in SLATER], atom.slater_operators(4), 1)
    assert np.linalg.eigvalsh(whole)[0] == approx(-0.238, abs=5e-4)


def test_a_slater_fit_restores_terms_that_obey_it():
    exact = carbon_terms()
    hidden = ("s1p3 1D", "s1p3 1P", "s0p4 1S")
    found = term_energies.estimate(4, {t: e for t, e in exact.items() if str(t) not in hidden}, list(exact))
    assert found == approx({t: e for t, e in exact.items() if str(t) in hidden})


def test_g1_is_eleven_f2_where_the_terms_are_too_few():
    measured = {t: e for t, e in carbon_terms().items() if t.n_s == 2 or t.symbol == "5S"}
    found = {str(t): e for t, e in term_energies.estimate(4, measured, atom.terms(4)).items()}
    assert found["s1p3 3S"] == approx(4.340 + 4 * 11 * 0.188)  # ³S − ⁵S = 4 G1


def test_an_atom_with_no_s1_term_keeps_s2():
    system = Valence(hydride("C", 1), Model(), {t: e for t, e in carbon_terms().items() if t.n_s == 2})
    assert system.kept_s2
    assert len(system.states("Cinfv")) == 8


@pytest.mark.parametrize(
    ("method", "j_sigma", "j_s_sigma", "energy", "valence", "amplitudes"),
    [
        ("pairing", -2.3, -1.0, -2.1235, 7.0426, [0.5590, 0.3750, 0.5303, 0.3750, 0.2165, 0.1768, 0.2165]),
        ("pairing", -2.2, -2.1, -7.5893, 7.0426, [0.5590, 0.3750, 0.5303, 0.3750, 0.2165, 0.1768, 0.2165]),
        ("resonance", -2.3, -1.0, -3.4940, 4.0257, [0.4597, 0.1894, 0.5265, 0.5394, 0.1317, 0.1449, 0.3825]),
        ("resonance", -2.2, -2.1, -8.7563, 4.8123, [0.4446, 0.2513, 0.5409, 0.5092, 0.1742, 0.1693, 0.3583]),
    ],
)
def test_methanes_valence_state(method, j_sigma, j_s_sigma, energy, valence, amplitudes):
    system = Valence(hydride("C", 4), Model(method, "slater"))
    values = system.values(VOGE | {"J_sigma": j_sigma, "J_s_sigma": j_s_sigma, "J_HH": -1.06, "K_HH": 0})
    block = system.block(state("1A1"), Geometry())
    character = system.character(state("1A1"), Geometry(), values)
    weights = {str(term): weight for term, weight in character.composition.items()}
    order = ["s1p3 5S", "s0p4 3P", "s1p3 3D", "s2p2 3P", "s0p4 1D", "s1p3 1D", "s2p2 1D"]
    assert (block.level(values, 1)[0], character.valence_energy) == approx((energy, valence), abs=6e-5)
    assert np.sqrt([weights.pop(term) for term in order]) == approx(amplitudes, abs=6e-5)
    assert not weights


@pytest.mark.parametrize(
    ("hydrogens", "angles", "label", "k", "valence", "energies"),
    [
        (4, (), "1A1", -2.64, 7.0426, [-16.9879, -17.0711, -18.1968]),
        (3, (120.0,), "2A2''", -2.64, 7.1997, [-12.1290, -12.1913, -13.7197]),
        (2, (90.0,), "1A1", -3.68, 0.2820, [-7.6539, -8.0403, -10.4371]),
        (2, (120.0,), "3B1", -2.64, 6.6483, [-6.5746, -6.7561, -8.7649]),
        (1, (), "2Pi", -3.68, 0.2820, [-3.9980, -3.9982, -5.2786]),
    ],
)
def test_voges_radicals(hydrogens, angles, label, k, valence, energies):
    for method, expected in zip(METHODS, energies, strict=True):
        system = Valence(hydride("C", hydrogens), Model(method, "slater", morse=VOGE_MORSE))
        values, block = system.values(VOGE | {"K": k}), system.block(state(label), Geometry(1.09, angles))
        assert block.level(values, 1)[0] == approx(expected, abs=6e-5)
        if method == "pairing":
            assert system.character(state(label), Geometry(1.09, angles), values).valence_energy == approx(
                valence, abs=6e-5
            )


def test_voges_ch2_with_its_odd_spins_uncoupled():
    system = Valence(hydride("C", 2), Model("pairing", "slater", morse=VOGE_MORSE))
    values = system.values(VOGE | {"K": -2.64})
    singlet, triplet = (system.level(state(s), Geometry(1.09, (120.0,)), values)[0] for s in ("1B1", "3B1"))
    assert (singlet + 3 * triplet) / 4 == approx(-6.0, abs=0.2)  # he prints 6.0


@pytest.mark.parametrize(
    ("method", "counts"),
    [
        ("resonance", {"A1": 7, "A2": 4, "E": 9, "T1": 9, "T2": 10}),
        ("configuration", {"A1": 3, "A2": 1, "E": 2, "T1": 1, "T2": 1}),
    ],
)
def test_methanes_singlets(method, counts):
    states = Valence(hydride("C", 4), Model(method, "slater")).states("Td")
    assert Counter(s.symmetry for s in states if s.multiplicity == 1) == counts


def test_the_characters_of_methanes_singlets():
    singlets = determinants.spin_functions(4, 4, 1, np.ones(70, bool))
    traces = np.trace(bases.representation(4, (4,), "Td", singlets), axis1=1, axis2=2)
    classes = [(round(np.linalg.det(r)), round(np.trace(r))) for r in symmetry.group("Td").operations]
    # E, C2, S4, σd and C3, known by their determinant and trace
    expected = {(1, 3): 86, (1, -1): 10, (-1, -1): 2, (-1, 1): 4, (1, 0): 2}
    assert traces == approx([expected[c] for c in classes])


@pytest.mark.parametrize("element", ELEMENTS)
@pytest.mark.parametrize(("hydrogens", "angles"), SHAPES)
def test_states_fill_the_space_and_ignore_its_orientation(element, hydrogens, angles):
    system = Valence(hydride(element, hydrogens), Model(atom="slater"))
    group, values = symmetry.point_group((hydrogens,), angles), random_values(system)
    turned = Rotation.random(random_state=1).apply(directions((hydrogens,), angles))
    spectra = {}
    for s in system.states(group):
        energy = system.level(s, Geometry(1.1, angles), values)[0]
        spectra.setdefault(s.multiplicity, []).extend([energy] * round(symmetry.group(group).characters[s.symmetry][0]))
    assert sum(m * len(levels) for m, levels in spectra.items()) == comb(8, system.electrons) * 2**hydrogens
    for multiplicity, levels in spectra.items():
        assert system.free_block(multiplicity, turned, 1.1).solve(values)[0] == approx(sorted(levels), abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("hydrogens", "angles"), SHAPES)
def test_gradients_against_finite_differences(method, hydrogens, angles):
    system = Valence(hydride("C", hydrogens), Model(method, "slater"))
    values, step = random_values(system), 1e-6 * random_values(system, seed=1)
    for s in system.states(symmetry.point_group((hydrogens,), angles)):
        block = system.block(s, Geometry(1.1, angles))
        change = block.solve(values + step)[0] - block.solve(values - step)[0]
        assert 2 * block.level(values, s.root)[1] @ step == approx(change[s.root - 1], abs=1e-11)


@pytest.mark.parametrize("element", ["B", "C", "N", "O"])
@pytest.mark.parametrize("layout", [(2,), (3,)])
def test_flat_states_correlate_with_bent_ones(element, layout):
    system = Valence(hydride(element, *layout), Model(atom="slater"))
    values, flat = random_values(system), Geometry(1.1, (360.0 / layout[0],))
    for s in system.states(symmetry.FLAT_GROUPS[layout]):
        for bent in symmetry.bent_symmetries(layout, s.symmetry):
            energies = system.block(state(f"{s.multiplicity}{bent}"), flat).solve(values)[0]
            assert np.abs(energies - system.level(s, flat, values)[0]).min() < 1e-9


def test_blocks_are_built_once():
    carbon, silicon = (Valence(hydride(x, 4), Model(atom="slater")) for x in ("C", "Si"))
    assert carbon.block(state("1A1"), Geometry(1.1)) is silicon.block(state("1A1", 2), Geometry(1.1))


@pytest.mark.parametrize(
    ("molecule", "model", "reason"),
    [
        (hydride("C", 2), Model("pairing", "anchored"), "dissociates"),
        (hydride("C", 1), Model("resonance", "anchored", promotion=True), "promotion"),
        (hydride("N", 4), Model("pairing", "slater"), "bond hybrids"),
        (hydride("F", 1, -1), Model(atom="slater"), "8 valence electrons"),
        (hydride("C", 1), Model(), "no atomic terms"),
    ],
)
def test_the_meaningless_is_refused(molecule, model, reason):
    with pytest.raises(ModelError, match=reason):
        Valence(molecule, model)


def test_the_table_of_terms_is_what_the_determinants_give():
    assert set(atom.TERMS.values()) == {term for electrons in range(9) for term in _terms(electrons)}


def _terms(electrons):
    return atom.terms(electrons) if electrons else [atom.Term(0, 0, 1, 0)]
