"""Which molecule each line of a table is of. It may stand on every line, once above several, or outside the table."""

import re
from collections.abc import Iterator

from workbench.core.notes import Note
from workbench.errors import InputError, quoted
from workbench.readers.sources import Source
from workbench.readers.tables.cells import Cells
from workbench.readers.tables.headers import squeezed
from workbench.readers.tables.titles import molecule_in_title
from workbench.readers.text.formulas import find_molecule, parse_molecule
from workbench.readers.text.labels import is_label
from workbench.readers.text.numbers import is_blank

NamedLine = tuple[int, str, list[str]]  # its number, its molecule and its cells
_DITTO = ('"', "''", "〃", "”", "ditto", "do.")


def _heading(cells: list[str]) -> str | None:
    """The molecule that stands alone on a line, above its states."""
    filled = [cell for cell in cells if cell]
    name = filled[0].removesuffix(":") if len(filled) == 1 else ""
    return name if len(name) < 40 and find_molecule(name) else None


def implied_molecule(table: Cells, source: Source, only: str | None) -> str | None:
    """The molecule of a table with no column for it: from its `source`, its title, or the recipe's `only` one."""
    column = table.by_field.get("molecule")
    names = table.grid.filled(column.index) if column else []
    dispensable = column and (source.molecule or squeezed(column.header) == "name" or not names)
    if column and dispensable and not any(find_molecule(name[:40]) for name in names):
        table.pass_over(column, "it holds no formulas")
    if source.molecule or "molecule" in table.by_field:
        return source.molecule
    in_title = molecule_in_title(table.grid)
    if in_title and only and find_molecule(in_title) != find_molecule(only):
        raise InputError(
            f"{table.grid.place(table.grid.header_line)}: the table has no Molecule column, and its title speaks of "
            f"{in_title} but the recipe of {only}. Say which it is, as in {{file: {source.name}, molecule: {only}}}."
        )
    if in_title and not only:
        text = f"{source.file}: the rows are taken to be of {in_title}, which the title names."
        table.notes.append(Note("molecule-in-title", text, [parse_molecule(in_title)]))
    return only or in_title


def _is_row(text: str) -> bool:
    """Whether a lone cell is a whole row with the wrong separators."""
    first, *rest = re.split(r"[,;|\s]", text[:200], maxsplit=1)
    return bool(find_molecule(first) and re.search(r"\d", "".join(rest)))


def named_lines(table: Cells, implied: str | None, notes: list[Note]) -> Iterator[NamedLine]:
    """Each line of a `table` that is a row, with the name of its molecule. Remarks go into `notes`."""
    grid, name, has_column = table.grid, implied or "", "molecule" in table.by_field
    for line, cells in grid.rows:
        filled, own = [cell for cell in cells if cell], table.text(cells, "molecule")
        if heading := _heading(cells):
            name = heading
        elif len(filled) == 1 and _is_row(filled[0]):
            yield line, filled[0], cells
        elif len(filled) == 1 and not is_label(table.text(cells, "state")):
            text = f"{grid.place(line)}: {quoted(filled[0])} stands alone, and is taken for a comment."
            notes.append(Note("comment-line", text))
        elif name or has_column:
            if not is_blank(own) and own not in _DITTO:
                name = own
            elif has_column and name and not implied:
                text = f"{grid.file}: a row with no molecule is taken to be of the one above it."
                notes.append(Note("molecule-above", text))
            yield line, name, cells
        else:
            raise InputError(
                f"{grid.place(grid.header_line)}: the table has no Molecule column. Add one, or name it as in "
                f"--data CH={grid.name}, or in the recipe as {{file: {grid.name}, molecule: CH}}."
            )
