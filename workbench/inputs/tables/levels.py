"""A table of levels as rows in eV, Å and degrees."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from workbench.core.geometry import bond_pairs
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, TableError, listed, nearest, quoted
from workbench.inputs.sources import Source
from workbench.inputs.tables.cells import Cells
from workbench.inputs.tables.grid import Layout, read_grid
from workbench.inputs.tables.headers import KINDS, LEVEL_COLUMNS, Column, squeezed
from workbench.inputs.tables.rows import Angle, Row
from workbench.inputs.text.formulas import find_molecule, parse_molecule
from workbench.inputs.text.labels import Label, parse_label
from workbench.inputs.text.numbers import is_blank
from workbench.inputs.text.typography import plain
from workbench.inputs.text.units import DEGREES, IN_EV, find_unit, length_in_angstrom, to_ev

LARGEST_LEVEL = 45.0  # eV; twice methane's atomization energy, and below any that is given in kcal/mol
MOST_FAULTS = 1000
SMALLEST_DEPTH = 0.02  # eV; a De below it is the centrifugal constant of the same name
_PREFERRED = ("Te", "T0", "vertical", "De", "D0", "energy", "angle")
_COUNTED = {"lowest": True} | dict.fromkeys(["", "centre", "centres", "center", "centers"], False)
_ANSWERS = dict.fromkeys(["yes", "y", "true", "1", "1.0", ""], True) | dict.fromkeys(
    ["no", "n", "false", "0", "0.0"], False
)


def _label(table: Cells, cells: list[str]) -> Label:
    label = parse_label(table.text(cells, "state"))
    if not is_blank(omega := plain(table.text(cells, "omega"))):
        halves = re.fullmatch(r"(\d)[.,]5", omega)
        label = replace(label, omega=f"{2 * int(halves[1]) + 1}/2" if halves else omega.removesuffix(".0"))
    if root := table.number(cells, "root"):
        if root.value < 1 or root.value % 1 or label.root not in (None, root.value):
            raise InputError(f"the root cannot be {root.value:g}. Count from 1, the lowest state of that symmetry.")
        label = replace(label, root=int(root.value))
    return label


def _geometry(table: Cells, cells: list[str]) -> tuple[float | None, Angle]:
    length, r = table.number(cells, "r"), None
    if length:
        r = length.value * (length_in_angstrom(table.by_field["r"].rest) or 1.0)
        if not 0.5 <= r <= 5:
            raise InputError(f"r is {r:g} angstrom, which is no bond length. Give it in angstrom, or head it r (pm).")
    if table.text(cells, "angle").lower() in ("optimize", "optimise"):
        return r, "optimize"
    angle = table.number(cells, "angle")
    return r, angle.value if angle else None


def _kind(stated: str, column: Column | None) -> str:
    in_header = column.field if column else "energy"
    if is_blank(stated):
        return in_header
    kind = KINDS.get(squeezed(stated))
    if kind is None:
        raise InputError(f"{quoted(stated)} is not a kind of row. {nearest(stated, KINDS.values())}")
    if in_header not in ("energy", kind):
        raise InputError(
            f"the kind is {kind}, but the column is headed {in_header}. Head it energy, or change the kind."
        )
    return kind


def _beside(table: Cells, cells: list[str], field: str, unit: str | None) -> float | None:
    """An uncertainty or a zero-point energy: in the unit of its own header, else in that of the row's value."""
    own = find_unit(table.by_field[field].rest) if field in table.by_field else None
    number = table.number(cells, field, own or unit)
    if number is None:
        return None
    if number.value < 0:
        raise InputError(f"the {field} is negative. Give it as a positive number.")
    unit = number.unit or own or unit
    return number.value if unit == DEGREES else to_ev(number.value, unit, 5.0 if field == "zpe" else 1e6)


def _as_angle(row: Row, value: float | None, uncertainty: float | None, which: str) -> Row:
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
    return replace(row, kind="angle", value=value, uncertainty=uncertainty or 0.0, between=between, angle=None)


