"""Reading a grid's cells by the meaning of their column, with the table's own decimal mark and units."""

import re

from workbench.errors import InputError, quoted
from workbench.inputs.tables.grid import Grid
from workbench.inputs.tables.headers import KINDS, Column
from workbench.inputs.text.numbers import Number, decimal_marks, is_blank, parse_number
from workbench.inputs.text.units import DEGREES, energy_unit, find_unit, length_in_angstrom

VALUE_FIELDS = set(KINDS.values()) - {"angle"}
_NUMERIC = {*KINDS.values(), "uncertainty", "zpe", "r", "A", "omega_e"}


_CONSTANTS = {"A", "omega_e"}


def _understood(column: Column) -> bool:
    """Whether what follows the column's name is nothing, or a unit that suits it."""
    if not column.rest:
        return True
    if column.field == "r":
        return length_in_angstrom(column.rest) is not None
    return column.field in _NUMERIC and find_unit(column.rest) is not None


class Cells:
    def __init__(self, grid: Grid, required: tuple[str, ...], unit: str | None) -> None:
        self.grid, self.default_unit = grid, energy_unit(unit) if unit else None
        words = re.findall(r"\bin (\S+)", grid.preamble[:10_000])
        self.unit_in_title = next(
            (u for word in words if (u := find_unit(word.rstrip(",;:"))) not in (None, "eV", DEGREES)), None
        )
        understood = [column for column in grid.columns if _understood(column)]
        self.values = [column for column in understood if column.field in VALUE_FIELDS]
        self.unclear = [
            column for column in grid.columns if column.field in _NUMERIC - _CONSTANTS and not _understood(column)
        ]
        self.by_field: dict[str, Column] = {}
        # A column under the field's own name outranks its synonyms.
        for column in sorted(understood, key=lambda c: not c.header.lower().startswith(c.field.lower())):
            first = self.by_field.setdefault(column.field, column)
            twice = first is not column and first.header.lower() == column.header.lower()
            if twice and column.field not in ("note", "source"):
                raise InputError(
                    f"{grid.place(grid.header_line)}: two columns are headed {quoted(column.header)}. Remove one."
                )
        for column in grid.columns:
            if column.field in required:
                self.by_field.setdefault(column.field, column)
        numeric = [column.index for column in understood if column.field in _NUMERIC]
        self.marks = decimal_marks(cells[i] for _, cells in grid.rows for i in numeric if i < len(cells))

    def text(self, cells: list[str], field: str | Column) -> str:
        """What a row's `cells` hold in the column of a `field`; empty if there is none."""
        column = self.by_field.get(field) if isinstance(field, str) else field
        return cells[column.index] if column and column.index < len(cells) else ""

    def number(self, cells: list[str], field: str | Column, unit: str | None = None) -> Number | None:
        """The number that a row's `cells` hold for a `field`. Its `unit` helps to tell the decimal mark."""
        text = self.text(cells, field)
        if is_blank(text):
            return None
        # A level in these units cannot run into the thousands, so there a separator can only be a decimal mark.
        small = unit in (None, "eV", "hartree", DEGREES)
        if self.marks == {","}:
            return parse_number(text, "." if small and "," not in text else ",")
        if self.grid.separator == ";" and not self.marks and small and "," in text:
            return parse_number(text, ",")
        return parse_number(text, "." if small or "," not in self.marks else None)

    def measured(self, cells: list[str], column: Column, row_unit: bool = True) -> tuple[Number, str | None] | None:
        """A number with its unit, from the cell, the header, the unit column or the recipe."""
        stated = self.text(cells, "unit") if row_unit else ""
        units = [find_unit(column.rest), None if is_blank(stated) else find_unit(stated) or energy_unit(stated)]
        number = self.number(cells, column, units[0] or units[1] or self.default_unit)
        if number is None:
            return None
        given = list(dict.fromkeys(unit for unit in (number.unit, *units) if unit))
        if len(given) > 1:
            raise InputError(f"{number.value:g} is given both in {given[0]} and in {given[1]}. Keep one unit.")
        if not given and not self.default_unit and self.unit_in_title:
            raise InputError(
                f"{number.value:g} has no unit, which means eV, but the text above the header speaks of "
                f"{self.unit_in_title}. Put the unit in the header, as in Te ({self.unit_in_title})."
            )
        return number, given[0] if given else self.default_unit
