"""The one object that every command asks for a value, its error and its standing."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.analysis.fitted import Estimate, Fitted
from workbench.analysis.posterior.conditioning import (
    Conditioned,
    Linearized,
    class_of,
    condition,
    linearize,
    sizes_from,
)
from workbench.analysis.posterior.quantities import atom_heat_shift, value_of
from workbench.analysis.posterior.standing import Evidence, Standing, standing_of
from workbench.analysis.states.molecule_states import Spectra
from workbench.analysis.value import Term, Value
from workbench.core.arrays import Array
from workbench.core.molecule import Isotopes, Molecule
from workbench.fitting.covariance import lengths
from workbench.problem.measurements import Measurement
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.dimensions import ENERGY, Dimension
from workbench.problem.quantities.effects import SCATTER, Effect
from workbench.problem.quantities.parts import Constant, Line, Quantity
from workbench.readers.recipe.error_priors import ESTIMATED
from workbench.reference.elements import atom_heat

INTEGRALS, MEASUREMENTS = "integrals", "measurements"  # the parts of an error that are no effect
NEGLIGIBLE = 1e-3  # of an error: a smaller part is left out of its budget


@dataclass(frozen=True, eq=False)
class Posterior:
    """A fit with the errors of its model. Until it is `conditioned` on the measurements, it is the model alone."""

    fitted: Fitted
    model_spectra: Spectra
    measurements: list[Measurement]
    solved: Conditioned | None = None
    known_sizes: Array | None = None

    @cached_property
    def _blocks(self) -> list[Linearized]:
        return linearize(self.measurements, self.fitted, self.model_spectra)

    @cached_property
    def sizes(self) -> Array:
        """The standard deviation of each class of effects."""
        return sizes_from(self._blocks, self.fitted) if self.known_sizes is None else self.known_sizes

    def conditioned(self, measurements: list[Measurement] | None = None) -> "Posterior":
        """The same, given its measurements or else these. With no fitted row there is nothing to condition."""
        if not self.fitted.counted:
            return self
        if measurements is None:
            measurements, blocks = self.measurements, self._blocks
        else:
            blocks = linearize(measurements, self.fitted, self.model_spectra, self.solved)
        solved = condition(blocks, self.sizes, self.fitted, self.model_spectra)
        return replace(self, measurements=measurements, solved=solved, known_sizes=self.sizes)

    @property
    def is_model_only(self) -> bool:
        return self.solved is None

    @cached_property
    def spectra(self) -> Spectra:
        """The states of each molecule, at its mean."""
        if self.solved is None:
            return self.model_spectra
        return {molecule: each.at_mean(self.solved.mean) for molecule, each in self.model_spectra.items()}

    def value(self, quantity: Quantity | Constant | Line, isotopes: Isotopes) -> Value | None:
        """A `quantity` with these `isotopes`. None if a level is lacking."""
        return value_of(quantity, isotopes, self.fitted, self.spectra)

    def size(self, effect: Effect) -> float:
        """The standard deviation of an `effect`, before any measurement of its own."""
        if effect.kind in ESTIMATED or effect.kind == SCATTER:
            return float(self.sizes[class_of(effect, self.fitted)])
        return self.fitted.prior_size(effect)

    @cached_property
    def _block_of(self) -> dict[Effect, int]:
        blocks = self.solved.blocks if self.solved else []
        return {effect: index for index, block in enumerate(blocks) for effect in block.columns}

    def _on_the_blocks(self, value: Value, solved: Conditioned) -> Iterator[tuple[int, Array]]:
        """Each block that a `value` depends on, with its loads there, for each σ of the effects."""
        for index in sorted({self._block_of[effect] for effect in value.loads if effect in self._block_of}):
            yield index, solved.blocks[index].vector(value.loads, np.shape(value.number)) * solved.scales[index]

    def root(self, value: Value) -> Array:
        """What each of some independent unit errors does to a `value`. Its product with itself is the covariance."""
        if self.solved is None:
            return self.fitted.root(value, self.size)
        gaussian, gradient, columns = self.solved.gaussian, value.gradient, []
        for index, loads in self._on_the_blocks(value, self.solved):
            gradient = gradient + gaussian.effects[index].slopes(loads)
            columns.append(gaussian.effects[index].root(loads))
        columns += [self.size(effect) * loads for effect, loads in value.loads.items() if effect not in self._block_of]
        return np.concatenate([gradient @ gaussian.root, *columns], axis=-1)

    def error(self, value: Value, dimension: Dimension = ENERGY) -> float | None:
        """The standard deviation of a `value` of this `dimension`. None if the data do not determine it."""
        return float(lengths(self.root(value))) if self.fitted.determined(value.gradient, dimension) else None

    def estimate(self, value: Value, dimension: Dimension = ENERGY) -> Estimate:
        """A `value` with its errors. A recipe that is merely evaluated gives it none."""
        found = self.fitted.estimate(value, dimension)
        if found.value is None or self.fitted.is_merely_evaluated:
            return found
        return replace(found, prediction_error=self.error(value, dimension))

    def _variances(self, value: Value) -> Iterator[tuple[str, float]]:
        """What each kind of effect, and the measurements, add to the variance of a `value` at known integrals."""
        for effect, loads in value.loads.items():
            if effect not in self._block_of:
                is_the_fits = self.solved is None and effect.kind == SCATTER
                size = self.fitted.scatter_of(effect.source) if is_the_fits else self.size(effect)
                yield effect.kind, size**2 * float(loads @ loads)
        for index, loads in self._on_the_blocks(value, self.solved) if self.solved else []:
            assert self.solved
            effects = self.solved.gaussian.effects[index]
            left, whole = effects.unmeasured(loads), effects.root(loads)
            yield from (
                (effect.kind, float(own @ own)) for effect, own in self.solved.blocks[index].effects(left).items()
            )
            yield MEASUREMENTS, max(0.0, whole @ whole - left @ left)

    def budget(self, value: Value) -> dict[str, float]:
        """What the error of a `value` is made of, the largest part first. Their squares add up to its own."""
        if not (error := self.estimate(value).prediction_error):
            return {}
        variances: dict[str, float] = {}
        for kind, variance in self._variances(value):
            variances[kind] = variances.get(kind, 0.0) + variance
        # In the model alone, the integrals have taken up some of a fitted state's scatter.
        rest = error**2 - sum(variances.values())
        variances |= {INTEGRALS: rest} if rest > 0 else {SCATTER: variances.get(SCATTER, 0.0) + rest}
        parts = {kind: max(0.0, variance) ** 0.5 for kind, variance in variances.items()}
        return {
            kind: parts[kind] for kind in sorted(parts, key=parts.__getitem__)[::-1] if parts[kind] > NEGLIGIBLE * error
        }

    @cached_property
    def _evidence(self) -> dict[str, list[Evidence]]:
        """The true measurements of each element, with the bundled heat of its atom."""
        found: dict[str, list[Evidence]] = {}
        for block in self.solved.blocks if self.solved else []:
            assert self.solved
            bands = set()  # the first of its lines stands for each
            for each, terms, residual in zip(block.rows, block.terms, block.residuals(self.solved.mean), strict=True):
                if each.row.is_rotational and frozenset(terms) in bands:
                    continue
                if each.row.is_rotational:
                    bands.add(frozenset(terms))
                evidence = Evidence(each, terms, residual, each.uncertainty)
                for element in [] if each.row.computed or each.overruled else each.elements:
                    found.setdefault(element, []).append(evidence)
        for element, own in found.items():
            if heat := atom_heat(element):
                shift = atom_heat_shift(element, self.fitted, self.spectra).number
                own.append(Evidence(None, {Term(element): 1.0}, -shift, heat.uncertainty))
        return found

    def evidence_on(self, elements: Iterable[str]) -> list[Evidence]:
        """The true measurements of the hydrides of these `elements`."""
        return list(
            {id(each): each for element in sorted(elements) for each in self._evidence.get(element, [])}.values()
        )

    def standing(self, value: Value, molecule: Molecule) -> Standing:
        """Whether a `value`, which is of this `molecule` and its relatives, is measured, adjusted or predicted."""
        evidence = self._evidence.get(molecule.atom.element)
        error = self.error(value) if evidence else None
        return standing_of(value, error, evidence) if evidence and error is not None else Standing()

    @cached_property
    def counting(self) -> dict[Molecule, list[Measurement]]:
        """The measurements of each molecule that count in it."""
        found: dict[Molecule, list[Measurement]] = {molecule: [] for molecule in self.model_spectra}
        for each in (row for block in (self.solved.blocks if self.solved else []) for row in block.rows):
            found[each.row.molecule].append(each)
        return found

    def measured_constants(self, level: Level) -> list[Measurement]:
        """The constants of a `level` that count in it."""
        own = self.counting[level.molecule]
        return [each for each in own if isinstance(each.quantity, Constant) and each.quantity.level == level]
