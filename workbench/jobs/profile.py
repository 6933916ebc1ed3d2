"""`profile`: χ² and the predictions along one integral, and its intervals."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.overview import Analysis, analyse, need_a_fit
from workbench.analysis.states.molecule_states import measurable
from workbench.analysis.states.state_rows import observed_levels
from workbench.analysis.value import Value
from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, nearest
from workbench.fitting.profile import Limit, Point, Profile
from workbench.parallel import Progress, each_result
from workbench.problem.build import build
from workbench.problem.parameters.slots import Slot
from workbench.problem.problem import Problem
from workbench.problem.study.subject import Setting
from workbench.readers.recipe.schema import Integral
from workbench.readers.text.formulas import parse_molecule
from workbench.records.refits import MovingState, ProfileCurve, ProfileRecord, ProfileRow

LEVELS = (0.6827, 0.95)  # the first is that of one standard deviation
CURVE_POINTS = 17
MARGIN = 0.15  # of the 95 % interval, shown beyond each of its ends
OPEN_END = 3.0  # standard errors, or eV if there is none, shown on a side that has no limit
KEYS = ("low_68", "high_68", "low_95", "high_95")


@dataclass(frozen=True)
class Scan:
    rows: list[ProfileRow]
    curve: ProfileCurve
    predictions: list[MovingState]


def _held_values(problem: Problem, integral: str, molecule: str | None) -> dict[Molecule, float]:
    """The integral's value in each molecule, or nothing if any of them fits it. One that is not named is held too."""
    parameters, held = problem.parameters, {}
    theta = parameters(parameters.start)[0]
    for each, species in problem.species.items():
        if integral in species.system.names and (molecule is None or each == parse_molecule(molecule)):
            index = parameters.spans[each].start + species.system.names.index(integral)
            if parameters.varies[index]:
                return {}
            held[each] = float(theta[index])
    return held


def _released(problem: Problem, integral: str, held: dict[Molecule, float]) -> Problem:
    """The problem with one free value for all the molecules that held it, as --set would give them one."""
    spec = Integral(free=True, value=next(iter(held.values())), per="all")
    setting, problems = Setting(spec, f"the profile of {integral}"), Problems()
    subjects = [
        replace(subject, integrals=subject.integrals | {integral: setting}) if subject.molecule in held else subject
        for subject in problem.study.subjects
    ]
    released = build(replace(problem.study, subjects=subjects), problems)
    problems.raise_any()
    return released


def _slots(problem: Problem, integral: str, molecule: str | None) -> list[Slot]:
    slots = [
        slot for slot in problem.parameters.slots if problem.parameters.varies[slot.index] and slot.name == integral
    ]
    if not slots and molecule is None:
        names = (name for species in problem.species.values() for name in species.system.names if name in INTEGRALS)
        raise InputError(f"{integral} is no integral of this recipe's model. {nearest(integral, names)}")
    if molecule is None:
        return slots
    if own := [slot for slot in slots if slot.species.molecule == parse_molecule(molecule)]:
        return own
    raise InputError(
        f"this recipe has no {integral} for {molecule}. {nearest(molecule, (s.species.name for s in slots))}"
    )


def _points(curve: Profile, low: Limit | None, high: Limit | None) -> list[Point]:
    """Across the 95 % interval. Beyond a bound, all would be the same point."""
    start = low.value - curve.centre if low else -OPEN_END * curve.step
    end = high.value - curve.centre if high else OPEN_END * curve.step
    before, after = (MARGIN * (end - start) * bool(limit and not limit.is_a_bound) for limit in (low, high))
    return [curve.at(distance) for distance in np.linspace(start - before, end + after, CURVE_POINTS)]


