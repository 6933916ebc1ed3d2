"""Rotational levels and lines. On curves they are data, and elsewhere they are of no use."""

from collections import Counter
from dataclasses import replace

from workbench.core.rotation.angular import count_of_levels, is_e
from workbench.errors import InputError, quoted
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.headers import Column, squeezed
from workbench.readers.tables.rows import Rotation, Row
from workbench.readers.text.labels import Label
from workbench.readers.text.numbers import is_blank, size_of
from workbench.readers.text.typography import plain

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


def _quantum_number(table: Cells, cells: list[str], field: str, is_N: bool) -> float | None:
    own = (each for each in table.grid.columns if each.field == field and squeezed(each.header).startswith("n") == is_N)
    text = next((table.text(cells, column) for column in own), "")
    if is_blank(text):
        return None
    number = size_of(text.removesuffix("/2"))
    if number is None or not 0 <= number <= LARGEST_J:
        raise InputError(f"{quoted(text)} is no rotational quantum number. Write it as in 3 or 2.5.")
    return number / 2 if text.endswith("/2") else number


def _parity(text: str, J: float) -> int:
    signs = {"+": 1, "+1": 1, "1": 1, "-": -1, "-1": -1, "": 0}
    signs |= {"e": 1 if is_e(J, 1) else -1, "f": -1 if is_e(J, 1) else 1}
    if (found := signs.get(plain(text).lower().lstrip("'"))) is None:
        raise InputError(f"the parity is {quoted(text)}. Write +, -, e or f.")
    return found


def rotation_of(table: Cells, cells: list[str], label: Label, is_lower: bool) -> Rotation | None:
    """The quantum numbers that a row's `cells` give to the state with this `label`: its own, or its lower one."""
    field, parity = ("rotation_lower", "parity_lower") if is_lower else ("rotation", "parity")
    J, N = (_quantum_number(table, cells, field, is_N) for is_N in (False, True))
    if J is None and N is not None and label.multiplicity > 1:
        raise InputError(f"N alone does not tell the levels of {label.symbol} apart. Give J too.")
    if (J := N if J is None else J) is None:
        return None
    if (2 * J + label.multiplicity) % 2 != 1 and label.symmetry:
        raise InputError(
            f"{label.symbol} has no level with J = {J:g}. If that is N, head its column so, and give J too."
        )
    return Rotation(J, _parity(table.text(cells, parity), J), None if N is None else int(N))


def in_order_of_energy(rows: list[Row]) -> list[Row]:
    """The `rows`. Where they have every level of one J and parity, each gets its rank."""
    groups: dict[object, list[int]] = {}
    for index, row in enumerate(rows):
        if row.band and row.band.upper and row.band.upper.parity and not (row.band.under or row.label.omega):
            groups.setdefault((row.name, row.label, row.band.v_upper, row.band.upper), []).append(index)
    ranked = list(rows)
    for own in groups.values():
        band = rows[own[0]].band
        assert band and band.upper
        if len(own) == count_of_levels(rows[own[0]].state, band.upper.J, band.upper.parity):
            for rank, index in enumerate(sorted(own, key=lambda index: rows[index].value or 0.0)):
                ranked[index] = replace(rows[index], band=replace(band, upper=replace(band.upper, rank=rank)))
    return ranked
