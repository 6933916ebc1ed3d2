"""The Ω states of a diatomic, from the valence model's roots and the corrected curves.

    H(R) = Σ_n E_n(R) |n⟩⟨n| + ζ Σ l_i · s_i

|n⟩ runs over every component of every root. One with no curve keeps the model's own height above the ground state.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.spin_orbit.components import Component, Space, element, omega_blocks


@dataclass(frozen=True, eq=False)
class Roots:
    """The roots of the valence model at some bond lengths."""

    space: Space
    r: Array
    energies: Mapping[State, Array]  # by kind, as (length, root)
    vectors: Mapping[State, Array]  # by kind, as (length, function, root)

    def element(self, name: str, left: Component, right: Component) -> Array:
        """The matrix element of the operator of this `name`, at each length.

        Each root's sign is carried smoothly along the bond.
        """
        sides = []
        for each in (left, right):
            vectors = self.vectors[each.state.with_root(1)][:, :, each.state.root - 1]
            turns = np.where((vectors[1:] * vectors[:-1]).sum(axis=1) < 0, -1, 1)
            sides.append(vectors * np.cumprod([1, *turns])[:, None])
        return np.einsum("ri,ij,rj->r", sides[0], element(self.space, name, left, right), sides[1])


@dataclass(frozen=True, eq=False)
class OmegaStates:
    """The coupled states of one Ω, at each length of the roots."""

    components: list[Component]  # each with its root
    scalar: Array  # (length, component)
    coupling: Array  # ζ Σ l · s, as (length, component, component)

    @cached_property
    def _solved(self) -> tuple[Array, Array]:
        return np.linalg.eigh(self.coupling + self.scalar[:, :, None] * np.eye(len(self.components)))

    @property
    def energies(self) -> Array:
        """The energies as (length, state), from the lowest up."""
        return self._solved[0]

    @cached_property
    def weights(self) -> Array:
        """The share of each component in each state, as (length, component, state)."""
        return self._solved[1] ** 2

    @cached_property
    def owned(self) -> Array:
        """The state that each component goes over into, as (length, component). No two share one."""
        return np.array([linear_sum_assignment(weights, maximize=True)[1] for weights in self.weights])

    @cached_property
    def shifts(self) -> Array:
        """How far each component's own state lies above its scalar curve, as (length, component)."""
        return np.take_along_axis(self.energies, self.owned, axis=1) - self.scalar

    @property
    def first_order(self) -> Array:
        """The `shifts` to first order."""
        return np.diagonal(self.coupling, axis1=1, axis2=2)

    @cached_property
    def slopes(self) -> Array:
        """The change of the `shifts` with the logarithm of ζ, by Hellmann and Feynman."""
        vectors = self._solved[1]
        return np.take_along_axis((self.coupling @ vectors * vectors).sum(axis=1), self.owned, axis=1)


def omega_states(roots: Roots, curves: Mapping[State, Array], ground: State, zeta: Array) -> dict[str, OmegaStates]:
    """The coupled states of each Ω.

    The `curves` and `zeta` have a value at each length of the `roots`. A curve has NaN beyond its ends.
    """

    def model(state: State) -> Array:
        return roots.energies[state.with_root(1)][:, state.root - 1]

    def scalar(state: State) -> Array:
        height = curves[ground] + model(state) - model(ground)
        known = np.isfinite(curves.get(state, np.nan * height))
        return height + np.interp(roots.r, roots.r[known], (curves[state] - height)[known]) if known.any() else height

    found = {}
    for omega, block in omega_blocks(roots.space).items():
        vectors, every = np.zeros((len(roots.r), *block.l_dot_s.shape)), list[Component]()
        for component in block.components:
            own, start = roots.vectors[component.state], len(every)
            every += [replace(component, state=component.state.with_root(k + 1)) for k in range(own.shape[2])]
            vectors[:, start : len(every), start : len(every)] = own
        coupling = zeta[:, None, None] * (vectors.swapaxes(1, 2) @ block.l_dot_s @ vectors)
        found[omega] = OmegaStates(every, np.column_stack([scalar(each.state) for each in every]), coupling)
    return found
