"""Where the ligands lie.

A geometry's `angles` are those between like ligands: none for XH and XH₄, one for XH₂, XH₃, CH₃X and CHX₃, and two for
CH₂X₂. The main axis is z, and XH₂ lies in the yz plane. Directions are arrays of shape (ligands, 3).
"""

import math
from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import Molecule
from workbench.errors import ModelError

TETRAHEDRAL = float(np.degrees(np.arccos(-1 / 3)))
FLAT = {2: 180.0, 3: 120.0}  # the widest angle between so many like ligands
LAYOUTS = ((1,), (2,), (3,), (4,), (3, 1), (2, 2), (1, 3))

Layout = tuple[int, ...]
Angles = tuple[float, ...]


@dataclass(frozen=True)
class Geometry:
    r: float | None = None  # the X–H length. Without it, a state on a curve lies at its own minimum
    angles: Angles = ()
    vertical: bool = False  # at the ground state's geometry, wherever the model finds that


def flat_angles(layout: Layout) -> Angles:
    """The upper limit of each of the layout's angles."""
    return tuple(FLAT[count] for count in layout if count in FLAT)


def is_flat(layout: Layout, angles: Angles) -> bool:
    """Whether like ligands in this `layout` are planar or linear at these `angles`."""
    return len(layout) == 1 and bool(angles) and angles == flat_angles(layout)


def angles_from(molecule: Molecule, angle: float) -> Angles:
    """The `angles` of a molecule with like ligands, from one stated bond angle."""
    count = len(molecule.ligands)
    if len(molecule.layout) > 1:
        raise ModelError(f"{molecule} has unlike ligands, so one angle does not fix its shape. Write optimize.")
    if count == 1:
        raise ModelError(f"{molecule} has no bond angle. Leave the angle out.")
    if count == 4:
        if abs(angle - TETRAHEDRAL) > 0.5:
            raise ModelError(f"{molecule} is tetrahedral, so its angle is 109.47, not {angle:g}. Leave the angle out.")
        return ()
    if not 30 <= angle <= FLAT[count]:
        raise ModelError(f"the angle of {molecule} cannot be {angle:g}. Give degrees, from 30 to {FLAT[count]:g}.")
    return (float(angle),)


def fan(count: int, angle: float, turn: float = 90.0) -> Array:
    """Two or three directions at `angle` to one another, spread about −z. The first has the azimuth `turn`."""
    out = 1.0 if angle >= FLAT[count] else math.sin(math.radians(angle) / 2) / math.sin(math.pi / count)
    azimuths = [math.radians(turn) + 2 * math.pi * k / count for k in range(count)]
    down = math.sqrt(max(0.0, 1 - out**2))
    return np.array([(out * math.cos(azimuth), out * math.sin(azimuth), -down) for azimuth in azimuths])


def directions(layout: Layout, angles: Angles = ()) -> Array:
    """The unit vectors towards the ligands."""
    up = np.array([[0.0, 0.0, 1.0]])
    match layout:
        case (1,):
            return up
        case (4,):
            return np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1]]) / np.sqrt(3)
        case (3, 1):
            return np.vstack([fan(3, angles[0]), up])
        case (1, 3):
            return np.vstack([up, fan(3, angles[0])])
        case (2, 2):
            return np.vstack([fan(2, angles[0]), -fan(2, angles[1], turn=0.0)])
    return fan(layout[0], angles[0])


def angle_between(u: Array, v: Array) -> float:
    """The unit vectors `u` and `v`, accurate even near 0 and 180 degrees."""
    return float(np.degrees(2 * np.arctan2(np.linalg.norm(u - v), np.linalg.norm(u + v))))


def bond_pairs(molecule: Molecule) -> dict[str, tuple[int, int]]:
    """Each distinct bond angle by name, such as H-C-Cl, with two ligands that enclose it."""
    pairs: dict[str, tuple[int, int]] = {}
    for i, first in enumerate(molecule.ligands):
        for j, second in enumerate(molecule.ligands[i + 1 :], i + 1):
            pairs.setdefault(f"{first}-{molecule.atom.element}-{second}", (i, j))
    return pairs
