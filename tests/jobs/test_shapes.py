"""Van Vleck, J. Chem. Phys. 1, 219 (1933). His closed forms, as corrected in docs/shapes.md, test the general code;
six-decimal values come from a separate numerical evaluation of the same models."""

import numpy as np
import pandas as pd
import pytest
from helpers import levels, one, warned
from numpy import cos, radians, sin, sqrt
from papers import state
from pytest import approx
from scipy.spatial.transform import Rotation

import workbench
from workbench.core.geometry import TETRAHEDRAL, Geometry
from workbench.core.integrals import ORBITAL_BOND
from workbench.core.model import Model
from workbench.core.shapes import bending, near_ionic, orbital_model
from workbench.core.shapes.four_ligands import RIVALS, one_and_three, two_pairs
from workbench.core.valence.hamiltonian import Valence
from workbench.core.valence.hybrids import partner_angle
from workbench.readers.text.formulas import parse_molecule

# (E, Q_s, Q_sigma, T_s, T_sigma, C_s, C_sigma, C_pi, D)
H = (1, 0.6, 1, 0.1, 0.15, 0.05, 0.2, 0.08, 0.04)
X = (0.5, 0.4, 0.8, 0.05, 0.1, 0.03, 0.15, 0.05, 0.02)
Q, P = (1, 0.5, 1), (1, 0.3, 0.8)
TETRAHEDRON, PYRAMID, SQUARE = (two_pairs(*omegas) for omegas in RIVALS.values())
N = {"J_s": -1, "J_s_sigma": -0.5, "J_sigma": -2.5, "J_pi": 0.3, "J_HH": 0, "K_HH": 0}
M = {"J_s_X": -0.8, "J_s_sigma_X": -0.3, "J_sigma_X": -1.8, "J_pi_X": 0.2}
ORBITALS, PAIRS = {"method": "orbitals"}, {"method": "pairing", "atom": "slater"}


def close(value):
    return approx(value, abs=2e-6)


def bonds(*ligands):
    return np.array([[*ligand, *[0] * (9 - len(ligand))] for ligand in ligands], float)


def roots(w_s, ligands, u):
    return orbital_model.solve(w_s, 0, bonds(*ligands), u)[0]


def from_axis(theta):
    """The angle between three bonds that each lie at θ to the axis."""
    return np.degrees(np.arccos((3 * cos(radians(theta)) ** 2 - 1) / 2))


def shape(molecule, integrals, model=ORBITALS, **options):
    return workbench.shape(molecule, {"molecules": [molecule], "model": model, "integrals": integrals}, **options)


def angle(result, between):
    return one(result.angles, between=between)["angle"]


def paired(formula, label, angles, integrals=N, root=1):
    system = Valence(parse_molecule(formula), Model("pairing", "slater"))
    return system.level(state(label, root), Geometry(None, angles), system.values(integrals))[0]


def test_four_like_ligands():
    assert roots(-1, [H] * 4, TETRAHEDRON) == close([-1.636458, *[-0.972945] * 3, *[1.921399] * 3, 2.011458])
    result = shape("CH4", {"W_s": -1, **dict(zip(ORBITAL_BOND, H, strict=True))})
    assert result.shape == "tetrahedron"
    assert result.energy == close(-9.110587)
    assert list(result.energy + result.rivals.above[1:3]) == close([-8.669134, -8.636629])


def test_any_directions_and_any_orientation():
    u = np.array([[0, 0, 1], [1, 0, 0], [-1, 2, -1], [-1, -2, -2]])
    u = u / np.linalg.norm(u, axis=1, keepdims=True)
    for turned in (u, Rotation.random(random_state=0).apply(u)):
        found = roots(-1, [X, H, H, H], turned)
        assert found[:4] == close([-1.593910, -1.097387, -0.909552, -0.768742])
        assert [orbital_model.filling(n, 8) @ found for n in (8, 7)] == close([-8.739183, -7.970440])


