"""The pages of `curves` and `bands`."""

import numpy as np

from workbench.errors import counted
from workbench.records.curves import BandRow, BandsRecord, CurveRow, CurvesRecord
from workbench.report.pages.page import Page, Text, framed, table
from workbench.report.pages.state_tables import FLAGS
from workbench.report.text import Unit, band_name, chemical, limit_name, state_of

SHOWN_AT = (1.0, 1.3, 1.8)  # times the ground state's bond length
MOST_BANDS = 20


def _at(curve: CurveRow, r: float, unit: Unit) -> str:
    if r not in curve.r:
        return ""
    return unit(curve.energy[curve.r.index(r)], curve.prediction_error[curve.r.index(r)])


def curves_page(record: CurvesRecord, unit: Unit, everything: bool = False) -> Page:
    """Each curve at three lengths, or with `everything` at all."""
    ground = record.curves[0]
    bottom = ground.r[int(np.argmin(ground.energy))]
    lengths = [min(ground.r, key=lambda r: abs(r - factor * bottom)) for factor in SHOWN_AT]
    rows = [[state_of(row), *(_at(row, r, unit) for r in lengths), limit_name(row.limit)] for row in record.curves]
    title = f"Energy from the separated atoms ({unit}, ± prediction error)"
    body = table("curves", title, ["state", *(f"{r:.2f} Å>" for r in lengths), "parts into"], rows)
    for row in record.curves if everything else []:
        points = [[f"{r:.2f}", _at(row, r, unit)] for r in row.r]
        body += table("points", f"{state_of(row)} ({unit})", ["r (Å)>", "energy>"], points)
    for flag in ("charge-transfer", "higher-root", "kink"):
        if names := [state_of(row) for row in record.curves if flag in row.flags]:
            body.append(Text(f"{', '.join(names)}: {FLAGS[flag]}.", "source", rows=tuple(names)))
    verdict = (
        f"From the recipe {record.recipe}: {counted(len(record.curves), 'curve')}, from {ground.r[0]:g} to "
        f"{ground.r[-1]:g} Å.\n--plot draws them, and --csv and --duo write them out."
    )
    return framed(record, f"Curves of {chemical(record.molecule)}", verdict, body)


def _nanometres(value: float | None) -> str:
    return "∞" if value is None else f"{value:.1f}" if value < 1000 else f"{value:.0f}"


def _band_cells(row: BandRow) -> list[str]:
    window = "–".join(map(_nanometres, row.window_nm or []))
    origin = Unit("cm-1")(row.origin, row.prediction_error)
    remark = row.why_not.replace("Lambda", "Λ").replace("Sigma+", "Σ⁺").replace("Sigma-", "Σ⁻") or "allowed"
    name = band_name(row) + ("*" if row.observed else "")
    return [name, origin, _nanometres(row.wavelength_nm), window, f"{row.franck_condon:.2f}", remark]


def bands_table(record: BandsRecord, everything: bool) -> Page:
    """The bands of a `record`, the allowed ones first: those from the lowest states, or `everything`."""
    shown = sorted(record.bands if everything else record.bands[:MOST_BANDS], key=lambda row: not row.allowed)
    headers = ["band", "origin (cm⁻¹)>", "nm>", "95% window>", "FC>", ""]
    page = table(
        "bands", "0–0 bands, in vacuum; FC is the Franck–Condon factor", headers, list(map(_band_cells, shown))
    )
    if len(shown) < len(record.bands):
        page.append(Text(f"{counted(len(record.bands) - len(shown), 'more band')} not shown; --all lists them."))
    if any(row.observed for row in shown):
        page.append(Text("* Both states were fitted, so the measured origin is known better.", mark="*"))
    return page


def bands_page(record: BandsRecord, unit: Unit, everything: bool = False) -> Page:
    """The low bands, or with `everything` all. Whatever the `unit`, they are in cm⁻¹ and nm."""
    body = bands_table(record, everything) or [Text("No band between two of its bound valence states lies here.")]
    verdict = (
        f"From the recipe {record.recipe}. Origins count between term centres; workbench predict {record.molecule} "
        f"gives the spin–orbit components."
    )
    return framed(record, f"Bands of {chemical(record.molecule)}", verdict, body)
