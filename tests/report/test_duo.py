"""The input for Duo, read back and solved by Duo's own rules."""

import re
from functools import cache

import numpy as np
import pytest
from helpers import one, warned, write
from pytest import approx
from scipy import constants
from scipy.interpolate import CubicSpline
from scipy.linalg import eigh_tridiagonal

import workbench

KINETIC = constants.hbar / (4 * np.pi * constants.c * constants.atomic_mass) * 1e18  # ħ²/2u, in cm⁻¹ Å²


@cache
def exported(molecule):
    return workbench.curves(molecule).to_duo()


def blocks(text, keyword):
    """The numbers after the keyword, the keys, and the points of each such block."""
    for numbers, head, body in re.findall(rf"(?ms)^{re.escape(keyword)} ([\d ]+)\n(.*?)^values\n(.*?)^end", text):
        keys = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
        yield list(map(int, numbers.split())), keys, np.loadtxt(body.splitlines())


@pytest.mark.parametrize("molecule", ["OD", "SiH", "SbH"])
def test_its_grid_gives_our_vibrational_levels(molecule):
    text, (first, second) = exported(molecule), workbench.curves(molecule).masses_u
    start, end = map(float, re.search(r"range (\S+), (\S+)", text).groups())
    r, values = next(blocks(text, "poten"))[2].T

    def levels(count):
        grid = np.linspace(start, end, count)
        wall = np.polyval(np.polyfit(1 / r[:2], values[:2], 1), 1 / grid)  # as Duo continues it
        hop = KINETIC * (first + second) / (first * second) / (grid[1] - grid[0]) ** 2
        potential = np.where(grid < r[0], wall, CubicSpline(r, values, bc_type="natural")(grid))
        return eigh_tridiagonal(potential + 2 * hop, np.full(count - 1, -hop), True, "i", (0, 2))

    count = int(re.search(r"npoints (\d+)", text)[1])
    found = (4 * levels(2 * count - 1) - levels(count)) / 3  # Richardson, for the order of Duo's differences
    ours = one(workbench.predict(molecule).states, ground=True)["levels_cm"][:3]
    assert np.diff(found) == approx(np.diff(ours), abs=1)


def vector_coupling(j1, m1, q, j2):
    """⟨j1 m1, 1 q | j2, m1 + q⟩, from Condon and Shortley's table."""
    m = m1 + q
    if j2 == j1 + 1:
        product = {1: (j1 + m) * (j1 + m + 1) / 2, 0: (j1 - m + 1) * (j1 + m + 1), -1: (j1 - m) * (j1 - m + 1) / 2}[q]
        return np.sqrt(product / ((2 * j1 + 1) * (j1 + 1)))
    if j2 == j1:
        return (m if q == 0 else -q * np.sqrt((j1 + q * m) * (j1 - q * m + 1) / 2)) / np.sqrt(j1 * (j1 + 1))
    product = {1: (j1 - m) * (j1 - m + 1) / 2, 0: (j1 - m) * (j1 + m), -1: (j1 + m) * (j1 + m + 1) / 2}[q]
    return (-1 if q == 0 else 1) * np.sqrt(product / (j1 * (2 * j1 + 1)))


def far_out(text):
    """H_SO and J+ at the last length, between every |state Λ Σ⟩, completed as Duo completes them."""
    states = {n: keys for (n,), keys, _ in blocks(text, "poten")}
    spin = {n: (int(keys["mult"][0]) - 1) / 2 for n, keys in states.items()}
    minus = {n: keys.get("symmetry") == ["-"] for n, keys in states.items()}
    every = [
        (n, Lambda, sigma)
        for n, keys in states.items()
        for Lambda in {int(keys["lambda"][0]), -int(keys["lambda"][0])}
        for sigma in np.arange(-spin[n], spin[n] + 1)
    ]
    at, (coupling, raising) = every.index, np.zeros((2, len(every), len(every)))
    for (i, j), keys, points in blocks(text, "spin-orbit"):
        (Li, Lj), (Si, Sj) = map(int, keys["lambda"]), map(float, keys["sigma"])
        reduced = points[-1, 1] / vector_coupling(spin[j], Sj, Si - Sj, spin[i])
        for right in np.arange(-spin[j], spin[j] + 1):
            if abs(left := right + Si - Sj) <= spin[i]:
                value = reduced * vector_coupling(spin[j], right, Si - Sj, spin[i])
                mirror = (-1) ** round(minus[i] + minus[j] - Li - Lj + spin[i] - left + spin[j] - right)
                for sign, factor in ((1, 1), (-1, mirror)):
                    a, b = at((i, sign * Li, sign * left)), at((j, sign * Lj, sign * right))
                    coupling[a, b] = coupling[b, a] = factor * value
    for (i, j), keys, points in blocks(text, "L+"):
        Li, Lj = map(int, keys["lambda"])
        for sigma in np.arange(-spin[i], spin[i] + 1):
            raising[at((i, Li, sigma)), at((j, Lj, sigma))] = points[-1, 1]
            raising[at((j, -Lj, sigma)), at((i, -Li, sigma))] = (-1) ** (minus[i] + minus[j]) * points[-1, 1]
    for n, Lambda, sigma in every:
        if sigma < spin[n]:
            raising[at((n, Lambda, sigma + 1)), at((n, Lambda, sigma))] = np.sqrt(
                (spin[n] - sigma) * (spin[n] + sigma + 1)
            )
    return coupling, raising


