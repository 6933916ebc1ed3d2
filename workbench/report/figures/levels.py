"""The level diagram of one molecule: observed, calculated and separated atom, as in Stehn's Figure 2."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.readers.tables.rows import ABOVE_GROUND, FORMATION, REACTIONS
from workbench.records.fit import FitRecord, StateRow
from workbench.report.figures.style import BLUE, GREEN, GREY, RED, Where, canvas, key_below, spread, styled
from workbench.report.pages.fits.state_tables import is_trusted
from workbench.report.text import Unit, atomic_term, chemical, limit_name, name_in, state_of

MOST_STATES = 12
PLACED = 1.0  # eV: a state with a larger error could be drawn almost anywhere
OBSERVED, NAMES, CALCULATED, ATOM = (0.0, 1.2), (1.9, 3.1), (3.8, 5.0), (6.6, 7.5)

KINDS = {"fitted": (BLUE, "-"), "predicted": (GREEN, "-"), "predicted, flagged": (RED, "--")}


@dataclass(frozen=True)
class Rung:
    """A state in the diagram, with its heights in the diagram's unit."""

    row: StateRow
    calculated: float
    observed: float | None
    error: float

    @property
    def kind(self) -> str:
        """One of KINDS."""
        if self.row.observed:
            return "fitted"
        return "predicted" if is_trusted(self.row) else "predicted, flagged"


def _offset(record: FitRecord, state: StateRow, of_ground: float) -> float | None:
    """How far above its calculated level a state was observed. Heights count from the observed ground state."""
    key = state.molecule, state.state, state.root
    rows = [o for o in record.observations if (o.molecule, o.state, o.root) == key]
    rows = [o for o in rows if o.kind not in ("angle", *REACTIONS)]  # which do not place one state
    for row in sorted(rows, key=lambda row: not row.fit):
        if row.residual is not None:
            if row.kind in ABOVE_GROUND:
                return row.residual + of_ground
            return row.residual if row.kind in ("energy", *FORMATION) else -row.residual
    return 0.0 if state.ground and state.observed else None


def _rungs(record: FitRecord, own: list[StateRow], from_atoms: bool, unit: Unit) -> list[Rung]:
    """The lowest states that can be placed, and all that were fitted."""
    of_ground = _offset(record, next(row for row in own if row.ground), 0.0) or 0.0
    rungs: list[Rung] = []
    for row in own:
        height, error = (row.energy, row.prediction_error) if from_atoms else (row.Te, row.Te_prediction_error)
        offset, error = _offset(record, row, of_ground), error or 0.0
        wanted = error < PLACED and (len(rungs) < MOST_STATES or offset is not None)
        if height is not None and (wanted or row.observed or row.ground):
            observed = None if offset is None else (height + offset) * unit.per_ev
            rungs.append(Rung(row, height * unit.per_ev, observed, error * unit.per_ev))
    return rungs


def _limit(row: StateRow, unit: Unit) -> tuple[str, float] | None:
    """The name and height of what a diatomic's state parts into, or of a larger molecule's heaviest term."""
    if row.limit and row.limit.hydrogen != "H":
        return limit_name(row.limit), row.limit.energy * unit.per_ev
    if row.limit:
        return atomic_term(row.limit.term), row.limit.energy * unit.per_ev
    if row.parent and row.parent.energy is not None:
        return atomic_term(row.parent.term), row.parent.energy * unit.per_ev
    return None


def _draw_levels(axes: Axes, rungs: list[Rung], gap: float) -> dict[str, Line2D]:
    """Each name stands between its observed and its calculated level. Gives a line of each kind, for the legend."""
    used, places = {}, spread([rung.calculated for rung in rungs], gap)
    for index, (rung, place) in enumerate(zip(rungs, places, strict=True)):
        tint, style = KINDS[rung.kind]
        used[rung.kind] = axes.plot(CALCULATED, [rung.calculated] * 2, color=tint, linestyle=style, linewidth=1.8)[0]
        if rung.error:  # staggered, so that the bars of close levels stay apart
            x = np.interp(index % 4, (-1, 4), CALCULATED)
            axes.errorbar(x, rung.calculated, rung.error, color=tint, linewidth=0.8, capsize=2)
        axes.text(float(np.mean(NAMES)), place, state_of(rung.row), ha="center", va="center")
        axes.plot([NAMES[1], CALCULATED[0]], [place, rung.calculated], color=GREY, linewidth=0.5)
        if rung.observed is not None:
            axes.plot(OBSERVED, [rung.observed] * 2, color="black", linewidth=1.8)
            axes.plot([OBSERVED[1], NAMES[0]], [rung.observed, place], color=GREY, linewidth=0.5)
    return used


def _draw_limits(axes: Axes, joined: list[tuple[Rung, tuple[str, float]]], gap: float) -> None:
    for rung, (_, height) in joined:
        axes.plot([CALCULATED[1], ATOM[0]], [rung.calculated, height], ":", color=GREY, linewidth=1)
    limits = dict(limit for _, limit in joined)
    for (name, height), place in zip(limits.items(), spread(list(limits.values()), gap), strict=True):
        axes.plot(ATOM, [height] * 2, color="black", linewidth=1.8)
        axes.plot([ATOM[1], ATOM[1] + 0.25], [height, place], color=GREY, linewidth=0.5)
        axes.text(ATOM[1] + 0.3, place, name, va="center")


@styled
def level_diagram(record: FitRecord, molecule: str, unit: Unit, ax: Where = None) -> Figure:
    """The calculated and the observed levels of one molecule, on a new figure or on `ax`."""
    molecule = name_in(record, molecule)
    own = [row for row in record.states if row.molecule == molecule]
    from_atoms = any(row.ground and row.energy is not None and (row.prediction_error or 0) < PLACED for row in own)
    rungs = _rungs(record, own, from_atoms, unit)
    joined = [(rung, limit) for rung in rungs if from_atoms and (limit := _limit(rung.row, unit))]
    heights = [height for rung in rungs for height in (rung.calculated, rung.observed) if height is not None]
    span = max(np.ptp([0.0, *heights, *(height for _, (_, height) in joined)]), 0.5 * unit.per_ev)
    lines = max(24, 1.3 * len(rungs))
    part = f": {len(rungs)} of {len(own)} states, the lowest that can be placed" if len(rungs) < len(own) else ""
    figure, (axes,) = canvas(ax, 6.4, lines / 5.2, chemical(molecule) + part)
    gap = 1.15 * span / lines
    used = _draw_levels(axes, rungs, gap)
    _draw_limits(axes, joined, gap)
    third = "separated atom"
    if not from_atoms:
        third += "\n(not placed: no well depth)"
    elif any(row.molecule == molecule and row.ligands > 1 for row in record.molecules):
        third += "\n(heaviest term)"
    axes.set_xticks([np.mean(column) for column in (OBSERVED, CALCULATED, ATOM)], ["observed", "calculated", third])
    axes.set(xlim=(-0.3, 9.2), ylabel=f"{'Energy' if from_atoms else 'Te'} ({unit})")
    axes.update_datalim([(0, min(heights, default=0) - gap), (0, min(heights, default=0) + span)])
    axes.tick_params(axis="x", length=0)
    key_below(axes, used, ax, columns=3)
    return figure
