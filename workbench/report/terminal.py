"""A page as text of 80 columns, with no colours, so that it can be piped or pasted."""

import re
import sys
import textwrap
from collections.abc import Callable, Iterable
from itertools import zip_longest

from rich.cells import cell_len

from workbench.report.pages.page import Page, Table
from workbench.report.text import in_ascii, printable

WIDTH = 80
SHORT_CELL = 12  # a column of cells no longer than this is never folded
LONGEST_WORD = 15  # a longer one may be cut to make a table fit
Column = tuple[str, bool, list[str]]  # its header, whether it holds numbers, and its cells


def _aligned(cells: list[str]) -> list[str]:
    """Padded so that the first numbers of the cells end in one column, whatever follows them."""
    tails = [len(cell) - found.end() if (found := re.match(r"-?[\d.]+", cell)) else None for cell in cells]
    longest = max((tail for tail in tails if tail is not None), default=0)
    return [cell if tail is None else cell + "\xa0" * (longest - tail) for cell, tail in zip(cells, tails, strict=True)]


def _narrowest(column: Column) -> int:
    """How narrow a `column` may get. Its header can be folded between words, and so can long texts."""
    header, numeric, cells = column
    longest = max(map(cell_len, cells))
    of_the_cells = longest if numeric or longest <= SHORT_CELL else _longest_word(cells)
    return max(of_the_cells, _longest_word([header]))


def _longest_word(texts: list[str]) -> int:
    return min(LONGEST_WORD, max(cell_len(word) for text in texts for word in text.split(" ")))


def _widths(columns: list[Column], room: int) -> list[int]:
    """The widths of the `columns`. While they take more than the `room`, the widest that can give way does."""
    widths = [max(map(cell_len, [header, *cells])) for header, _, cells in columns]
    if sum(widths) > room:
        least = [_narrowest(column) for column in columns]
        while sum(widths) > room and (spare := [i for i, width in enumerate(widths) if width > least[i]]):
            widths[max(spare, key=widths.__getitem__)] -= 1
    return widths


def _folded(text: str, width: int) -> list[str]:
    if cell_len(text) <= width and "\n" not in text:
        return [text]
    return [line for part in text.split("\n") for line in textwrap.wrap(part, width, break_on_hyphens=False)]


def _lines(columns: list[Column], gap: str) -> list[str]:
    """A header, a rule and the rows. The `gap` follows each column but the last, and then a space."""
    widths = _widths(columns, WIDTH - (len(gap) + 1) * (len(columns) - 1))

    def line(texts: Iterable[str]) -> str:
        padded = []
        for text, width, (_, numeric, _) in zip(texts, widths, columns, strict=True):
            room = " " * (width - cell_len(text))
            padded.append(room + text if numeric else text + room)
        return f"{gap} ".join(padded).rstrip()

    headers = [_folded(header, width)[::-1] for (header, _, _), width in zip(columns, widths, strict=True)]
    lines = [line(texts) for texts in zip_longest(*headers, fillvalue="")][::-1]  # each header sits on the rule
    lines.append(f"{'-' * len(gap)} ".join("-" * width for width in widths))
    for row in zip(*(cells for _, _, cells in columns), strict=True):
        lines += map(line, zip_longest(*map(_folded, row, widths), fillvalue=""))
    return lines


def _columns(table: Table, spell: Callable[[str], str]) -> list[Column]:
    columns = []
    for header, numeric, cells in table.columns():
        spelled = [spell(cell) for cell in cells]
        columns.append((spell(header), numeric, _aligned(spelled) if numeric else spelled))
    return columns


def _table(table: Table, spell: Callable[[str], str]) -> str:
    """A `table` as text. If it is too wide, the spaces about each ± go, and then one of the two between columns."""

    def closer(cell: str) -> str:
        return spell(re.sub(r"(?<=\d) ± (?=\d)", "±", cell))

    for spelling, gap in ((spell, " "), (closer, " "), (closer, "")):
        lines = _lines(_columns(table, spelling), gap)
        if max(map(cell_len, lines)) <= WIDTH:
            break
    return "\n".join([*textwrap.wrap(spell(table.title), WIDTH), *lines])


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
