"""A study made ready to fit. It holds what `build` found, and gives the arrays that `fitting` takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import Atom, Isotopes, Molecule
from workbench.fitting.task import Noise, Task
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.observations import Observation
from workbench.problem.parameters.dipoles import DIPOLE_SCATTER, dipoles_of
from workbench.problem.parameters.lengths import SLOPE_SCATTER, Constraint, as_penalties, lengths_of
from workbench.problem.parameters.slots import Parameters
from workbench.problem.quantities.dimensions import DIMENSIONS, ENERGY, Dimension
from workbench.problem.quantities.evaluation import Quantities
from workbench.problem.quantities.gaps import error_in_a_fit
from workbench.problem.quantities.parts import OnMinima, Quantity, Source, dimension_of, level_of
from workbench.problem.study.loading import Study
from workbench.readers.tables.rows import THERMOCHEMICAL

# Spin–orbit coupling and the d shell make the model worse in periods 4 and 5, so these may have their own scatter.
HEAVY_PERIODS = (4, 5)
BORN_OPPENHEIMER = 1e-3  # eV: isotopologues share their curves only so closely, and their rows must not be tied closer
ROUNDED_HEAT = 1e-3  # eV: the least for a heat with no uncertainty, since several may close a cycle
STILL_FLAT = 0.05  # degrees: a search for angles comes this close to a flat molecule, or else finds it bent


@dataclass(frozen=True)
class Scatter:
    """One class of the model's errors about its states."""

    dimension: Dimension
    period: int | None = None  # if that has a scatter of its own
    on_minima: bool = False


SCATTERS = (
    *map(Scatter, DIMENSIONS),
    *(Scatter(ENERGY, period) for period in HEAVY_PERIODS),
    *(Scatter(ENERGY, period, on_minima=True) for period in (None, *HEAVY_PERIODS)),
)


def _uncertainty(observation: Observation) -> float:
    row = observation.row
    if row.kind in THERMOCHEMICAL:
        return row.uncertainty or max(ROUNDED_HEAT, row.uncertainties.get("value", 0.0))
    return max(row.uncertainty, BORN_OPPENHEIMER) if row.isotopes != Isotopes() else row.uncertainty


