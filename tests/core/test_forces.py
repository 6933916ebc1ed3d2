"""Nakatsuji, J. Am. Chem. Soc. 95 (1973). Five-decimal values come from a separate implementation that was checked
against analytic Gaussian integrals; those called `printed` are from his Table I."""

import runpy

import numpy as np
import pytest
from helpers import ROOT, warned
from pytest import approx
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import workbench
from workbench import Centre, forces_on, overlap_matrix
from workbench.core.forces import density, slater
from workbench.core.forces.becke import force_matrix
from workbench.core.forces.shape_rule import occupation_rule, tilted_angle
from workbench.core.forces.split import exchange_integrals, pictorial_forces

ORIGIN = (0, 0, 0)


def close(value):
    return approx(value, abs=2e-5)


def test_one_centre_integrals():
    exponents = {
        "H": 1.0,
        "Be": 0.975,
        "B": 1.3,
        "C": 1.625,
        "N": 1.95,
        "O": 2.275,
        "F": 2.6,
        "Si": 1.383,
        "P": 1.6,
        "S": 1.817,
    }
    assert {name: Centre(name, ORIGIN).exponent for name in exponents} == exponents
    shells = [(2, 1.3, 1.3), (2, 1.625, 1.625), (2, 1.95, 1.95), (3, 1.6, 1.6), (2, 1.608, 1.568)]
    assert [slater.dipole_integral(*shell) for shell in shells] == close([0.32524, 0.50819, 0.73179, 0.19707, 0.48512])


@pytest.mark.parametrize(
    ("pair", "g", "s", "f_z", "f_x"),
    [
        ((1, 1.0, 1, 1.0, 1.4), 0.27069, [0.75294], [0.16337], []),
        ((2, 1.625, 1, 1.0, 2.0), 0.19047, [0.58744, 0.47238], [0.11184, 0.25462], [0.18652]),
        ((3, 1.6, 1, 1.0, 2.7), 0.12418, [0.50570, 0.51949], [0.06438, 0.11433], [0.06386]),
        (
            (2, 1.625, 2, 1.95, 2.5), 0.15450, [0.37905, 0.43405, -0.34973, -0.32447, 0.22108],
            [0.08970, 0.15618, -0.11516, -0.21172, 0.03664], [0.08772, -0.13326, 0.04382, 0.03664],
        ),
        (
            (3, 1.6, 3, 1.817, 4.0), 0.06186, [0.28222, 0.35316, -0.30571, -0.35263, 0.14931],
            [0.03331, 0.05191, -0.04610, -0.07313, 0.01248], [0.02320, -0.03511, 0.01293, 0.01248],
        ),
    ],
)  # fmt: skip
def test_two_centre_integrals(pair, g, s, f_z, f_x):
    overlap, force = slater.along_axis(*pair)
    even, odd = ([0, 3, 0, 3, 1], [0, 0, 3, 3, 1]), ([1, 1, 0, 3], [0, 3, 1, 1])  # ss zs sz zz xx; xs xz sx zx
    assert slater.s_field(*pair[2:]) == close(g)
    assert [*overlap[even][: len(s)], *force[2][even][: len(s)], *force[0][odd][: len(f_x)]] == close(s + f_z + f_x)
    assert slater.along_axis(*pair, nodes=80)[1] == approx(force, abs=1e-9)


def test_the_two_quadratures_agree():
    centres = [Centre("P", ORIGIN), Centre("O", (0.7, -0.9, 1.0))]
    assert force_matrix(centres, 0)[:, :4, 4:] == approx(slater.two_centres(*centres)[1], abs=2e-6)


def hybrid(k, sign=1):
    return np.array([1, 0, 0, sign * np.sqrt(k)]) / np.sqrt(1 + k)


