"""The page of what is bundled of one molecule."""

from workbench.records.known import KnownRecord, KnownRow
from workbench.report.pages.page import Page, Sources, Text, framed, table
from workbench.report.text import Unit, chemical, optional, state_of


def _further_constants(levels: list[KnownRow]) -> Page:
    rows = []
    for row in levels:
        cells = [optional(row.omega_e_x_e_cm, ".2f"), optional(row.delta_G_cm, ".2f")]
        cells += [optional(value, ".4f") for value in (row.B_e_cm, row.B0_cm, row.r0, row.spin_spin_cm)]
        cells.append(optional(row.dipole_D, "g"))
        if any(cells):
            rows.append([state_of(row), *cells])
    headers = ["state", "ωexe>", "ΔG(1/2)>", "Be>", "B0>", "r0>", "λ>", "dipole>"]
    return table("constants", "Further constants (cm⁻¹; r0 in Å; dipole in D)", headers, rows)


def known_page(record: KnownRecord, unit: Unit, everything: bool = False) -> Page:
    sources, rows = Sources(), []
    for row in record.levels:
        state = state_of(row) if row.molecule == record.molecule else f"{chemical(row.molecule)} {state_of(row)}"
        value = ["", ""] if row.value is None else [row.kind, unit(row.value, row.uncertainty, row.kind)]
        constants = [optional(row.r, ".4f"), optional(row.angle, ".1f"), optional(row.omega_e_cm, ".0f")]
        mark = sources.mark(f"{row.source}. {row.note[:1].upper()}{row.note[1:]}" if row.note else row.source)
        rows.append([state, *value, *constants, optional(row.A_cm, ".1f"), "" if row.fit else "no", mark])
    headers = ["state", "kind", "value>", "r>", "angle>", "ωe>", "A>", "fit", "source"]
    body = table("levels", f"Levels ({unit}; r in Å; ωe and A in cm⁻¹)", headers, rows)
    body += _further_constants(record.levels)
    if record.ionization_energy is not None:
        mark = sources.mark(record.ionization_source)
        body.append(Text(f"Adiabatic ionization energy: {unit.named(record.ionization_energy)} {mark}."))
    verdict = "What is bundled, as its sources count it. These are transcriptions: check them before you publish."
    if not body:
        verdict = f"No measurement of it is bundled. For what is expected, try: workbench predict {record.molecule}"
    return framed(record, record.molecule, verdict, body + sources.footnotes())
