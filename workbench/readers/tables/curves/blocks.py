"""A table of curves as its blocks: one below another, each under a header of its own or the name of its state."""

import re
from dataclasses import dataclass, replace

from workbench.core.notes import Note
from workbench.errors import InputError
from workbench.readers.sources import Source, decode
from workbench.readers.tables.forms import aligned, duo
from workbench.readers.tables.forms.workbook import Lines
from workbench.readers.tables.grid import Grid, grid_of_lines, read_grid
from workbench.readers.tables.headers import BASELINE_COLUMNS
from workbench.readers.tables.layout import Layout
from workbench.readers.text.curve_labels import find_curve_label
from workbench.readers.text.formulas import find_molecule
from workbench.readers.text.labels import Label
from workbench.readers.text.numbers import size_of

LAYOUT = Layout(BASELINE_COLUMNS, (), by_state=True)
_PLAIN_NUMBER = re.compile(r"-?\d+\.\d+")
_FILLERS = re.compile(r"\b(the|state|curve|potential|energy|scan|of|for)\b|[#!%:=,\"]", re.IGNORECASE)


@dataclass(frozen=True)
class Block:
    grid: Grid
    state: Label | None = None  # that stands above it
    molecule: str = ""  # likewise
    number: int = 0  # of a block that is a curve by itself, though another may have its label
    warnings: tuple[Note, ...] = ()


def _named_alone(text: str) -> tuple[str, Label | None]:
    """The molecule and the state of a line that says nothing else, as "# CH, state A 2Delta" does."""
    words = _FILLERS.sub(" ", text[:200]).split()
    molecule = words.pop(0) if words and find_molecule(words[0]) else ""
    label = find_curve_label(" ".join(words))
    return (molecule, label) if label or not words else ("", None)


def _as_header(cells: list[str], layout: Layout) -> list[str] | None:
    """A comment, or a line of aligned text, may not have been cut into its names."""
    names = [cells[0].lstrip("#!% "), *cells[1:]]
    if sum(map(bool, names)) == 1 and names[0]:
        names = [name.text for name in aligned.header(names[0], layout)]
    has_lengths = any(column.field == "r" and column.understood for column in layout.columns(names))
    has_only_names = all(layout.known([name]) for name in names if name) or not cells[0].startswith("#")
    return names if has_lengths and has_only_names and layout.is_header(names) else None


def _holds_numbers(cells: list[str]) -> bool:
    is_plain = any(map(_PLAIN_NUMBER.fullmatch, cells))  # which spares a long table the full reading of each cell
    return not cells[0].startswith("#") and (is_plain or any(size_of(cell) is not None for cell in cells))


def _split(source: Source, grid: Grid) -> list[Block]:
    layout, titles = replace(LAYOUT, told=source.columns), [title for title in grid.titles if title.strip()]
    molecule, state = _named_alone(titles[-1]) if titles else ("", None)
    header: tuple[int, list[str]] = grid.header_line, grid.header
    starts: list[tuple[tuple[int, list[str]], str, Label | None, Lines]] = [(header, molecule, state, [])]
    for line, cells in sorted(grid.rows + grid.remarks):
        is_a_row = _holds_numbers(cells)
        names = None if is_a_row else _as_header(cells, layout)
        named = ("", None) if names or is_a_row else _named_alone(" ".join(cells))
        if names:
            header, state = (line, names), None if starts[-1][3] else state
        elif any(named):
            molecule, state = named[0] or molecule, named[1]
        else:
            starts[-1][3].extend([] if cells[0].startswith("#") else [(line, cells)])
            continue
        starts.append((header, molecule, state, []))
    blocks = []
    for header, molecule, state, rows in starts:
        if header[0] == grid.header_line:
            own = replace(grid, rows=rows)
        else:
            own = grid_of_lines(source, layout, grid.counted_in, [header, *rows], grid.separator)
        blocks.append(Block(replace(own, titles=grid.titles, comments=grid.comments), state, molecule))
    return [block for block in blocks if block.grid.rows] or blocks[:1]


def _potentials_of_duo(source: Source, text: str) -> list[Block]:
    tables, blocks = duo.tables(source.name, text), []
    doubt = Note(
        "stand-in-grid",
        f"{source.name}: where a potential is a formula, its abinitio grid is read instead. Such grids need not share "
        f"one zero, so compare the minima that workbench check shows with the term energies.",
    )
    for number, (lines, stands_in) in enumerate(tables, 1):
        grid, warnings = grid_of_lines(source, LAYOUT, "line", lines), (doubt,) if stands_in and len(tables) > 1 else ()
        blocks.append(Block(grid, molecule=duo.molecule(text), number=number, warnings=warnings))
    return blocks


def read_blocks(source: Source) -> list[Block]:
    """The blocks of a baseline table, or the potentials of an input file of Duo."""
    is_text = not source.content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if is_text and duo.is_duo(text := decode(source)):
        return _potentials_of_duo(source, text)
    if is_text and re.search(r"(?im)^\s*&VIBROT", text):
        raise InputError(
            f"{source.name} is an input of Molcas's VIBROT, which is not read. Copy the lines below Potential into a "
            f"table, headed r (bohr) and the state, as in X 1Sigma+ (hartree)."
        )
    return _split(source, read_grid(source, LAYOUT))