@pytest.mark.parametrize(
    ("element", "computed", "printed"),
    [
        ("B", [0.56333, 0.61328, 0.65048], [0.56, 0.61, 0.65]),
        ("C", [0.88021, 0.95825, 1.01638], [0.88, 0.96, 1.02]),
        ("N", [1.26750, 1.37988, 1.46358], [1.27, 1.38, 1.46]),
    ],
)
def test_table_one_atomic_dipoles(element, computed, printed):
    found = [forces_on([Centre(element, ORIGIN)], 2 * np.outer(hybrid(k), hybrid(k))).AD[2] for k in (3, 2, 1)]
    assert found == close(computed)
    assert list(np.round(found, 2)) == printed


def bond_force(a, b, k, r, pi_bonds=0):
    centres = [Centre(a, ORIGIN), Centre(b, (0, 0, r))]
    between = np.outer(hybrid(k), [1] if b == "H" else hybrid(k, -1))
    between[range(1, 1 + pi_bonds), range(1, 1 + pi_bonds)] = 1
    matrix = np.block([[np.zeros((4, 4)), between], [between.T, np.zeros((between.shape[1],) * 2)]])
    return pictorial_forces(centres, matrix)[1][2]


@pytest.mark.parametrize(
    ("element", "k", "r", "computed", "printed"),
    [
        ("B", 3, 1.19, 0.28916, 0.29), ("C", 3, 1.09, 0.40300, 0.40), ("N", 3, 1.01, 0.52124, 0.51),
        ("C", 2, 1.08, 0.39646, 0.40), ("N", 2, 1.01, 0.50564, 0.50), ("C", 1, 1.06, 0.37482, 0.38),
        ("N", 1, 1.01, 0.46568, 0.47),
    ],
)  # fmt: skip
def test_table_one_bonds_to_hydrogen(element, k, r, computed, printed):
    found = bond_force(element, "H", k, r)
    assert found == close(computed)
    assert found == approx(printed, abs=0.012)


@pytest.mark.parametrize(
    ("element", "lengths", "computed", "printed"),
    [
        ("B", [1.70, 1.56, 1.45], [0.34917, 0.42597, 0.46568], [0.32, 0.34, 0.41]),
        ("C", [1.54, 1.34, 1.20], [0.41662, 0.59059, 0.69697], [0.45, 0.62, 0.78]),
        ("N", [1.45, 1.25, 1.10], [0.42990, 0.67496, 0.86957], [0.51, 0.74, 0.98]),
    ],
)
def test_table_ones_like_atom_entries_do_not_reproduce(element, lengths, computed, printed):
    found = [bond_force(element, element, 3 - pi, r, pi) for pi, r in enumerate(lengths)]
    assert found == close(computed)
    assert np.abs(np.subtract(found, printed)).min() > 0.025


def test_an_electropositive_partner_strengthens_the_exchange_force():
    found = [
        exchange_integrals(Centre("C", ORIGIN), Centre(x, (0, 0, 1.4)))[2] @ hybrid(3, -1) @ hybrid(3) for x in "BCNOF"
    ]
    assert found == close([0.29230, 0.25763, 0.21484, 0.17357, 0.13784])


@pytest.mark.parametrize(("charge", "r", "force"), [(1, 1.5, 0.12446), (0.2, 1.5, 0.02489), (0.2, 2.5, 0.00896)])
def test_gross_charges(charge, r, force):
    centres = [Centre("C", ORIGIN), Centre("H", (0, 0, r))]
    assert pictorial_forces(centres, np.diag([0, 0, 0, 0, 1 - charge]))[2] == close([0, 0, -force])


def test_the_hydrogen_molecule():
    centres = [Centre("H", ORIGIN), Centre("H", (0, 0, 1.4 * slater.BOHR))]
    forces = forces_on(centres, density.pair_density(np.eye(2), overlap_matrix(centres)))
    assert (forces.EC[2], forces.GC[2], forces.EGC[2]) == close((0.05907, 0, -0.23952))


