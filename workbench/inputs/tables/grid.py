"""Any table (CSV, TSV, pipes, .xlsx) as a header and rows of text. This is the one place that splits lines."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import zip_longest

from workbench.errors import InputError, listed, nearest, quoted
from workbench.inputs.sources import Source, decode
from workbench.inputs.tables import headers
from workbench.inputs.tables.headers import Column
from workbench.inputs.tables.workbook import HEADER_LINES, MOST_ROWS, Lines, sheets, too_many_rows
from workbench.inputs.text.units import find_unit, length_in_angstrom

_RULE = re.compile(r"[-=:+|\s]*")


@dataclass(frozen=True)
class Layout:
    """What one kind of table must have."""

    synonyms: Mapping[str, str]
    required: tuple[str, ...]
    headerless: Callable[[list[str]], list[str] | None] = lambda cells: None  # the header that a first row implies


@dataclass(frozen=True)
class Grid:
    name: str
    separator: str  # empty for a workbook
    header_line: int
    header: list[str]
    columns: list[Column]
    rows: Lines
    preamble: str  # the title and comments above the header

    def place(self, line: int) -> str:
        """The file and this `line`, for a message."""
        return f"{self.name}, {'line' if self.separator else 'row'} {line}"

    def check_width(self, cells: list[str]) -> None:
        """A stray separator shifts every later cell, so a row must not outrun its header."""
        if not self.separator or len(cells) <= len(self.header):
            return
        named = max(index for index, cell in enumerate(self.header) if cell) + 1
        if any(cells[named:]):
            raise InputError(
                f"the row has more cells than the header. Put quotes around a cell that holds {self.separator!r}, and "
                f"write numbers without it."
            )


def _unwrap(cell: str) -> str:
    """NIST writes ="text" to keep spreadsheets from reading dates into it."""
    cell = cell.strip()
    return cell[2:-1].strip() if cell.startswith('="') and cell.endswith('"') else cell


def _split(source: Source, text: str, first: int, separator: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    line = first
    try:
        for cells in reader:
            if not strict and first + reader.line_num > line + 1:
                raise csv.Error
            if cells:
                yield line, [_unwrap(cell) for cell in cells]
            line = first + reader.line_num
    except csv.Error:
        raise InputError(
            f"{source.name}, line {line}: a cell opens a quotation mark that it does not close, or is far too long. "
            f"Close or remove the mark."
        ) from None


def _body(source: Source, lines: Lines | Iterator[tuple[int, list[str]]], header: list[str]) -> Lines:
    rows: Lines = []
    for line, cells in lines:
        if cells != header and not cells[0].startswith("#") and not _RULE.fullmatch("".join(cells)):
            rows.append((line, cells))
            if len(rows) > MOST_ROWS:
                raise too_many_rows(source)
    return rows


def _fields(cells: list[str], layout: Layout) -> set[str]:
    return {column.field for column in headers.columns(cells, layout.synonyms)}


def _best_header(
    source: Source, candidates: list[tuple[int, str, list[str]]], layout: Layout
) -> tuple[int, str, list[str]]:
    """Of (line, separator, cells), the first that names the most of what is needed."""

    def merit(candidate: tuple[int, str, list[str]]) -> tuple[int, bool, int]:
        fields = _fields(candidate[2], layout)
        return len(fields & set(layout.required)), not candidate[2][0].startswith("#"), len(fields)

    if not candidates:
        raise InputError(
            f"{source.name} is empty. It needs a header with {listed(layout.required)}, and rows below it."
        )
    line, separator, cells = max(candidates, key=merit)
    if missing := [field for field in layout.required if field not in _fields(cells, layout)]:
        raise InputError(
            f"{source.name}, line {line}: the table has no {listed(map(str.capitalize, missing))} column (the header "
            f"reads {quoted(', '.join(cells))}). Name the columns in a header, with commas, semicolons, tabs or | "
            f"between them, or export the table again with them."
        )
    return line, separator, cells


def _grid(
    source: Source, layout: Layout, separator: str, head: tuple[int, list[str]], rows: Lines, preamble: str
) -> Grid:
    line, header = head
    under = rows[0][1] if rows else []
    if under and all(not cell or find_unit(cell) or length_in_angstrom(cell) for cell in under):  # a row of units
        header, rows = [f"{name} {unit}".strip() for name, unit in zip_longest(header, under, fillvalue="")], rows[1:]
    return Grid(source.name, separator, line, header, headers.columns(header, layout.synonyms), rows, preamble)


def _from_text(source: Source, layout: Layout) -> Grid:
    lines = decode(source).split("\n", HEADER_LINES)
    candidates = []
    for number, line in enumerate(lines[:HEADER_LINES], 1):
        for separator in [s for s in ",;\t|" if s in line] or ",":
            if _RULE.fullmatch(line) or len(line) > 100_000:
                continue
            # A quoted header may run over several lines.
            reader = csv.reader([part[:10_000] + "\n" for part in lines[number - 1 : number + 8]], delimiter=separator)
            candidates.append((number, separator, [_unwrap(cell).strip('"') for cell in next(reader)]))
        if (
            layout.required
            and len(candidates) > 8
            and any(_fields(c[2], layout) >= set(layout.required) for c in candidates[-9:-4])
        ):
            break
    try:
        first, separator, header = _best_header(source, candidates, layout)
        skip = 1
    except InputError:
        implied = [(n, s, names) for n, s, cells in candidates if (names := layout.headerless(cells))]
        if not implied:
            raise
        (first, separator, header), skip = implied[0], 0
    text = "\n".join(lines[first - 1 :])

    def body(strict: bool) -> Lines:
        records = _split(source, text, first, separator, strict)
        return _body(source, records, next(records)[1] if skip else [])

    try:
        rows = body(strict=True)
    except InputError:  # text after a closing quote is harmless, as long as no cell swallows the next line
        rows = body(strict=False)
    return _grid(source, layout, separator, (first, header), rows, " ".join(lines[: first - 1]))


def _from_workbook(source: Source, layout: Layout) -> Grid:
    book = sheets(source)
    if source.sheet and source.sheet not in book:
        raise InputError(f"{source.name} has no sheet {quoted(source.sheet)}. {nearest(source.sheet, book)}")
    grids, faults = {}, []
    for title in [source.sheet] if source.sheet else list(book) or [""]:
        lines = book.get(title, [])
        try:
            first, _, header = _best_header(source, [(n, "", cells) for n, cells in lines[:HEADER_LINES]], layout)
        except InputError as error:
            faults.append(error)
            continue
        rows = _body(source, [row for row in lines if row[0] > first], header)
        grids[title] = _grid(
            source, layout, "", (first, header), rows, " ".join(c for n, cells in lines if n < first for c in cells)
        )
    if len(grids) > 1:
        raise InputError(
            f"{source.name} has a table on each of the sheets {listed(grids)}. Choose one in the recipe, as in "
            f"{{file: {source.name}, sheet: {next(iter(grids))}}}."
        )
    if not grids:
        raise faults[0]
    return next(iter(grids.values()))


def read_grid(source: Source, layout: Layout) -> Grid:
    """The table of this `layout` in a `source`."""
    if source.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source.name} is an old or a locked Excel file. Save it as .xlsx or CSV.")
    return (_from_workbook if source.content.startswith(b"PK\x03\x04") else _from_text)(source, layout)
