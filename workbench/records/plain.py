"""A typed result as the plain data of its JSON. The types are the public format: add fields, but rename none."""

from dataclasses import Field, field, fields, is_dataclass
from functools import cache
from typing import Any, get_args, get_origin

import numpy as np

from workbench.core.notes import Note


def optional() -> Any:
    """A field that only some rows have. Where it is None, the JSON has no such key."""
    return field(default=None, metadata={"optional": True})


def published(kind: Any) -> list[Field[Any]]:
    """The fields of a record or row that are keys of its JSON."""
    return [each for each in fields(kind) if each.metadata.get("published", True)]


def holds_rows(kind: object) -> bool:
    """Whether a field of this type is a table. Notes are not: the JSON has only their texts."""
    return get_origin(kind) is list and is_dataclass(get_args(kind)[0]) and get_args(kind)[0] is not Note


@cache
def _keys(kind: Any) -> list[tuple[str, bool]]:
    return [(each.name, each.metadata.get("optional", False)) for each in published(kind)]


def to_plain(value: Any) -> Any:
    """A result or any part of it, as the `value` of dicts, lists, text and Python's own numbers."""
    if value is None or type(value) in (str, float, int, bool):
        return value
    if isinstance(value, Note):
        return value.text
    if isinstance(value, np.generic):
        return value.item()
    if hasattr(value, "__dataclass_fields__"):
        entries = ((name, getattr(value, name), may_lack) for name, may_lack in _keys(value.__class__))
        return {name: to_plain(item) for name, item, may_lack in entries if not (may_lack and item is None)}
    if isinstance(value, dict):
        return {key: to_plain(item) for key, item in value.items()}
    return [to_plain(item) for item in value]
