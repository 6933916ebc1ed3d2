"""What to tell a user whose table has no column of energies that we know."""

from workbench.errors import InputError, quoted
from workbench.readers.tables.cells import WAVENUMBERS, Cells
from workbench.readers.tables.choice import LARGEST_LEVEL
from workbench.readers.text.labels import is_label, parse_label
from workbench.readers.text.numbers import is_blank, size_of


def _holds_heights(table: Cells, index: int) -> bool:
    """Positive numbers, and 0 or nothing for the ground state."""
    sizes, filled = table.grid.sizes(index), table.grid.filled(index)
    for _, cells in table.grid.rows:
        state, own = table.text(cells, "state"), cells[index] if index < len(cells) else ""
        if is_label(state) and parse_label(state).letter == "X" and not is_blank(own) and size_of(own) != 0:
            return False
    return 2 * len(sizes) > len(filled) and min(sizes) >= 0 < max(sizes)


def _proposal(table: Cells) -> str:
    """A column that could be term energies, by its contents. The largest numbers are the likeliest."""
    known = {column.index for column in table.grid.columns if column.understood}
    tops = {
        header: max(table.grid.sizes(index))
        for index, header in enumerate(table.grid.header)
        if header and index not in known and _holds_heights(table, index)
    }
    for header, top in sorted(tops.items(), key=lambda item: -item[1]):
        if top > WAVENUMBERS or 1 < top < LARGEST_LEVEL:
            columns = f"{{{quoted(header)}: Te ({'cm-1' if top > WAVENUMBERS else 'eV'})}}"
            return (
                f" If {quoted(header)} holds term energies, the recipe can say so: {{file: {table.grid.name}, columns: "
                f"{columns}}}. Write T0 for band origins."
            )
    return ""


def no_energies(table: Cells) -> InputError:
    """The error for such a `table`."""
    odd = [f" In {quoted(column.header)}, {quoted(column.rest)} is no unit." for column in table.unclear]
    return InputError(
        f"{table.grid.place(table.grid.header_line)}: no column holds energies.{''.join(odd[:1])} Head one energy, Te, "
        f"T0, De, D0, dHf0 or dHf298, with its unit, as in Te (cm-1).{_proposal(table)}"
    )
