"""A record's tables as CSV."""

import csv
import io
import json

from workbench.report.text import Record


def _cell(value: object) -> object:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        value = " ".join(value)
    elif isinstance(value, list | dict):
        value = json.dumps(value)
    # A spreadsheet would run text that begins like a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def as_csv(rows: list[Record]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([list(rows[0]), *([_cell(value) for value in row.values()] for row in rows)])
    return text.getvalue().encode()
