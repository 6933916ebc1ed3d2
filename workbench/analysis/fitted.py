"""A problem with its solution, and the errors of whatever the fit alone predicts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.analysis.value import Value
from workbench.core.arrays import Array
from workbench.core.molecule import Molecule
from workbench.fitting.covariance import Covariance, lengths
from workbench.fitting.solve import Solution, solve
from workbench.parallel import Progress
from workbench.problem.observations import Observation
from workbench.problem.parameters.slots import Slot
from workbench.problem.problem import Problem
from workbench.problem.quantities.dimensions import ANGLE, DIMENSIONS, ENERGY, Dimension
from workbench.problem.quantities.effects import SCATTER, Effect
from workbench.problem.quantities.evaluation import by_every_integral
from workbench.problem.quantities.parts import BondAngle, Part, Source, level_of, source_of
from workbench.records.common import BondAngleRow

ANGLES_FOR_A_TEST = 3.0  # spare ones: with fewer, their scatter says less than the known misses of other molecules do


@dataclass(frozen=True)
class Estimate:
    """A value with its errors. All three are None if the data do not determine it."""

    value: float | None = None
    stderr: float | None = None
    prediction_error: float | None = None


@dataclass(frozen=True, eq=False)
class Fitted:
    problem: Problem
    solution: Solution
    observations: list[Observation]  # those that took part

    @property
    def covariance(self) -> Covariance:
        return self.solution.covariance

    @cached_property
    def counted(self) -> list[Observation]:
        """The observations that measure the parameters: the rows of the covariance."""
        return [o for o, counts in zip(self.observations, self.solution.counts, strict=True) if counts]

    @cached_property
    def of_the_data(self) -> list[Observation]:
        """The observations that are rows of a table."""
        return [o for o in self.observations if not o.joins_baselines]

    @cached_property
    def molecules(self) -> set[Molecule]:
        """Those that have a fitted row."""
        return {o.row.molecule for o in self.of_the_data}

    @cached_property
    def _integrals(self) -> tuple[Array, Array]:
        return self.problem.parameters(self.solution.x)

    def integral(self, slot: Slot) -> Value:
        """The fitted value in a `slot`."""
        theta, by_x = self._integrals
        return Value(float(theta[slot.index]), by_x[slot.index])

    def integrals_of(self, molecule: Molecule) -> tuple[Array, Array]:
        """The θ of a `molecule`, and dθ/dx."""
        return self._by_molecule[molecule]

    @cached_property
    def _by_molecule(self) -> dict[Molecule, tuple[Array, Array]]:
        theta, by_x = self._integrals
        return {molecule: (theta[span], by_x[span]) for molecule, span in self.problem.parameters.spans.items()}

    @cached_property
    def responses(self) -> dict[str, Array]:
        """How the free parameters would move for each unit of a held integral, wherever the recipe holds it."""
        problem, parameters = self.problem, self.problem.parameters
        held: dict[str, list[int]] = {}
        for slot in parameters.slots:
            if slot.setting and not parameters.varies[slot.index]:
                held.setdefault(slot.name, []).append(slot.index)
        quantities = [o.quantity for o in self.counted if o.quantity]
        if not (held and quantities):
            return {}
        slopes = np.array(
            [by_every_integral(each, problem.species, parameters, self.solution.x) for each in quantities]
        )
        return {name: -self.covariance.influence @ slopes[:, places].sum(axis=1) for name, places in held.items()}

    def molecules_moved_by(self, parameter: int) -> list[Molecule]:
        """The molecules whose integrals depend on the free parameter with this index."""
        return [molecule for molecule in self.problem.species if self.integrals_of(molecule)[1][:, parameter].any()]

    def parameter(self, index: int) -> Value:
        """The free parameter with this `index`."""
        return Value(float(self.solution.x[index]), np.eye(len(self.solution.x))[index])

    @property
    def is_merely_evaluated(self) -> bool:
        """Whether neither rows nor priors say anything of its errors."""
        return not (self.observations or self.covariance.directions.size)

    def scatter(self, dimension: Dimension) -> float:
        """The model's own, in this `dimension`."""
        return float(self.solution.scatter[DIMENSIONS.index(dimension)])

    def determined(self, gradient: Array, dimension: Dimension = ENERGY) -> bool:
        """Whether the data fix a quantity of this `gradient` and `dimension`."""
        return bool(self.covariance.determined(gradient, dimension.lost))

    def estimate(self, value: Value, dimension: Dimension = ENERGY) -> Estimate:
        """A `value` of this `dimension`, with its standard error."""
        if not (self.determined(value.gradient, dimension) and np.isfinite(value.number)):
            return Estimate()
        stderr = float(self.covariance.stderr(value.gradient)) if self.covariance.has_scale else None
        return Estimate(float(value.number) + 0.0, stderr)  # adding 0 turns −0 into 0

    @cached_property
    def _measured(self) -> set[Source]:
        return {o.quantity.subject for o in self.of_the_data if o.quantity and o.quantity.sources}

    @cached_property
    def _scatter_by_molecule(self) -> dict[tuple[Molecule, int], float]:
        scatter, problem = self.covariance.scaled.scatter, self.problem
        return {
            (level_of(source).molecule, problem.kind_of(source)): scatter[i] for source, i in problem.sources.items()
        }

    def scatter_of(self, source: Source) -> float:
        """The scatter of the whole fit, or of the source's own part if the model does worse there."""
        kind = self.problem.kind_of(source)
        return max(self.solution.scatter[kind], self._scatter_by_molecule.get((level_of(source).molecule, kind), 0.0))

    def widening(self, effect: Effect) -> float:
        """By how much a robust loss has widened an `effect`, which is the scatter of an outlier if it is not 1."""
        index = self.problem.sources.get(effect.source) if effect.kind == SCATTER else None
        return 1.0 if index is None else float(self.solution.weights.robust[index] ** -0.5)

    def prior_size(self, effect: Effect) -> float:
        """The standard deviation that the recipe gives an `effect`. One whose load is its whole size has 1."""
        return getattr(self.problem.study.recipe.errors, effect.kind, 1.0)

    def effects_of(self, part: Part) -> dict[Effect, float]:
        """The effects of a `part` that is no state of a spectrum, with their loads.

        An angle has a further one, unless its molecule's own, or enough others to test the model, were fitted.
        """
        effects, molecule = {Effect(SCATTER, source_of(part)): 1.0}, level_of(part).molecule
        if not isinstance(part, BondAngle):
            return effects
        spares = zip(self.counted, self.covariance.freedom, strict=True)
        angles = [(o.row.molecule, spare) for o, spare in spares if o.dimension is ANGLE]
        if molecule in dict(angles) or sum(spare for _, spare in angles) >= ANGLES_FOR_A_TEST:
            return effects
        is_of_orbitals = self.problem.species[molecule].system.family == "orbitals"
        return effects | {Effect("orbital_angle" if is_of_orbitals else "angle", part): 1.0}

    def model_errors(self, value: Value, size: Callable[[Effect], float]) -> tuple[Array, list[Array]]:
        """The loads of a `value` on the scatters that the fit's own rows have, and what each other effect does to it.

        The first are those of ground states, which the fit has partly taken up. The state that a value is about comes
        first among its effects. Even if that was fitted, it has the error that an unmeasured one like it would have.
        """
        shared, apart, is_first = np.zeros((*np.shape(value.number), len(self.problem.sources))), [], True
        for effect, loads in value.loads.items():
            if effect.kind != SCATTER:
                apart.append(size(effect) * loads)
                continue
            if effect.source in self._sources_in_the_fit and not (is_first and effect.source in self._measured):
                shared[..., self.problem.sources[effect.source]] += loads[..., 0]
            else:
                apart.append(self.scatter_of(effect.source) * loads)
            is_first = False
        return shared, apart

    def root(self, value: Value, size: Callable[[Effect], float]) -> Array:
        """What each independent error does to a `value` that the fit alone predicts. Each effect has its `size`."""
        shared, apart = self.model_errors(value, size)
        return np.concatenate([self.covariance.prediction_root(value.gradient, shared), *apart], axis=-1)

    def predict(self, value: Value, dimension: Dimension = ENERGY) -> Estimate:
        """A `value`, with the error to expect against a measurement if the effects are as large as the recipe says."""
        found = self.estimate(value, dimension)
        if found.value is None or self.is_merely_evaluated:
            return found
        return replace(found, prediction_error=float(lengths(self.root(value, self.prior_size))))

    @cached_property
    def _sources_in_the_fit(self) -> set[Source]:
        return {source for o in self.observations if o.quantity for source, _ in o.quantity.sources}

    def with_effects(self, angle: Value, part: BondAngle) -> Value:
        """An `angle` that the model gives for a `part`, with its effects."""
        return replace(angle, loads={effect: np.array([load]) for effect, load in self.effects_of(part).items()})

    def bond_angle(self, between: str, part: BondAngle, angle: Value, stiffness: Array) -> BondAngleRow:
        """The `angle` of the `part` `between` two bonds.

        A flat molecule's has no gradient, yet is undetermined if the cost of bending, of gradient `stiffness`, is.
        """
        known = angle.gradient.any() or self.determined(stiffness)
        found = self.predict(self.with_effects(angle, part), ANGLE) if known else Estimate()
        return BondAngleRow(
            between=between, angle=found.value, stderr=found.stderr, prediction_error=found.prediction_error
        )


def fit_rows(problem: Problem, used: Array | None = None, progress: Progress = None) -> Fitted:
    """Solve a `problem`, with all its fitted rows or with those that are `used`, and report the `progress`."""
    used = np.ones(len(problem.fitted), bool) if used is None else used
    observations = [o for o, is_used in zip(problem.fitted, used, strict=True) if is_used]
    return Fitted(problem, solve(problem.task_with(used), progress), observations)
