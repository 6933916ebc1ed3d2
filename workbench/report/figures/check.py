"""A user's computed points as they were read, with one panel for each diatomic."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.errors import InputError
from workbench.readers.tables.reading import CurveReading
from workbench.report.figures.style import COLOURS, GREY, canvas, colour, styled
from workbench.report.text import chemical, term_symbol

MOST_COLUMNS = 3
HEADROOM = 2.0  # eV shown above the highest of the curves' lowest points
FARTHEST = 8.0  # Å. Points beyond would crowd the wells into a corner
MARKERS = "osD^v"  # they tell curves of one colour apart


def _panel(axes: Axes, curves: list[CurveReading]) -> None:
    for index, curve in enumerate(curves):
        marker, name = MARKERS[index // len(COLOURS) % len(MARKERS)], term_symbol(curve.state, curve.root)
        axes.plot(curve.r, curve.energy, marker=marker, markersize=3, linewidth=0.8, color=colour(index), label=name)
    lowest = [min(curve.energy) for curve in curves]
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.set(xlabel="r (Å)", ylabel="Energy from the separated atoms (eV)", title=chemical(curves[0].molecule))
    axes.set_ylim(min(lowest) - 0.3, max(0, *lowest) + HEADROOM)
    axes.set_xlim(0.9 * min(curve.r[0] for curve in curves), min(FARTHEST, 1.03 * max(curve.r[-1] for curve in curves)))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")


@styled
def readings_figure(readings: list[CurveReading]) -> Figure:
    """The curves among these `readings`, with straight lines between their points so that a failed one stands out."""
    by_molecule: dict[str, list[CurveReading]] = {}
    for curve in readings:
        if curve.r:
            by_molecule.setdefault(curve.molecule, []).append(curve)
    if not by_molecule:
        raise InputError("--plot draws the curves of your own baseline, and this recipe has none. Leave it out.")
    columns = min(len(by_molecule), MOST_COLUMNS)
    rows = math.ceil(len(by_molecule) / columns)
    figure, panels = canvas(None, 5.5 * columns, 4.4 * rows, "The computed points, as they were read", rows, columns)
    for axes, curves in zip(panels, by_molecule.values(), strict=False):
        _panel(axes, curves)
    for axes in panels[len(by_molecule) :]:
        axes.set_axis_off()
    return figure
