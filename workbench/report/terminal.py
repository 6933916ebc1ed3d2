"""A page as text of 80 columns, with no colours, so that it can be piped or pasted."""

import io
import re
import sys
import textwrap
from collections.abc import Callable

from rich.cells import cell_len

from workbench.report.pages.page import Page, Table
from workbench.report.text import in_ascii, printable

WIDTH = 80
SHORT_CELL = 12  # a column of cells no longer than this is never folded
_GLUE = "\ue000"  # stands in for a no-break space, at which rich would break a line
Column = tuple[str, bool, list[str]]  # its header, whether it holds numbers, and its cells


def _aligned(cells: list[str]) -> list[str]:
    """Padded so that the first numbers of the cells end in one column, whatever follows them."""
    tails = [len(cell) - found.end() if (found := re.match(r"-?[\d.]+", cell)) else None for cell in cells]
    longest = max((tail for tail in tails if tail is not None), default=0)
    return [cell if tail is None else cell + "\xa0" * (longest - tail) for cell, tail in zip(cells, tails, strict=True)]


def _table(table: Table, spell: Callable[[str], str]) -> str:
    """A `table` as text. If it is too wide, the spaces about each ± go, and then it is squeezed."""

    def closer(cell: str) -> str:
        return spell(re.sub(r"(?<=\d) ± (?=\d)", "±", cell))

    for spelling, squeezed in ((spell, False), (closer, False), (closer, True)):
        text = _drawn(table, spelling, squeezed)
        if max(map(len, text.splitlines())) <= WIDTH:
            break
    return text


def _unfolded(columns: list[Column]) -> list[str]:
    """The lines of a table whose columns are as wide as they need."""
    drawn = []
    for index, (header, numeric, cells) in enumerate(columns):
        width, gap = max(map(cell_len, [header, *cells])), "" if index == len(columns) - 1 else " "
        texts = []
        for text in (header, *cells):
            room = " " * (width - cell_len(text))
            texts.append(room + text + gap if numeric else text + room + gap)
        drawn.append([texts[0], "-" * (width + len(gap)), *texts[1:]])
    return [" ".join(row) for row in zip(*drawn, strict=True)]


def _folded(columns: list[Column], squeezed: bool) -> list[str]:
    """The lines of a table within the WIDTH, with long words and texts folded. Rich is slow, so it is kept for this.

    A `squeezed` table has single spaces between its columns, and takes no width from those that cannot fold.
    """
    from rich import box, console, table, text

    ruled = box.Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True)
    padding = 0 if squeezed else (0, 1, 0, 0)
    drawn, lines = table.Table(box=ruled, show_edge=False, pad_edge=False, padding=padding), io.StringIO()
    for header, numeric, cells in columns:
        longest = max(map(len, cells))
        is_fixed = numeric or longest <= SHORT_CELL
        drawn.add_column(
            text.Text(header),
            justify="right" if numeric else "left",
            overflow="fold",
            min_width=longest if is_fixed else 0,
            no_wrap=is_fixed and squeezed,
        )
    for row in zip(*(cells for *_, cells in columns), strict=True):
        drawn.add_row(*(text.Text(cell.replace("\xa0", _GLUE)) for cell in row))
    screen = console.Console(file=lines, width=WIDTH, color_system=None, force_jupyter=False, legacy_windows=False)
    screen.print(drawn, crop=False)
    return lines.getvalue().replace(_GLUE, " ").splitlines()


def _drawn(table: Table, spell: Callable[[str], str], squeezed: bool) -> str:
    columns = []
    for header, numeric, cells in table.columns():
        spelled = [spell(cell) for cell in cells]
        columns.append((spell(header), numeric, _aligned(spelled) if numeric else spelled))
    lines = _unfolded(columns)
    if any(cell_len(line) > WIDTH or "\n" in line for line in lines):
        lines = _folded(columns, squeezed)
    return "\n".join([*textwrap.wrap(spell(table.title), WIDTH), *map(str.rstrip, lines)])


def for_output(text: str, ascii_text: Callable[[], str]) -> str:
    """The `text` if standard output can encode it, or else its `ascii_text`. A redirected one on Windows cannot."""
    try:
        text.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        return ascii_text()
    return text


def render(page: Page, unicode: bool = True) -> str:
    """A `page` as text, in `unicode` or in ASCII."""

    def spell(text: str) -> str:
        return printable(text) if unicode else in_ascii(printable(text))

    parts, before = [], "title"
    for item in page:
        role = "table" if isinstance(item, Table) else item.role
        if isinstance(item, Table):
            text = _table(item, spell)
        else:
            indent = {"warning": "  ", "note": "  ", "source": "    ", "formula": " " * 8}.get(role, "")
            lines = [
                textwrap.fill(line, WIDTH, subsequent_indent=indent, break_on_hyphens=False)
                for line in "\t".join(map(spell, item.text.split("\t"))).expandtabs(12).split("\n")
            ]
            text = "\n".join(lines)
        joined = before == "title" or (role == before != "table") or (role, before) == ("plain", "table")
        parts.append(text if joined else f"\n{text}")
        before = role
    return "\n".join(parts).replace("\xa0", " ")
