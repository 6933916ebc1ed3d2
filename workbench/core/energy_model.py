"""The one interface of every energy model: its integrals, its states, and a state's energy at a geometry.

No caller asks which model it has. What only some models can give is None, or empty, in the others.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.diatomic.fine_structure import FineStructure, Multiplet
from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.wells import Well
from workbench.core.geometry import Geometry, Layout
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.moments import Moments
from workbench.core.notes import Note
from workbench.core.valence.blocks import Block


@dataclass(frozen=True)
class Towards:
    """One state as a function of the ligands' directions."""

    level: Callable[[Array], tuple[float, Array]]  # the energy, and its gradient by the integrals
    energy: Callable[[Array], float]  # the same alone, which may be much quicker


@dataclass(frozen=True)
class Character:
    """What the central atom is doing in a molecular state."""

    valence_energy: float  # ⟨H_atom⟩
    composition: dict[Term, float]  # ⟨P_t⟩
    operators: dict[str, float]  # ⟨A_k⟩ of the bond integrals, added up over the kinds of ligand
    parent: Term  # what a diatomic's state dissociates to; for a larger molecule, its heaviest term
    ladder: tuple[tuple[Term, float], ...]  # every term that gives a diatomic's symmetry, from the lowest up
    parent_energy: float
    linear: bool  # whether the state's gradient is its formula at any values


class EnergyModel(ABC):
    """One molecule in one model. `values` are always the θ_k, as an array in the order of `names`."""

    molecule: Molecule
    model: Model
    names: tuple[str, ...]
    estimated: Mapping[Term, float] = {}  # the atomic terms that it needs, but that were not measured
    absent: Collection[str] = ()  # those of its `names` that have no meaning for this molecule
    family = "valence"  # the models of one family err alike
    counts_from_atoms = True  # whether its energies are 0 for the separated atoms
    sorts_by_symmetry = True  # False if it has one state, of whatever symmetry
    searches_without_symmetry = False  # whether four ligands can be moved freely at little cost

    @abstractmethod
    def states(self, group: str) -> list[State]:
        """Every state that it has in this point `group`."""

    @abstractmethod
    def level(self, state: State, geometry: Geometry, values: Array) -> tuple[float, Array]:
        """The energy of a `state` at a `geometry`, and its gradient with respect to the `values`."""

    @abstractmethod
    def why_not(self, state: State, excited: bool) -> str:
        """Why it has no such `state`, or "" if it has. `excited`: the state is known not to be the ground state."""

    def energy(self, state: State, geometry: Geometry, values: Array) -> float:
        """The energy alone of a `state` at a `geometry` and these `values`, which is all that a search needs."""
        return self.level(state, geometry, values)[0]

    def defaults(self, named: Collection[str]) -> dict[str, float]:
        """Every θ_k that is not 0 when a recipe has `named` only these integrals."""
        return {}

    def values(self, integrals: Mapping[str, float]) -> Array:
        """The θ_k for these `integrals`, with the defaults for the rest."""
        known = {**self.defaults(integrals), **integrals}
        return np.array([known.get(name, 0.0) for name in self.names])

    def fine_structure(self, curves: Mapping[State, Callable[[Array], Array]], values: Array) -> FineStructure | None:
        """The Ω states of these `curves` of its own, at these `values`. None in a model without curves."""
        return None

    def moments(self, states: list[State], values: Array) -> Moments:
        """The dipoles and couplings between these `states` with curves, at these `values`."""
        return Moments()

    def without_coupling(self, state: State, values: Array, r: Array) -> Array:
        """What to add to the curve of a `state` at the lengths `r` and these `values`, for its scalar one."""
        return np.zeros(len(r))

    def multiplet(self, state: State) -> Multiplet | None:
        """The Ω components of a `state`. None in a model without curves."""
        return None

    def component_shifts(self, state: State) -> Array:
        """How far each component of a `state` with a `multiplet` lies, as (component, coefficient of a θ_k)."""
        raise NotImplementedError(f"{self.model} has no components")

    def separated(self) -> Array:
        """The energy of the separated atoms, as coefficients of the θ_k."""
        return np.zeros(len(self.names))

    def notes(self) -> list[Note]:
        """What a reader of its numbers should know."""
        return []

    def idle(self, named: Collection[str]) -> list[str]:
        """The integrals, and the keys of a recipe, that have no effect on it when these integrals are `named`."""
        return ["angle", "r"] if self.molecule.diatomic else []

    def needs_length(self, named: Collection[str]) -> bool:
        """Whether a geometry must give the bond length, when a recipe has `named` these integrals."""
        return False

    def own_state(self, state: State) -> State:
        """The one of its states that a user means by `state`."""
        return state

    def labels(self, group: str) -> list[str]:
        """What a row may call its states in this point `group`."""
        return list(dict.fromkeys(state.label for state in self.states(group)))

    def label(self, state: State, geometry: Geometry, values: Array) -> str:
        """The multiplicity and symmetry of a `state` at this `geometry` and these `values`."""
        return state.label

    def bent_states(self, state: State, r: float | None, values: Array) -> list[State]:
        """What a `state` of the flat molecule becomes on bending: two states, if it was degenerate and splits."""
        return [state]

    def block(self, state: State, geometry: Geometry) -> Block | None:
        """The matrices of which the `state` is a root at this `geometry`."""
        return None

    def well(self, state: State, geometry: Geometry) -> Well | None:
        """The table of which the `state` is the minimum at this `geometry`."""
        return None

    def own_geometry(self, state: State) -> Geometry | None:
        """Where the model itself puts a `state`. None if the data must say."""
        return None

    def lacks_by_chance(self, state: State) -> bool:
        """Whether it has no such `state` only because that was not computed."""
        return False

    def length(self, state: State, geometry: Geometry, values: Array) -> float | None:
        """The bond length of a `state` at a `geometry` and these `values`."""
        return geometry.r

    def potential(self, state: State) -> Potential | None:
        """The curve of a `state` over the bond length."""
        return None

    def spin_orbit(self, state: State, geometry: Geometry, values: Array) -> float | None:
        """A / ζ of a diatomic's `state`, at a `geometry` and these `values`. None for Σ and for singlets."""
        return None

    def character(self, state: State, geometry: Geometry, values: Array) -> Character | None:
        """The atom's part in a `state` at this `geometry` and these `values`."""
        return None

    def towards(self, multiplicity: int, r: float | None, values: Array) -> Towards | None:
        """The lowest state of a `multiplicity`, with bonds of length `r` in any directions."""
        return None

    def on_unequal_hybrids(
        self, multiplicity: int, layout: Layout, geometry: Geometry, values: Array
    ) -> tuple[float, Array]:
        """The lowest state of a `multiplicity`, with like ligands in the `layout` of two kinds.

        It stands in for `towards` where bonds must follow hybrids.
        """
        raise NotImplementedError(f"{self.model} has no hybrids")

    def orbital_levels(self, u: Array, values: Array) -> tuple[Array, Array] | None:
        """The orbitals' energies and occupations, with the ligands in the directions `u`."""
        return None

    def orbital_symmetries(self, u: Array, values: Array) -> list[str]:
        """The symmetry of each orbital, with the ligands in the directions `u`."""
        return []

    def ignores_filling(self, values: Array) -> bool:
        """Whether at these `values` it gives a molecule that lacks an octet the shape of one that has it."""
        return False

    def near_ionic(self, values: Array) -> tuple[Array, Array] | None:
        """Van Vleck's β and γ between each two ligands, where his expansion holds at these `values`."""
        return None
