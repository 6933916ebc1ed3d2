"""The Clebsch–Gordan coefficients of rank 1."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from workbench.core.spin_orbit.wigner import clebsch_gordan


def spin_matrices(j):
    m = j - np.arange(round(2 * j + 1))
    return np.diag(m), np.diag(np.sqrt(j * (j + 1) - m[1:] * (m[1:] + 1)), 1)


@pytest.mark.parametrize("j", [0.5, 1, 1.5, 2], ids=lambda j: str(Fraction(j)))
def test_they_give_the_states_of_the_total_momentum_with_the_usual_phases(j):
    raising = np.kron(spin_matrices(j)[1], np.eye(3)) + np.kron(np.eye(round(2 * j + 1)), spin_matrices(1)[1])
    for total in (each for each in (j - 1, j, j + 1) if each >= abs(j - 1)):
        pairs = list(product(np.diag(spin_matrices(j)[0]), (1, 0, -1)))
        ladder = np.diag(spin_matrices(total)[0])
        states = np.array([[clebsch_gordan(j, m, q, total) * (m + q == M) for M in ladder] for m, q in pairs])
        assert np.allclose(states.T @ states, np.eye(len(ladder)))
        assert np.allclose(raising @ states, states @ spin_matrices(total)[1])
        assert clebsch_gordan(j, j, round(total - j), total) > 0  # Condon and Shortley's choice
