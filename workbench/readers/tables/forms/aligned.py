"""Tables whose columns are parted by spaces alone. A label or a header may hold spaces too, and a cell may be empty."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from workbench.errors import InputError
from workbench.readers.tables.layout import Layout
from workbench.readers.text.formulas import find_molecule
from workbench.readers.text.labels import is_label
from workbench.readers.text.units import find_unit, length_in_angstrom

LONGEST_NAME = 4  # words, as in B ^2 Sigma ^-
LONGEST_LINE = 2000
_WORD = re.compile(r'"[^"]*"|\S+')
_PHRASE = re.compile(r"\S+(?: \S+)*")  # ends at two spaces


@dataclass(frozen=True)
class Piece:
    text: str
    start: int
    end: int

    def gap_to(self, other: "Piece") -> int:
        """How far it stands beside the `other`; negative if it stands beneath."""
        return max(self.start - other.end, other.start - self.end)


def _pieces(pattern: re.Pattern[str], line: str, offset: int = 0) -> list[Piece]:
    return [
        Piece(found[0].strip('"'), offset + found.start(), offset + found.end()) for found in pattern.finditer(line)
    ]


def _joined(pieces: list[Piece]) -> Piece:
    return Piece(" ".join(piece.text for piece in pieces), pieces[0].start, pieces[-1].end)


def _grouped(phrase: Piece, length: Callable[[list[Piece]], int]) -> list[Piece]:
    """A header's words in groups. `length` says how many of the first words belong together."""
    words, groups = _pieces(_WORD, phrase.text, phrase.start), []
    while words:
        count = length(words[:LONGEST_NAME])
        groups.append(_joined(words[:count]))
        words = words[count:]
    return groups


def _cell_length(words: list[Piece]) -> int:
    """A label ends as soon as it can, since the 0 of X 2Pi 0 is an energy and no Ω."""
    if len(words) > 2 and words[1].text in ("±", "+/-"):
        return 3
    return next((count for count in range(1, len(words) + 1) if is_label(_joined(words[:count]).text)), 1)


def _is_unit(text: str) -> bool:
    return text != "A" and bool(find_unit(text) or length_in_angstrom(text))


def header(line: str, layout: Layout) -> list[Piece]:
    """The names in a `line`, were it the header of a table of this `layout`."""

    def name_length(words: list[Piece]) -> int:
        known = [count for count in range(2, len(words) + 1) if layout.known([_joined(words[:count]).text])]
        return max(known, default=1)

    line = re.sub(r"^[#!%]+", lambda marks: " " * len(marks[0]), line[:LONGEST_LINE].expandtabs())
    phrases, names = _pieces(_PHRASE, line), list[Piece]()
    for phrase in phrases:
        for number, name in enumerate(_grouped(phrase, name_length)):
            is_open = bool(number) and names[-1].text.count("(") > names[-1].text.count(")")
            is_word = bool(number) and len(phrases) > 2 and not layout.known([name.text])
            if names and (is_open or is_word or name.text.startswith(("(", "[", "/")) or _is_unit(name.text)):
                name = _joined([names.pop(), name])
            names.append(name)
    return names


def _column_of(piece: Piece, names: list[Piece]) -> int | None:
    """The index of the name that a `piece` stands beneath, or is clearly nearest to."""
    (gap, index), (next_gap, _) = sorted((piece.gap_to(name), index) for index, name in enumerate(names))[:2]
    return index if next_gap >= 0 and next_gap > 2 * gap else None


def _by_position(phrases: list[Piece], names: list[Piece], ends_in_text: bool) -> list[str] | None:
    """The cells of a line, by their places. None if a phrase stands beneath no name, or two beneath one."""
    cells = [""] * len(names)
    for phrase in phrases:
        whole = _column_of(phrase, names) is not None
        for piece in [phrase] if whole else _grouped(phrase, _cell_length):
            in_a_note = ends_in_text and piece.start >= names[-1].start
            index = len(names) - 1 if in_a_note else _column_of(piece, names)
            if index is None or (cells[index] and piece.start == phrase.start and not in_a_note):
                return None
            cells[index] = f"{cells[index]} {piece.text}".strip()
    return cells


def _is_prose(groups: list[Piece]) -> bool:
    """Whether a line is a footer or a caption."""
    texts = [group.text for group in groups]
    if len(texts) < 2 or find_molecule(texts[0]) or any(map(is_label, texts[:2])):
        return len(texts) < 2 and not _is_unit(texts[0])
    return 2 * sum(bool(re.match(r"[-−+(\[.]*\d", text)) or _is_unit(text) for text in texts) < len(texts)


def cells(line: str, names: list[Piece], ends_in_text: bool) -> list[str]:
    """A line cut into cells, under a header of these `names`. If it `ends_in_text`, the last takes further words."""
    line = line[:LONGEST_LINE].expandtabs()
    phrases = _pieces(_PHRASE, line)
    groups = [group for phrase in phrases for group in _grouped(phrase, _cell_length)]
    is_aligned = len(phrases) > 1 or line.startswith(" ")
    placed = _by_position(phrases, names, ends_in_text) if is_aligned else None
    # A note with a gap in it makes up for an empty cell, and then the count misleads.
    runs_on = ends_in_text and any(phrase.start == names[-1].start for phrase in phrases[:-1])
    if len(phrases) == len(names) and not (runs_on and placed):
        return [phrase.text for phrase in phrases]
    if not groups or line.lstrip().startswith("#") or (len(phrases) == 1 and _is_prose(groups)):
        return [line.strip()]
    words = _pieces(_WORD, line)
    if placed and (len(groups) != len(names) or len(phrases) > 2):
        return placed
    for pieces in (groups, words):
        if len(pieces) == len(names):
            return [piece.text for piece in pieces]
    last = len(names) - 1
    if ends_in_text and len(groups) >= last:
        return [*(group.text for group in groups[:last]), " ".join(group.text for group in groups[last:])]
    if len(groups) == 2 and is_label(groups[1].text):  # a state that is only to be predicted
        return [group.text for group in groups]
    raise InputError(
        f"the row has {len(groups)} cells for {len(names)} columns, and does not line up with the header. Write - for "
        f"an empty cell, or part the cells with commas."
    )
