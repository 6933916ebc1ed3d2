"""Integrals along the row and down the group, as in Stehn's Figure 1, for one fit or several."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.errors import InputError
from workbench.report.figures.style import GREY, colour, new_figure, spread, styled
from workbench.report.text import Record, Unit, chemical, printable
from workbench.report.trends_page import telling

MARKERS: dict[str, Any] = {"fitted": ("o", "full"), "held": ("s", "none"), "extrapolated": ("^", "none")}


def _series(line: Record, several_fits: bool, several_rows: bool) -> str:
    row = f"period {line['period']}" + f", charge {line['charge']:+d}" * bool(line["charge"])
    return ", ".join([printable(line["fit"])] * several_fits + [row] * several_rows)


def _points(axes: Axes, points: list[Record], places: list[float], tint: str, unit: Unit) -> None:
    for point, x in zip(points, places, strict=True):
        marker, fill = MARKERS[point["basis"]]
        error = (point["stderr"] or 0) * unit.per_ev
        axes.errorbar(
            x,
            point["value"] * unit.per_ev,
            error or None,
            marker=marker,
            fillstyle=fill,
            color=tint,
            capsize=2,
            markersize=5.5,
        )


def _draw(axes: Axes, line: Record, tint: str, shift: float, unit: Unit) -> None:
    x = np.array([point["position"] for point in line["points"]], float)
    _points(axes, line["points"], (x + shift).tolist(), tint, unit)
    along = np.linspace(x.min(), x.max(), 40)
    if line["slope"] is not None:
        axes.plot(
            along + shift,
            (line["intercept"] + line["slope"] * along) * unit.per_ev,
            color=tint,
            linewidth=0.8,
            alpha=0.6,
        )
    if leaver := line["breakaway"]:
        axes.plot(along + shift, np.polyval(leaver["curve"], along) * unit.per_ev, "--", color=tint, linewidth=1)
        point = next(point for point in line["points"] if point["molecule"] == leaver["molecule"])
        at = point["position"] + shift, point["value"] * unit.per_ev
        axes.plot(*at, "o", color=tint, fillstyle="none", markersize=13)
        if not shift:  # among several fits the ring must do
            side, text = -1 if at[0] > x.mean() else 1, f"{chemical(point['molecule'])} breaks away"
            axes.annotate(
                text, at, (10 * side, -4), textcoords="offset points", ha="right" if side < 0 else "left", va="top"
            )


def _panel(axes: Axes, lines: list[Record], tints: list[str], unit: Unit) -> None:
    atoms: dict[int, dict[str, None]] = {}
    for i, (line, tint) in enumerate(zip(lines, tints, strict=True)):
        _draw(axes, line, tint, (0.1 if line["along"] == "row" else 0.02) * (i - (len(lines) - 1) / 2), unit)
        for point in line["points"]:
            atoms.setdefault(point["position"], {})[chemical(point["atom"])] = None
    row = lines[0]["along"] == "row"
    axes.set_xticks(sorted(atoms), ["\n".join(list(atoms[x])[:4]) if row else f"period {x}" for x in sorted(atoms)])
    slope = (
        f"\nslope {unit(lines[0]['slope'], lines[0]['slope_error'])}"
        if len(lines) == 1 and abs(lines[0]["slope"] or 0) > 1e-9
        else ""
    )
    axes.set(
        title=lines[0]["name"] + ("" if row else ", down the group") + slope,
        ylabel=str(unit),
        xlim=(min(atoms) - 0.4, max(atoms) + 0.4),
    )
    axes.margins(y=0.15)
    if not row:
        starts = [line["points"][0] for line in lines]
        places = spread([point["value"] * unit.per_ev for point in starts], 0.075 * float(np.ptp(axes.get_ylim())))
        for line, point, place in zip(lines, starts, places, strict=True):
            name = "…".join(dict.fromkeys(chemical(line["atoms"][end]) for end in (0, -1)))
            axes.text(point["position"] - 0.1, place, name, ha="right", va="center")


def _errors_panel(axes: Axes, record: Record, table: str, title: str, tints: list[str], unit: Unit) -> None:
    for i, tint in enumerate(tints):
        fits = [row["fits"][i] for row in record[table] if row["kind"] != "angle"]
        misses = [
            fit["residual"] * unit.per_ev
            for fit in fits
            if fit and fit["residual"] is not None and fit.get("fit", True)
        ]
        axes.plot(i + np.linspace(-0.2, 0.2, len(misses)), misses, "o", color=tint, markersize=4)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set_xticks(range(len(tints)), [f"#{i + 1}" for i in range(len(tints))])
    axes.set(title=title, ylabel=str(unit), xlim=(-0.6, len(tints) - 0.4))


def _without_a_trend(title: str, lines: list[Record], unit: Unit) -> Figure:
    """With one atom there is no line to draw: just its integrals."""
    figure = new_figure(6.0, 3.2, title)
    axes, points = figure.subplots(), [line["points"][0] for line in lines]
    _points(axes, points, list(map(float, range(len(lines)))), colour(0), unit)
    names = [
        f"{line['name']} ({chemical(p['atom'])})\n{unit(p['value'], p['stderr'])}"
        for line, p in zip(lines, points, strict=True)
    ]
    axes.set_xticks(range(len(lines)), names)
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(ylabel=str(unit), xlim=(-0.6, len(lines) - 0.4))
    return figure


@styled
def trends_figure(record: Record, unit: Unit) -> Figure:
    lines, names = telling(record["trends"]), [fit["name"] for fit in record["fits"]]
    if not lines:
        raise InputError(
            "there is no trend to draw: no integral is both free and determined, or differs between atoms."
        )
    if len(names) == 1 and all(len(line["points"]) == 1 for line in lines):
        return _without_a_trend(record["fits"][0]["title"], lines, unit)
    several, rows = len(names) > 1, [line for line in lines if line["along"] == "row"]
    mixed = len({(line["fit"], line["period"], line["charge"]) for line in rows}) > len({line["fit"] for line in rows})
    series = list(
        dict.fromkeys(
            [printable(n) for n in names] * (several and not mixed) + [_series(line, several, mixed) for line in rows]
        )
    )
    panels: dict[tuple[str, str], list[Record]] = {}
    for line in sorted(lines, key=lambda line: line["along"] != "row"):
        panels.setdefault((line["along"], line["name"]), []).append(line)
    count = len(panels) + 2 * several
    columns = 2 if count == 4 else 4 if count in (7, 8) or count > 9 else min(3, count)
    height = -(-count // columns)
    figure = new_figure(max(5.0, 3.1 * columns), 2.6 * height + 0.9, "" if several else record["fits"][0]["title"])
    grid = [figure.add_subplot(height, columns, i + 1) for i in range(count)]
    for axes, ((along, _), own) in zip(grid, panels.items(), strict=False):
        tints = [colour(series.index(_series(line, several, mixed))) if along == "row" else "#444444" for line in own]
        _panel(axes, own, tints, unit)
    if several:
        tints = [GREY if mixed else colour(i) for i in range(len(names))]
        _errors_panel(grid[-2], record, "observations", "observed − calculated", tints, unit)
        _errors_panel(grid[-1], record, "held_out", "observed − held-out prediction", tints, unit)
    bases = {point["basis"] for line in lines for point in line["points"]}
    key = {
        b: Line2D([], [], marker=m, fillstyle=f, color="black", linestyle="")
        for b, (m, f) in MARKERS.items()
        if b in bases
    }
    if any(line["breakaway"] for line in lines):
        key["curve through the other atoms"] = Line2D([], [], color="black", linestyle="--", linewidth=1)
    for i, name in enumerate(series if len(series) > 1 else []):
        key[f"{f'#{i + 1}' * (not mixed)} {name[-40:]}"] = Line2D([], [], color=colour(i), linewidth=3)
    figure.legend(list(key.values()), list(key), loc="outside lower center", ncols=columns + 1)
    return figure
