"""One state at the fitted integrals."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from workbench.analysis.fitted import Fitted, Value
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.vibrations import MOST_LEVELS, Vibrations
from workbench.core.diatomic.wells import Computed
from workbench.core.energy_model import Character
from workbench.core.geometry import Geometry, bond_pairs
from workbench.core.integrals import TERM_SHIFTS
from workbench.core.molecule import Isotopes
from workbench.core.shapes import bending
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.evaluation import equilibrium
from workbench.reference.masses import reduced_mass

# A flat shape is in doubt if the cost of bending it by PROBE degrees is uncertain by a tenth of what loses an energy.
PROBE, STIFFNESS_WEIGHT = 5.0, 10.0
ROUNDING = 1e-10
DEEP = 4  # quanta: at the rims of a well so deep, nothing is left of v = 0


@dataclass(frozen=True, eq=False)
class Calculated:
    species: Species
    level: Level
    label: str
    geometry: Geometry
    energy: Value
    by_integral: dict[str, float]  # the energy's gradient
    angles: dict[str, Value]  # those that were optimized
    stiffness: Array  # the gradient of what it costs to bend
    character: Character | None
    values: Array  # its molecule's integrals
    has_minimum: bool = True  # False if its search for angles ended at a wall
    tilted: bool = False  # whether its well has a tilt that was fitted to many measured lengths
    flags: list[str] = field(default_factory=list)
    solved: dict[float, Vibrations | None] = field(default_factory=dict)  # by reduced mass
    best_curve: Potential | None = None  # the model's, once it has been made to follow the measurements

    @property
    def linear(self) -> bool:
        """Whether `by_integral` is the state's formula at any values."""
        return self.character is not None and self.character.linear and not self.angles

    @cached_property
    def curve(self) -> Potential | None:
        """The state's potential curve, where the model has one."""
        return self.best_curve or self.species.system.potential(self.level.state)

    @property
    def computed(self) -> Computed | None:
        """What the baseline has of it."""
        baseline = self.species.subject.baseline
        return baseline.states[self.level.state] if baseline else None

    @cached_property
    def r(self) -> float | None:
        """The bond length, in Å."""
        if self.best_curve and self.best_curve.well:
            return self.best_curve.well.length(self.values)[0]
        return self.species.system.length(self.level.state, self.geometry, self.values)

    def allowance_for(self, constant: str) -> str:
        """The name of the allowance for its `constant` r_e or omega_e."""
        return f"tilted {constant}" if self.tilted else constant

    @property
    def holds_a_level(self) -> bool:
        """Whether its curve has any vibrational level. A deep well needs no solving to tell."""
        if not (self.curve and self.curve.dip and self.r):
            return False
        omega_e = self.curve.harmonic_frequency(self.r, self.values, reduced_mass(self.level.molecule, Isotopes()))
        return 0 < DEEP * omega_e < self.curve.dip.depth or self.vibrations(Isotopes()) is not None

    def vibrations(self, isotopes: Isotopes) -> Vibrations | None:
        """The lowest vibrational levels with these `isotopes`, if the state has a curve that holds any."""
        if self.curve is None or self.curve.well is None:
            return None
        mass = reduced_mass(self.level.molecule, isotopes)
        if mass not in self.solved:
            self.solved[mass] = self.curve.vibrations(self.values, mass, MOST_LEVELS)
        return self.solved[mass]


def calculate(fitted: Fitted, level: Level) -> Calculated:
    """A `level` at the integrals that were `fitted`."""
    species, (values, by_x) = fitted.problem.species[level.molecule], fitted.integrals_of(level.molecule)
    system, state, geometry = species.system, level.state, level.geometry
    angles, stiffness, at_a_wall = {}, np.zeros(by_x.shape[1]), False
    if level.angles is None:
        surface, q = equilibrium(species, level, values)
        geometry, at_a_wall = Geometry(level.r, bending.angles_at(system, q)), bending.at_a_wall(surface, q)
        state = min(system.bent_states(state, level.r, values), key=lambda s: system.level(s, geometry, values)[0])
        bent = np.maximum(q - PROBE, np.min(surface.bounds))
        stiffness = STIFFNESS_WEIGHT * (surface.level(bent)[1] - surface.level(q)[1]) @ by_x
        for name, pair in bond_pairs(level.molecule).items():
            angle, gradient = bending.bond_angle(surface, q, pair)
            angles[name] = Value(angle, gradient @ by_x)
    energy, gradient = system.level(state, geometry, values)
    unnamed = [name for name in TERM_SHIFTS if name not in species.subject.integrals]
    label = next((row.state.label for row, own in species.rows if own and not system.sorts_by_symmetry), None)
    return Calculated(
        species=species,
        level=level,
        label=label or system.label(level.state, geometry, values),
        geometry=geometry,
        energy=Value(energy, gradient @ by_x),
        by_integral={
            name: g
            for name, g in zip(system.names, gradient.tolist(), strict=True)
            if abs(g) > ROUNDING and name not in unnamed
        },
        angles=angles,
        stiffness=stiffness,
        character=system.character(state, geometry, values),
        values=values,
        has_minimum=not at_a_wall,
        tilted=fitted.is_tilted(level.molecule),
    )
