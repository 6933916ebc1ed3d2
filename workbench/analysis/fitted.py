"""A problem with its solution, and the errors of whatever depends on the free parameters."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.analysis.errors.allowances import Loads, allowed_for
from workbench.core.arrays import Array
from workbench.core.molecule import Molecule
from workbench.fitting.covariance import Covariance
from workbench.fitting.solve import Solution, solve
from workbench.parallel import Progress
from workbench.problem.observations import Observation
from workbench.problem.parameters.slots import Slot
from workbench.problem.problem import Problem
from workbench.problem.quantities.dimensions import ANGLE, DIMENSIONS, ENERGY, Dimension
from workbench.problem.quantities.evaluation import by_every_integral
from workbench.problem.quantities.parts import BondAngle, Quantity, Source, dimension_of, level_of
from workbench.records.common import BondAngleRow
from workbench.reference.elements import atom_heat

TESTED = 3.0  # spare angles: with fewer, their scatter says less than the known misses of other molecules do
MANY_LENGTHS = 20  # with fewer, a fitted tilt earns no smaller errors than an untilted curve has
FIXED_TILT = 0.05  # eV: nor does one with a larger error, which would move r_e by 0.002 Å


@dataclass(frozen=True)
class Value:
    """A number, with its gradient by the free parameters."""

    number: float
    gradient: Array

    def __sub__(self, other: "Value") -> "Value":
        return Value(self.number - other.number, self.gradient - other.gradient)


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
    def _integrals(self) -> tuple[Array, Array]:
        return self.problem.parameters(self.solution.x)

    def integral(self, slot: Slot) -> Value:
        """The fitted value in a `slot`."""
        theta, by_x = self._integrals
        return Value(float(theta[slot.index]), by_x[slot.index])

    def integrals_of(self, molecule: Molecule) -> tuple[Array, Array]:
        """The θ of a `molecule`, and dθ/dx."""
        (theta, by_x), span = self._integrals, self.problem.parameters.spans[molecule]
        return theta[span], by_x[span]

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

    @cached_property
    def _tilted(self) -> set[Molecule]:
        if len(self.problem.lengths) < MANY_LENGTHS:
            return set()
        tilts = [slot for slot in self.problem.parameters.slots if slot.name == "tilt" and slot.free]
        errors = {slot.species.molecule: self.covariance.stderr(self.integral(slot).gradient) for slot in tilts}
        return {molecule for molecule, error in errors.items() if error < FIXED_TILT}

    def is_tilted(self, molecule: Molecule) -> bool:
        """Whether measured lengths have fixed the tilt of a `molecule`'s wells."""
        return molecule in self._tilted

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

    def model_errors(self, quantity: Quantity) -> tuple[Array, float]:
        """The loads of a `quantity` on the sources that the fit has felt, and the size of its other errors.

        The first are those of ground states. A state that was itself fitted has the error that one like it would have.
        """
        shared, apart = np.zeros(len(self.problem.sources)), []
        for place, (source, sign) in enumerate(quantity.sources):
            if source in self._sources_in_the_fit and (place > 0 or source not in self._measured):
                shared[self.problem.sources[source]] += sign
            else:
                apart.append(self.scatter_of(source))
        return shared, math.hypot(*apart)

    def angle_loads(self, molecule: Molecule) -> Loads:
        """The allowance for an angle of a `molecule`, unless its own, or enough others to test them, were fitted."""
        angles = [
            (o, spare) for o, spare in zip(self.counted, self.covariance.freedom, strict=True) if o.dimension is ANGLE
        ]
        if any(o.row.molecule == molecule for o, _ in angles) or sum(spare for _, spare in angles) >= TESTED:
            return {}
        return {"orbital-angle" if self.problem.species[molecule].system.family == "orbitals" else "angle": 1.0}

    def predict(self, value: Value, quantity: Quantity, extra: float = 0.0) -> Estimate:
        """The `value` of a `quantity`, with the error to expect against a measurement. `extra` is added to that."""
        found = self.estimate(value, dimension_of(quantity.subject))
        errors = None if found.value is None else self.prediction_errors(value.gradient, quantity)
        return found if errors is None else replace(found, prediction_error=math.hypot(errors, extra))

    def prediction_errors(self, gradients: Array, quantity: Quantity) -> Array | None:
        """The error of a `quantity` for each of its `gradients`. None if the recipe is merely evaluated."""
        if not (self.observations or self.covariance.directions.size):
            return None
        subject, (shared, apart) = quantity.subject, self.model_errors(quantity)
        untested = allowed_for(self.angle_loads(subject.level.molecule)) if isinstance(subject, BondAngle) else 0.0
        others = math.hypot(apart, untested, quantity.own_error, self.atom_heat_error(quantity))
        return np.hypot(self.covariance.spread(gradients, shared), others)

    def atom_heat_error(self, quantity: Quantity) -> float:
        """What the atom's heat adds to the error of a `quantity`, unless it is a parameter and so counts already."""
        heat = atom_heat(quantity.element)
        return heat.uncertainty if heat and quantity.element not in self.problem.parameters.atom_heats else 0.0

    @cached_property
    def _sources_in_the_fit(self) -> set[Source]:
        return {source for o in self.observations if o.quantity for source, _ in o.quantity.sources}

    def bond_angle(self, between: str, part: BondAngle, angle: Value, stiffness: Array) -> BondAngleRow:
        """The `angle` of the `part` `between` two bonds.

        A flat molecule's has no gradient, yet is undetermined if the cost of bending, of gradient `stiffness`, is.
        """
        known = angle.gradient.any() or self.determined(stiffness)
        found = self.predict(angle, Quantity(part)) if known else Estimate()
        return BondAngleRow(
            between=between, angle=found.value, stderr=found.stderr, prediction_error=found.prediction_error
        )


def fit_rows(problem: Problem, used: Array | None = None, progress: Progress = None) -> Fitted:
    """Solve a `problem`, with all its fitted rows or with those that are `used`, and report the `progress`."""
    used = np.ones(len(problem.fitted), bool) if used is None else used
    observations = [o for o, is_used in zip(problem.fitted, used, strict=True) if is_used]
    return Fitted(problem, solve(problem.task_with(used), progress), observations)
