"""A table of computed energies as points: one row for each point, or one column for each state."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from workbench.core.atom import TERMS, Term
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.curves.blocks import Block, read_blocks
from workbench.readers.tables.curves.columns import Series, lost_curves, no_curves, open_block
from workbench.readers.tables.headers import Column
from workbench.readers.tables.reading import describe, unused
from workbench.readers.tables.titles import molecule_in_title
from workbench.readers.text.curve_labels import curve_label
from workbench.readers.text.formulas import find_molecule, parse_atom, parse_molecule
from workbench.readers.text.labels import Label
from workbench.readers.text.numbers import is_blank, refuse_an_unsigned_bracket
from workbench.readers.text.typography import plain
from workbench.readers.text.units import DEGREES, IN_EV, find_length_unit, length_in_angstrom

UNCONVERGED = 0.5  # eV: the doubt of a point that did not converge, as large as the worst kinks of low states
INFINITY = ("inf", "infinity", "infty", "∞", "+inf", "limit", "asymptote")
DIHYDROGEN = "H2"  # `compute` gives it for reactions, but no model corrects it
OUR_OWN = "# Written by workbench compute"


@dataclass(frozen=True)
class Units:
    """The units in which a point was read."""

    length: str = "angstrom"
    energy: str = "eV"


@dataclass(frozen=True, slots=True)
class Point:
    place: str
    species: Molecule | Atom | None  # None for the hydrogen atom
    state: State | Term | None
    energy: float
    r: float | None = None
    angle: float | None = None
    kink: float = 0.0  # how far it may lie off its curve, in eV
    zpe: float | None = None
    frequencies: tuple[float, ...] = ()  # in cm⁻¹. An imaginary one is negative
    force_constants: str = ""  # as `compute` wrote them: few are ever needed
    label: Label | None = None  # of a molecule's state, as it was written
    series: str = ""  # it tells two curves with one label apart
    units: Units = Units()
    examined: bool = False  # by `compute`, which marks its own kinks
    bundled: bool = False


def _kink_in_a_note(note: str) -> float:
    """Tables of version 0.2.0 have no column for it."""
    if found := re.match(r"kink of ([\d.]+) eV", note):
        return float(found[1])
    return UNCONVERGED if note.startswith("not converged") else 0.0


def _kink(table: Cells, cells: list[str]) -> float:
    size, doubtful = _energy(table, cells, "kink"), table.answer(cells, "doubtful")
    if size is None and doubtful is None:
        return _kink_in_a_note(note) if (note := table.text(cells, "note")) else 0.0
    return max(size or 0.0, UNCONVERGED if doubtful else 0.0)


def _frequencies(text: str) -> tuple[float, ...]:
    if not text:
        return ()
    words = re.findall(r"[^\s,;]+", text)
    try:
        found = tuple(-float(word[:-1]) if word.endswith("i") else float(word) for word in words)
    except ValueError:
        found = (math.nan,)
    if not all(map(math.isfinite, found)):
        raise InputError(
            f"the frequencies are {quoted(text)}. Write them in cm-1 with spaces between, as in 3130 1340."
        )
    return found


def _energy_and_unit(table: Cells, cells: list[str], column: Column) -> tuple[float, str] | None:
    """The energy in eV, and the unit in which it was written."""
    if (found := table.measured(cells, column)) is None:
        return None
    number, unit = found[0], found[1] or "eV"
    if unit == DEGREES:
        raise InputError("an energy cannot be in degrees. Correct its unit.")
    if number.doubtful:
        refuse_an_unsigned_bracket(table.text(cells, column))
    return number.value * IN_EV[unit], unit


def _energy(table: Cells, cells: list[str], field: str | Column) -> float | None:
    if not table.text(cells, field):
        return None
    found = _energy_and_unit(table, cells, table.by_field[field] if isinstance(field, str) else field)
    return found[0] if found else None


def _length(table: Cells, cells: list[str], series: Series) -> float | None:
    if series.lengths is None:
        return None
    text = table.text(cells, series.lengths)
    if not text[-1:].isdigit() and plain(text).lower() in INFINITY:
        return math.inf
    length = table.number(cells, series.lengths)
    if length and length.value <= 0:
        raise InputError(f"r is {length.value:g}, which is no bond length. Remove the row.")
    return length.value * (length_in_angstrom(series.length_unit) or 1.0) if length else None


@lru_cache(maxsize=4096)
def _with_root(label: Label, root: int) -> Label:
    """The thousands of points of a table share a few labels."""
    return replace(label, root=root)


def _label(table: Cells, cells: list[str]) -> Label:
    label, root = curve_label(table.text(cells, "state")), table.number(cells, "root")
    if root and (root.value < 1 or root.value % 1 or label.root not in (None, root.value)):
        raise InputError(f"the root cannot be {root.value:g}. Count from 1, the lowest state of that symmetry.")
    return _with_root(label, int(root.value)) if root else label


def _term(text: str, atom: Atom) -> Term:
    """The symbol alone means that of s², as an atom's ground term is usually written."""
    own = {name: term for name, term in TERMS.items() if term.n_s + term.n_p == atom.electrons}
    own |= {term.symbol: term for term in own.values() if term.promoted == 0}
    if " ".join(text.split()) not in own:
        raise InputError(f"{atom} has no term {quoted(text)}. Write it as in {list(own)[-1]} or {next(iter(own))}.")
    return own[" ".join(text.split())]