def test_the_simplified_model():
    trapezoid = two_pairs(30, -40)
    trapezoid[2:, :2] = trapezoid[2:, 1::-1]
    assert roots(0, [P, P, Q, Q], two_pairs(30, -40))[:4] == close([-0.776162, -0.693167, -0.6, -0.335322])
    assert roots(0, [P, P, Q, Q], trapezoid)[:4] == close([-1.043907, -0.776162, -0.335322, 0])
    assert roots(0, [P, Q, Q, Q], one_and_three(105))[:4] == close([-0.784336, -0.784336, -0.612974, -0.470696])


@pytest.mark.parametrize(
    ("rho", "energies"), [(0.3, [-8.128203, -7.221365, -6.856854]), (0.8, [-10.128203, -8.565108, -8.856854])]
)
def test_the_order_of_the_rivals_turns_with_rho(rho, energies):
    assert [2 * roots(0, [(0, rho, 1)] * 4, u)[:4].sum() for u in (TETRAHEDRON, PYRAMID, SQUARE)] == close(energies)


def test_the_near_ionic_expansion():
    far = bonds(*[(5, *H[1:])] * 4)
    alpha, beta, gamma = near_ionic.coefficients(-1, 0, far)
    cosines = TETRAHEDRON @ TETRAHEDRON.T
    half_energy = alpha + (beta * cosines + gamma * cosines**2).sum()
    assert (beta[0, 1], gamma[0, 1], half_energy) == close((0.016775, 0.032, -3.328533))
    assert roots(-1, far, TETRAHEDRON)[:4].sum() == close(-3.407090)
    integrals = {"W_s": -1, **dict(zip(ORBITAL_BOND, (5, *H[1:]), strict=True))}
    integrals |= {
        f"{name}_X".replace("W_H_X", "W_X"): value for name, value in zip(ORBITAL_BOND, (4, *X[1:]), strict=True)
    }
    mixed = one(shape("CH3X", integrals).near_ionic, ligands="H-X")
    assert (mixed["beta"], mixed["gamma"]) == close((0.0103, 0.0258))


def test_the_orbital_gradient_against_finite_differences():
    for deep_s in (False, True):
        system = orbital_model.Orbitals(parse_molecule("CH2X2+"), Model("orbitals", deep_s=deep_s))
        values, u = np.array([-1, 0.2, *H, *X]), two_pairs(20, -35)
        steps = 1e-6 * np.eye(len(values))
        numeric = [
            (system.level_towards(u, values + h)[0] - system.level_towards(u, values - h)[0]) / 2e-6 for h in steps
        ]
        assert system.level_towards(u, values)[1] == approx(numeric, abs=1e-7)


@pytest.mark.parametrize("rho", [0.2, 0.5, 0.8, 1.1])
def test_optimum_angles_follow_the_closed_forms(rho):
    integrals = {"Q_s": rho, "Q_sigma": 1, "W_H": 0.3}
    theta = np.degrees(np.arccos(sqrt(max(0, 1 / 3 - 2 / 3 * rho**2))))  # Eq. 40; 65.905157 at 0.5
    assert shape("NH3", integrals).angle == approx(from_axis(theta), abs=1e-4)
    assert shape("H2O", integrals).angle == approx(np.degrees(np.arccos(max(-1, -(rho**2)))), abs=1e-4)


@pytest.mark.parametrize(
    ("hydrogen", "scale", "expected"),
    [
        ((0, sqrt(4 / 3)), sqrt(3 / 4), (123.748989, 116.387800)),
        ((0.3, 1), 72 / 94, (113.702886, 111.293621)),
        ((1, 1), 72 / 94, (107.022296, 108.239600)),
    ],
)
def test_the_chloromethanes(hydrogen, scale, expected):
    integrals = dict(
        zip(["Q_s", "Q_sigma", "Q_s_Cl", "Q_sigma_Cl"], [*hydrogen, *np.multiply(scale, hydrogen)], strict=True)
    )
    assert [angle(shape(name, integrals), "Cl-C-Cl") for name in ("CH2Cl2", "CHCl3")] == approx(expected, abs=1e-4)


