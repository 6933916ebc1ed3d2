"""How fast the vibrational levels of a diatomic radiate, and whether they may predissociate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.levels import PARITIES, Rotating, rotating
from workbench.core.molecule import Isotopes, Molecule, State
from workbench.core.moments import DIPOLE
from workbench.core.rotation.coupled import Block, Name

ALLOWED_RATE = 1e5  # s⁻¹: a slower band is forbidden, vibrational, or a small difference of large moments


@dataclass(frozen=True, eq=False)
class Decay:
    """That of one rotational level."""

    name: Name
    J: float
    energy: float
    rate: float  # in s⁻¹
    to: dict[tuple[int, int, float], float]  # the rate to each channel, v and Ω


def has_dipoles(system: Rotating) -> bool:
    return any(term.operator == DIPOLE for term in system.model.coupled.terms)


def partners(system: Rotating, block: Block) -> list[tuple[float, int]]:
    """The J and the parity of each block that a `block` has lines to."""
    steps = (-1, 0, 1) if block.J else (1,)
    return [(block.J + step, -block.parity) for step in steps if block.J + step >= system.lowest_J]


def _decays(system: Rotating, J: float) -> Iterator[Decay]:
    for block in (system.block(J, parity) for parity in PARITIES):
        others = [system.block(*key) for key in partners(system, block)]
        rates = [block.rates(other) for other in others]
        for index, name in enumerate(block.names):
            to: dict[tuple[int, int, float], float] = {}
            for other, own in zip(others, rates, strict=True):
                for lower, rate in zip(other.names, own[index, other.wanted].tolist(), strict=True):
                    to[lower.channel, lower.v, lower.Omega] = to.get((lower.channel, lower.v, lower.Omega), 0.0) + rate
            yield Decay(name, J, float(block.energies[index]), float(sum(own[index].sum() for own in rates)), to)


class Strengths:
    """Those of a `system`. A state radiates from its lowest J that has every Ω, or a component from its own lowest."""

    def __init__(self, system: Rotating, posterior: Posterior) -> None:
        self._system, self._errors = system, posterior.fitted.problem.study.recipe.errors
        self._index = {each.state: index for index, each in enumerate(system.channels) if each.count}
        highest = max((state.Lambda + state.spin for state in self._index), default=0) if has_dipoles(system) else -1
        self._decays = [each for J in np.arange(system.lowest_J, highest + 1 / 2) for each in _decays(system, J)]

    def _of(self, state: State, v: int) -> list[Decay]:
        return [each for each in self._decays if (each.name.channel, each.name.v) == (self._index.get(state), v)]

    def error(self, upper: State, rate: float) -> float:
        """That of a `rate` from an `upper` state, as a share. The dipoles of a higher root are only those of CASSCF."""
        return self._errors.strength if rate > ALLOWED_RATE and upper.root == 1 else self._errors.weak_strength

    def may_predissociate(self, state: State, v: int) -> bool:
        own = self._of(state, v)
        return bool(own) and min(each.energy for each in own) > predissociates_above(self._system)

    def lifetime(self, state: State) -> float | None:
        """That of v = 0 at its lowest J, in s. Of several such levels, it is the lowest one's."""
        lowest = min(self._of(state, 0), key=lambda each: (each.J, each.energy), default=None)
        return 1 / lowest.rate if lowest and lowest.rate else None

    def rate(
        self, upper: State, lower: State, v: tuple[int, int], Omegas: tuple[float, float] | None = None
    ) -> float | None:
        """Einstein's A of a band in s⁻¹, or of its sub-band between two `Omegas`."""
        J = Omegas[0] if Omegas else upper.Lambda + upper.spin
        own = [each for each in self._of(upper, v[0]) if each.J == J and (not Omegas or each.name.Omega == J)]
        if not own:
            return None
        ends = [
            rate
            for each in own
            for (channel, w, Omega), rate in each.to.items()
            if (channel, w) == (self._index.get(lower), v[1]) and (not Omegas or Omega == Omegas[1])
        ]
        return sum(ends) / len(own)


def strengths_of(posterior: Posterior, molecule: Molecule, isotopes: Isotopes, vmax: int = 1) -> Strengths:
    """Those of the levels of a `molecule` with these `isotopes`, up to `vmax`."""
    return Strengths(rotating(posterior.spectra[molecule], isotopes, vmax), posterior)


def predissociates_above(system: Rotating) -> float:
    """The energy of the lowest atoms. Any level above it may part, even where no curve crosses its own."""
    return min((each.limit for each in system.channels if each.count), default=np.inf)
