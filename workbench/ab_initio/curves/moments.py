"""Dipoles, L+ and spin–orbit elements between the states of XH, from their transition densities.

They are those of `core.moments`, but in atomic units. The spin–orbit operator is Σ l·s / r³ about the central atom:
only its ratio to that of the free atom is used, so it needs no screening, and works with a pseudopotential.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import sqrt

import numpy as np
from pyscf import gto

from workbench.ab_initio.curves.axial_determinants import Vector, transition_density
from workbench.ab_initio.curves.orbitals import Orbitals, to_definite_m
from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.moments import DIPOLE, L_PLUS, L_PLUS_SLOPE, SPIN_ORBIT, joins, pairs
from workbench.core.spin_orbit.wigner import clebsch_gordan, highest_sigma, spin_factor

ALPHA, BETA = 0, 1
DIGITS = 6  # that are kept of each element


@dataclass(frozen=True)
class Operators:
    """One-electron operators on valence orbitals of definite m. A pair holds the spherical components 0 and +1."""

    position: tuple[Array, Array]
    spin_orbit: tuple[Array, Array]  # l / r³
    l_plus: Array
    l_plus_slope: Array  # its change as the origin moves along z
    core_dipole: float  # of the nuclei and the core electrons


def operators(mole: gto.Mole, orbitals: Orbitals, count: int | None = None) -> Operators:
    """The operators on the first `count` of the `orbitals` outside the core, or on all of them."""
    core, outside = np.split(orbitals.coefficients, [orbitals.core], axis=1)
    valence = outside[:, :count] @ to_definite_m(orbitals.labels[orbitals.core :, 1][:count])

    def z_and_plus(cartesian: Array) -> tuple[Array, Array]:
        x, y, z = valence.conj().T @ cartesian @ valence
        return z.real, (x + 1j * y).real

    def spherical(cartesian: Array) -> tuple[Array, Array]:
        z, plus = z_and_plus(cartesian)
        return z, -plus / sqrt(2)

    position = mole.intor("int1e_r")
    nuclei = mole.atom_charges() @ mole.atom_coords()[:, 2]
    return Operators(
        position=spherical(position),
        spin_orbit=spherical(-1j * mole.intor("int1e_prinvxp")),
        l_plus=z_and_plus(-1j * mole.intor("int1e_cg_irxp"))[1],
        l_plus_slope=z_and_plus(mole.intor("int1e_ipovlp"))[1],  # −(∂x + i∂y): PySCF differentiates the bra
        core_dipole=float(nuclei - 2 * np.trace(core.T @ position[2] @ core)),
    )


def _spin_orbit(operators: Operators, bra: State, ket: State, left: Vector, right: Vector) -> float:
    """The element at the highest Ω that the two share. It follows from that between their functions of M_S = S."""
    step, q = bra.Lambda - ket.Lambda, round(bra.spin - ket.spin)
    if q == 0:
        density = (transition_density(left, right, ALPHA, ALPHA) - transition_density(left, right, BETA, BETA)) / 2
    elif q == 1:
        density = -transition_density(left, right, ALPHA, BETA) / sqrt(2)
    else:
        density = transition_density(left, right, BETA, ALPHA) / sqrt(2)
    reduced = np.sum(operators.spin_orbit[step] * density) / clebsch_gordan(ket.spin, ket.spin, q, bra.spin)
    return float((-1) ** step * reduced * spin_factor(bra, ket, highest_sigma(bra, ket)))


def elements(operators: Operators, bra: State, ket: State, left: Vector, right: Vector) -> dict[str, float]:
    """The elements between two states and their functions, by the operator's name. Those that vanish are left out."""
    step, found = bra.Lambda - ket.Lambda, dict[str, float]()
    if bra.spin == ket.spin and step <= 1:
        density = sum(transition_density(left, right, spin, spin) for spin in (ALPHA, BETA))
        found[DIPOLE] = (operators.core_dipole if left is right else 0.0) - np.sum(operators.position[step] * density)
        found[L_PLUS] = np.sum(operators.l_plus * density)
        found[L_PLUS_SLOPE] = np.sum(operators.l_plus_slope * density)
    if joins(SPIN_ORBIT, bra, ket):
        found[SPIN_ORBIT] = _spin_orbit(operators, bra, ket, left, right)
    return {name: round(float(value), DIGITS) for name, value in found.items() if round(value, DIGITS)}


def moments(operators: Operators, vectors: Mapping[State, Vector]) -> dict[State, dict[str, dict[str, float]]]:
    """The `elements` of each pair of states, once: by the bra, and then by the name of the ket."""
    found: dict[State, dict[str, dict[str, float]]] = {state: {} for state in vectors}
    for bra, ket in pairs(vectors):
        if own := elements(operators, bra, ket, vectors[bra], vectors[ket]):
            found[bra][str(ket)] = own
    return found