def test_seven_electrons_with_a_deep_s():
    model, integrals = ORBITALS | {"deep_s": True}, {"W_H": 1, "Q_sigma": 1}
    assert shape("CH3", integrals, model).angle == approx(from_axis(76.366978), abs=1e-4)
    assert one(shape("CH4+", integrals, model).angles, count=2)["angle"] == approx(180 - 2 * 15.279216, abs=1e-3)


def test_impossible_overlaps_are_refused():
    with pytest.raises(workbench.InputError, match="not positive definite"):
        shape("CH4", {"Q_sigma": 1, "T_s": 0.6})


def test_perfect_pairing_with_unlike_ligands():
    assert paired("CH4", "1A1", ()) == close(-9.548076)
    assert paired("CH3X", "1A1", (from_axis(105),), N | M) == close(-8.705673)  # Eq. 37
    assert partner_angle(120) == close(180 - 2 * 39.231520)  # Eq. 32
    assert paired("CH2X2", "1A1", (partner_angle(120), 120.0), N | M) == close(-8.016562)  # Eq. 38


def test_pairing_optima():
    for molecule, gap, theta, energy in [("CH3", 0, 58.550618, -7.581245), ("NH3", 2, 57.350451, -6.145622)]:
        result = shape(molecule, N | {"I_sp": gap}, PAIRS)
        assert (result.angle, result.energy) == (approx(from_axis(theta), abs=1e-4), close(energy))
    water = shape("H2O", N | {"I_sp": 2}, PAIRS)
    assert (water.angle, water.energy) == (approx(92.711569, abs=1e-4), close(-4.333887))
    assert paired("NH3", "1A1", (from_axis(70),), N | {"I_sp": 2}) == close(-5.510088)
    a, r = 1.5, sqrt(1.5**2 + 1)
    assert cos(radians(shape("CH2", N, PAIRS, state="3B1").angle)) == close(-(r - a) / (r + a))


def test_pairing_in_ax2():
    found = [
        paired(m, "1A1", (104.0,), N | {"I_sp": 2}, root)
        for m, root in [("BeH2", 1), ("CH2", 2), ("CH2", 1), ("H2O", 1)]
    ]
    assert found == close([-1.997509, -2.597509, -3.225587, -3.825587])  # Eq. 43


@pytest.mark.parametrize("molecule", ["CH3X", "CH2X2", "CHX3"])
def test_unlike_ligands_with_like_integrals_are_tetrahedral(molecule):
    like = N | {f"{name}_X": N[name] for name in ("J_s", "J_s_sigma", "J_sigma", "J_pi")}
    result = shape(molecule, like, PAIRS)
    assert list(result.angles.angle) == approx([TETRAHEDRAL] * len(result.angles), abs=1e-4)
    assert list(result.hybrids.s) == approx([0.25, 0.25], abs=1e-6)


def test_van_vlecks_recipe():
    result = workbench.fit("van-vleck-1933")
    assert one(result.integrals, molecule="NH3", name="Q_s")["value"] == approx(0.538057, abs=2e-6)
    assert workbench.shape("CH4", result).shape == "tetrahedron"
    assert workbench.shape("CH3", result).angle == approx(from_axis(68), abs=1e-3)  # the same as NH₃ in this model
    cation = workbench.shape("CH4+", result)
    assert cation.shape not in ("tetrahedron", "square")
    assert cation.rivals.above.min() > 0.1
    assert len(cation.other_minima)


def test_the_chloromethanes_recipe():
    result = workbench.fit("chloromethanes")
    assert result.integrals.value[0] ** 2 == approx(4 / 3, abs=0.005)
    assert result.observations.residual.abs().max() < 0.1


