"""Which columns are taken. A header only proposes; where it could mean two things, the cells beneath it decide."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from workbench.errors import InputError, quoted
from workbench.readers.tables.grid import SAMPLE, Grid
from workbench.readers.tables.headers import (
    CONSTANTS,
    MARKS,
    NO,
    NUMERIC_FIELDS,
    OWN_LENGTH,
    VALUE_FIELDS,
    YES,
    Column,
    squeezed,
)
from workbench.readers.tables.layout import IGNORE, OF_A_STATE
from workbench.readers.text.formulas import find_molecule
from workbench.readers.text.heats import NO_TEMPERATURE
from workbench.readers.text.labels import is_label, is_letter
from workbench.readers.text.numbers import size_of
from workbench.readers.text.typography import plain
from workbench.readers.text.units import IN_EV, find_unit

LARGEST_LEVEL = 45.0  # eV; twice methane's atomization energy, and below any that is given in kcal/mol
HIGHEST_V = 100  # a larger number under v is a wavenumber, with v typed for ν
LARGEST_PROJECTION = 5  # of Ω or Σ, in any state that the labels know
_NEVER_USED = {
    **dict.fromkeys(CONSTANTS.values(), "a constant that the fit does not need"),
    "projection": "a quantum number that the label gives",
    "rotation": "a quantum number or a count",
    "rotation_lower": "a quantum number",
    "prediction_error": "the error of a corrected curve, which is estimated anew",
    IGNORE: "as the recipe says",
}


@dataclass
class Choice:
    taken: list[Column]
    passed: dict[int, str]  # why each known column that is not taken is not, by its index

    def pass_over(self, column: Column, reason: str) -> None:
        """Leave a `column` out, for this `reason`."""
        self.taken.remove(column)
        self.passed[column.index] = reason

    def of(self, *fields: str) -> list[Column]:
        """The columns that are taken for these `fields`."""
        return [column for column in self.taken if column.field in fields]


def _share(grid: Grid, column: Column, suits: Callable[[str], object]) -> float:
    cells = [cell[:200] for cell in grid.filled(column.index)]
    return sum(bool(suits(cell)) for cell in cells) / len(cells) if cells else 0.0


def _is_number(text: str) -> bool:
    return size_of(text) is not None


def _is_a_state(text: str) -> bool:
    """H2S could be read as the state H ²Σ, but is a molecule."""
    return is_label(text) and not find_molecule(text)


def _recast(grid: Grid, column: Column) -> Column:
    """Level may hold labels, ω and Ω are both typed omega, and Σ and σ both sigma."""
    if column.told:
        return column
    if column.field in ("energy", "molecule") and not column.rest and _share(grid, column, _is_a_state) > 0.5:
        return replace(column, field="state")
    if column.field == "band" and _share(grid, column, _is_number) < 0.5:  # it holds names, such as A-X
        return replace(column, field="note")
    if column.field == "omega" and min(grid.sizes(column.index), default=0) > LARGEST_PROJECTION:
        return replace(column, field="omega_e")
    if column.field == "uncertainty" and squeezed(column.header) == "sigma" and "σ" not in column.header:
        among_projections = any(other.field in ("projection", "omega") for other in grid.columns)
        halves = [2 * abs(size) for size in grid.sizes(column.index)]
        fractions = any("/" in cell or cell.startswith("-") for cell in grid.filled(column.index))
        if fractions or (among_projections and all(h % 1 == 0 and h <= LARGEST_PROJECTION for h in halves)):
            return replace(column, field="projection")
    return column


def _why_no_energy(grid: Grid, column: Column, others: list[Column]) -> str:
    """Why a column with a vague name, such as Level or Value, holds no energies; empty if it may."""
    sizes, unit = grid.sizes(column.index), find_unit(column.rest)
    if not column.rest and _share(grid, column, _is_number) < 0.5:
        return "it holds no energies"
    surer = any(other.rest or any(size % 1 for size in grid.sizes(other.index)) for other in others)
    if surer and not column.rest and all(size >= 0 and size % 1 == 0 for size in sizes):
        return "it holds an index"
    named = [other for other in others if other.field != "energy"]
    if not sizes or not named or any(other.field == "kind" for other in grid.columns):
        return ""
    if unit in IN_EV and max(sizes) * IN_EV[unit] < -LARGEST_LEVEL:
        return "it holds total energies"
    rows = [dict(enumerate(cells)) for _, cells in grid.rows[:SAMPLE]]
    together = any(all(_is_number(row.get(each.index, "")) for each in (column, named[0])) for row in rows)
    return "its energies do not count from the separated atoms" if together and min(sizes) >= 0 else ""


def _why_not(grid: Grid, column: Column, choice: Choice, required: tuple[str, ...]) -> str:
    if column.field in _NEVER_USED:
        return _NEVER_USED[column.field]
    if not column.understood and column.field not in (*required, "molecule"):
        return f"{quoted(column.rest)} is no unit for it" if column.field in NUMERIC_FIELDS else "not known"
    if column.told:
        return ""
    if column.field not in ("uncertainty", "note", "source") and any(c.told for c in choice.of(column.field)):
        return "the recipe names another"
    others = [other for other in choice.of(*VALUE_FIELDS) if other is not column and other.understood]
    if column.field == "energy" and others:
        return _why_no_energy(grid, column, others)
    if column.field == "temperature" and not choice.of(NO_TEMPERATURE):
        return "no heat of formation needs it"
    if column.field == NO_TEMPERATURE and choice.of("dHf0", "dHf298"):
        return "it does not say its temperature, and another column does"
    if column.field == "v" and max(grid.sizes(column.index), default=0) > HIGHEST_V:
        return "it holds no quantum numbers"
    if column.field in MARKS and any(cell.lower() not in YES + NO for cell in grid.filled(column.index)):
        return "it holds more than yes or no"
    if column.field in ("fit", "exclude") and any(size not in (0, 1) for size in grid.sizes(column.index)):
        return "it holds numbers, not yes or no" if _share(grid, column, _is_number) > 0.5 else ""
    if column.field == "uncertainty" and re.match("d|err", plain(column.header), re.IGNORECASE):
        return "it holds differences" if min(grid.sizes(column.index), default=0) < 0 else ""
    return ""


def _settle(grid: Grid, choice: Choice, field: str) -> None:
    """Keep one of several columns for one field: the one with suitable cells, or else that of the field's own name."""
    tests: dict[str, Callable[[str], object]] = {"molecule": find_molecule, "state": _is_a_state}
    suits = tests.get(field)
    rivals = choice.of(field)

    def merit(column: Column) -> tuple[bool, bool, float, bool]:
        share = _share(grid, column, suits) if suits else 0.0
        return share > 0, column.understood, round(share, 1), column.header.lower().startswith(field.lower())

    best = max(rivals, key=merit)
    for column in rivals:
        if column is best:
            continue
        if field == "state" and not choice.of("letter") and _share(grid, column, is_letter) > 0.5:
            choice.taken[choice.taken.index(column)] = replace(column, field="letter")
        elif column.header.lower() == best.header.lower() and field not in ("note", "source"):
            raise twice(grid, column)
        else:
            choice.pass_over(column, f"{quoted(best.header)} gives the {field}")


def twice(grid: Grid, column: Column) -> InputError:
    """The error for a `column` of a `grid` that has the header of another."""
    return InputError(f"{grid.place(grid.header_line)}: two columns are headed {quoted(column.header)}. Remove one.")


def choose(grid: Grid, required: tuple[str, ...]) -> Choice:
    """The columns of a `grid`. Those of a `required` field may have any words after their name."""
    choice = Choice([_recast(grid, column) for column in grid.columns], {})
    for column in list(choice.taken):
        if reason := _why_not(grid, column, choice, required):
            choice.pass_over(column, reason)
    for field in dict.fromkeys(column.field for column in choice.taken):
        if len(choice.of(field)) > 1 and field not in (*VALUE_FIELDS, "uncertainty", OF_A_STATE, OWN_LENGTH):
            _settle(grid, choice, field)
    return choice
