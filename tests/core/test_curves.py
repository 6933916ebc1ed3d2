"""Wells and vibrational levels, against the exact results of a Morse curve."""

import numpy as np
import pytest
from scipy.stats import poisson

from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.vibrations import KINETIC, vibrations
from workbench.core.diatomic.wells import STEP, Well, dips

DEPTH, STEEPNESS, LENGTH = 4.6, 2.3, 0.97  # eV, 1/Å and Å: near those of OH
WAVENUMBER = 1.24e-4  # eV


def morse(r, length=LENGTH):
    return DEPTH * (1 - np.exp(-STEEPNESS * (r - length))) ** 2


@pytest.mark.parametrize("mass", [0.948, 1.789, 2.95])
def test_the_levels_of_a_morse_curve_are_exact(mass):
    # P. M. Morse, Phys. Rev. 34, 57 (1929).
    omega_x = KINETIC * STEEPNESS**2 / mass
    omega = 2 * np.sqrt(DEPTH * omega_x)
    found = vibrations(morse, 0.6, 3.0, mass, closed=False)
    halves = np.arange(3) + 0.5
    assert found.energies == pytest.approx(omega * halves - omega_x * halves**2, abs=0.01 * WAVENUMBER)
    assert found.constants() == pytest.approx((omega, omega_x), abs=0.01 * WAVENUMBER)


def test_the_overlap_of_two_displaced_parabolas():
    # exp(−S), with the Huang–Rhys factor S = k d² / 2ħω.
    k, d = 40.0, 0.12
    lower = vibrations(lambda r: k * (r - 1.5) ** 2 / 2, 0.8, 2.4, 1.0, closed=False)
    upper = vibrations(lambda r: k * (r - 1.5 - d) ** 2 / 2, 0.9, 2.6, 1.0, closed=False)
    assert upper.franck_condon(lower)[0, 0] == pytest.approx(
        np.exp(-k * d**2 / (2 * np.sqrt(2 * KINETIC * k))), abs=1e-5
    )


def test_the_overlaps_of_displaced_parabolas_are_poissons():
    k, d = 40.0, 0.12
    lower = vibrations(lambda r: k * (r - 1.5) ** 2 / 2, 0.8, 2.4, 1.0, closed=False, most=5)
    upper = vibrations(lambda r: k * (r - 1.5 - d) ** 2 / 2, 0.9, 2.6, 1.0, closed=False)
    huang_rhys = k * d**2 / (2 * np.sqrt(2 * KINETIC * k))
    assert upper.franck_condon(lower)[0] == pytest.approx(poisson.pmf(range(5), huang_rhys), abs=1e-5)


def test_the_alpha_of_a_morse_curve():
    # C. L. Pekeris's relation. Higher orders are worth a part in a thousand.
    mass = 0.948
    B, omega_x = KINETIC / (mass * LENGTH**2), KINETIC * STEEPNESS**2 / mass
    omega = 2 * np.sqrt(DEPTH * omega_x)
    found = vibrations(morse, 0.6, 3.0, mass, closed=False, most=12)
    assert found.alpha(mass) == pytest.approx(6 * (np.sqrt(omega_x * B**3) - B**2) / omega, rel=3e-3)
    assert found.energies[11] == pytest.approx(11.5 * omega - 11.5**2 * omega_x, abs=WAVENUMBER)


def test_a_curve_that_stops_short_holds_no_level():
    assert len(vibrations(morse, 0.9, 1.05, 1.0, closed=False).energies) == 0


def test_a_curve_that_stops_on_its_wall_keeps_its_levels():
    r, one = np.arange(0.8, 3, 0.05), np.ones(1)
    short = Potential(r, morse(r)[:, None], one, LENGTH).vibrations(one, 0.948)
    assert short.energies == pytest.approx(vibrations(morse, 0.6, 3.0, 0.948, False).energies, abs=2 * WAVENUMBER)


def test_no_level_rests_mostly_on_a_wall_that_was_not_computed():
    r, one = np.arange(0.95, 3, 0.05), np.ones(1)
    assert Potential(r, morse(r)[:, None], one, LENGTH).vibrations(one, 0.948) is None


def test_a_well_moves_with_its_parameters():
    # E = (r − 1)² + t r has its minimum t − t²/4 at r = 1 − t/2.
    r = 0.8 + STEP * np.arange(80)
    well, t = Well(np.column_stack([(r - 1) ** 2, r]), r[0]), 0.123
    energy, gradient = well.level(np.array([1, t]))
    length, moves = well.length(np.array([1, t]))
    assert (energy, gradient[1], length, moves[1]) == pytest.approx((t - t**2 / 4, 1 - t / 2, 1 - t / 2, -0.5))


def test_a_dip_is_as_deep_as_its_lower_rim():
    (dip,) = dips(np.array([5.0, 2, 1, 1.5, 1.2, 0]))
    assert (dip.bottom, dip.outer, dip.depth) == (2, 3, 0.5)
