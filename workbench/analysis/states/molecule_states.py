"""Every state of every molecule at the fitted integrals, with its flags."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

from workbench.analysis.errors.flags import flags_of
from workbench.analysis.fitted import Fitted, Value
from workbench.analysis.states.calculated import Calculated, calculate
from workbench.core.molecule import Molecule
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.parts import BondAngle, Quantity


@dataclass(frozen=True, eq=False)
class Spectrum:
    at: dict[Level, Calculated]  # the listed states, and those of rows with a geometry of their own
    listed: list[Level]  # from the lowest up
    lowest: Level  # the ground state's

    @cached_property
    def states(self) -> list[Calculated]:
        """Each state at its own geometry, from the lowest up."""
        return [self.at[level] for level in self.listed]

    @cached_property
    def ground(self) -> Calculated:
        """The ground state: the one that the data name, or else the lowest."""
        return self.at[self.lowest]

    def flagged(self, levels: Collection[Level], flag: str) -> "Spectrum":
        """A copy with one more `flag` on these `levels`."""
        more = {level: replace(s, flags=[*s.flags, flag]) for level, s in self.at.items() if level in levels}
        return replace(self, at=self.at | more)


Spectra = dict[Molecule, Spectrum]
# An atlas is fitted once, and asked about many molecules. The flag is True for a spectrum of the fitted states alone.
_CALCULATED: WeakKeyDictionary[Fitted, dict[tuple[Molecule, bool], Spectrum]] = WeakKeyDictionary()


def spectrum(fitted: Fitted, species: Species, only: Collection[Level] | None = None) -> Spectrum:
    """All states of a `species` as `fitted`, or `only` these and what it takes to find the ground state."""
    given = fitted.problem.grounds.get(species.molecule)
    if only is None:
        listed, only = species.levels, [level for _, level in species.rows if level]
    else:
        listed = [given] if given else [level for level in species.levels if level.state.root == 1]
    at = {level: calculate(fitted, level) for level in dict.fromkeys([*listed, *only])}
    # Degenerate states keep their order. One without a minimum has no place, and cannot be the ground state.
    listed = sorted(listed, key=lambda level: (not at[level].has_minimum, round(at[level].energy.number, 9)))
    ground, molecules = at[given or listed[0]], {o.row.molecule for o in fitted.of_the_data}
    at = {level: replace(state, flags=flags_of(state, ground, molecules)) for level, state in at.items()}
    return Spectrum(at, listed, ground.level)


def all_spectra(fitted: Fitted, asked: Collection[Molecule] = ()) -> Spectra:
    """The states of every molecule, fitted or only predicted.

    If some were `asked` for, those of other atoms get only their ground states and the states that were fitted.
    """
    atoms, known, found = {molecule.atom for molecule in asked}, _CALCULATED.setdefault(fitted, {}), {}
    for molecule, species in fitted.problem.species.items():
        is_aside = bool(asked) and molecule.atom not in atoms
        if (molecule, is_aside) not in known:
            needed = [level for row, level in species.rows if level and row.fitted]
            known[molecule, is_aside] = spectrum(fitted, species, needed if is_aside else None)
        found[molecule] = known[molecule, is_aside]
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
