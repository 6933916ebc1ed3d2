"""The report of a fit, in the order in which it is read: the predictions, the fit behind them, and the references."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.core.molecule import Atom
from workbench.errors import listed
from workbench.readers.text.formulas import parse_atom, parse_molecule
from workbench.records.answer import MoleculeReport
from workbench.records.fit import FitRecord, MoleculeRow
from workbench.report.exports import references
from workbench.report.html import rendered
from workbench.report.pages.fits import state_tables
from workbench.report.pages.fits.fit import fit_page, foreground, observations
from workbench.report.pages.fits.state_tables import MANY_MOLECULES
from workbench.report.pages.formulas import fitted_formulas
from workbench.report.pages.molecule.answer import molecule_page
from workbench.report.pages.molecule.bands import bands_table
from workbench.report.pages.page import Page, Sources, Table, table
from workbench.report.text import Unit, chemical, state_of


@dataclass(frozen=True)
class Image:
    caption: str
    png: bytes
    formula: str  # of the molecule that it shows, if it shows one


@dataclass(frozen=True)
class Section:
    """The part of a report on one molecule."""

    anchor: str
    name: str
    atom: Atom
    page: Page
    images: list[Image]


@dataclass(frozen=True)
class Cell:
    """One element's place in the periodic table, with its molecules."""

    element: str
    row: int
    column: int
    sections: list[Section]


def _molecule_page(part: MoleculeReport, unit: Unit) -> Page:
    sources = Sources()
    page = molecule_page(part.answer, part.answer.molecules[0], unit, True, sources)
    return page + sources.footnotes() + (bands_table(part.bands, False) if part.bands else [])


def _plain_page(record: FitRecord, molecule: MoleculeRow, unit: Unit) -> Page:
    own = foreground(replace(record, molecules=[molecule]))
    return state_tables.predictions(own, unit, False) + observations(own.observations, unit, False)


def _sections(
    record: FitRecord, molecule_reports: Sequence[MoleculeReport], images: Sequence[Image], unit: Unit
) -> list[Section]:
    """A few molecules with no baseline need none: one table holds their predictions."""
    own = foreground(record).molecules
    by_formula = {part.answer.molecules[0].formula: _molecule_page(part, unit) for part in molecule_reports}
    if not molecule_reports and len(own) > MANY_MOLECULES:
        by_formula = {row.formula: _plain_page(record, row, unit) for row in own}
    sections = []
    for row in sorted(own, key=lambda row: parse_molecule(row.formula).periodic_order):
        if row.formula in by_formula:
            anchor = row.formula.replace("+", "-plus").replace("^", "")
            shown = [image for image in images if image.formula == row.formula]
            sections.append(
                Section(anchor, chemical(row.molecule), parse_atom(row.atom), by_formula[row.formula], shown)
            )
    return sections


def _periodic_table(sections: list[Section]) -> list[Cell]:
    """A cell for each element, if there are many `sections`."""
    if len(sections) <= MANY_MOLECULES:
        return []
    groups, first_period = sorted({each.atom.group for each in sections}), min(each.atom.period for each in sections)
    cells: dict[str, Cell] = {}
    for section in sections:
        atom = section.atom
        cell = Cell(atom.element, atom.period - first_period + 1, groups.index(atom.group) + 1, [])
        cells.setdefault(atom.element, cell).sections.append(section)
    return list(cells.values())


def _sources(record: FitRecord) -> Page:
    users: dict[tuple[str, str], list[str]] = {}
    for row in record.observations:
        users.setdefault((row.source or "not given", row.note), []).append(f"{row.molecule}\xa0{state_of(row)}")
    for molecule in record.molecules:
        for source in molecule.term_sources:
            users.setdefault((source, ""), []).append(f"terms of {molecule.atom}")
    rows = [[source, listed(names, most=40), note] for (source, note), names in users.items()]
    return table("sources", "Sources of the data", ["source", "for", "note"], sorted(rows, key=lambda row: row[0]))


def _split(page: Page, predictions: Page) -> tuple[Page, Page]:
    """What stands above the first table, and all the rest but the predictions."""
    first = next((index for index, item in enumerate(page) if isinstance(item, Table)), len(page))
    return page[:first], [item for item in page[first:] if item not in predictions]


def report(record: FitRecord, molecule_reports: Sequence[MoleculeReport], images: Sequence[Image], unit: Unit) -> str:
    """The whole report as one HTML file that needs no network."""
    sections = _sections(record, molecule_reports, images, unit)
    predictions = state_tables.predictions(foreground(record), unit, False)
    head, fit = _split(fit_page(record, unit), predictions)
    return rendered(
        "report.html",
        record=record,
        head=head if sections else head + predictions,
        cells=_periodic_table(sections),
        sections=sections,
        fit=fit,
        images=[image for image in images if not any(image in section.images for section in sections)],
        appendix=fitted_formulas(record) + _sources(record),
        references={"The model": references.of_the_model(record), "The data": references.of_the_data(record)},
        bibtex=references.bibtex(record),
    )
