"""`bands`: where the 0–0 bands between a diatomic's bound states lie, and how wide to search."""

import math
from itertools import combinations

from workbench.analysis.errors.flags import extra_error
from workbench.analysis.fitted import Fitted
from workbench.analysis.overview import Analysis
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import lowest_level
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.state_rows import letters_of, observed_levels
from workbench.core.molecule import State
from workbench.errors import InputError
from workbench.jobs.curves import spectrum_with_curves
from workbench.problem.quantities import Quantity
from workbench.readers.tables.levels import spelling
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV
from workbench.records.curves import BandRow, BandsRecord

WINDOW = 1.96  # prediction errors to either side, for 95 %
NM_PER_CM = 1e7


def why_forbidden(upper: State, lower: State) -> str:
    """The rule that forbids an electric-dipole band from the `upper` to the `lower` state, or nothing."""
    if upper.multiplicity != lower.multiplicity:
        return "the spin changes"
    if abs(upper.Lambda - lower.Lambda) > 1:
        return f"Lambda changes by {abs(upper.Lambda - lower.Lambda)}"
    return "Sigma+ with Sigma-" if {upper.symmetry, lower.symmetry} == {"Sigma+", "Sigma-"} else ""


def _band(fitted: Fitted, spectrum: Spectrum, upper: Calculated, lower: Calculated, name: str) -> BandRow:
    isotopes, letters = isotopes_of(name), letters_of(spectrum)
    top, bottom = lowest_level(upper, isotopes), lowest_level(lower, isotopes)
    high, low = upper.vibrations(isotopes), lower.vibrations(isotopes)
    assert top and bottom and high and low
    # One gradient for the difference, so that whatever moves both states alike drops out of the error.
    extra = math.hypot(extra_error(upper), extra_error(lower))
    found = fitted.predict(top - bottom, Quantity(upper.level, lower.level), extra)
    if found.value is None:
        raise InputError(
            f"the data leave the bands of {name} undetermined. Give a prior to each free integral of the recipe."
        )
    origin, window = found.value / IN_EV["cm-1"], None
    if found.prediction_error is not None:
        reach = WINDOW * found.prediction_error / IN_EV["cm-1"]
        window = [max(0.0, origin - reach), origin + reach]
    forbidden = why_forbidden(upper.level.state, lower.level.state)
    return BandRow(
        molecule=name,
        upper=upper.label,
        upper_root=upper.level.state.root,
        upper_letter=letters.get(upper.level.state, ""),
        lower=lower.label,
        lower_root=lower.level.state.root,
        lower_letter=letters.get(lower.level.state, ""),
        origin=found.value,
        prediction_error=found.prediction_error,
        origin_cm=origin,
        wavelength_nm=NM_PER_CM / origin,
        window_cm=window,
        window_nm=[NM_PER_CM / end if end else None for end in reversed(window)] if window else None,
        allowed=not forbidden,
        why_not=forbidden,
        franck_condon=float(high.franck_condon(low)[0, 0]),
        observed={upper.level, lower.level} <= observed_levels(fitted, spectrum),
        flags=list(dict.fromkeys(upper.flags + lower.flags)),
    )


def _reaches(band: BandRow, min_nm: float, max_nm: float) -> bool:
    """Whether any of its window lies in the range."""
    shortest, longest = band.window_nm or (band.wavelength_nm, band.wavelength_nm)
    return (shortest or 0) <= max_nm and (longest or math.inf) >= min_nm


def bands_record(
    analysis: Analysis, name: str, recipe: str, min_nm: float | None = None, max_nm: float | None = None
) -> BandsRecord:
    """The bands between every two bound states whose windows reach into the range. `recipe` is the name to show."""
    shortest, longest = min_nm or 0.0, math.inf if max_nm is None else max_nm
    if not 0 <= shortest < longest:
        raise InputError(f"no wavelength lies from {shortest:g} to {longest:g} nm. Give the shorter one first.")
    spectrum, name = spectrum_with_curves(analysis, name, "bands"), spelling(name)
    levels = [(level.number, state) for state in spectrum.states if (level := lowest_level(state, isotopes_of(name)))]
    pairs = combinations(sorted(levels, key=lambda level: level[0]), 2)
    bands = [_band(analysis.fitted, spectrum, up, low, name) for (below, low), (above, up) in pairs if above > below]
    return BandsRecord(
        **analysis.header_for([spectrum.ground.level.molecule]),
        molecule=name,
        recipe=recipe,
        bands=[band for band in bands if _reaches(band, shortest, longest)],
    )
