"""The partition function of an ideal gas at 1 bar, without nuclear spin, and the functions that follow from it.

    S/k = ln q + U/kT        U = kT² d ln q/dT = H(T) − H(0)        Cp = dU/dT

Independent motions multiply their q, and electronic states add theirs. Translation has kT/p for its volume, so that its
U holds pV. Energies are in eV for each molecule, and S and Cp in units of k. T is an array, in K.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import constants

from workbench.core.arrays import Array
from workbench.core.molecule import State

BOLTZMANN = constants.k / constants.e  # eV/K
ROOM = 298.15  # K
TRANSLATION = 5 / 2 * BOLTZMANN * ROOM  # H(298.15 K) − H(0) of a gas with no levels
HIGHEST_J = 120  # the heaviest deuteride has B = 2.5 cm⁻¹, which puts that level above any limit


@dataclass(frozen=True, eq=False)
class Partition:
    """One factor of q, or the whole, counted from its lowest level."""

    T: Array
    ln_q: Array
    energy: Array  # U
    heat_capacity: Array

    @property
    def entropy(self) -> Array:
        return self.ln_q + self.energy / (BOLTZMANN * self.T)

    def __mul__(self, other: "Partition") -> "Partition":
        sums = self.ln_q + other.ln_q, self.energy + other.energy, self.heat_capacity + other.heat_capacity
        return Partition(self.T, *sums)

    def __pow__(self, power: float) -> "Partition":
        return Partition(self.T, power * self.ln_q, power * self.energy, power * self.heat_capacity)


def _mixed(T: Array, ln_weights: Array, energies: Array, capacities: Array | float) -> Partition:
    """A sum over the first axis. Cp is the mean of the parts' own, and the variance of their energies."""
    largest = ln_weights.max(axis=0)
    weights = np.exp(ln_weights - largest)
    shares = weights / weights.sum(axis=0)
    mean = (shares * energies).sum(axis=0)
    capacity = (shares * (capacities + ((energies - mean) / (BOLTZMANN * T)) ** 2)).sum(axis=0)
    return Partition(T, largest + np.log(weights.sum(axis=0)), mean, capacity)


def of_levels(T: Array, energies: Array, degeneracies: Array) -> Partition:
    """q = Σ g exp(−E/kT)."""
    above = (energies - energies.min())[:, None]
    return _mixed(T, np.log(degeneracies)[:, None] - above / (BOLTZMANN * T), above, 0.0)


def of_states(states: Sequence[tuple[float, Partition]]) -> Partition:
    """The sum over some `states`, each with the height of its lowest level."""
    T, lowest = states[0][1].T, min(height for height, _ in states)
    ln_weights = np.array([each.ln_q - (height - lowest) / (BOLTZMANN * T) for height, each in states])
    energies = np.array([each.energy + height - lowest for height, each in states])
    return _mixed(T, ln_weights, energies, np.array([each.heat_capacity for _, each in states]))


def _classical(T: Array, ln_q: Array, power: float) -> Partition:
    """A q that grows as T to this `power`."""
    return Partition(T, ln_q, power * BOLTZMANN * T, np.full(len(T), power))


def degeneracy(T: Array, count: float) -> Partition:
    """So many levels at one energy."""
    return _classical(T, np.full(len(T), np.log(count)), 0.0)


def translation(T: Array, mass: float) -> Partition:
    """Sackur and Tetrode's, for a `mass` in u."""
    wavelength = constants.h / np.sqrt(2 * np.pi * mass * constants.atomic_mass * constants.k * T)
    return _classical(T, np.log(constants.k * T / constants.bar / wavelength**3), 5 / 2)


def oscillators(T: Array, quanta: Iterable[float]) -> Partition:
    """Harmonic vibrations with these `quanta`."""
    kT = BOLTZMANN * T
    u = np.array(list(quanta))[:, None] / kT
    n = np.exp(-u) / -np.expm1(-u)  # the mean number of quanta
    return Partition(T, np.log1p(n).sum(axis=0), kT * (u * n).sum(axis=0), (u**2 * n * (n + 1)).sum(axis=0))


