"""The columns that stand beside a value: its uncertainty, and its state's zero-point energy."""

from dataclasses import dataclass

from workbench.errors import InputError, listed, quoted
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.headers import Column, squeezed
from workbench.readers.text.numbers import Number, is_blank
from workbench.readers.text.units import DEGREES, IN_EV, find_unit, to_ev

SMALLEST_ZPE, LARGEST_ZPE = 0.01, 5.0  # eV; well below any hydride's, and well above methane's 1.2
LARGEST_UNCERTAINTY = 1e6  # eV


@dataclass(frozen=True)
class Uncertainty:
    column: Column
    owners: list[Column]  # the value columns that it belongs to
    alone: bool  # it is the table's only one, and names no column: so it serves any line on which its owner is blank


def _follows_a_constant(table: Cells, column: Column, left: list[Column]) -> bool:
    """Whether some other numbers stand between it and the value columns to its `left`."""
    between = range(left[-1].index + 1 if left else 0, column.index)
    skipped = table.choice.of("unit", "kind", "uncertainty", "root", "fit", "exclude", "v", "omega")
    if find_unit(column.rest) in IN_EV:  # an energy is no uncertainty of a length
        skipped += table.choice.of("r", "angle")
    return any(table.grid.sizes(index) for index in between if index not in [each.index for each in skipped])


def _owners(table: Cells, column: Column, alone: bool) -> list[Column]:
    """The value columns that an uncertainty belongs to. It is `alone` if every other names its own column."""
    values = table.values or table.choice.of("angle")
    left = [value for value in values if value.index < column.index]
    if column.of:
        named = [value for value in values if value.field == column.of]
        named = named or (values if column.of == "energy" or table.choice.of("kind") else [])
        return [value for value in left if value in named][-1:] or named[:1]
    is_of_its_neighbour = not alone or squeezed(column.header).startswith("±")
    if is_of_its_neighbour and not column.told and _follows_a_constant(table, column, left):
        return []
    if alone and left == values and len({table.unit_of(value) for value in values}) == 1:
        return values
    same_unit = [value for value in values if table.unit_of(value) == find_unit(column.rest)]
    return same_unit if alone and column.rest and len(same_unit) == 1 else left[-1:] or values[:1]


def uncertainties(table: Cells) -> list[Uncertainty]:
    """The columns of uncertainties, each with its value columns. One that belongs to none is passed over."""
    columns, found = table.choice.of("uncertainty"), list[Uncertainty]()
    unnamed = [column for column in columns if not column.of]
    for column in sorted(columns, key=lambda each: not each.told):
        owners = _owners(table, column, unnamed == [column])
        owners = [owner for owner in owners if not any(owner in other.owners for other in found)]
        if owners:
            found.append(Uncertainty(column, owners, columns == [column] == unnamed))
        else:
            table.pass_over(column, "an uncertainty of no fitted column, or of one that already has another")
    return found


def _positive(table: Cells, cells: list[str], column: Column, unit: str | None) -> Number | None:
    number = table.number(cells, column, unit)
    if number and number.value < 0:
        raise InputError(f"the {column.field} is negative. Give it as a positive number.")
    return number


def _own_unit(table: Cells, column: Column) -> str | None:
    return find_unit(column.rest) or table.implied.get(column)


def uncertainty(
    table: Cells, sides: list[Uncertainty], cells: list[str], of: Column | None, value: float, unit: str | None
) -> float | None:
    """The uncertainty of a line's `value`, in eV or degrees. The value is in this `unit`, in the column `of`."""
    for side in sides:
        is_free = side.alone and all(is_blank(table.text(cells, owner)) for owner in side.owners)
        if of and of not in side.owners and not is_free:
            continue
        text, own = table.text(cells, side.column), _own_unit(table, side.column)
        relative = side.column.rest == "%" or text.endswith("%")
        if (bare := text.removeprefix("±").removeprefix("+/-").removesuffix("%").strip()) != text:
            cells = table.with_text(cells, side.column, bare)
        if (number := _positive(table, cells, side.column, None if relative else own or unit)) is None:
            return None
        size, unit = (abs(value) * number.value / 100, unit) if relative else (number.value, number.unit or own or unit)
        return size if unit == DEGREES else to_ev(size, unit, LARGEST_UNCERTAINTY)
    return None


def zero_point(table: Cells, cells: list[str], units: list[str | None]) -> float | None:
    """A line's zero-point energy, in eV. If its values have several `units`, it has the one that its size allows."""
    if (column := table.by_field.get("zpe")) is None:
        return None
    own = _own_unit(table, column)
    if (number := _positive(table, cells, column, own or (units[0] if units else None))) is None:
        return None
    if number.unit or own or not number.value:
        return to_ev(number.value, number.unit or own, LARGEST_ZPE)
    of_table = [table.unit_of(value) for value in table.values if table.unit_of(value)]
    candidates = list(dict.fromkeys(unit or "eV" for unit in [*units, *of_table] or [None] if unit != DEGREES))
    possible = [unit for unit in candidates if SMALLEST_ZPE <= number.value * IN_EV[unit] <= LARGEST_ZPE]
    if len(possible) != 1:
        doubt = f"could be in {listed(possible, 'or')}" if possible else f"cannot be in {listed(candidates, 'or')}"
        raise InputError(
            f"the zero-point energy {number.value:g} {doubt}. Give {quoted(column.header)} its own unit, as in ZPE "
            f"(cm-1) or ZPE (eV)."
        )
    return number.value * IN_EV[possible[0]]
