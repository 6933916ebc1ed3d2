"""A quantity along the rows of the periodic table, with one line for each period."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.core.molecule import Atom
from workbench.readers.text.formulas import parse_atom
from workbench.records.observables import ObservablesRecord
from workbench.report.figures.style import GREY, Where, canvas, colour, key_below, styled, symbol
from workbench.report.pages.fits.observables import families, title_and_unit
from workbench.report.periodic_layout import Layout
from workbench.report.text import Unit

MOST_COLUMNS = 3
APART = 0.04  # of a group: so far are the periods set apart, so that their error bars can be told apart


@dataclass(frozen=True)
class Point:
    value: float
    error: float | None
    is_own: bool  # it rests on its own atom's data


@dataclass(frozen=True)
class Panel:
    title: str
    label: str  # of its axis
    points: Mapping[Atom, Point]
    unit: Unit


def _line(axes: Axes, panel: Panel, places: Mapping[Atom, float], tint: str) -> None:
    scale = panel.unit.per_ev
    axes.plot(list(places.values()), [panel.points[atom].value * scale for atom in places], color=tint, linewidth=0.9)
    for atom, x in places.items():
        point, own = panel.points[atom], colour(atom.period - 2)
        axes.errorbar(x, point.value * scale, (point.error or 0) * scale, color=own, linewidth=0.7)
        axes.plot(x, point.value * scale, "o", color=own, mfc=own if point.is_own else "white", ms=4.5, zorder=3)


def _draw(axes: Axes, panel: Panel) -> None:
    """Along the rows, unless it has a single group."""
    atoms = sorted(panel.points, key=lambda atom: (atom.period, atom.group))
    groups = sorted({atom.group for atom in atoms})
    if len(groups) == 1:
        _line(axes, panel, {atom: index for index, atom in enumerate(atoms)}, GREY)
        names = [atom.element for atom in atoms]
    else:
        for period, own in groupby(atoms, key=lambda atom: atom.period):
            places = {atom: groups.index(atom.group) + APART * (period - 3.5) for atom in own}
            _line(axes, panel, places, colour(period - 2))
        names = list(map(str, groups))
    axes.set_xticks(range(len(names)), names)
    axes.set(xlabel="Group" if len(groups) > 1 else "X", title=panel.title, xlim=(-0.4, len(names) - 0.6))
    axes.set_ylabel(symbol(f"{panel.label} ({panel.unit})" if panel.label else str(panel.unit)), parse_math=True)


def _figure(title: str, panels: list[Panel], own_and_other: tuple[str, str], ax: Where) -> Figure:
    columns = 2 if len(panels) == 4 else min(len(panels), MOST_COLUMNS)
    rows = math.ceil(len(panels) / columns)
    figure, cells = canvas(ax, max(5.0, 3.3 * columns), 2.7 * rows + 1.0, title, rows, columns)
    for axes, panel in zip(cells, panels, strict=False):
        _draw(axes, panel)
    for axes in cells[len(panels) :]:
        axes.set_axis_off()
    periods = sorted({atom.period for panel in panels for atom in panel.points})
    key = {f"period {period}": Line2D([], [], color=colour(period - 2), linewidth=2) for period in periods}
    if not all(point.is_own for panel in panels for point in panel.points.values()):
        for name, face in zip(own_and_other, ("black", "white"), strict=True):
            key[name] = Line2D([], [], marker="o", color="black", markerfacecolor=face, linestyle="")
    key_below(cells[0], key, ax, min(len(key), max(3, 2 * columns)))
    return figure


@styled
def periodic_figure(title: str, layouts: list[Layout], unit: Unit, ax: Where = None) -> Figure:
    """One panel for the neutral atoms of each of the `layouts`, or else for its ions, in a `unit`, under a `title`."""
    panels = []
    for layout in layouts:
        charge = layout.rows[0][0]
        own = {atom: point for atom, point in layout.points.items() if atom.charge == charge}
        points = {atom: Point(point.value, point.stderr, point.basis == "fitted") for atom, point in own.items()}
        panels.append(Panel("", layout.name, points, unit.of(layout.name)))
    return _figure(title, panels, ("fixed by its own data", "follows the others"), ax)


@styled
def observables_figure(record: ObservablesRecord, unit: Unit, ax: Where = None) -> Figure:
    """One panel for each formula of a `record`, in a `unit`."""
    title, unit = title_and_unit(record, unit)
    panels = [
        Panel(name, "", {parse_atom(row.atom): Point(row.value, row.error, row.measured) for row in rows}, unit)
        for name, rows in families(record).items()
    ]
    return _figure(title, panels, ("measured or adjusted", "predicted"), ax)
