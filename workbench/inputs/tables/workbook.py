"""The sheets of an .xlsx workbook as rows of text."""

import io
import zipfile
from collections.abc import Iterator

from workbench.errors import InputError
from workbench.global_state import quietly
from workbench.inputs.sources import TABLE_BYTES, Source
from workbench.inputs.text.numbers import Exact

Lines = list[tuple[int, list[str]]]  # each line's number, and its cells
MOST_ROWS = 100_000
HEADER_LINES = 200  # how far down a header may stand


def too_many_rows(source: Source) -> InputError:
    """The error for a `source` that passes the limit."""
    return InputError(f"{source.name} has more than the limit of {MOST_ROWS:,} rows. Keep only those the fit needs.")


def _rows(source: Source, saved_values: bool) -> Iterator[tuple[str, int, tuple[object, ...]]]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(source.content), read_only=True, data_only=saved_values)
    cells = rows = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the stated size may be wrong, and rows would be lost
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            cells += len(row) + 1
            if row.count(None) < len(row):
                rows += 1
                yield sheet.title, number, row
            if rows > MOST_ROWS + HEADER_LINES or cells > TABLE_BYTES:
                raise too_many_rows(source)


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(repr(value))
    return "" if value is None else str(value).strip()


def sheets(source: Source) -> dict[str, Lines]:
    """Of the workbook in a `source`, by their titles."""
    found: dict[str, Lines] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > TABLE_BYTES:
                raise InputError(
                    f"{source.name} unpacks to more than the limit of {TABLE_BYTES // 2**20} MB. Save the one sheet "
                    f"that the fit needs."
                )
        with quietly():
            rows = list(_rows(source, saved_values=False))
            formulas = any(str(value).startswith("=") for *_, row in rows for value in row)
            saved = {(title, n): row for title, n, row in _rows(source, saved_values=True)} if formulas else {}
    except InputError:
        raise
    except Exception:  # a damaged workbook fails in zipfile, in the XML parser or in openpyxl, each in its own way
        raise InputError(f"{source.name} cannot be read as a workbook. Save it again as .xlsx or CSV.") from None
    for title, number, row in rows:
        # A formula with no saved value stays as its text, so that it is refused rather than taken for a blank.
        values = saved.get((title, number), row)
        cells = [_text(written if value is None else value) for written, value in zip(row, values, strict=False)]
        found.setdefault(title, []).append((number, cells))
    return found
