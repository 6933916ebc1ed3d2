"""What is bundled of one molecule, whatever the recipe."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache

from workbench.core.molecule import Atom, Molecule, State
from workbench.errors import Problems
from workbench.readers.sources import open_source
from workbench.readers.tables.levels.table import read_levels
from workbench.readers.tables.rows import Row
from workbench.readers.text.labels import GROUND

MEASUREMENTS = "measurements"


@cache
def _all_rows(dataset: str) -> list[Row]:
    return read_levels(open_source(dataset, None, "datasets"), Problems(), [])


def bundled_rows(molecules: Collection[Molecule] | None, dataset: str = MEASUREMENTS) -> list[Row]:
    """The rows of a bundled `dataset` for these molecules, or with None for all."""
    return [row for row in _all_rows(dataset) if molecules is None or row.molecule in molecules]


def known_angle(molecule: Molecule, state: State | None) -> tuple[float, str] | None:
    """The bundled bond angle of a `molecule` in a `state`, or with None in its ground state, and the source."""
    every = bundled_rows([molecule]) + bundled_rows([molecule], "levels")
    rows = [row for row in every if row.state == state or (not state and row.label.letter == "X")]
    angles = [(row.value, row.source) for row in rows if row.kind == "angle"]
    angles += [(row.angle, row.note or row.source) for row in rows if isinstance(row.angle, float)]
    return next(((angle, source) for angle, source in angles if angle is not None), None)


def _of_the_ground_state(molecule: Molecule, kind: str) -> Row | None:
    rows = (row for row in bundled_rows([molecule]) if row.label == GROUND and row.kind == kind and not row.doubtful)
    return next(rows, None)


def known_ionization(molecule: Molecule) -> tuple[float, str] | None:
    """What it takes to remove an electron, and the source: as it was measured, or as the difference of two heats."""
    ion = replace(molecule, atom=Atom(molecule.atom.element, molecule.atom.charge + 1))
    direct = _of_the_ground_state(molecule, "IE") or _of_the_ground_state(ion, "EA")
    if direct and direct.value:
        return direct.value, direct.source
    before, after = _of_the_ground_state(molecule, "dHf0"), _of_the_ground_state(ion, "dHf0")
    return (after.value - before.value, after.source) if before and after and before.value and after.value else None
