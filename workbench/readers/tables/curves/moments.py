"""A table of computed moments: one row for each length and pair of states, and one column for each operator."""

import math
from dataclasses import dataclass
from functools import lru_cache

from workbench.core.molecule import Molecule, State
from workbench.core.moments import DIPOLE, L_PLUS, L_PLUS_SLOPE, SPIN_ORBIT, in_order, joins
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError, listed, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.grid import Grid, read_grid
from workbench.readers.tables.headers import BASELINE_COLUMNS, Column, squeezed
from workbench.readers.tables.layout import Layout
from workbench.readers.text.curve_labels import curve_label
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.numbers import is_blank, parse_number, refuse_an_unsigned_bracket
from workbench.readers.text.units import IN_EV, dipole_in_debye, find_unit, length_in_angstrom

SYNONYMS = {word: field for word, field in BASELINE_COLUMNS.items() if field in ("molecule", "r", "note")} | {
    "bra": "bra",
    "ket": "ket",
    "method": "note",
    "dipole": DIPOLE,
    "l": L_PLUS,  # a header is matched by its letters
    "lplus": L_PLUS,
    "lslope": L_PLUS_SLOPE,
    "spinorbit": SPIN_ORBIT,
}
LAYOUT = Layout(SYNONYMS, ("bra", "ket", "r"))
IN_ZETA = "spin-orbit in units of zeta"
EXAMPLES = {
    "r": "r (angstrom)",
    DIPOLE: "dipole (D) or dipole (au)",
    L_PLUS: "L+",
    L_PLUS_SLOPE: "L+ slope (1/angstrom)",
    SPIN_ORBIT: "spin-orbit (cm-1)",
}

Key = tuple[str, State, State]
Points = dict[Key, dict[float, float]]  # each element, by the length


@dataclass(frozen=True)
class _Quantity:
    index: int  # of its column
    name: str
    unit: float  # in Å, debye or eV


def _unit(column: Column) -> float | None:
    """What turns the numbers of a `column` into our units. None if its header gives no unit that suits it."""
    if column.field == "r":
        return length_in_angstrom(column.rest or "angstrom")
    if column.field == DIPOLE:
        return dipole_in_debye(column.rest)
    if column.field == SPIN_ORBIT:
        return IN_EV.get(find_unit(column.rest) or "")
    if column.field == L_PLUS_SLOPE:
        length = length_in_angstrom(column.rest.removeprefix("1/") or "angstrom")
        return length and 1 / length
    return 1.0 if squeezed(column.rest) in ("", "hbar", "au") else None


def _quantity(grid: Grid, column: Column) -> _Quantity:
    if column.field == SPIN_ORBIT and squeezed(column.rest) == "zeta":
        return _Quantity(column.index, IN_ZETA, 1.0)
    if (unit := _unit(column)) is None:
        raise InputError(
            f"{grid.place(grid.header_line)}: the column {quoted(column.header)} has no unit that suits it. Head it as "
            f"in {EXAMPLES[column.field]}."
        )
    return _Quantity(column.index, column.field, unit)


def _quantities(grid: Grid) -> dict[str, _Quantity]:
    """The length and the operators that a `grid` has, by their names."""
    found: dict[str, _Quantity] = {}
    place = grid.place(grid.header_line)
    for each in (_quantity(grid, column) for column in grid.columns if column.field in EXAMPLES):
        if found.setdefault(each.name, each) is not each:
            raise InputError(f"{place}: two columns give {each.name}. Remove one.")
    if len(found) == 1:
        raise InputError(f"{place}: the table has no moments. Add a column dipole (D), L+ or spin-orbit (cm-1).")
    return found


def _number(text: str, decimal_mark: str) -> float | None:
    """The number in a cell. `float` is tried first, for a bundled table has 100,000."""
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    if is_blank(text):
        return None
    found = parse_number(text, decimal_mark if decimal_mark in text else ".")
    if found.doubtful:
        refuse_an_unsigned_bracket(text)
    if found.unit:
        raise InputError(f"{quoted(text)} has a unit of its own. Give the unit in the header of its column.")
    return found.value


@lru_cache(maxsize=4096)
def _key(name: str, left: str, right: str) -> Key | None:
    """The element of this `name` between two states as they are written, or None if symmetry forbids it."""
    bra, ket = in_order(curve_label(left).state, curve_label(right).state)
    return (name, bra, ket) if joins(SPIN_ORBIT if name == IN_ZETA else name, bra, ket) else None


def _add(points: Points, left: str, right: str, numbers: dict[str, float | None]) -> None:
    """Add the `numbers` of one row, which is of the states `left` and `right`."""
    r = numbers.pop("r")
    if r is None or r <= 0:
        raise InputError("the row has no bond length. Fill its cell, or remove the row.")
    for name, value in numbers.items():
        if value is None:
            continue
        if key := _key(name, left, right):
            if points.setdefault(key, {}).setdefault(r, value) != value:
                raise InputError(f"the {name} of {left} and {right} is given twice at r = {r:g}. Remove one.")
        elif value:
            raise InputError(f"by symmetry, {left} and {right} have no {name}. Correct the labels, or empty the cell.")


def _unused(grid: Grid) -> list[Note]:
    known = {column.index for column in grid.columns}
    names = [quoted(header) for index, header in enumerate(grid.header) if header and index not in known]
    text = f"{grid.file}: {listed(names)} is not known as a column of moments, and is not used."
    return [Note("unused-columns", text)] if names else []


def read_moments(source: Source, molecule: str, problems: Problems, notes: list[Note]) -> dict[Molecule, Points]:
    """The points of each molecule in a `source`. `molecule` is the name of the one of a table that does not name it."""
    grid, found = read_grid(source, LAYOUT), dict[Molecule, Points]()
    quantities, places = _quantities(grid), {column.field: column.index for column in grid.columns}
    if not grid.rows:
        raise InputError(f"{grid.place(grid.header_line)}: there are no rows below the header. Add some.")
    mark = "." if grid.separator == "," else ","
    notes += grid.notes + _unused(grid)
    for line, cells in grid.rows:
        try:
            if grid.is_caption(cells):
                continue
            grid.check_width(cells)
            cells = cells + [""] * len(grid.header)
            molecule = (cells[places["molecule"]] if "molecule" in places else "") or molecule
            if not molecule:
                raise InputError("the table does not name its molecule. Add a column molecule.")
            points, numbers = found.setdefault(parse_molecule(molecule), {}), {}
            for name, each in quantities.items():
                number = _number(cells[each.index], mark) if cells[each.index] else None
                numbers[name] = None if number is None else number * each.unit
            _add(points, cells[places["bra"]], cells[places["ket"]], numbers)
        except InputError as error:
            problems.add(TableError, grid.place(line), str(error))
    return found
