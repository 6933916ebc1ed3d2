"""The Ω components of a diatomic's states, each at its state's own bond length."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

import numpy as np
from scipy.ndimage import median_filter

from workbench.core.arrays import Array
from workbench.core.diatomic.error_functions import share_of_the_lift
from workbench.core.diatomic.potential import Potential
from workbench.core.molecule import State
from workbench.core.spin_orbit.components import Component
from workbench.core.spin_orbit.coupling import Couplings, OmegaStates, omega_states

# In bond lengths. The coupling changes slowly, so straight lines join these.
LENGTHS = np.array([0.6, 0.75, 0.85, 0.93, 1.0, 1.07, 1.15, 1.25, 1.37, 1.5, 1.7, 1.9, 2.2, 2.5, 3.0, 4.0, 5.5])
LOWEST = "lowest"  # stands for the Ω of a state's lowest component


@dataclass(frozen=True)
class Sublevel:
    """One Ω component of a state."""

    omega: str
    component: Component
    rank: int  # among all states of its Ω, from 0
    shift: float  # from its state's scalar curve
    slope: float  # of that, with the scale of ζ
    first_order: float
    crossing: float  # by how much a state that crosses nearby may perturb it
    composition: dict[State, float]

    @property
    def weight(self) -> int:
        """How many levels it stands for."""
        return 1 if self.omega.startswith("0") else 2


@dataclass(frozen=True)
class Multiplet:
    """All components of one state, from the lowest up."""

    sublevels: list[Sublevel]

    def _mean(self, values: list[float]) -> float:
        return fmean(values, weights=[each.weight for each in self.sublevels])

    @cached_property
    def centre(self) -> float:
        """How far their mean lies above the scalar curve."""
        return self._mean([each.shift for each in self.sublevels])

    @cached_property
    def slope(self) -> float:
        """The change of that with the scale of ζ."""
        return self._mean([each.slope for each in self.sublevels])

    def _shares(self, omega: str) -> Array:
        """The weight of each component in the mean of those of this `omega`, or with "" in the centre."""
        if omega == LOWEST:
            return np.eye(len(self.sublevels))[0]
        weights = np.array(
            [each.weight * (omega in ("", each.omega, each.omega.rstrip("+-"))) for each in self.sublevels]
        )
        return weights / max(1, weights.sum())

    def gap(self, upper: str, lower: str) -> Array | None:
        """The weight of each component in the gap to the `upper` Ω from the `lower` one, or with "" from the centre.

        0 stands for 0+ and 0- together. None if it has no such Ω.
        """
        top, bottom = self._shares(upper), self._shares(lower)
        return top - bottom if top.any() and bottom.any() else None

    @property
    def Sigma(self) -> Array:
        """The spin's projection along Λ, in each component."""
        return np.array([each.component.Sigma * math.copysign(1, each.component.Lambda) for each in self.sublevels])

    @property
    def span(self) -> Array:
        """The weight of each component in A, as a spectroscopist takes it: the span from Σ = −S to S, over 2ΛS."""
        state = self.sublevels[0].component.state
        top, bottom = self.Sigma == state.spin, self.Sigma == -state.spin
        return (top / top.sum() - bottom / bottom.sum()) / (2 * state.Lambda * state.spin)


def lengths_for(ground: Potential) -> Array:
    """The bond lengths at which the states are coupled, for a molecule with this `ground` curve."""
    return np.unique(np.clip(LENGTHS * ground.r0, ground.shortest, ground.longest))


def at_the_lengths(curve: Potential, values: Array, r: Array) -> Array:
    """The energies of a `curve` at these `values` and lengths `r`, with NaN beyond its ends."""
    return np.where((curve.shortest <= r) & (r <= curve.longest), curve.coefficients(r) @ values, np.nan)


def _smoothed(values: Array) -> Array:
    """The median of each three. A crossing at one length pushes up on one side and down on the other, and cancels."""
    return median_filter(values, size=(3, 1), mode="nearest")


def scale_along(r: Array, r0: float, scale: float) -> Array:
    """A `scale` of the spin–orbit coupling at the lengths `r`. It fades to 1 as a bond of length `r0` breaks."""
    return 1 + (scale - 1) * share_of_the_lift(r, r0, r0)


class FineStructure:
    """The Ω states of scalar `curves` at the lengths of the `couplings`, which a `scale` multiplies near the bond."""

    def __init__(
        self, couplings: Couplings, curves: Mapping[State, Array], ground: State, r0: float, scale: float = 1.0
    ) -> None:
        self.r, self._scale = couplings.roots.r, scale
        self.by_omega: dict[str, OmegaStates] = omega_states(couplings, curves, ground, scale_along(self.r, r0, scale))
        self._smooth = {
            omega: [_smoothed(table) for table in (states.shifts, states.slopes, states.first_order)]
            for omega, states in self.by_omega.items()
        }

    def _sublevel(self, omega: str, index: int, r: float) -> Sublevel:
        states, lengths = self.by_omega[omega], self.r
        nearest, composition = int(abs(lengths - r).argmin()), dict[State, float]()
        rank = int(states.owned[nearest, index])
        for component, weight in zip(states.components, states.weights[nearest, :, rank].tolist(), strict=True):
            composition[component.state] = composition.get(component.state, 0.0) + weight
        shift, slope, first_order = (float(np.interp(r, lengths, table[:, index])) for table in self._smooth[omega])
        crossing = abs(float(np.interp(r, lengths, states.shifts[:, index])) - shift)
        component = states.components[index]
        return Sublevel(omega, component, rank, shift, slope / self._scale, first_order, crossing, composition)

    def multiplet(self, state: State, r: float) -> Multiplet:
        """The components of a `state` at the length `r`."""
        found = [
            self._sublevel(omega, index, r)
            for omega, states in self.by_omega.items()
            for index, component in enumerate(states.components)
            if component.state == state
        ]
        return Multiplet(sorted(found, key=lambda each: each.shift))