def test_a_polar_bond():
    centres = [Centre("F", ORIGIN), Centre("H", (0, 0, 1.733 * slater.BOHR))]
    overlap, bond = overlap_matrix(centres), np.array([0, 0, 0, 0.8, 0.6])
    matrix = np.diag([2.0, 2, 2, 0, 0]) + 2 * np.outer(bond, bond) / (bond @ overlap @ bond)
    on_f, on_h = forces_on(centres, matrix), forces_on(centres, matrix, on=1)
    assert (matrix @ overlap)[4, 4] == close(0.78243)
    assert [on_f.AD[2], on_f.EC[2], on_f.GC[2], on_f.EGC[2]] == close([0, 0.55666, -0.07244, -0.15768])
    assert [on_h.EC[2], on_h.GC[2], on_h.EGC[2]] == close([-0.23892, -0.07244, 0.16661])
    ionic = density.pair_density(np.eye(5)[3:], overlap, np.outer([0.8, 0.6], [0.8, 0.6]))  # the same bond, as a pair
    assert np.diag([2.0, 2, 2, 0, 0]) + ionic == approx(matrix)


def table_one_forces(element, r, angle, occupation):
    """AD and EC, with 1 in all four places of each bond's block."""
    count = 4 - len(occupation)
    bonds = density.hybrid_orbitals(count, angle)[:count] + np.eye(4 + count)[4:]
    matrix = density.lone_density(count, angle, occupation) + bonds.T @ bonds
    return [force[2] for force in pictorial_forces(density.hydride(element, count, r, angle), matrix)[:2]]


@pytest.mark.parametrize(
    ("molecule", "r", "angle", "occupation", "expected", "table_one"),
    [
        ("NH3", 1.01, 107.8, (2,), [0.58365, 0.85422, -0.25299, 0.07888, 0.60122], [0.66917, -0.56562]),
        ("OH2", 0.96, 105.2, (2, 2), [0.60428, 1.20378, -0.32315, 0.10991, 0.88063], [0.98171, -0.77239]),
        ("CH3", 1.08, tilted_angle(3), (1,), [0.04142, 0.04209, -0.04911, 0.01421, -0.00701], [0, -0.10386]),
    ],
)
def test_the_default_density(molecule, r, angle, occupation, expected, table_one):
    centres = density.hydride(molecule[0], int(molecule[2]), r, angle)
    matrix, f = density.default_density(centres, angle, occupation), workbench.forces(molecule, r=r, angle=angle)
    assert [matrix[0, 3], f.AD[2], f.EC[2], f.EGC[2], f.AD[2] + f.EC[2] + f.GC[2]] == close(expected)
    assert np.trace(matrix @ overlap_matrix(centres)) == approx(sum(centre.charge for centre in centres))
    assert table_one_forces(molecule[0], r, angle, occupation) == close(table_one)


BENDING = [  # the shape that is known, then the force at 5° from the default density and from that of Table I
    ("CH3+", None, 1.09, "planar", -0.13148, -0.22740), ("BH3", None, 1.19, "planar", -0.08585, -0.15365),
    ("CH3", None, 1.08, "planar", -0.00701, -0.10386), ("NH3+", None, 1.02, "planar", -0.00720, -0.13073),
    ("CH3-", None, 1.10, "pyramidal", 0.11841, 0.02341), ("NH3", None, 1.01, "pyramidal", 0.17209, 0.04721),
    ("BH2+", None, 1.17, "linear", -0.05740, -0.10330), ("BH2", None, 1.18, "bent", -0.00061, -0.04616),
    ("CH2", "3B1", 1.08, "bent", 0.00064, -0.06400), ("BH2-", None, 1.22, "bent", 0.05645, 0.01233),
    ("CH2", "1A1", 1.11, "bent", 0.08959, 0.02676), ("OH2", None, 0.96, "bent", 0.17689, 0.07610),
]  # fmt: skip


