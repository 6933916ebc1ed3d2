"""Which measurement would narrow the predictions most."""

from collections.abc import Collection

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.states.flags import DOUBTFUL
from workbench.analysis.states.molecule_states import Measurable, Spectra, measurable
from workbench.core.arrays import Array
from workbench.core.molecule import Molecule
from workbench.fitting.covariance import lengths
from workbench.problem.quantities.dimensions import ENERGY
from workbench.records.fit import Measurement

WIDEST = 10.0  # eV: the error that an undetermined direction counts for, so that fixing one comes first
MOST_LISTED = 3
NO_GAIN = 1e-8  # eV²


def _loads(fitted: Fitted, candidates: list[Measurable]) -> Array:
    """What each independent error does to each candidate's calculated value. The sources' columns come first."""
    covariance = fitted.covariance
    fixed = covariance.directions / lengths(covariance.directions.T)
    root = np.hstack([fixed @ (fixed.T @ covariance.root), WIDEST * covariance.loose / lengths(covariance.loose.T)])
    return np.array([each.value.gradient for each in candidates]) @ root


def _gain(fitted: Fitted, candidate: Measurable, own: Array, others: Array) -> float:
    """Measuring c takes cov(j, c)² / var c from the variance of each other prediction j.

    `own` and `others` are their loads. A measurement also holds the model's errors about its states.
    """
    shared, apart = fitted.model_errors(candidate.value, fitted.prior_size)
    surprise = own.copy()
    surprise[: len(shared)] -= shared * fitted.covariance.weights.sizes
    variance = surprise @ surprise + sum(each @ each for each in apart)
    return float(np.sum((others @ surprise) ** 2) / variance)


def _can_be_measured(candidate: Measurable) -> bool:
    """The lowest bound state of its symmetry. The model's higher roots lie among Rydberg states that it lacks."""
    return candidate.state.level.state.root == 1 and DOUBTFUL.isdisjoint(candidate.state.flags)


def _ranked(fitted: Fitted, candidates: list[Measurable], measured: Array, narrowed: Array) -> list[Measurement]:
    loads, found = _loads(fitted, candidates), []
    for i in np.flatnonzero(measured):
        candidate, others = candidates[i], loads[narrowed & (np.arange(len(loads)) != i)]
        if (gain := _gain(fitted, candidate, loads[i], others)) > NO_GAIN:
            state, left = candidate.state, max(0.0, 1 - gain / float(np.sum(others**2)))
            kind = "vertical" if "vertical" in state.flags else candidate.kind
            best = Measurement(
                molecule=state.species.name,
                state=state.label,
                root=state.level.state.root,
                kind=kind,
                narrows_by=1 - left**0.5,
            )
            found.append((round(gain, 12), best))
    return [best for _, best in sorted(found, key=lambda pair: -pair[0])[:MOST_LISTED]]


def best_measurements(fitted: Fitted, spectra: Spectra, asked: Collection[Molecule] = ()) -> list[Measurement]:
    """The states of the `spectra` that were not `fitted`, by how much each would cut the summed variance of the others.

    If molecules were `asked` for, only their predictions count, and only states of the same atoms are named.
    """
    atoms = {molecule.atom for molecule in asked or spectra}
    observed = {(o.row.molecule, o.level.state) for o in fitted.of_the_data if o.level and o.dimension is ENERGY}
    candidates = [
        each
        for each in measurable({molecule: own for molecule, own in spectra.items() if molecule.atom in atoms})
        if (each.state.level.molecule, each.state.level.state) not in observed
    ]
    if len(candidates) < 2 or not len(fitted.solution.x):
        return []
    possible = np.array([_can_be_measured(each) for each in candidates])
    wanted = np.array([not asked or each.state.level.molecule in asked for each in candidates])
    trusted = np.array([DOUBTFUL.isdisjoint(each.state.flags) for each in candidates])
    # States that the model does badly count only where the others have nothing to tell one another.
    for measured in (possible & wanted, possible):
        for narrowed in (wanted & trusted, wanted):
            if ranked := _ranked(fitted, candidates, measured, narrowed):
                return ranked
    return []
