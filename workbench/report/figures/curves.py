"""A diatomic's curves with their error bands, each named where it lies."""

from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.spatial.distance import cdist

from workbench.core.arrays import Array
from workbench.core.atom import TERMS
from workbench.records.curves import CurveRow, CurvesRecord, KnownLevel
from workbench.records.omega import OmegaCurve
from workbench.report.figures.style import (
    BLUE,
    GREEN,
    GREY,
    PURPLE,
    RED,
    Where,
    canvas,
    colour,
    key_below,
    spread,
    styled,
)
from workbench.report.text import Unit, chemical, limit_name, omega_name, state_of

HEADROOM = 1.0  # eV shown above the highest limit, well or vertical energy
FARTHEST = 3.0  # times the bond length: beyond, the curves are flat
LINES = 22  # of text that fit beside the curves
COLOURS = {"Sigma+": BLUE, "Sigma-": GREEN, "Pi": RED, "Delta": PURPLE}
LINE_STYLES = {"bound": "-", "not bound": "--"}
NAME_SIZE = np.array([0.045, 0.02])  # half the width and half the height of a name, as shares of the axes
CLEAR = 1.0  # in such halves: a name with so much room needs no more
BELOW_A_WELL = 1.5  # room counts so many times more there, where a reader looks first
APART = 2.0  # in such halves, between the centres of two names that do not overlap


@dataclass(frozen=True)
class _Named:
    """A curve that is to get its name."""

    row: CurveRow | OmegaCurve
    name: str
    colour: str
    is_bound: bool


def _colour(row: CurveRow) -> str:
    return COLOURS.get(row.state[1:], GREY)


def _bottom(row: CurveRow) -> float:
    """The energy of its innermost well, or else its least. A curve that was cut off may end lower than its well."""
    rises = np.flatnonzero(np.diff(row.energy) > 0)
    return row.energy[rises[0]] if row.bound and len(rises) else min(row.energy)


def _ceiling(record: CurvesRecord, bond: float) -> float:
    """The promoted limits and the higher roots do not count, as they would flatten all the rest."""
    usual = [row for row in record.curves if row.limit and TERMS[row.limit.term].promoted == 0]
    limits = [row.limit.energy for row in usual if row.limit]
    vertical = [float(np.interp(bond, row.r, row.energy)) for row in usual if row.root == 1]
    wells = [min(row.energy) for row in record.curves if row.bound and (row.root == 1 or row.measured)]
    return max([0.0, *limits, *vertical, *wells]) + HEADROOM


def _curve(axes: Axes, row: CurveRow, unit: Unit) -> None:
    energy, is_vague = np.array(row.energy) * unit.per_ev, "higher-root" in row.flags
    error = np.array([error or 0.0 for error in row.prediction_error]) * unit.per_ev
    axes.fill_between(row.r, energy - error, energy + error, color=_colour(row), alpha=0.06 if is_vague else 0.2, lw=0)
    axes.plot(row.r, energy, color=_colour(row), linestyle="-" if row.bound else "--", lw=0.7 if is_vague else 1.3)


def _as_shares(axes: Axes, points: Array) -> Array:
    corner, opposite = np.array([axes.get_xlim(), axes.get_ylim()]).T
    return (points - corner) / (opposite - corner)


def _on_the_axes(axes: Axes, row: CurveRow | OmegaCurve, unit: Unit) -> Array:
    """Points along the part of a curve that shows, as shares of the axes. They lie close even on a steep wall."""
    r = np.linspace(row.r[0], min(row.r[-1], axes.get_xlim()[1]), 250)
    points = _as_shares(axes, np.column_stack([r, np.interp(r, row.r, row.energy) * unit.per_ev]))
    return points[points[:, 1] < 1]


def _room(places: Array, obstacles: Array, enough: float) -> Array:
    """How far each of the `places` lies from the nearest of the `obstacles`, in halves of a name, up to `enough`."""
    return cdist(places / NAME_SIZE, obstacles / NAME_SIZE, "chebyshev").min(axis=1, initial=enough)


def _place_of_the_name(own: Array, is_bound: bool, lines: Array, names: Array) -> Array:
    """A place below the well of its `own` curve if there is room, and otherwise one on that curve.

    It may have to cover other `lines`, but keeps off the other `names`.
    """
    below = own[own[:, 1].argmin()] - (0, 1.5 * NAME_SIZE[1])
    places = np.vstack([below, own[::2]]) if is_bound else own[::2]
    inside = ((places > NAME_SIZE) & (places < 1 - NAME_SIZE)).all(axis=1)
    is_free = inside & (_room(places, names, APART) == APART)
    room = _room(places, lines, CLEAR)
    room[0] *= BELOW_A_WELL if is_bound else 1
    return places[np.argmax(is_free * (1 + room))]  # of those that are clear, the first


