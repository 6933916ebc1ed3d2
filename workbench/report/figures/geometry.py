"""Figures of shapes and forces."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from workbench.errors import InputError
from workbench.records.forces import ForcesRecord
from workbench.records.shape import BendingCurve, ShapeRecord
from workbench.report.figures.style import BLUE, GREEN, GREY, PURPLE, RED, Where, canvas, colour, spread, styled, symbol
from workbench.report.pages.geometry import NO_FORCE
from workbench.report.text import Unit, chemical, state_of

_TINTS = {"AD": BLUE, "EC": RED, "GC": GREEN, "EGC": PURPLE}
_DEGENERACY = {"E": 2, "T": 3}
_FILLED = {2: ("-", BLUE, "two electrons"), 1: ("--", RED, "one electron"), 0: (":", GREY, "empty")}


def _orbital_names(symmetries: list[str]) -> list[str]:
    """The orbitals' names, such as 2a₁, counted among the valence orbitals.

    The partners of an e or a t share a number.
    """
    names = []
    for index, symmetry in enumerate(symmetries):
        number = symmetries[:index].count(symmetry) // _DEGENERACY.get(symmetry[:1], 1) + 1
        names.append(f"{number}{chemical(symmetry.lower())}" if symmetry else f"root {index + 1}")
    return names


def _name_the_orbitals(axes: Axes, curve: BendingCurve, unit: Unit) -> None:
    starts = (root[0] * unit.per_ev for root in curve.roots or [])
    heights = dict(zip(_orbital_names(curve.symmetries or []), starts, strict=False))
    places, width = spread(list(heights.values()), 0.06 * np.ptp(axes.get_ylim())), np.ptp(curve.angles)
    for name, place in zip(heights, places, strict=True):
        axes.text(curve.angles[0] - 0.02 * width, place, name, ha="right", va="center")
    axes.set_xlim(left=curve.angles[0] - 0.18 * width)


def _walsh(axes: Axes, curve: BendingCurve, unit: Unit) -> None:
    key = {}
    for root, count in zip(curve.roots or [], curve.occupations or [], strict=True):
        style, tint, name = _FILLED[count]
        key[name] = axes.plot(curve.angles, np.array(root) * unit.per_ev, style, color=tint)[0]
    _name_the_orbitals(axes, curve, unit)
    axes.set_title("Walsh diagram" if curve.name == "bending" else f"Walsh diagram, {curve.name}")
    axes.set_ylabel(symbol(f"Orbital energy ({unit})"), parse_math=True)
    axes.legend(list(key.values()), list(key), loc="upper left", bbox_to_anchor=(1, 1))


@styled
def shape_figure(record: ShapeRecord, unit: Unit, ax: Where = None) -> Figure:
    """The bending curves of a `record`, and its Walsh diagram if it has one, in a `unit`."""
    curves = record.curves
    if not curves:
        raise InputError(f"there is no bending curve to draw for this state of {record.molecule}.")
    walsh = curves[0].roots is not None
    title = f"{chemical(record.molecule)} {state_of(record)}: {record.model}"
    figure, panels = canvas(ax, 9.6 if walsh else 5.4, 3.8, title, columns=2 if walsh else 1)
    for i, curve in enumerate(curves):
        panels[0].plot(
            curve.angles,
            np.array(curve.energies) * unit.per_ev,
            "--" if i else "-",
            color=colour(i),
            label=None if curve.name == "bending" else curve.name,
        )
    if curves[0].name == "bending":
        at = next(row for row in record.angles if row.between == curves[0].between)
        label = f"minimum: {unit(at.angle, at.prediction_error, 'angle')}"
        panels[0].errorbar(at.angle or 0, 0, xerr=at.prediction_error, fmt="o", color="black", capsize=3, label=label)
    panels[0].axhline(0, color=GREY, linewidth=0.6)
    panels[0].set_title("Bending curve")
    panels[0].set_ylabel(symbol(f"Energy above the minimum ({unit})"), parse_math=True)
    panels[0].legend()
    if walsh:
        _walsh(panels[1], curves[0], unit)
    for axes in panels:
        axes.set_xlabel(
            f"{curves[0].between} angle{'' if curves[0].name == 'bending' else ' within each pair'} (degrees)"
        )
    return figure


def _molecule(axes: Axes, record: ForcesRecord) -> None:
    """Seen from the side, and a little from above if there are three hydrogens."""
    three = len(record.centres) == 4
    view = np.array([[0.34, 0.94, 0], [-0.19, 0.07, 0.98]]) if three else np.eye(3)[1:]
    places = np.array([centre.position for centre in record.centres]) @ view.T
    for place, centre in zip(places, record.centres, strict=True):
        axes.plot(*np.array([places[0], place]).T, color=GREY, linewidth=3, zorder=1)
        axes.text(
            place[0],
            place[1],
            centre.element,
            ha="center",
            va="center",
            bbox={"boxstyle": "circle", "facecolor": "white"},
            zorder=4,
        )
    forces = {key: np.array(force) for key, force in record.parts.items() if np.linalg.norm(force) > NO_FORCE}
    scale = 0.95 / max((np.linalg.norm(force) for force in forces.values()), default=1)
    for i, (key, force) in enumerate(forces.items()):
        arrow = view @ force * scale
        along = arrow / (np.linalg.norm(arrow) or 1)
        # Side by side, and clear of the nucleus's own label, so that none hides another.
        start = (
            places[int(record.on == "H")]
            + 0.13 * along
            + 0.07 * (i - (len(forces) - 1) / 2) * np.array([abs(along[1]), -abs(along[0])])
        )
        axes.arrow(
            *start,
            *arrow,
            width=0.025,
            head_length=min(0.1, 0.7 * np.linalg.norm(arrow)),
            length_includes_head=True,
            color=_TINTS[key],
            zorder=3,
            label=f"{key} {np.linalg.norm(force):.3f}",
        )
    if forces:
        axes.legend(loc="upper left")
    reach = 1.25 * max(1.0, record.r) + (0.8 if record.on == "H" else 0)
    axes.set(
        xlim=(-reach, reach),
        ylim=(-reach, reach),
        aspect="equal",
        title=f"Forces on {record.on}" if forces else "All forces vanish by symmetry",
    )
    axes.set_axis_off()


@styled
def forces_figure(record: ForcesRecord, unit: Unit, ax: Where = None) -> Figure:
    """The forces of a `record` on its molecule, and as it bends. They take no `unit`."""
    element = record.centres[0].element
    title = f"{chemical(record.molecule)} at {record.r:g} Å and {record.angle:g}°"
    figure, (drawing, axes) = canvas(ax, 9.0, 4.0, title, columns=2, width_ratios=[1, 1.3])
    _molecule(drawing, record)
    angles = [point.angle for point in record.curve]
    for key, style in (("AD", "--"), ("EC", "-."), ("GC", ":"), ("sum", "-")):
        axes.plot(
            angles,
            [getattr(point, key) for point in record.curve],
            style,
            color=_TINTS.get(key, "black"),
            label=key.replace("sum", "AD + EC + GC"),
        )
    axes.axvline(record.angle, color=GREY, linewidth=0.8, label="this geometry")
    axes.set(
        xlabel=f"H-{element}-H angle (degrees)",
        ylabel=f"Force on {element} (a.u.); above 0 it bends",
        title="The zero of the force is not the bond angle",
    )
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
