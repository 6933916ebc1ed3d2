"""A table of levels as rows in eV, Å and degrees."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError, listed, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.choice import LARGEST_LEVEL as LARGEST_LEVEL
from workbench.readers.tables.grid import read_grid
from workbench.readers.tables.headers import LEVEL_COLUMNS, NO, kind_named
from workbench.readers.tables.layout import Layout
from workbench.readers.tables.levels.advice import no_energies
from workbench.readers.tables.levels.constants import (
    LONGEST_BOND,
    SHORTEST_BOND,
    is_of_the_lowest_level,
    with_constants,
)
from workbench.readers.tables.levels.names import NamedLine, implied_molecule, named_lines
from workbench.readers.tables.levels.rotation import rotational_column
from workbench.readers.tables.levels.values import HasZpe, observations
from workbench.readers.tables.reading import describe, unused
from workbench.readers.tables.rows import THERMOCHEMICAL, Angle, Row
from workbench.readers.tables.sides import Uncertainty, uncertainties
from workbench.readers.text.formulas import bare_formula, find_molecule, parse_molecule
from workbench.readers.text.heats import NO_TEMPERATURE
from workbench.readers.text.labels import GROUND, Label, is_letter, parse_label
from workbench.readers.text.numbers import is_blank
from workbench.readers.text.typography import plain

MOST_FAULTS = 1000
OF_THE_GROUND_STATE = (*THERMOCHEMICAL, "De", "D0")  # unless the row names another
_COUNTED = {"lowest": True} | dict.fromkeys(["", "centre", "centres", "center", "centers"], False)
Excluded = Callable[[Molecule, Label], bool]


@dataclass(frozen=True)
class Levels:
    """A table whose columns have been chosen."""

    table: Cells
    sides: list[Uncertainty]
    molecule: str | None  # of the rows that name none
    bundled: bool


def _has_heats(table: Cells) -> bool:
    """Whether a column, or a row's kind, is of thermochemistry."""
    kinds = table.grid.filled(table.by_field["kind"].index) if "kind" in table.by_field else []
    named = {column.field for column in table.values} | set(map(kind_named, set(kinds)))
    return not named.isdisjoint((*THERMOCHEMICAL, NO_TEMPERATURE))


def _label(table: Cells, cells: list[str]) -> Label:
    if is_blank(table.text(cells, "state")) and _has_heats(table):
        return GROUND
    label = parse_label(table.text(cells, "state"))
    if not label.letter and is_letter(letter := table.text(cells, "letter")):
        label = replace(label, letter=parse_label(f"{letter} 1Pi").letter)  # spelled as in any label
    if not is_blank(omega := plain(table.text(cells, "omega"))):
        halves = re.fullmatch(r"(\d)[.,]5", omega)
        label = replace(label, omega=f"{2 * int(halves[1]) + 1}/2" if halves else omega.removesuffix(".0"))
    if root := table.number(cells, "root"):
        if root.value < 1 or root.value % 1 or label.root not in (None, root.value):
            raise InputError(f"the root cannot be {root.value:g}. Count from 1, the lowest state of that symmetry.")
        label = replace(label, root=int(root.value))
    return label


def _length(table: Cells, cells: list[str]) -> float | None:
    if is_of_the_lowest_level(table.text(cells, "r")) or (length := table.number(cells, "r")) is None:
        return None
    if not SHORTEST_BOND <= (r := length.value * table.length_unit()) <= LONGEST_BOND:
        raise InputError(f"r is {r:g} angstrom, which is no bond length. Give it in angstrom, or head it r (pm).")
    return r


def _angle(table: Cells, cells: list[str]) -> Angle:
    if table.text(cells, "angle").lower() in ("optimize", "optimise"):
        return "optimize"
    angle = table.number(cells, "angle")
    return angle.value if angle else None


