"""The figure of each kind of result, and all the figures of a fit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from workbench.errors import InputError
from workbench.records.answer import MoleculeReport
from workbench.records.common import Record
from workbench.records.curves import BandsRecord, CurvesRecord
from workbench.records.fit import FitRecord, MoleculeRow
from workbench.records.forces import ForcesRecord
from workbench.records.heats import HeatsRecord
from workbench.records.lines import LinesRecord
from workbench.records.observables import ObservablesRecord
from workbench.records.refits import ProfileRecord
from workbench.records.shape import ShapeRecord
from workbench.records.thermo import ThermoRecord
from workbench.records.trends import TrendsRecord
from workbench.report.figures.bands import bands_figure
from workbench.report.figures.curves import curves_figure
from workbench.report.figures.fit import bonds_figure, composition_figure, correlations_figure, residuals_figure
from workbench.report.figures.geometry import forces_figure, shape_figure
from workbench.report.figures.heats import heats_figure, ladder_figure
from workbench.report.figures.levels import level_diagram
from workbench.report.figures.periodic import observables_figure
from workbench.report.figures.profile import profile_figure
from workbench.report.figures.spectrum import spectrum_figure
from workbench.report.figures.style import Where
from workbench.report.figures.thermo import thermo_figure
from workbench.report.figures.trends import trends_figure
from workbench.report.pages.fits.state_tables import MANY_MOLECULES
from workbench.report.text import Unit, chemical

_FIGURES: dict[type[Record], Callable[[Any, Unit, Where], Figure]] = {
    FitRecord: residuals_figure,
    TrendsRecord: trends_figure,
    ShapeRecord: shape_figure,
    ForcesRecord: forces_figure,
    ProfileRecord: profile_figure,
    CurvesRecord: curves_figure,
    BandsRecord: bands_figure,
    LinesRecord: spectrum_figure,
    ThermoRecord: thermo_figure,
    HeatsRecord: heats_figure,
    ObservablesRecord: observables_figure,
}


@dataclass(frozen=True)
class Captioned:
    name: str  # of its file
    caption: str
    draw: Callable[[], Figure]  # it raises an InputError if there is nothing to show
    formula: str = ""  # of its molecule


def figure_of(record: Record, unit: Unit, ax: Where = None) -> Figure:
    """The one figure of a `record` in a `unit`, on a new figure or on `ax`."""
    if type(record) not in _FIGURES:
        raise InputError(
            "this result has no figure. Those of fit, curves, bands, lines, heats, thermo, profile, trends, "
            "shape and forces do."
        )
    return _FIGURES[type(record)](record, unit, ax)


def _of_one_molecule(
    record: FitRecord, row: MoleculeRow, part: MoleculeReport | None, unit: Unit
) -> Iterator[Captioned]:
    """The figures of one molecule.

    Among many molecules, the curves stand for all three figures: drawing is what takes the time.
    """
    name, few = chemical(row.molecule), len(record.molecules) <= MANY_MOLECULES
    if part and part.curves:
        caption = f"Curves of {name}. Those that hold no level are dashed."
        yield Captioned(f"curves-{row.formula}", caption, partial(curves_figure, part.curves, unit), row.formula)
    if part and part.bands and few:
        caption = f"Where to look for the bands of {name}."
        yield Captioned(f"bands-{row.formula}", caption, partial(bands_figure, part.bands, unit), row.formula)
    placed = any(s.Te is not None and s.parent for s in record.states if s.molecule == row.molecule)
    if placed and (few or not (row.background or part)):
        caption = f"Levels of {name}: observed, calculated with their errors, and the terms of the separated atom."
        draw = partial(level_diagram, record, row.molecule, unit)
        yield Captioned(f"levels-{row.formula}", caption, draw, row.formula)


def all_figures(
    record: FitRecord, trends: TrendsRecord, molecule_reports: Sequence[MoleculeReport], unit: Unit
) -> list[Captioned]:
    """Every figure that the `record` of a fit, its `trends` and its `molecule_reports` may have, in a `unit`."""
    by_formula = {part.answer.molecules[0].formula: part for part in molecule_reports}
    figures = [
        each for row in record.molecules for each in _of_one_molecule(record, row, by_formula.get(row.formula), unit)
    ]
    caption = "The integrals across the periodic table, with their standard errors."
    figures.append(Captioned("trends", caption, partial(trends_figure, trends, unit)))
    heats = [row for part in molecule_reports for row in part.answer.thermochemistry]
    has_ladders = len(record.molecules) > MANY_MOLECULES and any(row.ligands > 1 for row in record.molecules)
    if heats and has_ladders:  # this one figure then stands for the ladder of each atom, and for the compositions
        caption = "The bond energies down each group."
        figures.append(Captioned("bond-energies", caption, partial(ladder_figure, heats, unit)))
    for name, caption, draw in (
        ("residuals", "Observed − calculated.", residuals_figure),
        ("correlations", "Correlations between the free integrals.", correlations_figure),
        ("bonds", "Successive bond energies, with their prediction errors.", bonds_figure),
        ("composition", "The weight of each atomic term in the valence state.", composition_figure),
    ):
        if not (heats and has_ladders and name in ("bonds", "composition")):
            figures.append(Captioned(name, caption, partial(draw, record, unit)))
    return figures
