"""JSON as rows of cells: a list of records, one record a line, or the columns or the split form that pandas writes."""

import json
import re
from typing import Any

from workbench.errors import InputError
from workbench.readers.tables.forms.workbook import MOST_COLUMNS, Lines
from workbench.readers.text.numbers import Exact

_START = re.compile(r'\s*(\[\s*)?(\{\s*"|\[\s*")')


def is_json(text: str) -> bool:
    """Whether a `text` begins as JSON that could hold a table."""
    return bool(_START.match(text))


def _values(name: str, text: str) -> list[Any]:
    """The JSON values that follow one another in the `text`. A number keeps its digits."""
    decoder, values, at = json.JSONDecoder(parse_float=Exact, parse_int=Exact, parse_constant=str), [], 0
    try:
        while start := re.compile(r"\S").search(text, at):
            value, at = decoder.raw_decode(text, start.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}: this is not sound JSON ({error.msg}). Check its commas, quotes and brackets."
        ) from None
    except RecursionError:
        raise InputError(f"{name}, line 1: the JSON is nested too deeply. Give a list of records.") from None
    return values


def _is_list_of(value: object, kind: type) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, kind) for item in value)


def _records(data: Any) -> list[dict[str, Any]]:
    if _is_list_of(data, dict):
        return data
    if _is_list_of(data, list):
        return [dict(zip(map(str, data[0]), row, strict=False)) for row in data[1:]]
    if not isinstance(data, dict):
        return []
    if _is_list_of(data.get("columns"), str) and _is_list_of(data.get("data"), list):
        return _records([data["columns"], *data["data"]])
    if lists := [value for value in data.values() if _is_list_of(value, dict)]:
        shared = {key: value for key, value in data.items() if key.lower() in ("molecule", "unit", "units")}
        return [shared | record for record in lists[0]] if len(lists) == 1 else []
    by_row: dict[object, dict[str, Any]] = {}
    for key, column in data.items():
        cells = dict(enumerate(column)) if isinstance(column, list) else column
        for row, value in (cells if isinstance(cells, dict) else {0: cells}).items():
            by_row.setdefault(row, {})[key] = value
    return list(by_row.values())


def _text(value: object) -> str:
    if isinstance(value, Exact):
        return value
    return "" if value is None else str(value).strip().encode(errors="replace").decode()


def rows(name: str, text: str) -> Lines:
    """The rows of cells, numbered from 1, with the keys first as a header. `name` is the file's, for messages."""
    values = _values(name, text)
    records = _records(values[0] if len(values) == 1 else values)
    keys = list(dict.fromkeys(key for record in records for key in record))[:MOST_COLUMNS]
    if not keys:
        raise InputError(
            f'{name}, line 1: this JSON is not one table. Give a list of records, as in [{{"molecule": "CH", …}}].'
        )
    body = [(number, [_text(record.get(key)) for key in keys]) for number, record in enumerate(records, 1)]
    return [(1, list(map(_text, keys))), *body]
