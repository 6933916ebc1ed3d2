"""The pages of a fit and of its predictions."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

from workbench.errors import counted, listed
from workbench.records.fit import IntegralRow, ObservationRow, PredictionRecord
from workbench.report.pages.fits import state_tables
from workbench.report.pages.fits.state_tables import SHORT_LIST
from workbench.report.pages.page import Page, Text, framed, table, unbroken
from workbench.report.text import Unit, chemical, kind_of, state_of

LONG_LIST = 200  # rows that are not fitted
PREDICTED = "#"
SMALL_GAIN = 0.01
MANY_INTEGRALS = 30  # lines
Shown = TypeVar("Shown", bound=PredictionRecord)


def _models(record: PredictionRecord) -> str:
    by_model: dict[str, list[str]] = {}
    for row in record.molecules:
        by_model.setdefault(row.model, []).append(row.molecule)
    usual = max(by_model, key=lambda model: len(by_model[model]))
    return "; ".join([usual, *(f"for {listed(names)} {model}" for model, names in by_model.items() if model != usual)])


def _verdict(record: PredictionRecord, unit: Unit) -> str:
    summary, rms = record.summary, []
    if summary.rms is not None:
        rms.append(f"{unit(summary.rms)} {unit}")
    if summary.angle_rms is not None:
        rms.append(unit(summary.angle_rms, kind="angle"))
    if summary.free:
        verdict = f"Fitted {counted(summary.free, 'parameter')} to {counted(summary.rows, 'row')}"
        verdict += f" and {counted(summary.lengths, 'bond length')}" if summary.lengths else ""
        quality = f": rms residual {listed(rms)}, degrees of freedom {round(summary.degrees_of_freedom, 1):g}"
    else:
        verdict, quality = "Evaluated: no integral is free", f"; rms residual {listed(rms)}"
    verdict += f"{quality}." if rms else "."
    if lost := listed(row.name for row in record.integrals if row.status == "undetermined"):
        verdict += f" The data leave {lost} undetermined."
    return f"{verdict}\nModel: {_models(record)}."


def _status(row: IntegralRow) -> str:
    if row.expr:
        return f"tied: {row.expr}"
    words = [] if row.value is None else [row.status]
    if row.trend not in (None, "constant"):
        words.append("surface" if row.trend == "surface" else f"{row.trend} trend")
    if row.basis == "extrapolated" and row.value is not None:
        words.append("extrapolated")
    if row.prior:
        words.append("prior")
    return ", ".join(words)


def _priors(record: PredictionRecord, unit: Unit) -> list[str]:
    """Along a trend the width changes from atom to atom, and its range is given."""
    widths: dict[tuple[str, float], list[float]] = {}
    for row in record.integrals:
        if row.prior:
            widths.setdefault((row.name, row.prior.value), []).append(row.prior.sigma * unit.of(row.name).per_ev)
    texts = []
    for (name, value), sigmas in widths.items():
        ends = dict.fromkeys(f"{float(f'{sigma:.2g}'):g}" for sigma in (min(sigmas), max(sigmas)))
        texts.append(unbroken(f"{name} = {value * unit.of(name).per_ev:g} ± {' to '.join(ends)}"))
    return texts


def assumptions(record: PredictionRecord, unit: Unit, only_shared: bool = False) -> Iterator[Text]:
    """The held values and priors of a `record`, in a `unit`. If `only_shared`, not what just some hold."""
    holders: dict[str, list[str]] = {}
    for row in record.integrals:
        if row.status == "fixed":
            holders.setdefault(f"{row.name} = {float(unit.of(row.name)(row.value)):g}", []).append(row.molecule)
    held = [
        unbroken(text) + ("" if len(names) == len(record.molecules) else f" for {listed(names)}")
        for text, names in holders.items()
        if len(names) == len(record.molecules) or not only_shared
    ]
    if held:
        yield Text(f"Held ({unit}): {', '.join(held)}.")
    if priors := _priors(record, unit):
        yield Text(f"Priors ({unit}): {', '.join(priors)}.")


def integrals(record: PredictionRecord, unit: Unit, everything: bool) -> Page:
    """The table of integrals. Molecules that share a value share a line, and what all hold takes one sentence.

    Of a long list, only what all share is shown, unless `everything` is asked for.
    """
    shared: dict[str, dict[tuple[str, str], list[str]]] = {}
    values: dict[str, set[float | None]] = {}
    for row in record.integrals:
        values.setdefault(row.name, set()).add(row.value)
    for row in record.integrals:
        one_for_all = len(values[row.name]) == 1 and row.trend is None and len(record.molecules) > SHORT_LIST
        line = unit.of(row.name)(row.value, row.stderr), _status(replace(row, basis="fitted") if one_for_all else row)
        shared.setdefault(row.name, {}).setdefault(line, []).append(row.molecule)
    rows = []
    for name, lines in shared.items():
        for (value, status), names in lines.items():
            everywhere = len(names) == len(record.molecules)
            if not (everywhere and status == "fixed"):
                rows.append([name, "all" if everywhere and len(names) > 1 else " ".join(names), value, status])
    shown = rows if everything or len(rows) <= MANY_INTEGRALS else [row for row in rows if row[1] == "all"]
    title = f"Integrals ({unit}, ± standard error)"
    page = table("integrals", title, ["integral", "molecule", "value>", "status"], shown)
    if hidden := listed(row[0] for row in rows if row not in shown):
        page.append(Text(f"Not shown: each molecule's own {hidden}. --all lists them, and trends draws them."))
    return page + list(assumptions(record, unit, only_shared=True))


def _observation_cells(row: ObservationRow, error: float | None, unit: Unit) -> list[str]:
    kind = unbroken(f"{row.kind} ({chemical(row.products[0])})") if row.products else kind_of(row)
    cells = [
        row.molecule,
        state_of(row),
        kind + (PREDICTED if row.predicted else ""),
        unit(row.observed, None, row.kind),
    ]
    if row.calculated is None:
        return [*cells, "-", ""]
    return [*cells, unit(row.calculated, error, row.kind), unit(row.residual, None, row.kind)]


def observations(rows: list[ObservationRow], unit: Unit, everything: bool) -> Page:
    """The fitted `rows` and then the others, in a `unit`. A long list is cut short, unless `everything` is wanted."""
    headers = ["", "state", "kind", "observed>"]
    fitted = [_observation_cells(row, None, unit) for row in rows if row.fit]
    page = table("observations", f"Observed − calculated ({unit})", [*headers, "calculated>", "obs − calc>"], fitted)
    if any(row.products for row in rows):
        page.append(Text("An ion's well depth runs to H and the atomic ion in brackets, even where H⁺ lies lower."))
    if any(row.predicted for row in rows):
        page.append(Text(f"{PREDICTED} Not observed, but predicted by another recipe.", mark=PREDICTED))
    left_out = [row for row in rows if not row.fit]
    shown = left_out
    if not everything and len(left_out) > SHORT_LIST:
        shown = [row for row in left_out if row.calculated is not None][:LONG_LIST]
    held = [[*_observation_cells(row, row.prediction_error, unit), " ".join(row.flags[:1])] for row in shown]
    title = f"Not fitted ({unit}, ± prediction error)"
    page += table("held_out", title, [*headers, "predicted>", "obs − pred>", "flag"], held)
    if len(shown) < len(left_out):
        page.append(Text(f"{counted(len(left_out) - len(shown), 'more row')} not shown; --all lists them."))
    return page


def _advice(record: PredictionRecord) -> Page:
    if not record.best_measurements:
        return []
    best = record.best_measurements[0]
    what = f"the {best.kind} of {best.molecule} {state_of(best)}"
    if best.narrows_by < SMALL_GAIN:
        text = f"No one measurement would narrow the other predictions by even {SMALL_GAIN:.0%}. The best is {what}."
    else:
        text = (
            f"Best next measurement: {what}. It would narrow the standard errors of the other predictions by "
            f"{best.narrows_by:.0%}."
        )
    return [Text(text, "verdict")]


def foreground(record: Shown) -> Shown:
    """A `record` without the molecules that only support its fit."""
    own = {row.molecule for row in record.molecules if not row.background}
    return replace(
        record,
        molecules=[row for row in record.molecules if row.molecule in own],
        integrals=[row for row in record.integrals if row.molecule in own],
        states=[row for row in record.states if row.molecule in own],
        observations=[row for row in record.observations if row.molecule in own],
        bonds=[row for row in record.bonds if row.molecule in own],
    )


def _supported(record: PredictionRecord) -> Page:
    if count := sum(row.background for row in record.molecules):
        return [Text(f"{counted(count, 'other molecule')} of the fit not shown; --all lists them.")]
    return []


def fit_page(whole: PredictionRecord, unit: Unit, everything: bool = False) -> Page:
    """The integrals, residuals and predictions. Only `everything` shows the background and the long lists."""
    record = whole if everything else foreground(whole)
    has_a_ladder = len(record.bonds) > sum(row.ligands == 1 for row in record.molecules)
    body = [
        *integrals(record, unit, everything),
        *observations(record.observations, unit, everything),
        *state_tables.predictions(record, unit, everything),
        *state_tables.other_minima(record, unit),
        *state_tables.angles(record, unit),
        *(state_tables.bonds(record.bonds, unit) if has_a_ladder else []),
        *state_tables.valence_states(record, unit),
        *([] if everything else _supported(whole)),
    ]
    return framed(record, record.title or "Fit", _verdict(record, unit), body)


def predict_page(record: PredictionRecord, unit: Unit, everything: bool = False) -> Page:
    """The lowest unobserved states, or with `everything` all, and the best next measurement."""
    body = [
        *(state_tables.predictions(record, unit, everything) or [Text("Every state that the model has was observed.")]),
        *observations([row for row in record.observations if not row.fit], unit, everything),
        *state_tables.other_minima(record, unit),
        *state_tables.angles(record, unit),
        *state_tables.bonds(record.bonds, unit),
        *_advice(record),
    ]
    return framed(record, record.title or "Predictions", _verdict(foreground(record), unit), body)
