"""The search windows of a diatomic's bands."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator, FuncFormatter, LogLocator, NullFormatter, NullLocator

from workbench.errors import InputError
from workbench.records.curves import BandsRecord
from workbench.report.figures.style import BLUE, GREY, Where, canvas, key_below, styled
from workbench.report.pages.molecule.bands import low_and_sharp, wavelengths
from workbench.report.text import Unit, band_name, chemical

BEYOND = 2.0  # times the longest wavelength: where a window with no long end is cut
MOST_BANDS = 30


@styled
def bands_figure(record: BandsRecord, unit: Unit, ax: Where = None) -> Figure:
    """The windows of a `record` along the spectrum, on a new figure or on `ax`. Whatever the `unit`, it is in nm."""
    if not record.bands:
        raise InputError("there is no band to draw. Widen the range of wavelengths.")
    sharp = low_and_sharp(record.bands) or record.bands
    bands = sorted(sharp[:MOST_BANDS], key=lambda row: row.wavelength_nm)
    with_v = any(row.v_upper or row.v_lower for row in bands)
    title = f"{chemical(record.molecule)}: 95 % search windows of the {'bands' if with_v else '0–0 bands'}"
    figure, (axes,) = canvas(ax, 6.8, 1.7 + 0.22 * len(bands), title)
    key, cut = {}, BEYOND * bands[-1].wavelength_nm
    for y, row in enumerate(bands):
        name, tint = ("allowed", BLUE) if row.allowed else ("forbidden", GREY)
        centre, ends = wavelengths(row, record.air)
        window = [min(end or cut, cut) for end in ends or [centre] * 2]
        key[name] = axes.plot(window, [y, y], color=tint, linewidth=7, solid_capstyle="butt")[0]
        axes.plot(centre, y, "|", color=tint, markersize=11, markeredgewidth=1.5)
    medium = "air" if record.air else "vacuum"
    axes.set(xscale="log", xlabel=f"Wavelength in {medium} (nm)", ylim=(len(bands) - 0.4, -0.6))
    names = [band_name(row) + (f" {row.v_upper}–{row.v_lower}" if with_v else "") for row in bands]
    axes.set_yticks(range(len(bands)), names)
    if np.divide(*axes.get_xlim()) < 0.2:
        axes.xaxis.set(major_locator=LogLocator(subs=(1, 2, 3, 5)), minor_formatter=NullFormatter())
    else:
        axes.xaxis.set(major_locator=AutoLocator(), minor_locator=NullLocator())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    axes.grid(color="#e6e6e6")
    key_below(axes, key, ax, columns=2)
    return figure
