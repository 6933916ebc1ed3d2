"""A table of levels as rows in eV, Å and degrees."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import get_close_matches

from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.core.thermal import TRANSLATION
from workbench.errors import InputError, Problems, TableError, listed, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.choice import LARGEST_LEVEL as LARGEST_LEVEL
from workbench.readers.tables.grid import read_grid
from workbench.readers.tables.headers import KINDS, LEVEL_COLUMNS, NO, kind_named, squeezed
from workbench.readers.tables.layout import Layout
from workbench.readers.tables.levels.advice import no_energies
from workbench.readers.tables.levels.bands import as_bands, band_of, by_its_wavelength
from workbench.readers.tables.levels.constants import (
    LONGEST_BOND,
    SHORTEST_BOND,
    is_of_the_lowest_level,
    with_constants,
)
from workbench.readers.tables.levels.names import NamedLine, implied_molecule, named_lines
from workbench.readers.tables.levels.qualifiers import Named, named
from workbench.readers.tables.levels.rotation import in_order_of_energy, rotational_column
from workbench.readers.tables.levels.values import HasZpe, observations
from workbench.readers.tables.reading import describe, unused
from workbench.readers.tables.rows import BAND, THERMOCHEMICAL, Angle, Row
from workbench.readers.tables.sides import Uncertainty, uncertainties
from workbench.readers.text.formulas import bare_formula, find_molecule, parse_molecule
from workbench.readers.text.heats import NO_TEMPERATURE
from workbench.readers.text.labels import GROUND, Label, is_letter, parse_label
from workbench.readers.text.numbers import is_blank
from workbench.readers.text.typography import plain

MOST_FAULTS = 1000
OF_THE_GROUND_STATE = (*THERMOCHEMICAL, "De", "D0")  # unless the row names another
_COUNTED = {"lowest": True, "": None} | dict.fromkeys(["centre", "centres", "center", "centers"], False)
_THERMAL_ELECTRON = re.compile("JANAF|NASA|Burcat|Gurvich", re.IGNORECASE)
Excluded = Callable[[Molecule, Label], bool]


@dataclass(frozen=True)
class Levels:
    """A table whose columns have been chosen."""

    table: Cells
    sides: list[Uncertainty]
    molecule: str | None  # of the rows that name none
    bundled: bool
    rotates: bool  # its rows are rotational levels or lines, and are taken as such
    has_heats: bool  # such a table lists atoms, other molecules and other properties too


def _has_heats(table: Cells) -> bool:
    """Whether a column, or a row's kind, is of thermochemistry."""
    kinds = table.grid.filled(table.by_field["kind"].index) if "kind" in table.by_field else []
    fields = {column.field for column in table.values} | set(map(kind_named, set(kinds)))
    stateless = () if "state" in table.by_field else ("De", "D0")  # energies of atomization
    return not fields.isdisjoint((*THERMOCHEMICAL, NO_TEMPERATURE, *stateless))


def _label(levels: Levels, cells: list[str], species: Named) -> Label:
    table = levels.table
    if is_blank(table.text(cells, "state")) and levels.has_heats:
        return Label(species.multiplicity, "") if species.multiplicity else GROUND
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
        lowest=_COUNTED[counted or ("" if row.label.symmetry else "lowest")],  # thermochemists always do
        computed=predicted or _is_marked(table, cells, "computed", row.source.partition(";")[0].lower(), "computed"),
        predicted=predicted,
        doubtful=_is_marked(table, cells, "doubtful", row.note, "doubtful"),
        A_computed=_is_marked(table, cells, "A_computed", row.note, "A is computed"),
        valence=valence,
        fit=row.fit and valence,
        products=table.text(cells, "products"),
    )


def _is_nearly_a_kind(text: str) -> bool:
    return bool(get_close_matches(squeezed(text), KINDS, cutoff=0.8))


