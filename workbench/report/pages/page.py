"""What is to be shown, apart from how: the terminal, HTML and LaTeX all draw the same page."""

from dataclasses import dataclass

from workbench.records.common import RecipeRecord, Record


@dataclass(frozen=True)
class Text:
    text: str
    role: str = "plain"  # or title, heading, verdict, line, warning, note, source, formula
    mark: str = ""  # such as [2] or *, if it is a footnote to the cells that bear this
    rows: tuple[str, ...] = ()  # the first cells of the rows that it remarks on


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    headers: list[str]  # one that ends in > is a column of numbers
    rows: list[list[str]]

    def columns(self) -> list[tuple[str, bool, list[str]]]:
        """The header, whether it holds numbers, and the cells, of each column that is not empty."""
        cells = zip(self.headers, zip(*self.rows, strict=True), strict=False)
        return [(header.rstrip(">"), header.endswith(">"), list(column)) for header, column in cells if any(column)]


Page = list[Text | Table]


def table(name: str, title: str, headers: list[str], rows: list[list[str]]) -> Page:
    """A page of one table, or an empty page if there are no rows. A first cell that repeats is left blank."""
    firsts = [row[0] for row in rows]
    rows = [["" if i and row[0] == firsts[i - 1] else row[0], *row[1:]] for i, row in enumerate(rows)]
    return [Table(name, title, headers, rows)] if rows else []


def framed(record: Record, title: str, verdict: str, body: Page) -> Page:
    """The verdict and the warnings come before the numbers, and the notes after them."""
    warnings = [Text(f"Warning: {note.text}", "warning") for note in record.cautions]
    own = record.note if isinstance(record, RecipeRecord) else ""
    notes = [Text(f"Note: {text}", "note") for text in [own, *(note.text for note in record.notes)] if text]
    if isinstance(record, RecipeRecord) and record.changes:
        verdict += f"\nChanged for this run: {', '.join(record.changes)}."
    return [Text(title, "title"), Text(verdict, "verdict"), *warnings, *body, *notes]


def unbroken(text: str) -> str:
    """A `text` that stays on one line."""
    return text.replace(" ", "\xa0")


class Sources:
    """Numbers the sources that a page cites."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def mark(self, source: str) -> str:
        """The mark that cites a source, such as [2]."""
        return f"[{self._numbers.setdefault(source, len(self._numbers) + 1)}]" if source else ""

    def footnotes(self) -> Page:
        """What each mark stands for."""
        return [Text(f"[{number}] {source}", "source", mark=f"[{number}]") for source, number in self._numbers.items()]
