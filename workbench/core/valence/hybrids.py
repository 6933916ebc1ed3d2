"""Orthonormal hybrids that point at the ligands. An orbital is a row of coefficients on (s, x, y, z)."""

import numpy as np

from workbench.core.arrays import Array
from workbench.core.geometry import Angles, Layout, directions
from workbench.errors import ModelError


def s_fraction(angle: float) -> float:
    """The s character of two equivalent, orthogonal hybrids at this angle."""
    if angle < 90 - 1e-9:
        raise ModelError(
            f"no orthogonal s–p hybrids enclose {angle:g} degrees. Give 90 or more, or use method: resonance."
        )
    cosine = min(0.0, float(np.cos(np.radians(angle))))
    return -cosine / (1 - cosine)


def hybrid_angle(fraction: float) -> float:
    """The inverse of `s_fraction`."""
    return float(np.degrees(np.arccos(-min(1.0, fraction / (1 - fraction)))))


def partner_angle(angle: float) -> float:
    """The second angle of CH₂X₂: its four hybrids share one s orbital."""
    return hybrid_angle(0.5 - s_fraction(angle))


def s_fractions(layout: Layout, angles: Angles) -> Array:
    """The s character of each ligand's hybrid. With four ligands they add up to 1."""
    if layout == (4,):
        return np.full(4, 0.25)
    first = s_fraction(angles[0])
    if len(layout) == 1:
        return np.full(layout[0], first)
    rest = max(0.0, 1 - max(layout) * first) / min(layout)
    return np.repeat([rest, first] if layout == (1, 3) else [first, rest], layout)


def hybrids(layout: Layout, angles: Angles) -> Array:
    """All four orbitals: the bond hybrids, then the lone hybrid on +z and, for XH₂, the out-of-plane p."""
    f = s_fractions(layout, angles)
    bonds = np.column_stack([np.sqrt(f), np.sqrt(1 - f)[:, None] * directions(layout, angles)])
    used = min(1.0, f.sum())
    others = np.array([[np.sqrt(1 - used), 0, 0, np.sqrt(used)], [0, 1, 0, 0]])
    return np.vstack([bonds, others])[:4]
