"""`bands`: where the bands between a diatomic's bound states lie, and how wide to search."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from workbench.analysis.best.states import BestStates, best_states
from workbench.analysis.best.wells import rows_of
from workbench.analysis.fitted import Fitted
from workbench.analysis.omega.levels import Components, all_components
from workbench.analysis.omega.sub_bands import sub_bands, why_forbidden
from workbench.analysis.origins import Vibrating, origin
from workbench.analysis.overview import Analysis
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import lowest_level
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.state_rows import letters_of, observed_levels
from workbench.core.air import in_air
from workbench.core.arrays import Array
from workbench.core.diatomic.vibrations import MOST_LEVELS
from workbench.core.molecule import Isotopes
from workbench.core.notes import Note
from workbench.errors import InputError
from workbench.jobs.curves import spectrum_with_curves
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV
from workbench.records.curves import BandRow, BandsRecord
from workbench.reference.masses import same_isotopologue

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


def _placed(value: float, error: float | None) -> dict[str, Any]:
    """The fields of a band whose origin has this `value` and `error`."""
    centre, reach = value / IN_EV["cm-1"], None if error is None else WINDOW * error / IN_EV["cm-1"]
    window = None if reach is None else [max(0.0, centre - reach), centre + reach]
    ends = [NM_PER_CM / end if end else None for end in reversed(window)] if window else None
    return {
        "origin": value,
        "prediction_error": error,
        "origin_cm": centre,
        "wavelength_nm": NM_PER_CM / centre,
        "wavelength_air_nm": in_air(NM_PER_CM / centre),
        "window_cm": window,
        "window_nm": ends,
        "window_air_nm": ends and [end and in_air(end) for end in ends],
    }


def _cut(band: BandRow, upper: Components, lower: Components) -> Iterator[BandRow]:
    """The sub-bands of a `band`. One that its main states forbid is allowed by Ω, but only as far as it borrows."""
    is_commonest = same_isotopologue(upper.state.level.molecule, isotopes_of(band.molecule), Isotopes())
    is_a_T0 = is_commonest and band.lower_letter == "X" and band.v_upper == band.v_lower == 0
    for each in sub_bands(upper, lower, band.prediction_error, is_a_T0):
        if band.origin + each.offset > 0:
            yield replace(
                band,
                **_placed(band.origin + each.offset, each.error),
                upper_omega=each.upper,
                lower_omega=each.lower,
                allowed=not each.why_not,
                why_not=each.why_not,
                measured=band.measured and each.measured,
                borrows_from=each.lender.name if each.lender else "",
                borrowed_share=each.share if each.lender else None,
            )


@dataclass(frozen=True)
class _Systems:
    """The band systems of one isotopologue, of this `name`."""

    fitted: Fitted
    spectrum: Spectrum
    best: BestStates | None
    name: str

    def _band(self, upper: Vibrating, lower: Vibrating, factors: Array) -> BandRow:
        value, error = origin(self.fitted, self.best, upper, lower, self.spectrum.ground)
        if value is None:
            raise InputError(
                f"the data leave the bands of {self.name} undetermined. Give a prior to each free integral of the "
                f"recipe."
            )
        top, bottom = upper.state.level, lower.state.level
        letters, forbidden = letters_of(self.spectrum), why_forbidden(top.state, bottom.state)
        return BandRow(
            molecule=self.name,
            upper=upper.state.label,
            upper_root=top.state.root,
            upper_letter=letters.get(top.state, ""),
            lower=lower.state.label,
            lower_root=bottom.state.root,
            lower_letter=letters.get(bottom.state, ""),
            v_upper=upper.v,
            v_lower=lower.v,
            **_placed(value, error),
            allowed=not forbidden,
            why_not=forbidden,
            franck_condon=float(factors[upper.v, lower.v]),
            strongest=list(_strongest(factors)),
            strongest_franck_condon=float(factors[_strongest(factors)]),
            observed={top, bottom} <= observed_levels(self.fitted, self.spectrum),
            measured=bool(self.best and self.best.is_measured(top) and self.best.is_measured(bottom)),
            flags=list(dict.fromkeys(upper.state.flags + lower.state.flags)),
        )

    def between(self, upper: Calculated, lower: Calculated, vmax: int) -> Iterator[BandRow]:
        """The bands from the `upper` state down to the `lower`, with both v up to `vmax`."""
        isotopes = isotopes_of(self.name)
        high, low = upper.vibrations(isotopes), lower.vibrations(isotopes)
        assert high and low
        factors = high.franck_condon(low)
        for v, w in product(*map(range, np.minimum(factors.shape, vmax + 1))):
            if high.energies[v] > low.energies[w]:
                yield self._band(Vibrating(upper, isotopes, high, v), Vibrating(lower, isotopes, low, w), factors)


def _seen_without_levels(spectrum: Spectrum, name: str) -> Iterator[Note]:
    for state in spectrum.states:
        seen = next((row for row in rows_of(state) if row.kind in ("Te", "T0") and row.value), None)
        if seen and seen.value and not lowest_level(state, isotopes_of(name)):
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
    spectrum, name = spectrum_with_curves(analysis, name, "bands"), spelling(name)
    best = best_states(analysis.fitted, spectrum, wanted.model_only)
    spectrum = best.spectrum if best else spectrum
    systems, bands = _Systems(analysis.fitted, spectrum, best, name), list[BandRow]()
    parts = {each.state.level: each for each in all_components(analysis.fitted, best, spectrum)} if wanted.omega else {}
    levels = [(level.number, state) for state in spectrum.states if (level := lowest_level(state, isotopes_of(name)))]
    for (_, lower), (_, upper) in combinations(sorted(levels, key=lambda level: level[0]), 2):
        for band in systems.between(upper, lower, wanted.vmax):
            is_cut = upper.level in parts and lower.level in parts
            bands += _cut(band, parts[upper.level], parts[lower.level]) if is_cut else [band]
    return BandsRecord(
        **analysis.header_for([spectrum.ground.level.molecule], own=_seen_without_levels(spectrum, name)),
        molecule=name,
        recipe=recipe,
        model_only=best is None,
        air=wanted.air,
        bands=[band for band in bands if _reaches(band, shortest, longest, wanted.air)],
    )
