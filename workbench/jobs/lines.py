"""How each integral runs along a row of the periodic table and down a group: its slope, and who leaves the line."""

from typing import Any

import numpy as np

from workbench.core.arrays import Array
from workbench.jobs.fitter.solve import Solution
from workbench.problem.problem import Problem

SMALLEST_ERROR = 0.03  # eV: no integral is expected to run more smoothly than this


def _smooth_curve(x: Array, y: Array, sigma: Array) -> tuple[float, float, Array]:
    """The better of a line and a parabola, by Akaike's criterion: that score, χ² per spare point, and the curve."""
    fits = []
    for degree in range(1, min(3, len(x) - 1)):
        curve = np.polyfit(x, y, degree, w=1 / sigma)
        chi_square = float(np.sum(((y - np.polyval(curve, x)) / sigma) ** 2))
        fits.append((chi_square + 2 * degree, chi_square / (len(x) - degree - 1), curve))
    return min(fits, key=lambda fit: fit[0])


def breakaway(x: Array, y: Array, errors: Array) -> tuple[int, Array] | None:
    """The one point, if any, that lies 3σ off a smooth curve through all the others, with that curve."""
    if len(x) < 4 or np.ptp(y) < SMALLEST_ERROR:
        return None
    sigma = np.hypot(np.nan_to_num(errors), SMALLEST_ERROR)
    without = [_smooth_curve(*(np.delete(a, i) for a in (x, y, sigma))) for i in range(len(x))]
    i = int(np.argmin([score for score, *_ in without]))
    score, roughness, curve = without[i]
    return (i, curve) if _smooth_curve(x, y, sigma)[0] - score > 9 * max(1.0, roughness) else None


def straight_line(points: list[dict[str, Any]], root: Array) -> dict[str, Any]:
    """Through all points, unweighted. `root` is a root of their covariance."""
    x, y, errors = (np.array([point[key] for point in points], float) for key in ("position", "value", "stderr"))
    line: dict[str, Any] = dict.fromkeys(["slope", "slope_error", "intercept", "breakaway"])
    if len(set(x)) < 2:
        return line
    lever = (x - x.mean()) / np.sum((x - x.mean()) ** 2)
    slope = float(lever @ y)
    intercept = float(y.mean() - slope * x.mean())
    # The slope is as uncertain as the fit makes it, or as the points' scatter about the line does, whichever is more.
    spreads = [float(np.linalg.norm(lever @ root))]
    if len(x) > 2:
        spreads.append(np.sqrt(np.sum((y - intercept - slope * x) ** 2) / (len(x) - 2) * (lever @ lever)))
    error = max((float(spread) for spread in spreads if np.isfinite(spread)), default=None)
    line |= {"slope": slope, "slope_error": error, "intercept": intercept}
    if len(set(x)) == len(x) and (found := breakaway(x, y, errors)):
        i, curve = found
        line["breakaway"] = {
            "molecule": points[i]["molecule"],
            "by": float(y[i] - np.polyval(curve, x[i])),
            "curve": curve.tolist(),
        }
    return line


def trend_lines(problem: Problem, solution: Solution, integrals: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """For each integral, along each row and down each group. Molecules that share an atom and a value count once."""
    by_x = problem.parameters(solution.x)[1]
    root = solution.covariance.scaled_root * (1 if solution.covariance.has_scale else np.nan)
    series: dict[tuple[str, str, int, int], dict[object, tuple[dict[str, Any], int]]] = {}
    for slot, row in zip(problem.parameters.slots, integrals, strict=True):
        atom = slot.species.molecule.atom
        for along, fixed, position in (("row", atom.period, atom.electrons), ("group", atom.electrons, atom.period)):
            point = {key: row[key] for key in ("molecule", "value", "stderr", "basis")} | {
                "atom": str(atom),
                "position": position,
            }
            if row["value"] is not None:
                own = series.setdefault((slot.name, along, fixed, atom.charge), {})
                own.setdefault((position, row["value"]), (point, slot.index))
    lines = []
    for (name, along, fixed, charge), found in series.items():
        ordered = sorted(found.values(), key=lambda pair: pair[0]["position"])
        points = [point for point, _ in ordered]
        if along == "row" or len({point["position"] for point in points}) > 1:
            where = {"period" if along == "row" else "electrons": fixed, "charge": charge}
            line = straight_line(points, by_x[[index for _, index in ordered]] @ root)
            lines.append({"name": name, "along": along, **where, "points": points, **line})
    return lines
