"""The Ω states of a diatomic, from the valence model's roots and the corrected curves.

    H(R) = Σ_n E_n(R) |n⟩⟨n| + H_SO(R)

|n⟩ runs over every component of every root. One with no curve keeps the model's own height above the ground state.
H_SO has the computed elements, and between other roots those of ζ Σ l_i · s_i.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import linear_sum_assignment

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.moments import L_PLUS, SPIN_ORBIT, Element, Moments, joins, pairs
from workbench.core.spin_orbit.components import Component, Space, model_elements, omega_blocks

ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Roots:
    """The roots of the valence model at some bond lengths."""

    space: Space
    r: Array
    energies: Mapping[State, Array]  # by kind, as (length, root)
    vectors: Mapping[State, Array]  # by kind, as (length, function, root)

    @cached_property
    def index(self) -> dict[State, int]:
        """The place of each root in a `table`."""
        states = [kind.with_root(k + 1) for kind in self.space.kinds for k in range(self.energies[kind].shape[1])]
        return {state: place for place, state in enumerate(states)}

    def table(self, name: str) -> Array:
        """Σ l · s or L+ between the roots, as (length, root, root). Each root's sign is carried along the bond."""
        vectors = np.zeros((len(self.r), len(self.index), len(self.index)))
        for kind, own in self.vectors.items():
            block = slice(self.index[kind], self.index[kind] + own.shape[2])
            vectors[:, block, block] = own
        turns = np.where((vectors[1:] * vectors[:-1]).sum(axis=1) < 0, -1, 1)
        vectors[1:] *= np.cumprod(turns, axis=0)[:, None, :]
        return vectors.swapaxes(1, 2) @ model_elements(self.space, name) @ vectors


class Couplings:
    """Spin–orbit coupling and L+ between all `roots`: as `computed`, and elsewhere by the model with the atom's `zeta`.

    At each length, the model's roots take the signs with which their elements agree best with the computed ones.
    """

    def __init__(self, roots: Roots, zeta: float, computed: Moments) -> None:
        self.roots, self._computed = roots, computed
        model = {SPIN_ORBIT: zeta * roots.table(SPIN_ORBIT), L_PLUS: roots.table(L_PLUS)}
        known = {name: self._as_a_table(name) for name in model}
        products = {name: np.nan_to_num(known[name]) * model[name] for name in model}
        signs = _agreeing_signs(products[SPIN_ORBIT] / (zeta or 1.0) ** 2 + products[L_PLUS])
        both = signs[:, :, None] * signs[:, None, :]
        self.tables = {name: np.where(np.isnan(known[name]), both * model[name], known[name]) for name in model}

    def _as_a_table(self, name: str) -> Array:
        """The computed elements of one operator, with NaN for the others and beyond the end of any curve of them."""
        r, index = self.roots.r, self.roots.index
        table = np.full((len(r), len(index), len(index)), np.nan)
        for (operator, bra, ket), each in self._computed.elements.items():
            if operator == name and bra in index and ket in index:
                values = np.interp(r, each.r, each.values, right=np.nan if len(each.r) > 1 else None)
                table[:, index[bra], index[ket]] = table[:, index[ket], index[bra]] = values
        return table

    def between(self, states: list[State]) -> Moments:
        """All elements between these `states`. The computed ones keep their own lengths."""
        index, found = self.roots.index, {}
        for name, table in self.tables.items():
            for bra, ket in pairs(states):
                if joins(name, bra, ket):
                    found[name, bra, ket] = Element(self.roots.r, table[:, index[bra], index[ket]])
        computed = {key: each for key, each in self._computed.elements.items() if set(key[1:]) <= set(states)}
        return Moments(found | computed)


def _agreeing_signs(products: Array) -> Array:
    """The signs s, as (length, root), that make Σ s_i s_k `products`_ik large: those of its leading eigenvector."""
    between = products * (1 - np.eye(products.shape[1]))
    if not between.any():
        return np.ones(between.shape[:2])
    leading = np.linalg.eigh(between)[1][:, :, -1]
    largest = np.abs(leading).sum(axis=0).argmax()  # an eigenvector's own sign is arbitrary
    return np.where(leading * leading[:, [largest]] < -ROUNDING, -1.0, 1.0)


@dataclass(frozen=True, eq=False)
class OmegaStates:
    """The coupled states of one Ω, at each length of the roots."""

    components: list[Component]  # each with its root
    scalar: Array  # (length, component)
    coupling: Array  # H_SO, as (length, component, component)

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


def omega_states(
    couplings: Couplings, curves: Mapping[State, Array], ground: State, scale: Array
) -> dict[str, OmegaStates]:
    """The coupled states of each Ω.

    The `curves` and the `scale` of the coupling have a value at each length of the roots. A curve has NaN beyond its
    ends.
    """
    roots = couplings.roots

    def model(state: State) -> Array:
        return roots.energies[state.with_root(1)][:, state.root - 1]

    def scalar(state: State) -> Array:
        height = curves[ground] + model(state) - model(ground)
        known = np.isfinite(curves.get(state, np.nan * height))
        return height + np.interp(roots.r, roots.r[known], (curves[state] - height)[known]) if known.any() else height

    found, table = {}, scale[:, None, None] * couplings.tables[SPIN_ORBIT]
    scalars = np.column_stack([scalar(state) for state in roots.index])
    for omega, block in omega_blocks(roots.space).items():
        every, kinds = list[Component](), list[int]()
        for kind, component in enumerate(block.components):
            count = roots.energies[component.state].shape[1]
            every += [replace(component, state=component.state.with_root(k + 1)) for k in range(count)]
            kinds += [kind] * count
        places = [roots.index[each.state] for each in every]
        coupling = block.ratios[np.ix_(kinds, kinds)] * table[:, places][:, :, places]
        found[omega] = OmegaStates(every, scalars[:, places], coupling)
    return found
