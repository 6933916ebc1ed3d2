"""Each state's Ω levels about its centre, as the model and any measured components know them."""

import math
from dataclasses import dataclass

import numpy as np

from workbench.analysis.best.states import BestStates
from workbench.analysis.best.wells import rows_of
from workbench.analysis.errors.allowances import allowed_for
from workbench.analysis.fitted import Fitted
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import lowest_level
from workbench.analysis.states.molecule_states import Spectrum
from workbench.core.arrays import Array
from workbench.core.diatomic.fine_structure import OF_FIRST_ORDER, FineStructure, Multiplet, Sublevel
from workbench.readers.tables.rows import SPLITTING, Row

OF_A_SPLITTING = 0.01  # as a share, where a table gives no error. It changes by as much with the vibrational level


@dataclass(frozen=True, eq=False)
class Components:
    """The Ω components of one state."""

    state: Calculated
    sublevels: list[Sublevel]
    offsets: Array  # from its energy
    covariance: Array
    measured: set[str]  # the Ω that have a measurement
    measured_as: str  # Te or T0, if components were measured so. The covariance then holds that height's error too

    def error(self, index: int, other: int | None = None) -> float:
        """The error of the offset at this `index`, less any `other`."""
        loads = np.eye(len(self.offsets))[index] - (0 if other is None else np.eye(len(self.offsets))[other])
        return math.sqrt(max(0.0, loads @ self.covariance @ loads))


def fine_structure_of(spectrum: Spectrum) -> FineStructure | None:
    """The fine structure of the curves of a `spectrum`. None without curves, or for an atom whose ζ is not known."""
    curves = {state.level.state: state.curve for state in spectrum.states if state.curve}
    return spectrum.ground.species.system.fine_structure(curves, spectrum.ground.values) if curves else None


def _error_of_the_scale(fitted: Fitted, state: Calculated) -> float:
    slots = [s for s in fitted.problem.parameters.slots if s.species is state.species and s.name == "zeta_scale"]
    of_the_fit = fitted.estimate(fitted.integral(slots[0])).stderr if slots else None
    return math.hypot(of_the_fit, OF_FIRST_ORDER) if of_the_fit else allowed_for({"A": 1.0})


def _of_the_model(multiplet: Multiplet, of_the_scale: float) -> tuple[Array, Array]:
    """The offsets and their covariance. An error of ζ moves all together, and the rest each by itself."""
    weights = np.array([each.weight for each in multiplet.sublevels])
    centred = np.eye(len(weights)) - weights / weights.sum()
    together = of_the_scale * np.array([each.slope for each in multiplet.sublevels])
    apart = np.array([each.own_error for each in multiplet.sublevels])
    covariance = centred @ (np.outer(together, together) + np.diag(apart**2)) @ centred.T
    return centred @ [each.shift for each in multiplet.sublevels], covariance


def _loads(multiplet: Multiplet, omega: str) -> Array:
    chosen = np.array([each in multiplet.of(omega) for each in multiplet.sublevels])
    return chosen / max(1, chosen.sum())


def _above_the_centre(row: Row, state: Calculated, ground: Calculated) -> float | None:
    """What a `row` gives for the offset of its component, or for the gap between two."""
    if row.kind == SPLITTING or row.value is None:
        return row.value
    if row.kind == "Te":
        return row.value - state.energy.number + ground.energy.number
    upper, lower = lowest_level(state, row.isotopes), lowest_level(ground, row.isotopes)
    return row.value - upper.number + lower.number if row.kind == "T0" and upper and lower else None


def components_of(fitted: Fitted, best: BestStates | None, state: Calculated, structure: FineStructure) -> Components:
    """The Ω components of a `state` in this `structure`. For the `best` values, its measured components count."""
    multiplet = structure.multiplet(state.level.state, state.r or 0.0)
    offsets, covariance = _of_the_model(multiplet, _error_of_the_scale(fitted, state))
    rows = [row for row in rows_of(state) if row.label.omega and multiplet.of(row.label.omega)] if best else []
    known = [(row, value) for row in rows if best and (value := _above_the_centre(row, state, best.spectrum.ground))]
    measured_as = next((row.kind for row, _ in known if row.is_height), "")
    if best and measured_as:
        quanta = (1, 1) if measured_as == "T0" else (0, 0)
        covariance = covariance + (best.error(state.level, best.model.lowest, quanta) or 0.0) ** 2
    for row, value in known:
        loads = _loads(multiplet, row.label.omega) - (_loads(multiplet, row.above) if row.above else 0)
        own = row.uncertainty or (OF_A_SPLITTING * value if row.kind == SPLITTING else 0.0)
        shared = covariance @ loads
        if (variance := loads @ shared + own**2) > 0:
            offsets = offsets + shared * (value - loads @ offsets) / variance
            covariance = covariance - np.outer(shared, shared) / variance
    measured = {each.omega for row, _ in known for name in (row.label.omega, row.above) for each in multiplet.of(name)}
    return Components(state, multiplet.sublevels, offsets, covariance, measured, measured_as)


def all_components(fitted: Fitted, best: BestStates | None, spectrum: Spectrum) -> list[Components]:
    """The Ω components of each state of a `spectrum`, which is the `best` one if there is any. Empty without curves."""
    structure = fine_structure_of(spectrum)
    states = [state for state in spectrum.states if state.curve and fitted.determined(state.energy.gradient)]
    if structure is None or spectrum.ground not in states:
        return []
    return [components_of(fitted, best, state, structure) for state in states]


def error_between(
    upper: Components, i: int, lower: Components, k: int, of_the_centres: float | None, kind: str
) -> float | None:
    """The error of the `upper` component `i` above the `lower` one `k`, for an error `of_the_centres`.

    Components that were measured as this `kind` of height, Te or T0, have that error within their own.
    """
    if upper is lower:
        return upper.error(i, k)
    if of_the_centres is None:
        return None
    is_within = bool(kind) and upper.measured_as == kind
    return math.hypot(upper.error(i), lower.error(k), 0.0 if is_within else of_the_centres)
