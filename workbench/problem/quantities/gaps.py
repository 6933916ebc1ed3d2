"""A gap between the Ω components of one state, and what the model may miss of it."""

import numpy as np

from workbench.core.arrays import Array
from workbench.core.moments import SPIN_ORBIT
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.effects import CROSSING, Effect
from workbench.problem.quantities.parts import Gap
from workbench.readers.recipe.error_priors import Errors
from workbench.reference.atoms import zeta


def weights_of(gap: Gap, species: Species) -> Array:
    """The weight of each component in a `gap` that the `species` has."""
    multiplet = species.system.multiplet(gap.level.state)
    weights = multiplet.gap(gap.upper, gap.lower) if multiplet else None
    assert weights is not None
    return weights


def loads_of(weights: Array, level: Level, species: Species) -> dict[Effect, Array]:
    """The loads of a sum of the components of a `level`, with these `weights`, on the errors of the coupling."""
    state, baseline, multiplet = level.state, species.subject.baseline, species.system.multiplet(level.state)
    assert baseline and multiplet
    first, whole, crossing = np.array([(each.first_order, each.shift, each.crossing) for each in multiplet.sublevels]).T
    loads = {
        "spin_orbit": weights @ first,
        "spin_orbit_higher": weights * (whole - first),
        CROSSING: weights * crossing,
    }
    if not baseline.moments.get(SPIN_ORBIT, state, state):
        loads["atomic_zeta"] = weights @ first
    if state.multiplicity > 2:
        loads["spin_spin"] = weights
    if state.Lambda > 1:  # its A is a small difference of terms of the size of ζ
        loads["delta_splitting"] = zeta(level.molecule.atom) * state.Lambda * (weights @ multiplet.Sigma)
    return {Effect(kind, level): np.atleast_1d(each) for kind, each in loads.items()}


def error_in_a_fit(gap: Gap, species: Species, errors: Errors) -> float:
    """The model's error of a `gap` by the recipe's `errors`, for a fit that takes it as the row's own."""
    multiplet, weights = species.system.multiplet(gap.level.state), weights_of(gap, species)
    if multiplet is None or not weights.any():
        return 0.0
    first, whole, crossing = np.array([(each.first_order, each.shift, each.crossing) for each in multiplet.sublevels]).T
    of_the_orders = errors.spin_orbit * weights @ first, errors.spin_orbit_higher * weights @ (whole - first)
    spin_spin = errors.spin_spin if gap.level.state.multiplicity > 2 else 0.0
    return float(np.linalg.norm([*of_the_orders, spin_spin, crossing[weights != 0].max()]))
