"""Text as rows of cells, parted by commas, semicolons, tabs, pipes or spaces: whichever gives the best header."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from workbench.errors import InputError
from workbench.readers.tables.forms import aligned
from workbench.readers.tables.forms.workbook import HEADER_LINES, MOST_ROWS, Lines
from workbench.readers.tables.layout import Layout
from workbench.readers.text.numbers import size_of

RULE = re.compile(r"[-=:+|\s]*")
SPACES = " "
LOOK_AHEAD = 4  # lines below a header, in which a better one may still come


@dataclass(frozen=True)
class Head:
    """A line that may be the header."""

    line: int
    separator: str
    cells: list[str]
    used_below: bool = True  # whether the next lines have its separator
    commented: bool = False
    implied: bool = False  # the line is the first row, and the cells are the header that it implies

    def merit(self, layout: Layout) -> tuple[int, ...]:
        """How much it looks like the header of a table of this `layout`. The greatest wins."""
        is_header = layout.is_header(self.cells)
        in_use = (self.used_below, self.separator != SPACES) if is_header else (False, False)
        return -len(layout.missing(self.cells)), is_header, *in_use, not self.commented, layout.known(self.cells)


def _unwrap(cell: str) -> str:
    """NIST writes ="text" to keep spreadsheets from reading dates into it, and Markdown writes **text** for bold."""
    cell = cell.strip()
    if not cell.startswith(("*", "=")):
        return cell
    if len(cell) > 4 and cell.startswith("**") and cell.endswith("**"):
        return cell[2:-2]
    return cell[2:-1].strip() if cell.startswith('="') and cell.endswith('"') else cell


def _heads(lines: list[str], number: int, layout: Layout) -> Iterator[Head]:
    line = lines[number - 1]
    commented = line.lstrip('" ').startswith("#")
    below = list(islice((each for each in lines[number:] if each.strip() and not each.startswith("#")), 8))
    for separator in [s for s in ",;\t|" if s in line] or ",":
        # A quoted header may run over several lines.
        reader = csv.reader([part[:10_000] + "\n" for part in lines[number - 1 : number + 8]], delimiter=separator)
        cells = [_unwrap(cell).strip('"') for cell in next(reader)]
        yield Head(number, separator, cells, not below or any(separator in each for each in below), commented)
    if "|" not in line and layout.is_header(names := [name.text for name in aligned.header(line, layout)]):
        yield Head(number, SPACES, names, commented=commented)


def _first_line_of_numbers(lines: list[str]) -> Head | None:
    """The first line of numbers, as the start of a table with no header. Two columns are then lengths and energies."""
    for number, line in enumerate(lines[:HEADER_LINES], 1):
        separator = next((each for each in ";\t," if each in line.strip()), SPACES)
        cells = line.split(None if separator == SPACES else separator)
        if len(cells) > 1 and all(size_of(cell.strip()) is not None for cell in cells):
            names = ["r", "energy"] if len(cells) == 2 else [f"column {index + 1}" for index in range(len(cells))]
            return Head(number, separator, names, implied=True)
    return None


def find_head(lines: list[str], layout: Layout) -> Head | None:
    """The best header among the first `lines` for a table of this `layout`; None if they are empty."""
    heads: list[Head] = []
    sure = HEADER_LINES
    for number, line in enumerate(lines[:HEADER_LINES], 1):
        if number > sure + LOOK_AHEAD:
            break
        if not RULE.fullmatch(line) and len(line) <= 100_000:
            heads += (found := list(_heads(lines, number, layout)))
            if any(head.separator != SPACES and not head.commented and layout.is_header(head.cells) for head in found):
                sure = min(sure, number)
    best = max(heads, key=lambda head: head.merit(layout), default=None)
    first = _first_line_of_numbers(lines) if layout.by_state else None
    if first and not (best and best.line < first.line and replace(layout, told=()).known(best.cells)):
        above = [head for head in heads if head.line < first.line and len(head.cells) == len(first.cells)]
        return above[-1] if above and not above[-1].commented else first
    if best and replace(layout, told=()).missing(best.cells):  # columns that are told by number fit any line
        for head in heads:
            if names := layout.headerless(head.cells):
                return Head(head.line, head.separator if len(head.cells) > 1 else SPACES, names, implied=True)
    return best


def _split(name: str, text: str, head: Head, strict: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=head.separator, skipinitialspace=True, strict=strict)
    line = head.line
    try:
        for cells in reader:
            if not strict and head.line + reader.line_num > line + 1:
                raise csv.Error
            yield line, [_unwrap(cell) for cell in cells] or [""]
            line = head.line + reader.line_num
    except csv.Error:
        raise InputError(
            f"{name}, line {line}: a cell opens a quotation mark that it does not close, or is far too long. "
            f"Close or remove the mark."
        ) from None


def _spaced(name: str, text: str, head: Head, layout: Layout) -> Iterator[tuple[int, list[str]]]:
    lines = text.split("\n")
    if head.implied:
        yield from ((number, line.split() or [""]) for number, line in enumerate(lines, head.line))
        return
    names = aligned.header(lines[0], layout)
    ends_in_text = any(column.field in ("note", "source") for column in layout.columns(head.cells[-1:]))
    for number, line in enumerate(lines, head.line):
        try:
            if line == lines[0] or RULE.fullmatch(line):
                yield number, head.cells if line == lines[0] else [""]
            else:
                yield number, aligned.cells(line, names, ends_in_text)
        except InputError as error:
            raise InputError(f"{name}, line {number}: {error}") from None


def _bounded(rows: Iterator[tuple[int, list[str]]]) -> Lines:
    """Reading stops once the rows are surely too many. Of several empty ones, only the first is kept."""
    kept: Lines = []
    for row in rows:
        if any(row[1]) or not kept or any(kept[-1][1]):
            kept.append(row)
        if len(kept) > 3 * MOST_ROWS:
            break
    return kept


def rows(name: str, text: str, head: Head, layout: Layout) -> Lines:
    """The rows of cells below the `head` of a text. `name` is the file's, for messages."""
    if head.separator == SPACES:
        return _bounded(_spaced(name, text, head, layout))
    try:
        return _bounded(_split(name, text, head, strict=True))
    except InputError:  # text after a closing quote is harmless, as long as no cell swallows the next line
        return _bounded(_split(name, text, head, strict=False))
