"""The tables that a recipe, or the command line in its place, names."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from workbench.core.moments import MOMENTS_SUFFIX
from workbench.errors import InputError, Problems, RecipeError, TableError
from workbench.readers.recipe.document import Document, frame_source, is_frame
from workbench.readers.recipe.schema import File
from workbench.readers.sources import Source, open_source
from workbench.readers.text.formulas import find_molecule, parse_atom, parse_molecule
from workbench.readers.text.units import energy_unit, find_unit

TablesLike = Any  # a path, a bundled name or a DataFrame; a list of them; or {atom or molecule: table}


@dataclass(frozen=True)
class Tables:
    data: list[Source]
    atoms: list[Source]  # for each atom, the last table that has it counts
    geometries: list[Source]
    baseline: list[Source]
    moments: list[Source]  # for each molecule, the last table that has it counts
    minima: list[Source]


def split_name(name: str, folder: Path | None) -> File:
    """A `name` in a `folder` may carry what its file lacks: C=levels.txt:cm-1, or CH=constants.tsv."""
    atom = molecule = unit = None
    if folder and not os.path.exists(folder / name):
        if found := re.fullmatch(r"([A-Z][a-z]?(?:[ _][IV]+|\d?[-+]*))=(.+)", name):
            atom, name = found.groups()
        elif (found := re.fullmatch(r"([\w()^+-]+)=(.+)", name)) and not os.path.exists(folder / name.rsplit(":")[0]):
            molecule, name = found.groups()
        if (found := re.fullmatch(r"(.+)[:,](.+)", name)) and find_unit(found[2]):
            name, unit = found.groups()
    return File(file=name, atom=atom, molecule=molecule, unit=unit)


def _described(source: Source, entry: File) -> Source:
    """The `source`, with what its `entry` says of it."""
    if entry.atom:
        parse_atom(entry.atom)
    if entry.molecule:
        parse_molecule(entry.molecule)
    return replace(
        source,
        atom=entry.atom,
        molecule=entry.molecule,
        unit=energy_unit(entry.unit) if entry.unit else None,
        sheet=entry.sheet,
        columns=tuple(entry.columns.items()),
        only=entry.only,
        background=entry.background,
    )


def _open(entry: File, folder: Path | None) -> Source:
    if entry.levels_of:
        raise InputError("levels_of can only stand under data. Name a file here.")
    entry = entry.model_copy(update=split_name(entry.file, folder).model_dump(exclude_defaults=True))
    return _described(open_source(entry.file, folder, "datasets"), entry)


def _from_recipe(document: Document, key: str, problems: Problems) -> list[Source]:
    sources = []
    for index, entry in enumerate(getattr(document.recipe, key)):
        with problems.at(document.place(key, index), RecipeError):
            frame = document.frames.get(entry.file)
            sources.append(_described(frame, entry) if frame else _open(entry, document.folder))
    return sources


def _of_species(source: Source, name: str) -> Source:
    return replace(source, molecule=name) if find_molecule(str(name)) else replace(source, atom=name)


def given_sources(tables: TablesLike, problems: Problems) -> list[Source]:
    """Open the `tables` of a call or a command line. Faults go into `problems`."""
    if isinstance(tables, list | tuple):
        return [source for table in tables for source in given_sources(table, problems)]
    if isinstance(tables, Mapping):
        return [_of_species(s, name) for name, table in tables.items() for s in given_sources(table, problems)]
    with problems.at(kind=TableError):
        if is_frame(tables):
            return [frame_source(tables, "DataFrame")]
        if not isinstance(tables, str | os.PathLike):
            raise InputError(f"a table is a path, a bundled name or a DataFrame, not a {type(tables).__name__}.")
        return [_open(File(file=os.fspath(tables)), Path())]
    return []


def _moments_beside(baseline: Source) -> list[Source]:
    """The table of moments that a `baseline` brings, if one stands beside it under its name."""
    path = baseline.path.with_suffix(MOMENTS_SUFFIX) if baseline.path else None
    if path is None or not path.is_file():
        return []
    if baseline.bundled:
        return [open_source(path.stem, None, "datasets")]
    name = str(Path(baseline.name).with_suffix(MOMENTS_SUFFIX))
    return [replace(open_source(path.name, path.parent, "datasets"), name=name, molecule=baseline.molecule)]


def open_tables(document: Document, data: TablesLike, atoms: TablesLike, problems: Problems) -> Tables:
    """The tables of a recipe, with those given in their place.

    `data` replaces the recipe's, but for its background. So does `atoms`, unless each file is for one named atom.
    """
    given = [] if atoms is None else given_sources(atoms, problems)
    own = _from_recipe(document, "atoms", problems) if all(source.atom for source in given) else []
    if data is not None:  # the entries are taken out, not skipped, as their files need not exist
        document = document.changed(data=[entry for entry in document.recipe.data if entry.background])
    baseline, moments = (_from_recipe(document, key, problems) for key in ("baseline", "moments"))
    with problems.at(kind=TableError):
        moments[:0] = [each for source in baseline for each in _moments_beside(source) if each not in moments]
    return Tables(
        _from_recipe(document, "data", problems) + ([] if data is None else given_sources(data, problems)),
        [*own, *given],
        _from_recipe(document, "geometries", problems) or [open_source("geometries", None, "datasets")],
        baseline,
        moments,
        _from_recipe(document, "minima", problems),
    )