def _observations(table: Cells, cells: list[str], row: Row, has_curves: bool, notes: list[str]) -> Iterator[Row]:
    """One for each value on the line. A line without any still names its state."""
    stated = table.text(cells, "kind")
    found = [
        (c, pair) for c in table.values if (pair := table.measured(cells, c, len(table.values) == 1 or not c.rest))
    ]
    if KINDS.get(squeezed(stated)) == "angle":
        if found and found[0][1][1] not in (None, DEGREES):
            raise InputError(f"an angle cannot be in {found[0][1][1]}. Write deg, or leave the unit empty.")
        value = found[0][1][0].value if found else row.angle if isinstance(row.angle, float) else None
        yield _as_angle(row, value, _beside(table, cells, "uncertainty", DEGREES), table.text(cells, "between"))
        return
    if not found:
        if mark := next((text for column in table.values if (text := table.text(cells, column))), None):
            notes.append(f"{row} has {quoted(mark)} for its value, so it is only predicted.")
        unit = find_unit(table.text(cells, "unit")) or next((find_unit(c.rest) for c in table.values), None)
        yield replace(row, kind=_kind(stated, None), zpe=_beside(table, cells, "zpe", unit))
    for column, (number, unit) in found:
        kind = _kind(stated, column)
        if unit == DEGREES:
            raise InputError(f"a row of kind {kind} cannot be in degrees. Set its kind to angle.")
        value, zpe = to_ev(number.value, unit, LARGEST_LEVEL), _beside(table, cells, "zpe", unit)
        if kind == "energy" and re.match(r"\(\s*[\d.,]", text := table.text(cells, column)):
            raise InputError(f"{text} could be an uncertain energy or an accountant's negative one. Write its sign.")
        if number.doubtful:
            notes.append(f"{row} is marked as uncertain in the table. It counts in full unless it has an uncertainty.")
        fault = ""
        if kind == "D0" and zpe is None and not has_curves:
            fault = "D0 needs the zero-point energy in a zpe column"
        elif kind == "De" and 0 <= value < SMALLEST_DEPTH:
            fault = "De is so small that it must be the centrifugal constant, not a well depth"
        if fault and len(table.values) > 1:  # a table of constants lists these beside the levels
            notes.append(f"{table.grid.name}: the column {quoted(column.header)} is not used, as {fault}.")
            yield row
        elif fault and (row.fit or kind != "D0"):
            raise InputError(f"{fault}. Give De, the well depth, or D0 with zpe.")
        else:
            error = _beside(table, cells, "uncertainty", unit) or (number.error or 0.0) * IN_EV[unit or "eV"]
            yield replace(row, kind=kind, value=value, uncertainty=error, zpe=zpe)


def _distinct(rows: list[Row], notes: list[str]) -> list[Row]:
    """A line gives its state one energy, though it may do so in several columns. A Te of 0 only names the ground."""
    valued = sorted((row for row in rows if row.value), key=lambda row: _PREFERRED.index(row.kind))
    if not valued:
        return sorted(rows, key=lambda row: row.value is None)[:1]
    first = valued[0]
    for other in valued[1:]:
        if other.kind != first.kind:
            notes.append(f"Where a row has both {first.kind} and {other.kind}, only {first.kind} is used.")
        elif abs((other.value or 0) - (first.value or 0)) > 0.01:
            raise InputError(f"two columns give {first} different values of {first.kind}. Remove or rename one.")
    return [*(row for row in rows if row.value == 0), first]


def _refuse_a_split_number(table: Cells, cells: list[str]) -> None:
    """In a comma-separated file, -4,18 makes two cells, and the row grows by one."""
    if table.grid.separator == "," and len(cells) > len(table.grid.header):
        known = {column.index for column in table.by_field.values() if column.field not in ("note", "source", "unit")}
        for column in table.values:
            joined = ",".join(cells[column.index : column.index + 2])
            if column.index + 1 not in known and re.fullmatch(r"[-−]?\d+,\d+(\.\d+)?", joined):
                raise InputError(f"{joined} is split in two at its comma. Use a decimal point, and no other separator.")


def _constant(table: Cells, cells: list[str], field: str) -> float | None:
    """A spectroscopic constant, in cm⁻¹ unless it says otherwise. The fit can do without one that is unreadable."""
    try:
        number = table.number(cells, field, "cm-1")
    except InputError:
        return None
    return (
        number.value * IN_EV.get(number.unit or find_unit(table.by_field[field].rest) or "cm-1", 0) if number else None
    )


