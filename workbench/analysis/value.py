"""A calculated number, with how it depends on the free parameters and on the random effects."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from workbench.core.arrays import Array
from workbench.problem.quantities.effects import Effect

Key = TypeVar("Key")


@dataclass(frozen=True)
class Term:
    """One thing that a quantity is a sum of. By these, `standing` tells whether measurements add up to it."""

    of: object  # a state or an element
    part: str = ""  # a constant of that state, an isotope, a component or a vibrational level
    is_a_detail: bool = False  # as a component is: a row that has one still measures the state as a whole
    is_an_isotope: bool = False  # it only marks the level of a deuteride


def _added(first: Mapping[Key, Any], second: Mapping[Key, Any]) -> dict[Key, Any]:
    return {**first, **{key: first[key] + each if key in first else each for key, each in second.items()}}


@dataclass(frozen=True, eq=False)
class Value:
    """It may also be an array of numbers. Its gradient and its loads then have one row for each."""

    number: Any
    gradient: Array  # by the free parameters
    loads: Mapping[Effect, Array] = field(default_factory=dict)  # the same by each effect, one entry for each term
    terms: Mapping[Term, float] = field(default_factory=dict)

    def __add__(self, other: "Value | float") -> "Value":
        if not isinstance(other, Value):
            return replace(self, number=self.number + other)
        loads, terms = _added(self.loads, other.loads), _added(self.terms, other.terms)
        return Value(self.number + other.number, self.gradient + other.gradient, loads, terms)

    def __mul__(self, factor: float) -> "Value":
        loads = {effect: factor * each for effect, each in self.loads.items()}
        terms = {term: factor * each for term, each in self.terms.items()}
        return Value(factor * self.number, factor * self.gradient, loads, terms)

    def __sub__(self, other: "Value | float") -> "Value":
        return self + other * -1.0

    def mapped(self, number: float, slope: float) -> "Value":
        """A function of it that has this `number` and this `slope` here."""
        return replace(self * slope, number=number)

    def combined(self, weights: Array) -> "Value":
        """The sum of the numbers of an array with these `weights`, or one such sum for each of their rows."""
        loads = {effect: weights @ each for effect, each in self.loads.items()}
        return Value(weights @ self.number, weights @ self.gradient, loads)

    def at(self, index: int) -> "Value":
        """One of the numbers of an array."""
        loads = {effect: each[index] for effect, each in self.loads.items()}
        return Value(float(self.number[index]), self.gradient[index], loads)

    def repeated(self, count: int) -> "Value":
        """One number as an array of so many."""
        loads = {effect: np.tile(each, (count, 1)) for effect, each in self.loads.items()}
        return Value(np.full(count, self.number), np.tile(self.gradient, (count, 1)), loads)

    @staticmethod
    def joined(arrays: Sequence["Value"]) -> "Value":
        """Some `arrays` that have the same effects, as one."""
        loads = {effect: np.vstack([each.loads[effect] for each in arrays]) for effect in arrays[0].loads}
        return Value(
            np.concatenate([each.number for each in arrays]), np.vstack([each.gradient for each in arrays]), loads
        )

    def named(self, *terms: Term) -> "Value":
        """The same, as the sum of these `terms`."""
        return replace(self, terms=dict.fromkeys(terms, 1.0))


def stacked(values: Sequence[Value], parameters: int) -> Value:
    """Some `values` of a fit with so many `parameters`, as one array."""
    loads: dict[Effect, Array] = {}
    for row, value in enumerate(values):
        for effect, each in value.loads.items():
            if effect not in loads:
                loads[effect] = np.zeros((len(values), len(each)))
            loads[effect][row] = each
    gradients = np.reshape([each.gradient for each in values], (len(values), parameters))
    return Value(np.array([each.number for each in values]), gradients, loads)


@dataclass(frozen=True, eq=False)
class Mean:
    """Where quantities are calculated: at the fit with no effects, or at the mean of the posterior."""

    shift: Array  # of the free parameters, from the fit
    effects: Mapping[Effect, Array] = field(default_factory=dict)  # any other is 0
    conditioned: bool = False

    def of(self, effect: Effect, loads: Array | float) -> Value:
        """What an `effect` adds to a quantity that has these `loads` on it."""
        own = np.atleast_1d(loads)
        number = float(own @ self.effects[effect]) if effect in self.effects else 0.0
        return Value(number, np.zeros(len(self.shift)), {effect: own})

    def moved(self, value: Value) -> Value:
        """A `value` that was calculated at the fit, moved here along its gradient."""
        return value + float(value.gradient @ self.shift)
