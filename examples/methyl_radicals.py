"""Two methyl radicals approach one another, with their odd electrons coupled to a singlet or to a triplet.

Run it with: python examples/methyl_radicals.py
"""

import numpy as np

from workbench import Centre, forces_on, overlap_matrix

SINGLET, TRIPLET = 1, -1


def methyl(z: float, facing: int, angle: float) -> tuple[list[Centre], np.ndarray]:
    """The centres, and the hybrids as rows on (s, x, y, z). The lone hybrid is last, and points along `facing` z."""
    s = -np.cos(np.radians(angle)) / (1 - np.cos(np.radians(angle)))  # the s character of each bond
    out = min(1.0, np.sin(np.radians(angle / 2)) / np.sin(np.pi / 3))
    turns = 2 * np.pi * np.arange(3) / 3
    bonds = facing * np.array([[out * np.cos(t), out * np.sin(t), -np.sqrt(1 - out**2)] for t in turns])
    used = min(1.0, 3 * s)
    hybrids = [[np.sqrt(s), *np.sqrt(1 - s) * u] for u in bonds] + [[np.sqrt(1 - used), 0, 0, facing * np.sqrt(used)]]
    return [Centre("C", (0, 0, z)), *(Centre("H", tuple(1.09 * u + [0, 0, z])) for u in bonds)], np.array(hybrids)


def pair(a: np.ndarray, b: np.ndarray, overlap: np.ndarray, coupling: int = SINGLET) -> np.ndarray:
    """The density of a Heitler–London pair."""
    s = a @ overlap @ b
    return (np.outer(a, a) + np.outer(b, b) + coupling * s * (np.outer(a, b) + np.outer(b, a))) / (1 + coupling * s**2)


def pull(distance: float, coupling: int, angle: float = 120.0) -> dict[str, float]:
    """The forces on one carbon, towards the other. The two methyls are staggered."""
    (lower, lower_hybrids), (upper, upper_hybrids) = methyl(0, 1, angle), methyl(distance, -1, angle)
    centres = lower + upper
    overlap, orbitals = overlap_matrix(centres), np.eye(14)  # each methyl has 4 orbitals on C, then 3 on H
    orbitals[:4, :4], orbitals[7:11, 7:11] = lower_hybrids, upper_hybrids
    bonds = sum(pair(orbitals[first + h], orbitals[first + 4 + h], overlap) for first in (0, 7) for h in range(3))
    forces = forces_on(centres, bonds + pair(orbitals[3], orbitals[10], overlap, coupling))
    return {"AD": forces.AD[2], "EC": forces.EC[2], "GC": forces.GC[2]}


if __name__ == "__main__":
    print("Planar methyls: the force on C towards the other C (atomic units, per unit charge)\n")
    print("C-C / A   coupling        AD        EC        GC")
    for distance in (3.0, 2.5, 2.0, 1.54):
        for name, coupling in (("singlet", SINGLET), ("triplet", TRIPLET)):
            print(f"{distance:7.2f}   {name:8}", *(f"{force:z9.5f}" for force in pull(distance, coupling).values()))
    print("\nThe exchange force alone draws the singlet together and drives the triplet apart.")
