"""The spectrum of a line list, with how far each band may lie from where it is drawn."""

import numpy as np
from matplotlib.figure import Figure
from scipy.ndimage import gaussian_filter1d

from workbench.errors import InputError
from workbench.records.lines import BandSummary, LinesRecord
from workbench.report.figures.style import BLUE, RED, Where, canvas, styled
from workbench.report.pages.molecule.lines import system_name, wavelength
from workbench.report.text import Unit, chemical

POINTS, MARKED, VISIBLE = 20_000, 5, 0.01  # a band or a line below this share of the strongest is not worth the room
FWHM_IN_SIGMA = 2 * np.sqrt(2 * np.log(2))


def _lines(record: LinesRecord) -> tuple[np.ndarray, list[BandSummary]]:
    """The wavenumbers and intensities to draw, and their bands. With no range, those of the best electronic system."""
    electronic = [band for band in record.bands if (band.upper, band.upper_root) != (band.lower, band.lower_root)]
    if any(record.range_nm) or not electronic:
        return np.array([(line.wavenumber_cm, line.intensity) for line in record.lines]), record.bands
    best = max(electronic, key=lambda band: band.intensity * record.lines[band.strongest[0]].A_s)
    states = [(row.state, row.root) for row in record.levels]
    ends = (best.upper, best.upper_root), (best.lower, best.lower_root)
    own = [
        (line.wavenumber_cm, line.intensity)
        for line in record.lines
        if (states[line.upper], states[line.lower]) == ends
    ]
    return np.array(own), [band for band in electronic if system_name(band) == system_name(best)]


@styled
def spectrum_figure(record: LinesRecord, unit: Unit, ax: Where = None) -> Figure:
    """The spectrum of a `record`, on a new figure or on `ax`. Whatever the `unit`, it is in nm."""
    if not record.lines:
        raise InputError("there is no line to draw. Widen the range of wavelengths.")
    lines, bands = _lines(record)
    seen = lines[lines[:, 1] >= VISIBLE * lines[:, 1].max(), 0]
    margin = max(0.05 * np.ptp(seen), 3 * (record.fwhm_cm or 1.0))
    edges = np.linspace(max(seen.min() - margin, seen.min() / 2), seen.max() + margin, POINTS)
    fwhm = record.fwhm_cm or float(f"{np.ptp(edges) / 500:.1g}")
    sticks = np.histogram(lines[:, 0], edges, weights=lines[:, 1] / lines[:, 1].max())[0]
    heights = gaussian_filter1d(sticks, max(0.5, fwhm / FWHM_IN_SIGMA / (edges[1] - edges[0])))
    kind = "absorption" if record.absorption else "emission"
    figure, (axes,) = canvas(
        ax, 7.5, 3.8, f"{chemical(record.molecule)} in {kind} at {record.T:g} K, with a width of {fwhm:g} cm⁻¹"
    )
    axes.plot(
        [wavelength(each, record.air) for each in (edges[1:] + edges[:-1]) / 2],
        heights / heights.max(),
        color=BLUE,
        linewidth=0.7,
    )
    for rank, band in enumerate(band for band in bands[:MARKED] if band.intensity >= VISIBLE * bands[0].intensity):
        at = record.lines[band.strongest[0]].wavenumber_cm
        ends, y = (
            [wavelength(max(at + side * 2 * band.error_cm, at / 2), record.air) for side in (-1, 1)],
            1.05 + 0.08 * rank,
        )
        axes.plot(ends, [y, y], color=RED, marker="|", label="" if rank else "95 % range of a band's strongest line")
        axes.annotate(
            f"{system_name(band)} {band.v_upper}–{band.v_lower}",
            (ends[0], y),
            (4, 0),
            textcoords="offset points",
            va="center",
            fontsize=8,
        )
    axes.set(
        xlabel=f"Wavelength in {'air' if record.air else 'vacuum'} (nm)",
        ylabel="Relative intensity",
        ylim=(0, 1.6),
        yticks=[0, 0.5, 1],
    )
    axes.legend(loc="upper right", fontsize=8)
    return figure
