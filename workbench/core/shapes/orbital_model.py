"""Van Vleck's Hund–Mulliken model: H c = W S c on (s, x, y, z) and one σ orbital for each ligand.

`bonds` is an array (ligand, integral) in the order of ORBITAL_BOND. The energy is Σ occupation × root, so it lies on
the scale of the levels W, and `separated` gives that of the free atoms.
"""

from collections.abc import Collection

import numpy as np
from scipy.linalg.lapack import dsygv

from workbench.core.arrays import Array
from workbench.core.energy_model import EnergyModel, Towards
from workbench.core.geometry import Geometry, directions
from workbench.core.integrals import ORBITAL_BOND, for_ligand
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.notes import Note
from workbench.core.shapes import near_ionic
from workbench.core.valence.symmetry import (
    BENT_GROUPS,
    FLAT_GROUPS,
    NO_SYMMETRY,
    group,
    ligand_permutations,
    orbital_operations,
    point_group,
    symmetries,
    totally_symmetric,
)
from workbench.errors import ModelError

PURE = 0.99


def matrices(w_s: float, w_p: float, bonds: Array, u: Array) -> tuple[Array, Array]:
    """The Hamiltonian H and the overlap matrix S."""
    level, q_s, q_sigma, t_s, t_sigma, c_s, c_sigma, c_pi, d = bonds.T
    h, s = np.diag([w_s - c_s.sum(), *[w_p - c_pi.sum()] * 3, *level]), np.eye(4 + len(u))
    h[1:4, 1:4] -= u.T * (c_sigma - c_pi) @ u
    h[0, 1:4] = h[1:4, 0] = -d @ u
    h[4:, 0], h[4:, 1:4] = w_s * t_s - q_s, (w_p * t_sigma - q_sigma)[:, None] * u
    s[4:, 0], s[4:, 1:4] = t_s, t_sigma[:, None] * u
    h[:4, 4:], s[:4, 4:] = h[4:, :4].T, s[4:, :4].T
    return h, s


def solve(w_s: float, w_p: float, bonds: Array, u: Array, deep_s: bool = False) -> tuple[Array, Array]:
    """The roots, and their vectors as columns. With a deep s, its row is 0 and there is one root fewer."""
    h, s = matrices(w_s, w_p, bonds, u)
    first = int(deep_s)
    # LAPACK itself: for so small a matrix, the checks of eigh cost several times as much.
    roots, vectors, failure = dsygv(h[first:, first:], s[first:, first:])
    if failure:
        raise ModelError(
            "the overlap matrix is not positive definite: no orbitals that are orthogonal among the ligands can "
            "overlap the central atom so much. Make T_s and T_sigma smaller."
        )
    return roots, np.vstack([np.zeros((first, len(roots))), vectors])


def filling(electrons: int, orbitals: int) -> Array:
    """The occupations of so many `orbitals` by so many `electrons`, from the lowest up."""
    return np.array([min(2, max(0, electrons - 2 * below)) for below in range(orbitals)])


def _gradient(w_s: float, w_p: float, bonds: Array, u: Array, p: Array, q: Array) -> tuple[float, float, Array]:
    """tr(P dH − Q dS) for W_s, W_p and the bonds, with P the density and Q the density weighted by the roots."""
    p_s, q_s = p[4:, 0], q[4:, 0]
    p_sigma, q_sigma = (p[4:, 1:4] * u).sum(axis=1), (q[4:, 1:4] * u).sum(axis=1)
    n_p, n_sigma = np.trace(p[1:4, 1:4]), (u @ p[1:4, 1:4] * u).sum(axis=1)
    resonance = [-2 * p_s, -2 * p_sigma]
    overlap = [2 * (w_s * p_s - q_s), 2 * (w_p * p_sigma - q_sigma)]
    field = [np.full(len(u), -p[0, 0]), -n_sigma, n_sigma - n_p, -2 * u @ p[0, 1:4]]
    by_bond = np.column_stack([np.diag(p)[4:], *resonance, *overlap, *field])
    return p[0, 0] + 2 * p_s @ bonds[:, 3], n_p + 2 * p_sigma @ bonds[:, 4], by_bond


