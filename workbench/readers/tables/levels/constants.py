"""The spectroscopic constants of a row. The fit can do without them, so one that is unreadable is passed over."""

from workbench.errors import InputError
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.rows import WellConstants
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


def constant(table: Cells, cells: list[str], field: str) -> float | None:
    """The constant in the column of a `field`, in Å, debye or eV. A header with no unit means Å, D or cm⁻¹."""
    if (number := _number(table, cells, field)) is None:
        return None
    column = table.by_field[field]
    if field in ("r", "r0"):
        return number.value * (length_in_angstrom(column.rest or table.implied.get(column, "")) or 1.0)
    if field == "dipole":
        return number.value * (dipole_in_debye(column.rest) or 1.0)
    return number.value * IN_EV.get(number.unit or find_unit(column.rest) or "cm-1", 0)


def well_constants(table: Cells, cells: list[str]) -> WellConstants:
    """The measured constants of a row. An estimate, which stands in round brackets, is left out."""
    found = {}
    for field in ("r", "omega_e", "omega_e_x_e", "B_e", "delta_G", "B0", "r0", "spin_spin"):
        number = _number(table, cells, field)
        name = _IN_BRACKETS.get(field, field) if is_of_the_lowest_level(table.text(cells, field)) else field
        if number and (number.value > 0 or name == "spin_spin") and not number.doubtful and name != "r":
            found[name] = constant(table, cells, field)
    return WellConstants(**found)
