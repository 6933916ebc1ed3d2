"""How each column of a table was read, in words for its user."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.core.notes import Note
from workbench.errors import listed, quoted
from workbench.readers.tables.cells import CENTRIFUGAL, Cells
from workbench.readers.tables.headers import VALUE_FIELDS, WELL_FIELDS, Column
from workbench.readers.tables.layout import IGNORE
from workbench.readers.tables.sides import Uncertainty
from workbench.readers.text.units import DEGREES, find_unit

UNKNOWN = "not known"


@dataclass(frozen=True)
class ColumnReading:
    header: str
    read_as: str | None  # None if it is passed over
    unit: str | None = None
    remark: str = ""  # what it belongs to, or why it is passed over


@dataclass(frozen=True)
class Reading:
    file: str
    columns: list[ColumnReading]
    molecule: str | None = None  # if no column names it


@dataclass(frozen=True, kw_only=True)
class CurveReading:
    """One state of a baseline. Its numbers are in Å, and in eV from the separated atoms."""

    place: str  # of its first point
    molecule: str
    state: str
    root: int
    length_unit: str  # as it was read
    energy_unit: str
    r: list[float]  # empty for a single point
    energy: list[float]
    r_e: float | None
    minimum: float | None
    depth: float | None  # below the outer rim of its well
    limit: float | None  # its last point, which may lie at infinity


def _unit(table: Cells, column: Column, sides: Sequence[Uncertainty]) -> str | None:
    own = find_unit(column.rest) or table.implied.get(column)
    if column.field in VALUE_FIELDS:
        by_row = "unit" in table.by_field and not column.rest
        return "the row's unit" if by_row else table.unit_of(column) or "eV"
    if column.field in ("uncertainty", "zpe"):
        owners = next((side.owners for side in sides if side.column == column), table.values)
        return own or column.rest or listed([_unit(table, owner, ()) or "" for owner in owners], "or") or None
    if column.field in ("r", "r0"):
        return column.rest or table.implied.get(column, "angstrom")
    if column.field in ("A", *WELL_FIELDS):
        return own or "cm-1"
    if column.field == "dipole":
        return column.rest or "D"
    return DEGREES if column.field == "angle" else None


def describe(table: Cells, sides: Sequence[Uncertainty] = (), molecule: str | None = None) -> Reading:
    """The columns of a `table`, whose uncertainties are these `sides`, and which may imply its `molecule`."""
    taken, found = {column.index: column for column in table.choice.taken}, []
    remarks = {side.column: f"of {listed(owner.header for owner in side.owners)}" for side in sides}
    remarks |= dict.fromkeys(table.choice.of(*WELL_FIELDS), "(not fitted)")
    remarks |= dict.fromkeys(
        [] if "zpe" in table.by_field else table.choice.of("D0"), "(with a computed zero-point energy)"
    )
    for index, header in enumerate(table.grid.header):
        name = " ".join(header.split()) or f"column {index + 1}"
        if column := taken.get(index):
            found.append(ColumnReading(name, column.field, _unit(table, column, sides), remarks.get(column, "")))
        elif header or table.grid.filled(index):
            found.append(ColumnReading(name, None, remark=table.choice.passed.get(index, UNKNOWN)))
    return Reading(table.grid.name, found, molecule)


def unused(table: Cells) -> list[Note]:
    """The one note that names the columns of a `table` that are passed over, but for those that are meant to be."""
    asked = {column.header for column in table.grid.columns if column.field in (IGNORE, "prediction_error")}
    passed = [column for column in describe(table).columns if not column.read_as and column.header not in asked]
    names = [quoted(c.header) + (" (centrifugal)" if c.remark == CENTRIFUGAL else "") for c in passed]
    if not names:
        return []
    subject = f"the column {names[0]} is" if len(names) == 1 else f"the columns {listed(names, most=40)} are"
    text = f"{table.grid.file}: {subject} not used. workbench check shows how each column is read."
    return [Note("unused-columns", text)]
