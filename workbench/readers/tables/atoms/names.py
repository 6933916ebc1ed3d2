"""The atom, configuration and term of each line of a table of atomic levels, where a blank may mean "as above"."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from workbench.readers.tables.cells import Cells
from workbench.readers.text.numbers import is_blank, size_of
from workbench.readers.text.units import IN_EV

FINE_STRUCTURE = 0.03  # eV; the levels of a light atom's term are closer, and its terms are much further apart


@dataclass(frozen=True)
class Names:
    atom: str = ""
    configuration: str = ""
    term: str = ""  # empty if the level is assigned to none


def _is_double_spaced(table: Cells) -> bool:
    """Whether an empty row follows every row, even within the first term. Then it sets nothing apart."""
    grid = table.grid
    if len(grid.rows) < 3 or len(grid.after_a_gap) < len(grid.rows) - 1:
        return False
    return not table.text(grid.rows[1][1], "term")


def _continues(table: Cells, cells: list[str], term: list[list[str]]) -> bool:
    """Whether a level is so plainly one more of the `term` above that an empty row between them is a slip."""
    column = table.values[0]
    if not term or any(table.text(cells, "J") == table.text(level, "J") for level in term):
        return False
    own, last, unit = size_of(table.text(cells, column)), size_of(table.text(term[-1], column)), table.unit_of(column)
    return own is not None and last is not None and abs(own - last) * IN_EV.get(unit or "", 1.0) < FINE_STRUCTURE


def _atom(table: Cells, cells: list[str]) -> str:
    """NIST gives the charge in a column of its own: spectrum 1 is the neutral atom."""
    element, spectrum = table.text(cells, "atom"), table.text(cells, "spectrum")
    if not (element.isalpha() and spectrum):
        return element
    return element + "+" * (int(spectrum) - 1) if spectrum in tuple("123456") else f"{element} {spectrum}"


def named_levels(table: Cells) -> Iterator[tuple[int, list[str], Names]]:
    """Each line of a `table`, with its cells and its names.

    NIST leaves configuration and term blank on a term's further levels, and also on a level that it has not assigned.
    It sets such a level apart by an empty row, or else it repeats the names on every level that has them.
    """
    gaps = set() if _is_double_spaced(table) else table.grid.after_a_gap
    above, seen = Names(), dict[Names, list[list[str]]]()
    names_each_level = names_each_term = False
    for line, cells in table.grid.rows:
        if sum(map(bool, cells)) == 1 and not table.text(cells, table.values[0]):
            continue  # a caption
        term = "" if is_blank(table.text(cells, "term").strip("*°")) else table.text(cells, "term")
        own = Names(_atom(table, cells) or above.atom, table.text(cells, "configuration"), term)
        is_level = not (is_blank(table.text(cells, "J")) and is_blank(table.text(cells, "g")))
        if own.configuration or own.atom != above.atom:
            names_each_level |= bool(term) and own == above
            names_each_term |= own.configuration == above.configuration
            above = own
        elif term:  # under a configuration that is written once
            named = replace(above, term=term)
            is_apart = line in gaps and (names_each_term or named in seen)
            above = replace(above, term="") if is_apart else named
        elif names_each_level or not is_level or (line in gaps and not _continues(table, cells, seen.get(above, []))):
            above = replace(above, term="")
        seen.setdefault(above, []).append(cells)
        yield line, cells, above