def _lone_atom(name: str, table: Cells, cells: list[str], place: str) -> Iterator[Point]:
    if (energy := _energy(table, cells, table.values[0])) is not None:
        atom = None if name == "H" else parse_atom(name)
        yield Point(place, atom, _term(table.text(cells, "state"), atom) if atom else None, energy)


def _point(
    table: Cells, cells: list[str], molecule: Molecule, series: Series, place: str, bundled: bool
) -> Iterator[Point]:
    if (found := _energy_and_unit(table, cells, series.energies)) is None:
        return
    energy, unit = found
    label, angle = series.state or _label(table, cells), table.number(cells, "angle")
    yield Point(
        place,
        molecule,
        label.state,
        energy,
        r=_length(table, cells, series),
        angle=angle.value if angle else None,
        kink=_kink(table, cells),
        zpe=_energy(table, cells, "zpe"),
        frequencies=_frequencies(table.text(cells, "frequencies")),
        force_constants=table.text(cells, "force_constants"),
        label=label,
        series=series.name,
        units=Units(find_length_unit(series.length_unit) or "angstrom", unit),
        examined=any(title.startswith(OUR_OWN) for title in table.grid.titles),
        bundled=bundled,
    )


def _points(
    table: Cells, cells: list[str], name: str, series: list[Series], place: str, bundled: bool
) -> Iterator[Point]:
    table.grid.check_width(cells)
    if series[0].state is None and re.fullmatch(r"[A-Z][a-z]?\d?[-+]*", name):
        yield from _lone_atom(name, table, cells, place)
        return
    for each in series:
        yield from _point(table, cells, parse_molecule(name), each, place, bundled)


def _named_rows(table: Cells, molecule: str) -> Iterator[tuple[int, str, list[str]]]:
    """Each row with its molecule. That, and a state with its root, may be written once for the rows below."""
    grid, above = table.grid, list[str]()
    for line, cells in grid.rows:
        if grid.is_caption(cells):
            continue
        if not table.text(cells, "state") and table.text(cells, "molecule") in ("", molecule):
            for column in table.choice.of("state", "root"):
                cells = table.with_text(cells, column, table.text(cells, column) or table.text(above, column))
        molecule, above = molecule if is_blank(name := table.text(cells, "molecule")) else name, cells
        if not molecule:
            raise InputError(
                f"{grid.place(grid.header_line)}: the table does not name its molecule. Add a column, or give "
                f"{{file: {grid.name}, molecule: CH}}."
            )
        yield line, molecule, cells


def _molecule_of(block: Block, given: str) -> str:
    """The molecule that a `block` names, or else the `given` one. Duo knows no charges, so there a given ion wins."""
    own, other = find_molecule(block.molecule), find_molecule(given)
    if own and not (block.number and other and other.atom.element == own.atom.element):
        return block.molecule
    return given or molecule_in_title(block.grid) or ""


def _runs_on_across_the_line(table: Cells, lengths: Column) -> bool:
    """Whether the column after next is not read, and has a length between each two of the column of `lengths`."""
    r, others = (table.grid.sizes(lengths.index + step) for step in (0, 2))
    is_read = any(column.index == lengths.index + 2 for column in table.choice.taken)
    steps = list(zip(r, others, r[1:], strict=False))
    return not is_read and len(steps) > 2 and all(first < other < second for first, other, second in steps)


def _refuse_the_unreadable(table: Cells, series: list[Series]) -> None:
    if not series:
        raise no_curves(table)
    if series[0].lengths and _runs_on_across_the_line(table, series[0].lengths):
        raise InputError(
            f"{table.grid.place(table.grid.header_line)}: the table has several pairs of r and energy on each line, as "
            f"an input of LEVEL may. Put one pair on each line."
        )
    if series[0].lengths is None and (unclear := [column for column in table.unclear if column.field == "r"]):
        head = table.grid.place(table.grid.header_line)
        raise InputError(f"{head}: {quoted(unclear[0].rest)} is no unit of length. Write r (angstrom) or r (bohr).")


def read_points(
    source: Source,
    molecule: str,
    wanted: set[Molecule] | None,
    problems: Problems,
    notes: list[Note] | None = None,
    warnings: list[Note] | None = None,
) -> list[Point]:
    """The points of the `wanted` molecules, or of all, and those of the lone atoms.

    `molecule` is the name of the one molecule of a table that does not name it.
    Faults go into `problems`, remarks into `notes`, and doubts into `warnings`.
    """
    points: list[Point] = []
    series: list[Series] = []
    for block in read_blocks(source):
        table, series = open_block(source, block, series)
        if not source.bundled and (reading := describe(table, molecule=source.molecule)) not in problems.readings:
            problems.readings.append(reading)
        _refuse_the_unreadable(table, series)
        if notes is not None and warnings is not None:
            notes += [*table.notes, *unused(table)]
            warnings += [*block.warnings, *lost_curves(table, series)]
        for line, name, cells in _named_rows(table, _molecule_of(block, molecule)):
            if name == DIHYDROGEN:
                continue
            if wanted is None or find_molecule(name) in wanted or not find_molecule(name):
                place = table.grid.place(line)
                with problems.at(place, TableError):
                    points += _points(table, cells, name, series, place, source.bundled)
    return points


@cache
def bundled_points(source: Source) -> list[Point]:
    """All the points of a bundled table. It is long and has no faults, so it is read once."""
    return read_points(source, "", None, Problems())
