"""`bands --near`: which bands of which molecules may be the one that was seen at a wavelength."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analysis.overview import Analysis, header
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.strengths import ALLOWED_RATE
from workbench.core.air import in_vacuum
from workbench.errors import InputError
from workbench.jobs.bands import Wanted, parent_of, placed_bands, wide_apart, with_strengths
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import IN_EV, NM_PER_CM
from workbench.records.curves import BandRow, BandsRecord, SeenBand

CM = IN_EV["cm-1"]
BREADTH = 150.0  # cm⁻¹: so far from its origin a hydride's band has its head or its strongest lines
BETWEEN_MINIMA = 300.0  # cm⁻¹: so far a Te may lie from its 0–0 band
FARTHEST = 3.0  # in σ


def _width(band: BandRow) -> float:
    return math.hypot((band.prediction_error or 0.0) / CM, BREADTH)


def _weight(band: BandRow) -> float:
    """The likelihood of the position, times the chance that the band is bright. Any allowed one is bright enough."""
    rate = ALLOWED_RATE if band.A_s is None and band.allowed else band.A_s or 0.0
    return math.exp(-((band.sigmas or 0.0) ** 2) / 2) / _width(band) * rate / (rate + ALLOWED_RATE)


def _with_a_companion(band: BandRow, others: list[BandRow], air: bool) -> BandRow:
    same_state = [each for each in others if (each.upper, each.upper_root) == (band.upper, band.upper_root)]
    apart = [each for each in same_state if abs(each.origin_cm - band.origin_cm) > FARTHEST * BREADTH and each.A_s]
    if not (best := max(apart, key=lambda each: each.A_s or 0.0, default=None)):
        return band
    name = f"{best.v_upper}-{best.v_lower}"
    if (best.lower, best.lower_root) != (band.lower, band.lower_root):
        name += f" to {best.lower_letter or best.lower}"
    return replace(band, companion=name, companion_nm=best.wavelength_air_nm if air else best.wavelength_nm)


def _candidates(posterior: Posterior, name: str, wavenumber: float, wanted: Wanted) -> list[BandRow]:
    split = [] if wanted.omega else wide_apart(posterior, name, wanted, 2 * BREADTH)
    parents = set(map(parent_of, split))
    every = [*split, *(band for band in placed_bands(posterior, name, wanted) if parent_of(band) not in parents)]
    every = [replace(band, sigmas=abs(band.origin_cm - wavenumber) / _width(band)) for band in every]
    near = with_strengths(posterior, name, [band for band in every if (band.sigmas or 0.0) < FARTHEST])
    if not near:
        return []
    others = with_strengths(posterior, name, placed_bands(posterior, name, Wanted(vmax=1)))
    return [_with_a_companion(band, others, wanted.air) for band in near]


def _seen_outside(posterior: Posterior, name: str, wavenumber: float) -> Iterator[SeenBand]:
    for row, state in posterior.spectra[parse_molecule(name)].ground.species.named_states:
        if state is None and row.is_height and row.value and not row.computed:
            width = math.hypot(row.uncertainty / CM, BREADTH if row.kind == "T0" else BETWEEN_MINIMA)
            if (sigmas := abs(row.value / CM - wavenumber) / width) < FARTHEST:
                yield SeenBand(
                    molecule=name, upper=str(row.label), origin_cm=row.value / CM, sigmas=sigmas, source=row.source
                )


def search_record(analysis: Analysis, names: Sequence[str], recipe: str, wanted: Wanted, near: float) -> BandsRecord:
    """The bands `near` a wavelength of the molecules with these `names`, the likeliest first."""
    if not 0 < near < math.inf:
        raise InputError(f"near cannot be {near:g}. Give a wavelength in nm.")
    posterior, names = analysis.posterior(wanted.model_only), [spelling(name) for name in names]
    wavenumber = NM_PER_CM / (in_vacuum(near) if wanted.air else near)
    bands = [band for name in names for band in _candidates(posterior, name, wavenumber, wanted)]
    seen = [band for name in names for band in _seen_outside(posterior, name, wavenumber)]
    return BandsRecord(
        **analysis.with_own_rows(header(analysis.fitted.problem, analysis.warnings, [])),
        molecule=", ".join(names),
        recipe=recipe,
        model_only=posterior.is_model_only,
        air=wanted.air,
        bands=sorted(bands, key=_weight, reverse=True),
        near_nm=near,
        seen=sorted(seen, key=lambda band: band.sigmas),
    )
