"""The page of each kind of result. All take a unit and `everything`, though some have no use for them."""

from collections.abc import Callable
from typing import Any

from workbench.records.answer import AnswerRecord
from workbench.records.common import Record
from workbench.records.compute import ComputeRecord
from workbench.records.curves import BandsRecord, CurvesRecord
from workbench.records.expressions import ExpressionsRecord
from workbench.records.fit import FitRecord, PredictionRecord
from workbench.records.forces import ForcesRecord
from workbench.records.heats import HeatsRecord
from workbench.records.known import KnownRecord
from workbench.records.lines import LinesRecord
from workbench.records.observables import ObservablesRecord
from workbench.records.refits import BootstrapRecord, CrossValidationRecord, ProfileRecord
from workbench.records.shape import ShapeRecord
from workbench.records.thermo import ThermoRecord
from workbench.records.trends import TrendsRecord
from workbench.report.pages.compute import compute_page
from workbench.report.pages.fits.fit import fit_page, predict_page
from workbench.report.pages.fits.observables import observables_page
from workbench.report.pages.fits.refits import bootstrap_page, crossvalidation_page, profile_page
from workbench.report.pages.fits.trends import trends_page
from workbench.report.pages.formulas import expressions_page
from workbench.report.pages.geometry import forces_page, shape_page
from workbench.report.pages.molecule.answer import answer_page
from workbench.report.pages.molecule.bands import bands_page
from workbench.report.pages.molecule.curves import curves_page
from workbench.report.pages.molecule.heats import heats_page
from workbench.report.pages.molecule.known import known_page
from workbench.report.pages.molecule.lines import lines_page
from workbench.report.pages.molecule.thermo import thermo_page
from workbench.report.pages.page import Page, Text
from workbench.report.text import Unit

MOST_NOTES = 8
PAGES: dict[type[Record], Callable[[Any, Unit, bool], Page]] = {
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
    HeatsRecord: heats_page,
    ObservablesRecord: observables_page,
    LinesRecord: lines_page,
    ThermoRecord: thermo_page,
    KnownRecord: known_page,
    ComputeRecord: compute_page,
}


def page_of(record: Record, unit: Unit, everything: bool = False) -> Page:
    """A `record` with its energies in a `unit`. Long lists are cut short, unless `everything` is asked for."""
    page = PAGES[type(record)](record, unit, everything)
    notes = [item for item in page if isinstance(item, Text) and item.role == "note"]
    if everything or len(notes) <= MOST_NOTES + 1:
        return page
    more = Text(f"{len(notes) - MOST_NOTES} more notes not shown; --all and --json list them.", "note")
    return [*(item for item in page if item not in notes[MOST_NOTES:]), more]