def _refuse_a_split_number(table: Cells, cells: list[str]) -> None:
    """Refuse a number that a decimal comma has cut in two.

    In a comma-separated file, -4,18 makes two cells, and the row grows by one.
    """
    if table.grid.separator == "," and len(cells) > len(table.grid.header):
        known = {column.index for column in table.by_field.values() if column.field not in ("note", "source", "unit")}
        for column in table.values:
            joined = ",".join(cells[column.index : column.index + 2])
            if column.index + 1 not in known and re.fullmatch(r"[-−]?\d+,\d+(\.\d+)?", joined):
                raise InputError(f"{joined} is split in two at its comma. Use a decimal point, and no other separator.")


def _is_marked(table: Cells, cells: list[str], field: str, prose: str, words: str) -> bool:
    """The column of this `field` decides. Tables of version 0.2.0 have none, and say it in `words` of their `prose`."""
    if field in table.by_field:
        return bool(table.answer(cells, field))
    return bool(re.search(rf"(?<!not )(?<!no longer )\b{words}", prose))


def _with_conventions(table: Cells, cells: list[str], row: Row) -> Row:
    """What the line says of how its value is meant."""
    counted, valence = table.text(cells, "counted").lower(), table.text(cells, "valence").lower() not in NO
    if counted not in _COUNTED:
        raise InputError(f"counted is {quoted(counted)}. Write lowest, for the lowest spin-orbit levels, or centres.")
    predicted = bool(table.answer(cells, "predicted"))
    return replace(
        with_constants(table, cells, row),
        lowest=_COUNTED[counted],
        computed=predicted or _is_marked(table, cells, "computed", row.source.partition(";")[0].lower(), "computed"),
        predicted=predicted,
        doubtful=_is_marked(table, cells, "doubtful", row.note, "doubtful"),
        A_computed=_is_marked(table, cells, "A_computed", row.note, "A is computed"),
        valence=valence,
        fit=row.fit and valence,
        products=table.text(cells, "products"),
    )


def _is_of_no_use(table: Cells, cells: list[str], place: str, notes: list[Note]) -> bool:
    """Whether a line is of a vibrationally excited level, or of a state whose term is not known."""
    state, v = table.text(cells, "state"), table.number(cells, "v")
    if v and v.value:
        text = f"{place}: the row has v = {v.value:g}, and is not used. Give the Te or T0 of its state."
        notes.append(Note("excited-vibration", text))
        return True
    if table.is_of_constants and is_letter(state.strip("()")) and state != "X":
        notes.append(Note("no-term-symbol", f"{place}: the state {state} has no term symbol, and is not used."))
        return True
    return False


def _line(
    levels: Levels, name: str, cells: list[str], place: str, excluded: Excluded, has_zpe: HasZpe, notes: list[Note]
) -> list[Row]:
    table = levels.table
    _refuse_a_split_number(table, cells)
    table.grid.check_width(cells)
    if not name:
        raise InputError("the molecule is missing. Name it in this row.")
    is_wanted = table.answer(cells, "fit") is not False
    molecule = parse_molecule(name)
    if _is_of_no_use(table, cells, place, notes):
        return []
    label = _label(table, cells)
    is_excluded = excluded(molecule, label) or bool(table.answer(cells, "exclude"))
    r, angle = _length(table, cells), _angle(table, cells)
    source, note = table.text(cells, "source"), table.text(cells, "note")
    row = Row(
        place,
        spelling(name),
        molecule,
        label,
        r=r,
        angle=angle,
        fit=is_wanted and not is_excluded,
        excluded=is_excluded,
        source=source,
        note=note,
        bundled=levels.bundled,
    )
    found = observations(table, levels.sides, cells, _with_conventions(table, cells, row), has_zpe, notes)
    stateless = [each for each in found if each.value and each.kind not in OF_THE_GROUND_STATE]
    if label == GROUND and stateless:
        raise InputError(f"a row of kind {stateless[0].kind} needs its state. Name it, as in a 1A1.")
    return found


def _with_its_state(table: Cells, cells: list[str], above: list[str]) -> list[str]:
    """A state is often written once for all its components or vibrational levels."""
    if table.text(cells, "state") or table.text(cells, "molecule") not in ("", table.text(above, "molecule")):
        return cells
    if table.text(cells, "omega") or table.text(cells, "v"):
        for column in table.choice.of("state", "letter"):
            cells = table.with_text(cells, column, table.text(above, column))
    return cells


