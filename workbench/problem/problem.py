"""A study made ready to fit. It holds what `build` found, and gives the arrays that `fitting` takes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.core.molecule import Molecule
from workbench.fitting.task import Noise, Task
from workbench.inputs.study import Study
from workbench.problem.dimensions import DIMENSIONS, ENERGY
from workbench.problem.observations import Observation
from workbench.problem.parameters import Parameters
from workbench.problem.placement import Level
from workbench.problem.quantities import Quantities, Quantity
from workbench.problem.species import Species

STILL_FLAT = 0.05  # degrees: a search for angles comes this close to a flat molecule, or else finds it bent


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

    def quantities(self, quantities: Sequence[Quantity]) -> Quantities:
        """A function from the free parameters to the values and gradients of these `quantities`."""
        return Quantities(quantities, self.species, self.parameters)

    @cached_property
    def task(self) -> Task:
        """The fit, as arrays."""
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

    def _noise(self) -> Noise:
        stated = self.study.recipe.fitting.model_error
        return Noise(
            loads=np.eye(len(self.fitted)),
            kinds=np.array([DIMENSIONS.index(o.dimension) for o in self.fitted], int),
            usual=np.array([stated if stated and each is ENERGY else each.usual_scatter for each in DIMENSIONS]),
            stated=np.array([bool(stated) and each is ENERGY for each in DIMENSIONS]),
            uncertainties=np.array([o.row.uncertainty for o in self.fitted], float),
        )