@dataclass(frozen=True, eq=False)
class Problem:
    study: Study
    species: dict[Molecule, Species]
    parameters: Parameters
    grounds: dict[Molecule, Level]  # where the data name the ground state, or rest on a choice of it
    observations: list[Observation]

    @cached_property
    def fitted(self) -> list[Observation]:
        """The observations that take part in the fit."""
        return [o for o in self.observations if o.row.fitted and o.quantity]

    @property
    def folds(self) -> list[int]:
        """A number for each fitted row. The components of a state share one, as each would give the others away."""
        keys = [(o.level, o.row.kind) if o.row.label.omega else index for index, o in enumerate(self.fitted)]
        return [keys.index(key) for key in keys]

    @property
    def foreground(self) -> list[Molecule]:
        """The molecules that are not only there to support the fit."""
        return [molecule for molecule, species in self.species.items() if not species.subject.background]

    @property
    def atoms(self) -> set[Atom]:
        """The central atoms of its molecules."""
        return {molecule.atom for molecule in self.species}

    def quantities(self, quantities: Sequence[Quantity]) -> Quantities:
        """A function from the free parameters to the values and gradients of these `quantities`."""
        return Quantities(quantities, self.species, self.parameters)

    @cached_property
    def lengths(self) -> list[Constraint]:
        """The measured bond lengths that fix a free tilt: those of the molecules that have a fitted row."""
        species = dict.fromkeys(o.species for o in self.fitted)
        return [length for each in species for length in lengths_of(each, self.parameters)]

    @cached_property
    def dipoles(self) -> list[Constraint]:
        """The measured dipoles that fix a free scale."""
        return [dipole for each in self.species.values() for dipole in dipoles_of(each, self.parameters)]

    @cached_property
    def task(self) -> Task:
        """The fit, as arrays."""
        return self.task_with(np.ones(len(self.fitted), bool))

    def task_with(self, used: Array) -> Task:
        """The fit to the rows that are `used`. A molecule with any row left out gives no length or dipole."""
        left_out = {o.row.molecule for o, is_used in zip(self.fitted, used, strict=True) if not is_used}
        task = self._task_of_rows.only(used)
        for constraints, scatter in ((self.lengths, SLOPE_SCATTER), (self.dipoles, DIPOLE_SCATTER)):
            if kept := [each for each in constraints if each.molecule not in left_out]:
                task = replace(task, penalties=task.penalties + as_penalties(kept, scatter))
        return task

    @cached_property
    def _task_of_rows(self) -> Task:
        fitting = self.study.recipe.fitting
        calculate = self.quantities([o.quantity for o in self.fitted if o.quantity])
        numbers = {molecule: number for number, molecule in enumerate(self.species)}
        return Task(
            calculate=calculate,
            targets=np.array([o.row.value for o in self.fitted], float),
            noise=self._noise(),
            unknowns=self.parameters.unknowns,
            penalties=self.parameters.penalties,
            groups=np.array([numbers[o.row.molecule] for o in self.fitted], int),
            plateaus=np.array([STILL_FLAT if o.is_flat else 0.0 for o in self.fitted]),
            linear=calculate.linear,
            loss=fitting.loss,
            starts=fitting.starts,
            seed=fitting.seed,
        )

    @cached_property
    def sources(self) -> dict[Source, int]:
        """The levels and angles behind the fitted rows, each with its index.

        The model errs about a state, however a table gives it. So rows that count from one ground state share an error.
        """
        found = [source for o in self.fitted if o.quantity for source, _ in o.quantity.sources]
        return {source: index for index, source in enumerate(dict.fromkeys(found))}

    def kind_of(self, source: Source) -> int:
        """The index of the scatter that a `source` has."""
        molecule, by_period = level_of(source).molecule, self.study.recipe.fitting.scatter == "by-period"
        if dimension_of(source) is not ENERGY:
            return SCATTERS.index(Scatter(dimension_of(source)))
        period = min(molecule.atom.period, max(HEAVY_PERIODS))
        on_minima = isinstance(source, OnMinima) or self.species[molecule].subject.on_minima
        return SCATTERS.index(Scatter(ENERGY, period if by_period and period in HEAVY_PERIODS else None, on_minima))

    def usual_scatter(self, dimension: Dimension) -> float:
        """The model's scatter in this `dimension` before any residual is seen.

        Periods 4 and 5 keep the default where they have a scatter of their own: their few rows could not correct it.
        """
        fitting = self.study.recipe.fitting
        of_the_recipe = fitting.model_error or fitting.usual_scatter
        return of_the_recipe if of_the_recipe and dimension is ENERGY else dimension.usual_scatter

    def _noise(self) -> Noise:
        stated, loads = self.study.recipe.fitting.model_error, np.zeros((len(self.fitted), len(self.sources)))
        for row, observation in zip(loads, self.fitted, strict=True):
            assert observation.quantity
            for source, sign in observation.quantity.sources:
                row[self.sources[source]] += sign
        of_the_heavy = stated or ENERGY.usual_scatter
        return Noise(
            loads=loads,
            kinds=np.array([self.kind_of(source) for source in self.sources], int),
            usual=np.array([of_the_heavy if each.period else self.usual_scatter(each.dimension) for each in SCATTERS]),
            stated=np.array([bool(stated) and each.dimension is ENERGY for each in SCATTERS]),
            uncertainties=np.array([self._own_error(o) for o in self.fitted]),
        )

    def _own_error(self, observation: Observation) -> float:
        """What a row shares with no other in the fit: its uncertainty, and the model's error of any gap in it."""
        gaps = [gap for gap, _ in observation.quantity.gaps] if observation.quantity else []
        errors = [error_in_a_fit(gap, self.species[gap.level.molecule], self.study.recipe.errors) for gap in gaps]
        return math.hypot(_uncertainty(observation), *errors)
