"""Cp, S and H of any species at any temperature, as a posterior knows them.

A function's error is that of what its partition function rests on. Each such input is changed a little, and the
function's change is its load on that input.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np
from scipy import constants

from workbench.analysis.omega.levels import components_of
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.properties import sound_levels
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.analysis.value import Value
from workbench.core import thermal
from workbench.core.arrays import Array
from workbench.core.gas import Gas
from workbench.core.molecule import Atom, Isotopes, Molecule
from workbench.core.thermal import BOLTZMANN, ROOM, Ladder, Partition
from workbench.errors import InputError
from workbench.problem.observations import between_lowest_levels
from workbench.problem.quantities.effects import Effect
from workbench.problem.quantities.heats import heat_of
from workbench.problem.quantities.parts import Constant
from workbench.problem.quantities.zero_point import is_quasi_linear
from workbench.reference import partitions
from workbench.reference.masses import molar_mass, reduced_mass
from workbench.reference.minima import minimum

STEP = 0.01  # of an input, as a share or in eV
ELECTRON_MASS = constants.value("electron mass in u")
Make = Callable[[Array], Partition]  # q at some temperatures


@dataclass(frozen=True, eq=False)
class Part:
    """One electronic state, or a whole atom."""

    height: Value
    partition: Make
    changed: list[tuple[Value, Make]]  # each input that is in doubt, and q with that a STEP larger


def _ladder(state: Calculated, isotopes: Isotopes) -> Ladder | None:
    """The levels on the curve of a `state`, from v = 0, with Kratzer's D."""
    levels, curve = sound_levels(state, isotopes), state.curve
    if levels is None or curve is None:
        return None
    mass, lowest = reduced_mass(state.level.molecule, isotopes), levels.energies[0]
    B, G = levels.rotational_constants(mass), levels.energies - lowest
    quantum = G[1] if len(G) > 1 else 2 * (lowest - curve.minimum.number)
    return Ladder(G, B, 4 * B[0] ** 3 / quantum**2, curve.potential.rim(curve.values) - lowest)


def _by_sigma(state: Calculated) -> Array:
    """The spin–orbit energy of each spin projection, from −S up."""
    own, components = state.level.state, components_of(state)
    Sigmas = np.array([each.sublevel.component.Sigma * np.sign(each.sublevel.component.Lambda) for each in components])
    if not own.Lambda:
        Sigmas = np.array([abs(each.sublevel.component.Sigma) for each in components])
    offsets, wanted = np.array([each.offset.number for each in components]), np.arange(-own.spin, own.spin + 1)
    if not components:
        return 0 * wanted
    return np.array([offsets[Sigmas == (Sigma if own.Lambda else abs(Sigma))].mean() for Sigma in wanted])


def _relative(value: Value | None) -> list[Value]:
    return [value * (1 / value.number)] if value and value.number else []


def _on_a_curve(posterior: Posterior, state: Calculated, isotopes: Isotopes) -> Iterator[Part]:
    ladder, lowest = _ladder(state, isotopes), state.vibrational_level(isotopes)
    if ladder is None or lowest is None:
        return
    by_Sigma, own, larger = _by_sigma(state), state.level.state, 1 + STEP
    if not len(energies := ladder.levels(own, by_Sigma)[0]):
        return

    def make(ladder: Ladder, by_Sigma: Array = by_Sigma) -> Make:
        return lambda T: thermal.of_a_ladder(T, ladder, own, by_Sigma)[1]

    def effect(kind: str) -> Value:
        return state.mean.of(Effect(kind, state.level), 1.0)

    changed = []
    if state is posterior.spectra[state.level.molecule].ground:  # any other counts mostly by its height
        B, quantum = (posterior.value(Constant(state.level, name), isotopes) for name in ("B0", "delta_G"))
        depth = min((each.offset for each in components_of(state)), key=lambda each: each.number, default=None)
        changed += [(each, make(replace(ladder, B=ladder.B * larger))) for each in [*_relative(B), effect("ladder")]]
        changed += [(each, make(replace(ladder, G=ladder.G * larger))) for each in _relative(quantum)]
        changed += [(each, make(ladder, by_Sigma * larger)) for each in _relative(depth)]
        changed.append((effect("non_rigidity"), make(replace(ladder, D=ladder.D * larger))))
        # Levels behind the centrifugal barrier are left out. So large a step spans several of them.
        changed.append((effect("quasi_bound") * (1 / 10), make(replace(ladder, rim=ladder.rim * (1 + 10 * STEP)))))
    yield Part(lowest + float(energies.min()), make(ladder), changed)


def _at_a_minimum(posterior: Posterior, state: Calculated, isotopes: Isotopes) -> Iterator[Part]:
    molecule, ground = state.level.molecule, posterior.spectra[state.level.molecule].ground
    point, gap = (
        minimum(molecule, state.level.state),
        between_lowest_levels(state.species, state.level, ground.level, isotopes),
    )
    height = posterior.value(gap, isotopes) if gap else None
    if point is None or height is None or "autodetaching" in state.flags:
        return

    def make(scales: partitions.Scales) -> Make:
        if molecule.diatomic:
            return partial(partitions.of_molecule, molecule=molecule, isotopes=isotopes, scales=scales)
        return partial(partitions.of_a_minimum, molecule=molecule, point=point, isotopes=isotopes, scales=scales)

    is_floppy = is_quasi_linear(state.species, state.level) or partitions.is_flat(molecule, point)
    kinds = [each.name for each in fields(partitions.Scales) if is_floppy or each.name != "floppy_bend"]
    changed = [
        (state.mean.of(Effect(kind, state.level), 1.0), make(partitions.Scales(**{kind: 1 + STEP}))) for kind in kinds
    ]
    if state is ground or not molecule.diatomic:
        yield Part(height, make(partitions.Scales()), changed)


