"""A table of computed energies as points: one row for each point, or one column for each state."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from workbench.core.atom import TERMS, Term
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.grid import read_grid
from workbench.readers.tables.headers import BASELINE_COLUMNS, Column, state_column
from workbench.readers.tables.layout import OF_A_STATE, Layout
from workbench.readers.tables.reading import describe, unused
from workbench.readers.text.formulas import find_molecule, parse_atom, parse_molecule
from workbench.readers.text.labels import parse_label
from workbench.readers.text.numbers import is_blank
from workbench.readers.text.units import DEGREES, IN_EV

UNCONVERGED = 0.5  # eV: the doubt of a point that did not converge, as large as the worst kinks of low states
SHORTEST, LONGEST = 0.2, 100.0  # Å


@dataclass(frozen=True)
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


def _kink_in_a_note(note: str) -> float:
    """Tables of version 0.2.0 have no column for it."""
    if found := re.match(r"kink of ([\d.]+) eV", note):
        return float(found[1])
    return UNCONVERGED if note.startswith("not converged") else 0.0


def _kink(table: Cells, cells: list[str]) -> float:
    size, doubtful = _optional_energy(table, cells, "kink"), table.answer(cells, "doubtful")
    if size is None and doubtful is None:
        return _kink_in_a_note(table.text(cells, "note"))
    return max(size or 0.0, UNCONVERGED if doubtful else 0.0)


def _frequencies(text: str) -> tuple[float, ...]:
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


def _optional_energy(table: Cells, cells: list[str], field: str) -> float | None:
    return _energy(table, cells, table.by_field[field]) if field in table.by_field else None


def _energy(table: Cells, cells: list[str], column: Column) -> float | None:
    if (found := table.measured(cells, column)) is None:
        return None
    if found[1] == DEGREES:
        raise InputError("an energy cannot be in degrees. Correct its unit.")
    return found[0].value * IN_EV[found[1] or "eV"]


def _length(table: Cells, cells: list[str]) -> float | None:
    if (length := table.number(cells, "r")) is None:
        return None
    r = length.value * table.length_unit()
    if not SHORTEST <= r <= LONGEST:
        raise InputError(f"r is {r:g} angstrom, which is no bond length. Give its unit in the header, as in r (bohr).")
    return r


def _state(table: Cells, cells: list[str]) -> State:
    label, root = parse_label(table.text(cells, "state")), table.number(cells, "root")
    if root and (root.value < 1 or root.value % 1 or label.root not in (None, root.value)):
        raise InputError(f"the root cannot be {root.value:g}. Count from 1, the lowest state of that symmetry.")
    return State(label.multiplicity, label.symmetry, int(root.value) if root else label.root or 1)


def _term(text: str, atom: Atom) -> Term:
    """The symbol alone means that of s², as an atom's ground term is usually written."""
    own = {name: term for name, term in TERMS.items() if term.n_s + term.n_p == atom.electrons}
    own |= {term.symbol: term for term in own.values() if term.n_s == 2}
    if " ".join(text.split()) not in own:
        raise InputError(f"{atom} has no term {quoted(text)}. Write it as in {list(own)[-1]} or {next(iter(own))}.")
    return own[" ".join(text.split())]


def _lone_atom(name: str, table: Cells, cells: list[str], place: str) -> Iterator[Point]:
    if (energy := _energy(table, cells, table.values[0])) is not None:
        atom = None if name == "H" else parse_atom(name)
        yield Point(place, atom, _term(table.text(cells, "state"), atom) if atom else None, energy)


def _points(table: Cells, cells: list[str], name: str, states: dict[Column, State], place: str) -> Iterator[Point]:
    table.grid.check_width(cells)
    if not states and re.fullmatch(r"[A-Z][a-z]?\d?[-+]*", name):
        yield from _lone_atom(name, table, cells, place)
        return
    molecule, r, angle = parse_molecule(name), _length(table, cells), table.number(cells, "angle")
    kink, zpe = _kink(table, cells), _optional_energy(table, cells, "zpe")
    frequencies = _frequencies(table.text(cells, "frequencies"))
    for column, state in (states or {table.values[0]: _state(table, cells)}).items():
        if (energy := _energy(table, cells, column)) is not None:
            yield Point(place, molecule, state, energy, r, angle.value if angle else None, kink, zpe, frequencies)


def _state_columns(table: Cells) -> dict[Column, State]:
    """The state of each column, if there is one for each. A unit that stands in only some headers holds for all."""
    grid = table.grid
    names = dict(enumerate(grid.header)) | {
        c.index: c.header if c.field == OF_A_STATE else "" for c in grid.columns if c.told
    }
    found = [each for index, name in names.items() if (each := state_column(index, name))]
    unit = next((column.rest for column, _ in found if column.rest), "")
    states = {Column(column.index, column.header, "energy", column.rest or unit): state for column, state in found}
    if len(set(states.values())) < len(states):
        place = grid.place(grid.header_line)
        raise InputError(f"{place}: two columns are of one state. Give the higher its root, as in (2)2Pi.")
    return states


def open_baseline(source: Source) -> tuple[Cells, dict[Column, State]]:
    """The table in a `source`, and the state of each column if it has one for each."""
    grid = read_grid(source, Layout(BASELINE_COLUMNS, (), by_state=True))
    table = Cells(grid, (), source.unit, largest=math.inf)
    states = {} if "state" in table.by_field and table.values else _state_columns(table)
    if states:
        table.take_as_values(list(states), math.inf)
    else:
        table.keep_one_value()
    return table, states


def read_points(
    source: Source, molecule: str, wanted: set[Molecule] | None, problems: Problems, notes: list[Note] | None = None
) -> list[Point]:
    """The points of the `wanted` molecules, or of all, and those of the lone atoms.

    `molecule` is the name of the one molecule of a table that does not name it.
    Faults go into `problems`, and remarks into `notes`.
    """
    table, states = open_baseline(source)
    if not source.bundled:
        problems.readings.append(describe(table, molecule=source.molecule))
    grid, head = table.grid, table.grid.place(table.grid.header_line)
    if not states and not ("state" in table.by_field and table.values):
        raise InputError(f"{head}: a baseline needs the columns state and energy, or one column for each state.")
    if notes is not None:
        notes += [*table.notes, *unused(table)]
    if "r" not in table.by_field and (unclear := [column for column in table.unclear if column.field == "r"]):
        raise InputError(f"{head}: {quoted(unclear[0].rest)} is no unit of length. Write r (angstrom) or r (bohr).")
    points: list[Point] = []
    for line, cells in grid.rows:
        if grid.is_caption(cells):
            continue
        molecule = molecule if is_blank(name := table.text(cells, "molecule")) else name
        if not molecule:
            raise InputError(
                f"{head}: the table does not name its molecule. Add a column, or give {{file: …, molecule: CH}}."
            )
        if wanted is None or find_molecule(molecule) in wanted or not find_molecule(molecule):
            with problems.at(grid.place(line), TableError):
                points += _points(table, cells, molecule, states, grid.place(line))
    return points


@cache
def bundled_points(source: Source) -> list[Point]:
    """All the points of a bundled table. It is long and has no faults, so it is read once."""
    return read_points(source, "", None, Problems())
