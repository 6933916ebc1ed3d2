"""`check` and `new`: how the columns of a user's own tables are read."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from workbench.errors import InputError, Problems
from workbench.problem.study.selection import only_molecule
from workbench.readers.given import Tables, TablesLike, given_sources, open_tables
from workbench.readers.recipe.document import read_recipe
from workbench.readers.sources import Source, bundled
from workbench.readers.tables.baseline import open_baseline
from workbench.readers.tables.levels import open_levels
from workbench.readers.tables.reading import Reading, describe
from workbench.readers.tables.terms import open_terms
from workbench.report.exports import folder


def _each(sources: list[Source], read: Callable[[Source], Reading]) -> list[Reading]:
    """A table that cannot be opened has no reading. `check` names its fault."""
    found, ours = [], bundled("datasets").values()
    for source in sources:
        if source.path not in ours:
            with suppress(InputError):
                found.append(read(source))
    return found


def _of_tables(tables: Tables, only: str | None) -> list[Reading]:
    def of_levels(source: Source) -> Reading:
        levels = open_levels(source, only)
        return describe(levels.table, levels.sides, levels.molecule)

    return [
        *_each(tables.data + tables.geometries, of_levels),
        *_each(tables.atoms, lambda source: describe(open_terms(source))),
        *_each(tables.baseline, lambda source: describe(open_baseline(source)[0], molecule=source.molecule)),
    ]


def of_files(data: TablesLike, atoms: TablesLike) -> list[Reading]:
    """Of the tables `data` and `atoms`."""
    return _of_tables(Tables(given_sources(data, Problems()), given_sources(atoms, Problems()), [], []), None)


def of_recipe(recipe: str, data: TablesLike, atoms: TablesLike) -> list[Reading]:
    """Of the tables of a `recipe` or a result folder, in which `data` and `atoms` replace its own."""
    try:
        is_saved = Path(recipe).is_dir() and folder.holds_a_result(Path(recipe))
        document = read_recipe(folder.current(Path(recipe)) / folder.RECIPE if is_saved else recipe, Problems())
    except (InputError, OSError):
        return []
    only = only_molecule(document.recipe.molecules) if data is None else None
    return _of_tables(open_tables(document, data, atoms, Problems()), only)
