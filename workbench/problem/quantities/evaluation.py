"""Values and gradients, with respect to the free parameters, of any set of energies and angles."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy.sparse import csr_array

from workbench.core.arrays import Array
from workbench.core.diatomic.wells import Well
from workbench.core.energy_model import EnergyModel
from workbench.core.molecule import Molecule
from workbench.core.shapes import bending
from workbench.core.valence.blocks import Block
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.parameters.slots import Parameters
from workbench.problem.quantities.gaps import weights_of
from workbench.problem.quantities.parts import (
    BondAngle,
    FromAtoms,
    LowestLevel,
    OnMinima,
    Part,
    Quantity,
    level_of,
)
from workbench.problem.quantities.stacks import BlockStack, WellStack
from workbench.reference.masses import reduced_mass

Equilibria = dict[Level, tuple[bending.Surface, Array]]


def equilibrium(species: Species, level: Level, values: Array) -> tuple[bending.Surface, Array]:
    """The bending surface of a `level` of this `species` at the integrals `values`, and its lowest minimum."""
    surface = bending.surface(species.system, level.state, level.r, values)
    return surface, bending.minima(surface)[0]


def _system(part: Part, species: Species) -> EnergyModel:
    return species.twin.system if species.twin and isinstance(part, OnMinima) else species.system


def _span(part: Part, parameters: Parameters) -> slice:
    """Where the integrals of a `part` lie in θ."""
    return (parameters.twin_spans if isinstance(part, OnMinima) else parameters.spans)[level_of(part).molecule]


def _evaluate(part: Part, species: Species, values: Array, known: Equilibria) -> tuple[float, Array]:
    """One part, with its gradient by the integrals. A search for angles is kept in `known` for the other parts."""
    level, system = level_of(part), _system(part, species)
    if level not in known and (isinstance(part, BondAngle) or level.angles is None):
        known[level] = equilibrium(species, level, values)
    if isinstance(part, BondAngle):
        return bending.bond_angle(*known[level], part.pair)
    if level.angles is None:  # at a minimum, moving the angle changes the energy only in second order
        surface, q = known[level]
        energy, gradient = surface.level(q)
    else:
        energy, gradient = system.level(level.state, level.geometry, values)
    if isinstance(part, FromAtoms):
        return energy - system.separated() @ values, gradient - system.separated()
    return energy, gradient


def _expression(part: Part, species: Species) -> Block | Well | None:
    """What gives a part without a search, and so can be stacked."""
    system = _system(part, species)
    if isinstance(part, OnMinima):
        return system.well(part.level.state, part.level.geometry)
    if isinstance(part, LowestLevel) and (curve := system.potential(part.level.state)):
        return curve.level(reduced_mass(species.molecule, part.isotopes), part.v)
    if isinstance(part, Level) and part.angles is not None:
        return system.block(part.state, part.geometry) or system.well(part.state, part.geometry)
    return None


def _of_the_gaps(
    quantity: Quantity, species: Mapping[Molecule, Species], parameters: Parameters
) -> Iterator[tuple[slice, Array]]:
    """For each gap of a `quantity`: where its molecule's integrals lie in θ, and what each adds to it."""
    for gap, sign in quantity.gaps:
        own = species[gap.level.molecule]
        coefficients = weights_of(gap, own) @ own.system.component_shifts(gap.level.state)
        yield parameters.spans[gap.level.molecule], sign * coefficients


class Quantities:
    """Some `quantities` as a function of the free parameters. Each part is evaluated once."""

    def __init__(
        self, quantities: Sequence[Quantity], species: Mapping[Molecule, Species], parameters: Parameters
    ) -> None:
        self.species, self.parameters = species, parameters
        parts = dict.fromkeys(part for quantity in quantities for part, _ in quantity.parts)
        found = {part: _expression(part, species[level_of(part).molecule]) for part in parts}
        blocks = {part: each for part, each in found.items() if isinstance(each, Block)}
        wells = {part: each for part, each in found.items() if isinstance(each, Well)}
        self.stacks: list[BlockStack | WellStack] = []
        if blocks:
            self.stacks.append(BlockStack(list(map(level_of, blocks)), list(blocks.values()), parameters))
        if wells:
            self.stacks.append(WellStack(list(wells.values()), [_span(part, parameters) for part in wells]))
        self.singles = [part for part, each in found.items() if each is None]
        index = {part: i for i, part in enumerate([*blocks, *wells, *self.singles])}
        signs = np.zeros((len(quantities), len(index)))
        for row, quantity in zip(signs, quantities, strict=True):
            for part, sign in quantity.parts:
                row[index[part]] += sign
        self.signs = csr_array(signs)  # a part that has no value must spoil only its own quantities
        self.offsets = np.array([quantity.offset for quantity in quantities])
        self.by_atom_heats = np.zeros((len(quantities), len(parameters.free)))
        for row, quantity in zip(self.by_atom_heats, quantities, strict=True):
            if quantity.element in parameters.atom_heats:
                row[parameters.atom_heats[quantity.element]] = 1
        self.gaps = [(i, *gap) for i, each in enumerate(quantities) for gap in _of_the_gaps(each, species, parameters)]
        self._last: tuple[bytes, tuple[Array, Array]] | None = None

    @property
    def linear(self) -> bool:
        """Whether all are linear in the free parameters."""
        return not self.singles and not self.parameters.has_ties and all(stack.linear for stack in self.stacks)

    def _one_by_one(self, theta: Array, by_x: Array) -> tuple[Array, Array]:
        """The parts that no stack holds."""
        values, jacobian = np.zeros(len(self.singles)), np.zeros((len(self.singles), by_x.shape[1]))
        known: Equilibria = {}
        for i, part in enumerate(self.singles):
            molecule = level_of(part).molecule
            span = self.parameters.spans[molecule]
            values[i], gradient = _evaluate(part, self.species[molecule], theta[span], known)
            jacobian[i] = gradient @ by_x[span]
        return values, jacobian

    def __call__(self, x: Array) -> tuple[Array, Array]:
        """The values at the parameters `x`, and their Jacobian. A fit asks for one point several times in a row."""
        last = self._last
        if last is None or last[0] != x.tobytes():
            last = self._last = x.tobytes(), self._at(x)
        values, jacobian = last[1]
        return values.copy(), jacobian.copy()

    def _at(self, x: Array) -> tuple[Array, Array]:
        theta, by_x = self.parameters(x)
        found = [*(stack(theta, by_x) for stack in self.stacks), self._one_by_one(theta, by_x)]
        values, jacobian = np.concatenate([each[0] for each in found]), np.concatenate([each[1] for each in found])
        sums = self.signs @ values + self.offsets + self.by_atom_heats @ x
        slopes = self.signs @ jacobian + self.by_atom_heats
        for index, span, coefficients in self.gaps:
            sums[index] += coefficients @ theta[span]
            slopes[index] += coefficients @ by_x[span]
        return sums, slopes


def by_every_integral(
    quantity: Quantity, species: Mapping[Molecule, Species], parameters: Parameters, x: Array
) -> Array:
    """The gradient of a `quantity` by all of θ, at the parameters `x`. The stacks leave out those that are held."""
    theta, known = parameters(x)[0], Equilibria()
    gradient = np.zeros(len(theta))
    for part, sign in quantity.parts:
        span = _span(part, parameters)
        gradient[span] += sign * _evaluate(part, species[level_of(part).molecule], theta[span], known)[1]
    for span, coefficients in _of_the_gaps(quantity, species, parameters):
        gradient[span] += coefficients
    return gradient
