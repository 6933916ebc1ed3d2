"""The search windows of a diatomic's bands."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FuncFormatter, LogLocator, NullFormatter, NullLocator

from workbench.errors import InputError
from workbench.records.curves import BandRow, BandsRecord
from workbench.report.figures.style import BLUE, GREEN, GREY, Where, canvas, key_below, styled
from workbench.report.pages.molecule.bands import low_and_sharp, wavelengths
from workbench.report.text import Unit, band_name, chemical

BEYOND = 2.0  # times the longest wavelength: where a window with no long end is cut
MOST_BANDS = 30


def _strength(row: BandRow) -> tuple[str, str]:
    """What the key calls a band, and its colour."""
    if not row.allowed:
        return "forbidden", GREY
    return ("only by spin–orbit coupling", GREEN) if row.borrows_from else ("allowed", BLUE)


def _spread_over_the_systems(bands: list[BandRow]) -> list[BandRow]:
    """As many `bands` as fit: the 0–0 band of every system first, and then the strongest of the others."""
    in_turn = sorted(bands, key=lambda row: (bool(row.v_upper or row.v_lower), not row.allowed, -row.franck_condon))
    return in_turn[:MOST_BANDS]


@styled
def bands_figure(record: BandsRecord, unit: Unit, ax: Where = None) -> Figure:
    """The windows of a `record` along the spectrum, on a new figure or on `ax`. Whatever the `unit`, it is in nm."""
    if not record.bands:
        raise InputError("there is no band to draw. Widen the range of wavelengths.")
    sharp = low_and_sharp(record.bands) or record.bands
    bands = sorted(_spread_over_the_systems(sharp), key=lambda row: row.wavelength_nm)
    with_v, is_of_one = any(row.v_upper or row.v_lower for row in bands), "," not in record.molecule
    subject = chemical(record.molecule) if is_of_one else "Hydrides"
    title = f"{subject}: 95 % search windows of the {'bands' if with_v else '0–0 bands'}"
    title += f" ({len(bands)} of {len(record.bands)})" if len(bands) < len(record.bands) else ""
    figure, (axes,) = canvas(ax, 6.8, 1.7 + 0.22 * len(bands), title)
    key, cut = {}, BEYOND * bands[-1].wavelength_nm
    for y, row in enumerate(bands):
        name, tint = _strength(row)
        centre, ends = wavelengths(row, record.air)
        window = [min(end or cut, cut) for end in ends or [centre] * 2]
        key[name] = axes.plot(window, [y, y], color=tint, linewidth=7, solid_capstyle="butt")[0]
        axes.plot(centre, y, "|", color=tint, markersize=11, markeredgewidth=1.5)
    medium = "air" if record.air else "vacuum"
    axes.set(xscale="log", xlabel=f"Wavelength in {medium} (nm)", ylim=(len(bands) - 0.4, -0.6))
    names = [band_name(row) + (f" {row.v_upper}–{row.v_lower}" if with_v else "") for row in bands]
    names = [name if is_of_one else f"{chemical(row.molecule)} {name}" for row, name in zip(bands, names, strict=True)]
    axes.set_yticks(range(len(bands)), names)
    if np.divide(*axes.get_xlim()) < 0.2:
        axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 3, 5)), minor_formatter=NullFormatter())
    else:
        axes.xaxis.set(major_locator=AutoLocator(), minor_locator=NullLocator())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    axes.grid(color="#e6e6e6")
    key_below(axes, key, ax, columns=3)
    return figure
