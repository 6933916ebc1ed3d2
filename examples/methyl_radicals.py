"""Two methyl radicals approach one another, with their odd electrons coupled to a singlet or to a triplet.

Run it with: python examples/methyl_radicals.py
"""

import numpy as np

from workbench import Centre, forces_on, overlap_matrix
from workbench.core.forces.density import SINGLET, TRIPLET, hydride, pair_density
from workbench.core.valence.hybrids import hybrids


def pull(distance: float, coupling: np.ndarray, angle: float = 120.0) -> dict[str, float]:
    """The forces on one carbon, towards the other."""
    # The upper methyl is the lower one inverted through the middle of the C–C bond, so the two are staggered.
    lower = hydride("C", 3, 1.09, angle)
    centres = lower + [Centre(c.element, tuple(np.array([0, 0, distance]) - c.position)) for c in lower]
    overlap, orbitals = overlap_matrix(centres), np.eye(14)  # each methyl has 4 orbitals on C, then 3 on H
    orbitals[:4, :4] = hybrids((3,), (angle,))  # three bond hybrids, then the lone one
    orbitals[7:11, 7:11] = orbitals[:4, :4] * [1, -1, -1, -1]
    bonds = sum(pair_density(orbitals[[first + h, first + 4 + h]], overlap) for first in (0, 7) for h in range(3))
    forces = forces_on(centres, bonds + pair_density(orbitals[[3, 10]], overlap, coupling))
    return {"AD": forces.AD[2], "EC": forces.EC[2], "GC": forces.GC[2]}


if __name__ == "__main__":
    print("Planar methyls: the force on C towards the other C (atomic units, per unit charge)\n")
    print("C-C / A   coupling        AD        EC        GC")
    for distance in (3.0, 2.5, 2.0, 1.54):
        for name, coupling in (("singlet", SINGLET), ("triplet", TRIPLET)):
            print(f"{distance:7.2f}   {name:8}", *(f"{force:z9.5f}" for force in pull(distance, coupling).values()))
    print("\nThe exchange force alone draws the singlet together and drives the triplet apart.")
