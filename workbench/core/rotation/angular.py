"""The angular part of each operator, between the functions |Λ S Σ⟩|J Ω⟩ of some states, with Duo's phases.

    H = T + V(r) + H_SO(r) + B(r) [J(J+1) − Ω² + S(S+1) − Σ²] − B(r) (J₊S₋ + J₊L₋ − L₊S₋ + their adjoints)

Each operator is a product of a matrix here and of a function of r for each pair of states. J₊ lowers Ω, as it acts in
the frame of the molecule. B(r)⟨L_x² + L_y²⟩ is left in V, since a measured origin holds it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import product

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.moments import DIPOLE, L_PLUS, SPIN_ORBIT, in_order, joins
from workbench.core.spin_orbit.components import Component, components, spin_orbit_ratio
from workbench.core.spin_orbit.wigner import clebsch_gordan

VIBRATION, ROTATION, SPIN_SPIN, SPIN_ROTATION = "vibration", "rotation", "spin-spin", "spin-rotation"
SPIN_DOUBLING = "spin doubling"  # Brown and Merer's o: the spins' dipoles join Λ = 1 to Λ = −1


def _orbital_ratio(operator: str, left: Component, right: Component) -> float:
    """An element of L+, or of μ₊₁ or μ₀, over the tabulated one of the two states. That has Λ ≥ 0."""
    if left.Sigma != right.Sigma or not joins(operator, *in_order(left.state, right.state)):
        return 0.0
    if left.Lambda - right.Lambda not in ((1,) if operator == L_PLUS else (0, 1)):
        return 0.0
    if right.Lambda >= 0:
        return 1.0
    by_reflection = (-1.0) ** sum(each.state.symmetry == "Sigma-" for each in (left, right))
    # The mirror image lowers Λ. L₋ is the adjoint of L₊, but μ₋₁ is minus that of μ₊₁.
    return -by_reflection if operator == DIPOLE and left.Lambda != right.Lambda else by_reflection


def is_e(J: float, parity: int) -> bool:
    """Whether the levels of this `J` and total `parity` are e, and not f."""
    return parity == (-1) ** int(J)


@cache
def _values_of_N(state: State, J: float, parity: int) -> list[int]:
    """Those that the levels of a `state` with this `J` and `parity` have in Hund's case (b), from the lowest."""
    every = range(max(round(abs(J - state.spin)), state.Lambda), round(J + state.spin) + 1)
    return [N for N in every if state.Lambda or parity == (-1) ** (N + (state.symmetry == "Sigma-"))]


def N_of(state: State, J: float, parity: int, rank: int) -> int:
    """The N of one of them, which has this `rank`."""
    return _values_of_N(state, J, parity)[rank]


def count_of_levels(state: State, J: float, parity: int) -> int:
    return len(_values_of_N(state, J, parity))


