"""`profile`: intervals for an integral from the profile of χ²."""

from workbench.core.arrays import Array
from workbench.errors import InputError, nearest
from workbench.fitting.profile import Profile
from workbench.fitting.task import Progress
from workbench.inputs.text.formulas import parse_molecule
from workbench.jobs.analysis import analyse, need_a_fit
from workbench.jobs.fitted import Fitted
from workbench.jobs.parallel import each_result
from workbench.problem.parameters import Slot
from workbench.problem.problem import Problem
from workbench.results.refits import ProfileRecord, ProfileRow

LEVELS = (0.6827, 0.95)  # the first is that of one standard deviation


def _slots(problem: Problem, integral: str, molecule: str | None) -> list[Slot]:
    varying = [slot for slot in problem.parameters.slots if problem.parameters.varies[slot.index]]
    slots = [slot for slot in varying if slot.name == integral]
    if not slots:
        raise InputError(f"{integral} is not fitted in this recipe. {nearest(integral, (s.name for s in varying))}")
    if molecule is None:
        return slots
    if own := [slot for slot in slots if slot.species.molecule == parse_molecule(molecule)]:
        return own
    raise InputError(f"{integral} is not fitted for {molecule}. {nearest(molecule, (s.species.name for s in slots))}")


def _rows(fitted: Fitted, slots: list[Slot]) -> list[ProfileRow]:
    """Of slots that share one value."""

    def integral(x: Array) -> tuple[float, Array]:
        theta, by_x = fitted.problem.parameters(x)
        return float(theta[slots[0].index]), by_x[slots[0].index]

    found, curve = fitted.estimate(fitted.integral(slots[0])), Profile(fitted.problem.task, fitted.solution, integral)
    reaches = [fitted.covariance.quantile(fitted.integral(slots[0]).gradient, level) for level in LEVELS]
    limits = [
        curve.limit(side * reach) if fitted.covariance.has_scale else None for reach in reaches for side in (-1, 1)
    ]
    return [
        ProfileRow(
            molecule=slot.species.name,
            name=slot.name,
            value=found.value,
            stderr=found.stderr,
            low_68=limits[0],
            high_68=limits[1],
            low_95=limits[2],
            high_95=limits[3],
        )
        for slot in slots
    ]


def profile_record(
    problem: Problem, integral: str, molecule: str | None, jobs: int | None, progress: Progress
) -> ProfileRecord:
    """Of an `integral` of a `problem`, for one `molecule` or all, in so many `jobs` that report their `progress`."""
    need_a_fit(problem, "a profile")
    slots, analysis = _slots(problem, integral, molecule), analyse(problem)
    shared: dict[tuple[float, bytes], list[Slot]] = {}
    for slot in slots:
        value = analysis.fitted.integral(slot)
        shared.setdefault((value.number, value.gradient.tobytes()), []).append(slot)
    tasks = [(analysis.fitted, group) for group in shared.values()]
    rows = [row for group in each_result(_rows, tasks, jobs, progress) for row in group]
    return ProfileRecord(**analysis.header(), integrals=rows)
