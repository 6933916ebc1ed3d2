"""A page as HTML: a fragment for a notebook, or one whole file that needs no network."""

import base64
from collections.abc import Mapping
from functools import cache

from jinja2 import Environment, PackageLoader, Template

from workbench.errors import listed
from workbench.report.fit_page import fit_page
from workbench.report.formulas import fitted_formulas
from workbench.report.page import Page, Table, table
from workbench.report.text import Unit, state_of
from workbench.results.fit import FitRecord


@cache
def _template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("workbench.report"), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests["table"] = lambda item: isinstance(item, Table)
    return environment.get_template(name)


def fragment(page: Page) -> str:
    """A `page` for a notebook."""
    return _template("page.html").render(page=page)


def _sources(record: FitRecord) -> Page:
    users: dict[tuple[str, str], list[str]] = {}
    for row in record.observations:
        users.setdefault((row.source or "not given", row.note), []).append(f"{row.molecule}\xa0{state_of(row)}")
    for molecule in record.molecules:
        for source in molecule.term_sources:
            users.setdefault((source, ""), []).append(f"terms of {molecule.atom}")
    rows = [[source, listed(names, most=40), note] for (source, note), names in users.items()]
    return table("sources", "Sources of the data", ["source", "for", "note"], sorted(rows, key=lambda row: row[0]))


def report(record: FitRecord, unit: Unit, figures: Mapping[str, bytes]) -> str:
    """`figures` holds PNG images by their captions."""
    return _template("report.html").render(
        record=record,
        page=fit_page(record, unit),
        figures={caption: base64.b64encode(image).decode() for caption, image in figures.items()},
        appendix=fitted_formulas(record) + _sources(record),
    )
