"""Integrals along the row and down the group, as in Stehn's Figure 1, for one fit or several."""

import math
import textwrap
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.errors import InputError
from workbench.records.fit import TrendLine, TrendPoint
from workbench.records.trends import TrendsRecord
from workbench.report.figures.periodic import periodic_figure
from workbench.report.figures.style import GREY, RED, Where, canvas, colour, key_below, spread, styled, symbol
from workbench.report.pages.fits.comparison import tag
from workbench.report.pages.fits.trends import Run, telling
from workbench.report.periodic_layout import layouts
from workbench.report.text import Unit, chemical, printable

MARKERS: dict[str, Any] = {"fitted": ("o", "full"), "held": ("s", "none"), "extrapolated": ("^", "none")}


def _series(line: TrendLine, several_fits: bool, several_rows: bool) -> str:
    """The name of a row of the periodic table in the legend, by what tells it from the others."""
    words = [printable(line.fit or "")] if several_fits else []
    if several_rows:
        words.append(f"period {line.period}, charge {line.charge:+d}" if line.charge else f"period {line.period}")
    return ", ".join(words)


def _points(axes: Axes, points: list[TrendPoint], places: list[float], tint: str, unit: Unit) -> None:
    for point, x in zip(points, places, strict=True):
        marker, fill = MARKERS[point.basis]
        error = (point.stderr or 0) * unit.per_ev
        axes.errorbar(
            x,
            point.value * unit.per_ev,
            error or None,
            marker=marker,
            fillstyle=fill,
            color=tint,
            capsize=2,
            markersize=5.5,
        )


def _draw(axes: Axes, line: TrendLine, tint: str, shift: float, unit: Unit) -> None:
    x = np.array([point.position for point in line.points], float)
    _points(axes, line.points, (x + shift).tolist(), tint, unit)
    along = np.linspace(x.min(), x.max(), 40)
    if line.slope is not None and line.intercept is not None:
        axes.plot(
            along + shift,
            (line.intercept + line.slope * along) * unit.per_ev,
            color=tint,
            linewidth=0.8,
            alpha=0.6,
        )
    if leaver := line.breakaway:
        axes.plot(along + shift, np.polyval(leaver.curve, along) * unit.per_ev, "--", color=tint, linewidth=1)
        point = next(point for point in line.points if point.molecule == leaver.molecule)
        at = point.position + shift, point.value * unit.per_ev
        axes.plot(*at, "o", color=tint, fillstyle="none", markersize=13)
        if not shift:  # among several fits the ring must do
            side, text = -1 if at[0] > x.mean() else 1, f"{chemical(point.molecule)} breaks away"
            axes.annotate(
                text, at, (10 * side, -4), textcoords="offset points", ha="right" if side < 0 else "left", va="top"
            )


def _name_the_groups(axes: Axes, runs: list[Run], unit: Unit) -> None:
    starts = [run.line.points[0] for run in runs]
    places = spread([point.value * unit.per_ev for point in starts], 0.075 * float(np.ptp(axes.get_ylim())))
    for run, point, place in zip(runs, starts, places, strict=True):
        name = "…".join(dict.fromkeys(map(chemical, (run.atoms[0], run.atoms[-1]))))
        axes.text(point.position - 0.1, place, name, ha="right", va="center")


def _panel(axes: Axes, runs: list[Run], tints: list[str], unit: Unit) -> None:
    first, atoms = runs[0].line, defaultdict[int, dict[str, None]](dict)
    along_row = first.along == "row"
    for i, (run, tint) in enumerate(zip(runs, tints, strict=True)):
        _draw(axes, run.line, tint, (0.1 if along_row else 0.02) * (i - (len(runs) - 1) / 2), unit)
        for point in run.line.points:
            atoms[point.position][chemical(point.atom)] = None
    names = ["\n".join(list(atoms[x])[:4]) if along_row else f"period {x}" for x in sorted(atoms)]
    axes.set_xticks(sorted(atoms), names)
    title = first.name if along_row else f"{first.name}, down the group"
    if len(runs) == 1 and abs(first.slope or 0) > 1e-9:
        title += f"\nslope {unit(first.slope, first.slope_error)}"
    if caveat := next((run.line.caveat for run in runs if run.line.caveat), None):
        axes.set_xlabel(textwrap.fill(f"Not comparable: {caveat}", 38), color=RED)
    axes.set_title(symbol(title), parse_math=True)
    axes.set(ylabel=str(unit), xlim=(min(atoms) - 0.4, max(atoms) + 0.4))
    axes.margins(y=0.15)
    if not along_row:
        _name_the_groups(axes, runs, unit)


