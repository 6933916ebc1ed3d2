"""The error band of a curve. The fit saw only minima, so more is in doubt on the walls and as the bond breaks."""

import numpy as np

from workbench.analysis.best.states import BestStates
from workbench.analysis.best.wells import errors_of
from workbench.analysis.errors.allowances import allowances, allowed_for
from workbench.analysis.errors.flags import energy_loads
from workbench.analysis.fitted import Fitted
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.core.arrays import Array
from workbench.core.diatomic.morphing import share_of_the_lift
from workbench.problem.quantities.parts import Quantity
from workbench.problem.study.baselines.separated_atoms import PARTED


def _near_its_limit(state: Calculated, energies: Array, errors: Array, parted: Array) -> Array:
    """Far out, a curve is in doubt by what it misses of its limit, and by no more than it has yet to go."""
    limit = limit_of(state)
    if limit is None or parted[-1] < 1:
        return errors
    missed = abs(energies[-1] - limit.energy)
    far = np.hypot(missed, np.minimum(errors, abs(energies - energies[-1])))
    return (1 - parted) * errors + parted * far


def curve_errors(fitted: Fitted, best: BestStates | None, state: Calculated, r: Array) -> list[float | None] | None:
    """The errors of the curve of a `state` at the lengths `r`, as the fit or the `best` values know it.

    None if the curve is undetermined.
    """
    curve = state.curve
    assert curve
    coefficients = curve.coefficients(r)
    energies, gradients = coefficients @ state.values, coefficients @ fitted.integrals_of(state.level.molecule)[1]
    if not fitted.covariance.determined(gradients).all():
        return None
    if (of_the_fit := fitted.prediction_errors(gradients, Quantity(state.level))) is None:
        return [None] * len(r)
    parted = np.clip((r / curve.r0 - 1) / (PARTED - 1), 0, 1)
    half_broken = np.sin(np.pi * parted) * allowances()["baseline repulsive"]
    errors = np.hypot(of_the_fit, allowed_for(energy_loads(state)))
    of_the_length = allowances()[state.allowance_for("r_e")]
    if best and (in_the_well := best.error(state.level)) is not None:
        errors += (in_the_well - errors) * share_of_the_lift(r, state.r or curve.r0, curve.r0)
        of_the_length = errors_of(state, best.shapes[state.level]).get("r_e", of_the_length)
    errors = np.linalg.norm([errors, half_broken, of_the_length * curve.slopes(r, state.values)], axis=0)
    # What brought a best curve to its limit is in doubt on the way there.
    model = best.model.at[state.level].curve if best else None
    tail = energies[-1] - model.energy(model.longest, state.values) if model else 0.0
    errors = np.hypot(_near_its_limit(state, energies, errors, parted), tail * np.sin(np.pi * parted))
    return np.hypot(errors, curve.kink_error(r)).tolist()
