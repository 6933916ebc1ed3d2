"""The figure of each kind of result, and all the figures of a fit."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from matplotlib.figure import Figure

from workbench.errors import InputError
from workbench.report.figures.curves import bands_figure, curves_figure
from workbench.report.figures.fit import bonds_figure, composition_figure, correlations_figure, residuals_figure
from workbench.report.figures.geometry import forces_figure, shape_figure
from workbench.report.figures.levels import level_diagram
from workbench.report.figures.profile import profile_figure
from workbench.report.figures.style import Where
from workbench.report.figures.trends import trends_figure
from workbench.report.text import Unit, chemical
from workbench.results.common import Record
from workbench.results.curves import BandsRecord, CurvesRecord
from workbench.results.fit import FitRecord
from workbench.results.forces import ForcesRecord
from workbench.results.refits import ProfileRecord
from workbench.results.shape import ShapeRecord
from workbench.results.trends import TrendsRecord

_FIGURES: dict[type[Record], Callable[[Any, Unit, Where], Figure]] = {
    FitRecord: residuals_figure,
    TrendsRecord: trends_figure,
    ShapeRecord: shape_figure,
    ForcesRecord: forces_figure,
    ProfileRecord: profile_figure,
    CurvesRecord: curves_figure,
    BandsRecord: bands_figure,
}


@dataclass(frozen=True)
class Captioned:
    name: str  # of its file
    caption: str
    figure: Figure


def figure_of(record: Record, unit: Unit, ax: Where = None) -> Figure:
    """The one figure of a `record` in a `unit`, on a new figure or on `ax`."""
    if type(record) not in _FIGURES:
        raise InputError(
            "this result has no figure. Those of fit, curves, bands, profile, trends, shape and forces do."
        )
    return _FIGURES[type(record)](record, unit, ax)


def all_figures(record: FitRecord, trends: TrendsRecord, unit: Unit) -> Iterator[Captioned]:
    """Every figure that the `record` of a fit and its `trends` have, in a `unit`."""
    for row in record.molecules:
        if any(s.Te is not None and s.parent for s in record.states if s.molecule == row.molecule):
            caption = f"Levels of {chemical(row.molecule)}: observed, calculated, and the terms of the separated atom."
            yield Captioned(f"levels-{row.formula}", caption, level_diagram(record, row.molecule, unit))
    with suppress(InputError):  # it has nothing to show
        caption = "The integrals across the periodic table, with their standard errors."
        yield Captioned("trends", caption, trends_figure(trends, unit))
    for name, caption, draw in (
        ("residuals", "Observed − calculated.", residuals_figure),
        ("correlations", "Correlations between the free integrals.", correlations_figure),
        ("bonds", "Successive bond energies, with their prediction errors.", bonds_figure),
        ("composition", "The weight of each atomic term in the valence state.", composition_figure),
    ):
        with suppress(InputError):
            yield Captioned(name, caption, draw(record, unit))
