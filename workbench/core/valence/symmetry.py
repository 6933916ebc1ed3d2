"""Point groups, as 3 × 3 matrices with the characters of each symmetry.

An s/p atom gives Λ ≤ 2, so a fivefold axis tells Σ, Π and Δ apart as well as an infinite one does.
"""

from dataclasses import dataclass, replace
from functools import cache
from itertools import permutations, product

import numpy as np

from workbench.core.arrays import Array
from workbench.core.geometry import Angles, Layout, directions, flat_angles, is_flat
from workbench.core.molecule import State

BENT_GROUPS = {(1,): "Cinfv", (2,): "C2v", (3,): "C3v", (4,): "Td", (3, 1): "C3v", (1, 3): "C3v", (2, 2): "C2v"}
FLAT_GROUPS: dict[Layout, str] = {(2,): "Dinfh", (3,): "D3h"}
NO_SYMMETRY = "A"  # the one symmetry of C1, for ligands in any directions


@dataclass(frozen=True, eq=False)
class Group:
    operations: Array  # (order, 3, 3); the identity is first
    characters: dict[str, Array]  # the totally symmetric one is first


def _axial(order: int) -> Array:
    """The rotations about z, then each of them after a reflection in the yz plane."""
    turns = 2 * np.pi * np.arange(order) / order
    rotations = np.array(
        [[[c, -s, 0], [s, c, 0], [0, 0, 1]] for c, s in zip(np.cos(turns), np.sin(turns), strict=True)]
    )
    return np.concatenate([rotations, rotations @ np.diag([-1.0, 1.0, 1.0])])


def _axial_characters(operations: Array) -> tuple[Array, Array, Array, Array]:
    """The characters for Λ = 0⁺, 0⁻, 1 and 2."""
    plane = operations[:, :2, :2]
    handed, vector = np.linalg.det(plane), np.trace(plane, axis1=1, axis2=2)
    return np.ones(len(plane)), handed, vector, vector**2 - 1 - handed


@cache
def group(name: str) -> Group:
    """The point group of this `name`."""
    if name == "C1":
        return Group(np.eye(3)[None], {NO_SYMMETRY: np.ones(1)})
    if name == "C2v":
        ops = _axial(2)
        x, y = ops[:, 0, 0], ops[:, 1, 1]
        return Group(ops, {"A1": x * x, "A2": x * y, "B1": x, "B2": y})
    if name == "C3v":
        return Group(_axial(3), dict(zip(("A1", "A2", "E"), _axial_characters(_axial(3)), strict=False)))
    if name == "Cinfv":
        names = ("Sigma+", "Sigma-", "Pi", "Delta")
        return Group(_axial(5), dict(zip(names, _axial_characters(_axial(5)), strict=True)))
    if name == "D3h":
        ops = np.concatenate([_axial(3), _axial(3) @ np.diag([1.0, 1.0, -1.0])])
        (one, handed, vector, _), z = _axial_characters(ops), ops[:, 2, 2]
        return Group(ops, {"A1'": one, "A2'": handed, "E'": vector, "A1''": z * handed, "A2''": z, "E''": z * vector})
    if name == "Dinfh":
        to_y = np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])  # XH₂ straightens along y
        characters = {
            f"{symmetry.rstrip('+-')}_{parity}{symmetry[5:]}": np.concatenate([chi, sign * chi])
            for parity, sign in (("g", 1), ("u", -1))
            for symmetry, chi in group("Cinfv").characters.items()
        }
        return Group(to_y @ np.concatenate([_axial(5), -_axial(5)]) @ to_y.T, characters)
    signs = [s for s in product((1.0, -1.0), repeat=3) if np.prod(s) > 0]
    ops = np.array([np.eye(3)[list(order)] * s for order in permutations(range(3)) for s in signs])
    handed, vector = np.linalg.det(ops), np.trace(ops, axis1=1, axis2=2)
    axes_kept = np.trace(np.abs(ops), axis1=1, axis2=2)
    return Group(ops, {"A1": handed**2, "A2": handed, "E": axes_kept - 1, "T1": handed * vector, "T2": vector})


def symmetries(name: str) -> list[str]:
    """The names of the irreducible representations of a point group."""
    return list(group(name).characters)


def totally_symmetric(name: str) -> str:
    """The symmetry of a closed shell in the point group with this `name`."""
    return symmetries(name)[0]


def point_group(layout: Layout, angles: Angles) -> str:
    """The name of that of a `layout` at these `angles`."""
    return FLAT_GROUPS[layout] if is_flat(layout, angles) else BENT_GROUPS[layout]


def group_of(layout: Layout, symmetry: str) -> str | None:
    """The layout's point group that has this symmetry, if there is one."""
    names = (BENT_GROUPS[layout], FLAT_GROUPS.get(layout, "C1"), "C1")
    return next((name for name in names if symmetry in group(name).characters), None)


def bent_symmetries(layout: Layout, symmetry: str) -> list[str]:
    """What a symmetry of the flat molecule becomes when it bends."""
    if layout == (3,):
        return [{"A1''": "A2", "A2''": "A1"}.get(symmetry, symmetry.rstrip("'"))]
    return {
        "Sigma_g+": ["A1"], "Sigma_g-": ["B1"], "Pi_g": ["A2", "B2"], "Delta_g": ["A1", "B1"],
        "Sigma_u+": ["B2"], "Sigma_u-": ["A2"], "Pi_u": ["A1", "B1"], "Delta_u": ["A2", "B2"],
    }[symmetry]  # fmt: skip


def same_when_bent(layout: Layout, one: State, other: State) -> bool:
    """Whether two labels name one state, as 2A2'' of a planar XH₃ and 2A1 of a pyramidal one do."""

    def bent(state: State) -> list[State]:
        if group_of(layout, state.symmetry) not in FLAT_GROUPS.values():
            return [state]
        return [replace(state, symmetry=symmetry) for symmetry in bent_symmetries(layout, state.symmetry)]

    return bent(one) == bent(other)


@cache
def ligand_permutations(layout: Layout, name: str) -> Array:
    """Where each operation sends each ligand: shape (order, ligands)."""
    flat = flat_angles(layout)
    u = directions(layout, flat if name in FLAT_GROUPS.values() else tuple(105.0 for _ in flat))
    return np.argmax(np.einsum("gab,ib,ja->gij", group(name).operations, u, u), axis=2)


def orbital_operations(name: str) -> Array:
    """Each operation on (s, x, y, z): shape (order, 4, 4)."""
    operations = np.tile(np.eye(4), (len(group(name).operations), 1, 1))
    operations[:, 1:, 1:] = group(name).operations
    return operations


def split(representation: Array, name: str) -> dict[str, Array]:
    """Columns that span one partner of each state, for each symmetry present."""
    order = len(representation)
    # An arbitrary symmetric mixture of the operations commutes with H, and tells degenerate partners apart.
    mixture = np.tensordot(np.sqrt(np.arange(2, order + 2)) % 1, representation, 1)
    found = {}
    for symmetry, chi in group(name).characters.items():
        count = round(float(chi @ np.trace(representation, axis1=1, axis2=2)) / order)
        if count:
            degeneracy = round(chi[0])
            span = np.linalg.eigh(np.tensordot(chi, representation, 1))[1][:, -count * degeneracy :]
            if degeneracy > 1:
                span = span @ np.linalg.eigh(span.T @ (mixture + mixture.T) @ span)[1][:, :count]
            found[symmetry] = span
    return found
