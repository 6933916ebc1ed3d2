"""The coupled levels of each J and parity, and the lines between them.

    A = 3.1361891e-7 ν³ S / (2J′ + 1)        ν in cm⁻¹, the line strength S in D², A in s⁻¹

Only electric dipoles radiate here, and there is no hyperfine structure.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import constants
from scipy.optimize import linear_sum_assignment

from workbench.core.arrays import Array
from workbench.core.moments import DEBYE, DIPOLE
from workbench.core.rotation.angular import VIBRATION, Angular
from workbench.core.rotation.radial import Radial

# A = ω³ S / (3π ε₀ ħ c³ (2J′ + 1)), for each eV³ of ħω and each D² of S.
_DEBYE_IN_SI = DEBYE * constants.e * constants.angstrom
EINSTEIN = constants.e**3 * _DEBYE_IN_SI**2 / (3 * np.pi * constants.epsilon_0 * constants.hbar**4 * constants.c**3)


@dataclass(frozen=True, eq=False)
class Term:
    """One `operator` between two channels, with its `function` of r."""

    operator: str
    left: int
    right: int
    function: Array | float


@dataclass(frozen=True)
class Name:
    """What tells a level from the others of its J and parity."""

    channel: int
    v: int
    rank: int  # among those of its state and v, from 0 for F₁
    Omega: float  # that which it has most of


class Coupled:
    """The Hamiltonian and the dipole on some `radial` functions: the curves, and the `terms` with their `factors`."""

    def __init__(self, radial: Radial, angular: Angular, terms: Sequence[Term]) -> None:
        self.radial, self.angular, self.terms = radial, angular, terms
        self.matrices = [radial.between(term.left, term.right, term.function) for term in terms]

    def _place(self, channel: int) -> slice:
        return slice(self.radial.starts[channel], self.radial.starts[channel] + self.radial.sizes[channel])

    def summed(self, factors: Iterable[float]) -> dict[str, Array]:
        """The radial matrix of each operator between all functions, if the terms have these `factors`."""
        size = self.radial.sizes.sum()
        found = {
            operator: np.zeros((size, size))
            for operator in {VIBRATION, DIPOLE, *(each.operator for each in self.terms)}
        }
        for channel, own in enumerate(self.radial.without_rotation):
            found[VIBRATION][self._place(channel), self._place(channel)] += own
        for term, matrix, factor in zip(self.terms, self.matrices, factors, strict=True):
            left, right = self._place(term.left), self._place(term.right)
            found[term.operator][left, right] += factor * matrix
            if term.left != term.right:
                found[term.operator][right, left] += factor * matrix.T
        return found


class Block:
    """The levels of one `J` and `parity` of a `coupled` model, whose radial matrices are `summed`."""

    def __init__(self, coupled: Coupled, summed: dict[str, Array], J: float, parity: int) -> None:
        self.J, self.parity, self._coupled, self._dipole = J, parity, coupled, summed[DIPOLE]
        radial, self._own = coupled.radial, coupled.angular.with_parity(J, parity)
        self._sizes = radial.sizes[self._own.states]
        self._rows = np.array(
            [radial.starts[each] + k for each in self._own.states for k in range(radial.sizes[each])], int
        )
        self._angular = {name: self._own.of(each) for name, each in coupled.angular.operators(J).items()}
        hamiltonian = np.zeros((len(self._rows), len(self._rows)))
        for name in self._angular.keys() & summed.keys():
            hamiltonian += self._product(self._angular[name], summed[name], self)
        self.all_energies, self._vectors = np.linalg.eigh(hamiltonian)
        self.names, self.wanted = self._named()
        self.energies = self.all_energies[self.wanted]

    def _product(self, angular: Array, radial: Array, other: "Block") -> Array:
        """The matrix between its functions and an `other` block's of an operator that has these two parts."""
        return angular.repeat(self._sizes, axis=0).repeat(other._sizes, axis=1) * radial[self._rows][:, other._rows]

    def _of_a_channel(self, vectors: Array, channel: int) -> Array:
        """The part of some `vectors` on one `channel`, as (combination, radial function, vector)."""
        is_its = self._own.states == channel
        return vectors[is_its.repeat(self._sizes)].reshape(
            is_its.sum(), self._coupled.radial.sizes[channel], vectors.shape[1]
        )

    def _named(self) -> tuple[list[Name], Array]:
        """Each wanted level is the eigenvector that is most like it. No two share one."""
        radial, slots, weights = self._coupled.radial, list[tuple[int, int, Array]](), list[Array]()
        for channel in (index for index, each in enumerate(radial.channels) if each.count):
            shares = (radial.levels(channel, self.J).T @ self._of_a_channel(self._vectors, channel)) ** 2
            for v in range(shares.shape[1] if len(shares) else 0):
                slots.append((channel, v, shares[:, v]))
                weights += [shares[:, v].sum(axis=0)] * len(shares)
        chosen = iter(linear_sum_assignment(weights, maximize=True)[1] if weights else [])
        names, wanted = [], []
        for channel, v, shares in slots:
            own = sorted(next(chosen) for _ in shares)
            Omegas = self._own.Omega[self._own.states == channel][
                linear_sum_assignment(shares[:, own].T, maximize=True)[1]
            ]
            names += [Name(channel, v, rank, float(Omega)) for rank, Omega in enumerate(Omegas)]
            wanted += own
        return names, np.array(wanted, int)

    @cached_property
    def _parts(self) -> list[Array]:
        return [
            self._of_a_channel(self._vectors[:, self.wanted], index) for index in range(len(self._coupled.radial.sizes))
        ]

    def density(self, channel: int) -> Array:
        """The probability of each wanted level at each point of a `channel`, as (level, point)."""
        return ((self._coupled.radial.functions[channel] @ self._parts[channel]) ** 2).sum(axis=0).T

    def derivative(self, index: int) -> Array:
        """That of each wanted level by the factor of the term with this `index`, by Hellmann and Feynman."""
        term, states = self._coupled.terms[index], self._own.states
        angular = self._angular[term.operator][states == term.left][:, states == term.right]
        acted = np.tensordot(angular, self._coupled.matrices[index] @ self._parts[term.right], 1)
        return (self._parts[term.left] * acted).sum(axis=(0, 1)) * (1 if term.left == term.right else 2)

    def rates(self, other: "Block") -> Array:
        """Einstein's A from each wanted level to each eigenvector of an `other` block. It is 0 for a higher one."""
        angular = self._own.of(self._coupled.angular.dipole(self.J, other.J), other._own)
        strengths = (
            self._vectors[:, self.wanted].T @ self._product(angular, self._dipole, other) @ other._vectors
        ) ** 2
        quanta = np.maximum(0, self.energies[:, None] - other.all_energies)
        return EINSTEIN * quanta**3 * strengths / (2 * self.J + 1)
