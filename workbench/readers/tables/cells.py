"""Reading a grid's cells by the meaning of their column, with the table's own decimal mark and units."""

import re
from dataclasses import replace

from workbench.core.notes import Note
from workbench.errors import InputError, listed, quoted
from workbench.readers.tables import titles
from workbench.readers.tables.centrifugal import is_centrifugal
from workbench.readers.tables.choice import LARGEST_LEVEL, choose, twice
from workbench.readers.tables.grid import SAMPLE, Grid
from workbench.readers.tables.headers import CONSTANTS, NO, NUMERIC_FIELDS, VALUE_FIELDS, WELL_FIELDS, YES, Column
from workbench.readers.tables.layout import lacking
from workbench.readers.tables.rows import THERMOCHEMICAL
from workbench.readers.text.heats import NO_TEMPERATURE, heat_in_a_title
from workbench.readers.text.numbers import Number, decimal_marks, is_blank, parse_number, size_of, without_marks
from workbench.readers.text.units import DEGREES, energy_unit, find_unit, length_in_angstrom

CENTRIFUGAL = "the centrifugal constant, not a well depth"
WAVENUMBERS = 1000  # in a table of constants, only a term value in cm⁻¹ is larger


class Cells:
    """The columns that are taken from a `grid`. `unit` is the recipe's, and `largest` the most eV that a value has."""

    def __init__(self, grid: Grid, required: tuple[str, ...], unit: str | None, largest: float = LARGEST_LEVEL) -> None:
        self.grid, self.default_unit = grid, energy_unit(unit) if unit else None
        self.choice, self.notes = choose(grid, required), list(grid.notes)
        self._take_the_kind_of_heat_from_the_title()
        if missing := [field for field in required if not self.choice.of(field)]:
            raise lacking(grid.place(grid.header_line), missing, grid.header)
        needed = NUMERIC_FIELDS - {"A", "dipole", *WELL_FIELDS}
        self.unclear = [column for column in grid.columns if column.field in needed and not column.understood]
        # As Huber & Herzberg and the NIST WebBook print them.
        self.is_of_constants = sum(c.field in (*CONSTANTS.values(), *WELL_FIELDS) for c in grid.columns) > 1
        self.by_field = {column.field: column for column in reversed(self.choice.taken)}
        self.implied: dict[Column, str] = {}  # the units that stand in no header and no cell
        self._imply_units(largest)
        self._pass_over_the_centrifugal()
        self.values = self.choice.of(*VALUE_FIELDS)
        for column in self.values:
            if sum(other.header.lower() == column.header.lower() for other in self.values if not other.told) > 1:
                raise twice(grid, column)
        self._note_implied_units()
        numeric = [column.index for column in self.choice.of(*NUMERIC_FIELDS)]
        self.marks = decimal_marks(cells[i] for _, cells in grid.rows for i in numeric if i < len(cells))

    def _take_the_kind_of_heat_from_the_title(self) -> None:
        """Let the title say what a vague column holds.

        Under the title Heats of formation, a column Value holds no energies from the atoms.
        """
        kinds = (heat_in_a_title(title) for title in self.grid.titles)
        if (kind := next(filter(None, kinds), None)) is None or self.choice.of("kind", *THERMOCHEMICAL):
            return
        for column in self.choice.of("energy", NO_TEMPERATURE):
            if not column.told:
                self.choice.taken[self.choice.taken.index(column)] = replace(column, field=kind)
                text = f"{self.grid.file}: {quoted(column.header)} is read as {kind}, as the title says."
                self.notes.append(Note("kind-in-title", text))

    def _bare_sizes(self, column: Column) -> list[float]:
        """The numbers of a column that have no unit in their cell or on their row."""
        texts = [self.text(cells, column) for _, cells in self.grid.rows[:SAMPLE] if is_blank(self.text(cells, "unit"))]
        sizes = [size_of(text) for text in texts if not re.search(r"[A-Za-z]{2}", text)]
        return [size for size in sizes if size is not None]

    def _imply_units(self, largest: float) -> None:
        for column in self.choice.of(*VALUE_FIELDS, "zpe", "uncertainty"):
            if column.rest or self.default_unit or not (sizes := self._bare_sizes(column)):
                continue
            unit = titles.unit_for(self.grid, column, sizes, largest)
            if not unit and self.is_of_constants and column.field in ("Te", "T0") and max(sizes) > WAVENUMBERS:
                unit = "cm-1"
            if not unit and column.field == NO_TEMPERATURE and "log Kf" in self.grid.header:  # a table of JANAF's
                unit = "kJ/mol"
            if unit:
                self.implied[column] = unit
        if (r := self.by_field.get("r")) and not r.rest and (length := titles.length_unit(self.grid)):
            self.implied[r] = length

    def _note_implied_units(self) -> None:
        implied = [(c, unit) for c, unit in self.implied.items() if unit != "eV" and length_in_angstrom(unit) != 1]
        if said := [f"{quoted(c.header)} is read in {unit}" for c, unit in implied if c in self.choice.taken]:
            text = f"{self.grid.file}: {listed(said)}, as the rest of the file implies."
            self.notes.append(Note("implied-unit", text))

    def _pass_over_the_centrifugal(self) -> None:
        """A lone column of values is left, so that its rows are refused with the cause."""
        for column in self.choice.of("De", "D0"):
            by_row, unit = "unit" in self.by_field and not column.rest, self.unit_of(column)
            if not by_row and len(self.choice.of(*VALUE_FIELDS)) > 1 and is_centrifugal(self.grid, column, unit):
                self.pass_over(column, CENTRIFUGAL)

    def pass_over(self, column: Column, reason: str) -> None:
        """Leave a `column` out after all, for this `reason`."""
        self.choice.pass_over(column, reason)
        self.by_field = {column.field: column for column in reversed(self.choice.taken)}
        self.values = self.choice.of(*VALUE_FIELDS)

    def take_the_quantum_numbers(self) -> None:
        """Take the columns of J and N after all."""
        self.choice.taken += [column for column in self.grid.columns if column.field in ("rotation", "rotation_lower")]

    def keep_one_value(self) -> None:
        """Keep only one column of energies: the one that the recipe names, or else the first."""
        for column in sorted(self.values, key=lambda each: not each.told)[1:]:
            self.pass_over(column, "another column gives the energy")

    def take_as_values(self, columns: list[Column], largest: float) -> None:
        """Take these `columns` of energies, of at most `largest` eV, in place of those that the headers suggest."""
        places = {column.index for column in columns}
        others = [c for c in self.choice.taken if c.index not in places and c.field not in VALUE_FIELDS]
        self.choice.taken, self.values, self.notes = others + columns, columns, list(self.grid.notes)
        self._imply_units(largest)
        self._note_implied_units()

    def unit_of(self, column: Column) -> str | None:
        """The unit of a whole column: from its header, the recipe or the title."""
        return find_unit(column.rest) or self.default_unit or self.implied.get(column)

    def length_unit(self) -> float:
        """The unit of the column r, in Å."""
        return length_in_angstrom(self.by_field["r"].rest or self.implied.get(self.by_field["r"], "")) or 1.0

    def text(self, cells: list[str], field: str | Column) -> str:
        """What a row's `cells` hold in the column of a `field`; empty if there is none."""
        column = self.by_field.get(field) if isinstance(field, str) else field
        return cells[column.index] if column and column.index < len(cells) else ""

    def answer(self, cells: list[str], field: str) -> bool | None:
        """The yes or no that a row's `cells` hold for a `field`; None if they hold nothing."""
        text = self.text(cells, field)
        if text and text.lower() not in YES + NO:
            raise InputError(f"{field} is {quoted(text)}. Write yes or no.")
        return text.lower() in YES if text else None

    def with_text(self, cells: list[str], column: Column, text: str) -> list[str]:
        """A row's `cells`, with this `text` in a `column`."""
        padded = cells + [""] * (column.index + 1 - len(cells))
        return [text if index == column.index else cell for index, cell in enumerate(padded)]

    def _mark(self, text: str, unit: str | None) -> str | None:
        # A level in these units cannot run into the thousands, so there a separator can only be a decimal mark.
        small = unit in (None, "eV", "hartree", "Ry", DEGREES)
        if self.marks == {","}:
            return "." if small and "," not in text else ","
        if self.grid.separator == ";" and not self.marks and small and "," in text:
            return ","
        return "." if small or "," not in self.marks else None

    def number(self, cells: list[str], field: str | Column, unit: str | None = None) -> Number | None:
        """The number that a row's `cells` hold for a `field`. Its `unit` helps to tell the decimal mark."""
        text = self.text(cells, field)
        if is_blank(text):
            return None
        try:
            return parse_number(text, self._mark(text, unit))
        except InputError:
            if (bare := without_marks(text)) == text:
                raise
        return replace(parse_number(bare, self._mark(bare, unit)), marked=True)

    def measured(self, cells: list[str], column: Column, row_unit: bool = True) -> tuple[Number, str | None] | None:
        """A number with its unit, from the cell, the header, the unit column, the recipe or the title."""
        stated = self.text(cells, "unit") if row_unit else ""
        units = [find_unit(column.rest), None if is_blank(stated) else find_unit(stated) or energy_unit(stated)]
        otherwise = self.default_unit or self.implied.get(column)
        number = self.number(cells, column, units[0] or units[1] or otherwise)
        if number is None:
            return None
        unit = number.unit or units[0] or units[1]
        for other in units:
            if other not in (None, unit):
                raise InputError(f"{number.value:g} is given both in {unit} and in {other}. Keep one unit.")
        return number, unit or otherwise
