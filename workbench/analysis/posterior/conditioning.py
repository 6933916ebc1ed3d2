"""The measurements as the rows of one linear mixed model, and its solution.

A level is not quite linear in the errors of its curve. So the rows are linearized again about each solution, until that
stays where it is: the method of Gauss and Newton. Only a reaction joins two elements, so as a rule each element's rows
are a group.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.posterior.quantities import value_of
from workbench.analysis.states.molecule_states import Spectra
from workbench.analysis.value import Mean, Term, Value, stacked
from workbench.core.arrays import Array
from workbench.fitting.gaussian import Gaussian, Group, estimate_sizes
from workbench.fitting.minimize import PULL
from workbench.fitting.task import Penalties
from workbench.problem.measurements import Measurement
from workbench.problem.problem import SCATTERS
from workbench.problem.quantities.effects import OF_UNIT_SIZE, SCATTER, Effect
from workbench.problem.quantities.parts import Constant, Line
from workbench.readers.recipe.error_priors import ESTIMATED, Errors

# The classes of effects. Those of the fit's scatters come first, and then these.
KINDS = (*Errors.model_fields, *OF_UNIT_SIZE)
MOST_ROUNDS = 10
SETTLED = 0.1  # in σ of an effect. The rows are so nearly linear that the next step would be a thousandth of σ
HELD_TO = 1e-6  # eV: how closely a parameter stays on the bound where the fit left it


def class_of(effect: Effect, fitted: Fitted) -> int:
    """The index of the size that an `effect` has."""
    return fitted.problem.kind_of(effect.source) if effect.kind == SCATTER else len(SCATTERS) + KINDS.index(effect.kind)


def usual_sizes(fitted: Fitted) -> Array:
    """The size of each class before any row is seen."""
    errors = fitted.problem.study.recipe.errors
    return np.append(fitted.problem.task.noise.usual, [getattr(errors, kind, 1.0) for kind in KINDS])


def _priors(fitted: Fitted) -> Penalties:
    """The recipe's priors, for the shift of the parameters from the fit. A faint one holds each where it is."""
    x, penalties, unknowns = fitted.solution.x, fitted.problem.parameters.penalties, fitted.problem.parameters.unknowns
    pull = np.where((x == unknowns.low) | (x == unknowns.high), 1 / HELD_TO, PULL)
    shifted = replace(penalties, targets=penalties.targets - penalties.matrix @ x)
    return shifted + Penalties(np.diag(pull), np.zeros(len(x)), np.zeros(len(x), bool))


@dataclass(frozen=True, eq=False)
class Linearized:
    """The `rows` of one element, linear about a `mean`."""

    rows: list[Measurement]
    terms: list[Mapping[Term, float]]  # of each row
    columns: dict[Effect, slice]
    widening: Array  # of each column, where a state is an outlier
    mean: Mean
    group: Group
    given: tuple[Measurement, ...] = ()  # those rows, and any that could not be calculated

    def effects(self, vector: Array) -> dict[Effect, Array]:
        """A `vector` with an entry for each column, by effect."""
        return {effect: vector[own] for effect, own in self.columns.items()}

    def vector(self, effects: Mapping[Effect, Array], shape: tuple[int, ...] = ()) -> Array:
        """The reverse, for an array of this `shape`. Other effects are left out."""
        vector = np.zeros((*shape, len(self.widening)))
        for effect in effects.keys() & self.columns.keys():
            vector[..., self.columns[effect]] = effects[effect]
        return vector

    def residuals(self, mean: Mean) -> Array:
        """Measured less calculated, at a `mean` near its own."""
        calculated = self.group.jacobian @ mean.shift + self.group.design @ (self.vector(mean.effects) / self.widening)
        return (self.group.targets - calculated) * [row.uncertainty for row in self.rows]


def _values(rows: list[Measurement], fitted: Fitted, spectra: Spectra, mean: Mean) -> list[Value | None]:
    elements = {element for row in rows for element in row.elements}
    moved = {molecule: each.at_mean(mean) for molecule, each in spectra.items() if molecule.atom.element in elements}
    known: dict[object, Value | None] = {}  # a long table repeats few quantities
    for key in dict.fromkeys((row.quantity, row.row.isotopes) for row in rows):
        known[key] = value_of(*key, fitted, moved)
    return [known[row.quantity, row.row.isotopes] for row in rows]


def _linearized(rows: list[Measurement], found: Iterable[Value | None], fitted: Fitted, mean: Mean) -> Linearized:
    """Those of the `rows` for which a value was `found` at the `mean`."""
    pairs = [(row, value) for row, value in zip(rows, found, strict=True) if value]
    rows, every = [row for row, _ in pairs], stacked([value for _, value in pairs], len(mean.shift))
    columns, classes, widening = {}, list[int](), list[float]()
    freed = dict(row.frees for row in rows if row.frees)
    for effect, loads in every.loads.items():
        columns[effect] = slice(len(classes), len(classes) + loads.shape[1])
        classes += [class_of(effect, fitted)] * loads.shape[1]
        widening += [freed.get(effect) or fitted.widening(effect)] * loads.shape[1]
    weights = 1 / np.array([row.uncertainty for row in rows])[:, None]
    at_the_fit = every.number - every.gradient @ mean.shift
    for effect in every.loads.keys() & mean.effects.keys():
        at_the_fit -= every.loads[effect] @ mean.effects[effect]
    targets = (np.array([row.value for row in rows]) - at_the_fit) * weights[:, 0]
    design = np.hstack([np.zeros((len(rows), 0)), *every.loads.values()]) * widening * weights
    group = Group(targets, every.gradient * weights, design, np.array(classes, int))
    return Linearized(rows, [value.terms for _, value in pairs], columns, np.array(widening), mean, group)


