"""The tables of several fits side by side."""

from workbench.records.trends import (
    ComparedHeldOut,
    ComparedObservation,
    ComparedState,
    IntegralCell,
    StateCell,
    TrendsRecord,
)
from workbench.report.pages.page import Page, Text, table
from workbench.report.text import Unit, state_of

SIDE_BY_SIDE = 3  # so many fits go into one table of 80 columns
Line = tuple[list[str], list[str]]  # the cells that name a row, and one for each fit


def tag(index: int) -> str:
    """The short name of the fit at this `index`."""
    return f"#{index + 1}"


def _compared(name: str, title: str, lines: list[Line]) -> Page:
    page: Page = []
    count = len(lines[0][1]) if lines else 0
    for first in range(0, count, SIDE_BY_SIDE):
        chosen = range(first, min(first + SIDE_BY_SIDE, count))
        headers = [""] * len(lines[0][0]) + [f"{tag(i)}>" for i in chosen]
        page += table(name, title, headers, [[*keys, *(cells[i] for i in chosen)] for keys, cells in lines])
    return page


def overview(record: TrendsRecord, unit: Unit) -> Page:
    """Each fit of a `record`, with its errors in a `unit`."""
    rows = []
    for i, fit in enumerate(record.fits):
        rms = "" if fit.summary.rms is None else unit(fit.summary.rms)
        scores = [(kind, score) for kind, score in (fit.held_out or {}).items() if score.predicted]
        errors = ", ".join(f"{unit(score.mean_error, None, kind)} ({score.predicted} {kind})" for kind, score in scores)
        rows.append([tag(i), fit.name, "; ".join(fit.models), rms, errors])
    return table("fits", f"The fits ({unit})", ["", "fit", "model", "rms>", "mean held-out error"], rows)


def _integral(cell: IntegralCell | None, unit: Unit) -> str:
    return unit(cell.value, cell.stderr) + {"held": " h", "extrapolated": " x"}.get(cell.basis, "") if cell else ""


def _residual(residual: float | None, kind: str, unit: Unit) -> str:
    return "-" if residual is None else unit(residual, None, kind)


def _datum(row: ComparedObservation | ComparedHeldOut) -> list[str]:
    return [row.molecule, state_of(row), row.between or row.kind]


def _prediction(cell: StateCell | None, kind: str, unit: Unit) -> str:
    if cell is None:
        return ""
    return unit(cell.energy, cell.prediction_error) if kind == "energy" else unit(cell.Te, cell.Te_prediction_error)


def _unflagged_somewhere(row: ComparedState) -> bool:
    return any(cell and set(cell.flags) <= {"vertical"} for cell in row.fits)


def _predictions(record: TrendsRecord, unit: Unit, everything: bool) -> Page:
    moving = [row for row in record.states if row.moves_by is not None and any(c and not c.observed for c in row.fits)]
    shown = [row for row in moving if everything or _unflagged_somewhere(row)]
    lines = [
        (
            [row.molecule, f"{state_of(row)} {row.kind}", unit(row.moves_by)],
            [_prediction(cell, row.kind, unit) for cell in row.fits],
        )
        for row in shown
    ]
    title = f"How the predictions move ({unit}): the state, its move, and each fit's value"
    page = _compared("predictions", title, lines)
    if len(shown) < len(moving):
        page.append(Text(f"{len(moving) - len(shown)} flagged states not shown; --all lists them."))
    return page


def comparison(record: TrendsRecord, names: set[str], unit: Unit, everything: bool) -> Page:
    """The integrals with these `names`, residuals and predictions of a `record`, in a `unit`, or with `everything`."""
    integrals = [
        ([row.name, row.molecule], [_integral(cell, unit.of(row.name)) for cell in row.fits])
        for row in sorted(record.integrals, key=lambda row: row.name)
        if row.name in names
    ]
    residuals: list[Line] = []
    for datum in record.observations:
        cells = [_residual(cell.residual, datum.kind, unit) if cell and cell.fit else "" for cell in datum.fits]
        if any(cells):
            residuals.append((_datum(datum), cells))
    held_out: list[Line] = []
    for held in record.held_out:
        cells = [_residual(cell.residual, held.kind, unit) if cell else "" for cell in held.fits]
        if any(cell and cell.residual is not None for cell in held.fits):
            held_out.append((_datum(held), cells))
    return [
        *_compared("integrals", f"Integrals ({unit}; h: held, x: extrapolated)", integrals),
        *_compared("residuals", f"Observed − calculated ({unit})", residuals),
        *_compared("held_out", f"Observed − predicted from the other rows ({unit})", held_out),
        *_predictions(record, unit, everything),
    ]
