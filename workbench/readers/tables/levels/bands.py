"""A row that lies between any two vibrational levels: by its origin, or by its wavelength in air or in vacuum."""

import re
from dataclasses import replace

from workbench.core.air import SHORTEST, in_vacuum
from workbench.errors import InputError, quoted
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.headers import Column
from workbench.readers.tables.levels.rotation import rotation_of
from workbench.readers.tables.rows import BAND, Band, Row
from workbench.readers.text.labels import GROUND, Label, parse_label
from workbench.readers.text.numbers import is_blank
from workbench.readers.text.units import IN_EV, NM_PER_CM, find_unit, length_in_angstrom

MEDIUM = re.compile(r"(?<![a-z])(air|vac(?:uum)?)(?![a-z])", re.IGNORECASE)


def _in_nm(table: Cells, column: Column) -> float:
    """The unit of a `column` of wavelengths."""
    unit = length_in_angstrom(MEDIUM.sub("", column.rest).replace("in ", "").strip(" ,;"))
    if unit is None:
        head = f"{table.grid.place(table.grid.header_line)}: {quoted(column.header)}"
        raise InputError(f"{head} needs its unit. Head it wavelength (nm, air) or wavelength (angstrom, vacuum).")
    return unit / 10


def _error(table: Cells, cells: list[str], own: float | None, nm: float) -> tuple[float, float]:
    """A wavelength's uncertainty: in nm, or else in eV. It is the cell's `own`, or stands in a column."""
    column = next((each for each in table.grid.columns if each.field == "uncertainty"), None)
    if column is None or (number := table.number(cells, column)) is None:
        return (own or 0.0) * nm, 0.0
    if unit := number.unit or find_unit(column.rest):
        return 0.0, number.value * IN_EV[unit]
    return number.value * (_in_nm(table, column) if column.rest else nm), 0.0


def by_its_wavelength(table: Cells, cells: list[str], row: Row) -> list[Row]:
    """The `row` with the wavelength in its `cells` as its value, if they have one."""
    column = table.by_field.get("wavelength")
    if column is None or (number := table.number(cells, column)) is None:
        return []
    unit, medium = _in_nm(table, column), MEDIUM.search(f"{column.header} {table.text(cells, 'medium')}")
    if (nm := number.value * unit) <= 0:
        raise InputError(f"a wavelength cannot be {number.value:g}. Correct it.")
    if medium is None and nm >= SHORTEST:
        raise InputError(
            f"{quoted(column.header)} does not say whether it is in air, which makes 0.03 %. Head it wavelength (nm, "
            f"air) or wavelength (nm, vacuum)."
        )
    nm = in_vacuum(nm) if medium and medium[1].lower() == "air" else nm
    energy, (in_nm, in_ev) = NM_PER_CM / nm * IN_EV["cm-1"], _error(table, cells, number.error, unit)
    return [replace(row, kind=BAND, value=energy, uncertainty=in_ev or energy * (in_nm or number.rounding * unit) / nm)]


def _quantum_number(table: Cells, cells: list[str], field: str) -> int:
    number = table.number(cells, field)
    if number and (number.value < 0 or number.value % 1):
        raise InputError(f"v cannot be {number.value:g}. Give a whole number, from 0.")
    return int(number.value) if number else 0


def band_of(table: Cells, cells: list[str], label: Label, rotates: bool) -> Band:
    """The levels between which a row with this `label` lies. With no lower state, it counts from the ground state.

    If the table `rotates`, they are rotational ones.
    """
    lower = _lower_label(table, cells) or GROUND
    upper, under = (
        rotates and rotation_of(table, cells, own, is_lower) for own, is_lower in ((label, False), (lower, True))
    )
    v_upper, v_lower = (_quantum_number(table, cells, field) for field in ("v", "v_lower"))
    return Band(lower, v_upper, v_lower, upper or None, under or None)


def _lower_label(table: Cells, cells: list[str]) -> Label | None:
    text = table.text(cells, "lower")
    return None if is_blank(text) else GROUND if text == "X" else parse_label(text)


def as_bands(rows: list[Row], band: Band) -> list[Row]:
    """The `rows` of one line, with each height as that of this `band`. A plain 0–0 band from the ground state is T0."""
    is_plain = band.lower.letter == "X" and not (band.lower.omega or band.v_upper or band.v_lower or band.upper)
    found = []
    for row in rows:
        if is_plain or row.kind not in ("Te", "T0", "energy", "vertical", BAND) or row.value is None:
            found.append(replace(row, kind="T0") if row.kind == BAND else row)
        elif row.kind in ("Te", "vertical") and not band.upper:
            raise InputError(f"{row.kind} counts from the ground state's minimum. For a band, head the column origin.")
        else:
            found.append(replace(row, kind=BAND, band=band))
    if band.lower != GROUND:  # so that the lower state is checked, and has its letter
        first = rows[0]
        found.append(Row(first.place, first.name, first.molecule, replace(band.lower, omega=""), bundled=first.bundled))
    return found
