"""What if: changes to a recipe for one run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypedDict

from workbench.errors import InputError, quoted
from workbench.readers.recipe.document import Document, checked
from workbench.readers.recipe.schema import Integral


class WhatIf(TypedDict, total=False):
    """The keywords of every job that takes a recipe. Each holds for all molecules, whatever their overrides say."""

    integrals: Mapping[str, Any] | None  # each a number, "free", or whatever else a recipe may say of it
    method: str | None
    atom: str | None
    exclude: str | Iterable[str] | None  # added to the recipe's


def _freed(asked: Integral, before: Integral | None) -> Integral:
    """A plain `free` keeps any prior and trend, and starts a held integral where it was."""
    if before is None or asked != Integral(free=True):
        return asked
    return before if before.free else Integral(free=True, value=before.value, per=before.per)


@dataclass(frozen=True)
class Changes:
    integrals: Mapping[str, Any] | None = None
    method: str | None = None
    atom: str | None = None
    exclude: str | Iterable[str] | None = None

    def __bool__(self) -> bool:
        return any((self.integrals, self.method, self.atom, self.exclude))

    def _with_integrals(self, document: Document) -> Document:
        if not isinstance(self.integrals or {}, Mapping):
            raise InputError(f'integrals must be as in {{"J_pi": 0.6, "J_s": "free"}}, not {quoted(self.integrals)}.')
        for name, value in (self.integrals or {}).items():
            change, recipe = f"--set {name}={value}", document.recipe
            asked = _freed(checked({"integrals": {name: value}}, change).integrals[name], recipe.integrals.get(name))
            overrides = {
                molecule: own.model_copy(update={"integrals": {k: v for k, v in own.integrals.items() if k != name}})
                for molecule, own in recipe.overrides.items()
            }
            document = document.changed(integrals=recipe.integrals | {name: asked}, overrides=overrides)
            document = _noted(document, change, "integrals", name)
        return document

    def _with_model(self, document: Document) -> Document:
        for key, value in {"method": self.method, "atom": self.atom}.items():
            if value is not None:
                change, recipe = f"--{key} {value}", document.recipe
                checked({"model": {key: value}}, change)
                overrides = {name: own.model_copy(update={key: None}) for name, own in recipe.overrides.items()}
                document = document.changed(model=recipe.model.model_copy(update={key: value}), overrides=overrides)
                document = _noted(document, change, "model")
        return document

    def apply(self, document: Document) -> Document:
        """A `document` with these changes, each of which it remembers."""
        document = self._with_model(self._with_integrals(document))
        for text in [self.exclude] if isinstance(self.exclude, str) else self.exclude or []:
            before = document.recipe.exclude
            document = _noted(document.changed(exclude=[*before, text]), f"--exclude {text}", "exclude", len(before))
        return document


def _noted(document: Document, change: str, *keys: str | int) -> Document:
    """A fault under these keys then names the change, and not a line of the file."""
    return replace(document, changes=(*document.changes, (keys, change)))
