"""The page of `bands`."""

import math

from workbench.errors import counted, listed
from workbench.records.curves import BandRow, BandsRecord
from workbench.report.pages.molecule.beside_the_known import MARKS, key_to_marks
from workbench.report.pages.molecule.changed import what_changed
from workbench.report.pages.molecule.curves import what_it_rests_on
from workbench.report.pages.page import Page, Text, framed, table, unbroken
from workbench.report.text import Unit, band_name, chemical, labelled

MOST_SYSTEMS = 24
SHORTER = {"the ": "", "Lambda changes by": "ΔΛ =", "Omega changes by": "ΔΩ =", "Sigma": "Σ", "+": "⁺", "-": "⁻"}
VAGUE = 0.3  # eV: a band with so large an error has no window worth searching
WEAK = 0.3  # of a Franck–Condon factor


def _nanometres(value: float | None, row: BandRow) -> str:
    """A wavelength as text, with a second decimal if the window is narrow."""
    shortest, longest = row.window_nm or (0, None)
    decimals = 2 if (longest or math.inf) - (shortest or 0) < 2 else 1
    return "∞" if value is None else f"{value:.{decimals if value < 1000 else 0}f}"


def wavelengths(row: BandRow, air: bool) -> tuple[float, list[float | None] | None]:
    """The wavelength of a band and the ends of its window, in `air` or in vacuum."""
    return (row.wavelength_air_nm, row.window_air_nm) if air else (row.wavelength_nm, row.window_nm)


def _band_cells(row: BandRow, air: bool, with_v: bool) -> list[str]:
    centre, window = wavelengths(row, air)
    ends = "–".join(_nanometres(end, row) for end in window or [])
    origin = Unit("cm-1")(row.origin, row.prediction_error)
    remark = row.why_not
    for words, short in SHORTER.items():
        remark = remark.replace(words, short)
    name, levels = band_name(row) + MARKS.get(row.standing, ""), f"{row.v_upper}–{row.v_lower}" if with_v else ""
    return [name, levels, origin, _nanometres(centre, row), ends, f"{row.franck_condon:.2f}", remark]


def low_and_sharp(bands: list[BandRow]) -> list[BandRow]:
    """The `bands` that are worth a search."""
    sharp = [row for row in bands if (row.prediction_error or 0) < VAGUE and (row.allowed or not row.upper_omega)]
    systems = list(dict.fromkeys(map(band_name, sharp)))[:MOST_SYSTEMS]
    return [row for row in sharp if band_name(row) in systems]


def _adjusted(bands: list[BandRow]) -> Page:
    own = [f"{band_name(row)} {Unit('cm-1')(row.source_value, row.source_error)}" for row in bands if row.source_value]
    return [Text(f"The measurements alone give {listed(map(unbroken, own))}.")] if own else []


def _stronger_ones(bands: list[BandRow]) -> Page:
    weak = [row for row in bands if row.allowed and not (row.v_upper or row.v_lower) and row.franck_condon < WEAK]
    return [
        Text(
            f"{band_name(row)}: 0–0 is weak. The strongest band of a lowest level is {row.strongest[0]}–"
            f"{row.strongest[1]}, with FC {row.strongest_franck_condon:.2f}."
        )
        for row in weak
        if any(row.strongest)
    ]


def _borrowing(bands: list[BandRow]) -> Page:
    borrowing = {band_name(row): row for row in bands if row.borrows_from}
    rows = [
        [name, labelled(row.borrows_from), f"{100 * (row.borrowed_share or 0):.2g} %"]
        for name, row in borrowing.items()
    ]
    title = "Bands that only spin–orbit coupling allows, by mixing in another state"
    return table("borrowing", title, ["band", "borrows from", "share of the wave function>"], rows)


def bands_table(record: BandsRecord, everything: bool) -> Page:
    """The bands of a `record`, the allowed ones first: those that are low and sharp, or `everything`."""
    shown = sorted(record.bands if everything else low_and_sharp(record.bands), key=lambda row: not row.allowed)
    with_v = any(row.v_upper or row.v_lower for row in record.bands)
    headers = ["band", "v′–v″", "origin (cm⁻¹)>", "nm>", "95% window>", "FC>", "forbidden"]
    medium = "air from 200 nm up" if record.air else "vacuum"
    title = f"{'Bands' if with_v else '0–0 bands'}, in {medium}; FC is the Franck–Condon factor"
    page = table("bands", title, headers, [_band_cells(row, record.air, with_v) for row in shown])
    if hidden := len(record.bands) - len(shown):
        page.append(Text(f"{counted(hidden, 'further band')} not shown; --all lists them."))
    return page + key_to_marks(shown) + _adjusted(shown) + _stronger_ones(shown) + _borrowing(shown)


def bands_page(record: BandsRecord, unit: Unit, everything: bool = False) -> Page:
    """The low bands, or with `everything` all. Whatever the `unit`, they are in cm⁻¹ and nm."""
    body = bands_table(record, everything) or [Text("No band between two of its bound valence states lies here.")]
    verdict = f"From the recipe {record.recipe}{what_it_rests_on(record)}."
    if not any(row.upper_omega for row in record.bands):
        verdict += " Origins count between term centres; --omega gives the sub-bands."
    return framed(record, f"Bands of {chemical(record.molecule)}", verdict, body) + what_changed(
        record, Unit("cm-1"), everything
    )