def spelling(name: str) -> str:
    """A molecule as the user spelled it, less any LaTeX."""
    return re.sub(r"[ _]|\^(?!\d)", "", plain(name)) if re.search(r"[$\\{<]", name) else bare_formula(name)


def _open(source: Source, required: str) -> Cells:
    return Cells(read_grid(source, Layout(LEVEL_COLUMNS, (required,))), (required,), source.unit)


def _with_states_or_heats(source: Source) -> Cells:
    """A table of heats needs no column of states."""
    try:
        return _open(source, "state")
    except InputError:
        table = None
        with suppress(InputError):
            table = _open(source, "molecule")
        if table is None or not _has_heats(table):
            raise
        return table


def open_levels(source: Source, only: str | None = None) -> Levels:
    """The table of levels in a `source`. `only` names the molecule of a recipe that has no other."""
    table = _with_states_or_heats(source)
    return Levels(table, uncertainties(table), implied_molecule(table, source, only), source.bundled)


def _without_rotational_levels(table: Cells, lines: list[NamedLine], notes: list[Note]) -> list[NamedLine]:
    """The `lines` with J = 0 or with no J, if the table has that column."""
    column = rotational_column(table)
    rotating = {line for line, _, cells in lines if column and table.text(cells, column).strip("0.-")}
    remedy = "Give the Te or T0 of each state."
    if rotating and len(rotating) == len(lines):
        raise InputError(f"{table.grid.place(min(rotating))}: this and the other rows are rotational levels. {remedy}")
    if rotating:
        text = f"{table.grid.file}: rows with J or N above 0 are rotational levels, and are not used. {remedy}"
        notes.append(Note("rotational-levels", text))
    return [each for each in lines if each[0] not in rotating]


def read_levels(
    source: Source,
    problems: Problems,
    notes: list[Note],
    wanted: set[Molecule] | None = None,
    excluded: Excluded = lambda molecule, label: False,
    has_zpe: HasZpe = lambda row: False,
    only: str | None = None,
) -> list[Row]:
    """The rows in a `source` of the `wanted` molecules, or of all. Those `excluded` are not to be fitted.

    The D0 of a row that `has_zpe` needs none in the table.
    `only` names the molecule of a recipe that has no other.
    Faults go into `problems`, and remarks into `notes`.
    """
    levels = open_levels(source, only)
    table, grid = levels.table, levels.table.grid
    if not source.bundled:
        problems.readings.append(describe(table, levels.sides, levels.molecule))
    if not table.values and ({"angle", "dipole"}.isdisjoint(table.by_field) or table.unclear):
        raise no_energies(table)
    notes += [*table.notes, *unused(table)]
    rows: list[Row] = []
    above: list[str] = []
    strangers, before = [], len(problems.found)
    has_heats = _has_heats(table)  # such a table lists atoms and other molecules too
    lines = list(named_lines(table, levels.molecule, notes))
    for line, name, cells in _without_rotational_levels(table, lines, notes):
        cells = above = _with_its_state(table, cells, above)
        is_faulty = not name or name == "".join(cells)  # a row with the wrong separators is all one cell
        is_wanted = find_molecule(name) in wanted if wanted is not None else bool(find_molecule(name)) or not has_heats
        if is_wanted or is_faulty:
            with problems.at(grid.place(line), TableError):
                rows += _line(levels, name, cells, grid.place(line), excluded, has_zpe, notes)
        elif not find_molecule(name):
            strangers.append(quoted(name))
        if len(problems.found) - before >= MOST_FAULTS:
            raise InputError(
                f"{grid.place(line)}: reading stopped here, after {MOST_FAULTS:,} faults. Mend these first."
            )
    if strangers:
        text = f"{grid.name}: passed over the rows of {listed(strangers)}, which the model does not have."
        notes.append(Note("unknown-molecules", text))
    return rows
