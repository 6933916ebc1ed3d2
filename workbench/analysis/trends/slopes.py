"""How each integral runs along a row of the periodic table and down a group: its slope, and who leaves the line."""

from dataclasses import replace

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS, Kind
from workbench.errors import listed
from workbench.problem.molecules.species import Species
from workbench.problem.parameters.slots import Slot
from workbench.records.fit import Breakaway, IntegralRow, TrendLine, TrendPoint

SMALLEST_ERROR = 0.03  # eV: no integral is expected to run more smoothly than this
FEWEST_FOR_A_BREAK = 4  # points: without the one in question, a line must still have one to spare
BREAK = 9.0  # in χ²: three standard deviations
Held = dict[str, dict[Species, float]]  # each molecule's value of each integral


def _smooth_curve(x: Array, y: Array, sigma: Array) -> tuple[float, float, Array]:
    """The better of a line and a parabola, by Akaike's criterion: that score, χ² per spare point, and the curve."""
    fits = []
    for degree in range(1, min(3, len(x) - 1)):
        curve = np.polyfit(x, y, degree, w=1 / sigma)
        chi_square = float(np.sum(((y - np.polyval(curve, x)) / sigma) ** 2))
        fits.append((chi_square + 2 * degree, chi_square / (len(x) - degree - 1), curve))
    return min(fits, key=lambda fit: fit[0])


def breakaway(x: Array, y: Array, errors: Array) -> tuple[int, Array] | None:
    """The one point (`x`, `y` ± `errors`), if any, that lies off a smooth curve through the others, with that curve."""
    if len(x) < FEWEST_FOR_A_BREAK or np.ptp(y) < SMALLEST_ERROR:
        return None
    sigma = np.hypot(np.nan_to_num(errors), SMALLEST_ERROR)
    without = [_smooth_curve(np.delete(x, i), np.delete(y, i), np.delete(sigma, i)) for i in range(len(x))]
    i = int(np.argmin([score for score, *_ in without]))
    score, roughness, curve = without[i]
    return (i, curve) if _smooth_curve(x, y, sigma)[0] - score > BREAK * max(1.0, roughness) else None


def with_slope(line: TrendLine, root: Array | None) -> TrendLine:
    """The `line` with an unweighted fit through its points. `root` is a root of their covariance, if that is known."""
    x = np.array([point.position for point in line.points], float)
    y = np.array([point.value for point in line.points])
    if len(set(x)) < 2:
        return line
    lever = (x - x.mean()) / np.sum((x - x.mean()) ** 2)
    slope = float(lever @ y)
    intercept = float(y.mean() - slope * x.mean())
    # The slope is as uncertain as the fit makes it, or as the points' scatter about the line does, whichever is more.
    errors = [] if root is None else [float(np.linalg.norm(lever @ root))]
    if len(x) > 2:
        errors.append(float(np.sqrt(np.sum((y - intercept - slope * x) ** 2) / (len(x) - 2) * (lever @ lever))))
    leaver = None
    if len(set(x)) == len(x) and (found := breakaway(x, y, np.array([point.stderr for point in line.points], float))):
        i, curve = found
        leaver = Breakaway(molecule=line.points[i].molecule, by=y[i] - np.polyval(curve, x[i]), curve=curve.tolist())
    return replace(line, slope=slope, slope_error=max(errors, default=None), intercept=intercept, breakaway=leaver)


def _held_values(fitted: Fitted) -> Held:
    """The integrals that vary in no molecule, but for the free atom's."""
    parameters, held = fitted.problem.parameters, Held()
    varied = {slot.name for slot in parameters.slots if parameters.varies[slot.index]}
    for slot in parameters.slots:
        if slot.name not in varied and INTEGRALS[slot.name].kind is not Kind.SLATER:
            held.setdefault(slot.name, {})[slot.species] = fitted.integral(slot).number
    return held


def _caveat(held: Held, species: list[Species]) -> str | None:
    """An integral takes up what its model leaves out, so its values compare only under one model and held values."""
    if len({each.system.model for each in species}) > 1:
        return "the molecules have different models"
    unlike = [name for name, values in held.items() if len({values.get(each, 0.0) for each in species}) > 1]
    return f"the molecules do not hold {listed(unlike)} alike" if unlike else None


def _line(fitted: Fitted, held: Held, along: str, members: list[tuple[Slot, IntegralRow]]) -> TrendLine:
    """Molecules that share an atom and a value count once."""
    distinct: dict[tuple[int, float], tuple[TrendPoint, Slot]] = {}
    for slot, row in members:
        atom, value = slot.species.molecule.atom, row.value or 0.0
        position = atom.electrons if along == "row" else atom.period
        point = TrendPoint(
            molecule=row.molecule, value=value, stderr=row.stderr, basis=row.basis, atom=str(atom), position=position
        )
        distinct.setdefault((position, value), (point, slot))
    ordered = sorted(distinct.values(), key=lambda pair: pair[0].position)
    line = TrendLine(
        name=slot.name,
        along=along,
        period=atom.period if along == "row" else None,
        electrons=atom.electrons if along == "group" else None,
        charge=atom.charge,
        points=[point for point, _ in ordered],
    )
    varies = any(point.basis != "held" for point in line.points) and len({point.position for point in line.points}) > 1
    if varies and (caveat := _caveat(held, [slot.species for _, slot in ordered])):
        return replace(line, caveat=caveat)
    gradients = np.array([fitted.integral(slot).gradient for _, slot in ordered])
    return with_slope(line, gradients @ fitted.covariance.scaled_root if fitted.covariance.has_scale else None)


def trend_lines(fitted: Fitted, integrals: list[IntegralRow]) -> list[TrendLine]:
    """A line for each integral along each row of the periodic table, and down each group of several atoms."""
    series: dict[tuple[str, str, int, int], list[tuple[Slot, IntegralRow]]] = {}
    for slot, row in zip(fitted.problem.parameters.slots, integrals, strict=True):
        atom = slot.species.molecule.atom
        if row.value is not None and not slot.species.subject.on_minima:  # a second baseline has its own shifts
            series.setdefault((slot.name, "row", atom.period, atom.charge), []).append((slot, row))
            series.setdefault((slot.name, "group", atom.electrons, atom.charge), []).append((slot, row))
    held = _held_values(fitted)
    lines = [_line(fitted, held, along, members) for (_, along, _, _), members in series.items()]
    return [line for line in lines if line.along == "row" or line.slope is not None or line.caveat]