def _is_fixed(fitted: Fitted, value: Value, slot: Slot) -> bool:
    """Whether the data determine a value once the scanned integral is held, even if they do not determine that."""
    scanned, loose = fitted.integral(slot).gradient, fitted.covariance.loose
    share = np.linalg.lstsq((scanned @ loose)[:, None], value.gradient @ loose, rcond=None)[0][0] if loose.size else 0.0
    return fitted.determined(value.gradient) or fitted.determined(value.gradient - share * scanned)


def _predictions(analysis: Analysis, slots: list[Slot], points: list[Point]) -> list[MovingState]:
    """How the lowest unfitted state of each symmetry moves along the scan."""
    fitted, found = analysis.fitted, []
    for spectrum in (analysis.spectra[slot.species.molecule] for slot in slots):
        observed = observed_levels(fitted, spectrum)
        for each in measurable({spectrum.ground.level.molecule: spectrum}):
            state = each.state
            if state.level not in observed and state.level.state.root == 1 and _is_fixed(fitted, each.value, slots[0]):
                quantity = fitted.problem.quantities([each.quantity])
                found.append(
                    MovingState(
                        molecule=state.species.name,
                        state=state.label,
                        root=state.level.state.root,
                        kind=each.kind,
                        flags=state.flags,
                        values=[point.value for point in points],
                        energies=[float(quantity(point.x)[0][0]) for point in points],
                    )
                )
    return found


def _scan(analysis: Analysis, slots: list[Slot], held: dict[Molecule, float]) -> Scan:
    """The profile of one value, which all these slots share."""
    fitted, first = analysis.fitted, slots[0]

    def integral(x: Array) -> tuple[float, Array]:
        theta, by_x = fitted.problem.parameters(x)
        return float(theta[first.index]), by_x[first.index]

    found, curve = fitted.estimate(fitted.integral(first)), Profile(fitted.problem.task, fitted.solution, integral)
    reaches = [fitted.covariance.quantile(fitted.integral(first).gradient, level) for level in LEVELS]
    limits = [
        curve.limit(side * reach) if fitted.covariance.has_scale else None for reach in reaches for side in (-1, 1)
    ]
    ends, points = [limit.value if limit else None for limit in limits], _points(curve, *limits[2:])
    rows = [
        ProfileRow(
            molecule=slot.species.name,
            name=slot.name,
            value=found.value,
            stderr=found.stderr,
            low_68=ends[0],
            high_68=ends[1],
            low_95=ends[2],
            high_95=ends[3],
            bounds=[key for key, limit in zip(KEYS, limits, strict=True) if limit and limit.is_a_bound],
            held=held.get(slot.species.molecule),
        )
        for slot in slots
    ]
    drawn = ProfileCurve(
        name=first.name,
        molecules=[slot.species.name for slot in slots],
        values=[point.value for point in points],
        rise=[point.rise for point in points],
        rise_68=reaches[0] ** 2,
        rise_95=reaches[1] ** 2,
    )
    return Scan(rows, drawn, _predictions(analysis, slots, points))


def profile_record(
    problem: Problem, integral: str, molecule: str | None, jobs: int | None, progress: Progress
) -> ProfileRecord:
    """A scan of the `integral` for each distinct value that it has, in one `molecule` or in all."""
    need_a_fit(problem, "a profile", free=False)
    if held := _held_values(problem, integral, molecule) if integral in INTEGRALS else {}:
        problem = _released(problem, integral, held)
    slots, analysis = _slots(problem, integral, molecule), analyse(problem)
    shared: dict[tuple[float, bytes], list[Slot]] = {}
    for slot in slots:
        value = analysis.fitted.integral(slot)
        shared.setdefault((value.number, value.gradient.tobytes()), []).append(slot)
    scans = list(each_result(_scan, [(analysis, group, held) for group in shared.values()], jobs, progress))
    return ProfileRecord(
        **analysis.header(),
        integrals=[row for scan in scans for row in scan.rows],
        curves=[scan.curve for scan in scans],
        predictions=[row for scan in scans for row in scan.predictions],
    )
