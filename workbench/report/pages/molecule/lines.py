"""The page of `lines`: a summary by band, the strongest lines, and the constants."""

from workbench.core.air import in_air
from workbench.errors import counted
from workbench.readers.text.units import NM_PER_CM
from workbench.records.lines import BandSummary, ConstantsRow, LinesRecord
from workbench.report.pages.molecule.changed import what_changed
from workbench.report.pages.page import Page, Text, framed, table, unbroken
from workbench.report.text import Unit, chemical, rounded, state_of, term_symbol

MOST_BANDS, WITH_LINES, OF_EACH_SYSTEM = 12, 4, 3


def wavelength(wavenumber: float, air: bool) -> float:
    """In nm."""
    return in_air(NM_PER_CM / wavenumber) if air else NM_PER_CM / wavenumber


def system_name(band: BandSummary) -> str:
    """As in A–X, or with no letter by the term symbols."""
    upper = band.upper_letter or term_symbol(band.upper, band.upper_root)
    return f"{upper}–{band.lower_letter or term_symbol(band.lower, band.lower_root)}"


def _name(band: BandSummary) -> str:
    return unbroken(f"{system_name(band)} {band.v_upper}–{band.v_lower}")


def _shown(bands: list[BandSummary]) -> list[BandSummary]:
    """The strongest few of each system, so that one system does not hide the others."""
    by_system: dict[str, list[BandSummary]] = {}
    for band in bands:
        by_system.setdefault(system_name(band), []).append(band)
    in_turn = [own[rank] for rank in range(OF_EACH_SYSTEM) for own in by_system.values() if rank < len(own)]
    return sorted(in_turn[:MOST_BANDS], key=lambda band: -band.intensity)


def _bands(record: LinesRecord, bands: list[BandSummary]) -> Page:
    rows = []
    for band in bands:
        is_rotation = band.origin_cm <= 0
        origin = (
            "pure rotation"
            if is_rotation and band.v_upper == band.v_lower
            else rounded(band.origin_cm, band.error_cm, 2)
        )
        head = f"{wavelength(band.head_cm, record.air):.2f}" if band.head_cm else ""
        nm = "" if is_rotation else f"{wavelength(band.origin_cm, record.air):.2f}"
        rows.append([_name(band), origin, nm, head, band.shading, f"{band.intensity:.2g}"])
    manner, medium = "absorption" if record.absorption else "emission", "air" if record.air else "vacuum"
    title = f"Bands in {manner} at {record.T:g} K, in {medium}"
    return table("bands", title, ["band", "origin (cm⁻¹)>", "nm>", "head (nm)>", "shaded to", "intensity>"], rows)


def _lines(record: LinesRecord, bands: list[BandSummary]) -> Page:
    rows = []
    for band in bands:
        for line in (record.lines[index] for index in band.strongest):
            lower = record.levels[line.lower]
            name = f"{line.branch}({lower.J:g}){lower.e_or_f}" + (f", N″ = {lower.N}" if lower.N != lower.J else "")
            nm = f"{wavelength(line.wavenumber_cm, record.air):.3f}"
            rows.append(
                [_name(band), unbroken(name), rounded(line.wavenumber_cm, line.error_cm, 3), nm, f"{line.A_s:.2g}"]
            )
    return table("lines", "The strongest lines", ["band", "line", "cm⁻¹>", "nm>", "A (s⁻¹)>"], rows)


def _constant(row: ConstantsRow, name: str, factor: float = 1.0) -> str:
    """To the last digit that its error leaves."""
    value, error = getattr(row, f"{name}_cm"), row.errors_cm.get(name)
    return "" if value is None else rounded(factor * value, max(factor * (error or 0), 1e-3), 3).partition(" ±")[0]


def _constants(record: LinesRecord, everything: bool) -> Page:
    rows = [
        [state_of(row), str(row.v), _constant(row, "B"), _constant(row, "D", 1e3)]
        + [_constant(row, name) for name in ("A", "gamma", "lambda", "p", "q")]
        for row in record.constants
        if everything or not row.v
    ]
    headers = ["state", "v>", "B>", "10³D>", "A>", "γ>", "λ>", "p>", "q>"]
    return table("constants", "Constants of Brown's N² Hamiltonian (cm⁻¹); --json has their errors", headers, rows)


def lines_page(record: LinesRecord, unit: Unit, everything: bool = False) -> Page:
    """The strongest bands, or with `everything` all. Whatever the `unit`, they are in cm⁻¹ and nm."""
    shown = record.bands if everything else _shown(record.bands)
    body = _bands(record, shown) or [Text("No line lies here.")]
    if hidden := len(record.bands) - len(shown):
        body.append(Text(f"{counted(hidden, 'weaker band')} not shown; --all lists them."))
    body += _lines(record, shown if everything else shown[:WITH_LINES]) + _constants(record, everything)
    body.append(
        Text("Lines are those of the electric dipole, with no hyperfine structure. --csv and --exomol write all.")
    )
    verdict = (
        f"{len(record.lines):,} lines between {len(record.levels):,} levels, from the recipe {record.recipe}, ± one "
        f"standard deviation."
    )
    return framed(record, f"Lines of {chemical(record.molecule)}", verdict, body) + what_changed(record, Unit("cm-1"))
