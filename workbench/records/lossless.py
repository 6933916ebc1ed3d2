"""A record as plain data from which it can be built again exactly. The public JSON has only the texts of its notes.

Each dataclass becomes {its name: its fields}. Reading builds none but our own dataclasses, so the data can run no code.
"""

from dataclasses import is_dataclass
from importlib import import_module
from typing import Any

import numpy as np

HOMES = ("workbench.records.", "workbench.core.")  # of all that a record holds


def pack(value: Any) -> Any:
    """A record or any part of it, as dicts, lists, text and Python's own numbers."""
    if isinstance(value, np.generic):
        return value.item()
    if value is None or isinstance(value, str | float | int):
        return value
    if isinstance(value, list):
        return [pack(item) for item in value]
    if isinstance(value, tuple):
        return {"tuple": [pack(item) for item in value]}
    if isinstance(value, dict):
        return {"dict": [[pack(key), pack(item)] for key, item in value.items()]}
    name = f"{type(value).__module__}:{type(value).__name__}"
    return {name: {field: pack(getattr(value, field)) for field in value.__dataclass_fields__}}


def _dataclass(name: str) -> Any:
    module, _, own_name = name.partition(":")
    found = getattr(import_module(module), own_name, None) if module.startswith(HOMES) else None
    if not is_dataclass(found):
        raise ValueError(f"{name} is no part of a record")
    return found


def unpack(packed: Any) -> Any:
    """What `pack` was given."""
    if isinstance(packed, list):
        return [unpack(item) for item in packed]
    if not isinstance(packed, dict):
        return packed
    ((name, content),) = packed.items()
    if name == "tuple":
        return tuple(unpack(content))
    if name == "dict":
        return dict(unpack(content))
    return _dataclass(name)(**{field: unpack(item) for field, item in content.items()})
