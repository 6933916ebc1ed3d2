"""The functions |Λ S Σ⟩ of a diatomic, and the operators between them.

They have Duo's phases. Every element is real, spin follows Condon and Shortley, and reflection in the xz plane gives

    σv |Λ S Σ⟩ = (−1)^(s − Λ + S − Σ) |−Λ S −Σ⟩,   with s = 1 for Σ⁻ and otherwise 0
"""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.moments import SPIN_ORBIT, in_order, joins
from workbench.core.spin_orbit.operators import l_dot_s, orbital_momentum, reflection
from workbench.core.spin_orbit.wigner import highest_sigma, spin_factor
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
        is_minus, spin = self.state.symmetry == "Sigma-", self.state.spin
        return (-1) ** round(is_minus - self.Lambda + spin - self.Sigma)

    @property
    def mirrored(self) -> "Component":
        """The component that a reflection through the bond turns this one into: Λ and Σ change sign."""
        return Component(self.state, -self.Lambda, -self.Sigma)


def components(state: State) -> list[Component]:
    """Every function |Λ S Σ⟩ of a `state`."""
    spin = state.spin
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
    state, spin = component.state, component.state.spin
    if component.Sigma < spin:
        above = _functions(space, replace(component, Sigma=component.Sigma + 1))
        lowered = det.on_atom(det.spin_raising(space.electrons).T, above)
        lowered[:, 1] += above[:, 0]
        return lowered / math.sqrt(spin * (spin + 1) - component.Sigma * (component.Sigma + 1))
    positive = _with_positive_lambda(space, state)
    if component.Lambda >= 0:
        return positive
    return (-1) ** state.Lambda * reflection(space.electrons)[:, None, None] * positive


def tabulated(name: str, bra: State, ket: State) -> tuple[Component, Component]:
    """The components between which a table gives the operator of this `name`. The states are `in_order`."""
    if name != SPIN_ORBIT:
        return components(bra)[0], components(ket)[0]
    Sigma = highest_sigma(bra, ket)
    return Component(bra, bra.Lambda, Sigma + ket.Lambda - bra.Lambda), Component(ket, ket.Lambda, Sigma)


def _elements(space: Space, name: str, bra: State, ket: State) -> Array:
    x, y, _ = orbital_momentum(space.electrons)
    left, right = tabulated(name, bra, ket)
    operator = l_dot_s(space.electrons) if name == SPIN_ORBIT else x + 1j * y
    return det.overlap(_functions(space, left).conj(), det.on_atom(operator, _functions(space, right))).real


@cache
def model_elements(space: Space, name: str) -> Array:
    """Σ l · s or L+ between all functions of a `space`, kind by kind, as a table of moments would give it."""
    sizes = [len(space.basis(kind.multiplicity)[kind.symmetry].family) for kind in space.kinds]
    blocks = [[np.zeros((rows, columns)) for columns in sizes] for rows in sizes]
    for (i, bra), (k, ket) in product(enumerate(space.kinds), repeat=2):
        if (bra, ket) == in_order(bra, ket) and joins(name, bra, ket):
            blocks[i][k] = _elements(space, name, bra, ket)
            blocks[k][i] = blocks[i][k].T
    return np.block(blocks)


def spin_orbit_ratio(left: Component, right: Component) -> float:
    """The spin–orbit element between two components of one Ω, over the `tabulated` one of their states."""
    if left.Lambda * right.Lambda < 0 or not joins(SPIN_ORBIT, *in_order(left.state, right.state)):
        return 0.0
    if min(left.Lambda, right.Lambda) < 0:
        return left.mirror_sign * right.mirror_sign * spin_orbit_ratio(left.mirrored, right.mirrored)
    if left.Lambda < right.Lambda:
        return spin_orbit_ratio(right, left)
    bra, ket = left.state, right.state
    return spin_factor(bra, ket, right.Sigma) / spin_factor(bra, ket, highest_sigma(bra, ket))


@dataclass(frozen=True, eq=False)
class OmegaBlock:
    """All functions of one Ω."""

    components: list[Component]  # each stands for all roots of its state
    ratios: Array  # of the spin–orbit element between each two, to the tabulated one of their states


Combination = dict[Component, float]


def _with_their_omegas(component: Component) -> dict[str, Combination]:
    """A `component` by its Ω, or for Ω = 0 the even and odd combinations with its mirror image. A pair counts once."""
    if omega := component.Lambda + component.Sigma:
        return {str(Fraction(omega)): {component: 1.0}} if omega > 0 else {}
    if component.Lambda == 0:
        return {"0+" if component.mirror_sign > 0 else "0-": {component: 1.0}}
    if component.Lambda < 0:
        return {}
    half, mirrored = math.sqrt(0.5), component.mirrored
    signs = {"0+": component.mirror_sign, "0-": -component.mirror_sign}
    return {name: {component: half, mirrored: sign * half} for name, sign in signs.items()}


def _ratio_between(left: Combination, right: Combination) -> float:
    return sum(left[each] * right[other] * spin_orbit_ratio(each, other) for each, other in product(left, right))


@cache
def omega_blocks(space: Space) -> dict[str, OmegaBlock]:
    """The block of each Ω, by its name, as in 0+, 0-, 1 and 3/2."""
    found: dict[str, dict[Component, Combination]] = {}
    for component in (each for state in space.kinds for each in components(state)):
        for omega, combination in _with_their_omegas(component).items():
            found.setdefault(omega, {})[component] = combination
    blocks = {}
    for omega, own in sorted(found.items(), key=lambda item: (Fraction(item[0].rstrip("+-")), item[0])):
        ratios = [[_ratio_between(left, right) for right in own.values()] for left in own.values()]
        blocks[omega] = OmegaBlock(list(own), np.array(ratios))
    return blocks
