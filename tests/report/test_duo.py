"""The input for Duo, read back and solved by Duo's own rules."""

import re
from functools import cache

import numpy as np
import pytest
from helpers import one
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


def test_far_out_the_couplings_are_those_of_the_atom():
    coupling, raising = far_out(exported("HCl"))
    # Cl ²P with the two spins of H: J = 3/2, and 882.35 cm⁻¹ above it J = 1/2, by NIST's Atomic Spectra Database.
    assert np.linalg.eigvalsh(coupling) == approx([-882.35 / 3] * 8 + [882.35 * 2 / 3] * 4, abs=1)
    assert abs(coupling @ raising - raising @ coupling).max() < 1  # so L+ and l · s agree in their signs


def test_doubts_go_into_the_file_as_comments():
    remarks = [line for line in exported("CH").splitlines() if line.startswith("(")]
    assert any("may mix with a Rydberg state" in line for line in remarks)
    assert all(line.isascii() and line.count("(") == line.count(")") == 1 for line in remarks)


def test_an_isotope_is_named_so_that_duo_knows_its_spin():
    assert exported("13CH").startswith("atoms C-13 H-1\n")