def test_far_out_the_valence_models_couplings_are_those_of_the_atom():
    coupling, raising = far_out(workbench.curves("HCl", {"baseline": "nevpt2", "molecules": ["HCl"]}).to_duo())
    # Cl ²P with the two spins of H: J = 3/2, and 882.35 cm⁻¹ above it J = 1/2, by NIST's Atomic Spectra Database.
    assert np.linalg.eigvalsh(coupling) == approx([-882.35 / 3] * 8 + [882.35 * 2 / 3] * 4, abs=1)
    assert abs(coupling @ raising - raising @ coupling).max() < 1  # so L+ and l · s agree in their signs


@pytest.mark.parametrize("molecule", ["AlH", "SiH", "PH", "SH", "HCl", "GeH", "IH"])
def test_far_out_the_computed_couplings_keep_the_atoms_angular_momentum(molecule):
    text = exported(molecule)
    coupling, raising = far_out(text)
    ground_limit = [limit["term"].startswith("s2") for limit in workbench.curves(molecule).curves.limit]
    sizes = [int(keys["mult"][0]) * (1 + (keys["lambda"] != ["0"])) for _, keys, _ in blocks(text, "poten")]
    whole = np.ix_(*[np.repeat(ground_limit, sizes)] * 2)  # the promoted terms lack some of their states
    commutator = coupling[whole] @ raising[whole] - raising[whole] @ coupling[whole]
    assert abs(commutator).max() < 0.05 * abs(coupling).max()  # one wrong sign gives 1 or more


def test_doubts_go_into_the_file_as_comments():
    remarks = [line for line in exported("CH").splitlines() if line.startswith("(")]
    assert any("may mix with a Rydberg state" in line for line in remarks)
    assert all(line.isascii() and line.count("(") == line.count(")") == 1 for line in remarks)


def test_an_isotope_is_named_so_that_duo_knows_its_spin():
    assert exported("13CH").startswith("atoms C-13 H-1\n")


def test_the_file_drops_duos_own_lambda_squared_and_fits_its_names():
    text = exported("CH")
    assert "\nL2Convention SPECIFY_LX^2_PLUS_LY^2\n" in text
    names = [keys["name"][0].strip("'") for _, keys, _ in blocks(text, "poten")]
    assert len(set(names)) == len(names)
    assert all(re.fullmatch(r"[\w+-]{1,10}", name) for name in names)


def test_an_ions_file_reads_back_as_that_ion():
    assert workbench.fit({"baseline": write("ion.inp", exported("SiH+"))}).molecules.molecule.tolist() == ["SiH+"]


@pytest.mark.parametrize("molecule", ["AlH", "GaH", "InH", "SbH"])
def test_a_curve_that_is_cut_off_is_marked_and_joined_to_its_limit(molecule):
    result, text = workbench.curves(molecule), exported(molecule)
    assert warned(result, "unusable", "(2)1Sigma+ beyond")
    end, curves = float(re.search(r"range \S+, (\S+)", text)[1]), [points for _, _, points in blocks(text, "poten")]
    limits = np.array([limit["energy"] for limit in result.curves.limit]) * 8065.544
    assert min(points[-1, 0] for points in curves) > end - 0.021
    assert np.ptp([points[-1, 1] for points in curves] - limits) < 2500  # the curves lack the atom's coupling
    second = one(result.curves, state="1Sigma+", root=2)
    assert second["energy"][-1] > min(second["energy"]) + 0.5  # it ends on its barrier, and not in a false well


@pytest.mark.parametrize(
    ("molecule", "pi", "sigma", "sign"), [("BH", "A1Pi", "X1Sigma+", -1), ("OH", "X2Pi", "A2Sigma+", 1)]
)
def test_a_perpendicular_dipole_has_duos_sign_which_turns_on_the_upper_state(molecule, pi, sigma, sign):
    # With M = ⟨Π|μ₊₁|Σ⟩, Duo keeps the lines of an atom's S–P at one wavenumber for −M if Π is above, and +M if below.
    numbers = {keys["name"][0].strip("'"): n for (n,), keys, _ in blocks(exported(molecule), "poten")}
    (points,) = [own for pair, _, own in blocks(exported(molecule), "dipole") if pair == [numbers[pi], numbers[sigma]]]
    ours = one(workbench.curves(molecule).dipoles, states=[pi[1:], sigma[1:]], roots=[1, 1])["value"]
    assert points[: len(ours), 1] == approx(sign * np.array(ours), abs=1e-5)
