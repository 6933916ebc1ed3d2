"""Other minima that fit as well, and predict something else."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.states.molecule_states import Measurable, Spectra, measurable
from workbench.core.arrays import Array
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.fitting.solve import SAME_PLACE, Rival
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.dimensions import ANGLE, ENERGY
from workbench.problem.quantities.effects import SCATTER
from workbench.problem.quantities.parts import BondAngle, Quantity
from workbench.records.fit import Difference, OtherMinimum


@dataclass(frozen=True)
class Ambiguity:
    minimum: OtherMinimum
    warning: Note
    levels: list[Level]  # the states that lie elsewhere in it


def _predictions(fitted: Fitted, spectra: Spectra) -> list[Measurable]:
    """The energies, and the first optimized angle of each first root."""
    found = measurable(spectra)
    for state in [each.state for each in found if each.state.angles and each.state.level.state.root == 1]:
        part = BondAngle(state.level, (0, 1))
        found.append(Measurable(state, Quantity(part), fitted.with_effects(next(iter(state.angles.values())), part)))
    return found


def _further_error(fitted: Fitted, prediction: Measurable) -> float:
    """What the kind of its state adds to the error of an energy."""
    effects = {} if prediction.kind == "angle" else prediction.state.effects
    return math.hypot(*(load * fitted.prior_size(each) for each, load in effects.items() if each.kind != SCATTER))


def _error(fitted: Fitted, prediction: Measurable) -> float:
    return fitted.predict(prediction.value, ANGLE if prediction.kind == "angle" else ENERGY).prediction_error or np.inf


def _ambiguity(fitted: Fitted, rival: Rival, changed: list[tuple[Measurable, float]]) -> Ambiguity:
    """What a `rival` minimum changes. `changed` has each prediction that differs, with its value there."""
    changed = sorted(changed, key=lambda pair: (_further_error(fitted, pair[0]), -abs(pair[1] - pair[0].value.number)))
    moved = (np.abs(rival.x - fitted.solution.x) > SAME_PLACE) & fitted.covariance.determined_parameters
    integrals = {str(fitted.problem.parameters.free[k]): float(rival.x[k]) for k in np.flatnonzero(moved)}
    differences = [
        Difference(
            molecule=each.state.species.name,
            state=each.state.label,
            root=each.state.level.state.root,
            kind=each.kind,
            this=each.value.number,
            other=other,
        )
        for each, other in changed
    ]
    first, excess = differences[0], max(0.0, rival.excess)
    where = listed((f"{name} = {value:.2f}" for name, value in integrals.items()), most=5)
    warning = Note(
        "other-minimum",
        f"Another minimum fits as well (chi-square {excess:+.1f}){', at ' if where else ''}{where}. It puts the "
        f"{first.kind} of {first.molecule} {changed[0][0].state.level.state} at {first.other:.2f} "
        f"{(ANGLE if first.kind == 'angle' else ENERGY).unit}, not {first.this:.2f}.",
        [each.state.level.molecule for each, _ in changed],
    )
    minimum = OtherMinimum(excess_chi_square=excess, integrals=integrals, predictions=differences)
    return Ambiguity(minimum, warning, [each.state.level for each, _ in changed])


def _values_in(fitted: Fitted, rival: Rival, predictions: list[Measurable]) -> Array:
    """The predictions at a rival minimum.

    Only those of molecules whose integrals the rival moves are calculated again.
    """
    moved = rival.x != fitted.solution.x
    molecules = {molecule for molecule in fitted.problem.species if fitted.integrals_of(molecule)[1][:, moved].any()}
    again = [i for i, each in enumerate(predictions) if each.state.level.molecule in molecules]
    values = np.array([each.value.number for each in predictions])
    values[again] = fitted.problem.quantities([predictions[i].quantity for i in again])(rival.x)[0]
    return values


def ambiguities(fitted: Fitted, spectra: Spectra) -> list[Ambiguity]:
    """The rivals of what was `fitted` that move a prediction of the `spectra` by more than its error."""
    if not fitted.solution.rivals:
        return []
    errors = ((each, _error(fitted, each)) for each in _predictions(fitted, spectra))
    known, found = [(each, error) for each, error in errors if np.isfinite(error)], []
    ours, limits = np.array([each.value.number for each, _ in known]), np.array([error for _, error in known])
    seen = [ours]
    for rival in fitted.solution.rivals:
        theirs = _values_in(fitted, rival, [each for each, _ in known])
        differs = [np.abs(theirs - other) > limits for other in seen]
        if all(each.any() for each in differs):
            seen.append(theirs)
            changed = [(known[i][0], float(theirs[i])) for i in np.flatnonzero(differs[0])]
            found.append(_ambiguity(fitted, rival, changed))
    return found
