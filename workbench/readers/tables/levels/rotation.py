"""A list of rotational levels, as a line list has them, holds no term energies."""

from collections import Counter

from workbench.readers.tables.cells import Cells
from workbench.readers.tables.headers import Column, squeezed
from workbench.readers.text.numbers import size_of

LARGEST_J = 500


def _counts_quanta(table: Cells, column: Column) -> bool:
    cells = table.grid.filled(column.index)
    halves = [1.0 if cell.endswith("/2") else 2 * (size_of(cell) or 0.0) for cell in cells]
    return bool(cells) and all(half % 1 == 0 and 0 <= half <= 2 * LARGEST_J for half in halves)


def _has_a_state_twice(table: Cells) -> bool:
    fields = ("molecule", "letter", "state", "root", "omega", "kind")
    counts = Counter(tuple(table.text(cells, field) for field in fields) for _, cells in table.grid.rows)
    return max(counts.values(), default=0) > 1


def rotational_column(table: Cells) -> Column | None:
    """The column of J or N. An N may be a mere count, unless the table has v or lists a state several times."""
    found = [column for column in table.grid.columns if column.field == "rotation" and column.understood]
    for column in sorted(found, key=lambda each: squeezed(each.header) == "n"):
        is_sure = squeezed(column.header) != "n" or "v" in table.by_field or _has_a_state_twice(table)
        if is_sure and _counts_quanta(table, column):
            return column
    return None
