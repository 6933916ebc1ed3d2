"""The wave functions that each method mixes, sorted by multiplicity and symmetry.

A method is a list of families of functions. It mixes the functions within a family, and drops the matrix elements
between families: `resonance` has one family, `configuration` one for each occupation, `pairing` one for each state.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from workbench.core.arrays import Array
from workbench.core.geometry import TETRAHEDRAL, Layout, flat_angles
from workbench.core.valence import determinants as det
from workbench.core.valence.hybrids import hybrids
from workbench.core.valence.symmetry import FLAT_GROUPS, ligand_permutations, orbital_operations, split

SIGMA = 3  # the p orbital along a diatomic's bond


@dataclass(frozen=True, eq=False)
class Basis:
    functions: Array  # on the determinants of the hybrids where the method uses them, else on those of (s, x, y, z)
    family: Array  # the family of each function


def uses_hybrids(layout: Layout, method: str) -> bool:
    """Whether a `method` builds its functions on bond hybrids, for this `layout` of ligands."""
    return layout != (1,) and method in ("pairing", "configuration")


def _by_pair_spin(electrons: int, functions: Array, bonds: list[tuple[int, int]]) -> list[tuple[int, Array]]:
    """Split functions by Σ X_kk(h) over `bonds` (h, k), to which a singlet pair gives −1 and a triplet +1."""
    exchange = det.elements(electrons, functions).exchange
    values, vectors = np.linalg.eigh(sum(exchange[h, k, k] for h, k in bonds))
    return [(v, functions @ vectors[:, np.abs(values - v) < 0.1]) for v in np.unique(np.rint(values).astype(int))]


def _families(electrons: int, layout: Layout, method: str, promotion: bool, group: str, spin: int) -> list[Array]:
    ligands, n = sum(layout), det.occupations(electrons)
    unpromoted = n[:, 0] == min(2, electrons)
    if method == "resonance":
        allowed, kind = unpromoted | promotion, 0 * n[:, 0]
    elif ligands == 1:
        allowed, kind = unpromoted, n[:, SIGMA]
    else:  # the two other orbitals of a linear XH₂ are one degenerate shell
        allowed, kind = (n[:, :ligands] == 1).all(axis=1), n[:, 3] * (group != "Dinfh")
    families = [det.spin_functions(electrons, ligands, spin, allowed & (kind == k)) for k in np.unique(kind[allowed])]
    families = [functions for functions in families if functions.size]
    if method != "pairing":
        return families
    bonds = [(0, SIGMA)] if ligands == 1 else [(h, h) for h in range(ligands)]
    parts = [part for functions in families for part in _by_pair_spin(electrons, functions, bonds)]
    return [functions for pairs, functions in parts if ligands == 1 or pairs == -ligands]


@cache
def _operations(electrons: int, layout: Layout, group: str, on_hybrids: bool) -> list[tuple[Array, Array]]:
    """Each operation on the atom, times the sign of its permutation of the ligands, with that permutation."""
    orbitals = orbital_operations(group)
    if on_hybrids:  # an operation only permutes hybrids and changes their signs, so any angle will do
        flat = flat_angles(layout)
        change = hybrids(layout, flat if group in FLAT_GROUPS.values() else (TETRAHEDRAL,) * len(flat))
        orbitals = change @ orbitals @ change.T
    moves = ligand_permutations(layout, group)
    signs = np.linalg.det(np.eye(sum(layout))[moves])
    return list(zip(signs[:, None, None] * det.rotations(electrons, orbitals), moves, strict=True))


def representation(electrons: int, layout: Layout, group: str, functions: Array, on_hybrids: bool = False) -> Array:
    """The group's matrices between these functions."""
    return np.array(
        [
            det.overlap(functions, det.permute_spins(det.on_atom(rotation, functions), move))
            for rotation, move in _operations(electrons, layout, group, on_hybrids)
        ]
    )


@cache
def bases(electrons: int, layout: Layout, method: str, promotion: bool, group: str, spin: int) -> dict[str, Basis]:
    """The functions of each symmetry that has any at multiplicity `spin`."""
    if spin < 1 or (spin + electrons + sum(layout)) % 2 == 0:
        return {}
    found: dict[str, list[Array]] = {}
    for functions in _families(electrons, layout, method, promotion, group, spin):
        matrices = representation(electrons, layout, group, functions, uses_hybrids(layout, method))
        for symmetry, columns in split(matrices, group).items():
            found.setdefault(symmetry, []).append(functions @ columns)
    return {
        symmetry: Basis(np.concatenate(parts, axis=2), np.repeat(range(len(parts)), [p.shape[2] for p in parts]))
        for symmetry, parts in found.items()
    }
