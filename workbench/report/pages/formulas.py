"""Energy formulas as text or LaTeX, with exact fractions and surds where the coefficients are such."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement

from workbench.core.atom import TERMS
from workbench.records.expressions import Expression, ExpressionsRecord
from workbench.records.fit import FitRecord, StateRow
from workbench.report.latex import escaped, integral_name
from workbench.report.pages.fits.state_tables import SHORT_LIST, is_trusted
from workbench.report.pages.page import Page, Text, framed, table
from workbench.report.text import Unit, atomic_term, in_ascii, state_of, term_symbol

LONG_LISTING = 300  # matrix elements
_LAST = ("K_s", "K_sigma", "J_s", "J_s_sigma", "K_HH", "J_HH")  # those that Stehn leaves out


def _exact(size: float) -> tuple[Fraction, int] | None:
    """(q, n) with size = q √n."""
    square = Fraction(size**2).limit_denominator(5000)
    if abs(math.sqrt(square) - size) > 2e-11:
        return None
    whole = square.numerator * square.denominator
    factor = next(k for k in range(math.isqrt(whole), 0, -1) if whole % k**2 == 0)
    return (Fraction(factor, square.denominator), whole // factor**2) if whole // factor**2 < 100 else None


def _coefficient(size: float, latex: bool, exact: bool) -> str:
    found = _exact(size) if exact or abs(size - round(size)) < 1e-9 else None
    if found is None:
        return f"{size:.4f}"
    q, n = found
    top = ("" if q.numerator == 1 else str(q.numerator)) + ("" if n == 1 else rf"\sqrt{{{n}}}" if latex else f"√({n})")
    if q.denominator == 1:
        return top
    return rf"\tfrac{{{top or 1}}}{{{q.denominator}}}" if latex else f"{top or 1}/{q.denominator}"


def formula(
    coefficients: Mapping[str, float], latex: bool = False, exact: bool = True, configurations: bool = True
) -> str:
    """A sum of integrals as text, in the order in which Stehn writes them."""
    parts = []
    for name in sorted(coefficients, key=lambda name: (name not in TERMS, name != "K", name in _LAST)):
        c, shown = coefficients[name], integral_name(name) if latex else name
        if name in TERMS:
            shown = atomic_term(name) if configurations else atomic_term(name).split()[1]
            shown = rf"E(\text{{{escaped(shown)}}})" if latex else f"E({shown})"
        if abs(c) >= 5e-5:
            term = " ".join(filter(None, ["-" if c < 0 else "+", _coefficient(abs(c), latex, exact), shown]))
            parts.append(term if latex else term.replace(" ", "\xa0"))
    text = " ".join(parts) or "0"
    return text[2:] if text[0] == "+" else "-" + text[2:] if text[0] == "-" else text


def _has_promoted_terms(record: ExpressionsRecord) -> bool:
    """Whether any formula has a promoted term. A term's symbol alone then does not tell its configuration."""
    names: set[str] = set()
    for entry in record.states:
        for row in entry.matrix or [[entry.coefficients or {}]]:
            names.update(*row)
    return any(TERMS[name].promoted > 0 for name in names & TERMS.keys())


def _equations(entry: Expression, promoted: bool, latex: bool = False) -> list[tuple[str, str]]:
    """The left and right sides for one entry of `expressions`."""
    if entry.matrix is None:
        return [("E", formula(entry.coefficients or {}, latex, configurations=promoted))]
    sides = []
    for i, j in combinations_with_replacement(range(len(entry.matrix)), 2):
        if entry.matrix[i][j] or i == j:
            sides.append((f"H_{{{i + 1},{j + 1}}}" if latex else f"H[{i + 1},{j + 1}]", entry.matrix[i][j]))
    for root, shift in zip(entry.roots, entry.shifts or [], strict=True):
        if shift:
            sides.append((rf"\text{{add to root {root}}}" if latex else f"add to root {root}", shift))
    return [(left, formula(right, latex, configurations=promoted)) for left, right in sides]


def with_formulas(record: ExpressionsRecord) -> ExpressionsRecord:
    """A copy of a `record` with each formula also as plain text."""
    promoted, states = _has_promoted_terms(record), []
    for entry in record.states:
        text = None if entry.matrix else in_ascii(_equations(entry, promoted)[0][1]).replace("\xa0", " ")
        states.append(replace(entry, formula=text))
    return replace(record, states=states)


def _heading(entry: Expression) -> str:
    return term_symbol(entry.state, entry.root or 1)


def expressions_latex(record: ExpressionsRecord) -> str:
    """The formulas of a `record`, for amsmath."""
    promoted = _has_promoted_terms(record)
    lines = [
        rf"  \text{{{escaped(_heading(entry))}:}}\quad {left} &= {right}"
        for entry in record.states
        for left, right in _equations(entry, promoted, latex=True)
    ]
    return "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"


def _entry_lines(entry: Expression, promoted: bool) -> list[str]:
    name = f"{_heading(entry)} at {entry.angle:g}°" if entry.angle else _heading(entry)
    lines = [f"{left} = {right}" for left, right in _equations(entry, promoted)]
    if entry.matrix is None:
        return [f"{name}\t{lines[0]}"]
    roots = ", ".join(map(str, entry.roots))
    return [f"{name}: roots {roots} are the eigenvalues of", *(f"    {line}" for line in lines)]


def expressions_page(record: ExpressionsRecord, unit: Unit, everything: bool = False) -> Page:
    """The formulas and matrices. Of many large blocks it shows the lowest, unless `everything` is asked for."""
    entries, promoted = record.states, _has_promoted_terms(record)
    body: Page = []
    if not everything and len(entries) > 1 and sum(len(entry.roots) ** 2 for entry in entries) > LONG_LISTING:
        choice = "Choose another with --state, or list them with --all."
        body, entries = [Text(f"This is the lowest of {len(entries)} blocks. {choice}")], entries[:1]
    body += [Text(line, "formula") for entry in entries for line in _entry_lines(entry, promoted)]
    verdict = (
        "Energies count from the separated atoms, and E(term) is that of an atomic term. Roots are numbered as "
        "typical integrals order them."
    )
    if record.anchored:
        verdict += " Stehn takes K_sigma and J_s as 0."
    return framed(record, f"{record.molecule}: {record.model}", verdict, body)


def _formula_cells(row: StateRow) -> list[str]:
    sign = "=" if row.linear else "≈"
    return [row.molecule, state_of(row), f"E {sign} {formula(row.gradient or {}, exact=row.linear)}"]


def fitted_formulas(record: FitRecord) -> Page:
    """The report's formulas: of the observed and the unflagged states, and of all if a molecule has few."""
    computed = {row.molecule for row in record.molecules if row.settings.baseline}  # no formula gives those
    counts, shown = Counter(row.molecule for row in record.states), []
    for row in record.states:
        is_of_interest = counts[row.molecule] <= SHORT_LIST or row.observed or is_trusted(row)
        if row.gradient and row.molecule not in computed and is_of_interest:
            shown.append(row)
    page = table("formulas", "Formulas", ["", "state", "energy"], list(map(_formula_cells, shown)))
    if not all(row.linear for row in shown):
        meaning = "holds at the fitted integrals only: its coefficients are the energy's gradient there"
        page.append(Text(f"A formula with ≈ {meaning}."))
    return page
