"""The coupled rotation–vibration problem, on model curves whose levels and strengths are known in closed form."""

import numpy as np
import pytest
from pytest import approx

from workbench.core.diatomic.vibrations import SPACING
from workbench.core.moments import DIPOLE, L_PLUS, SPIN_ORBIT
from workbench.core.rotation.angular import ROTATION, SPIN_DOUBLING, SPIN_SPIN, Angular
from workbench.core.rotation.coupled import Block, Coupled, Term
from workbench.core.rotation.radial import Channel, Radial
from workbench.readers.text.labels import parse_label

R = SPACING * np.arange(int(0.6 / SPACING), int(2.0 / SPACING))
B = 1e-3  # eV, at every length, so that rotation and vibration part


def solver(heights, *terms):
    """Of states with these labels and heights, all on one parabola."""
    channels = [Channel(parse_label(name).state, 15 * (R - 1.2) ** 2 + up, 1, len(R), 9.0) for name, up in heights]
    terms = [*terms, *(Term(ROTATION, index, index, B) for index in range(len(channels)))]
    coupled = Coupled(Radial(R, 1.0, channels), Angular([each.state for each in channels]), terms)
    summed = coupled.summed(np.ones(len(terms)))
    return lambda J, parity: Block(coupled, summed, J, parity)


ZERO = solver([("1Sigma+", 0)])(0, 1).energies[0]


@pytest.mark.parametrize("J", [1.5, 4.5, 10.5])
def test_a_doublet_pi_follows_hill_and_van_vleck(J):
    A = 7 * B
    found = solver([("2Pi", 0)], Term(SPIN_ORBIT, 0, 0, A / 2))(J, 1).energies - ZERO
    # Herzberg, Spectra of Diatomic Molecules, eq. V, 28.
    root = np.sqrt(4 * (J + 0.5) ** 2 + A / B * (A / B - 4)) / 2
    assert found == approx(B * ((J + 0.5) ** 2 - 1 + np.array([-root, root])), abs=1e-9)


@pytest.mark.parametrize("J", [1, 2, 7])
def test_a_triplet_sigma_follows_schlapp(J):
    coupling = 0.3 * B
    solve = solver([("3Sigma-", 0)], Term(SPIN_SPIN, 0, 0, coupling))
    (middle,), outer = solve(J, -((-1) ** J)).energies, solve(J, (-1) ** J).energies
    # R. Schlapp, Phys. Rev. 51, 342 (1937), with γ = 0.
    root = np.sqrt((2 * J + 1) ** 2 * B**2 + coupling**2 - 2 * coupling * B)
    assert outer - middle == approx([B - coupling - root, B - coupling + root], abs=1e-9)


def test_o_parts_the_two_components_of_a_triplet_pi_with_no_omega():
    solve = solver([("3Pi", 0)], Term(SPIN_DOUBLING, 0, 0, 1e-4))
    # J. M. Brown & A. J. Merer, J. Mol. Spectrosc. 74, 488 (1979): e and f lie at ∓(o + p + q).
    assert solve(0, -1).energies - solve(0, 1).energies == approx([2e-4], abs=1e-9)


@pytest.mark.parametrize("J", [0.5, 1.5, 5.5])
def test_a_p_term_keeps_the_atoms_fine_structure_and_a_whole_rotation(J):
    A = 0.0371
    terms = [Term(SPIN_ORBIT, 1, 1, A / 2), Term(SPIN_ORBIT, 1, 0, A / 2**0.5), Term(L_PLUS, 1, 0, B * 2**0.5)]
    # B (L² − Λ²) belongs to the curves. Then H = A L·S + B R², with J = 1/2 at −A and J = 3/2 at A/2.
    solve = solver([("2Sigma+", 2 * B), ("2Pi", B)], *terms)
    found = np.sort(np.concatenate([solve(J, parity).energies for parity in (1, -1)])) - ZERO
    whole = [(j, n) for j in (0.5, 1.5) for n in np.arange(abs(J - j), J + j + 0.1)]
    assert found == approx(sorted((-A if j == 0.5 else A / 2) + B * n * (n + 1) for j, n in whole), abs=1e-9)


@pytest.mark.parametrize("J", [1, 3, 8])
def test_the_branches_of_a_perpendicular_band_have_honl_and_londons_strengths(J):
    solve, e = solver([("1Sigma+", 0), ("1Pi", 3)], Term(DIPOLE, 1, 0, 1.0)), (-1) ** J
    strengths = []
    for parity, lower_J in ((e, J + 1), (-e, J), (e, J - 1)):
        upper, lower = solve(J, parity), solve(lower_J, -parity)
        top, bottom = np.argmax(upper.energies), np.argmin(lower.all_energies)
        wavenumber = (upper.energies[top] - lower.all_energies[bottom]) * 8065.544
        # Bernath, Spectra of Atoms and Molecules: A = 3.136189e-7 ν³ S / (2J′ + 1).
        strengths.append(upper.rates(lower)[top, bottom] * (2 * J + 1) / (3.136189e-7 * wavenumber**3))
    # A. Hansson & J. K. G. Watson, J. Mol. Spectrosc. 233, 169 (2005), for P, Q and R.
    assert strengths == approx([J, 2 * J + 1, J + 1], rel=1e-5)
