"""How a table's columns and curves were read, as text."""

import textwrap

from workbench.errors import counted
from workbench.readers.tables.reading import ColumnReading, CurveReading, Reading
from workbench.readers.text.typography import plain
from workbench.records.check import CheckRecord
from workbench.report.pages.page import Page, Text, table
from workbench.report.terminal import WIDTH, render
from workbench.report.text import chemical, in_ascii, optional, printable, term_symbol

WIDEST_HEADER = 28


def _meaning(column: ColumnReading) -> str:
    if not column.read_as:
        return f"passed over: {column.remark}"
    return f"{column.read_as} {column.remark}".strip() + (f", in {column.unit}" if column.unit else "")


def as_text(reading: Reading, unicode: bool) -> str:
    """A `reading` with one column on a line, in `unicode` or in ASCII."""

    def spell(text: str) -> str:
        return printable(text) if unicode else in_ascii(plain(printable(text)))

    names = [spell(column.header)[:WIDEST_HEADER] for column in reading.columns]
    width = max(map(len, names), default=0)
    lines = [spell(f"{reading.file} is read as follows" + (f", for {reading.molecule}:" if reading.molecule else ":"))]
    for name, column in zip(names, reading.columns, strict=True):
        start = f"  {name:<{width}}  "
        lines += textwrap.wrap(spell(_meaning(column)), WIDTH, initial_indent=start, subsequent_indent=" " * len(start))
    return "\n".join(lines)


def _curve_row(curve: CurveReading) -> list[str]:
    span = f"{curve.r[0]:.2f} to {curve.r[-1]:.2f}" if curve.r else ""
    units = f"{curve.length_unit.replace('angstrom', 'Å')}, {curve.energy_unit}"
    numbers = [optional(value, "z.3f") for value in (curve.r_e, curve.minimum, curve.depth, curve.limit)]
    return [term_symbol(curve.state, curve.root), units, str(len(curve.r) or 1), span, *numbers]


def _curve_tables(curves: list[CurveReading]) -> Page:
    headers, page = ["state", "read in", "points>", "r", "re>", "minimum>", "depth>", "ends at>"], Page()
    for molecule in dict.fromkeys(curve.molecule for curve in curves):
        title = f"{chemical(molecule)} as computed (Å, and eV from the separated atoms)"
        page += table("curves", title, headers, [_curve_row(curve) for curve in curves if curve.molecule == molecule])
    return page


def _verdict(record: CheckRecord, name: str) -> str:
    if record.warnings:
        return f"{name} will run, but with {counted(len(record.warnings), 'warning')}."
    return f"{name} is sound, and will run."


def check_text(record: CheckRecord, name: str, unicode: bool) -> str:
    """All that a `record` says of the recipe of this `name`, but for its problems."""
    page = _curve_tables(record.curves) + [Text(f"Warning: {text}", "warning") for text in record.warnings]
    parts = [as_text(reading, unicode) for reading in record.tables] + [render(page, unicode)]
    parts += [] if record.problems else [printable(_verdict(record, name))]
    return "\n\n".join(filter(None, parts))
