"""The level diagram of one molecule: observed, calculated and separated atom, as in Stehn's Figure 2."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from workbench.errors import InputError, nearest
from workbench.inputs.tables.levels import ABOVE_GROUND
from workbench.report.figures.style import BLUE, GREEN, GREY, RED, new_figure, spread, styled
from workbench.report.text import Record, Unit, atomic_term, chemical, state_of

MOST_STATES = 12
OBSERVED, CALCULATED, ATOM = (1.3, 2.3), (3.0, 4.0), (6.6, 7.4)


def _observed(record: Record, states: list[Record], key: str) -> list[tuple[Record, float]]:
    """Each observation on the scale of the calculated levels. Heights count from the observed ground state."""
    by_name = {(s["molecule"], s["state"], s["root"]): s for s in states}
    rows = [(by_name.get((o["molecule"], o["state"], o["root"])), o) for o in record["observations"]]
    offs = [
        (s, o, o["residual"] * (-1 if o["kind"] in ("De", "D0") else 1))
        for s, o in rows
        if s and o["residual"] is not None and o["kind"] != "angle"
    ]
    ground_off = next((off for state, _, off in offs if state["ground"]), 0.0)
    found: dict[int, tuple[Record, float]] = {}
    for state, row, off in sorted(offs, key=lambda each: not each[1]["fit"]):
        found.setdefault(id(state), (state, state[key] + off + ground_off * (row["kind"] in ABOVE_GROUND)))
    return [
        *found.values(),
        *((s, s[key]) for s in states if s["ground"] and s["observed"] and id(s) not in found and found),
    ]


def _labels(axes: Axes, x: float, anchor: float, entries: list[tuple[str, float]], gap: float) -> list[float]:
    places = spread([height for _, height in entries], gap)
    for (text, height), place in zip(entries, places, strict=True):
        axes.text(x + np.sign(x - anchor) * 0.05, place, text, ha="left" if x > anchor else "right", va="center")
        axes.plot([anchor, x], [height, place], color=GREY, linewidth=0.5)
    return places


@styled
def level_diagram(record: Record, molecule: str, unit: Unit) -> Figure:
    own = [row for row in record["states"] if row["molecule"] == molecule]
    if not own:
        raise InputError(
            f"{molecule} is not in this result. {nearest(molecule, (m['molecule'] for m in record['molecules']))}"
        )
    key = "energy" if any(row["ground"] and row["energy"] is not None for row in own) else "Te"
    known = [row for row in own if row[key] is not None]
    observed = [(state, height * unit.per_ev) for state, height in _observed(record, known, key)]
    states = [row for i, row in enumerate(known) if i < MOST_STATES or any(row is state for state, _ in observed)]
    heights = [row[key] * unit.per_ev for row in states]
    parents = [
        row["parent"] for row in states if key == "energy" and row["parent"] and row["parent"]["energy"] is not None
    ]
    terms = {parent["term"]: parent["energy"] * unit.per_ev for parent in parents}
    every = [*heights, *terms.values(), *(height for _, height in observed)]
    span, rows = max(np.ptp(every), 0.5 * unit.per_ev), max(24, 1.3 * len(states))
    title = chemical(molecule) + f": {len(states)} of {len(own)} states" * (len(states) < len(own))
    figure = new_figure(6.4, rows / 5.2, title)
    axes, gap = figure.subplots(), 1.15 * span / rows
    for state, height in observed:
        axes.plot(OBSERVED, [height] * 2, color="black", linewidth=1.8)
        axes.plot([OBSERVED[1], CALCULATED[0]], [height, state[key] * unit.per_ev], ":", color=GREY, linewidth=1)
    _labels(axes, 1.0, OBSERVED[0], [(state_of(state), height) for state, height in observed], gap)
    places = _labels(axes, 4.3, CALCULATED[1], [(state_of(s), h) for s, h in zip(states, heights, strict=True)], gap)
    kinds: Record = {"fitted": (BLUE, "-"), "predicted": (GREEN, "-"), "predicted, flagged": (RED, "--")}
    used = {}
    for state, height, place in zip(states, heights, places, strict=True):
        kind = (
            "fitted"
            if state["observed"]
            else "predicted, flagged"
            if set(state["flags"]) - {"vertical"}
            else "predicted"
        )
        used[kind] = axes.add_line(
            Line2D(CALCULATED, [height] * 2, color=kinds[kind][0], linestyle=kinds[kind][1], linewidth=1.8)
        )
        if state["parent"] and state["parent"]["term"] in terms:
            axes.plot([5.45, ATOM[0]], [place, terms[state["parent"]["term"]]], ":", color=GREY, linewidth=1)
    for height in terms.values():
        axes.plot(ATOM, [height] * 2, color="black", linewidth=1.8)
    _labels(axes, 7.65, ATOM[1], [(atomic_term(term), height) for term, height in terms.items()], gap)
    diatomic = any(row["molecule"] == molecule and row["ligands"] == 1 for row in record["molecules"])
    third = "separated atom" + (
        "\n(not placed: no well depth)" if key == "Te" else "" if diatomic else "\n(heaviest term)"
    )
    axes.set_xticks([np.mean(column) for column in (OBSERVED, CALCULATED, ATOM)], ["observed", "calculated", third])
    axes.set(xlim=(-0.3, 8.8), ylabel=f"{'Energy' if key == 'energy' else 'Te'} ({unit})")
    axes.tick_params(axis="x", length=0)
    figure.legend(list(used.values()), list(used), loc="outside lower center", ncols=3)
    return figure
