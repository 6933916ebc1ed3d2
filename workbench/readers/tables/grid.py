"""Any table (delimited or aligned text, LaTeX, JSON, .xlsx) as a header and rows of text."""

import re
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import zip_longest

from workbench.core.notes import Note
from workbench.errors import InputError, listed, nearest, quoted
from workbench.readers.sources import Source, decode, encoding_notes
from workbench.readers.tables.forms import delimited, json_rows, latex
from workbench.readers.tables.forms.delimited import RULE, Head
from workbench.readers.tables.forms.workbook import HEADER_LINES, MOST_ROWS, Lines, Sheet, sheets, too_many_rows
from workbench.readers.tables.headers import Column
from workbench.readers.tables.layout import Layout, lacking
from workbench.readers.text.formulas import find_molecule
from workbench.readers.text.labels import is_label
from workbench.readers.text.numbers import is_blank, size_of
from workbench.readers.text.units import find_unit, length_in_angstrom

SAMPLE = 2000  # how many cells a column is judged by


@dataclass(frozen=True)
class Grid:
    name: str
    file: str  # its name in a note
    counted_in: str  # line, row or JSON record
    separator: str  # empty where cells cannot run into one another
    header_line: int
    header: list[str]
    columns: list[Column]
    rows: Lines
    titles: list[str]  # the lines above the header
    comments: list[str]  # those among and below the rows
    after_a_gap: set[int]  # the rows that follow an empty one or a rule
    remarks: Lines  # the comments among the rows, with their lines
    notes: list[Note] = field(default_factory=list)  # on the file as a whole

    def place(self, line: int) -> str:
        """The file and this `line`, for a message."""
        return f"{self.name}, {self.counted_in} {line}"

    def filled(self, index: int) -> list[str]:
        """The first cells of the column at this `index` that are not blank, less the captions among the rows."""
        rows = [cells for _, cells in self.rows[:SAMPLE] if index < len(cells) and sum(map(bool, cells)) > 1]
        return [cells[index] for cells in rows if not is_blank(cells[index])]

    def sizes(self, index: int) -> list[float]:
        """The numbers among the first cells of the column at this `index`."""
        return [size for cell in self.filled(index) if (size := size_of(cell)) is not None]

    def is_caption(self, cells: list[str]) -> bool:
        """Whether a row's `cells` are only words in one place, such as END or a footer."""
        filled = [cell for cell in cells if cell]
        return len(filled) == 1 and not re.search(r"\d[,;|\s]+[-\d]", filled[0]) and size_of(filled[0]) is None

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


def _with_units(header: list[str], under: list[str], layout: Layout) -> list[str] | None:
    """The header with the units that stand `under` it, if that row holds units. They need not all be known."""
    pairs = [
        (name, "" if unit == name or is_blank(unit.strip("[]()")) or unit.lower().strip(":s") == "unit" else unit)
        for name, unit in zip_longest(header, under, fillvalue="")
    ]
    units = [unit for _, unit in pairs if unit]
    named = [pairs[column.index][1] for column in layout.columns(header) if column.field in layout.required]
    if any(named) or any(size_of(unit) is not None or is_label(unit) or find_molecule(unit) for unit in units):
        return None
    if not any(find_unit(unit) or length_in_angstrom(unit) for unit in units):
        return None
    return [f"{name} {unit}".strip() for name, unit in pairs]


def _grid(source: Source, layout: Layout, counted_in: str, head: Head, titles: list[str], lines: Lines) -> Grid:
    """The table in the `lines`, which begin at its header."""
    rows: Lines = []
    remarks: Lines = []
    after_a_gap, gap = set(), False
    for line, cells in lines if head.implied else lines[1:]:
        if cells[0].startswith("#") and not is_blank(cells[0]):
            remarks.append((line, cells))
        elif RULE.fullmatch("".join(cells)):
            gap = True
        elif head.implied or cells != lines[0][1]:
            rows.append((line, cells))
            after_a_gap |= {line} if gap else set()
            gap = False
    if len(rows) > MOST_ROWS:
        raise too_many_rows(source)
    header, place = head.cells, f"{source.name}, {counted_in} {head.line}"
    layout.check_told(header, place)
    told = {column.index: column for column in layout.columns(header) if column.told}
    if rows and (with_units := _with_units(header, rows[0][1], layout)):
        header, rows = with_units, rows[1:]
        for index, column in told.items():
            unit = header[index].removeprefix(head.cells[index]).strip(" []()")
            told[index] = column if column.rest or not find_unit(unit) else replace(column, rest=unit)
    columns = {column.index: column for column in replace(layout, told=()).columns(header)} | told
    comments = [", ".join(filter(None, cells)) for _, cells in remarks]
    comments += ["".join(cells) for _, cells in rows if sum(map(bool, cells)) == 1]
    separator = head.separator.strip(" ")
    ordered = [columns[index] for index in sorted(columns)]
    place_of = source.name, source.file, counted_in
    return Grid(*place_of, separator, head.line, header, ordered, rows, titles, comments, after_a_gap, remarks)