def _parts(posterior: Posterior, gas: Gas, zero: Value) -> list[Part]:
    fragment = gas.fragment
    if isinstance(fragment, Molecule):
        spectrum = posterior.spectra[fragment]
        find = _on_a_curve if spectrum.ground.curve else _at_a_minimum
        return [part for state in spectrum.states for part in find(posterior, state, gas.isotopes)]
    if isinstance(fragment, Atom):
        return [Part(zero, partial(partitions.of_atom, atom=fragment), [])]
    if len(gas.hydrogens) == 2:
        mean, make = next(iter(posterior.spectra.values())).ground.mean, partitions.of_hydrogen
        doubts = {"computed_length": partitions.Scales(computed_length=1 + STEP)}
        doubts["non_rigidity"] = partitions.Scales(non_rigidity=1 + STEP)
        changed: list[tuple[Value, Make]] = [
            (mean.of(Effect(kind, "H2"), 1.0), partial(make, mass_numbers=gas.hydrogens, scales=scales))
            for kind, scales in doubts.items()
        ]
        return [Part(zero, partial(make, mass_numbers=gas.hydrogens), changed)]
    unpaired = (len(gas.hydrogens) - gas.charge) % 2
    return [Part(zero, partial(thermal.degeneracy, count=1 + unpaired), [])]


def inner_partition(posterior: Posterior, gas: Gas, T: Array) -> Partition:
    """The q of a `gas` without translation."""
    zero = Value(0.0, np.zeros(len(posterior.fitted.solution.x)))
    return thermal.of_states([(part.height.number, part.partition(T)) for part in _parts(posterior, gas, zero)])


def _three(partition: Partition) -> Array:
    """Cp, S and H less that at the first T, in eV and K."""
    return np.array(
        [BOLTZMANN * partition.heat_capacity, BOLTZMANN * partition.entropy, partition.energy - partition.energy[0]]
    )


@dataclass(frozen=True, eq=False)
class Functions:
    """Of one species at one temperature, in eV and K."""

    Cp: Value
    S: Value
    H: Value  # ΔfH(298 K) + H(T) − H(298 K)


class IdealGas:
    """One `gas` at 1 bar. A plain name has its element's mean mass, as in tables."""

    def __init__(self, posterior: Posterior, gas: Gas) -> None:
        try:
            heat = posterior.value(heat_of(gas, Thermochemistry(posterior).ground, warm=True), gas.isotopes)
        except InputError as error:
            raise InputError(f"{gas.name} has no thermodynamic functions, as {error}.") from None
        assert heat
        self.gas, self._parts = gas, _parts(posterior, gas, heat * 0.0)
        if not self._parts or not posterior.fitted.determined(heat.gradient):
            raise InputError(f"this recipe gives {gas.name} no heat, or no vibrations. The recipe atlas does.")
        # Heats count the electron at rest, so as a gas it has an enthalpy of its own.
        self.heat = heat + (0.0 if gas.element or gas.hydrogens else thermal.TRANSLATION)
        self._mass = molar_mass(gas.element, gas.mass_number, gas.hydrogens) - gas.charge * ELECTRON_MASS

    def inner(self, T: Array) -> Partition:
        """Its q without translation."""
        return thermal.of_states([(part.height.number, part.partition(T)) for part in self._parts])

    def plain(self, T: Array) -> Array:
        """Cp, S and H at the temperatures `T`, with no errors."""
        T = np.append(ROOM, T)
        return _three(self.inner(T) * thermal.translation(T, self._mass))[:, 1:] + [[0], [0], [self.heat.number]]

    def _slopes(self, T: Array) -> Iterator[tuple[Value, Array]]:
        """Each input that is in doubt, with the derivatives of the three functions by it."""
        usual = [(part.height.number, part.partition(T)) for part in self._parts]
        before = _three(thermal.of_states(usual))
        for index, (part, (height, own)) in enumerate(zip(self._parts, usual, strict=True)):
            cases = [(doubt, (height, make(T)), STEP) for doubt, make in part.changed]
            cases.append((part.height, (height + STEP**2, own), STEP**2))
            for doubt, state, step in cases:
                yield doubt, (_three(thermal.of_states([*usual[:index], state, *usual[index + 1 :]])) - before) / step

    def functions(self, T: Array) -> list[Functions]:
        """Those at each of the temperatures `T`."""
        slopes, found = list(self._slopes(np.append(ROOM, T))), []
        for index, (Cp, S, H) in enumerate(self.plain(T).T, 1):
            values = [self.heat.mapped(Cp, 0.0), self.heat.mapped(S, 0.0), self.heat.mapped(H, 1.0)]
            for doubt, slope in slopes:
                values = [value + doubt.mapped(0.0, each) for value, each in zip(values, slope[:, index], strict=True)]
            found.append(Functions(*values))
        return found
