"""H(298.15 K) − H(0) of an ideal gas, in eV for each molecule.

    H(T) − H(0) = 5/2 kT + ⟨E⟩

⟨E⟩ is the mean internal energy above the lowest level. Vibrations are harmonic, and rotors rigid. A diatomic's rotation
is summed over its levels, since its spin–orbit splitting is about as large as kT.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import constants

from workbench.core.arrays import Array
from workbench.core.molecule import State

KT = constants.k * 298.15 / constants.e
TRANSLATION = 5 / 2 * KT  # with pV
HIGHEST_J = 60  # the heaviest hydride has B = 5 cm⁻¹, which puts that level 90 kT up


@dataclass(frozen=True)
class Manifold:
    """The levels of one electronic state, as the heat sees them."""

    height: float  # of its lowest level, above the molecule's lowest
    weight: float  # its partition function, counted from that level
    mean: float  # its mean energy above that level


def summed(energies: Array, degeneracies: Array, height: float = 0.0) -> Manifold:
    """Levels of these `energies`, of which the lowest lies at `height`."""
    above = energies - energies.min()
    shares = degeneracies * np.exp(-above / KT)
    return Manifold(height, float(shares.sum()), float(shares @ above / shares.sum()))


def vibrating(frequencies: Iterable[float]) -> float:
    """The mean energy of harmonic vibrations above their zero point. The `frequencies` are in eV."""
    return float(sum(quantum / np.expm1(quantum / KT) for quantum in frequencies))


def _spin_orbit_energies(state: State, Sigma: Array, depth: float) -> Array:
    """The spin–orbit energy of each spin projection.

    The lowest lies `depth` below their centre; a negative depth inverts the multiplet.
    """
    shape = Sigma if state.Lambda else Sigma**2 - np.mean(Sigma**2)
    return depth * shape / -shape.min() if shape.any() else shape


def rotating(state: State, B: float, depth: float, height: float = 0.0) -> Manifold:
    """The rotational levels of a diatomic's `state`, anywhere between Hund's cases (a) and (b).

    For each J, H = E_Σ + B (J − S)² is diagonalized on the spin projections Σ, with Ω = Λ + Σ.
    """
    S = state.spin
    Sigma = np.arange(-S, S + 1)
    Omega, spin_orbit = state.Lambda + Sigma, _spin_orbit_energies(state, Sigma, depth)
    energies, degeneracies = [], []
    for J in np.arange(S % 1, HIGHEST_J):
        rotation, spin = J * (J + 1), S * (S + 1)
        uncoupling = np.sqrt(np.maximum(0, rotation - Omega * (Omega + 1)) * (spin - Sigma * (Sigma + 1)))
        h = np.diag(spin_orbit + B * (rotation - Omega**2 + spin - Sigma**2)) - B * np.diag(uncoupling[:-1], -1)
        present = np.abs(Omega) <= J
        levels = np.linalg.eigvalsh(h[np.ix_(present, present)])
        energies += levels.tolist()
        degeneracies += [(2 * J + 1) * (2 if state.Lambda else 1)] * len(levels)
    return summed(np.array(energies), np.array(degeneracies), height)


def enthalpy_increment(manifolds: Sequence[Manifold]) -> float:
    """H(298.15 K) − H(0) of a gas that has these electronic states."""
    shares = [each.weight * np.exp(-each.height / KT) for each in manifolds]
    return TRANSLATION + float(np.average([each.height + each.mean for each in manifolds], weights=shares))
