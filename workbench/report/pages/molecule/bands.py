"""The page of `bands`."""

import math

from workbench.errors import counted, listed
from workbench.readers.text.units import NM_PER_CM
from workbench.records.curves import BandRow, BandsRecord
from workbench.report.pages.molecule.beside_the_known import MARKS, key_to_marks
from workbench.report.pages.molecule.changed import what_changed
from workbench.report.pages.molecule.curves import what_it_rests_on
from workbench.report.pages.page import Page, Text, framed, table, unbroken
from workbench.report.text import Unit, band_name, chemical, labelled

MOST_SYSTEMS, MOST_CANDIDATES = 24, 12
SHORTER = {
    "the spin changes": "by spin",
    "the ": "",
    "Lambda changes by": "ΔΛ =",
    "Omega changes by": "ΔΩ =",
    "Sigma": "Σ",
    "+": "⁺",
    "-": "⁻",
}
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


def _strength(row: BandRow) -> str:
    return "" if not row.A_s else f"{row.A_s:.1e}".replace("e+0", "e").replace("e-0", "e-")


def _is_vibrational(row: BandRow) -> bool:
    return (row.upper, row.upper_root) == (row.lower, row.lower_root)


def _name(row: BandRow, record: BandsRecord) -> str:
    """With its molecule, if the `record` has several."""
    return unbroken(f"{chemical(row.molecule)} " if record.molecule != row.molecule else "") + band_name(row)


def _band_cells(row: BandRow, record: BandsRecord, with_v: bool) -> list[str]:
    centre, window = wavelengths(row, record.air)
    ends = "–".join(_nanometres(end, row) for end in window or [])
    origin = Unit("cm-1")(row.origin, row.prediction_error)
    remark = row.why_not
    for words, short in SHORTER.items():
        remark = remark.replace(words, short)
    name, levels = _name(row, record) + MARKS.get(row.standing, ""), f"{row.v_upper}–{row.v_lower}" if with_v else ""
    factor = "" if _is_vibrational(row) else f"{row.franck_condon:.2f}"
    return [name, levels, origin, _nanometres(centre, row), ends, factor, _strength(row), remark]


def low_and_sharp(bands: list[BandRow]) -> list[BandRow]:
    """The `bands` that are worth a search."""
    sharp = [row for row in bands if (row.prediction_error or 0) < VAGUE and (row.allowed or not row.upper_omega)]
    systems = list(dict.fromkeys((row.molecule, band_name(row)) for row in sharp))[:MOST_SYSTEMS]
    return [row for row in sharp if (row.molecule, band_name(row)) in systems]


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


def _infrared(bands: list[BandRow], record: BandsRecord) -> Page:
    headers = ["band", "v′–v″", "cm⁻¹>", "nm>", "95% window>", "", "A (s⁻¹)>", ""]
    return table("infrared", "In the infrared", headers, [_band_cells(row, record, True) for row in bands])


def _predissociating(bands: list[BandRow], record: BandsRecord) -> Page:
    lowest: dict[str, int] = {}
    for row in (row for row in bands if row.may_predissociate):
        name = _name(row, record).partition("\xa0–")[0]
        lowest[name] = min(lowest.get(name, row.v_upper), row.v_upper)
    names = listed(unbroken(f"{name} from v = {v}") for name, v in lowest.items())
    return [Text(f"These may predissociate, and then be dark in emission: {names}.")] if lowest else []


def _search_page(record: BandsRecord, everything: bool) -> Page:
    sharp = [row for row in record.bands if (row.prediction_error or 0) < VAGUE]
    shown, rows = record.bands if everything else sharp[:MOST_CANDIDATES], []
    for row in shown:
        companion = f"{row.companion.replace('-', '–', 1)}: {row.companion_nm:.0f}" if row.companion else ""
        centre = _nanometres(wavelengths(row, record.air)[0], row)
        name = _name(row, record) + MARKS.get(row.standing, "")
        rows.append([name, f"{row.v_upper}–{row.v_lower}", centre, f"{row.sigmas:.1f}", _strength(row), companion])
    headers = ["band", "v′–v″", "nm>", "σ away>", "A (s⁻¹)>", "confirm by (nm)"]
    page = table("candidates", "The likeliest first", headers, rows) or [Text("No band of the model lies within 3σ.")]
    if hidden := len(record.bands) - len(rows):
        page.append(Text(f"{counted(hidden, 'further band')} not shown; --all lists them."))
    page += key_to_marks(shown) + _predissociating(shown, record)
    seen = [
        [chemical(row.molecule), row.upper, f"{NM_PER_CM / row.origin_cm:.1f}", f"{row.sigmas:.1f}"]
        for row in record.seen
    ]
    title = "Seen, but outside the model: to the ground state, in vacuum"
    page += table("seen", title, ["molecule", "state", "nm>", "σ away>"], seen)
    verdict = (
        f"Among {counted(record.molecule.count(',') + 1, 'diatomic hydride')}, from the recipe {record.recipe}. No "
        "other molecule is covered, no atom, and no Rydberg state that was not seen. Add higher vibrational levels "
        "with --vmax."
    )
    return framed(record, f"Bands near {record.near_nm:g} nm, in {'air' if record.air else 'vacuum'}", verdict, page)


def bands_table(record: BandsRecord, everything: bool) -> Page:
    """The bands of a `record`, the strongest first: those that are low and sharp, or `everything`."""
    every = record.bands if everything else low_and_sharp(record.bands)
    every = sorted(every, key=lambda row: (-(row.A_s or 0), not row.allowed))
    with_v = any((row.v_upper or row.v_lower) and not _is_vibrational(row) for row in record.bands)
    shown = [row for row in every if with_v or not _is_vibrational(row)]
    headers = ["band", "v′–v″", "cm⁻¹>", "nm>", "95% window>", "FC>", "A (s⁻¹)>", "forbidden"]
    medium = "air from 200 nm up" if record.air else "vacuum"
    title = f"{'Bands' if with_v else '0–0 bands'}, in {medium}; FC is the Franck–Condon factor"
    page = table("bands", title, headers, [_band_cells(row, record, with_v) for row in shown])
    cells = [
        _band_cells(row, record, with_v)
        for row in (record.sub_bands if everything else low_and_sharp(record.sub_bands))
    ]
    page += table("sub-bands", "Where spin–orbit coupling splits a band beyond its window, look here", headers, cells)
    page += [] if with_v else _infrared([row for row in every if _is_vibrational(row)], record)
    if hidden := len(record.bands) - len(every):
        page.append(Text(f"{counted(hidden, 'further band')} not shown; --all lists them."))
    page += key_to_marks(every) + _adjusted(every) + _predissociating(shown, record)
    return page + _stronger_ones(shown) + _borrowing(shown)


def bands_page(record: BandsRecord, unit: Unit, everything: bool = False) -> Page:
    """The low bands, or with `everything` all. Whatever the `unit`, they are in cm⁻¹ and nm."""
    if record.near_nm:
        return _search_page(record, everything)
    body = bands_table(record, everything) or [Text("No band between two of its bound valence states lies here.")]
    verdict = f"From the recipe {record.recipe}{what_it_rests_on(record)}."
    if not any(row.upper_omega for row in record.bands):
        verdict += " Origins count between term centres; --omega gives the sub-bands."
    return framed(
        record, f"Bands of {listed(map(chemical, record.molecule.split(', ')))}", verdict, body
    ) + what_changed(record, Unit("cm-1"), everything)
