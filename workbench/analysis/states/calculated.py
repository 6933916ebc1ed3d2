"""One state: at the fitted integrals, or at the mean of the posterior."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.states.curve import Curve, Shapes
from workbench.analysis.value import Mean, Term, Value
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.vibrations import Vibrations
from workbench.core.diatomic.wells import Computed
from workbench.core.energy_model import Character
from workbench.core.geometry import Geometry, bond_pairs
from workbench.core.integrals import TERM_SHIFTS
from workbench.core.molecule import Isotopes
from workbench.core.shapes import bending
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.effects import ISOTOPE, Effect
from workbench.problem.quantities.evaluation import equilibrium
from workbench.reference.masses import isotope_share

# A flat shape is in doubt if the cost of bending it by PROBE degrees is uncertain by a tenth of what loses an energy.
PROBE, STIFFNESS_WEIGHT = 5.0, 10.0
ROUNDING = 1e-10


@dataclass(frozen=True, eq=False)
class Calculated:
    """Its fields are what the fit gives. Its properties lie at its `mean`."""

    species: Species
    level: Level
    label: str
    geometry: Geometry
    fitted_energy: Value
    by_integral: dict[str, float]  # the energy's gradient
    angles: dict[str, Value]  # those that were optimized
    stiffness: Array  # the gradient of what it costs to bend
    character: Character | None
    fitted_values: Array  # its molecule's integrals θ
    by_x: Array  # dθ/dx
    mean: Mean
    has_minimum: bool = True  # False if its search for angles ended at a wall
    flags: list[str] = field(default_factory=list)
    effects: Mapping[Effect, float] = field(default_factory=dict)  # on its energy, each with its load
    shapes: Shapes = field(default_factory=dict)  # the further ones on its curve
    tail: float = 0.0  # what the end of its curve is known to lack of its limit
    below: "Calculated | None" = None  # the ground state, if it lies at that one's bond length

    @property
    def linear(self) -> bool:
        """Whether `by_integral` is the state's formula at any values."""
        return self.character is not None and self.character.linear and not self.angles

    @property
    def potential(self) -> Potential | None:
        """The model's curve, where it has one."""
        return self.species.system.potential(self.level.state)

    @property
    def computed(self) -> Computed | None:
        """What the baseline has of it."""
        baseline = self.species.subject.baseline
        return baseline.states[self.level.state] if baseline else None

    @cached_property
    def own_level(self) -> Level:
        """The level to which its effects belong. A state with a curve has the same ones at every length."""
        return self.species.placement.of_state(self.level.state) if self.potential else self.level

    @cached_property
    def values(self) -> Array:
        """Its molecule's integrals."""
        return self.fitted_values + self.by_x @ self.mean.shift

    def of_the_integrals(self, coefficients: Array) -> Value:
        """The sum of its molecule's integrals, with these `coefficients`."""
        return Value(float(coefficients @ self.values), coefficients @ self.by_x)

    @property
    def separated_atoms(self) -> Value:
        return self.of_the_integrals(self.species.system.separated())

    @cached_property
    def curve(self) -> Curve | None:
        """Its curve, with all its errors."""
        if self.potential is None:
            return None
        shapes = {effect: ("lift", load) for effect, load in self.effects.items()} | dict(self.shapes)
        tail = self.tail if self.mean.conditioned else 0.0
        return Curve(self.own_level, self.potential, self.values, self.by_x, self.mean, shapes, tail)

    @cached_property
    def length(self) -> Value | None:
        """The bond length at which it lies on its curve."""
        if self.curve is None:
            return None
        if self.level.r is not None:
            return Value(self.level.r, 0 * self.mean.shift)
        return self.below.length if self.below else self.curve.length

    @property
    def r(self) -> float | None:
        """The bond length, in Å."""
        return self.length.number if self.length else self.geometry.r

    @cached_property
    def energy(self) -> Value:
        """Its energy, from the separated atoms."""
        if self.curve and self.length:
            is_at_its_minimum = self.level.r is None and self.below is None
            energy = self.curve.minimum if is_at_its_minimum else self.curve.above(self.length)
        else:
            effects = (self.mean.of(effect, load) for effect, load in self.effects.items())
            energy = sum(effects, self.mean.moved(self.fitted_energy))
        return energy.named(Term(self.level))

    def _isotope_effect(self, isotopes: Isotopes) -> Value:
        """Isotopologues share their curves only as far as Born and Oppenheimer's approximation holds."""
        if self.potential and (share := isotope_share(self.level.molecule, isotopes)):
            return self.mean.of(Effect(ISOTOPE, self.own_level, str(isotopes)), share)
        return Value(0.0, 0 * self.mean.shift)

    def minimum(self, isotopes: Isotopes) -> Value:
        """Its energy, as Te and De count it with these `isotopes`."""
        return self.energy + self._isotope_effect(isotopes)

    def vibrations(self, isotopes: Isotopes) -> Vibrations | None:
        """The vibrational levels with these `isotopes`, if the state has a curve that holds any."""
        return self.curve.vibrations(isotopes) if self.curve else None

    def vibrational_level(self, isotopes: Isotopes, v: int = 0) -> Value | None:
        """The energy of the level `v` on its curve, with these `isotopes`."""
        if self.curve is None or (level := self.curve.level(isotopes, v)) is None:
            return None
        terms = [Term(self.level)]
        terms += [Term(self.level, f"v = {v}", is_a_detail=True)] if v else []
        terms += [] if isotopes.has_light_hydrogen else [Term(self.level, isotopes.hydrogen_symbol, is_an_isotope=True)]
        return (level + self._isotope_effect(isotopes)).named(*terms)


def calculate(fitted: Fitted, level: Level) -> Calculated:
    """A `level` at the integrals that were `fitted`, with no effects yet."""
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
        fitted_energy=Value(energy, gradient @ by_x),
        by_integral={
            name: g
            for name, g in zip(system.names, gradient.tolist(), strict=True)
            if abs(g) > ROUNDING and name not in unnamed
        },
        angles=angles,
        stiffness=stiffness,
        character=system.character(state, geometry, values),
        fitted_values=values,
        by_x=by_x,
        mean=Mean(np.zeros(by_x.shape[1])),
        has_minimum=not at_a_wall,
    )
