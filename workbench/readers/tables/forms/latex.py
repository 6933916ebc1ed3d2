"""A LaTeX table as rows of cells. What is inside a cell, such as $^2\\Pi$, is left to the parsers of text."""

import re

from workbench.readers.tables.forms.workbook import Lines

_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"  # with up to two more levels of braces
_BEGIN = re.compile(r"^[^%\n]*\\begin\{(tabular|longtable|deluxetable|array)", re.MULTILINE)
_ROW = re.compile(r"&.*\\\\\s*(\\[a-z]+\s*)?$", re.MULTILINE)
_END_OF_ROW = re.compile(r"\\\\\*?(?:\[[^\]]*\])?|\\(?:tabularnewline|cr|startdata|enddata)\b")
_FRAME = re.compile(
    rf"\\(?:begin|end)\{{[\w*]+\}}(?:\[\w*!?\w*\]|{_GROUP})*|\\(?:c(?:mid)?(?:line|rule)(?:\(\w+\))?|label|noalign){_GROUP}"
    r"|\\(?:hline|tableline|colrule|(?:top|mid|bottom|bot)rule|addlinespace|centering|end(?:first)?head)\b"
    r"|\\tablehead\{"
)
_WRAPPED = re.compile(
    rf"\\(?:textbf|textit|textsc|emph|mathbf|bm|colhead|mbox|num|si|unit|multirow\{{[^}}]*\}}(?:\{{[^}}]*\}}|\*)){_GROUP}"
)
_MARK = re.compile(rf"\\(?:tnote|tablenotemark|textsuperscript){_GROUP}")
_DROPPED = re.compile(
    rf"~?\\(?:footnote|phantom){_GROUP}|\\footnotemark(?:\[\w+\])?|\\(?:nodata|[lc]?dots|bfseries|bf)\b"
)
_SPAN = re.compile(rf"\\multicolumn\{{(\d{{1,2}})\}}{_GROUP}{_GROUP}")
_CITED = re.compile(rf"(?<=[\d)$])[ ~]*\\cite\w*{_GROUP}")


def is_latex(text: str) -> bool:
    """Whether a `text` holds a LaTeX table, with its frame or without."""
    head = "\n".join(line[:1000] for line in text[:100_000].split("\n"))
    return "&" in head and bool(_BEGIN.search(head) or len(_ROW.findall(head)) > 1)


def _cells(row: str) -> list[str]:
    row = _SPAN.sub(lambda span: span[3] + "&" * (int(span[1]) - 1), row)
    row = _WRAPPED.sub(r"\1", _MARK.sub(r"^{\1}", _DROPPED.sub("", _CITED.sub("", row))))
    return [re.sub(r"\\([&%#])", r"\1", cell).strip() for cell in re.split(r"(?<!\\)&", row)]


def rows(text: str) -> Lines:
    """The rows of cells, each at the line where it begins. A caption is a row of one cell, and a comment has a #."""
    found: Lines = []
    pending, first = "", 0
    for number, line in enumerate(text.split("\n"), 1):
        code, *comment = re.split(r"(?<!\\)%", line[:10_000], maxsplit=1)
        found += [(number, [f"# {words}"]) for words in comment]
        ends_table = "\\end{" in code
        *whole, rest = _END_OF_ROW.split(_FRAME.sub("", code) + ("\\\\" if ends_table else ""))
        if not pending and not whole and "&" not in rest and (not rest.strip() or rest.lstrip().startswith("\\")):
            whole, rest = [rest], ""  # a caption, or some other command between the rows
        for part in whole:
            if (pending + part).strip():
                found.append((first if pending else number, _cells(f"{pending} {part}")))
            pending = ""
        if rest.strip():
            pending, first = f"{pending} {rest}"[:10_000], first if pending else number
    return [*found, (first, _cells(pending))] if pending else found
