"""`bootstrap`: intervals from refits to noisy copies of the data.

All random numbers are drawn before the work is shared out, so the result does not depend on the number of jobs.
"""

import numpy as np
from scipy.special import ndtri

from workbench.analysis.fitted import Fitted
from workbench.analysis.overview import analyse, need_a_fit
from workbench.analysis.states.molecule_states import measurable
from workbench.analysis.value import Value
from workbench.core.arrays import Array
from workbench.errors import InputError
from workbench.fitting.bootstrap import draw_noise, refit
from workbench.fitting.solve import Solution
from workbench.parallel import Progress, each_result
from workbench.problem.problem import Problem
from workbench.problem.quantities.dimensions import ANGLE
from workbench.problem.quantities.parts import Quantity
from workbench.records.refits import BootstrapRecord, Resampled, ResampledIntegral, ResampledState

BATCH = 25  # refits in one task
SAMPLES, SAMPLES_WITH_ANGLES = 1000, 50  # a search for angles takes a hundred times as long as a level
NORMAL_95 = float(ndtri(0.975))
FEWEST, MOST = 10, 100_000


def _default_samples(problem: Problem) -> int:
    fits_angles = any(o.dimension is ANGLE for o in problem.fitted)
    searches = any(level.angles is None for species in problem.species.values() for level in species.levels)
    return SAMPLES_WITH_ANGLES if fits_angles or searches else SAMPLES


def _resample(problem: Problem, solution: Solution, noise: Array, slots: list[int], asked: list[Quantity]) -> Array:
    """One refit for each line of noise, as the integrals in these slots, then the quantities."""
    calculate = problem.quantities(asked)
    return np.array(
        [[*problem.parameters(x)[0][slots], *calculate(x)[0]] for x in refit(problem.task, solution, noise)]
    )


def _resampled(fitted: Fitted, value: Value, draws: Array) -> Resampled:
    found = fitted.estimate(value)
    if found.stderr is None:
        return Resampled(value=found.value, stderr=None, spread=None, low=None, high=None)
    # The noise has the estimated scatter as if that were known. Student's t allows for the estimate's own error.
    stretch = fitted.covariance.quantile(value.gradient, 0.95) / NORMAL_95
    low, high = (value.number + stretch * (np.percentile(draws, [2.5, 97.5]) - value.number)).tolist()
    return Resampled(value=found.value, stderr=found.stderr, spread=float(draws.std(ddof=1)), low=low, high=high)


def bootstrap_record(
    problem: Problem, samples: int | None, seed: int | None, jobs: int | None, progress: Progress
) -> BootstrapRecord:
    """Refit a `problem` to so many `samples` drawn with a `seed`, in so many `jobs`, and report the `progress`."""
    need_a_fit(problem, "the bootstrap")
    seed = problem.study.recipe.fitting.seed if seed is None else seed
    samples = _default_samples(problem) if samples is None else samples
    if not FEWEST <= samples <= MOST or seed < 0:
        raise InputError(f"the bootstrap takes {FEWEST} to {MOST:,} samples, and a seed that is not negative.")
    analysis, parameters = analyse(problem), problem.parameters
    fitted, slots = analysis.fitted, [slot for slot in parameters.slots if parameters.varies[slot.index]]
    trusted = [each for each in measurable(analysis.spectra) if each.kind == "energy" or not each.state.flags]
    noise = draw_noise(problem.task, samples, seed)
    asked = [slot.index for slot in slots], [each.quantity for each in trusted]
    tasks = [(problem, fitted.solution, noise[first : first + BATCH], *asked) for first in range(0, samples, BATCH)]
    draws = np.vstack(list(each_result(_resample, tasks, jobs, progress))).T
    integrals = [
        ResampledIntegral(
            molecule=slot.species.name, name=slot.name, **vars(_resampled(fitted, fitted.integral(slot), own))
        )
        for slot, own in zip(slots, draws[: len(slots)], strict=True)
    ]
    states = [
        ResampledState(
            molecule=each.state.species.name,
            state=each.state.label,
            root=each.state.level.state.root,
            kind=each.kind,
            **vars(_resampled(fitted, each.value, own)),
        )
        for each, own in zip(trusted, draws[len(slots) :], strict=True)
    ]
    header = analysis.header()
    header["seed"] = seed
    return BootstrapRecord(**header, samples=samples, integrals=integrals, states=states)
