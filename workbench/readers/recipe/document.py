"""A recipe's text checked against the schema, with every fault tied to its line."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from workbench.errors import InputError, Problems, RecipeError, nearest, quoted
from workbench.readers.recipe import schema
from workbench.readers.recipe.schema import Recipe
from workbench.readers.recipe.yaml_text import DEEPEST, MOST_ENTRIES, load_yaml
from workbench.readers.recipe.yaml_text import Path as Keys
from workbench.readers.sources import Source, open_source

RecipeLike = str | os.PathLike[str] | Mapping[str, Any]
_SECTIONS: dict[object, type[schema.Section]] = {
    "model": schema.ModelChoice, "morse": schema.MorseCurve, "prior": schema.Prior, "fitting": schema.Fitting,
    "integrals": schema.Integral, "overrides": schema.Override,
    **dict.fromkeys(schema.TABLE_KEYS, schema.File),
}  # fmt: skip


@dataclass(frozen=True)
class Bundled:
    """A bundled recipe that the program chose. A plain name would mean a user's file or folder of that name first."""

    name: str


@dataclass(frozen=True)
class Document:
    recipe: Recipe
    source: Source
    lines: Mapping[Keys, int]
    folder: Path | None  # where its paths start; None for a bundled recipe
    frames: Mapping[str, Source]  # the DataFrames of a dict, by the names that stand in for them
    changes: tuple[tuple[Keys, str], ...] = ()  # made for this run: where in the recipe, and as the option that does it

    def place(self, *keys: str | int) -> str:
        """The file and line of the entry at these `keys`, or the change that made it."""
        changes = [change for where, change in self.changes if where == keys]
        return " ".join(changes) or _place(self.source.name, self.lines, keys)

    def changed(self, **keys: object) -> "Document":
        """A copy with other values under these `keys` of its recipe."""
        return replace(self, recipe=self.recipe.model_copy(update=keys))


def _place(name: str, lines: Mapping[Keys, int], keys: Keys) -> str:
    line = next((lines[keys[:end]] for end in range(len(keys), 0, -1) if keys[:end] in lines), None)
    return f"{name}, line {line}" if line else name


class StoredTable(str):
    """A table's name in the recipe of a result. It brings the table along, so that the recipe runs anywhere."""

    content: bytes


def is_frame(value: object) -> bool:
    """Whether a `value` is a DataFrame, without importing pandas."""
    return hasattr(value, "to_csv")


def frame_source(frame: Any, name: str) -> Source:
    """A DataFrame goes through the same reader as a file. Its first row is line 2."""
    named_index = any(level is not None for level in frame.index.names)
    return Source(name, frame.to_csv(index=named_index, lineterminator="\n").encode())


def _plain(value: Any, frames: dict[str, Source], budget: list[int], depth: int = 0) -> Any:
    """A recipe given as a dict, as the data that YAML would give."""
    budget[0] -= 1
    if depth > DEEPEST or budget[0] < 0:
        raise RecipeError(f"the recipe passes the limit of {DEEPEST} levels or {MOST_ENTRIES:,} entries. Cut it down.")
    if getattr(value, "ndim", None) == 1:  # an array, or a column of a DataFrame
        value = list(value)
    if is_frame(value):
        name = f"DataFrame {len(frames) + 1}"
        frames[name] = frame_source(value, name)
        return name
    if isinstance(value, StoredTable):
        frames[str(value)] = Source(str(value), value.content, Path(value))
    if isinstance(value, Mapping):
        return {str(key): _plain(item, frames, budget, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, frames, budget, depth + 1) for item in value]
    value = value.item() if getattr(value, "ndim", None) == 0 else value  # a numpy scalar
    return value if value is None or type(value) in (bool, int, float) else str(value)


def _explain(error: Any) -> str:
    keys = [key for key in error["loc"] if isinstance(key, str)]
    name, given = ".".join(keys), error["input"]
    match error["type"]:
        case "extra_forbidden":
            section = next((_SECTIONS[key] for key in reversed(keys[:-1]) if key in _SECTIONS), Recipe)
            home = next((key for key, s in _SECTIONS.items() if keys[-1] in s.model_fields and s is not section), None)
            remedy = f"It belongs under {home}." if home else nearest(keys[-1], section.model_fields)
            return f"{quoted(keys[-1])} is an unknown key here. {remedy}"
        case "literal_error":
            choices = re.findall("'(.*?)'", error["ctx"]["expected"])
            return f"{name} cannot be {quoted(given)}. {nearest(str(given), choices)}"
        case "value_error":
            return f"{name}: {error['ctx']['error']}"
        case "missing":
            return f"{name} is missing. Add it."
        case "model_type" | "dict_type":
            return f"{name} must be a set of keys with values, such as {{key: value}}, not {quoted(given)}."
    return f"{name} {error['msg'].removeprefix('Input ')}, not {quoted(given)}."


def _without(data: Any, keys: Keys) -> Any:
    """`data` less the entry at `keys`, or less the innermost part of that path which is a key."""
    inner = data.get(keys[0])
    if len(keys) > 1 and isinstance(inner, dict) and keys[1] in inner:
        return data | {keys[0]: _without(inner, keys[1:])}
    return {key: value for key, value in data.items() if key != keys[0]}


def _validate(data: dict[str, Any], name: str, lines: Mapping[Keys, int], problems: Problems) -> Recipe:
    """What is sound of the recipe, so that its tables can be checked in the same run."""
    report = True
    while True:
        try:
            return Recipe.model_validate(data)
        except ValidationError as failure:
            errors = failure.errors()
            for error in errors[:200] if report else []:
                problems.add(RecipeError, _place(name, lines, error["loc"]), _explain(error))
            if len(errors) > 200:
                problems.raise_any()
            for error in errors:
                data = _without(data, error["loc"])
            report = False


def checked(part: dict[str, Any], place: str) -> Recipe:
    """A recipe of this `part` alone. Its faults are put down to this `place`."""
    problems = Problems()
    recipe = _validate(_plain(part, {}, [MOST_ENTRIES]), place, {}, problems)
    problems.raise_any()
    return recipe


def read_recipe(recipe: RecipeLike | Bundled, problems: Problems) -> Document:
    """A `recipe` by path, by bundled name or as a dict. The faults of its keys go into `problems`."""
    frames: dict[str, Source] = {}
    lines: Mapping[Keys, int] = {}
    folder: Path | None = Path()
    if isinstance(recipe, Mapping):
        data = _plain(recipe, frames, [MOST_ENTRIES])
        source = Source("the recipe", yaml.safe_dump(data, sort_keys=False, allow_unicode=True).encode())
    elif isinstance(recipe, Bundled):
        source, folder = open_source(recipe.name, None, "recipes"), None
        data, lines = load_yaml(source, problems)
    elif not isinstance(recipe, str | os.PathLike):
        raise RecipeError(f"a recipe is a path, a bundled name or a dict, not a {type(recipe).__name__}.")
    else:
        try:
            source = open_source(os.fspath(recipe), Path(), "recipes")
            data, lines = load_yaml(source, problems)
        except InputError as error:
            raise RecipeError(*error.problems) from None
        folder = Path(recipe).expanduser().parent if source.name == os.fspath(recipe) else None
    if not isinstance(data, dict):
        raise RecipeError(
            f"{source.name}, line 1: a recipe is a set of keys, such as data: levels.csv. To write one for a table, "
            f"run: workbench new --data TABLE"
        )
    data = {key: value for key, value in data.items() if value is not None or key not in Recipe.model_fields}
    return Document(_validate(data, source.name, lines, problems), source, lines, folder, frames)