class Angular:
    """All functions of some `states`."""

    def __init__(self, states: Sequence[State]) -> None:
        self.components = [each for state in states for each in components(state)]
        self.states = np.array([states.index(each.state) for each in self.components])
        self.Lambda, self.Sigma = np.array([(each.Lambda, each.Sigma) for each in self.components]).T
        self.Omega, spin = self.Lambda + self.Sigma, np.array([each.state.spin for each in self.components])
        self.spin_squared = spin * (spin + 1)
        self._of_one_orbital = (self.states[:, None] == self.states) & (self.Lambda[:, None] == self.Lambda)
        self.raises_spin = self._of_one_orbital & (self.Sigma[:, None] == self.Sigma + 1)
        self.S_plus = self.raises_spin * np.sqrt(self.spin_squared - self.Sigma * (self.Sigma + 1))

    def _table(self, operator: str) -> Array:
        pairs = product(self.components, repeat=2)
        if operator == SPIN_ORBIT:
            found = [spin_orbit_ratio(a, b) if a.Lambda + a.Sigma == b.Lambda + b.Sigma else 0.0 for a, b in pairs]
        else:
            found = [_orbital_ratio(operator, a, b) for a, b in pairs]
        return np.reshape(found, (len(self.components), -1))

    @cached_property
    def _tables(self) -> dict[str, Array]:
        return {operator: self._table(operator) for operator in (SPIN_ORBIT, L_PLUS, DIPOLE)}

    def to_a_higher_omega(self, J: float, steps: int = 1) -> Array:
        """The element of J₋, or of its square, from each function."""
        Omegas = [self.Omega + step for step in range(steps)]
        return np.prod([np.sqrt(np.maximum(0, J * (J + 1) - each * (each + 1))) for each in Omegas], axis=0)

    def of_one_state(self, J: float) -> dict[str, Array]:
        """The operators that act within a state."""
        uncoupling = self.S_plus * self.to_a_higher_omega(J)
        uncoupling = uncoupling + uncoupling.T
        by_two = (self.states[:, None] == self.states) & (self.Lambda[:, None] == -1) & (self.Lambda == 1)
        by_two = by_two * (self.Sigma[:, None] == self.Sigma + 2) * (self.S_plus @ self.S_plus).sum(axis=0)
        return {
            VIBRATION: np.eye(len(self.components)),
            ROTATION: np.diag(J * (J + 1) - self.Omega**2 + self.spin_squared - self.Sigma**2) - uncoupling,
            SPIN_SPIN: np.diag(2 * self.Sigma**2 - 2 / 3 * self.spin_squared),
            SPIN_DOUBLING: (by_two + by_two.T) / 2,
            SPIN_ROTATION: np.diag(self.Sigma**2 - self.spin_squared) + uncoupling / 2,
        }

    def operators(self, J: float) -> dict[str, Array]:
        """All of the Hamiltonian. The function of r that goes with L+ includes B(r)."""
        raising = self._tables[L_PLUS] @ self.S_plus.T - self._tables[L_PLUS] * self.to_a_higher_omega(J)
        return self.of_one_state(J) | {L_PLUS: raising + raising.T, SPIN_ORBIT: self._tables[SPIN_ORBIT]}

    def dipole(self, left: float, right: float) -> Array:
        """The dipole between the functions of two J. Its square is the line strength for each D² of the moment."""
        ratios, steps = self._tables[DIPOLE], np.rint(self.Omega[:, None] - self.Omega).astype(int)
        ratios = ratios - np.where(steps == -1, ratios.T, 0.0)
        by_step = np.array([[clebsch_gordan(right, Omega, q, left) for Omega in self.Omega] for q in (-1, 0, 1)])
        return np.sqrt(2 * right + 1) * ratios * np.take_along_axis(by_step, np.clip(steps, -1, 1) + 1, axis=0)

    def with_parity(self, J: float, parity: int) -> "Combinations":
        """The combinations of the functions that have this `J` and total `parity`, which is 1 or −1."""
        columns, firsts = [], []
        for index, each in enumerate(self.components):
            mirror = self.components.index(each.mirrored)
            if index <= mirror and abs(self.Omega[index]) <= J:
                column = np.zeros(len(self.components))
                column[index] += 1
                column[mirror] += parity * each.mirror_sign * (-1) ** round(J - self.Omega[index])
                if column.any():
                    columns.append(column / np.linalg.norm(column))
                    firsts.append(index)
        matrix = np.reshape(columns, (len(firsts), len(self.components))).T
        return Combinations(matrix, self.states[firsts], np.abs(self.Omega[firsts]))


@dataclass(frozen=True, eq=False)
class Combinations:
    matrix: Array  # (function, combination)
    states: Array  # the index of each one's state
    Omega: Array  # its size

    def of(self, operator: Array, other: "Combinations | None" = None) -> Array:
        """An `operator` between these and some `other` ones, or among these."""
        return self.matrix.T @ operator @ (other or self).matrix
