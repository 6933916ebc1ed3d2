"""The cells that set a calculated state beside what is known of it."""

import math

from workbench.records.answer import AnswerRecord, Reference, Threshold
from workbench.records.fit import StateRow
from workbench.report.pages.page import Sources, unbroken
from workbench.report.text import Unit, chemical

ALIKE = 0.2  # errors that differ by a smaller share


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


def standing(record: AnswerRecord, state: StateRow, sources: Sources) -> str:
    """Whether the best value of a `state` is measured or predicted."""
    if record.model_only or not state.measured:
        return "" if record.model_only else "predicted"
    own = [row for row in known_of(record, state) if not row.computed]
    known = next((row for row in own if row.counts), next(iter(own), None))
    if known is None:
        return "measured"
    lender = "" if known.measured_on == known.molecule else f" on {chemical(known.measured_on)}"
    return unbroken(f"measured{lender} {sources.mark(known.source)}")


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
    return unit(known.value) if known.kind == kind and known.value and not known.counts else ""
