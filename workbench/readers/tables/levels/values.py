"""The values on one line of a table of levels, each with its kind, in eV or degrees."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from workbench.core.geometry import bond_pairs
from workbench.core.notes import Note
from workbench.errors import InputError, listed, nearest, quoted
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.centrifugal import SMALLEST_DEPTH
from workbench.readers.tables.choice import LARGEST_LEVEL
from workbench.readers.tables.headers import KINDS, Column, kind_named, squeezed
from workbench.readers.tables.rows import BAND, FORMATION, OF_AN_EQUATION, THERMOCHEMICAL, Row
from workbench.readers.tables.sides import Uncertainty, uncertainty, zero_point
from workbench.readers.text.heats import NO_TEMPERATURE
from workbench.readers.text.numbers import Number, is_blank, refuse_an_unsigned_bracket, without_marks
from workbench.readers.text.units import DEGREES, IN_EV, find_unit, to_ev

_PREFERRED = ("Te", "T0", "vertical", BAND, "De", "D0", *THERMOCHEMICAL, NO_TEMPERATURE, "energy", "angle")
_OF_EITHER_SIGN = ("energy", *FORMATION, *OF_AN_EQUATION, "EA")
_LIMIT = re.compile(r"(?P<upper>≤|⩽|≲|<=?)|(?P<lower>≥|⩾|≳|>=?)")
_AT = {0.0: "dHf0", 298.0: "dHf298", 298.15: "dHf298"}  # by the temperature
_OF_A_REACTION = {"BDE0": "dH0", "D0": "dH0", "BDE298": "dH298"}
_GROUPED = re.compile(r"(\(?-?)([1-9]\d?),(\d{3})(\)?|\(\d+\))")
SAME_VALUE = 0.01  # eV: two columns that differ by less give one value, rounded in two units
HasZpe = Callable[[Row], bool]  # whether a row's zero-point energy is known from elsewhere


@dataclass(frozen=True)
class Value:
    column: Column
    number: Number
    unit: str | None
    of_v0: bool = False  # it is that of the lowest vibrational level, whatever the header says
    bound: str = ""  # ≤ or ≥


def _kind(stated: str, column: Column | None) -> str:
    in_header = column.field if column else "energy"
    if is_blank(stated):
        return in_header
    kind = kind_named(stated)
    if kind is None:
        raise InputError(f"{quoted(stated)} is not a kind of row. {nearest(stated, KINDS.values())}")
    if in_header not in ("energy", kind):
        raise InputError(
            f"the kind is {kind}, but the column is headed {in_header}. Head it energy, or change the kind."
        )
    return kind


def _as_angle(row: Row, value: float | None, error: float | None, which: str) -> Row:
    pairs = list(bond_pairs(row.molecule))
    if not pairs:
        raise InputError(f"{row.name} has no bond angle. Remove the row.")
    spelled = {squeezed("".join(parts)): name for name in pairs for parts in (name.split("-"), name.split("-")[::-1])}
    between = spelled.get(squeezed(which)) if which or len(pairs) > 1 else pairs[0]
    if between is None:
        raise InputError(f"say which angle of {row.name} this is: write {listed(pairs, 'or')} in a column between.")
    widest = 120 if row.molecule.layout == (3,) else 180
    if value is not None and not 30 <= value <= widest:
        raise InputError(f"an angle of {row.name} cannot be {value:g}. Give degrees, from 30 to {widest}.")
    return replace(row, kind="angle", value=value, uncertainty=error or 0.0, between=between, angle=None)


def _ungrouped(table: Cells, cells: list[str], column: Column, row: Row) -> str:
    """23,190 cm⁻¹ is 23190, as no state lies at 23.19. A spin–orbit component may, and so it stays in doubt."""
    text = table.text(cells, column)
    found = _GROUPED.fullmatch(text)
    if not found or "," in table.marks or table.grid.separator == ";":
        return text
    if (find_unit(table.text(cells, "unit")) or table.unit_of(column)) != "cm-1":
        return text
    if row.label.omega and row.label.letter in ("", "X"):
        return text
    # 1,234 among numbers such as 23189.8 is out of place either way.
    odd = len(found[2]) == 1 and any(re.match(r"\d{5}", cell) for cell in table.grid.filled(column.index))
    return text if odd else "".join(found.groups())


def _value(table: Cells, cells: list[str], column: Column, row: Row, notes: list[Note]) -> Value | None:
    text, bound = _ungrouped(table, cells, column, row), ""
    if limit := _LIMIT.match(text):
        text, bound = text[limit.end() :].strip(), "≤" if limit["upper"] else "≥"
    # With a column v, a term value is that of a vibrational level.
    of_v0 = bool(table.text(cells, "v")) and squeezed(column.header).startswith(("term", "tv")) and not column.told
    if table.is_of_constants and column.field == "Te" and (found := re.fullmatch(r"\[(.+)\]", without_marks(text))):
        message = f"{row} has its Te in square brackets, which mark the lowest vibrational level. It is taken as T0."
        notes.append(row.remark("bracketed-Te", message))
        text, of_v0 = found[1], True
    pair = table.measured(table.with_text(cells, column, text), column, len(table.values) == 1 or not column.rest)
    if pair and pair[0].marked:
        message = f"{row}: {quoted(text)} is read as {pair[0].value:.10g}, and the rest as a footnote's mark."
        notes.append(row.remark("footnote-mark", message))
    return Value(column, *pair, of_v0, bound) if pair else None


def _values(table: Cells, cells: list[str], row: Row, notes: list[Note]) -> list[Value]:
    """A cell that the fit would not use anyway need not be readable."""
    found: list[Value] = []
    for column in sorted(table.values, key=lambda each: _PREFERRED.index(each.field)):
        try:
            value = _value(table, cells, column, row, notes)
        except InputError:
            if row.fit and not any(other.number.value and other.column.field != column.field for other in found):
                raise
            text = f"{row}: {quoted(table.text(cells, column))} is not a plain number, and is not used."
            notes.append(row.remark("unreadable-value", text))
        else:
            found += [value] if value else []
    return found


def _why_no_depth(row: Row, kind: str, energy: float, zpe: float | None, has_zpe: HasZpe) -> str:
    if kind in ("De", "D0") and 0 <= energy < SMALLEST_DEPTH:
        return f"{kind} is so small that it must be the centrifugal constant, not a well depth"
    if kind == "D0" and zpe is None and row.label.symmetry and not has_zpe(row):
        return "D0 needs the zero-point energy in a zpe column"
    return ""


def _refuse_an_unclear_heat(kind: str, unit: str | None) -> None:
    if kind == NO_TEMPERATURE:
        raise InputError("a heat of formation needs its temperature. Head the column dHf0 for 0 K, or dHf298.")
    if kind in THERMOCHEMICAL and kind not in ("IE", "EA") and unit is None:
        raise InputError(f"{kind} has no unit. Give it, as in {kind} (kJ/mol) or {kind} (kcal/mol).")


def _of_a_reaction(kind: str) -> str:
    if kind not in _OF_A_REACTION:
        raise InputError("a reaction needs its enthalpy at 0 K or at 298 K. Head the column dH0 or dH298, with a unit.")
    return _OF_A_REACTION[kind]


def _observations(
    table: Cells, sides: list[Uncertainty], cells: list[str], row: Row, has_zpe: HasZpe, notes: list[Note]
) -> Iterator[Row]:
    """A row for each value on the line. A line without any still names its state."""
    stated, found = table.text(cells, "kind"), _values(table, cells, row, notes)
    if KINDS.get(squeezed(stated)) == "angle":
        if found and found[0].unit not in (None, DEGREES):
            raise InputError(f"an angle cannot be in {found[0].unit}. Write deg, or leave the unit empty.")
        angle = found[0].number.value if found else row.angle if isinstance(row.angle, float) else None
        error = uncertainty(table, sides, cells, None, angle or 0.0, DEGREES)
        yield _as_angle(row, angle, error, table.text(cells, "between"))
        return
    if not found:
        if mark := next((text for column in table.values if (text := table.text(cells, column))), None):
            notes.append(row.remark("no-value", f"{row} has {quoted(mark)} for its value, so it is only predicted."))
        unit = find_unit(table.text(cells, "unit"))
        yield replace(row, kind=_kind(stated, None), zpe=zero_point(table, cells, [unit] if unit else []))
    for value in found:
        column, number, unit = value.column, value.number, value.unit
        kind = "T0" if value.of_v0 and is_blank(stated) else _kind(stated, column)
        if kind == NO_TEMPERATURE and (T := table.number(cells, "temperature")):
            if T.value not in _AT:  # a table of functions has many
                continue
            kind = _AT[T.value]
        if row.reaction:
            kind = _of_a_reaction(kind)
        if unit == DEGREES:
            raise InputError(f"a row of kind {kind} cannot be in degrees. Set its kind to angle.")
        _refuse_an_unclear_heat(kind, unit)
        energy = to_ev(number.value, unit, LARGEST_LEVEL)
        zpe = zero_point(table, cells, [each.unit for each in found])
        if kind in _OF_EITHER_SIGN:
            refuse_an_unsigned_bracket(table.text(cells, column))
        if number.doubtful:
            message = f"{row} is marked as uncertain in the table. It counts in full unless it has an uncertainty."
            notes.append(row.remark("uncertain-value", message))
        fault = _why_no_depth(row, kind, energy, zpe, has_zpe)
        if fault and len(table.values) > 1:  # a table of constants lists these beside the levels
            message = f"{table.grid.name}: the column {quoted(column.header)} is not used, as {fault}."
            notes.append(Note("unused-depth", message))
            yield row
        elif fault and (row.fit or kind != "D0"):
            raise InputError(f"{fault}. Give De, the well depth, or D0 with zpe.")
        else:
            error = uncertainty(table, sides, cells, column, number.value, unit)
            error = error or (number.error or 0.0) * IN_EV[unit or "eV"]
            found_row = replace(row, kind=kind, value=energy, uncertainty=error, zpe=zpe, estimate=number.doubtful)
            if kind in (*THERMOCHEMICAL, "De", "D0"):  # a heat is never exact
                rounding = {"value": number.rounding * IN_EV[unit or "eV"]}
                found_row = replace(found_row, uncertainties=row.uncertainties | rounding)
            yield replace(found_row, bound=value.bound, fit=False) if value.bound else found_row


def _one_of_rivals(table: Cells, rivals: list[Row], notes: list[Note]) -> Row:
    """The first of rows that tell the same, though they stand in several columns."""
    first = rivals[0]
    for other in rivals[1:]:
        if other.kind != first.kind:
            text = f"Where a row has both {first.kind} and {other.kind}, only {first.kind} is used."
            notes.append(Note("two-kinds", text))
        elif abs((other.value or 0) - (first.value or 0)) > SAME_VALUE:
            headers = listed(quoted(column.header) for column in table.values if column.field in (first.kind, "energy"))
            raise InputError(
                f"two columns give {first} different values of {first.kind} ({headers}). Remove or rename one."
            )
    return first


def observations(
    table: Cells, sides: list[Uncertainty], cells: list[str], row: Row, has_zpe: HasZpe, notes: list[Note]
) -> list[Row]:
    """The `row` with the values in its `cells`. Remarks go into `notes`.

    A line gives its state one energy, and perhaps an ionization energy and the like. A Te of 0 only names the ground
    state.
    """
    rows = list(_observations(table, sides, cells, row, has_zpe, notes))
    rivals: dict[str, list[Row]] = {}
    for valued in sorted((row for row in rows if row.value), key=lambda row: _PREFERRED.index(row.kind)):
        rivals.setdefault(valued.gives, []).append(valued)
    if not rivals:
        return sorted(rows, key=lambda row: row.value is None)[:1]
    return [row for row in rows if row.value == 0] + [_one_of_rivals(table, each, notes) for each in rivals.values()]
