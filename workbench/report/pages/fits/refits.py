"""The pages of a cross-validation, a bootstrap and a profile."""

import numpy as np

from workbench.records.refits import BootstrapRecord, CrossValidationRecord, ProfileRecord, ProfileRow, Resampled, Score
from workbench.report.pages.page import Page, Text, framed, table
from workbench.report.text import Unit, kind_of, state_of

MOST_MOVES = MOST_NAMES = 12


def _score(name: str, score: Score, unit: Unit) -> str:
    if not score.predicted:
        return f"{name}: none of these {score.rows} rows can be predicted from the others."
    mean, median = unit.named(score.mean_error, name), unit.named(score.median_prediction_error, name)
    text = (
        f"{name}: mean error {mean}. {score.within_two_errors} of {score.predicted} lie within twice their "
        f"prediction error, whose median is {median}."
    )
    if score.rows > score.predicted:
        text += f" Another {score.rows - score.predicted} cannot be predicted from the other rows."
    return text


def crossvalidation_page(record: CrossValidationRecord, unit: Unit, everything: bool = False) -> Page:
    rows = [
        [
            row.molecule,
            state_of(row),
            kind_of(row),
            unit(row.observed, None, row.kind),
            unit(row.predicted, row.prediction_error, row.kind),
            "" if row.residual is None else unit(row.residual, None, row.kind),
            " ".join(row.flags[:1]),
        ]
        for row in record.observations
    ]
    title = f"Each {record.by} predicted from the others ({unit}, ± prediction error)"
    body = table("observations", title, ["", "state", "kind", "observed>", "predicted>", "obs − pred>", "flag"], rows)
    verdict = "\n".join(_score(name, score, unit) for name, score in record.summary.items())
    return framed(record, record.title or "Cross-validation", verdict, body)


def _interval(low: float | None, high: float | None, unit: Unit) -> str:
    if low is None and high is None:
        return "-"
    return " to ".join("no limit" if end is None else unit(end) for end in (low, high))


def _merged(rows: list[list[str]]) -> list[list[str]]:
    """Lines of (integral, molecule, numbers…) that differ in the molecule alone become one."""
    names: dict[tuple[str, ...], list[str]] = {}
    for name, molecule, *numbers in sorted(rows, key=lambda row: row[0]):
        names.setdefault((name, *numbers), []).append(molecule)
    shown = {key: " ".join(own) if len(own) <= MOST_NAMES else f"{len(own)} molecules" for key, own in names.items()}
    return [[name, molecules, *numbers] for (name, *numbers), molecules in shown.items()]


def _resampled(row: Resampled, unit: Unit) -> list[str]:
    spread = "-" if row.spread is None else unit(row.spread)
    return [unit(row.value, row.stderr), spread, _interval(row.low, row.high, unit)]


def bootstrap_page(record: BootstrapRecord, unit: Unit, everything: bool = False) -> Page:
    headers = ["fit ± stderr>", "spread>", "95% interval>"]
    integrals = _merged([[row.name, row.molecule, *_resampled(row, unit.of(row.name))] for row in record.integrals])
    states = [[row.molecule, state_of(row), row.kind, *_resampled(row, unit)] for row in record.states]
    body = table("integrals", f"Integrals ({unit})", ["integral", "molecule", *headers], integrals)
    body += table("states", f"States without flags ({unit})", ["", "state", "kind", *headers], states)
    verdict = (
        f"{record.samples:,} refits with seed {record.seed}. The intervals show how well the data fix each value, and "
        f"leave out the model's own error."
    )
    return framed(record, record.title or "Bootstrap", verdict, body)


def _limits(row: ProfileRow, level: int, unit: Unit) -> str:
    ends = {key: getattr(row, key) for key in (f"low_{level}", f"high_{level}")}
    if not any(end is not None for end in ends.values()):
        return "-"
    shown = ["no limit" if end is None else unit(end) + "*" * (key in row.bounds) for key, end in ends.items()]
    return " to ".join(shown)


def _moves(record: ProfileRecord, unit: Unit, everything: bool) -> Page:
    ends, rows = {row.molecule: (row.low_95, row.high_95) for row in record.integrals}, []
    for row in sorted(record.predictions, key=lambda row: bool(row.flags)):
        low, high = ends[row.molecule]
        at = [row.values[0] if low is None else low, row.values[-1] if high is None else high]
        energies = map(unit, np.interp(at, row.values, row.energies))
        rows.append([row.molecule, state_of(row), row.kind, *energies, ", ".join(row.flags)])
    title = f"How the predictions move over the 95% interval ({unit})"
    headers = ["", "state", "kind", "at its low end>", "at its high end>", "flags"]
    page = table("predictions", title, headers, rows if everything else rows[:MOST_MOVES])
    if len(rows) > MOST_MOVES and not everything:
        page.append(Text(f"{len(rows) - MOST_MOVES} more not shown; --all lists them."))
    return page


def profile_page(record: ProfileRecord, unit: Unit, everything: bool = False) -> Page:
    """The intervals, and how the first predictions move across them; with `everything`, how all do."""
    own = unit.of(record.integrals[0].name)
    rows = [
        [
            row.name,
            row.molecule,
            "" if row.held is None else own(row.held),
            own(row.value, row.stderr),
            *(_limits(row, level, own) for level in (68, 95)),
        ]
        for row in record.integrals
    ]
    headers = ["integral", "molecule", "held at>", "fit ± stderr>", "68%>", "95%>"]
    body = table("integrals", f"Profile intervals ({own})", headers, _merged(rows))
    if any(row.bounds for row in record.integrals):
        body.append(Text("* This is only the recipe's bound: the data would allow more.", mark="*"))
    verdict = "Each limit is where chi-square, with all else refitted, has risen by the square of Student's t."
    if any(row.held is not None for row in record.integrals):
        verdict += " The recipe holds this integral; here it is scanned as one value for all."
    return framed(record, record.title or "Profile", verdict, body + _moves(record, unit, everything))
