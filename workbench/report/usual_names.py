"""The hydrogen halides under the names that chemists use. The bundled tables, and so the JSON, have FH for HF."""

import re
from collections.abc import Iterable
from dataclasses import fields, is_dataclass, replace
from functools import cache
from typing import Any, TypeVar

Part = TypeVar("Part")

_HALOGEN_FIRST = re.compile(r"(?<![\w./\\-])(F|Cl|Br|I)H(?![\w/\\]|[.-]\w)")  # but not within the name of a file
_VERBATIM = ("formula", "title", "note", "source", "sources", "changes", "recipe")  # keys, or the user's own words
_NAMELESS = ("state", "kind", "flags", "composition", "gradient", "parent", "limit", "components_cm")  # of no molecule


@cache
def _fields_with_names(kind: Any) -> list[str]:
    return [each.name for each in fields(kind) if each.name not in _VERBATIM + _NAMELESS]


def _respelled(value: Any, kept: set[str]) -> Any:
    if isinstance(value, str):
        return _HALOGEN_FIRST.sub(lambda found: found[0] if found[1] in kept else f"H{found[1]}", value)
    if isinstance(value, list) and value and not isinstance(value[0], float):  # curves are long, and have no names
        return [_respelled(item, kept) for item in value]
    if isinstance(value, dict):
        return {_respelled(key, kept): _respelled(item, kept) for key, item in value.items()}
    if not is_dataclass(value) or isinstance(value, type):
        return value
    old = {name: getattr(value, name) for name in _fields_with_names(type(value))}
    new = {name: _respelled(item, kept) for name, item in old.items() if not isinstance(item, float | None)}
    return value if all(new[name] == old[name] for name in new) else replace(value, **new)


def with_usual_names(part: Part, typed: Iterable[str]) -> Part:
    """A record or any `part` of one, with HF for FH and so on, but for the spellings that the user `typed`."""
    kept = {halogen for name in typed for halogen in _HALOGEN_FIRST.findall(name)}
    respelled: Part = _respelled(part, kept)
    return respelled
