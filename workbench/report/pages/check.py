"""How a table's columns were read, as text."""

import textwrap

from workbench.readers.tables.reading import ColumnReading, Reading
from workbench.readers.text.typography import plain
from workbench.report.terminal import WIDTH
from workbench.report.text import in_ascii, printable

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
