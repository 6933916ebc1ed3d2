"""Every state of every molecule at the fitted integrals, with a flag wherever the model is known to do badly."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from workbench.core import bending
from workbench.core.arrays import Array
from workbench.core.energy_model import Character
from workbench.core.geometry import Geometry, bond_pairs
from workbench.core.molecule import Molecule
from workbench.jobs.fitter.solve import Solution
from workbench.problem.problem import Problem
from workbench.problem.quantities import BondAngle, Quantity, equilibrium
from workbench.problem.species import Level, Species

# The further error of a flagged prediction, in eV. docs/accuracy.md sets these against the known misses.
FLAG_ERRORS = {"repulsive": 3.0, "promotion": 2.0, "estimated-term": 0.5}
FURTHER_BOND_ERROR = 1.0  # for each bond after the first, when only diatomics were fitted


@dataclass
class Calculated:
    species: Species
    level: Level
    label: str
    geometry: Geometry
    energy: float
    by_integral: dict[str, float]
    gradient: Array  # with respect to the free parameters
    angles: dict[str, tuple[float, Array]]  # those that were optimized, each with its gradient
    stiffness: Array  # the gradient of what it costs to bend: a flat shape is undetermined if this is
    character: Character | None = None
    linear: bool = False  # whether `by_integral` is the state's formula at any values
    flags: list[str] = field(default_factory=list)

    @property
    def extra_error(self) -> float:
        errors = FLAG_ERRORS | {"from-diatomics": FURTHER_BOND_ERROR * (len(self.level.molecule.ligands) - 1)}
        return float(np.linalg.norm([errors.get(flag, 0.0) for flag in self.flags]))


@dataclass(frozen=True)
class Spectrum:
    states: list[Calculated]  # from the lowest up
    ground: Calculated


def _calculate(species: Species, level: Level, values: Array, by_x: Array) -> Calculated:
    system, state, geometry, angles = species.system, level.state, level.geometry, {}
    stiffness = np.zeros(by_x.shape[1])
    if level.angles is None:
        surface, q = equilibrium(species, level, values)
        geometry = Geometry(level.r, bending.angles_at(system, q))
        state = min(system.bent_states(state, level.r, values), key=lambda s: system.level(s, geometry, values)[0])
        stiffness = 10 * (surface.level(np.maximum(q - 5, np.min(surface.bounds)))[1] - surface.level(q)[1]) @ by_x
        for name, pair in bond_pairs(level.molecule).items():
            angle, gradient = bending.bond_angle(surface, q, pair)
            angles[name] = angle, gradient @ by_x
    energy, gradient = system.level(state, geometry, values)
    by_integral = {name: g for name, g in zip(system.names, gradient.tolist(), strict=True) if abs(g) > 1e-10}
    found = Calculated(
        species, level, level.state.label, geometry, energy, by_integral, gradient @ by_x, angles, stiffness
    )
    found.character = system.character(state, geometry, values)
    found.linear = found.character is not None and found.character.linear and not angles
    if not system.sorts_by_symmetry:  # a row may have named its one state
        own = system.label(state, geometry, values)
        found.label = next((row.state.label for row, placed in species.rows if placed), own)
    return found


def _bonding(state: Calculated, s_fraction: float) -> float:
    """Σ over the bonds of +1 for a singlet pair and −1 for a triplet, between the ligand and a hybrid towards it."""
    share = {"J_s": s_fraction, "J_sigma": 1 - s_fraction, "J_s_sigma": (s_fraction * (1 - s_fraction)) ** 0.5}
    return sum(part * state.character.operators[name] for name, part in share.items()) if state.character else 0.0


def _promoted(state: Calculated) -> float:
    """How many s electrons have gone into p."""
    return (
        sum((2 - term.n_s) * weight for term, weight in state.character.composition.items()) if state.character else 0
    )


def _flags(state: Calculated, ground: Calculated, fitted: set[Molecule]) -> list[str]:
    species = state.species
    if not state.character:
        return []
    guessed = {*species.system.estimated, *species.subject.terms.estimates}
    if species.molecule.diatomic:
        against, raised = max(0.0, -_bonding(state, 0)), _promoted(state)
        mixed = against + raised > 0.5  # a state may be partly the one and partly the other
        repulsive, promoted = (
            against > 0.35 or (mixed and against > raised),
            raised > 0.5 or (mixed and raised >= against),
        )
    else:  # the bonds themselves need promotion, so compare with the ground state
        repulsive = _bonding(state, 0.25) < _bonding(ground, 0.25) - 1.1
        promoted = _promoted(state) > _promoted(ground) + 0.5
    flags = {
        "repulsive": repulsive,
        "promotion": promoted,
        "estimated-term": sum(w for term, w in state.character.composition.items() if term in guessed) > 0.15,
        "vertical": species.is_vertical(state.level),
        "extrapolated": bool(fitted) and all(other.atom != species.molecule.atom for other in fitted),
        "from-diatomics": bool(fitted) and not species.molecule.diatomic and all(other.diatomic for other in fitted),
    }
    return [flag for flag, applies in flags.items() if applies]


def spectra(problem: Problem, solution: Solution, only: set[Level] | None = None) -> dict[Molecule, Spectrum]:
    """All states, or `only` these and what it takes to find the ground state."""
    (theta, by_x), found = problem.parameters(solution.x), {}
    fitted = {o.row.molecule for o, used in zip(problem.fitted, solution.weights.used, strict=True) if used}
    for molecule, species in problem.species.items():
        span, given = problem.parameters.spans[molecule], problem.grounds.get(molecule)
        levels = [
            v for v in species.levels if only is None or v in only or v == given or (not given and v.state.root == 1)
        ]
        states = [_calculate(species, level, theta[span], by_x[span]) for level in levels]
        states.sort(key=lambda state: round(state.energy, 9))
        ground = next((state for state in states if state.level == given), states[0])
        for state in states:
            state.flags = _flags(state, ground, fitted)
        found[molecule] = Spectrum(states, ground)
    return found


def measurable(spectra: dict[Molecule, Spectrum]) -> list[tuple[Calculated, Quantity, float, Array]]:
    """Each state as it would be measured, with value and gradient: the ground state's energy, and every other's Te."""
    found = []
    for spectrum in spectra.values():
        ground = spectrum.ground
        for state in spectrum.states:
            if state is ground:
                found.append((state, Quantity(state.level), state.energy, state.gradient))
            else:
                height = state.energy - ground.energy, state.gradient - ground.gradient
                found.append((state, Quantity(state.level, ground.level), *height))
    return found


def named(state: Calculated, quantity: Quantity) -> dict[str, Any]:
    kind = "angle" if isinstance(quantity.plus, BondAngle) else "Te" if quantity.minus else "energy"
    return {"molecule": state.species.name, "state": state.label, "root": state.level.state.root, "kind": kind}
