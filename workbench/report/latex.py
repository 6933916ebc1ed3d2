"""Tables for a paper. They need booktabs and amsmath."""

import re
from collections.abc import Sequence

from workbench.report.page import Table
from workbench.report.text import GREEK, LOWERED, RAISED, in_ascii

_SPECIAL = {c: rf"\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "\xa0": "~", "\n": " ",
    "<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "Å": r"\AA{}",
}  # fmt: skip
_MATH = {letter: rf"\{name}" for name, letter in GREEK.items()} | {
    "±": r"\pm", "−": "-", "→": r"\to", "°": r"{}^\circ", "′": "{}'", "″": "{}''", "β": r"\beta", "γ": r"\gamma",
    "ω": r"\omega", "σ": r"\sigma", "≈": r"\approx", "√": r"\surd",
}  # fmt: skip
_PIECES = re.compile(rf"[{RAISED}]+|[{LOWERED}]+|.", re.DOTALL)


def _piece(found: re.Match[str]) -> str:
    text = found[0]
    if text[0] in RAISED + LOWERED:
        return rf"\ensuremath{{{{}}{'^' if text[0] in RAISED else '_'}{{{in_ascii(text)}}}}}"
    if text == "-" and found.string[found.end() :][:1].isdigit():
        text = "−"
    return rf"\ensuremath{{{_MATH[text]}}}" if text in _MATH else _SPECIAL.get(text, text)


def escaped(text: str) -> str:
    """A `text` that LaTeX prints as it stands."""
    return _PIECES.sub(_piece, text)


def integral_name(name: str) -> str:
    """J_s_sigma as J_{s\\sigma}, for use inside a formula."""
    head, *rest = re.sub(r"^([FG])(\d)", r"\1_\2", name).split("_")
    lower = "".join({"sigma": r"\sigma ", "pi": r"\pi "}.get(part, part) for part in rest).strip()
    return f"{head}_{{{lower}}}" if rest else head


def tabular(table: Table, footnotes: Sequence[str] = ()) -> str:
    """One `table`, with the `footnotes` that its numbers should not travel without."""
    columns = table.columns()
    rows = [[header for header, *_ in columns], *zip(*(cells for *_, cells in columns), strict=True)]
    head, *body = [" & ".join(map(escaped, row)) + r" \\" for row in rows]
    alignment = "".join("r" if numeric else "l" for _, numeric, _ in columns)
    lines = [f"% {in_ascii(table.title)}", rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", head, r"\midrule", *body]
    lines += [r"\bottomrule", r"\end{tabular}"]
    lines += [rf"\par{{\footnotesize {escaped(text)}\par}}" for text in footnotes]
    return "\n".join(lines)