class Orbitals(EnergyModel):
    """One molecule in this model. It has one state: the roots filled upward."""

    family = "orbitals"
    counts_from_atoms = False
    sorts_by_symmetry = False
    searches_without_symmetry = True

    def __init__(self, molecule: Molecule, model: Model) -> None:
        self.molecule, self.model = molecule, model
        self.names = model.integrals(molecule.kinds)
        self.electrons = molecule.atom.electrons + len(molecule.ligands) - 2 * model.deep_s
        if not 0 < self.electrons <= 2 * (4 + len(molecule.ligands) - model.deep_s):
            raise ModelError(f"{molecule} has {self.electrons} electrons to place, which its orbitals do not allow.")
        self.state = State(1 + self.electrons % 2, NO_SYMMETRY)
        self._bonds = np.array([[self.names.index(for_ligand(n, k)) for n in ORBITAL_BOND] for k in molecule.ligands])

    def bonds(self, values: Array) -> Array:
        """The `values` of each ligand's integrals."""
        return values[self._bonds]

    def states(self, group: str) -> list[State]:
        """The model's one state, in any `group`."""
        return [self.state]

    def solve(self, u: Array, values: Array) -> tuple[Array, Array]:
        """The roots and their vectors at these `values`, with the ligands in the directions `u`."""
        return solve(values[0], values[1], self.bonds(values), u, self.model.deep_s)

    def level_towards(self, u: Array, values: Array) -> tuple[float, Array]:
        """The energy and its exact gradient, with the ligands in any directions."""
        roots, c = self.solve(u, values)
        n = filling(self.electrons, len(roots))
        gradient = np.zeros(len(values))
        densities = c * n @ c.T, c * (n * roots) @ c.T
        gradient[0], gradient[1], by_bond = _gradient(values[0], values[1], self.bonds(values), u, *densities)
        np.add.at(gradient, self._bonds, by_bond)
        return float(n @ roots), gradient

    def energy_towards(self, u: Array, values: Array) -> float:
        """The energy alone at these `values`, with the ligands in the directions `u`."""
        roots, occupations = self.orbital_levels(u, values)
        return float(occupations @ roots)

    def energy(self, state: State, geometry: Geometry, values: Array) -> float:
        """The energy alone of its one `state`, at a `geometry` and these `values`."""
        return self.energy_towards(directions(self.molecule.layout, geometry.angles), values)

    def level(self, state: State, geometry: Geometry, values: Array) -> tuple[float, Array]:
        """The energy of its one `state` at a `geometry`, and the gradient by the `values`."""
        return self.level_towards(directions(self.molecule.layout, geometry.angles), values)

    def separated(self) -> Array:
        """The energy of the free atoms, as coefficients of the integrals."""
        n_s = min(2, self.molecule.atom.electrons)
        coefficients = np.zeros(len(self.names))
        coefficients[:2] = 0 if self.model.deep_s else n_s, self.molecule.atom.electrons - n_s
        np.add.at(coefficients, self._bonds[:, 0], 1)
        return coefficients

    def _symmetry_of(self, c: Array, name: str) -> tuple[str, float]:
        """The symmetry that the orbital `c` has most of in the point group of this `name`, and its share."""
        layout, characters = self.molecule.layout, group(name).characters
        kept = orbital_operations(name) @ c[:4] @ c[:4] + c[4:][ligand_permutations(layout, name)] @ c[4:]
        shares = {symmetry: float(chi[0] * chi @ kept / (len(kept) * (c @ c))) for symmetry, chi in characters.items()}
        return max(shares.items(), key=lambda item: item[1])

    def _symmetry(self, geometry: Geometry, values: Array) -> str:
        """The symmetry of the odd electron's orbital; totally symmetric if there is none."""
        layout = self.molecule.layout
        name = point_group(layout, geometry.angles)
        if self.electrons % 2 == 0:
            return totally_symmetric(name)
        c = self.solve(directions(layout, geometry.angles), values)[1][:, self.electrons // 2]
        return self._symmetry_of(c, name)[0]

    def orbital_symmetries(self, u: Array, values: Array) -> list[str]:
        """The symmetry of each root, in the bent molecule's group. A root of mixed symmetry gets none."""
        found = [self._symmetry_of(c, BENT_GROUPS[self.molecule.layout]) for c in self.solve(u, values)[1].T]
        return [symmetry if share > PURE else "" for symmetry, share in found]

    def label(self, state: State, geometry: Geometry, values: Array) -> str:
        """The label of the one state, which has whatever symmetry the filling gives."""
        return f"{state.multiplicity}{self._symmetry(geometry, values)}"

    def labels(self, group: str) -> list[str]:
        """Any symmetry of the `group`, at its one multiplicity."""
        return [f"{self.state.multiplicity}{symmetry}" for symmetry in symmetries(group)]

    def own_state(self, state: State) -> State:
        """The model's one state, whatever a row calls it."""
        return self.state

    def why_not(self, state: State, excited: bool) -> str:
        """Why the model lacks a `state`.

        Only a doublet or a totally symmetric singlet can be the `state`, and only if it is not `excited`.
        """
        symmetric = [totally_symmetric(name) for name in (BENT_GROUPS[self.molecule.layout], *FLAT_GROUPS.values())]
        lowest = state.multiplicity == 2 or (state.multiplicity == 1 and state.symmetry in symmetric)
        if lowest and state.root == 1 and not excited:
            return ""
        return "is beyond method: orbitals, whose one state has its orbitals filled in pairs. To keep it,"

    def idle(self, named: Collection[str]) -> list[str]:
        """The settings without effect: those of the valence methods, and with a deep s those of the s orbital."""
        found = [*super().idle(named), "atom", "promotion", "morse", "r"]
        if self.model.deep_s:
            of_s = [for_ligand(name, kind) for name in ("Q_s", "T_s", "C_s", "D") for kind in self.molecule.kinds]
            found += ["W_s", *of_s]
        return found

    def notes(self) -> list[Note]:
        """Where its energies count from."""
        return [
            Note(
                "orbital-energies",
                "Under method: orbitals an energy is the sum over occupied roots, on the scale of the levels W.",
            )
        ]

    def towards(self, multiplicity: int, r: float | None, values: Array) -> Towards:
        """The model's one state at these `values`, in any directions."""
        return Towards(lambda u: self.level_towards(u, values), lambda u: self.energy_towards(u, values))

    def orbital_levels(self, u: Array, values: Array) -> tuple[Array, Array]:
        """The roots and their occupations, with the ligands in the directions `u`."""
        roots = self.solve(u, values)[0]
        return roots, filling(self.electrons, len(roots))

    def ignores_filling(self, values: Array) -> bool:
        """Whether s and p have one level and the octet is not full.

        With one level for s and p, the orbitals outside the bonds have that energy at any angle.
        """
        return (
            self.electrons < 8 and len(self.molecule.ligands) < 4 and not self.model.deep_s and values[0] == values[1]
        )

    def near_ionic(self, values: Array) -> tuple[Array, Array] | None:
        """The expansion needs eight electrons, and each ligand level more than twice the largest Q above the atom's."""
        bonds = self.bonds(values)
        gap, largest_q = bonds[:, 0].min() - max(values[:2]), np.abs(bonds[:, 1:3]).max()
        if self.electrons != 8 or self.model.deep_s or gap <= 2 * largest_q:
            return None
        return near_ionic.coefficients(values[0], values[1], bonds)[1:]