def linear_rotor(T: Array, B: float) -> Partition:
    J = np.arange(4 * HIGHEST_J)
    return of_levels(T, B * J * (J + 1), 2 * J + 1)


def top(T: Array, A: float, B: float, C: float) -> Partition:
    """A rigid rotor with these constants: the classical q, and its first correction, exp(θ/kT)."""
    kT, theta = BOLTZMANN * T, (2 * (A + B + C) - A * B / C - B * C / A - C * A / B) / 12
    classical = _classical(T, np.log(np.pi * kT**3 / (A * B * C)) / 2, 3 / 2)
    return classical * Partition(T, theta / kT, np.full(len(T), -theta), np.zeros(len(T)))


@dataclass(frozen=True, eq=False)
class Ladder:
    """The vibrational levels of a diatomic's state: E = G + B x − D x², with x = J(J + 1)."""

    G: Array
    B: Array
    D: float
    rim: float  # no level above this is counted

    def levels(self, state: State, by_Sigma: Array | float = 0.0) -> tuple[Array, Array]:
        """The energy and the J of each level, anywhere between Hund's cases (a) and (b). Λ doublets count as one.

        For each v and J, H = E_Σ + B (J − S)² is diagonalized on the spin projections. `by_Sigma` has E_Σ from −S up.
        """
        S = state.spin
        J, Sigma = np.arange(S % 1, HIGHEST_J)[:, None], np.arange(-S, S + 1)
        Omega, rotation, spin = state.Lambda + Sigma, J * (J + 1), S * (S + 1)
        present, each = np.abs(Omega) <= J, np.arange(len(Sigma))
        squared = np.zeros((len(J), len(Sigma), len(Sigma)))  # (J − S)², in its lower triangle
        squared[:, each, each] = rotation - Omega**2 + spin - Sigma**2
        uncoupling = np.sqrt(np.maximum(0, rotation - Omega * (Omega + 1)) * (spin - Sigma * (Sigma + 1)))
        squared[:, each[1:], each[:-1]] = -(uncoupling * present)[:, :-1]
        h = self.B[:, None, None, None] * squared
        h[..., each, each] += by_Sigma + np.where(present, 0.0, 2 * (self.rim - self.G[0]))  # beyond the rim if absent
        energies = self.G[:, None, None] + np.linalg.eigvalsh(h) - self.D * rotation**2
        counts = (energies < self.rim) & (each < present.sum(axis=1)[:, None])
        counts &= 2 * self.D * rotation < self.B[:, None, None]  # the series would turn down
        return energies[counts], np.broadcast_to(J, energies.shape)[counts]


def morse_ladder(omega_e: float, B_e: float, depth: float) -> Ladder:
    """The levels of a Morse curve, from its minimum: with Pekeris's α_e and Kratzer's D."""
    omega_e_x_e = omega_e**2 / (4 * depth)
    alpha = 6 * (np.sqrt(omega_e_x_e * B_e**3) - B_e**2) / omega_e
    half = np.arange(int(omega_e / (2 * omega_e_x_e) + 0.5)) + 0.5
    return Ladder(omega_e * half - omega_e_x_e * half**2, B_e - alpha * half, 4 * B_e**3 / omega_e**2, depth)


def of_a_ladder(T: Array, ladder: Ladder, state: State, by_Sigma: Array | float = 0.0) -> tuple[float, Partition]:
    """The lowest level of a diatomic's `state`, and its q. The arguments are those of `Ladder.levels`."""
    energies, J = ladder.levels(state, by_Sigma)
    return float(energies.min()), of_levels(T, energies, (2 * J + 1) * (2 if state.Lambda else 1))


def non_rigidity(T: Array, ladder: Ladder) -> Partition:
    """The q of a bond with this `ladder`, over that of a rigid rotor with a harmonic vibration."""
    rigid = linear_rotor(T, ladder.B[0]) * oscillators(T, [ladder.G[1] - ladder.G[0]])
    return of_a_ladder(T, ladder, State(1, "Sigma+"))[1] * rigid**-1