def _sound(source: Source, layout: Layout, counted_in: str, head: Head | None, is_long: bool) -> Head:
    missing = layout.missing(head.cells) if head else []
    if head and not missing and (layout.required or layout.known(head.cells) or not is_long or head.implied):
        return head
    if is_long and not (head and layout.known(head.cells) > 1):
        raise InputError(
            f"{source.name}: no header that names the {listed(layout.required) or 'columns'} stands within the limit "
            f"of the first {HEADER_LINES} {counted_in}s. Add one, or shorten what is above it."
        )
    if head is None:
        raise InputError(f"{source.name} is empty. It needs a header that names its columns, and rows below it.")
    place = f"{source.name}, {counted_in} {head.line}"
    if layout.known(head.cells):
        layout.check_told(head.cells, place)
    raise lacking(place, missing, head.cells)


def grid_of_lines(source: Source, layout: Layout, counted_in: str, lines: Lines, separator: str = "") -> Grid:
    """The table in `lines` that are already cut into cells."""
    heads = [Head(n, separator, cells, commented=cells[0].startswith("#")) for n, cells in lines[:HEADER_LINES]]
    best = max(heads, key=lambda head: head.merit(layout), default=None)
    head = _sound(source, layout, counted_in, best, len(lines) > HEADER_LINES)
    at = heads.index(head)
    titles = [" ".join(filter(None, cells)) for _, cells in lines[:at]]
    return _grid(source, layout, counted_in, head, titles, lines[at:])


def _from_text(source: Source, layout: Layout) -> Grid:
    text = decode(source)
    if json_rows.is_json(text):
        return grid_of_lines(source, layout, "JSON record", json_rows.rows(source.name, text))
    if latex.is_latex(text):
        return grid_of_lines(source, layout, "line", latex.rows(text), "&")
    lines = text.split("\n", HEADER_LINES)
    is_long = len(lines) > HEADER_LINES and bool(lines[-1].strip())
    head = _sound(source, layout, "line", delimited.find_head(lines, layout), is_long)
    rows = delimited.rows(source.name, "\n".join(lines[head.line - 1 :]), head, layout)
    return _grid(source, layout, "line", head, lines[: head.line - 1], rows)


def _from_sheet(source: Source, layout: Layout, title: str, sheet: Sheet) -> Grid:
    lines: Lines = []
    for number, cells in sheet.lines:
        if lines and number > lines[-1][0] + 1:
            lines.append((number - 1, [""]))
        lines.append((number, cells))
    grid = grid_of_lines(source, layout, "row", lines)
    if concealed := [str(number) for number in sheet.concealed if number > grid.header_line]:
        text = (
            f"{source.file}: rows that are hidden or struck through ({listed(concealed)}) are read like the "
            f"others. To leave one out, delete it or set its fit to no."
        )
        grid.notes.append(Note("hidden-rows", text))
    return replace(grid, titles=[title, *grid.titles])


def _from_workbook(source: Source, layout: Layout) -> Grid:
    book = sheets(source)
    if source.sheet and source.sheet not in book:
        raise InputError(f"{source.name} has no sheet {quoted(source.sheet)}. {nearest(source.sheet, book)}")
    grids, faults = {}, []
    for title in [source.sheet] if source.sheet else list(book) or [""]:
        try:
            grids[title] = _from_sheet(source, layout, title, book.get(title, Sheet()))
        except InputError as error:
            faults.append(error)
    # A sheet of remarks may begin with the word State, but it has no further column that we know.
    tables = {title: grid for title, grid in grids.items() if layout.is_header(grid.header)} or grids
    if len(tables) > 1:
        raise InputError(
            f"{source.name} has a table on each of the sheets {listed(tables)}. Choose one in the recipe, as in "
            f"{{file: {source.name}, sheet: {next(iter(tables))}}}."
        )
    if not tables:
        raise faults[0]
    return next(iter(tables.values()))


def _read(source: Source, layout: Layout) -> Grid:
    layout = replace(layout, told=source.columns)
    if source.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source.name} is an old or a locked Excel file. Save it as .xlsx or CSV.")
    if source.content.startswith(b"PK\x03\x04"):
        return _from_workbook(source, layout)
    grid = _from_text(source, layout)
    return replace(grid, notes=encoding_notes(source))


_read_once = cache(_read)


def read_grid(source: Source, layout: Layout) -> Grid:
    """The table of this `layout` in a `source`. That of a bundled one is shared, and must not be changed."""
    return _read_once(source, layout) if source.bundled else _read(source, layout)
