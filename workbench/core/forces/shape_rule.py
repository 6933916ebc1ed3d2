"""Would a flat molecule bend? By the force on its slightly bent form, and by the paper's occupation rule."""

import numpy as np

TILT = 5.0  # degrees that each bond is tipped out of the flat shape
BORDERLINE = 0.01  # a smaller force at that tilt does not decide


def tilted_angle(hydrogens: int, tilt: float = TILT) -> float:
    """The H–X–H angle at this tilt."""
    return float(2 * np.degrees(np.arcsin(np.cos(np.radians(tilt)) * np.sin(np.pi / hydrogens))))


def shape_word(ligands: int, bends: bool) -> str:
    """Bent or linear for two ligands, and pyramidal or planar for three."""
    return (("linear", "bent") if ligands == 2 else ("planar", "pyramidal"))[bends]


def occupation_rule(ligands: int, electrons: float) -> str:
    """The shape by the `electrons` D in the p orbital that the flat molecule would bend towards."""
    return shape_word(ligands, electrons >= 1 if ligands == 2 else electrons > 1)
