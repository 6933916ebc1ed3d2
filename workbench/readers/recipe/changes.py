"""What if: changes to a recipe for one run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypedDict

from workbench.errors import InputError, quoted
from workbench.readers.given import TablesLike
from workbench.readers.recipe.document import Document, checked
from workbench.readers.recipe.schema import Integral


class WhatIf(TypedDict, total=False):
    """The keywords of every job that takes a recipe. The command line and help() are both made from these."""

    data: TablesLike
    atoms: TablesLike
    integrals: Mapping[str, Any] | None
    method: str | None
    atom: str | None
    exclude: str | Iterable[str] | None
    combine: bool | None


def changes_anything(what_if: WhatIf) -> bool:
    """Whether these keywords call for a new fit."""
    has_tables = any(what_if.get(key) is not None for key in ("data", "atoms"))
    return has_tables or any(what_if.get(key) for key in ("integrals", "method", "atom", "exclude", "combine"))


def _freed(asked: Integral, before: Integral | None) -> Integral:
    """A plain `free` keeps any prior and trend, and starts a held integral where it was."""
    if before is None or asked != Integral(free=True):
        return asked
    return before if before.free else Integral(free=True, value=before.value, per=before.per)


def _with_integral(document: Document, name: str, value: object) -> Document:
    change, recipe = f"--set {name}={value}", document.recipe
    given = checked({"integrals": {name: value}}, change).integrals[name]
    asked = _freed(given, recipe.integrals.get(name))
    overrides = {}
    for molecule, own in recipe.overrides.items():
        others = {other: integral for other, integral in own.integrals.items() if other != name}
        overrides[molecule] = own.model_copy(update={"integrals": others})
    document = document.changed(integrals=recipe.integrals | {name: asked}, overrides=overrides)
    if name in recipe.minima_integrals:
        asked = _freed(given, recipe.minima_integrals[name])
        document = document.changed(minima_integrals=recipe.minima_integrals | {name: asked})
    return _noted(document, change, "integrals", name)


def _with_model(document: Document, key: str, value: object) -> Document:
    change, recipe = f"--{key} {value}", document.recipe
    checked({"model": {key: value}}, change)
    overrides = {name: own.model_copy(update={key: None}) for name, own in recipe.overrides.items()}
    document = document.changed(model=recipe.model.model_copy(update={key: value}), overrides=overrides)
    return _noted(document, change, "model")


def changed(document: Document, what_if: WhatIf) -> Document:
    """A `document` with these changes, each of which it remembers. They hold for all molecules, over any override."""
    integrals, exclude = what_if.get("integrals") or {}, what_if.get("exclude") or []
    if not isinstance(integrals, Mapping):
        raise InputError(f'integrals must be as in {{"J_pi": 0.6, "J_s": "free"}}, not {quoted(integrals)}.')
    for name, value in integrals.items():
        document = _with_integral(document, name, value)
    for key in ("method", "atom"):
        if what_if.get(key) is not None:
            document = _with_model(document, key, what_if.get(key))
    for text in [exclude] if isinstance(exclude, str) else exclude:
        before = document.recipe.exclude
        document = _noted(document.changed(exclude=[*before, text]), f"--exclude {text}", "exclude", len(before))
    return _noted(document.changed(combine=True), "--combine", "combine") if what_if.get("combine") else document


def remembering(document: Document, earlier: list[str]) -> Document:
    """The recipe of a result already holds the `earlier` changes. Any run of it must still name them."""
    for change in earlier:
        document = _noted(document, change, "made in an earlier run")  # no fault lies under this key
    return document


def _noted(document: Document, change: str, *keys: str | int) -> Document:
    """A fault under these keys then names the change, and not a line of the file."""
    return replace(document, changes=(*document.changes, (keys, change)))
