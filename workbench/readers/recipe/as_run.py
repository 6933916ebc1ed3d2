"""The recipe of a result, as a dict that can be edited and run again."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from workbench.core.moments import MOMENTS_SUFFIX
from workbench.errors import InputError
from workbench.readers.recipe.document import StoredTable
from workbench.readers.recipe.schema import TABLE_KEYS
from workbench.readers.sources import bundled


def _table(name: str, content: bytes) -> str:
    """A copy of a bundled dataset goes by that dataset's name, unless that has changed since."""
    for dataset, path in bundled("datasets").items():
        if name.endswith(path.name) and path.read_bytes() == content:
            return dataset
    table = StoredTable(name)
    table.content = content
    return table


def _leave_out_what_is_brought(recipe: dict[str, Any]) -> None:
    """A bundled baseline brings its moments. If they were named too, they would outlast a change of the baseline."""
    brought = [{"file": Path(entry["file"] + MOMENTS_SUFFIX).stem} for entry in recipe.get("baseline", [])]
    if others := [entry for entry in recipe.pop("moments", []) if entry not in brought]:
        recipe["moments"] = others


def recipe_as_run(files: Mapping[str, bytes]) -> dict[str, Any]:
    """The recipe among the `files` of a result folder, with its tables attached."""
    try:
        recipe = yaml.safe_load(files["recipe.yaml"])
        for key in TABLE_KEYS:
            for entry in recipe.get(key, []):
                entry["file"] = _table(entry["file"], files[entry["file"]])
        _leave_out_what_is_brought(recipe)
    except (LookupError, TypeError, AttributeError, yaml.YAMLError):
        raise InputError("the recipe or the inputs of this result are missing or damaged. Fit it again.") from None
    return recipe
