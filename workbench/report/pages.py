"""The page of each kind of result."""

from collections.abc import Callable
from typing import Any

from workbench.report.answer_page import answer_page
from workbench.report.compute_page import compute_page
from workbench.report.curves_pages import bands_page, curves_page
from workbench.report.fit_page import fit_page, predict_page
from workbench.report.formulas import expressions_page
from workbench.report.geometry_pages import forces_page, shape_page
from workbench.report.known_page import known_page
from workbench.report.page import Page, Text
from workbench.report.refit_pages import bootstrap_page, crossvalidation_page, profile_page
from workbench.report.text import Unit
from workbench.report.trends_page import trends_page
from workbench.results.answer import AnswerRecord
from workbench.results.common import Record
from workbench.results.computed import ComputeRecord
from workbench.results.curves import BandsRecord, CurvesRecord
from workbench.results.expressions import ExpressionsRecord
from workbench.results.fit import FitRecord, PredictionRecord
from workbench.results.forces import ForcesRecord
from workbench.results.known import KnownRecord
from workbench.results.refits import BootstrapRecord, CrossValidationRecord, ProfileRecord
from workbench.results.shape import ShapeRecord
from workbench.results.trends import TrendsRecord

MOST_NOTES = 8
_PAGES: dict[type[Record], Callable[[Any, Unit, bool], Page]] = {
    FitRecord: fit_page,
    PredictionRecord: predict_page,
    CrossValidationRecord: crossvalidation_page,
    BootstrapRecord: bootstrap_page,
    ProfileRecord: profile_page,
    TrendsRecord: trends_page,
    ShapeRecord: shape_page,
    ForcesRecord: forces_page,
    ExpressionsRecord: expressions_page,
    AnswerRecord: answer_page,
    CurvesRecord: curves_page,
    BandsRecord: bands_page,
    KnownRecord: known_page,
    ComputeRecord: compute_page,
}


def page_of(record: Record, unit: Unit, everything: bool = False) -> Page:
    """A `record` with its energies in a `unit`. Long lists are cut short, unless `everything` is asked for."""
    page = _PAGES[type(record)](record, unit, everything)
    notes = [item for item in page if isinstance(item, Text) and item.role == "note"]
    if everything or len(notes) <= MOST_NOTES + 1:
        return page
    more = Text(f"{len(notes) - MOST_NOTES} more notes not shown; --all and --json list them.", "note")
    return [*(item for item in page if item not in notes[MOST_NOTES:]), more]
