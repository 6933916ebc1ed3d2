"""χ² along one integral, and how the predictions move with it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.errors import listed
from workbench.records.refits import MovingState, ProfileCurve, ProfileRecord
from workbench.report.figures.style import GREY, Where, canvas, colour, styled, symbol
from workbench.report.text import Unit, chemical, state_of

MOST_LINES = 7  # as many as there are colours
FEW = 3
HIGH = 10.0  # eV: above this, a hydride is ionized, and nobody looks for its valence states


def _chi_square(axes: Axes, record: ProfileRecord, curve: ProfileCurve, tint: str, own: Unit) -> None:
    row = next(row for row in record.integrals if row.molecule == curve.molecules[0])
    name = listed(map(chemical, curve.molecules), most=3)
    axes.plot(np.array(curve.values) * own.per_ev, curve.rise, color=tint, label=name)
    for key in ("low_68", "high_68", "low_95", "high_95"):
        if (value := getattr(row, key)) is not None:
            at = value * own.per_ev, np.interp(value, curve.values, curve.rise)
            if key in row.bounds:
                axes.plot(*at, "s", color=tint, label="only a bound" if key == row.bounds[0] else None)
            else:
                axes.plot(*at, "o", color=tint, markerfacecolor="white" if key.endswith("95") else tint, markersize=5)
    if row.held is not None:
        axes.axvline(row.held * own.per_ev, color=GREY, linestyle="--", label="as the recipe holds it")


def _of_interest(record: ProfileRecord) -> list[MovingState]:
    """The lowest few predictions of each molecule, of states that the model can be trusted on if there are any."""
    by_molecule: dict[str, list[MovingState]] = {}
    for row in [row for row in record.predictions if not row.flags] or record.predictions:
        by_molecule.setdefault(row.molecule, []).append(row)
    lowest = [row for own in by_molecule.values() for row in sorted(own, key=lambda row: min(row.energies))[:FEW]]
    return [row for row in lowest if min(row.energies) < HIGH] or lowest


@styled
def profile_figure(record: ProfileRecord, unit: Unit, ax: Where = None) -> Figure:
    """χ² and the predictions along the integral. Of many lines, it draws the first, or those that move."""
    name, columns = record.integrals[0].name, 2 if record.predictions else 1
    figure, panels = canvas(ax, 4.8 * columns, 4.0, record.title, columns=columns)
    own, title = unit.of(name), "Limits of 68 % (●) and 95 % (○)"
    for index, curve in enumerate(record.curves[:MOST_LINES]):
        _chi_square(panels[0], record, curve, colour(index), own)
    panels[0].set(ylabel="Rise of χ², with all else refitted", title=title)
    moving = sorted(_of_interest(record), key=lambda row: -np.ptp(row.energies))[:MOST_LINES]
    for index, row in enumerate(moving):
        middle = np.interp(np.mean(row.values), row.values, row.energies)
        label = f"{chemical(row.molecule)} {state_of(row)}: {unit(float(middle))}"
        change = (np.array(row.energies) - middle) * unit.per_ev
        panels[1].plot(np.array(row.values) * own.per_ev, change, color=colour(index), label=label)
    if moving:
        panels[1].set(ylabel=f"Change from the middle of the scan ({unit})", title="How the predictions move")
    for axes in panels:
        axes.set_xlabel(f"{symbol(name)} ({own})", parse_math=True)
        axes.legend(fontsize="small")
    return figure
