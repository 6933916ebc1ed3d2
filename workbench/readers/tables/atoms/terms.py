"""Atomic terms, from a table of term centres or from a NIST level export."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np

from workbench.core import atom as free_atom
from workbench.core.atom import L_LETTERS, Term
from workbench.core.molecule import Atom
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError, listed, nearest, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.atoms.names import named_levels
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.grid import read_grid
from workbench.readers.tables.headers import TERM_COLUMNS
from workbench.readers.tables.layout import Layout
from workbench.readers.tables.reading import describe
from workbench.readers.text.formulas import parse_atom
from workbench.readers.text.numbers import is_blank, size_of
from workbench.readers.text.typography import plain
from workbench.readers.text.units import DEGREES, to_ev

LARGEST_TERM = 200.0  # eV
_SHELL = re.compile(r"(\d{1,2}?|n)?([spdfghik])(?:(1[04]|\d)(?![spdfghik]))?")
_CLOSED = {"s": 2, "p": 6, "d": 10, "f": 14}
# About a level NIST may write brackets, an unknown offset such as +x, a letter, and marks of doubt.
_FRAME = re.compile(r"^[\[(]|(\]|(?<!\(\d)(?<!\(\d\d)\))?( ?\+ ?[a-z]|(?<![A-Za-z/]) ?[A-Za-z])?[ ?&†*]*$")
Weighted = tuple[int, float]  # a level's 2J + 1 and its energy


@dataclass
class AtomTerms:
    energies: dict[Term, float] = field(default_factory=dict)  # eV above the ground term's centre
    estimates: set[Term] = field(default_factory=set)  # those that the table itself marks as not measured
    sources: list[str] = field(default_factory=list)
    centre: float = 0.0  # of the ground term, above its lowest J level
    splitting: float = 0.0  # between its lowest and its highest
    levels: dict[tuple[Term, int], float] = field(default_factory=dict)  # by term and 2J + 1, as the table counts them


@dataclass(frozen=True)
class Level:
    name: str  # its J or its g, as written
    weights: tuple[int, ...]  # several if its J is in doubt
    energy: float


def _degeneracy(term: Term) -> int:
    return term.multiplicity * (2 * term.L + 1)


@lru_cache(maxsize=4096)
def _valence_shell(text: str, period: int) -> tuple[int, int] | None:
    """(n_s, n_p), or None if an electron lies outside the valence shell."""
    text = re.sub(r"\[\w+\]|\([^()]*\)|<[^<>]*>", ".", re.sub(r"[\^?]", "", plain(text[:200]).lower())).strip(". ")
    if short := re.fullmatch(r"(?:s(\d?))?[ .]?(?:p(\d?))?", text):  # s2p2, sp3, p4
        n_s, n_p = (0 if count is None else int(count or 1) for count in short.groups())
        return (n_s, n_p) if text else None
    if re.sub(r"[ .]", "", _SHELL.sub("", text)):
        return None
    counts = {"s": 0, "p": 0}
    for n, letter, count in _SHELL.findall(text):
        if n == str(period) and letter in counts:
            counts[letter] += int(count or 1)
        elif not (n.isdigit() and int(n) < period and int(count or 1) == _CLOSED.get(letter)):
            return None
    return counts["s"], counts["p"]


@lru_cache(maxsize=4096)
def _term(text: str, shell: tuple[int, int], atom: Atom) -> Term:
    if shell == (0, atom.electrons - 2):  # a closed s shell often goes without saying, as in 5p3
        shell = 2, shell[1]
    if sum(shell) != atom.electrons or not 1 <= atom.electrons <= 8:
        raise InputError(
            f"s{shell[0]}p{shell[1]} has {sum(shell)} electrons, but {atom} has {atom.electrons}. Check the atom and "
            f"its charge: NIST's C II is C+."
        )
    valid = {term.symbol: term for term in free_atom.terms(atom.electrons) if term.n_s == shell[0]}
    found = re.fullmatch(rf"[a-z]?(\d[{L_LETTERS}])[*°o?]*", re.sub("[ ^_]", "", plain(text)), re.IGNORECASE)
    if not found or found[1].upper() not in valid:
        raise InputError(f"s{shell[0]}p{shell[1]} has no term {quoted(text)}. {nearest(text, valid)}")
    return valid[found[1].upper()]


@lru_cache(maxsize=4096)
def _weights(j: str, g: str, term: Term) -> tuple[int, ...]:
    """Σ (2J + 1) over the levels on one line: one sum for each that `j` allows, as 1/2 or 3/2 allows two.

    Without J it is `g`, and with neither the line is the whole term.
    """
    whole = _degeneracy(term)
    allowed = range(abs(2 * term.L + 1 - term.multiplicity) + 1, 2 * term.L + term.multiplicity + 1, 2)
    if is_blank(j):
        sums = {sum(levels) for count in range(1, len(allowed) + 1) for levels in combinations(allowed, count)}
        if not is_blank(g) and size_of(g) not in sums:
            raise InputError(f"{term} has no level with g = {quoted(g)}. Give 2J + 1.")
        return (whole if is_blank(g) else int(size_of(g) or 0),)
    found = []
    for choice in re.sub(r"(?<![\d/.])(\d),5(?![\d/])", r"\1.5", plain(j[:80]).strip("?()")).split("or"):
        parts = [part.strip(" ?") for part in choice.split(",")]
        weights = [2 * Fraction(part) + 1 if re.fullmatch(r"\d(/2|\.[05])?", part, re.ASCII) else 0 for part in parts]
        if not all(weight in allowed for weight in weights):
            raise InputError(f"{term} has no level with J = {quoted(j)}. Check that no spreadsheet made a date of it.")
        found.append(int(sum(weights)))
    return tuple(found)


def _nist_header(cells: list[str]) -> list[str] | None:
    """An export cut out from under its header still begins: configuration, term, J, level."""
    if len(cells) >= 4 and re.match(r"\d[sp]", cells[0]) and re.match(r"\d[SPD]", cells[1]):
        g = len(cells) > 4 and re.fullmatch(r"\d(/2)?", cells[2]) and cells[3] == str(2 * Fraction(cells[2]) + 1)
        return ["configuration", "term", "J", *(["g"] if g else []), "level", *["other"] * len(cells)]
    return None


def _energy(table: Cells, cells: list[str], source: Source) -> tuple[float, bool] | None:
    """A level in eV, and whether it is an estimate. NIST brackets the levels that were not measured."""
    column, text = table.values[0], table.text(cells, table.values[0])[:200]
    marked = text[:1] in ("[", "(") or bool(table.text(cells, "prefix"))
    if (bare := _FRAME.sub("", text)) != text and not is_blank(text):
        cells = table.with_text(cells, column, bare)
    found = table.measured(cells, column)
    if found is None:
        return None
    number, unit = found
    if unit == DEGREES or (unit is None and "atom" not in table.by_field):
        raise InputError(
            f"the levels have no unit of energy. Give it as in --atoms {source.atom}={source.name}:cm-1, or in the "
            f"recipe as atoms: {{{source.atom}: {{file: {source.name}, unit: cm-1}}}}."
        )
    return to_ev(number.value, unit, LARGEST_TERM), marked or "estimate" in table.text(cells, "note").lower()


def _centres(atom: Atom, levels: dict[Term, list[Weighted]], notes: list[Note]) -> dict[Term, float]:
    centres = {}
    for term, own in levels.items():
        weight = sum(g for g, _ in own)
        centres[term] = sum(g * energy for g, energy in own) / weight
        if weight < _degeneracy(term):
            text = f"{atom} {term}: some of its J levels are missing, so its centre is that of the others."
            notes.append(Note("missing-levels", text, [atom]))
    ground = free_atom.terms(atom.electrons)[0]
    if ground not in centres:
        raise InputError(f"{atom} lacks its ground term, {ground}, from which energies are measured. Add it.")
    if below := [str(term) for term, energy in centres.items() if energy < centres[ground]]:
        raise InputError(f"{listed(below)} of {atom} lies below the ground term, {ground}. Check the signs and labels.")
    return {term: energy - centres[ground] for term, energy in centres.items()}


def _weighted(levels: list[Level]) -> list[Weighted]:
    """A level whose J is in doubt takes the first that no other level has."""
    found: list[Weighted] = []
    for level in sorted(levels, key=lambda each: len(each.weights)):
        free = [weight for weight in level.weights if weight not in [g for g, _ in found]]
        found.append(((free or level.weights)[0], level.energy))
    return found


def _add(atom: Atom, term: Term, levels: list[Level], level: Level, notes: list[Note]) -> None:
    repeated = len(level.weights) == 1 and any(other.name == level.name for other in levels)
    if repeated or sum(g for g, _ in _weighted([*levels, level])) > _degeneracy(term):
        raise InputError(f"{atom} {term} is given twice. Keep one row for each term or level.")
    if len(level.weights) > 1:
        text = (
            f"{atom} {term}: the level with J = {level.name} is given the first of these values that no other "
            f"level of the term has."
        )
        notes.append(Note("doubtful-J", text, [atom]))
    levels.append(level)


def _open(source: Source, problems: Problems, notes: list[Note]) -> Cells:
    """The table of atomic terms or levels in a `source`, if it has energies and its atom is known."""
    required = ("configuration", "term")
    table = Cells(read_grid(source, Layout(TERM_COLUMNS, required, _nist_header)), required, source.unit, LARGEST_TERM)
    table.keep_one_value()
    if not source.bundled:
        problems.readings.append(describe(table))
    notes += table.notes
    if not table.values:
        header = table.grid.place(table.grid.header_line)
        raise InputError(f"{header}: no column holds energies. Head one Level (cm-1) or Level (eV).")
    if "atom" not in table.by_field and not source.atom:
        raise InputError(
            f"{source.name} does not name its atom. Give it as in --atoms C={source.name}, or in the recipe as "
            f"atoms: {{C: {source.name}}}."
        )
    return table


def _take_the_centres(atom: Atom, entry: AtomTerms, levels: dict[Term, list[Level]], notes: list[Note]) -> None:
    """Fill the `entry` of an `atom` from the `levels` of its terms."""
    weighted = {term: _weighted(own) for term, own in levels.items()}
    entry.energies = _centres(atom, weighted, notes)
    weights, ground = zip(*weighted[free_atom.terms(atom.electrons)[0]], strict=True)
    entry.centre = float(np.average(ground, weights=weights)) - min(ground)
    entry.splitting = max(ground) - min(ground)
    entry.levels = {(term, g): energy for term, own in weighted.items() for g, energy in own}


def read_terms(
    source: Source, problems: Problems, notes: list[Note], wanted: set[Atom] | None = None
) -> dict[Atom, AtomTerms]:
    """The terms of each `wanted` atom in the file."""
    table = _open(source, problems, notes)
    grid, export = table.grid, "atom" not in table.by_field
    found: dict[Atom, AtomTerms] = {}
    levels: dict[Atom, dict[Term, list[Level]]] = {}
    for line, cells, names in named_levels(table):
        before = len(problems.found)
        with problems.at(grid.place(line), TableError):
            atom = parse_atom(names.atom or source.atom or "")
            if (source.atom and atom != parse_atom(source.atom)) or (wanted is not None and atom not in wanted):
                continue
            shell = _valence_shell(names.configuration, atom.period)
            if shell is None and not export and not re.search(r"\d[spdfg]", names.configuration):
                raise InputError(
                    f"{quoted(names.configuration)} is not a configuration. Write it as in s2p2 or 2s.2p3."
                )
            if shell is None:
                continue
            grid.check_width(cells)
            if not names.term and export:
                text = f"{grid.place(line)}: the level is assigned to no term, and is not used."
                notes.append(Note("unassigned-level", text))
                continue
            term, j, g = _term(names.term, shell, atom), table.text(cells, "J"), table.text(cells, "g")
            if energy := _energy(table, cells, source):
                level = Level(j or g, _weights(j, g, term), energy[0])
                _add(atom, term, levels.setdefault(atom, {}).setdefault(term, []), level, notes)
                entry = found.setdefault(atom, AtomTerms())
                entry.estimates |= {term} if energy[1] else set()
                entry.sources.append(source.name if export else table.text(cells, "source") or source.name)
        if export and len(problems.found) > before:
            return {}  # the fault is the whole file's: its atom, or its unit
    for atom, entry in found.items():
        with problems.at(source.name, TableError):
            _take_the_centres(atom, entry, levels[atom], notes)
    if source.atom and not found and (wanted is None or parse_atom(source.atom) in wanted):
        raise InputError(f"{source.name} holds no valence terms of {source.atom}. Check the atom and its charge.")
    return {atom: entry for atom, entry in found.items() if entry.energies}
