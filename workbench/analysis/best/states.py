"""One molecule's states, as the fit and all measurements together know them.

The fitted rows give the energies a mean and a covariance. A measurement that was not fitted, as of a promoted state,
then narrows that by the usual rule for normal errors, and pulls on no integral. A height is measured between minima or
between lowest levels, and the other of the two also has the errors of both zero-point energies.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from workbench.analysis.best.values import BestValues
from workbench.analysis.best.wells import Shape, errors_of, in_shape, rows_of, shape_of
from workbench.analysis.errors.allowances import allowed_for
from workbench.analysis.errors.flags import bending_error, extra_error
from workbench.analysis.fitted import Fitted, Value
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import shape_loads, vibrational_constants
from workbench.analysis.states.molecule_states import Spectrum
from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import KINETIC
from workbench.core.molecule import Isotopes
from workbench.problem.molecules.placement import Level
from workbench.problem.observations import Observation
from workbench.problem.quantities.parts import LowestLevel, Quantity, level_of
from workbench.readers.tables.rows import SPLITTING, THERMOCHEMICAL, Row
from workbench.reference.masses import reduced_mass

OF_AN_ESTIMATE = 0.06  # eV, for a value in round brackets with no uncertainty. The bundled ones have the same


def _zero_point_errors(state: Calculated, shape: Shape, ground: Calculated) -> tuple[float, float]:
    """The errors of a state's zero-point energy: one from its frequency, and one from the conventions.

    Tables differ in whether Te holds Dunham's Y00 and B(⟨L²⟩ − Λ²). Between two states, that is worth about B.
    """
    omega_e = vibrational_constants(state, Isotopes())[0]
    if not (omega_e and state.r):
        return bending_error(state), 0.0
    share = errors_of(state, shape).get("omega_e") or allowed_for(shape_loads("omega_e", state, ground))
    B = KINETIC / (reduced_mass(state.level.molecule, Isotopes()) * state.r**2)
    return share * omega_e / 2, B / math.sqrt(2)


class BestStates:
    """The best-known states of one molecule, from the `model`'s spectrum.

    A state that the fit does not determine is left as it is.
    """

    def __init__(self, fitted: Fitted, model: Spectrum) -> None:
        self._fitted, self.model = fitted, model
        self._states = [each for each in model.states if each.has_minimum and fitted.determined(each.energy.gradient)]
        self._index = {state.level: index for index, state in enumerate(self._states)}
        self.shapes = {state.level: shape_of(state) for state in self._states}
        self._calculated = np.array([state.energy.number for state in self._states])
        own = [
            o for o in fitted.counted if o.species is model.ground.species and o.row.gives in ("energy", "bond energy")
        ]
        self._observations = {o.level: o for o in own}
        self._energies, self._covariance = self._from_the_fit()
        for o in self._unfitted():
            self._anchor(o)
        self._covariance += np.diag([self._unstated_error(level) ** 2 for level in self._index])
        placed = zip(self._states, self._energies.tolist(), strict=True)
        best = {state.level: in_shape(state, self.shapes[state.level], energy) for state, energy in placed}
        self.spectrum = _in_order(replace(model, at=model.at | best))
        errors = [_zero_point_errors(state, self.shapes[level], self.spectrum.ground) for level, state in best.items()]
        self._zero_point_errors = np.reshape(errors, (-1, 2))

    def _unstated_error(self, level: Level) -> float:
        o = self._observations.get(level)
        return OF_AN_ESTIMATE if o and o.row.estimate and not o.row.uncertainty else 0.0

    def _change(self, o: Observation) -> float:
        """What the best wells add to an observation, whose lowest levels the fit has only to first order."""
        assert o.quantity
        change = 0.0
        for part, sign in o.quantity.parts:
            if isinstance(part, LowestLevel) and part.level in self._index:
                own = self.model.at[part.level]
                shaped = in_shape(own, self.shapes[part.level], own.energy.number).curve
                before = own.curve.lowest_level(part.mass) if own.curve else None
                after = shaped.vibrations(own.values, part.mass) if shaped else None
                change += sign * (after.energies[0] - before.level(own.values)[0]) if before and after else 0.0
        return change

    def _as_measured(self, state: Calculated) -> Value:
        """The energy of a `state`.

        If its T0 was fitted, it moves with the parameters as that does, and not as its minimum.
        """
        o = self._observations.get(state.level)
        if not (o and o.quantity and o.row.kind == "T0"):
            return state.energy
        gradient = self._fitted.problem.quantities([o.quantity])(self._fitted.solution.x)[1][0]
        return Value(state.energy.number, gradient + self.model.ground.energy.gradient)

    def _from_the_fit(self) -> tuple[Array, Array]:
        best = BestValues(self._fitted, np.array([self._change(o) for o in self._fitted.counted]))
        values, quantities = list(map(self._as_measured, self._states)), [Quantity(level) for level in self._index]
        return best.jointly(values, quantities, {state.level: extra_error(state) for state in self._states})

    def _unfitted(self) -> list[Observation]:
        """The first measurement that is beyond doubt and has an error, of each state that no fitted row gives."""
        found: dict[Level | None, Observation] = {}
        for o in self._fitted.problem.observations:
            if o.level in self._index and o.level not in self._observations and o.quantity:
                is_sound = o.row in rows_of(self.model.at[o.level]) and not o.row.doubtful and o.row.uncertainty > 0
                is_of_ours = all(source in self._index for source, _ in o.quantity.sources)
                if is_sound and is_of_ours and o.row.kind not in (*THERMOCHEMICAL, SPLITTING):
                    found.setdefault(o.level, o)
        return list(found.values())

    def _anchor(self, o: Observation) -> None:
        assert o.quantity and o.row.value is not None
        loads = np.zeros(len(self._states))
        for source, sign in o.quantity.sources:
            loads[self._index[level_of(source)]] += sign
        calculated = self._fitted.problem.quantities([o.quantity])(self._fitted.solution.x)[0][0] + self._change(o)
        miss = o.row.value - calculated - loads @ (self._energies - self._calculated)
        shared = self._covariance @ loads
        variance = loads @ shared + o.row.uncertainty**2
        self._energies = self._energies + shared * miss / variance
        self._covariance = self._covariance - np.outer(shared, shared) / variance
        self._observations[o.level] = o

    @property
    def counting(self) -> list[Row]:
        """The rows whose values count."""
        return [o.row for o in self._observations.values()]

    def is_measured(self, level: Level) -> bool:
        """Whether a measurement of its own counts in a `level`. Any height counts for the ground state too."""
        rows = {own: o.row for own, o in self._observations.items() if not o.row.computed}
        return level in rows or (level == self.model.lowest and any(row.is_height for row in rows.values()))

    def _on_the_zero_points(self, level: Level, quanta: float) -> Array:
        """What the two errors of each state's zero-point energy do to so many `quanta` above a `level`'s minimum."""
        loads = np.zeros_like(self._zero_point_errors)
        loads[self._index[level]] += quanta, min(quanta, 1)  # a convention counts once, however high the level
        o = self._observations.get(level)
        if o and o.row.kind == "T0" and self.model.lowest in self._index:  # its minimum hangs from its lowest level
            loads[self._index[level]] -= 1
            loads[self._index[self.model.lowest]] += 1
        return loads

    def error(self, upper: Level, lower: Level | None = None, quanta: tuple[float, float] = (0, 0)) -> float | None:
        """The error of the `upper` level, less any `lower` one. None if the fit leaves either undetermined.

        Each lies so many `quanta` above its minimum, which is 1 for v = 0 of the commonest isotopologue.
        """
        energies, zero_points = np.zeros(len(self._states)), np.zeros_like(self._zero_point_errors)
        for level, sign, own in zip((upper, lower), (1, -1), quanta, strict=True):
            if level is not None and level not in self._index:
                return None
            if level is not None:
                energies[self._index[level]] += sign
                zero_points += sign * self._on_the_zero_points(level, own)
        variance = max(0.0, energies @ self._covariance @ energies)
        return math.sqrt(variance + np.sum((zero_points * self._zero_point_errors) ** 2))


def _in_order(spectrum: Spectrum) -> Spectrum:
    def place(level: Level) -> tuple[bool, float]:
        return not spectrum.at[level].has_minimum, round(spectrum.at[level].energy.number, 9)

    return replace(spectrum, listed=sorted(spectrum.listed, key=place))


@lru_cache(maxsize=1)  # a report asks for a molecule's states, its bands and its curves in turn
def _best_states(fitted: Fitted, model: Spectrum) -> BestStates:
    return BestStates(fitted, model)


def best_states(fitted: Fitted, model: Spectrum, model_only: bool) -> BestStates | None:
    """The best-known states. None if only the `model`'s are asked for, or if no measurement was fitted."""
    return None if model_only or not fitted.counted else _best_states(fitted, model)