def _with_conventions(table: Cells, cells: list[str], row: Row) -> Row:
    """What the line says of how its value is meant."""
    counted, valence = table.text(cells, "counted").lower(), _ANSWERS.get(table.text(cells, "valence").lower(), True)
    if counted not in _COUNTED:
        raise InputError(f"counted is {quoted(counted)}. Write lowest, for the lowest spin-orbit levels, or centres.")
    return replace(
        row,
        lowest=_COUNTED[counted],
        valence=valence,
        fit=row.fit and valence,
        products=table.text(cells, "products"),
        A=_constant(table, cells, "A"),
        omega_e=_constant(table, cells, "omega_e"),
    )


def _line(
    table: Cells,
    cells: list[str],
    place: str,
    excluded: Callable[[Molecule, Label], bool],
    has_curves: bool,
    notes: list[str],
) -> list[Row]:
    _refuse_a_split_number(table, cells)
    table.grid.check_width(cells)
    name, answer, omit = (table.text(cells, field) for field in ("molecule", "fit", "exclude"))
    if not name:
        raise InputError("the molecule is missing. Name it in every row.")
    for field, text in (("fit", answer), ("exclude", omit)):
        if text.lower() not in _ANSWERS:
            raise InputError(f"{field} is {quoted(text)}. Write yes or no.")
    molecule, label = parse_molecule(name), _label(table, cells)
    fit = not excluded(molecule, label) and _ANSWERS[answer.lower()] and not (omit and _ANSWERS[omit.lower()])
    r, angle = _geometry(table, cells)
    source, note = table.text(cells, "source"), table.text(cells, "note")
    row = Row(place, spelling(name), molecule, label, r=r, angle=angle, fit=fit, source=source, note=note)
    return _distinct(list(_observations(table, cells, _with_conventions(table, cells, row), has_curves, notes)), notes)


def spelling(name: str) -> str:
    """A molecule as the user spelled it, less any LaTeX."""
    return re.sub(r"[ _]|\^(?!\d)", "", plain(name)) if re.search(r"[$\\{<]", name) else name.strip()


def open_levels(source: Source) -> Cells:
    """The cells of a table of levels in a `source`."""
    required = ("molecule", "state")
    return Cells(read_grid(source, Layout(LEVEL_COLUMNS, required)), required, source.unit)


def read_levels(
    source: Source,
    problems: Problems,
    notes: list[str],
    wanted: set[Molecule] | None = None,
    excluded: Callable[[Molecule, Label], bool] = lambda molecule, label: False,
    has_curves: bool = False,
) -> list[Row]:
    """The rows in a `source` of the `wanted` molecules, or of all. Those `excluded` are not to be fitted.

    A model that `has_curves` needs no zpe for a D0. Faults go into `problems`, and remarks into `notes`.
    """
    table = open_levels(source)
    grid, rows = table.grid, []
    strangers: list[str] = []
    if not table.values and ("angle" not in table.by_field or table.unclear):
        odd = (
            f" In {quoted(table.unclear[0].header)}, {quoted(table.unclear[0].rest)} is no unit."
            if table.unclear
            else ""
        )
        raise InputError(
            f"{grid.place(grid.header_line)}: no column holds energies.{odd} Head one energy, Te, T0, De or D0, with "
            f"its unit, as in Te (cm-1)."
        )
    for column in table.unclear:
        notes.append(
            f"{grid.name}: the column {quoted(column.header)} is not used: {quoted(column.rest)} is no unit for it."
        )
    before = len(problems.found)
    for line, cells in grid.rows:
        filled, name = [cell for cell in cells if cell], table.text(cells, "molecule")
        if len(filled) == 1 and not _is_row(filled[0]):
            notes.append(f"{grid.place(line)}: {quoted(filled[0])} stands alone, and is taken for a comment.")
        elif wanted is None or not name or find_molecule(name) in wanted or len(filled) == 1:
            with problems.at(grid.place(line), TableError):
                rows += _line(table, cells, grid.place(line), excluded, has_curves, notes)
        elif not find_molecule(name):
            strangers.append(quoted(name))
        if len(problems.found) - before >= MOST_FAULTS:
            raise InputError(
                f"{grid.place(line)}: reading stopped here, after {MOST_FAULTS:,} faults. Mend these first."
            )
    if strangers:
        notes.append(f"{grid.name}: passed over the rows of {listed(strangers)}, which the model does not have.")
    return rows


def _is_row(text: str) -> bool:
    """Whether a lone cell is a whole row with the wrong separators."""
    first, *rest = re.split(r"[,;|\s]", text[:200], maxsplit=1)
    return bool(find_molecule(first) and re.search(r"\d", "".join(rest)))