def _groups(measurements: Sequence[Measurement]) -> list[tuple[Measurement, ...]]:
    """The `measurements` by element. Those that a reaction joins are one group."""
    group_of = {element: element for each in measurements for element in each.elements}
    for joined in ({group_of[element] for element in each.elements} for each in measurements):
        group_of = (
            {element: min(joined) if own in joined else own for element, own in group_of.items()}
            if len(joined) > 1
            else group_of
        )
    groups: dict[str, list[Measurement]] = {}
    for each in measurements:
        groups.setdefault(group_of[each.row.molecule.atom.element], []).append(each)
    return [tuple(rows) for rows in groups.values()]


def linearize(
    measurements: Sequence[Measurement], fitted: Fitted, spectra: Spectra, earlier: "Conditioned | None" = None
) -> list[Linearized]:
    """The `measurements` of each group, linear about the fit or an `earlier` solution.

    Those that the model cannot calculate are left out. A group that the earlier solution has too stays as it is.
    """
    start = earlier.mean if earlier else Mean(np.zeros(len(fitted.solution.x)), conditioned=True)
    known = {each.given: each for each in earlier.blocks} if earlier else {}
    return [
        known.get(rows)
        or replace(_linearized([*rows], _values([*rows], fitted, spectra, start), fitted, start), given=rows)
        for rows in _groups(measurements)
    ]


def sizes_from(blocks: list[Linearized], fitted: Fitted) -> Array:
    """The size of each class of effects."""
    held = np.append(fitted.problem.task.noise.stated, [kind not in ESTIMATED for kind in KINDS])
    return estimate_sizes([each.group for each in blocks], _priors(fitted), usual_sizes(fitted), held)


@dataclass(frozen=True, eq=False)
class Conditioned:
    """The posterior of the parameters and of the effects."""

    blocks: list[Linearized]
    gaussian: Gaussian
    scales: list[Array]  # the σ of each block's columns
    mean: Mean


def _solved(blocks: list[Linearized], sizes: Array, fitted: Fitted) -> Conditioned:
    gaussian = Gaussian([block.group for block in blocks], sizes, _priors(fitted))
    scales, effects = [sizes[block.group.classes] * block.widening for block in blocks], dict[Effect, Array]()
    for block, own, scale in zip(blocks, gaussian.effects, scales, strict=True):
        effects |= block.effects(scale * own.mean(gaussian.x))
    return Conditioned(blocks, gaussian, scales, Mean(gaussian.x, effects, conditioned=True))


def _of_the_highest_v(rows: list[Measurement]) -> list[Measurement]:
    """Those of the rotational ones among some `rows` that reach highest into a well."""
    heights = {row: row.quantity.upper.v for row in rows if isinstance(row.quantity, Line)}
    highest = max(heights.values(), default=0)
    return [row for row, v in heights.items() if v == highest]


def _again(block: Linearized, mean: Mean, fitted: Fitted, spectra: Spectra) -> Linearized:
    """A `block` linearized about a new `mean`.

    A shallow well may lose its levels on the way to its measurements. Its highest rotational rows are then given
    up, or else its constants.
    """
    values = _values(block.rows, fitted, spectra, mean)
    if all(values):
        return _linearized(block.rows, values, fitted, mean)
    lost = [row for row, value in zip(block.rows, values, strict=True) if value is None]
    states = {(row.row.molecule, row.row.state) for row in lost}
    constants = [row for row in block.rows if isinstance(row.quantity, Constant)]
    given_up = _of_the_highest_v(lost) or [row for row in constants if (row.row.molecule, row.row.state) in states]
    given_up = given_up or lost
    rows = [row for row in block.rows if row not in given_up]
    return _linearized(rows, _values(rows, fitted, spectra, block.mean), fitted, block.mean)


def condition(blocks: list[Linearized], sizes: Array, fitted: Fitted, spectra: Spectra) -> Conditioned:
    """The posterior, given the rows of the `blocks` and the `sizes` of the classes."""
    solved = _solved(blocks, sizes, fitted)
    for _ in range(MOST_ROUNDS):
        blocks = []
        for block, scale in zip(solved.blocks, solved.scales, strict=True):
            step = (block.vector(solved.mean.effects) - block.vector(block.mean.effects)) / scale
            is_settled = np.abs(step).max(initial=0) < SETTLED
            blocks.append(
                block if is_settled else replace(_again(block, solved.mean, fitted, spectra), given=block.given)
            )
        if blocks == solved.blocks:
            break
        solved = _solved(blocks, sizes, fitted)
    return solved
