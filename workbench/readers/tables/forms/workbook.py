"""The sheets of an .xlsx workbook as rows of text."""

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import Any

from workbench.errors import InputError
from workbench.global_state import quietly
from workbench.readers.sources import TABLE_BYTES, Source
from workbench.readers.text.numbers import Exact, size_of

Lines = list[tuple[int, list[str]]]  # each line's number, and its cells
MOST_ROWS = 100_000
HEADER_LINES = 200  # how far down a header may stand
MOST_COLUMNS = 1000
_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")


def too_many_rows(source: Source) -> InputError:
    """The error for a `source` that passes the limit."""
    return InputError(f"{source.name} has more than the limit of {MOST_ROWS:,} rows. Keep only those the fit needs.")


@dataclass
class Sheet:
    lines: Lines = field(default_factory=list)
    concealed: list[int] = field(default_factory=list)  # the rows that are hidden or struck through


def _run(part: Any) -> str:
    """A raised part of a cell stays raised, so that a footnote's mark does not become a digit."""
    text = str(part)
    if getattr(getattr(part, "font", None), "vertAlign", None) != "superscript" or not text.strip():
        return text
    raised = text.strip().translate(_RAISED)
    return text.replace(text.strip(), f"^{text.strip()}" if re.search("[!-~]", raised) else raised)


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(repr(value))
    if isinstance(value, list):  # rich text
        return "".join(map(_run, value)).strip()
    return "" if value is None else str(value).strip()


def _is_struck(cell: Any) -> bool:
    parts = cell.value if isinstance(cell.value, list) else [cell]
    return any(getattr(getattr(part, "font", None), "strike", False) for part in parts)


def _filled(sheet: Any) -> dict[tuple[int, int], Any]:
    """The cells that hold something, by row and column. A text merged over several rows stands in each."""
    # iter_rows would make every empty cell up to the last one that has a format, and those can be millions.
    cells = {place: cell for place, cell in sheet._cells.items() if cell.value is not None}
    rows = {row for row, _ in cells}
    for merged in sheet.merged_cells.ranges:
        first = cells.get((merged.min_row, merged.min_col))
        if first and size_of(_text(first.value)) is None:
            cells |= {(row, merged.min_col): first for row in range(merged.min_row, merged.max_row + 1) if row in rows}
    return cells


def _sheet(source: Source, written: Any, saved: Any) -> Sheet:
    """The rows of a sheet as it was `written`. `saved` is the same sheet, with the values of its formulas."""
    rows: dict[int, list[str]] = {}
    concealed = set()
    for (row, column), cell in sorted(_filled(written).items()):
        # A formula with no saved value stays as its text, so that it is refused rather than taken for a blank.
        value = saved.cell(cell.row, cell.column).value if cell.data_type == "f" else None
        cells = rows.setdefault(row, [])
        if column <= MOST_COLUMNS:
            cells += [""] * (column - 1 - len(cells)) + [_text(cell.value if value is None else value)]
        if _is_struck(cell) or (row in written.row_dimensions and written.row_dimensions[row].hidden):
            concealed.add(row)
        if len(rows) > MOST_ROWS + HEADER_LINES:
            raise too_many_rows(source)
    return Sheet([(row, cells) for row, cells in rows.items() if cells], sorted(concealed))


def _read(source: Source) -> dict[str, Sheet]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(source.content), rich_text=True, keep_links=False)
    formulas = any(cell.data_type == "f" for sheet in book.worksheets for cell in _filled(sheet).values())
    saved = load_workbook(io.BytesIO(source.content), data_only=True, keep_links=False) if formulas else book
    return {sheet.title: _sheet(source, sheet, saved[sheet.title]) for sheet in book.worksheets}


def sheets(source: Source) -> dict[str, Sheet]:
    """The sheets that are not empty, by their titles."""
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > TABLE_BYTES:
                raise InputError(
                    f"{source.name} unpacks to more than the limit of {TABLE_BYTES // 2**20} MB. Save the one sheet "
                    f"that the fit needs."
                )
        with quietly():
            return {title: sheet for title, sheet in _read(source).items() if sheet.lines}
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in zipfile, in the XML parser or in openpyxl, each in its own way
        raise InputError(f"{source.name} cannot be read as a workbook. Save it again as .xlsx or CSV.") from None
