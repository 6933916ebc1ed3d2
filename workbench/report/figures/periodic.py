"""Each integral along the rows, down the groups, from neutral to ion, and as a coloured periodic table."""

from collections.abc import Callable, Hashable

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from workbench.core.molecule import Atom
from workbench.report.figures.style import GREY, Where, canvas, colour, key_below, styled, symbol
from workbench.report.periodic_layout import Layout, group_of
from workbench.report.text import Unit, chemical

DARK = 0.55  # of the colour map, below which a cell needs white text


def _lines(
    axes: Axes,
    layout: Layout,
    atoms: list[Atom],
    x: Callable[[Atom], int],
    line: Callable[[Atom], Hashable],
    unit: Unit,
) -> None:
    """The atoms that share a `line` are joined along `x`. The colour is always that of the period."""
    series: dict[Hashable, list[Atom]] = {}
    for atom in sorted(atoms, key=x):
        series.setdefault(line(atom), []).append(atom)
    for own in series.values():
        one_period = len({atom.period for atom in own}) == 1
        values = [layout.points[atom].value * unit.per_ev for atom in own]
        axes.plot(list(map(x, own)), values, color=colour(own[0].period - 2) if one_period else GREY, linewidth=0.8)
        for atom, value in zip(own, values, strict=True):
            point, tint = layout.points[atom], colour(atom.period - 2)
            face = tint if point.basis == "fitted" else "white"
            axes.errorbar(x(atom), value, (point.stderr or 0) * unit.per_ev, color=tint, linewidth=0.5, alpha=0.45)
            axes.plot(x(atom), value, "o", color=tint, markerfacecolor=face, markersize=4.5, zorder=3)


def _table(axes: Axes, layout: Layout, unit: Unit) -> None:
    neutral = {atom: point for atom, point in layout.points.items() if not atom.charge} or layout.points
    values = [point.value * unit.per_ev for point in neutral.values()]
    shade = Normalize(min(values), max(values))
    groups = sorted({group_of(atom) for atom in neutral})
    for (atom, point), value in zip(neutral.items(), values, strict=True):
        x, fixed = groups.index(group_of(atom)), point.basis == "fitted"
        tint = mpl.colormaps["viridis"](shade(value))
        axes.add_patch(Rectangle((x - 0.47, atom.period - 0.46), 0.94, 0.92, color=tint, linewidth=0))
        number = f"{value:.{max(0, unit.decimals - 1)}f}"
        text, ink = (
            f"{chemical(str(atom))}\n{number if fixed else f'({number})'}",
            value < min(values) + DARK * (max(values) - min(values)),
        )
        weight = "bold" if fixed else "normal"
        axes.text(
            x, atom.period, text, ha="center", va="center", color="white" if ink else "black", size=7, weight=weight
        )
    periods = [atom.period for atom in neutral]
    axes.set(xlim=(-0.5, len(groups) - 0.5), ylim=(max(periods) + 0.5, min(periods) - 0.5))
    axes.set_axis_off()


def _row_of_panels(panels: list[Axes], layout: Layout, unit: Unit) -> None:
    along, down, ions, table = panels
    atoms, groups = list(layout.points), layout.groups
    neutral = [atom for atom in atoms if not atom.charge] or atoms
    charged = {atom.element for atom in atoms if atom.charge}
    _lines(along, layout, neutral, lambda atom: groups.index(group_of(atom)), lambda atom: atom.period, unit)
    _lines(down, layout, neutral, lambda atom: atom.period, group_of, unit)
    _lines(ions, layout, [a for a in atoms if a.element in charged], lambda a: a.charge, lambda a: a.element, unit)
    _table(table, layout, unit)
    along.set_xticks(range(len(groups)), list(map(str, groups)))
    along.set_xlabel("group")
    along.set_ylabel(symbol(f"{layout.name} ({unit})"), parse_math=True)
    down.set(xlabel="period", xticks=sorted({atom.period for atom in atoms}))
    ions.set(xlabel="charge", xticks=sorted({atom.charge for atom in atoms}))


@styled
def periodic_figure(title: str, layouts: list[Layout], unit: Unit, ax: Where = None) -> Figure:
    """One row of panels for each of the `layouts`, in a `unit`, under a `title`."""
    widths = [1.1, 0.9, 0.8, 1.35]
    figure, cells = canvas(ax, 11.5, 2.15 * len(layouts) + 1.0, title, len(layouts), len(widths), width_ratios=widths)
    grid = [cells[first : first + len(widths)] for first in range(0, len(cells), len(widths))]
    for panels, layout in zip(grid, layouts, strict=True):
        _row_of_panels(panels, layout, unit.of(layout.name))
    for axes, heading in zip(
        grid[0], ("Along the rows", "Down the groups", "From neutral to ion", "Neutral atoms"), strict=True
    ):
        axes.set_title(heading)
    periods = sorted({atom.period for layout in layouts for atom in layout.points})
    key = {f"period {period}": Line2D([], [], color=colour(period - 2), linewidth=2) for period in periods}
    key["fixed by its own data"] = Line2D([], [], marker="o", color="black", linestyle="")
    key["(follows the others)"] = Line2D([], [], marker="o", color="black", markerfacecolor="white", linestyle="")
    key_below(cells[0], key, ax, len(key))
    return figure
