"""A diatomic's curves with their error bands, and the search windows of its bands."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from workbench.core.atom import TERMS
from workbench.errors import InputError
from workbench.records.curves import BandsRecord, CurveRow, CurvesRecord
from workbench.report.figures.style import BLUE, GREY, Where, canvas, colour, key_below, spread, styled
from workbench.report.text import Unit, band_name, chemical, limit_name, state_of

HEADROOM = 2.0  # eV shown above the highest limit or well
BEYOND = 2.0  # times the longest wavelength: where a window with no long end is cut
MOST_BANDS = 30
LINES = 22  # of text that fit beside the curves


def _ceiling(record: CurvesRecord) -> float:
    """The promoted limits are left out, as they would flatten all the rest."""
    limits = [row.limit.energy for row in record.curves if row.limit and TERMS[row.limit.term].n_s == 2]
    return max([0.0, *limits, *(min(row.energy) - HEADROOM / 2 for row in record.curves if row.bound)]) + HEADROOM


def _curve(axes: Axes, row: CurveRow, tint: str, unit: Unit) -> Line2D:
    energy = np.array(row.energy) * unit.per_ev
    error = np.array([error or 0.0 for error in row.prediction_error]) * unit.per_ev
    axes.fill_between(row.r, energy - error, energy + error, color=tint, alpha=0.18, linewidth=0)
    return axes.plot(row.r, energy, color=tint, linestyle="-" if row.bound else "--", linewidth=1.3)[0]


def _limits(axes: Axes, record: CurvesRecord, span: float, unit: Unit) -> None:
    end, top = axes.get_xlim()[1], axes.get_ylim()[1]
    limits = {limit_name(row.limit): row.limit.energy * unit.per_ev for row in record.curves if row.limit}
    limits = {name: height for name, height in limits.items() if height < top}
    for (name, height), place in zip(limits.items(), spread(list(limits.values()), span / LINES), strict=True):
        axes.plot([0.96 * end, end], [height] * 2, color="black", linewidth=1.5)
        axes.text(1.01 * end, place, name, va="center")


@styled
def curves_figure(record: CurvesRecord, unit: Unit, ax: Where = None) -> Figure:
    """The curves of a `record` in a `unit`, on a new figure or on `ax`."""
    figure, (axes,) = canvas(ax, 6.8, 5.6, f"{chemical(record.molecule)}: curves with their prediction errors")
    floor, ceiling = min(min(row.energy) for row in record.curves) - 0.3, _ceiling(record)
    shown = [row for row in record.curves if min(row.energy) < ceiling]
    key = {state_of(row): _curve(axes, row, colour(index), unit) for index, row in enumerate(shown)}
    for level in record.levels:
        name, face = ("computed elsewhere", "white") if level.computed else ("measured", "black")
        key[name] = axes.plot(level.r, level.energy * unit.per_ev, "o", color="black", mfc=face, markersize=4)[0]
    axes.set(xlabel="r (Å)", ylabel=f"Energy from the separated atoms ({unit})")
    axes.set_xlim(min(row.r[0] for row in shown), 1.05 * max(row.r[-1] for row in shown))
    axes.set_ylim(floor * unit.per_ev, ceiling * unit.per_ev)
    _limits(axes, record, (ceiling - floor) * unit.per_ev, unit)
    key_below(axes, key, ax, columns=6)
    return figure


@styled
def bands_figure(record: BandsRecord, unit: Unit, ax: Where = None) -> Figure:
    """The windows of a `record` along the spectrum, on a new figure or on `ax`. Whatever the `unit`, it is in nm."""
    if not record.bands:
        raise InputError("there is no band to draw. Widen the range of wavelengths.")
    bands = sorted(record.bands[:MOST_BANDS], key=lambda row: row.wavelength_nm)
    title = f"{chemical(record.molecule)}: 95 % search windows of the 0–0 bands"
    figure, (axes,) = canvas(ax, 6.8, 1.7 + 0.22 * len(bands), title)
    key, cut = {}, BEYOND * bands[-1].wavelength_nm
    for y, row in enumerate(bands):
        name, tint = ("allowed", BLUE) if row.allowed else ("forbidden", GREY)
        window = [min(end or cut, cut) for end in row.window_nm or [row.wavelength_nm] * 2]
        key[name] = axes.plot(window, [y, y], color=tint, linewidth=7, solid_capstyle="butt")[0]
        axes.plot(row.wavelength_nm, y, "|", color="black", markersize=9)
    axes.set(xscale="log", xlabel="Wavelength in vacuum (nm)", ylim=(len(bands) - 0.4, -0.6))
    axes.set_yticks(range(len(bands)), [band_name(row) for row in bands])
    if np.divide(*axes.get_xlim()) < 0.2:
        axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 3, 5)), minor_formatter=NullFormatter())
    else:
        axes.xaxis.set_minor_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    axes.grid(color="#e6e6e6")
    key_below(axes, key, ax, columns=2)
    return figure
