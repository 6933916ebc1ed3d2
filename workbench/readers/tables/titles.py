"""What a table's title and comments say: the unit of a column that names none, and the molecule."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from workbench.errors import InputError, listed, quoted
from workbench.readers.tables.grid import Grid
from workbench.readers.tables.headers import CONSTANTS, LEVEL_COLUMNS, NUMERIC_FIELDS, VALUE_FIELDS, Column, squeezed
from workbench.readers.text.formulas import find_molecule
from workbench.readers.text.typography import plain
from workbench.readers.text.units import IN_EV, find_unit, length_in_angstrom

SMALLEST_TOP = 0.02  # eV: a column whose largest number is below this is no column of electronic energies
LONGEST = 20_000  # characters that are searched
# These spell a unit, but also an element, a name or a kind of state. They count only as in "in Ha" or "(Ha)".
_ALSO_WORDS = {"ha", "eh", "au", "ry", "ryd", "rydberg", "hartree", "volt", "cm", "a", "aa", "pm", "nm", "kayser"}
_ANNOUNCING = ("in", "(", "[", ":", "=", "/", "unit", "units", "of")
# After these, as in 1 eV = 8065.5 cm-1 or "converted from hartree", a unit says nothing of this table.
_A_CONVERSION = re.compile(r"[-+~]?[\d.,]+(e[-+]?\d+)?|from|per")
_WORD = re.compile(r"[(\[]|[^\s()\[\]=:]+|[=:]")
_QUANTITIES = NUMERIC_FIELDS | set(CONSTANTS.values())
_OTHER_WORDS = dict.fromkeys(["frequencies", "frequency"], "omega_e") | {"uncertainties": "uncertainty", "zpes": "zpe"}
_OTHER_WORDS |= dict.fromkeys(["distances", "lengths", "bondlengths"], "r") | {"errors": "uncertainty"}


@dataclass(frozen=True)
class Mention:
    unit: str
    about: frozenset[str]  # the fields that are named before it; none if it is about the whole table


def _subject(word: str) -> str | None:
    if word in ("A", "a", "be", "Be", "we", "We", "He", "Ge"):  # far more often words or elements than constants
        return None
    field = _OTHER_WORDS.get(squeezed(word)) or LEVEL_COLUMNS.get(squeezed(word))
    return field if field in _QUANTITIES else None


def _words(clause: str) -> list[str]:
    """The / of energies/a.u. parts two words, and that of kJ/mol does not."""
    text = re.sub(r"(?<!\b1)/(?!mol)", " / ", plain(clause))
    return [word.rstrip(",") for word in _WORD.findall(text) if word.rstrip(",")]


def _unit_at(words: list[str], at: int) -> str | None:
    """The unit of energy or length that begins at this word."""
    before, word, after = ["", *words, ""][at : at + 3]
    if word in "([/":
        return None
    if after not in "([" and (of_two_words := _any_unit(f"{word} {after}")):
        return of_two_words
    is_announced = before.lower() in _ANNOUNCING or after.lower().startswith("unit")
    return _any_unit(word) if is_announced or word == "hartree" or squeezed(word) not in _ALSO_WORDS else None


def _mentions(clause: str) -> Iterator[Mention]:
    words, about = _words(clause), set[str]()
    for at, word in enumerate(words):
        if unit := _unit_at(words, at):
            if not (at and _A_CONVERSION.fullmatch(words[at - 1])):
                yield Mention(unit, frozenset(about))
            about = set()
        elif field := _subject(word):
            about.add(field)
        elif word.endswith("."):
            about = set()


def _all_mentions(grid: Grid) -> list[Mention]:
    clauses = re.split("[;\n]", "\n".join([*grid.titles, *grid.comments])[:LONGEST])
    return [mention for clause in clauses for mention in _mentions(clause)]


def _any_unit(text: str) -> str | None:
    if (unit := find_unit(text)) in IN_EV:
        return unit
    return text if length_in_angstrom(text) else None


def unit_for(grid: Grid, column: Column, sizes: list[float], largest: float) -> str | None:
    """The unit that the words about a `grid` give a `column`. In it, its `sizes` must not pass `largest` eV."""
    mentions = [mention for mention in _all_mentions(grid) if mention.unit in IN_EV]
    fields = VALUE_FIELDS if column.field == "energy" else {column.field}  # its rows may be of any kind
    own = [mention.unit for mention in mentions if fields & mention.about]
    if column.field not in VALUE_FIELDS:
        return own[0] if len(set(own)) == 1 else None
    general = [mention.unit for mention in mentions if not mention.about or "energy" in mention.about]
    top = max(map(abs, sizes), default=0.0)
    stated = list(dict.fromkeys(own or general))
    units = [unit for unit in stated if top * IN_EV[unit] >= SMALLEST_TOP]
    if len(units) > 1:
        units = [unit for unit in units if top * IN_EV[unit] <= largest] or units
    if len(units) > 1:
        raise InputError(
            f"{grid.place(grid.header_line)}: {quoted(column.header)} has no unit, and the text about the table speaks "
            f"of {listed(units)}. Put the unit in the header, as in {column.header} ({units[0]})."
        )
    if not units and len(stated) == 1 and top > largest:  # too small in the unit stated, but too large for eV
        return stated[0]
    return units[0] if units else None


def length_unit(grid: Grid) -> str | None:
    """The unit that the words about a `grid` give its bond lengths."""
    units = {"bohr" if m.unit == "hartree" else m.unit for m in _all_mentions(grid) if "r" in m.about}
    lengths = [unit for unit in units if length_in_angstrom(unit)]
    return lengths[0] if len(lengths) == 1 else None


def is_all_in_atomic_units(grid: Grid) -> bool:
    """Whether the words about a `grid` give atomic units to no quantity in particular, and so to its lengths too."""
    is_general = any(mention.unit == "hartree" and not mention.about for mention in _all_mentions(grid))
    return is_general and bool(re.search(r"(?i)atomic units|\ba\.?u\b", " ".join([*grid.titles, *grid.comments])))


def molecule_in_title(grid: Grid) -> str | None:
    """The hydride that the title of a `grid` names, if it names only one."""
    words = [word.strip(".") for word in re.split(r"[\s,;:\"#{}]+", plain(" ".join(grid.titles)[:LONGEST]))]
    words = [word if find_molecule(word) else word.strip("()") for word in words if "H" in word and len(word) < 20]
    found = {molecule: word for word in reversed(words) if (molecule := find_molecule(word))}
    return next(iter(found.values())) if len(found) == 1 else None