def test_an_angles_error_follows_from_its_closed_form():
    row = {"molecule": "H2O", "state": "X 1A1", "kind": "angle", "value": 104.477512, "uncertainty": 4}
    result = workbench.fit({"data": pd.DataFrame([row]), "model": ORBITALS, "integrals": {"Q_s": "free", "Q_sigma": 1}})
    slope = np.degrees(2 * 0.5 / sin(radians(104.477512)))  # of cos θ = −ρ²
    assert (result.integrals.value[0], result.integrals.stderr[0]) == approx((0.5, np.hypot(4, 3) / slope), abs=1e-5)


@pytest.mark.parametrize(
    ("molecule", "label", "flat", "limit"), [("BH3", "1A1'", 120, ">= 0.707"), ("BeH2", "1Sigma_g+", 180, ">= 1")]
)
def test_a_flat_molecule_only_bounds_an_integral(molecule, label, flat, limit):
    data = pd.DataFrame([{"molecule": molecule, "state": label, "kind": "angle", "value": flat}])
    recipe = {
        "data": data,
        "molecules": [molecule, "NH3"],
        "model": ORBITALS,
        "geometry": "optimize",
        "fitting": {"starts": 2},
    }
    result = workbench.fit(recipe | {"integrals": {"Q_s": {"free": True, "per": "all"}, "Q_sigma": 1}})
    assert warned(result, "only bounds", f"Q_s {limit}")
    assert result.integrals.status[0] == "undetermined"


def test_angles_and_energies_are_fitted_together():
    true = {"K": -2.0, "J_s": -2, "J_sigma": -2.5, "J_pi": 0.7, "J_s_sigma": -1.4}
    state = one(workbench.fit({"molecules": ["H2O"], "geometry": "optimize", "integrals": true}).states, ground=True)
    rows = [{"kind": "angle", "value": state["angle"]}, {"kind": "energy", "value": state["energy"]}]
    data = pd.DataFrame(rows).assign(molecule="H2O", state="X 1A1")
    result = workbench.fit({"data": data, "integrals": true | {"K": "free", "J_s_sigma": "free"}})
    assert dict(zip(result.integrals.name, result.integrals.value, strict=True)) == approx(true, abs=1e-4)


def test_radicals_gives_angles_from_energies_alone():
    fit = workbench.fit("radicals")
    for molecule, label in [("CH2", "3B1"), ("CH2", "1A1"), ("CH3", "2A2''")]:
        measured = next(row.angle for row in levels(molecule).itertuples() if row.state.endswith(label))
        result = workbench.shape(molecule, fit, state=label)
        assert abs(result.angle - measured) <= 2 * result.angles.prediction_error[0]
    assert result.shape == "planar"
    assert result.barrier["above"] == 0


def test_an_optimized_energy_is_the_lowest_on_the_bending_curve():
    recipe = {"molecules": ["NH2"], "integrals": {"K": -2, "J_s": -2, "J_sigma": -2.5, "J_pi": 0.7, "J_s_sigma": -1.8}}

    def ground(at):
        return one(workbench.fit(recipe | {"overrides": {"NH2": {"angle": at}}}).states, ground=True)

    best = ground("optimize")
    assert ground(best["angle"])["energy"] == approx(best["energy"])
    assert ground(best["angle"] - 1)["energy"] > best["energy"] < ground(best["angle"] + 1)["energy"]


def test_an_undetermined_shape_is_not_given():
    result = shape("NH3", {"Q_s": {"free": True, "value": 1.5}, "Q_sigma": 1})
    assert result.shape is None
    assert result.angle is None


def test_every_local_minimum_is_found():
    surface = bending.Surface(lambda q: (cos(radians(6 * q[0])) + q[0] / 1e4, q), lambda q: q, [(60.0, 180.0)])
    assert [q[0] for q in bending.minima(surface)] == approx([90, 150], abs=0.02)


def test_the_best_known_angle_comes_before_the_models():
    text = workbench.shape("AsH3").to_text()
    assert text.index("Known: 92.1°") < text.index("Computed: 91.7°") < text.index("as the model explains it")
