"""Energy formulas as text or LaTeX, with exact fractions and surds where the coefficients are such."""

import math
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

from workbench.core.atom import TERMS
from workbench.report.fit_page import SHORT_LIST
from workbench.report.latex import escaped, integral_name
from workbench.report.page import Page, Text, framed, table
from workbench.report.text import Record, Unit, atomic_term, state_of, term_symbol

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
    """In the order in which Stehn writes them."""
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


def has_promoted_terms(record: Record) -> bool:
    """If so, a term's symbol alone would not say which configuration it belongs to."""
    elements = [c for e in record["states"] for row in e.get("matrix", [[e.get("coefficients")]]) for c in row]
    return any(name in TERMS and TERMS[name].n_s < 2 for coefficients in elements for name in coefficients)


def equations(entry: Record, promoted: bool, latex: bool = False) -> list[tuple[str, str]]:
    """The left and right sides for one entry of `expressions`."""

    def side(coefficients: Mapping[str, float]) -> str:
        return formula(coefficients, latex, configurations=promoted)

    if "coefficients" in entry:
        return [("E", side(entry["coefficients"]))]
    matrix = entry["matrix"]
    upper = [(i, j) for i in range(len(matrix)) for j in range(i, len(matrix)) if matrix[i][j] or i == j]
    lines = [(f"H_{{{i + 1},{j + 1}}}" if latex else f"H[{i + 1},{j + 1}]", side(matrix[i][j])) for i, j in upper]
    shifts = [(root, shift) for root, shift in zip(entry["roots"], entry["shifts"], strict=True) if shift]
    return lines + [(rf"\text{{add to root {k}}}" if latex else f"add to root {k}", side(shift)) for k, shift in shifts]


def _heading(entry: Record) -> str:
    return state_of(entry) if "root" in entry else term_symbol(entry["state"])


def expressions_latex(record: Record) -> str:
    promoted = has_promoted_terms(record)
    lines = [
        rf"  \text{{{escaped(_heading(entry))}:}}\quad {left} &= {right}"
        for entry in record["states"]
        for left, right in equations(entry, promoted, latex=True)
    ]
    return "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"


def expressions_page(record: Record, unit: Unit, everything: bool = False) -> Page:
    entries, promoted, body = record["states"], has_promoted_terms(record), []
    if not everything and len(entries) > 1 and sum(len(e["roots"]) ** 2 for e in entries) > LONG_LISTING:
        body.append(
            Text(f"This is the lowest of {len(entries)} blocks. Choose another with --state, or list them with --all.")
        )
        entries = entries[:1]
    for entry in entries:
        where = f" at {entry['angle']:g}°" if entry["angle"] else ""
        lines = [f"{left} = {right}" for left, right in equations(entry, promoted)]
        if "root" in entry:
            body.append(Text(f"{_heading(entry)}{where}\t{lines[0]}", "formula"))
        else:
            body.append(
                Text(
                    f"{_heading(entry)}{where}: roots {', '.join(map(str, entry['roots']))} are the eigenvalues of",
                    "formula",
                )
            )
            body += [Text(f"    {line}", "formula") for line in lines]
    verdict = (
        "Energies count from the separated atoms, and E(term) is that of an atomic term. Roots are numbered as "
        "typical integrals order them."
    )
    if "anchored" in record["model"]:
        verdict += " Stehn takes K_sigma and J_s as 0."
    return framed(record, f"{record['molecule']}: {record['model']}", verdict, [*body])


def fitted_formulas(record: Record) -> Page:
    """For a report: the observed and the unflagged states, and all states of a molecule that has few."""
    counts = Counter(s["molecule"] for s in record["states"])
    shown = [
        s
        for s in record["states"]
        if s["gradient"]
        and (counts[s["molecule"]] <= SHORT_LIST or s["observed"] or not set(s["flags"]) - {"vertical", "extrapolated"})
    ]
    rows = [
        [s["molecule"], state_of(s), ("E = " if s["linear"] else "E ≈ ") + formula(s["gradient"], exact=s["linear"])]
        for s in shown
    ]
    mixed = "A formula with ≈ holds at the fitted integrals only: its coefficients are the energy's gradient there."
    return table("formulas", "Formulas", ["", "state", "energy"], rows) + [Text(mixed)] * any(
        not s["linear"] for s in shown
    )