@pytest.mark.parametrize(("molecule", "state", "r", "known", "default", "table_one"), BENDING)
def test_whether_the_flat_molecule_bends(molecule, state, r, known, default, table_one):
    result = workbench.forces(molecule, r=r, state=state)
    occupation = tuple(result.occupation.values())
    assert result.bending["sum"] == close(default)
    assert sum(table_one_forces(molecule[0], r, tilted_angle(int(molecule[2])), occupation)) == close(table_one)
    assert result.bending["borderline"] == result.rule["borderline"] == (occupation[0] == 1)
    assert result.rule["shape"] == known
    assert (result.bending["shape"] == known) == (molecule != "BH2")


def test_the_heavy_atom_trend_does_not_reproduce_and_says_so():
    result = workbench.forces("SiH3")
    assert result.bending["shape"] == "planar"
    assert result.angle < 111
    assert warned(result, "heavier atoms")


def test_the_rule_takes_fractional_occupations():
    assert [occupation_rule(3, d) for d in (0.805, 1.402)] == ["planar", "pyramidal"]  # H₂CO, and its n → π* state


def test_a_radical_lies_between_its_ions():
    changes = workbench.forces("CH3", r=1.08).changes
    assert list(changes.molecule) == ["CH3+", "CH3", "CH3-"]
    assert list(changes["sum"]) == close([-0.13180, -0.00701, 0.11777])
    assert list(changes.difference) == close([-0.12479, 0, 0.12479])
    change = density.lone_density(3, tilted_angle(3), (1,))
    split = forces_on(density.hydride("C", 3, 1.08, tilted_angle(3)), change, cores=False)
    assert (split.AD[2], split.EC[2], split.EGC[2]) == close((0.12479, 0, 0))


def test_forces_turn_with_the_molecule():
    random, turn = np.random.default_rng(0), Rotation.random(random_state=2).as_matrix()
    places = np.array([[0.1, 0, 0], [0.9, 0.8, 0.3], [-0.6, 0.2, -0.8]])
    matrix, orbitals = random.normal(size=(9, 9)), np.eye(9)
    orbitals[1:4, 1:4] = orbitals[5:8, 5:8] = turn
    before, after = (
        forces_on([Centre(x, tuple(p)) for x, p in zip("CSH", at, strict=True)], p + p.T)
        for at, p in ((places, matrix), (places @ turn.T + 3, orbitals @ matrix @ orbitals.T))
    )
    for part, tolerance in (("AD", 1e-10), ("EC", 1e-10), ("GC", 1e-10), ("EGC", 2e-5)):
        assert getattr(after, part) == approx(turn @ getattr(before, part), abs=tolerance)


def test_two_methyl_radicals(capsys):
    pull = runpy.run_path(str(ROOT / "examples" / "methyl_radicals.py"), run_name="__main__")["pull"]
    rows = np.array([line.split()[2:] for line in capsys.readouterr().out.splitlines()[3:11]], float)
    assert rows[:, 1] == close([0.00089, -0.00089, 0.00611, -0.00630, 0.03143, -0.03524, 0.09569, -0.11892])
    assert not rows[:, [0, 2]].any()
    assert brentq(lambda angle: sum(pull(1.54, density.SINGLET, angle).values()), 105, 112, xtol=0.05) == approx(
        108.4, abs=0.1
    )


def test_forces_on_hydrogen_come_with_a_warning():
    result = workbench.forces("NH3", on="H")
    assert "hydrogen" in result.warnings[0]
    assert result.warnings[0] not in result.notes


@pytest.mark.parametrize(
    "options",
    [
        {"molecule": "CH4"},
        {"molecule": "NH3", "angle": 85},
        {"molecule": "AsH3", "r": 1.5, "angle": 92},
        {"molecule": "CH2", "state": "2A1"},
    ],
)
def test_what_has_no_default_density_is_refused(options):
    with pytest.raises(workbench.InputError):
        workbench.forces(**options)