def _misses(record: TrendsRecord, index: int) -> tuple[list[float | None], list[float | None]]:
    """The residuals of one fit's energies: in the fit, and held out."""
    fitted = [row.fits[index] for row in record.observations if row.kind != "angle"]
    held_out = [row.fits[index] for row in record.held_out if row.kind != "angle"]
    return [cell.residual for cell in fitted if cell and cell.fit], [cell.residual for cell in held_out if cell]


def _errors_panels(panels: list[Axes], record: TrendsRecord, tints: list[str], unit: Unit) -> None:
    for i, tint in enumerate(tints):
        for axes, residuals in zip(panels, _misses(record, i), strict=True):
            misses = [residual * unit.per_ev for residual in residuals if residual is not None]
            axes.plot(i + np.linspace(-0.2, 0.2, len(misses)), misses, "o", color=tint, markersize=4)
    for axes, title in zip(panels, ("observed − calculated", "observed − held-out prediction"), strict=True):
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.set_xticks(range(len(tints)), [tag(i) for i in range(len(tints))])
        axes.set(title=title, ylabel=str(unit), xlim=(-0.6, len(tints) - 0.4))


def _without_a_trend(title: str, points: dict[str, TrendPoint], unit: Unit, ax: Where) -> Figure:
    """A figure of one value for each integral, under its name: that of a single atom, or one that all atoms share."""
    figure, (axes,) = canvas(ax, max(6.0, 1.25 * len(points)), 3.2, title)
    _points(axes, list(points.values()), list(map(float, range(len(points)))), colour(0), unit)
    names = [f"{name}\n{unit(point.value, point.stderr)}" for name, point in points.items()]
    axes.set_xticks(range(len(points)), list(map(symbol, names)), parse_math=True)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(ylabel=str(unit), xlim=(-0.6, len(points) - 0.4))
    return figure


def _legend(lines: list[TrendLine], series: list[str], tagged: bool) -> dict[str, Line2D]:
    bases = {point.basis for line in lines for point in line.points}
    key = {
        basis: Line2D([], [], marker=marker, fillstyle=fill, color="black", linestyle="")
        for basis, (marker, fill) in MARKERS.items()
        if basis in bases
    }
    if any(line.breakaway for line in lines):
        key["curve through the other atoms"] = Line2D([], [], color="black", linestyle="--", linewidth=1)
    for i, name in enumerate(series if len(series) > 1 else []):
        key[f"{tag(i)} {name[-40:]}" if tagged else name[-40:]] = Line2D([], [], color=colour(i), linewidth=3)
    return key


def _columns(panels: int) -> int:
    """How many columns so many `panels` take, so that the last row is not left nearly empty."""
    return {1: 1, 2: 2, 3: 3, 4: 2, 5: 3, 6: 3, 9: 3}.get(panels, 4)


@styled
def trends_figure(record: TrendsRecord, unit: Unit, ax: Where = None) -> Figure:
    runs, several = telling(record.trends), len(record.fits) > 1
    lines, title = [run.line for run in runs], "" if several else record.fits[0].title
    if not lines:
        raise InputError(
            "there is no trend to draw: no integral is both free and determined, or differs between atoms."
        )
    if laid_out := [layout for layout in layouts(record) if not layout.is_shared]:
        return periodic_figure(title, laid_out, unit, ax)
    if not several and all(len(line.points) == 1 for line in lines):
        points = {f"{line.name} ({chemical(line.points[0].atom)})": line.points[0] for line in lines}
        return _without_a_trend(title, points, unit, ax)
    if shared := layouts(record):
        points = {each.name: replace(next(iter(each.points.values())), basis="fitted") for each in shared}
        return _without_a_trend(f"{title}: one value for all atoms", points, unit, ax)
    rows = [line for line in lines if line.along == "row"]
    mixed = len({(line.fit, line.period, line.charge) for line in rows}) > len({line.fit for line in rows})
    fits = [printable(fit.name) for fit in record.fits] if several and not mixed else []
    series = list(dict.fromkeys(fits + [_series(line, several, mixed) for line in rows]))
    panels: dict[tuple[str, str], list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.line.along != "row"):
        panels.setdefault((run.line.along, run.line.name), []).append(run)
    count = len(panels) + (2 if several else 0)
    columns = _columns(count)
    height = math.ceil(count / columns)
    figure, cells = canvas(ax, max(5.0, 3.1 * columns), 2.6 * height + 0.9, title, height, columns)
    grid = cells[:count]
    for spare in cells[count:]:
        spare.remove()
    for axes, ((along, _), own) in zip(grid, panels.items(), strict=False):
        tints = [colour(series.index(_series(r.line, several, mixed))) if along == "row" else "#444444" for r in own]
        _panel(axes, own, tints, unit.of(own[0].line.name))
    if several:
        _errors_panels(grid[-2:], record, [GREY if mixed else colour(i) for i in range(len(record.fits))], unit)
    key_below(grid[0], _legend(lines, series, tagged=not mixed), ax, columns + 1)
    return figure
