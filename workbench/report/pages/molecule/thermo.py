"""The page of `thermo`."""

import re
from itertools import groupby

from workbench.records.thermo import PolynomialRow, ReactionRow, SpeciesRow, ThermoRecord
from workbench.report.pages.molecule.changed import what_changed
from workbench.report.pages.page import Page, Sources, Text, framed, table
from workbench.report.text import Unit, chemical, rounded

MOST_SPECIES = 6  # with more, each gets one line for the first temperature
PER_KCAL = 4.184


def equation(text: str) -> str:
    """A reaction with its formulas typeset, and one kind of arrow."""
    words = re.sub(r" ?(<?[=-]{1,2}>|[=→⇌⇄↔⟶]) ?", " → ", text).split()
    return " ".join(chemical(word) if re.fullmatch(r"[A-Ze][A-Za-z\d]*[-+]?", word) else word for word in words)


def _units(unit: Unit) -> tuple[str, str, float]:
    """Those of an energy and of an entropy, and their size in joules' ones."""
    return ("kcal/mol", "cal/(mol K)", PER_KCAL) if unit.name == "kcal/mol" else ("kJ/mol", "J/(mol K)", 1.0)


def _cell(value: float, error: float | None, size: float) -> str:
    return rounded(value / size, error and max(error / size, 0.001), 3).replace(" ± ", "\xa0±\xa0")


def _species_cells(row: SpeciesRow, size: float) -> list[str]:
    pairs = [(row.Cp_J_mol_K, row.Cp_error_J_mol_K), (row.S_J_mol_K, row.S_error_J_mol_K)]
    pairs += [(row.H_kJ_mol, row.H_error_kJ_mol), (row.G_kJ_mol, row.G_error_kJ_mol)]
    return [_cell(*pair, size) for pair in pairs]


def _reaction_cells(row: ReactionRow, size: float) -> list[str]:
    pairs = [
        (row.dH_kJ_mol, row.dH_error_kJ_mol),
        (row.dS_J_mol_K, row.dS_error_J_mol_K),
        (row.dG_kJ_mol, row.dG_error_kJ_mol),
    ]
    return [f"{row.T:g}", *(_cell(*pair, size) for pair in pairs), _cell(row.log10_K, row.log10_K_error, 1.0)]


def _heats(rows: list[PolynomialRow], unit: Unit) -> Page:
    (energy, _, size), sources = _units(unit), Sources()
    lines = [
        [
            chemical(row.molecule),
            _cell(row.dHf298_kJ_mol, row.dHf298_error_kJ_mol, size),
            f"{row.standing} {''.join(map(sources.mark, row.sources))}",
        ]
        for row in rows
    ]
    return (
        table("heats", f"The heats of formation behind these ({energy})", ["", "ΔfH(298 K)>", ""], lines)
        + sources.footnotes()
    )


def _species(record: ThermoRecord, unit: Unit, everything: bool) -> Page:
    energy, entropy, size = _units(unit)
    shown = [row for row in record.species if everything or row.molecule in record.asked]
    headers, units = ["Cp>", "S>", "H>", "G>"], f"(Cp and S in {entropy}; H and G in {energy})"
    if len(record.asked) > MOST_SPECIES and not everything:
        lines = [[chemical(row.molecule), *_species_cells(row, size)] for row in shown if row.T == shown[0].T]
        others = [Text("--all lists every temperature.")] if len(lines) < len(shown) else []
        return [*table("species", f"At {shown[0].T:g} K {units}", ["", *headers], lines), *others]
    page: Page = []
    for name, rows in groupby(shown, lambda row: row.molecule):
        lines = [[f"{row.T:g}", *_species_cells(row, size)] for row in rows]
        page += table(name, f"{chemical(name)} {units}", ["T (K)>", *headers], lines)
    return page


def thermo_page(record: ThermoRecord, unit: Unit, everything: bool = False) -> Page:
    """A table for each reaction and each species. Those that only take part in a reaction come with `everything`."""
    (energy, entropy, size), body = _units(unit), Page()
    for text, rows in groupby(record.reactions, lambda row: row.reaction):
        title = f"{equation(text)} (ΔH and ΔG in {energy}; ΔS in {entropy}; K in bar)"
        body += table(
            text, title, ["T (K)>", "ΔH>", "ΔS>", "ΔG>", "log₁₀ K>"], [_reaction_cells(row, size) for row in rows]
        )
    species = _species(record, unit, everything)
    body += [*species, Text("H is ΔfH(298 K) + H(T) − H(298 K), and G is H − TS.")] if species else []
    verdict = f"Ideal gases at 1 bar, from the recipe {record.recipe}, ± one standard deviation."
    return framed(record, "Thermodynamic functions", verdict, body + _heats(record.polynomials, unit)) + what_changed(
        record, unit
    )
