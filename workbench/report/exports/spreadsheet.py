"""A record's tables as CSV."""

import csv
import io
import json
from collections.abc import Sequence

from workbench.records.plain import to_plain


def _cell(value: object) -> object:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        value = " ".join(value)
    elif isinstance(value, list | dict):
        value = json.dumps(value)
    # A spreadsheet would run text that begins like a formula.
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")) else value


def as_csv(rows: Sequence[object]) -> bytes:
    text, plain = io.StringIO(), to_plain(rows)
    csv.writer(text).writerows([list(plain[0]), *([_cell(value) for value in row.values()] for row in plain)])
    return text.getvalue().encode()
