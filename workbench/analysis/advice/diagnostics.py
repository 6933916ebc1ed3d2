"""What a fit should not be trusted for, in words."""

from collections.abc import Iterator

import numpy as np

from workbench.analysis.advice import undetermined
from workbench.analysis.fitted import Fitted
from workbench.analysis.states.molecule_states import Spectra
from workbench.core.notes import Note
from workbench.errors import counted, listed
from workbench.fitting.covariance import SPARE
from workbench.fitting.minimize import ON_BOUND
from workbench.problem.remarks import slips

NO_VALUES = (
    "No row to be fitted has a value. A column angle only gives the geometry: to fit it, add a column kind that says "
    "angle."
)
CORRELATED = 0.99
NONE_SPARE = 0.05  # degrees of freedom
OUTLIER = 0.5  # of its weight
SAME_ENERGY = 1e-6  # eV


def _exactly_determined(fitted: Fitted) -> Iterator[Note]:
    covariance, parts = fitted.covariance, fitted.covariance.part_of_row
    exact = {part for part in set(parts.tolist()) if covariance.freedom[parts == part].sum() < NONE_SPARE}
    species = [o.species for o, part in zip(fitted.counted, parts, strict=True) if part in exact]
    if not species:
        return
    if stated := fitted.problem.study.recipe.fitting.model_error:
        errors = f"The errors rest on the recipe's model_error of {stated:g} eV."
    elif covariance.freedom.sum() > SPARE:
        errors = "The errors are scaled by the residuals of the other molecules."
    else:
        dimensions = [o.dimension for o in fitted.observations]
        usual = listed(f"{fitted.problem.usual_scatter(each):g} {each.unit}" for each in dimensions)
        errors = f"Prediction errors assume a model scatter of {usual}."
    priors = ", with the help of the priors" if fitted.problem.parameters.penalties.is_prior.any() else ""
    text = (
        f"{listed(each.name for each in species)}: exactly determined{priors}. There are no more data than "
        f"parameters, so the agreement tests nothing. {errors}"
    )
    yield Note("exactly-determined", text, [each.molecule for each in species])


def _on_bounds(fitted: Fitted) -> Iterator[Note]:
    parameters = fitted.problem.parameters
    for k, (parameter, value) in enumerate(zip(parameters.free, fitted.solution.x, strict=True)):
        if value in (parameter.low, parameter.high):
            side = "upper" if value == parameter.high else "lower"
            text = f"{parameter} ends on its {side} bound, {value:g}. The bound, not the data, sets it."
            yield Note("on-bound", text, fitted.molecules_moved_by(k))
    for slot in parameters.slots:
        if not (slot.free and slot.setting):
            continue
        spec, value = slot.setting.spec, fitted.integral(slot).number
        too_low = spec.min is not None and value < spec.min - ON_BOUND
        too_high = spec.max is not None and value > spec.max + ON_BOUND
        if too_low or too_high:
            text = (
                f"{slot.name} of {slot.species.name} lies outside its min and max. Bounds hold only for the values "
                f"that define a trend, not between or beyond them."
            )
            yield Note("beyond-bounds", text, [slot.species.molecule])


def _correlated(fitted: Fitted) -> Iterator[Note]:
    known, matrix = fitted.covariance.correlations()
    free = [fitted.problem.parameters.free[k] for k in known]
    pairs, about = [], []
    for i, j in np.argwhere(np.triu(np.abs(matrix) > CORRELATED, 1)):
        if free[i].integral != free[j].integral:  # an atom's value follows its own trend, as it should
            pairs.append(f"{free[i]} with {free[j]} ({matrix[i, j]:+.3f})")
            about += fitted.molecules_moved_by(known[i]) + fitted.molecules_moved_by(known[j])
    if pairs:
        text = f"Correlated beyond {CORRELATED}: {listed(pairs, most=4)}. Only their combination is well fixed."
        yield Note("correlated", text, about)


def _misfits(fitted: Fitted) -> Iterator[Note]:
    outliers, poor = [], []
    for o, residual in zip(fitted.observations, fitted.solution.residuals, strict=True):
        assert o.quantity
        if o.quantity.sources and fitted.solution.weights.robust[fitted.problem.sources[o.quantity.subject]] < OUTLIER:
            outliers.append(o.row)
        elif abs(residual) > o.dimension.poor + 2 * o.row.uncertainty:
            poor.append(o.row)
    if outliers:
        text = f"The robust loss treats {listed(map(str, outliers))} as outliers, with less than half their weight."
        yield Note("outliers", text, [row.molecule for row in outliers])
    if poor:
        text = (
            f"The model misses {counted(len(poor), 'row')} badly: {listed(map(str, poor))}. Check the labels, "
            f"roots and units, and that any De counts from ground-state atoms. A Rydberg, ion-pair or repulsive "
            f"state is better left out of the fit."
        )
        yield Note("misfits", text, [row.molecule for row in poor])


def _odd_ground_states(fitted: Fitted, spectra: Spectra) -> Iterator[Note]:
    for spectrum in spectra.values():
        lowest, ground = spectrum.states[0], spectrum.ground
        name, energy, gap = ground.species.name, ground.energy, lowest.energy - ground.energy
        from_the_fit = fitted.observations and energy.gradient.any() and fitted.determined(energy.gradient)
        if ground.species.system.counts_from_atoms and energy.number > 0 and from_the_fit:
            text = f"{name}: the fit leaves even the ground state unbound. Check the kinds and signs."
            yield Note("unbound-ground", text, [ground.level.molecule])
        if ground.has_minimum and gap.number < -SAME_ENERGY and fitted.determined(gap.gradient):
            text = f"{name}: the model puts {lowest.level.state} below the ground state, {ground.level.state}."
            yield Note("below-ground", text, [ground.level.molecule], lowest.level.state)


def _without_a_minimum(fitted: Fitted, spectra: Spectra) -> Iterator[Note]:
    """A warning for the states that have no minimum, if a row or a height rests on them."""
    rows = [(spectra[o.row.molecule].at, o.level) for o in fitted.problem.observations]
    states = [at[level] for at, level in rows if level in at]
    states += [spectrum.ground for spectrum in spectra.values()]
    if falling := [state for state in states if not state.has_minimum]:
        names = [f"{state.species.name} {state.label}" for state in falling]
        text = (
            f"{listed(names)}: the energy still falls at the narrowest angle that the model allows, so it has no "
            f"minimum. Give the state an angle, or leave it out."
        )
        yield Note("no-minimum", text, [state.level.molecule for state in falling])


def warnings(fitted: Fitted, spectra: Spectra) -> Iterator[Note]:
    """About what was `fitted` and its `spectra`, the gravest first."""
    if not fitted.solution.settled:
        yield Note("not-settled", "The fit did not converge. Hold an integral at a value, or give it a min and a max.")
    yield from slips.warnings(fitted.problem)
    if fitted.problem.study.tables.data and len(fitted.solution.x) and not fitted.observations:
        yield Note("nothing-fitted", f"Nothing was fitted. {NO_VALUES}")
    yield from undetermined.integrals(fitted, spectra)
    yield from undetermined.split_by_mixing_alone(fitted, spectra)
    yield from undetermined.only_bounds(fitted)
    yield from _without_a_minimum(fitted, spectra)
    yield from _misfits(fitted)
    yield from _odd_ground_states(fitted, spectra)
    yield from _on_bounds(fitted)
    yield from _exactly_determined(fitted)
    yield from _correlated(fitted)
