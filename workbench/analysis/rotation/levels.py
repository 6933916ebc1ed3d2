"""The rotational levels of one isotopologue, each with how it depends on the integrals and the effects.

A measured origin, B₀ or splitting is an effective constant: it already holds what the other states add to it. The
posterior's own follow those. So that this does not count twice, each state's T, B, A and λ are tuned until the coupled
levels of v = 0 have the posterior's constants.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from workbench.analysis.omega.levels import components_of
from workbench.analysis.rotation.model import model_of
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.value import Value, stacked
from workbench.core.arrays import Array
from workbench.core.molecule import Isotopes
from workbench.core.rotation import effective
from workbench.core.rotation.coupled import Block
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.effects import PERTURBED, Effect

LOW_J = 7  # so many values of J give the effective constants
MOST_STEPS, TUNED = 4, 1e-5  # eV: so small a miss is mended well enough to first order
REGULAR = 0.2  # of B: the constants of a state that is not strongly perturbed leave less of its levels
PARITIES = (1, -1)


@dataclass(frozen=True, eq=False)
class Fitted:
    """The effective `constants` of one vibrational state, and the `places` of its levels among all low ones."""

    constants: effective.Constants
    places: list[int]

    def by_level(self, name: str, count: int) -> Array:
        """The derivative of the constant with this `name` by each of the `count` low levels."""
        row = np.zeros(count)
        row[self.places] = self.constants.by_level[self.constants.names.index(name)]
        return row


class Rotating:
    """The levels of a `spectrum` with these `isotopes`, up to `vmax`. Each J is solved when it is first asked for."""

    def __init__(self, spectrum: Spectrum, isotopes: Isotopes, vmax: int) -> None:
        self.isotopes, self.model, self._mean = isotopes, model_of(spectrum, isotopes, vmax), spectrum.ground.mean
        self.states, self.channels = self.model.states, self.model.coupled.radial.channels
        self.lowest_J = self.channels[0].state.spin % 1
        self.factors = np.ones(len(self.model.coupled.terms))
        for index, effect in self.model.effects.items():
            self.factors[index] = self._mean.of(effect, 1.0).number
        self._set(self.factors, dict.fromkeys(self.model.tuning, 0.0))
        self._origins: dict[tuple[Level, int], Value] = {}
        self.perturbed: dict[int, float] = {}  # the channels that cannot be tuned, with the doubt of their levels
        self._values: dict[tuple[float, int], Value] = {}

    def _set(self, factors: Array, tuning: dict[int, float]) -> None:
        factors[list(tuning)] = list(tuning.values())
        self._summed, self._blocks = self.model.coupled.summed(factors), dict[tuple[float, int], Block]()

    def block(self, J: float, parity: int, keep: bool = True) -> Block:
        """The levels of one `J` and `parity`. A long list does not `keep` them all."""
        found = self._blocks.get((J, parity)) or Block(self.model.coupled, self._summed, J, parity)
        return self._blocks.setdefault((J, parity), found) if keep else found

    @property
    def _low(self) -> list[Block]:
        return [self.block(self.lowest_J + step, parity) for step in range(LOW_J) for parity in PARITIES]

    @cached_property
    def _targets(self) -> dict[tuple[int, str], Value]:
        """The posterior's T, B, A and λ of v = 0, by the channel."""
        found: dict[tuple[int, str], Value] = {}
        for index in (index for index, each in enumerate(self.channels) if each.count):
            state, own = self.states[index], self.channels[index].state
            assert state.curve
            origin, B = state.vibrational_level(self.isotopes), state.curve.constant("B0", self.isotopes)
            if origin and B:
                found |= {(index, "T"): origin - B * own.Lambda**2, (index, "B"): B}
                found |= {(index, name): value for name, value in self._splittings(index).items()}
        return found

    def _splittings(self, index: int) -> dict[str, Value]:
        own, components = self.channels[index].state, components_of(self.states[index])
        if not components:
            return {}
        Lambda, Sigma = np.array(
            [(each.sublevel.component.Lambda, each.sublevel.component.Sigma) for each in components]
        ).T
        shapes = {"A": Lambda * Sigma, "lambda": 2 * Sigma**2 - 2 / 3 * own.spin * (own.spin + 1)}
        weights = np.array([each.sublevel.weight for each in components])
        offsets = stacked([each.offset for each in components], len(self._mean.shift))
        return {
            name: offsets.combined(weights * shape / (weights @ shape**2))
            for name, shape in shapes.items()
            if name in effective.names_for(own)
        }

    def fitted(self, channel: int, v: int) -> Fitted | None:
        """The effective constants of the level `v` of a `channel`. None if it has too few rotational levels."""
        own, levels, places, first = self.channels[channel].state, [], [], 0
        for block in self._low:
            its = [k for k, name in enumerate(block.names) if (name.channel, name.v) == (channel, v)]
            if its:
                levels.append((block.J, block.parity, block.energies[its]))
                places += [first + k for k in its]
            first += len(block.names)
        start = {name: value.number for (index, name), value in self._targets.items() if index == channel}
        constants = effective.fitted(own, levels, start)
        return Fitted(constants, places) if constants else None

    def _by_tuning(self, block: Block, terms: list[int]) -> Array:
        return np.reshape([block.derivative(index) for index in terms], (len(terms), len(block.names))).T

    def _linearized(self, fits: dict[int, Fitted]) -> tuple[list[int], Array, Array, Array]:
        """The terms that tune some `fits`, their misses, and the constants' derivatives by level and by term."""
        low, tuning = self._low, self.model.tuning
        energies = np.concatenate([block.energies for block in low])
        terms = [index for index, key in tuning.items() if key in self._targets and key[0] in fits]
        rows = [fits[tuning[index][0]].by_level(tuning[index][1], len(energies)) for index in terms]
        by_level = np.reshape(rows, (len(terms), len(energies)))
        misses = np.array([self._targets[tuning[index]].number for index in terms]) - by_level @ energies
        return terms, misses, by_level, by_level @ np.vstack([self._by_tuning(block, terms) for block in low])

    def _fits(self) -> dict[int, Fitted]:
        """Those of v = 0. A state whose levels follow no constants is left as it is from now on."""
        found = {}
        for channel in {channel for channel, _ in self._targets} - self.perturbed.keys():
            fit = self.fitted(channel, 0)
            if fit and fit.constants.rms < REGULAR * self._targets[channel, "B"].number:
                found[channel] = fit
            else:
                self.perturbed[channel] = 0.0
        return found

    @cached_property
    def _tuning(self) -> tuple[list[int], Value]:
        """The terms that tune, and how their factors depend on all else. To ask for it is to tune the model."""
        for step in range(MOST_STEPS + 1):
            terms, misses, by_level, by_term = self._linearized(self._fits())
            if step == MOST_STEPS or (step and np.abs(misses).max(initial=0) < TUNED):
                break
            factors = self.factors[terms] + np.linalg.pinv(by_term) @ misses
            self._set(self.factors, dict.fromkeys(self.model.tuning, 0.0) | dict(zip(terms, factors, strict=True)))
        self.perturbed = {channel: self._doubt(channel) for channel in self.perturbed}
        targets = stacked([self._targets[self.model.tuning[index]] for index in terms], len(self._mean.shift))
        untuned = Value.joined([self._untuned(block) for block in self._low])
        return terms, (targets - untuned.combined(by_level)).combined(np.linalg.pinv(by_term))

    def _doubt(self, channel: int) -> float:
        """That of a state that is not tuned: how far the coupled levels lie from the posterior's constants."""
        fit, B = self.fitted(channel, 0), self._targets[channel, "B"].number
        fitted = dict(zip(fit.constants.names, fit.constants.values, strict=True)) if fit else {}
        misses = [
            value - self._targets[channel, name].number
            for name, value in fitted.items()
            if (channel, name) in self._targets
        ]
        return float(np.linalg.norm([B, fit.constants.rms if fit else 0.0, *misses]))

    @property
    def tuned_factors(self) -> Array:
        """The factor of each term, with what is left to tune."""
        (terms, left), factors = self._tuning, self.factors.copy()
        factors[terms] += left.number
        return factors

    def origin(self, level: Level, v: int) -> Value:
        """The level `v` of a state without rotation. Many rows ask for its terms."""
        if (level, v) not in self._origins:
            state = next(each for each in self.states if each.level.state == level.state)
            self._origins[level, v] = (state.vibrational_level(self.isotopes, v) or state.energy).mapped(0.0, 1.0)
        return replace(self._origins[level, v], loads={})

    def tuned(self) -> "Rotating":
        """Itself, once it is tuned. Strengths can do without that."""
        _ = self._tuning
        return self

    def _untuned(self, block: Block) -> Value:
        """The levels of a `block`, with their derivatives at a fixed tuning."""
        r, loads = self.model.coupled.radial.r, {}
        for index, effect in self.model.effects.items():
            loads[effect] = block.derivative(index)[:, None]
        for channel, doubt in self.perturbed.items():
            loads[Effect(PERTURBED, self.states[channel].own_level)] = (
                doubt * block.density(channel).sum(axis=1)[:, None]
            )
        total = Value(block.energies, np.zeros((len(block.names), len(self._mean.shift))), loads)
        for index, state in enumerate(self.states):
            assert state.curve
            if self.channels[index].count:  # the error of any other state is in that of its couplings
                total += state.curve.change(r, block.density(index))
        return total

    def values(self, block: Block) -> Value:
        """The energies of the levels of a `block`, once it is tuned. What is left to tune counts to first order."""
        terms, factors = self._tuning
        return self._untuned(block) + factors.combined(self._by_tuning(block, terms))

    def kept_values(self, J: float, parity: int) -> tuple[Block, Value]:
        """A block with its values, for those that are asked for again and again."""
        block = self.tuned().block(J, parity)
        if (J, parity) not in self._values:
            self._values[J, parity] = self.values(block)
        return block, self._values[J, parity]

    @cached_property
    def _low_values(self) -> Value:
        return Value.joined([self.kept_values(block.J, block.parity)[1] for block in self.tuned()._low])

    @cached_property
    def lowest(self) -> Value:
        """The lowest level of all."""
        return self._low_values.at(int(self._low_values.number.argmin()))

    def constants(self, channel: int, v: int) -> tuple[dict[str, Value], float]:
        """The effective constants of the level `v` of a `channel`, and what they leave of its low levels."""
        levels = self._low_values
        if (fit := self.fitted(channel, v)) is None:
            return {}, 0.0
        count = len(levels.number)
        return {name: levels.combined(fit.by_level(name, count)) for name in fit.constants.names}, fit.constants.rms


@lru_cache(maxsize=4)
def rotating(spectrum: Spectrum, isotopes: Isotopes, vmax: int) -> Rotating:
    """All rows of a table ask for the same one."""
    return Rotating(spectrum, isotopes, vmax)
