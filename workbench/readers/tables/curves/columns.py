"""Which columns of one block hold curves, with the lengths and the units that belong to each."""

import math
import re
from dataclasses import dataclass, replace

from workbench.core.notes import Note
from workbench.errors import InputError, listed, quoted
from workbench.readers.sources import Source
from workbench.readers.tables import titles
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.curves.blocks import Block
from workbench.readers.tables.headers import OWN_LENGTH, Column, state_column
from workbench.readers.tables.layout import OF_A_STATE
from workbench.readers.text.labels import Label
from workbench.readers.text.typography import plain

_LIKE_A_STATE = re.compile(r"\d[ ^_]*(sig|pi|del|phi|[^\x00-\x7f])", re.IGNORECASE)


@dataclass(frozen=True)
class Series:
    """One column of energies."""

    energies: Column
    lengths: Column | None
    length_unit: str  # empty if nothing states it
    state: Label | None  # None if each row names its own
    name: str = ""  # it tells two columns with one label apart


def _state_columns(table: Cells) -> dict[Column, Label]:
    """The state of each column, if there is one for each. A unit that stands in only some headers holds for all."""
    grid = table.grid
    told = {column.index: column.header if column.field == OF_A_STATE else "" for column in grid.columns if column.told}
    found = [
        each for index, name in (dict(enumerate(grid.header)) | told).items() if (each := state_column(index, name))
    ]
    unit = next((column.rest for column, _ in found if column.rest), "")
    return {replace(column, rest=column.rest or unit): label for column, label in found}


def _length_unit(table: Cells, column: Column, otherwise: str) -> str:
    beside = [each.rest for each in table.choice.of(OWN_LENGTH) if each.rest]
    stated = column.rest or titles.length_unit(table.grid) or next(iter(beside), "")
    return stated or ("bohr" if titles.is_all_in_atomic_units(table.grid) else otherwise)


def _with_own_lengths(block: Block) -> Block:
    """Several columns of lengths serve one state each, unless the rows name their states."""
    columns = block.grid.columns
    lengths = [column for column in columns if column.field == "r" and column.understood]
    if len(lengths) < 2 or any(column.field == "state" for column in columns):
        return block
    marked = [replace(column, field=OWN_LENGTH) if column in lengths else column for column in columns]
    return replace(block, grid=replace(block.grid, columns=marked))


def open_block(source: Source, block: Block, above: list[Series]) -> tuple[Cells, list[Series]]:
    """The cells of a `block`, and its series. Units that it does not state are those of the series `above` it."""
    block = _with_own_lengths(block)
    unit = source.unit or next((each.energies.rest for each in above if each.energies.rest), None)
    table = Cells(block.grid, (), unit, largest=math.inf)
    by_row = "state" in table.by_field and bool(table.values)
    states: dict[Column, Label | None] = {} if by_row else dict(_state_columns(table))
    if states:
        table.take_as_values(list(states), math.inf)
    else:
        table.keep_one_value()
    if not by_row and block.state and len(table.values) == 1:
        named = next(iter(states.values()), None)
        is_its_title = named is not None and block.grid.rows and not above
        states = {table.values[0]: named if is_its_title else block.state}
    series = []
    for column, label in (dict.fromkeys(table.values) if by_row else states).items():
        every = table.choice.of("r", OWN_LENGTH)
        lengths = next((each for each in reversed(every) if each.index < column.index), next(iter(every), None))
        length_unit = _length_unit(table, lengths, above[0].length_unit if above else "") if lengths else ""
        is_repeated = sum(other == label for other in states.values()) > 1
        name = f"column {column.index + 1}" if is_repeated else f"block {block.number}" if block.number else ""
        series.append(Series(replace(column, rest=table.unit_of(column) or ""), lengths, length_unit, label, name))
    return table, series


def no_curves(table: Cells) -> InputError:
    """The error for a `table` that has no series."""
    grid = table.grid
    return InputError(
        f"{grid.place(grid.header_line)}: a baseline needs the columns r, state and energy, or r and one column for "
        f"each state, headed as in X 2Pi (eV). For a table with no header, say in the recipe what each column is: "
        f"{{file: {grid.name}, columns: {{1: r (angstrom), 2: X 2Pi}}, unit: hartree}}."
    )


def lost_curves(table: Cells, series: list[Series]) -> list[Note]:
    """A warning of the columns that are not read, but look like a state by their header or by their numbers."""
    grid = table.grid
    known = {column.index for column in [*grid.columns, *table.choice.taken] if column.understood}
    energies = [size for each in series if each.state for size in grid.sizes(each.energies.index)]
    low, high = min(energies, default=math.inf), max(energies, default=-math.inf)
    lost = []
    for index, header in enumerate(grid.header):
        sizes = [] if index in known or not energies else grid.sizes(index)
        is_among_them = any(size % 1 for size in sizes) and low <= min(sizes) <= high + 3 * (high - low)
        if sizes and (is_among_them or _LIKE_A_STATE.search(plain(header))):
            lost.append(quoted(header) if header else f"number {index + 1}")
    text = (
        f"{grid.place(grid.header_line)}: the column {listed(lost)} may hold a curve, but its header is no state, so "
        f"it is left out. Head it as in A 2Delta, or tell the recipe to ignore it, under columns."
    )
    return [Note("lost-curve", text)] if lost else []
