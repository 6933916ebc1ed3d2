"""Every state of every molecule, with its flags and its effects."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

from workbench.analysis.fitted import Fitted
from workbench.analysis.states.calculated import Calculated, calculate
from workbench.analysis.states.flags import flags_of
from workbench.analysis.states.state_effects import with_effects
from workbench.analysis.value import Mean, Value
from workbench.core.molecule import Molecule
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.parts import BondAngle, Quantity


def _place(state: Calculated, energy: Value) -> tuple[bool, float]:
    """A key to sort by. Degenerate states keep their order, and one without a minimum comes last."""
    return not state.has_minimum, round(energy.number, 9)


@dataclass(frozen=True, eq=False)
class Spectrum:
    at: dict[Level, Calculated]  # the listed states, and those of rows with a geometry of their own
    listed: list[Level]  # from the lowest up, as the fit has them
    lowest: Level  # the ground state's

    @cached_property
    def states(self) -> list[Calculated]:
        """Each state at its own geometry, from the lowest up."""
        states = [self.at[level] for level in self.listed]
        return sorted(states, key=lambda state: _place(state, state.energy)) if self.ground.mean.conditioned else states

    @property
    def ground(self) -> Calculated:
        """The ground state: the one that the data name, or else the lowest."""
        return self.at[self.lowest]

    def flagged(self, levels: Collection[Level], flag: str) -> "Spectrum":
        """A copy with one more `flag` on these `levels`."""
        more = {level: replace(s, flags=[*s.flags, flag]) for level, s in self.at.items() if level in levels}
        return replace(self, at=self.at | more)

    def at_mean(self, mean: Mean) -> "Spectrum":
        """A copy that lies at this `mean`."""
        ground = replace(self.ground, mean=mean)
        at = {level: replace(state, mean=mean, below=state.below and ground) for level, state in self.at.items()}
        return replace(self, at=at | {self.lowest: ground})


Spectra = dict[Molecule, Spectrum]


def spectrum(fitted: Fitted, species: Species, only: Collection[Level] | None = None) -> Spectrum:
    """All states of a `species` as `fitted`, or `only` these and what it takes to find the ground state."""
    given = fitted.problem.grounds.get(species.molecule)
    if only is None:
        listed, only = species.levels, [level for _, level in species.rows if level]
    else:
        listed = [given] if given else [level for level in species.levels if level.state.root == 1]
    at = {level: calculate(fitted, level) for level in dict.fromkeys([*listed, *only])}
    listed = sorted(listed, key=lambda level: _place(at[level], at[level].fitted_energy))
    lowest = given or listed[0]
    at = {level: replace(state, flags=flags_of(state, at[lowest], fitted.molecules)) for level, state in at.items()}
    ground = with_effects(at[lowest], at[lowest])
    at = {level: ground if level == lowest else with_effects(state, ground) for level, state in at.items()}
    return Spectrum(at, listed, lowest)


def all_spectra(fitted: Fitted, asked: Collection[Molecule] = ()) -> Spectra:
    """The states of every molecule, fitted or only predicted.

    If some were `asked` for, those of other atoms get only their ground states and the states that have rows.
    """
    atoms, found = {molecule.atom for molecule in asked}, {}
    for molecule, species in fitted.problem.species.items():
        is_aside = bool(asked) and molecule.atom not in atoms and not species.subject.baseline  # which is quick
        needed = [level for _, level in species.rows if level]
        found[molecule] = spectrum(fitted, species, needed if is_aside else None)
    return found


@dataclass(frozen=True)
class Measurable:
    """A state as it would be measured."""

    state: Calculated
    quantity: Quantity
    value: Value

    @property
    def kind(self) -> str:
        """The kind of row that would give it."""
        if isinstance(self.quantity.plus, BondAngle):
            return "angle"
        return "Te" if self.quantity.minus else "energy"


def measurable(spectra: Spectra) -> list[Measurable]:
    """The energy of each ground state in the `spectra`, and the Te of every other state."""
    found = []
    for each in spectra.values():
        ground = each.ground
        for state in (state for state in each.states if state.has_minimum):
            if state is ground:
                found.append(Measurable(state, Quantity(state.level), state.energy))
            else:
                found.append(Measurable(state, Quantity(state.level, ground.level), state.energy - ground.energy))
    return found
