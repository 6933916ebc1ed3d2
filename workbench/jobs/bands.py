"""`bands`: where the bands between a diatomic's bound states lie, and how wide to search."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Any

import numpy as np

from workbench.analysis.omega.levels import Component, components_of
from workbench.analysis.omega.selection_rules import borrowed, why_forbidden, why_forbidden_by_omega
from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.strengths import Strengths, strengths_of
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
from workbench.core.spin_orbit.components import components
from workbench.errors import InputError
from workbench.jobs.curves import spectrum_with_curves
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.readers.text.labels import parse_label, size_of_omega
from workbench.readers.text.units import IN_EV, NM_PER_CM
from workbench.records.curves import BandRow, BandsRecord

WINDOW = 1.96  # prediction errors to either side, for 95 %
MAIN = 0.1  # of the strongest sub-band: a weaker one is a satellite
F_PER_A = 1.49919  # ε₀ m c / 2π e², in s cm⁻²: f = F_PER_A (g′/g″) A / ν²


@dataclass(frozen=True)
class Wanted:
    """Which bands are asked for, and how."""

    min_nm: float | None = None
    max_nm: float | None = None
    vmax: int = 0
    air: bool = False
    model_only: bool = False
    omega: bool = False

    def __post_init__(self) -> None:
        shortest, longest = self.ends
        if not 0 <= shortest < longest:
            raise InputError(f"no wavelength lies from {shortest:g} to {longest:g} nm. Give the shorter one first.")
        if self.vmax not in range(MOST_LEVELS):
            raise InputError(f"vmax cannot be {self.vmax}. Give a whole number from 0 to {MOST_LEVELS - 1}.")

    @property
    def ends(self) -> tuple[float, float]:
        return self.min_nm or 0.0, math.inf if self.max_nm is None else self.max_nm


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
        pairs = list(product(components_of(upper), components_of(lower))) if wanted.omega and upper is not lower else []
        vmax = max(wanted.vmax, 1) if upper is lower is self.spectrum.ground else wanted.vmax
        for v, w in product(*map(range, np.minimum(factors.shape, vmax + 1))):
            start, end = upper.vibrational_level(isotopes, v), lower.vibrational_level(isotopes, w)
            if not (start and end and start.number > end.number) or (upper is lower and v == w):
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


def placed_bands(posterior: Posterior, name: str, wanted: Wanted) -> list[BandRow]:
    """The bands among the bound states whose windows reach into the range, and the ground state's own."""
    spectrum = spectrum_with_curves(posterior, name, "bands")
    systems, bands = _Systems(posterior, spectrum, name), list[BandRow]()
    levels = {state: own.energies[0] for state in spectrum.states if (own := sound_levels(state, isotopes_of(name)))}
    bound = sorted(levels, key=levels.__getitem__)
    for lower, upper in [*combinations(bound, 2), *((each, each) for each in bound if each is spectrum.ground)]:
        bands += systems.between(upper, lower, wanted)
    return [band for band in bands if _reaches(band, *wanted.ends, wanted.air)]


def _with_its_strength(band: BandRow, strengths: Strengths) -> BandRow:
    upper = replace(parse_label(band.upper).state, root=band.upper_root)
    lower = replace(parse_label(band.lower).state, root=band.lower_root)
    Omegas = (size_of_omega(band.upper_omega), size_of_omega(band.lower_omega)) if band.upper_omega else None
    if (A := strengths.rate(upper, lower, (band.v_upper, band.v_lower), Omegas)) is None:
        return band
    weights = [2 if Omega else 1 for Omega in Omegas or []] or [len(components(each)) for each in (upper, lower)]
    return replace(
        band,
        A_s=A,
        A_error_s=A * strengths.error(upper, A),
        f=F_PER_A * weights[0] / weights[1] * A / band.origin_cm**2,
        may_predissociate=strengths.may_predissociate(upper, band.v_upper),
    )


def with_strengths(posterior: Posterior, name: str, bands: list[BandRow]) -> list[BandRow]:
    """The `bands` of one isotopologue with their strengths."""
    if not bands:
        return []
    vmax = max(max(band.v_upper, band.v_lower, 1) for band in bands)
    strengths = strengths_of(posterior, parse_molecule(name), isotopes_of(name), vmax)
    return [_with_its_strength(band, strengths) for band in bands]


def parent_of(band: BandRow) -> object:
    """What the sub-bands of one band share with it."""
    return band.molecule, band.upper, band.upper_root, band.lower, band.lower_root, band.v_upper, band.v_lower


def wide_apart(posterior: Posterior, name: str, wanted: Wanted, breadth: float = 0.0) -> list[BandRow]:
    """The main sub-bands of each allowed band in which they lie farther apart than its window, or than a `breadth`."""
    every = placed_bands(posterior, name, replace(wanted, omega=True, min_nm=None, max_nm=None))
    bands: dict[object, list[BandRow]] = {}
    for each in with_strengths(posterior, name, [band for band in every if band.upper_omega and band.allowed]):
        bands.setdefault(parent_of(each), []).append(each)
    found = []
    for own in (own for own in bands.values() if not any(band.borrows_from for band in own)):
        main = [band for band in own if (band.A_s or 0) >= MAIN * max(band.A_s or 0 for band in own)]
        window = 2 * WINDOW * max(band.prediction_error or 0 for band in main) / IN_EV["cm-1"]
        found += main if np.ptp([band.origin_cm for band in main]) > max(window, breadth) else []
    return [band for band in found if _reaches(band, *wanted.ends, wanted.air)]


def bands_record(analysis: Analysis, names: Sequence[str], recipe: str, wanted: Wanted) -> BandsRecord:
    """The bands of the molecules with these `names`, the strongest first. `recipe` is the name to show."""
    posterior, bands, notes = analysis.posterior(wanted.model_only), list[BandRow](), list[Note]()
    sub_bands = list[BandRow]()
    for name in map(spelling, names):
        sub_bands += [] if wanted.omega else wide_apart(posterior, name, wanted)
        bands += with_strengths(posterior, name, placed_bands(posterior, name, wanted))
        notes += _seen_without_levels(posterior, posterior.spectra[parse_molecule(name)], name)
    return BandsRecord(
        **analysis.header_for([parse_molecule(name) for name in names], own=notes),
        molecule=", ".join(map(spelling, names)),
        recipe=recipe,
        model_only=posterior.is_model_only,
        air=wanted.air,
        bands=sorted(bands, key=lambda band: -(band.A_s or 0)),
        sub_bands=sub_bands,
    )
