"""Tables for a paper. They need booktabs and amsmath."""

import re
from collections.abc import Sequence

from workbench.report.pages.page import Table
from workbench.report.symbols import symbol_parts, typeset
from workbench.report.text import GREEK, LOWERED, RAISED, in_ascii, printable

LONG_CELL = 45  # characters: a longer one is folded, or the table would leave the page
_SPECIAL = {c: rf"\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\xa0": "~", "\n": " ",
    "<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "Å": r"\AA{}", "–": "--", "*": "{*}",
    "†": r"\dag{}", "≤": r"\ensuremath{\le}", "≥": r"\ensuremath{\ge}",
}  # fmt: skip
_MATH = {letter: rf"\{name}" for name, letter in GREEK.items()} | {
    "±": r"\pm", "−": "-", "→": r"\to", "°": r"{}^\circ", "′": "{}'", "″": "{}''", "β": r"\beta", "γ": r"\gamma",
    "ω": r"\omega", "σ": r"\sigma", "≈": r"\approx", "√": r"\surd", "π": r"\pi", "χ": r"\chi",
    "Λ": r"\Lambda", "Ω": r"\Omega", "∞": r"\infty", "|": "|",
}  # fmt: skip
_PRINTED = {chr(code) for code in range(0xC0, 0x100)} - set("ÐÞðþ")  # of a user's letters, those that any LaTeX has
_PIECES = re.compile(rf"[{RAISED}]+|[{LOWERED}]+|.", re.DOTALL)


def _piece(found: re.Match[str]) -> str:
    text = found[0]
    if text[0] in RAISED + LOWERED:
        return rf"\ensuremath{{{{}}{'^' if text[0] in RAISED else '_'}{{{in_ascii(text)}}}}}"
    if text == "-" and found.string[found.end() :][:1].isdigit():
        text = "−"
    if text in _MATH:
        return rf"\ensuremath{{{_MATH[text]}}}"
    return _SPECIAL.get(text, text if text in _PRINTED else in_ascii(printable(text)))


def escaped(text: str) -> str:
    """A `text` that LaTeX prints as it stands."""
    return _PIECES.sub(_piece, text)


def _subscripted(head: str, lower: str) -> str:
    greek = "".join(f"{_MATH[letter]} " if letter in _MATH else letter for letter in lower).strip()
    return f"{head}_{{{greek}}}" if lower else head


def _typeset(text: str) -> str:
    return typeset(text, lambda head, lower: rf"\ensuremath{{{_subscripted(head, lower)}}}", escaped)


def integral_name(name: str) -> str:
    """J_s_sigma as J_{s\\sigma}, for use inside a formula."""
    return _subscripted(*symbol_parts(name))


def _text_column(cells: list[str]) -> str:
    return r"p{0.45\linewidth}" if max(map(len, cells)) > LONG_CELL else "l"


def tabular(table: Table, footnotes: Sequence[str] = ()) -> str:
    """One `table`, with the `footnotes` that its numbers should not travel without."""
    columns = table.columns()
    rows = [[header for header, *_ in columns], *zip(*(cells for *_, cells in columns), strict=True)]
    head, *body = [" & ".join(map(_typeset, row)) + r" \\" for row in rows]
    alignment = "".join("r" if numeric else _text_column(cells) for _, numeric, cells in columns)
    lines = [
        f"% {' '.join(in_ascii(table.title).split())}",
        rf"\begin{{tabular}}{{{alignment}}}",
        r"\toprule",
        head,
        r"\midrule",
        *body,
    ]
    lines += [r"\bottomrule", r"\end{tabular}"]
    lines += [rf"\par{{\noindent\footnotesize {_typeset(text)}\par}}" for text in footnotes]
    return "\n".join(lines)
