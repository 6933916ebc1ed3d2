"""Prints workbench/api/keys.py, from which editors complete the attributes of a result. `make generated` runs it."""

from dataclasses import fields, is_dataclass
from types import NoneType, UnionType
from typing import get_args, get_origin

from workbench.core.notes import Note
from workbench.records.common import RecipeRecord, Record
from workbench.records.plain import holds_rows, published
from workbench.report.pages.catalogue import PAGES

HEAD = '''"""The attributes of each result, for editors. Do not edit: `make generated` writes this from the records."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame
'''


def _as_returned(kind: object) -> str:
    """The type of a record's field, as a result hands it out."""
    if holds_rows(kind):
        return '"DataFrame"'
    if kind is Note:
        return "str"
    if isinstance(kind, UnionType):
        return " | ".join(map(_as_returned, get_args(kind)))
    if origin := get_origin(kind):
        return f"{origin.__name__}[{', '.join(map(_as_returned, get_args(kind)))}]"
    assert isinstance(kind, type)
    return "dict[str, Any]" if is_dataclass(kind) else "None" if kind is NoneType else kind.__name__


def _name(record: type) -> str:
    return f"{record.__name__.removesuffix('Record')}Keys"


def _class(record: type[Record]) -> str:
    base = next((each for each in record.__mro__[1:] if issubclass(each, Record)), None)
    inherited = {each.name for each in fields(base)} if base else set()
    lines = [f"class {_name(record)}({_name(base)}):" if base else f"class {_name(record)}:"]
    lines += [f"    {each.name}: {_as_returned(each.type)}" for each in published(record) if each.name not in inherited]
    return "\n".join(lines) + "\n"


def keys_module() -> str:
    """Each class comes after its base."""
    records = sorted([Record, RecipeRecord, *PAGES], key=lambda record: (len(record.__mro__), record.__name__))
    return "\n\n".join([HEAD, *map(_class, records)])


if __name__ == "__main__":
    print(keys_module(), end="")
