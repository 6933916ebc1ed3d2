"""The cells that set a calculated state beside what is known of it."""

import math
from collections.abc import Sequence

from workbench.readers.tables.rows import ABOVE_GROUND
from workbench.records.answer import AnswerRecord, Reference, Threshold
from workbench.records.common import ADJUSTED, MEASURED, PREDICTED
from workbench.records.curves import BandRow
from workbench.records.fit import StateRow
from workbench.records.heats import HeatRow
from workbench.report.pages.page import Page, Sources, Text, unbroken
from workbench.report.text import Unit, chemical

ALIKE = 0.2  # errors that differ by a smaller share
MARKS = {MEASURED: "*", ADJUSTED: "†"}  # where a table has no room for the word
MEANINGS = {MEASURED: "Measured.", ADJUSTED: "Adjusted: the model has moved or narrowed the measured value."}


def key_to_marks(rows: Sequence[HeatRow | BandRow]) -> Page:
    """What the marks of these `rows` mean."""
    used = [word for word in MARKS if any(row.standing == word for row in rows)]
    key: Page = [Text(f"{MARKS[word]} {MEANINGS[word]}", mark=MARKS[word]) for word in used]
    return [*key, Text("A value with no mark is predicted.")] if key else []


def known_of(record: AnswerRecord, state: StateRow) -> list[Reference]:
    """The rows of the data on one `state`."""
    key = state.molecule, state.state, state.root
    return [row for row in record.references if (row.molecule, row.state, row.root) == key]


def status(known: Reference | Threshold, sources: Sources) -> str:
    """What kind of value is `known`, with the mark of its source."""
    mark = sources.mark(known.source)
    kind = "computed" if known.computed else "doubtful" if known.doubtful else "measured"
    return unbroken(f"{kind}{'*' if known.fit and not getattr(known, 'counts', False) else ''} {mark}")


def below(known: Reference, sources: Sources) -> str:
    """The status of a known value, to stand below its state's name."""
    lender = "" if known.measured_on == known.molecule else f"{chemical(known.measured_on)}, "
    return unbroken(f"  {lender}") + status(known, sources)


def standing(record: AnswerRecord, state: StateRow, unit: Unit, sources: Sources) -> str:
    """Whether the best value of a `state` is measured, adjusted or predicted. An adjusted one has its source's own."""
    if record.model_only or not state.measured:
        return "" if record.model_only else PREDICTED
    heights = [row for row in known_of(record, state) if row.counts and row.kind in ABOVE_GROUND]
    known = min(heights, key=lambda row: row.measured_on != row.molecule, default=None)
    words = state.standing
    if state.standing == ADJUSTED:
        if known and known.value:
            words += f" ({'' if known.kind == 'Te' else f'{known.kind} '}{unit(known.value)})"
        elif state.source_value:
            words += f" ({unit(-state.source_value if state.ground else state.source_value)})"
    if known is None:
        return unbroken(words)
    lender = "" if known.measured_on == known.molecule else f" on {chemical(known.measured_on)}"
    return unbroken(f"{words}{lender} {sources.mark(known.source)}")


def source_of_constants(record: AnswerRecord, state: StateRow, sources: Sources) -> str:
    """The mark of the source that a `state`'s measured constants have."""
    known = next((row for row in known_of(record, state) if not row.computed), None)
    return f"constants {sources.mark(known.source)}" if known and state.measured_constants else ""


def height(row: StateRow, unit: Unit) -> str:
    """The Te of a `row`, with its error."""
    return "0" if row.ground else unit(row.Te, row.Te_prediction_error)


def origin(row: StateRow, unit: Unit) -> str:
    """A state's T0, with its error if that is not much the same as the error of its Te."""
    own, other = row.T0_prediction_error, row.Te_prediction_error
    is_alike = own is not None and other is not None and math.isclose(own, other, rel_tol=ALIKE)
    text = "" if row.ground or row.T0 is None else unit(row.T0, own)
    return text.partition(" ±")[0] if is_alike else text


def uncounted(known: Reference, kind: str, unit: Unit) -> str:
    """A `known` value of this `kind`, unless the best value holds it already."""
    return known.bound + unit(known.value) if known.kind == kind and known.value and not known.counts else ""
