"""The level diagram of one molecule: observed, calculated and separated atom, as in Stehn's Figure 2."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.inputs.tables.rows import ABOVE_GROUND
from workbench.report.figures.style import BLUE, GREEN, GREY, RED, new_figure, spread, styled
from workbench.report.text import Unit, atomic_term, chemical, name_in, state_of
from workbench.results.fit import FitRecord, StateRow

MOST_STATES = 12
OBSERVED, CALCULATED, ATOM = (1.3, 2.3), (3.0, 4.0), (6.6, 7.4)


KINDS = {"fitted": (BLUE, "-"), "predicted": (GREEN, "-"), "predicted, flagged": (RED, "--")}


@dataclass(frozen=True)
class Rung:
    """A state in the diagram, with its heights in the diagram's unit."""

    row: StateRow
    calculated: float
    observed: float | None

    @property
    def kind(self) -> str:
        """One of KINDS."""
        if self.row.observed:
            return "fitted"
        return "predicted, flagged" if set(self.row.flags) - {"vertical"} else "predicted"


def _offset(record: FitRecord, state: StateRow, of_ground: float) -> float | None:
    """How far above its calculated level a state was observed. Heights count from the observed ground state."""
    key = state.molecule, state.state, state.root
    rows = [o for o in record.observations if (o.molecule, o.state, o.root) == key and o.kind != "angle"]
    for row in sorted(rows, key=lambda row: not row.fit):
        if row.residual is not None:
            if row.kind in ABOVE_GROUND:
                return row.residual + of_ground
            return row.residual if row.kind == "energy" else -row.residual
    return 0.0 if state.ground and state.observed else None


def _rungs(record: FitRecord, own: list[StateRow], from_atoms: bool, unit: Unit) -> list[Rung]:
    """The lowest states, and all that were observed."""
    of_ground = _offset(record, next(row for row in own if row.ground), 0.0) or 0.0
    rungs: list[Rung] = []
    for row in own:
        height, offset = row.energy if from_atoms else row.Te, _offset(record, row, of_ground)
        if height is not None and (len(rungs) < MOST_STATES or offset is not None):
            rungs.append(Rung(row, height * unit.per_ev, None if offset is None else (height + offset) * unit.per_ev))
    return rungs


def _labels(axes: Axes, x: float, anchor: float, entries: list[tuple[str, float]], gap: float) -> list[float]:
    places = spread([height for _, height in entries], gap)
    for (text, height), place in zip(entries, places, strict=True):
        axes.text(x + np.sign(x - anchor) * 0.05, place, text, ha="left" if x > anchor else "right", va="center")
        axes.plot([anchor, x], [height, place], color=GREY, linewidth=0.5)
    return places


def _draw_observed(axes: Axes, rungs: list[Rung], gap: float) -> None:
    seen = [(rung, rung.observed) for rung in rungs if rung.observed is not None]
    for rung, height in seen:
        axes.plot(OBSERVED, [height] * 2, color="black", linewidth=1.8)
        axes.plot([OBSERVED[1], CALCULATED[0]], [height, rung.calculated], ":", color=GREY, linewidth=1)
    _labels(axes, 1.0, OBSERVED[0], [(state_of(rung.row), height) for rung, height in seen], gap)


def _draw_calculated(axes: Axes, rungs: list[Rung], terms: dict[str, float], gap: float) -> dict[str, Line2D]:
    """Gives a line of each kind that it drew, for the legend."""
    places = _labels(axes, 4.3, CALCULATED[1], [(state_of(rung.row), rung.calculated) for rung in rungs], gap)
    used = {}
    for rung, place in zip(rungs, places, strict=True):
        tint, style = KINDS[rung.kind]
        used[rung.kind] = axes.plot(CALCULATED, [rung.calculated] * 2, color=tint, linestyle=style, linewidth=1.8)[0]
        if rung.row.parent and rung.row.parent.term in terms:
            axes.plot([5.45, ATOM[0]], [place, terms[rung.row.parent.term]], ":", color=GREY, linewidth=1)
    for height in terms.values():
        axes.plot(ATOM, [height] * 2, color="black", linewidth=1.8)
    _labels(axes, 7.65, ATOM[1], [(atomic_term(term), height) for term, height in terms.items()], gap)
    return used


@styled
def level_diagram(record: FitRecord, molecule: str, unit: Unit) -> Figure:
    """Of one `molecule` of a `record`, in a `unit`."""
    molecule = name_in(record, molecule)
    own = [row for row in record.states if row.molecule == molecule]
    from_atoms = any(row.ground and row.energy is not None for row in own)
    rungs = _rungs(record, own, from_atoms, unit)
    parents = [rung.row.parent for rung in rungs if rung.row.parent and from_atoms]
    terms = {parent.term: parent.energy * unit.per_ev for parent in parents if parent.energy is not None}
    heights = [height for rung in rungs for height in (rung.calculated, rung.observed) if height is not None]
    span, lines = max(np.ptp([*heights, *terms.values()]), 0.5 * unit.per_ev), max(24, 1.3 * len(rungs))
    part = f": {len(rungs)} of {len(own)} states" if len(rungs) < len(own) else ""
    figure = new_figure(6.4, lines / 5.2, chemical(molecule) + part)
    axes, gap = figure.subplots(), 1.15 * span / lines
    _draw_observed(axes, rungs, gap)
    used = _draw_calculated(axes, rungs, terms, gap)
    third = "separated atom"
    if not from_atoms:
        third += "\n(not placed: no well depth)"
    elif any(row.molecule == molecule and row.ligands > 1 for row in record.molecules):
        third += "\n(heaviest term)"
    axes.set_xticks([np.mean(column) for column in (OBSERVED, CALCULATED, ATOM)], ["observed", "calculated", third])
    axes.set(xlim=(-0.3, 8.8), ylabel=f"{'Energy' if from_atoms else 'Te'} ({unit})")
    axes.tick_params(axis="x", length=0)
    figure.legend(list(used.values()), list(used), loc="outside lower center", ncols=3)
    return figure
