"""`levels_of`: the best-known levels of one fit, as a table for another."""

import csv
import io
from collections.abc import Iterator

from workbench.analysis.overview import Analysis
from workbench.analysis.states.state_rows import state_rows
from workbench.readers.text.labels import parse_label
from workbench.records.fit import StateRow

COLUMNS = ("molecule", "state", "root", "kind", "energy", "uncertainty", "unit", "angle", "predicted", "source")
Chosen = str | tuple[str, ...]  # a class of states, such as bonding, or their labels


def _is_chosen(row: StateRow, states: Chosen) -> bool:
    if isinstance(states, tuple):
        return (row.state, row.root) in [(label.state.label, label.state.root) for label in map(parse_label, states)]
    is_bonding = row.root == 1 and {"repulsive", "promotion"}.isdisjoint(row.flags)
    return {"bonding": is_bonding, "bound": bool(row.bound), "measured": row.measured, "all": True}[states]


def _value(row: StateRow, vertical: bool) -> tuple[str, float | None, float | None]:
    """The kind, the value and the error with which a state enters the table."""
    if row.ground:
        return "energy", row.energy, row.prediction_error
    if row.vertical is not None and (vertical or not row.bound):
        return "vertical", row.vertical, row.vertical_prediction_error
    return "Te", row.Te, row.Te_prediction_error


def _lines(rows: list[StateRow], states: Chosen, at: str, name: str) -> Iterator[list[object]]:
    for row in rows:
        kind, value, error = _value(row, at == "ground")
        if value is not None and (row.ground or _is_chosen(row, states)):
            # A height above the ground state's minimum is read off a curve, even if the state's own was measured.
            is_measured = row.measured and not (kind == "vertical" and row.bound)
            label = f"{'X' if row.ground else row.letter} {row.state}".strip()
            source = f"{'measured, as best known' if is_measured else 'predicted'} by the recipe {name}"
            numbers = f"{value:.6f}", f"{error or 0:.6f}", "eV", "" if row.angle is None else f"{row.angle:.2f}"
            yield [row.molecule, label, row.root, kind, *numbers, "no" if is_measured else "yes", source]


def levels_table(analysis: Analysis, states: Chosen, at: str, name: str, with_minima: bool) -> bytes:
    """A CSV table of some `states` of each molecule of a fit, `at` their minima or at the ground state's geometry.

    `name` is that of its recipe. The molecules of its second baseline are listed only `with_minima`.
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for molecule, species in analysis.fitted.problem.species.items():
        if not species.subject.background and (with_minima or not species.subject.on_minima):
            writer.writerows(_lines(state_rows(analysis.best, molecule, species.name), states, at, name))
    return text.getvalue().encode()