def _names(axes: Axes, named: list[_Named], levels: list[KnownLevel], unit: Unit) -> None:
    curves, taken = [_on_the_axes(axes, each.row, unit) for each in named], np.zeros((0, 2))
    dots = _as_shares(axes, np.reshape([(level.r, level.energy * unit.per_ev) for level in levels], (-1, 2)))
    for each, own in zip(named, curves, strict=True):
        if len(own):
            lines = np.vstack([dots, *(curve[::2] for curve in curves if curve is not own)])
            x, y = place = _place_of_the_name(own, each.is_bound, lines, taken)
            taken = np.vstack([taken, place])
            text = axes.text(x, y, each.name, color=each.colour, ha="center", va="center", transform=axes.transAxes)
            text.set_bbox({"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 1})


def _limits(axes: Axes, record: CurvesRecord, unit: Unit) -> None:
    end, (bottom, top) = axes.get_xlim()[1], axes.get_ylim()
    limits = {limit_name(row.limit): row.limit.energy * unit.per_ev for row in record.curves if row.limit}
    limits = {name: height for name, height in limits.items() if height < top}
    places = spread(list(limits.values()), (top - bottom) / LINES)
    for (name, height), place in zip(limits.items(), places, strict=True):
        axes.plot([0.97 * end, end], [height] * 2, color="black", linewidth=1.5)
        axes.text(1.01 * end, place, name, va="center")


def _by_term(axes: Axes, record: CurvesRecord, shown: list[CurveRow], unit: Unit) -> dict[str, Artist]:
    for row in shown:
        _curve(axes, row, unit)
    key: dict[str, Artist] = {name: Line2D([], [], color="black", ls=line) for name, line in LINE_STYLES.items()}
    for level in sorted(record.levels, key=lambda level: not level.computed):  # the measured ones on top
        name, face = ("computed elsewhere", "white") if level.computed else ("measured", "black")
        key[name] = axes.plot(level.r, level.energy * unit.per_ev, "o", color="black", mfc=face, markersize=4)[0]
    return key


def _omega_colour(record: CurvesRecord, row: OmegaCurve) -> str:
    return colour(list(dict.fromkeys(each.omega for each in record.omega_curves)).index(row.omega))


def _named_by_omega(record: CurvesRecord) -> list[_Named]:
    """The Ω curves from the lowest up, each numbered among those of its Ω, as in (2)0⁺."""
    rows = sorted(record.omega_curves, key=lambda row: min(row.energy))
    return [_Named(row, f"({row.root}){omega_name(row.omega)}", _omega_colour(record, row), False) for row in rows]


def _by_omega(axes: Axes, record: CurvesRecord, unit: Unit) -> dict[str, Artist]:
    key = dict[str, Artist]()
    for row in record.omega_curves:
        energy, line = np.array(row.energy) * unit.per_ev, "--" if row.omega == "0-" else "-"
        key[f"Ω = {omega_name(row.omega)}"] = axes.plot(row.r, energy, line, color=_omega_colour(record, row), lw=1)[0]
    return key


@styled
def curves_figure(record: CurvesRecord, unit: Unit, ax: Where = None) -> Figure:
    """The curves of a `record` in a `unit`, on a new figure or on `ax`."""
    subject = "curves with spin–orbit coupling" if record.omega_curves else "curves with their errors"
    figure, (axes,) = canvas(ax, 6.8, 5.6, f"{chemical(record.molecule)}: {subject}")
    ground = min(record.curves, key=lambda row: min(row.energy))
    bond = ground.r[int(np.argmin(ground.energy))]
    floor = min(min(ground.energy), *(min(row.energy) for row in record.omega_curves), 0.0)
    ceiling = _ceiling(record, bond)
    shown = [row for row in record.curves if _bottom(row) < ceiling]
    key = _by_omega(axes, record, unit) if record.omega_curves else _by_term(axes, record, shown, unit)
    axes.set(xlabel="r (Å)", ylabel=f"Energy from the separated atoms ({unit})")
    axes.set_xlim(min(row.r[0] for row in shown), min(FARTHEST * bond, max(row.r[-1] for row in shown)))
    axes.set_ylim((floor - 0.07 * (ceiling - floor)) * unit.per_ev, ceiling * unit.per_ev)
    if record.omega_curves:
        _names(axes, _named_by_omega(record), [], unit)
    else:
        _limits(axes, record, unit)
        _names(axes, [_Named(row, state_of(row), _colour(row), row.bound) for row in shown], record.levels, unit)
    key_below(axes, key, ax, columns=6)
    return figure
