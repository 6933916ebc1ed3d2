"""The functions |Λ S Σ⟩ of a diatomic, and the operators between them.

They have Duo's phases. Every element is real, spin follows Condon and Shortley, and reflection in the xz plane gives

    σv |Λ S Σ⟩ = (−1)^(s − Λ + S − Σ) |−Λ S −Σ⟩,   with s = 1 for Σ⁻ and otherwise 0
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.spin_orbit.operators import l_dot_s, orbital_momentum, reflection
from workbench.core.valence import determinants as det
from workbench.core.valence.bases import Basis, bases

MOST_MULTIPLICITY = 6


@dataclass(frozen=True)
class Space:
    """All functions of the valence model for XH."""

    electrons: int
    promotion: bool

    def basis(self, multiplicity: int) -> dict[str, Basis]:
        """The functions with M_S = S at this `multiplicity`, by symmetry, as the valence model has them."""
        return bases(self.electrons, (1,), "resonance", self.promotion, "Cinfv", multiplicity)

    @property
    def kinds(self) -> list[State]:
        """The first root of each multiplicity and symmetry."""
        return [State(each, symmetry) for each in range(1, MOST_MULTIPLICITY + 1) for symmetry in self.basis(each)]


@dataclass(frozen=True)
class Component:
    state: State
    Lambda: int  # with its sign
    Sigma: float

    @property
    def mirror_sign(self) -> int:
        """The sign that the component takes on reflection in σv."""
        is_minus, spin = self.state.symmetry == "Sigma-", (self.state.multiplicity - 1) / 2
        return (-1) ** round(is_minus - self.Lambda + spin - self.Sigma)

    @property
    def mirrored(self) -> "Component":
        """The component that a reflection through the bond turns this one into: Λ and Σ change sign."""
        return Component(self.state, -self.Lambda, -self.Sigma)


def components(state: State) -> list[Component]:
    """Every function |Λ S Σ⟩ of a `state`."""
    spin = (state.multiplicity - 1) / 2
    signed = dict.fromkeys([state.Lambda, -state.Lambda])
    return [Component(state, Lambda, spin - step) for Lambda in signed for step in range(state.multiplicity)]


def _with_positive_lambda(space: Space, state: State) -> Array:
    """The functions of positive Λ, from the real ones.

    Their phase makes them equal to their own complex conjugates, once reflected.
    """
    functions = space.basis(state.multiplicity)[state.symmetry].functions.astype(complex)
    if state.Lambda:
        functions += det.on_atom(orbital_momentum(space.electrons)[2], functions) / state.Lambda
        functions /= math.sqrt(2)
    first = functions[..., 0]
    return functions * np.sqrt(np.vdot(first, reflection(space.electrons)[:, None] * first.conj()))


@cache
def _functions(space: Space, component: Component) -> Array:
    """(determinant, the hydrogen's spin, function), in the order of the valence model's block."""
    state, spin = component.state, (component.state.multiplicity - 1) / 2
    if component.Sigma < spin:
        above = _functions(space, replace(component, Sigma=component.Sigma + 1))
        lowered = det.on_atom(det.spin_raising(space.electrons).T, above)
        lowered[:, 1] += above[:, 0]
        return lowered / math.sqrt(spin * (spin + 1) - component.Sigma * (component.Sigma + 1))
    positive = _with_positive_lambda(space, state)
    if component.Lambda >= 0:
        return positive
    return (-1) ** state.Lambda * reflection(space.electrons)[:, None, None] * positive


def _between(operator: Array, left: Array, right: Array) -> Array:
    return det.overlap(left.conj(), det.on_atom(operator, right)).real


def element(space: Space, name: str, left: Component, right: Component) -> Array:
    """The operator of this `name`, spin-orbit or L+, between the basis functions of two components."""
    x, y, _ = orbital_momentum(space.electrons)
    operator = l_dot_s(space.electrons) if name == "spin-orbit" else x + 1j * y
    sides = (_functions(space, replace(each, state=each.state.with_root(1))) for each in (left, right))
    return _between(operator, *sides)


@dataclass(frozen=True, eq=False)
class OmegaBlock:
    """All functions of one Ω."""

    components: list[Component]  # each stands for all roots of its state, in turn
    l_dot_s: Array


def _with_their_omegas(space: Space, component: Component) -> dict[str, Array]:
    """The functions of a `component`, or for Ω = 0 their even and odd combinations. Each pair counts once."""
    omega, functions = component.Lambda + component.Sigma, _functions(space, component)
    if omega:
        return {str(Fraction(omega)): functions} if omega > 0 else {}
    if component.Lambda == 0:
        return {"0+" if component.mirror_sign > 0 else "0-": functions}
    mirror = component.mirror_sign * _functions(space, component.mirrored)
    pair = {"0+": (functions + mirror) / math.sqrt(2), "0-": (functions - mirror) / math.sqrt(2)}
    return pair if component.Lambda > 0 else {}


@cache
def omega_blocks(space: Space) -> dict[str, OmegaBlock]:
    """The block of each Ω, by its name, as in 0+, 0-, 1 and 3/2."""
    found: dict[str, dict[Component, Array]] = {}
    for component in (each for state in space.kinds for each in components(state)):
        for omega, functions in _with_their_omegas(space, component).items():
            found.setdefault(omega, {})[component] = functions
    blocks = {}
    for omega, own in sorted(found.items(), key=lambda item: (Fraction(item[0].rstrip("+-")), item[0])):
        functions = np.concatenate(list(own.values()), axis=2)
        blocks[omega] = OmegaBlock(list(own), _between(l_dot_s(space.electrons), functions, functions))
    return blocks
