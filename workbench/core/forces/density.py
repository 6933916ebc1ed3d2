"""The default density of XH₂ and XH₃: Heitler–London bonds on the pairing hybrids. It is not from the paper.

The hydrogens lie below the xy plane, so a force along +z on X bends the molecule further. `occupation` counts the
electrons in the lone hybrid and, for XH₂, in the p orbital out of the plane.
"""

import numpy as np

from workbench.core.arrays import Array
from workbench.core.forces.slater import Centre, overlap_matrix
from workbench.core.geometry import directions
from workbench.core.valence.hybrids import hybrids

# A pair is Σ C_ab a(1) b(2).
SINGLET, TRIPLET = np.array([[0.0, 1], [1, 0]]), np.array([[0.0, 1], [-1, 0]])


def pair_density(orbitals: Array, overlap: Array, pair: Array = SINGLET) -> Array:
    """The density matrix of two electrons in the two `orbitals` (rows). A diagonal in `pair` adds ionic structures."""
    s = orbitals @ overlap @ orbitals.T
    block = pair @ s @ pair.T
    return orbitals.T @ (2 * block / np.trace(block @ s)) @ orbitals


def hydride(element: str, hydrogens: int, r: float, angle: float) -> list[Centre]:
    """The centres of an `element` with so many `hydrogens`, at the bond length `r` and this `angle`."""
    return [Centre(element, (0, 0, 0)), *(Centre("H", tuple(r * u)) for u in directions((hydrogens,), (angle,)))]


def hybrid_orbitals(hydrogens: int, angle: float) -> Array:
    """The bond hybrids and then the others, as rows over all orbitals of the molecule."""
    return np.hstack([hybrids((hydrogens,), (angle,)), np.zeros((4, hydrogens))])


def lone_density(hydrogens: int, angle: float, occupation: tuple[float, ...]) -> Array:
    """The density matrix of the electrons outside the bonds."""
    others = hybrid_orbitals(hydrogens, angle)[hydrogens:]
    return others.T * occupation @ others


def default_density(centres: list[Centre], angle: float, occupation: tuple[float, ...]) -> Array:
    """Overlap between different pairs is left out; the number of electrons is exact all the same."""
    hydrogens, overlap = len(centres) - 1, overlap_matrix(centres)
    bonds = zip(hybrid_orbitals(hydrogens, angle), np.eye(4 + hydrogens)[4:], strict=False)
    return lone_density(hydrogens, angle, occupation) + sum(pair_density(np.array(bond), overlap) for bond in bonds)
