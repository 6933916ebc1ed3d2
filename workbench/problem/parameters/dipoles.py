"""The dipole of a state's lowest level, and measured ones as the data that fix the scale of the computed dipoles."""

from collections.abc import Iterator

import numpy as np

from workbench.core.arrays import Array
from workbench.core.diatomic.corrected import DIPOLE_SCALE
from workbench.core.diatomic.vibrations import Vibrations
from workbench.core.molecule import Isotopes, State
from workbench.core.moments import DIPOLE, Moments
from workbench.problem.molecules.species import Species
from workbench.problem.parameters.lengths import Constraint
from workbench.problem.parameters.slots import Parameters
from workbench.reference.masses import centre_of_mass, reduced_mass

DIPOLE_SCATTER = 0.05  # debye, of what is left: a round figure near that of the measured ground states


def computed_dipole(species: Species, state: State, isotopes: Isotopes, at: Vibrations | float) -> float | None:
    """The dipole of a `state` in debye, before any scale: `at` a length, or as the mean in the lowest of some levels.

    It is positive if the hydrogen is. That of an ion is taken about the centre of mass of these `isotopes`.
    """
    baseline, molecule = species.subject.baseline, species.molecule
    if not (baseline and (own := baseline.moments.get(DIPOLE, state, state))):
        return None
    moved = Moments({(DIPOLE, state, state): own}).about(centre_of_mass(molecule, isotopes), molecule.atom.charge)
    r, weights = (at.r, at.functions[:, 0] ** 2) if isinstance(at, Vibrations) else (np.array([at]), np.ones(1))
    return float(moved.elements[DIPOLE, state, state].at(r) @ weights)


def _of_the_lowest_level(species: Species, state: State, isotopes: Isotopes, values: Array) -> float | None:
    curve = species.system.potential(state)
    levels = curve.vibrations(values, reduced_mass(species.molecule, isotopes)) if curve and curve.well else None
    return computed_dipole(species, state, isotopes, levels) if levels else None


def dipoles_of(species: Species, parameters: Parameters) -> Iterator[Constraint]:
    """The measured dipoles of a `species`, if their scale is among the free `parameters`. They have no sign."""
    setting, span = species.subject.integrals.get("dipole_scale"), parameters.spans[species.molecule]
    if not (setting and setting.spec.free and species.subject.baseline):
        return
    usual, weights = parameters(parameters.usual)[0][span], parameters.weights[span][DIPOLE_SCALE]
    held_part = usual[DIPOLE_SCALE] - weights @ parameters.usual
    for row, level in species.rows:
        is_measured = level and row.dipole and row.fit and not (row.computed or row.doubtful)
        if is_measured and level and (ours := _of_the_lowest_level(species, level.state, row.isotopes, usual)):
            yield Constraint(species.molecule, abs(ours) * weights, abs(row.dipole or 0.0) - abs(ours) * held_part)
