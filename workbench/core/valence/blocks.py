"""The energy-expression core: one symmetry block of H = Σ θ_k A_k.

    H = H_atom + Σ_h [K + K_s (n_s − 2) + K_sigma n_σ(h) − Σ_kl J_kl(u_h) X_kl(h)] + Σ_{h<h′} [K_HH − J_HH P(h, h′)]

E_top adds to the highest term of s²pⁿ in H_atom. The atom's term energies and the shares of the Morse curve count among
the θ_k, so H has no constant part, and a block serves every atom with the same number of valence electrons.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.linalg.lapack import dsyev

from workbench.core import atom
from workbench.core.arrays import Array
from workbench.core.integrals import BOND, SLATER, for_ligand
from workbench.core.model import Model
from workbench.core.valence import determinants as det
from workbench.core.valence.bases import Basis

# The parts of the Morse curve that stand in for K_HH and J_HH when a recipe does not name them.
MORSE_SHARES = {"K_HH": ("Morse K_HH", 0.1), "J_HH": ("Morse J_HH", 0.9)}


@dataclass(frozen=True, eq=False)
class Block:
    matrices: Array  # A_k: (θ, function, function)
    projectors: Array  # P_t: (term, function, function)
    family: Array  # functions of different families do not mix
    anchors: Array  # what `anchored` adds to each root: (root, θ)

    def solve(self, values: Array) -> tuple[Array, Array, Array]:
        """Every root's energy, its exact gradient vᵀ A_k v as (root, θ), and its vector as a column."""
        energies, vectors = np.linalg.eigh(np.tensordot(values, self.matrices, 1))
        gradients = ((self.matrices @ vectors) * vectors).sum(axis=1).T
        return energies + self.anchors @ values, gradients + self.anchors, vectors

    def vector(self, values: Array, root: int) -> Array:
        """The wave function of one `root` at the integrals `values`."""
        size = len(self.family)
        h = (values @ self.matrices.reshape(-1, size * size)).reshape(size, size)
        return dsyev(h)[1][:, root - 1]  # LAPACK itself: for so small a matrix, eigh's checks cost as much again

    def level(self, values: Array, root: int) -> tuple[float, Array]:
        """One root's energy and gradient."""
        v = self.vector(values, root)
        gradient = self.matrices.reshape(len(values), -1) @ (v[:, None] * v).ravel() + self.anchors[root - 1]
        return float(gradient @ values), gradient  # H is linear in θ

    def is_linear(self, vector: Array) -> bool:
        """Whether a root's `vector` is one function that mixes with no other, so that its gradient is its formula."""
        own = self.family[np.abs(vector).argmax()]
        return bool(np.count_nonzero(self.family == own) == 1)


@lru_cache(maxsize=1024)
def names(electrons: int, kinds: tuple[str, ...], model: Model) -> tuple[str, ...]:
    """The names of the θ_k, in the order of a block's matrices."""
    shares = tuple(name for name, _ in MORSE_SHARES.values())
    return tuple(map(str, atom.terms(electrons))) + model.integrals(kinds) + shares


@lru_cache(maxsize=1024)
def _elements(electrons: int, basis: Basis, slater: bool) -> tuple[Array, Array, det.Elements]:
    """The matrix elements that do not depend on where the ligands lie."""
    functions = basis.functions

    def between(operators: Array) -> Array:
        moved = det.on_atom(operators, functions).reshape(len(operators), -1, functions.shape[2])
        return functions.reshape(-1, functions.shape[2]).T @ moved

    projectors = between(np.array(list(atom.projectors(electrons).values())))
    repulsion = between(atom.slater_operators(electrons)) if slater else projectors[:0]
    return projectors, repulsion, det.elements(electrons, functions)


def _over_the_orbitals(weights: list[Array], elements: Array) -> Array:
    """Σ_kl w_kl X_kl for each matrix w of `weights`, with X the `elements`, of shape (k, l, function, function)."""
    flat = np.reshape(weights, (len(weights), -1))
    return (flat @ elements.reshape(flat.shape[1], -1)).reshape(len(weights), *elements.shape[2:])


def _bond(parts: det.Elements, h: int, u: Array) -> Array:
    """The operators of ligand h, in the order of BOND."""
    s, sigma = np.array([1.0, 0, 0, 0]), np.array([0.0, *u])
    ss, along, mixed = np.outer(s, s), np.outer(sigma, sigma), np.outer(s, sigma) + np.outer(sigma, s)
    one = np.eye(parts.density.shape[-1])
    n_s, n_sigma = _over_the_orbitals([ss, along], parts.density)
    exchange = _over_the_orbitals([ss, mixed, along, np.eye(4) - ss - along], parts.exchange[h])
    return np.array([one, n_s - 2 * one, n_sigma, *-exchange])


def _anchors(electrons: int, projectors: Array, ladder: tuple[atom.Term, ...], order: tuple[str, ...]) -> Array:
    """The k-th root gains the measured, and loses the Slater, energy of the k-th lowest term that yields it."""
    anchors = np.zeros((projectors.shape[1], len(order)))
    present = [term for term in ladder if np.trace(projectors[atom.terms(electrons).index(term)]) > 0.5]
    for row, term in zip(anchors, present, strict=False):
        row[order.index(str(term))] = 1
        row[[order.index(name) for name in SLATER]] = -atom.slater_coefficients(electrons)[term]
    return anchors


def build(
    electrons: int,
    ligands: tuple[str, ...],
    model: Model,
    basis: Basis,
    directions: Array,
    r: float | None,
    ladder: tuple[atom.Term, ...] = (),
) -> Block:
    """The block between the functions of `basis`. For `anchored`, `ladder` lists the terms from the lowest up."""
    order = names(electrons, tuple(dict.fromkeys(ligands)), model)
    projectors, repulsion, parts = _elements(electrons, basis, model.atom != "observed")
    one = np.eye(len(basis.family))
    matrices = np.zeros((len(order), *one.shape))
    if model.atom == "observed":
        matrices[: len(projectors)] = projectors
    else:
        matrices[[order.index(name) for name in SLATER]] = repulsion
    if top := atom.top_term(electrons):
        matrices[order.index("E_top")] = projectors[atom.terms(electrons).index(top)]
    for h, kind in enumerate(ligands):
        matrices[[order.index(for_ligand(name, kind)) for name in BOND]] += _bond(parts, h, directions[h])
    for (i, j), swap in parts.swap.items():
        if ligands[i] == ligands[j] == "H":
            morse = model.morse(r * float(np.linalg.norm(directions[i] - directions[j]))) if r else 0.0
            for name, operator in (("K_HH", one), ("J_HH", -swap)):
                matrices[order.index(name)] += operator
                matrices[order.index(MORSE_SHARES[name][0])] += morse * operator
    mixed = basis.family[:, None] == basis.family
    return Block(matrices * mixed, projectors * mixed, basis.family, _anchors(electrons, projectors, ladder, order))
