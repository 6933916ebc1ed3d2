"""The spectroscopic constants of a row. The fit can do without them, so one that is unreadable is passed over."""

from dataclasses import replace

from workbench.errors import InputError
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.headers import WELL_FIELDS
from workbench.readers.tables.rows import FINE_STRUCTURE, Row, WellConstants
from workbench.readers.text.numbers import Number
from workbench.readers.text.units import IN_EV, dipole_in_debye, find_unit, length_in_angstrom

SHORTEST_BOND, LONGEST_BOND = 0.5, 5.0  # Å
# Huber & Herzberg print what is known only of the lowest levels in square brackets, in the column of the constant.
_IN_BRACKETS = {"omega_e": "delta_G", "B_e": "B0", "r": "r0"}


def is_of_the_lowest_level(cell: str) -> bool:
    """Whether a `cell` is in square brackets."""
    return cell.startswith("[")


def _number(table: Cells, cells: list[str], field: str) -> Number | None:
    if field not in table.by_field:
        return None
    column, text = table.by_field[field], table.text(cells, field)
    if is_of_the_lowest_level(text):
        cells = table.with_text(cells, column, text[1:].replace("]", "", 1))
    try:
        return table.number(cells, column, None if field in ("r", "r0", "dipole") else "cm-1")
    except InputError:
        return None


def _unit(table: Cells, field: str, number: Number) -> float:
    """The unit of a `number` in the column of a `field`, in Å, debye or eV. A header with none means Å, D or cm⁻¹."""
    column = table.by_field[field]
    if field in ("r", "r0"):
        return length_in_angstrom(column.rest or table.implied.get(column, "")) or 1.0
    if field == "dipole":
        return dipole_in_debye(column.rest) or 1.0
    return IN_EV.get(number.unit or find_unit(column.rest) or "cm-1", 0)


def with_constants(table: Cells, cells: list[str], row: Row) -> Row:
    """The `row` with the constants in its `cells`. Each is good to its last digit, unless it has an uncertainty.

    An estimate of the well's shape, which stands in round brackets, is left out.
    """
    values, uncertainties = {}, {}
    for field in ("r", "A", "dipole", *WELL_FIELDS):
        number = _number(table, cells, field)
        name = _IN_BRACKETS.get(field, field) if is_of_the_lowest_level(table.text(cells, field)) else field
        if number is None or (name in WELL_FIELDS and number.doubtful):
            continue
        if number.value > 0 or name in ("A", "dipole", "spin_spin", *FINE_STRUCTURE):
            values[name] = number.value * _unit(table, field, number)
            uncertainties[name] = (number.error or number.rounding) * _unit(table, field, number)
    well = WellConstants(**{name: value for name, value in values.items() if name in WELL_FIELDS})
    return replace(row, A=values.get("A"), dipole=values.get("dipole"), well=well, uncertainties=uncertainties)