def _is_of_no_use(levels: Levels, cells: list[str], place: str, notes: list[Note]) -> bool:
    """Whether a line is of an excited vibration that is no band, of another property, or of an unknown term."""
    table = levels.table
    state, v, kind = table.text(cells, "state"), table.number(cells, "v"), table.text(cells, "kind")
    if kind and "state" not in table.by_field and not kind_named(kind) and not _is_nearly_a_kind(kind):
        notes.append(Note("other-property", f"{table.grid.file}: the rows of {quoted(kind)} are not used."))
        return True
    if v and v.value and not levels.rotates and {"lower", "v_lower", "wavelength", BAND}.isdisjoint(table.by_field):
        text = f"{place}: the row has v = {v.value:g}, and is not used. For a band, head the column origin."
        notes.append(Note("excited-vibration", text))
        return True
    if table.is_of_constants and is_letter(state.strip("()")) and state != "X":
        notes.append(Note("no-term-symbol", f"{place}: the state {state} has no term symbol, and is not used."))
        return True
    return False


def _with_the_electron_at_rest(table: Cells, row: Row, notes: list[Note]) -> Row:
    """In the tables of JANAF and NASA the electron is a gas, which moves the heat of an ion at 298 K by 5RT/2."""
    charge, cited = row.molecule.atom.charge, " ".join([*table.grid.titles, row.source])
    if row.kind != "dHf298" or not charge or row.value is None or row.bundled or not _THERMAL_ELECTRON.search(cited):
        return row
    text = f"{table.grid.file}: the heats of ions are taken to count the electron as a gas, as JANAF's and NASA's do."
    notes.append(Note("thermal-electron", text))
    return replace(row, value=row.value - charge * TRANSLATION)


def _line(
    levels: Levels, species: Named, cells: list[str], place: str, excluded: Excluded, has_zpe: HasZpe, notes: list[Note]
) -> list[Row]:
    table, name = levels.table, species.name
    _refuse_a_split_number(table, cells)
    table.grid.check_width(cells)
    if not name:
        raise InputError("the molecule is missing. Name it in this row.")
    is_wanted = table.answer(cells, "fit") is not False
    molecule = parse_molecule(name)
    if _is_of_no_use(levels, cells, place, notes):
        return []
    label = _label(levels, cells, species)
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
        reaction=species.reaction,
    )
    row = _with_conventions(table, cells, row)
    found = by_its_wavelength(table, cells, row) or observations(table, levels.sides, cells, row, has_zpe, notes)
    found = as_bands(found, band_of(table, cells, label, levels.rotates)) if found else []
    found = [_with_the_electron_at_rest(table, each, notes) for each in found]
    stateless = [each for each in found if each.value and each.kind not in OF_THE_GROUND_STATE]
    if not label.symmetry and stateless:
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


def _exomol_header(cells: list[str]) -> list[str] | None:
    """A .states file has no header. It begins with a number, E, g and J, and has its parity and its state later on."""
    words = " ".join(cells).split()
    place = next((k for k, word in enumerate(words) if word in "+-" and words[k + 1 : k + 2] in (["e"], ["f"])), 0)
    if place < 4 or len(words) < place + 4 or not (words[0].isdigit() and words[2].isdigit()):
        return None
    optional = ["uncertainty (cm-1)", "lifetime", "Lande factor"][: place - 4]
    return ["number", "E (cm-1)", "g", "J", *optional, "parity", "rotationless", "state", "v", *["other"] * len(words)][
        : len(words)
    ]


def _open(source: Source, *required: str) -> Cells:
    return Cells(read_grid(source, Layout(LEVEL_COLUMNS, required, _exomol_header)), required, source.unit)


def _with_states_or_heats(source: Source) -> Cells:
    """A table of heats needs no column of states."""
    try:
        return _open(source, "state")
    except InputError:
        for required in (("molecule",), ()):
            with suppress(InputError):
                if _has_heats(table := _open(source, *required)):
                    return table
        raise


def open_levels(source: Source, only: str | None = None, has_curves: bool = False) -> Levels:
    """The table of levels in a `source`. `only` names the molecule of a recipe that has no other."""
    table = _with_states_or_heats(source)
    column = rotational_column(table) if has_curves else None
    rotates = column is not None and any(table.text(cells, column).strip("0.-") for _, cells in table.grid.rows)
    if rotates:
        table.take_the_quantum_numbers()
    molecule = implied_molecule(table, source, only)
    return Levels(table, uncertainties(table), molecule, source.bundled, rotates, _has_heats(table))


