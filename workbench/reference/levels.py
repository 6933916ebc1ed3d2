"""What is bundled of one molecule, whatever the recipe."""

from collections.abc import Collection
from functools import cache

from workbench.core.molecule import Molecule, State
from workbench.errors import Problems
from workbench.readers.sources import open_source
from workbench.readers.tables.levels.table import read_levels
from workbench.readers.tables.rows import Row


@cache
def _all_rows(dataset: str) -> list[Row]:
    return read_levels(open_source(dataset, None, "datasets"), Problems(), [])


def bundled_rows(molecules: Collection[Molecule] | None, dataset: str = "p-block") -> list[Row]:
    """The rows of a bundled `dataset` for these molecules, or with None for all."""
    return [row for row in _all_rows(dataset) if molecules is None or row.molecule in molecules]


def known_angle(molecule: Molecule, state: State | None) -> tuple[float, str] | None:
    """The bundled bond angle of a `molecule` in a `state`, or with None in its ground state, and the source."""
    every = bundled_rows([molecule], "heats") + bundled_rows([molecule])
    rows = [row for row in every if row.state == state or (not state and row.label.letter == "X")]
    angles = [(row.value, row.source) for row in rows if row.kind == "angle"]
    angles += [(row.angle, row.note or row.source) for row in rows if isinstance(row.angle, float)]
    return next(((angle, source) for angle, source in angles if angle is not None), None)
