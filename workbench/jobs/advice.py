"""Which measurement would narrow the predictions most."""

import numpy as np

from workbench.fitting.covariance import lengths
from workbench.jobs.fitted import Fitted
from workbench.jobs.flags import extra_error
from workbench.jobs.spectra import Spectra, measurable
from workbench.problem.dimensions import ENERGY
from workbench.results.fit import Measurement

WIDEST = 10.0  # eV: the error that an undetermined direction counts for, so that fixing one comes first
MOST_LISTED = 3
NO_GAIN = 1e-8  # eV²


def best_measurements(fitted: Fitted, spectra: Spectra) -> list[Measurement]:
    """The states of the `spectra` that were not `fitted`, by how much each would cut the summed variance of the others.

    Measuring c takes cov(j, c)² / (var c + scatter²) from the variance of prediction j.
    """
    covariance = fitted.covariance
    observed = {o.level for o in fitted.observations if o.dimension is ENERGY}
    candidates = [each for each in measurable(spectra) if each.state.level not in observed]
    if len(candidates) < 2 or not len(fitted.solution.x):
        return []
    root = np.hstack([covariance.directions, WIDEST * covariance.loose / lengths(covariance.loose.T)])
    loads = np.array([each.value.gradient for each in candidates]) @ root
    variances, extra = lengths(loads) ** 2, np.array([extra_error(each.state) for each in candidates])
    trusted, every = extra == 0, np.ones(len(candidates), bool)
    # States that the model does badly count only where the others have nothing to tell one another.
    for measured, narrowed in ((trusted, trusted), (trusted, every), (every, every)):
        with_all = (loads @ (loads[narrowed].T @ loads[narrowed]) * loads).sum(axis=1)
        with_others = with_all - narrowed * variances**2
        gains = measured * with_others / (variances + fitted.scatter(ENERGY) ** 2 + extra**2)
        before = narrowed @ variances - narrowed * variances
        ranked = [i for i in np.argsort(-gains.round(12), kind="stable")[:MOST_LISTED] if gains[i] > NO_GAIN]
        if ranked:
            return [
                Measurement(
                    molecule=candidates[i].state.species.name,
                    state=candidates[i].state.label,
                    root=candidates[i].state.level.state.root,
                    kind=candidates[i].kind,
                    narrows_by=1 - float(max(0.0, 1 - gains[i] / before[i])) ** 0.5,
                )
                for i in ranked
            ]
    return []
