"""Heats, bond energies and affinities: of one molecule, and of many side by side."""

from workbench.readers.text.formulas import parse_molecule
from workbench.records.common import ADJUSTED
from workbench.records.heats import HeatRow, HeatsRecord
from workbench.report.pages.molecule.beside_the_known import MARKS, key_to_marks
from workbench.report.pages.molecule.changed import what_changed
from workbench.report.pages.molecule.quantities import NAMES, unit_of
from workbench.report.pages.page import Page, Sources, Text, framed, table, unbroken
from workbench.report.text import Unit, chemical


def _products(row: HeatRow) -> str:
    return unbroken(" + ".join(map(chemical, row.products)))


def _standing(row: HeatRow, unit: Unit, sources: Sources) -> str:
    marks = "".join(map(sources.mark, row.sources))
    if row.reference is None or row.measured:
        own = "" if row.source_value is None else f" ({unit(row.source_value)})"
        return unbroken(f"{row.standing}{own} {marks}".strip())
    known = f"predicted, {row.reference_bound or 'cf.'} {unit(row.reference)} {sources.mark(row.reference_source)}"
    return unbroken(known) + (", over 3σ off" if row.contradicts else "")


def of_one_molecule(rows: list[HeatRow], unit: Unit, sources: Sources) -> Page:
    """The `rows` of one molecule, each in the `unit` of its kind. It cites into `sources`."""
    lines = []
    for row in rows:
        own, name = unit_of(row.quantity, unit), NAMES[row.quantity]
        if row.quantity == "IE" and parse_molecule(row.molecule).atom.charge < 0:
            name = "Electron detachment energy"
        name += f", to {_products(row)}" if row.quantity == "BDE0" else ""
        name = f"To {_products(row)} at 298 K" if row.quantity == "H2_loss298" else name
        lines.append([name, own(row.value, row.error), str(own), _standing(row, own, sources)])
    return table("thermochemistry", "Thermochemistry", ["quantity", "value>", "unit", ""], lines)


def _cell(row: HeatRow | None, unit: Unit) -> str:
    return unit_of(row.quantity, unit)(row.value, row.error) + MARKS.get(row.standing, "") if row else ""


def _adjusted(rows: list[HeatRow], unit: Unit, sources: Sources) -> Page:
    lines = []
    for row in rows:
        if row.standing == ADJUSTED:
            own = unit_of(row.quantity, unit)
            values = own(row.value, row.error), own(row.source_value, row.source_error)
            lines.append(
                [chemical(row.molecule), NAMES[row.quantity], *values, "".join(map(sources.mark, row.sources))]
            )
    headers = ["", "quantity", "here>", "measured>", ""]
    return table("adjusted", "Adjusted values, beside what the measurements alone give", headers, lines)


def _contradicted(rows: list[HeatRow], unit: Unit) -> Page:
    lines = []
    for row in rows:
        if row.contradicts:
            own = unit_of(row.quantity, unit)
            ours = f"{own(row.value, row.error)} {own}"
            lines.append([chemical(row.molecule), NAMES[row.quantity], ours, own(row.reference), row.reference_source])
    headers = ["", "quantity", "here>", "tabulated>", "source"]
    return table("contradicted", "Tabulated values that lie more than 3σ off", headers, lines)


def heats_page(record: HeatsRecord, unit: Unit, everything: bool = False) -> Page:
    """The tables of heats, bond energies and affinities, each with a line for each molecule."""
    by_molecule: dict[str, dict[str, HeatRow]] = {}
    for row in record.thermochemistry:
        by_molecule.setdefault(row.molecule, {})[row.quantity] = row

    def lines(*quantities: str, products: bool = False) -> list[list[str]]:
        found = []
        for name, own in by_molecule.items():
            cells = [_cell(own.get(quantity), unit) for quantity in quantities]
            if any(cells):
                found.append([chemical(name), *cells, *([_products(own["BDE0"])] if products else [])])
        return found

    molar, electron = unit_of("PA", unit), unit_of("IE", unit)
    heats, bonds = f"Heats of formation, and the zero-point energy ({molar})", f"Bond energies ({molar})"
    ions = f"Ionization energy and electron affinity ({electron}); proton affinity and acidity at 298 K ({molar})"
    body = [
        *table("heats", heats, ["", "ΔfH(0 K)>", "ΔfH(298 K)>", "zpe>"], lines("dHf0", "dHf298", "zpe")),
        *table("bonds", bonds, ["", "0 K>", "298 K>", "to"], lines("BDE0", "BDE298", products=True)),
        *table("ions", ions, ["", "IE>", "EA>", "PA>", "acidity>"], lines("IE", "EA", "PA", "acidity")),
    ]
    sources = Sources()
    body += key_to_marks(record.thermochemistry) + _adjusted(record.thermochemistry, unit, sources)
    body += _contradicted(record.thermochemistry, unit) + sources.footnotes()
    origin = "its fit alone" if record.model_only else "its fit and its measurements together"
    verdict = f"From the recipe {record.recipe}, {origin}, ± one standard deviation."
    return framed(
        record, "Thermochemistry", verdict, body or [Text("The fit determines no heat or bond energy.")]
    ) + what_changed(record, unit)
