"""`bands`: where the bands between a diatomic's bound states lie, and how wide to search."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from workbench.analysis.omega.levels import Component, components_of
from workbench.analysis.omega.selection_rules import borrowed, why_forbidden, why_forbidden_by_omega
from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import seen_as_bound
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.properties import sound_levels
from workbench.analysis.states.state_rows import letters_of, observed_levels
from workbench.analysis.value import Value
from workbench.core.air import in_air
from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import MOST_LEVELS
from workbench.core.notes import Note
from workbench.errors import InputError
from workbench.jobs.curves import spectrum_with_curves
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV
from workbench.records.curves import BandRow, BandsRecord

WINDOW = 1.96  # prediction errors to either side, for 95 %
NM_PER_CM = 1e7


@dataclass(frozen=True)
class Wanted:
    """Which bands are asked for, and how."""

    min_nm: float | None = None
    max_nm: float | None = None
    vmax: int = 0
    air: bool = False
    model_only: bool = False
    omega: bool = False


def _strongest(factors: Array) -> tuple[int, int]:
    """v′ and v″ of the strongest band from or to a lowest level. Those are the bands that a cold sample shows."""
    absorbed, emitted = int(factors[:, 0].argmax()), int(factors[0].argmax())
    return (absorbed, 0) if factors[absorbed, 0] >= factors[0, emitted] else (0, emitted)


@dataclass(frozen=True)
class _Systems:
    """The band systems of one isotopologue, of this `name`."""

    posterior: Posterior
    spectrum: Spectrum
    name: str

    def _placed(self, origin: Value) -> dict[str, Any]:
        """The fields of a band that has this `origin`."""
        found = self.posterior.estimate(origin)
        if found.value is None:
            raise InputError(
                f"the data leave the bands of {self.name} undetermined. Give a prior to each free integral of the "
                f"recipe."
            )
        error, centre = found.prediction_error, found.value / IN_EV["cm-1"]
        reach = None if error is None else WINDOW * error / IN_EV["cm-1"]
        window = None if reach is None else [max(0.0, centre - reach), centre + reach]
        ends = [NM_PER_CM / end if end else None for end in reversed(window)] if window else None
        return {
            "origin": found.value,
            "prediction_error": error,
            "origin_cm": centre,
            "wavelength_nm": NM_PER_CM / centre,
            "wavelength_air_nm": in_air(NM_PER_CM / centre),
            "window_cm": window,
            "window_nm": ends,
            "window_air_nm": ends and [end and in_air(end) for end in ends],
            **self.posterior.standing(origin, self.spectrum.lowest.molecule).fields,
        }

    def _band(self, upper: Calculated, lower: Calculated, v: tuple[int, int], origin: Value, factors: Array) -> BandRow:
        top, bottom = upper.level, lower.level
        letters, forbidden = letters_of(self.spectrum), why_forbidden(top.state, bottom.state)
        return BandRow(
            molecule=self.name,
            upper=upper.label,
            upper_root=top.state.root,
            upper_letter=letters.get(top.state, ""),
            lower=lower.label,
            lower_root=bottom.state.root,
            lower_letter=letters.get(bottom.state, ""),
            v_upper=v[0],
            v_lower=v[1],
            **self._placed(origin),
            allowed=not forbidden,
            why_not=forbidden,
            franck_condon=float(factors[v]),
            strongest=list(_strongest(factors)),
            strongest_franck_condon=float(factors[_strongest(factors)]),
            observed={top, bottom} <= observed_levels(self.posterior.fitted, self.spectrum),
            flags=list(dict.fromkeys(upper.flags + lower.flags)),
        )

    def _sub_band(self, band: BandRow, origin: Value, top: Component, bottom: Component) -> BandRow:
        """One that the main states of its `band` forbid is allowed by Ω, but only as far as it borrows."""
        why_not = why_forbidden_by_omega(top.sublevel.omega, bottom.sublevel.omega)
        lender, share = borrowed(top.sublevel, bottom.sublevel) if band.why_not and not why_not else (None, 0.0)
        return replace(
            band,
            **self._placed(origin),
            upper_omega=top.sublevel.omega,
            lower_omega=bottom.sublevel.omega,
            allowed=not why_not,
            why_not=why_not,
            borrows_from=lender.name if lender else "",
            borrowed_share=share if lender else None,
        )

    def between(self, upper: Calculated, lower: Calculated, wanted: Wanted) -> Iterator[BandRow]:
        """The bands from the `upper` state down to the `lower`, or if they are `wanted` their sub-bands."""
        isotopes = isotopes_of(self.name)
        high, low = upper.vibrations(isotopes), lower.vibrations(isotopes)
        assert high and low
        factors = high.franck_condon(low)
        pairs = list(product(components_of(upper), components_of(lower))) if wanted.omega else []
        for v, w in product(*map(range, np.minimum(factors.shape, wanted.vmax + 1))):
            start, end = upper.vibrational_level(isotopes, v), lower.vibrational_level(isotopes, w)
            if not (start and end and start.number > end.number):
                continue
            band = self._band(upper, lower, (v, w), start - end, factors)
            origins = [(start - end + top.offset - bottom.offset, top, bottom) for top, bottom in pairs]
            yield from [self._sub_band(band, *each) for each in origins if each[0].number > 0] if pairs else [band]


def _seen_without_levels(posterior: Posterior, spectrum: Spectrum, name: str) -> Iterator[Note]:
    for state in spectrum.states:
        seen = seen_as_bound(posterior, state)
        if seen and seen.value and not sound_levels(state, isotopes_of(name)):
            text = (
                f"{seen} was seen, with a {seen.kind} of {seen.value / IN_EV['cm-1']:.0f} cm-1. Its bands are not "
                f"listed, as its computed curve gives no reliable vibrational level."
            )
            yield seen.remark("seen-without-levels", text)


def _reaches(band: BandRow, min_nm: float, max_nm: float, air: bool) -> bool:
    """Whether any of its window lies in the range."""
    centre, window = (band.wavelength_air_nm, band.window_air_nm) if air else (band.wavelength_nm, band.window_nm)
    shortest, longest = window or (centre, centre)
    return (shortest or 0) <= max_nm and (longest or math.inf) >= min_nm


def bands_record(analysis: Analysis, name: str, recipe: str, wanted: Wanted) -> BandsRecord:
    """The bands between every two bound states whose windows reach into the range. `recipe` is the name to show."""
    shortest, longest = wanted.min_nm or 0.0, math.inf if wanted.max_nm is None else wanted.max_nm
    if not 0 <= shortest < longest:
        raise InputError(f"no wavelength lies from {shortest:g} to {longest:g} nm. Give the shorter one first.")
    if wanted.vmax not in range(MOST_LEVELS):
        raise InputError(f"vmax cannot be {wanted.vmax}. Give a whole number from 0 to {MOST_LEVELS - 1}.")
    posterior = analysis.posterior(wanted.model_only)
    spectrum, name = spectrum_with_curves(posterior, name, "bands"), spelling(name)
    systems, bands = _Systems(posterior, spectrum, name), list[BandRow]()
    bound = [
        (levels.energies[0], state) for state in spectrum.states if (levels := sound_levels(state, isotopes_of(name)))
    ]
    for (_, lower), (_, upper) in combinations(sorted(bound, key=lambda level: level[0]), 2):
        bands += systems.between(upper, lower, wanted)
    return BandsRecord(
        **analysis.header_for([spectrum.lowest.molecule], own=_seen_without_levels(posterior, spectrum, name)),
        molecule=name,
        recipe=recipe,
        model_only=posterior.is_model_only,
        air=wanted.air,
        bands=[band for band in bands if _reaches(band, shortest, longest, wanted.air)],
    )