def _without_rotational_levels(table: Cells, lines: list[NamedLine], notes: list[Note]) -> list[NamedLine]:
    """The `lines` with J = 0 or with no J, if the table has that column."""
    column = rotational_column(table)
    rotating = {line for line, _, cells in lines if column and table.text(cells, column).strip("0.-")}
    remedy = "Give the Te or T0 of each state, or take a recipe with curves."
    if rotating and len(rotating) == len(lines):
        raise InputError(f"{table.grid.place(min(rotating))}: this and the other rows are rotational levels. {remedy}")
    if rotating:
        text = f"{table.grid.file}: rows with J or N above 0 are rotational levels, and are not used. {remedy}"
        notes.append(Note("rotational-levels", text))
    return [each for each in lines if each[0] not in rotating]


def _is_a_hydride(name: str) -> bool:
    return bool((molecule := find_molecule(name)) and molecule.is_hydride)


def _is_foreign(name: str, hydrides_only: bool) -> bool:
    """Whether a `name` in a table that has hydrides too is of a molecule without hydrogen, which is of no use."""
    has_no_hydrogen = bool(re.fullmatch(r"(?:[A-CE-GI-SU-Z][a-gi-z]?\d?|T[a-gi-z]\d?){2,}[-+]?", name))
    return has_no_hydrogen and (hydrides_only or not find_molecule(name))


def read_levels(
    source: Source,
    problems: Problems,
    notes: list[Note],
    wanted: set[Molecule] | None = None,
    excluded: Excluded = lambda molecule, label: False,
    has_zpe: HasZpe = lambda row: False,
    only: str | None = None,
    has_curves: bool = False,
) -> list[Row]:
    """The rows in a `source` of the `wanted` molecules, or of all. Those `excluded` are not to be fitted.

    The D0 of a row that `has_zpe` needs none in the table.
    `only` names the molecule of a recipe that has no other.
    A model that `has_curves` takes rotational levels, and no halides.
    Faults go into `problems`, and remarks into `notes`.
    """
    levels = open_levels(source, only, has_curves)
    table, grid = levels.table, levels.table.grid
    if not source.bundled:
        problems.readings.append(describe(table, levels.sides, levels.molecule))
    if not table.values and ({"angle", "dipole", "wavelength"}.isdisjoint(table.by_field) or table.unclear):
        raise no_energies(table)
    notes += [*table.notes, *unused(table)]
    rows: list[Row] = []
    above: list[str] = []
    strangers, before = [], len(problems.found)
    lines = list(named_lines(table, levels.molecule, notes))
    has_hydrides = any(map(_is_a_hydride, {name for _, name, _ in lines}))
    for line, name, cells in lines if levels.rotates else _without_rotational_levels(table, lines, notes):
        cells = above = _with_its_state(table, cells, above)
        with problems.at(grid.place(line), TableError):
            species = named(table, cells, name)
            molecule = find_molecule(species.name)
            is_faulty = not name or name == "".join(cells)  # a row with the wrong separators is all one cell
            is_foreign = (molecule is None and (levels.has_heats or wanted is not None)) or (
                has_hydrides and _is_foreign(species.name, has_curves)
            )
            if not species.is_a_gas:
                strangers.append(quoted(f"{name} ({table.text(cells, 'phase')})"))
            elif is_foreign and not is_faulty:
                strangers.append(quoted(name))
            elif is_faulty or wanted is None or molecule in wanted:
                rows += _line(levels, species, cells, grid.place(line), excluded, has_zpe, notes)
        if len(problems.found) - before >= MOST_FAULTS:
            raise InputError(
                f"{grid.place(line)}: reading stopped here, after {MOST_FAULTS:,} faults. Mend these first."
            )
    if strangers:
        text = f"{grid.name}: passed over the rows of {listed(strangers)}, which the model does not have."
        notes.append(Note("unknown-molecules", text))
    return in_order_of_energy(rows) if levels.rotates else rows
