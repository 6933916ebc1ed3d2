"""The best-known states of a molecule, as rows of a result."""

import math
from dataclasses import replace

from workbench.analysis.best.states import BestStates
from workbench.analysis.best.wells import Shape, errors_of, measured_constants, rows_of
from workbench.analysis.fitted import Fitted
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import components
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.state_rows import state_rows
from workbench.core.diatomic.morphing import FREQUENCIES, LENGTHS
from workbench.core.molecule import Isotopes
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV, in_wavenumbers
from workbench.records.fit import StateRow

OF_A = 0.01  # as a share. A changes by as much from one vibrational level to the next


def quanta(state: Calculated, isotopes: Isotopes, v: int = 0) -> float:
    """The height of a level `v` with these `isotopes`, in zero-point energies of the commonest isotopologue."""
    own, usual = state.vibrations(isotopes), state.vibrations(Isotopes())
    if not (own and usual):
        return 1.0
    return float((own.energies[v] - state.energy.number) / (usual.energies[0] - state.energy.number))


def _with_errors(row: StateRow, best: BestStates, state: Calculated) -> StateRow:
    level, ground, isotopes = state.level, best.spectrum.ground, isotopes_of(row.molecule)
    if best.error(level, ground.level) is None:
        return row
    row = replace(row, prediction_error=best.error(level), Te_prediction_error=best.error(level, ground.level))
    if row.T0 is not None:
        lowest = quanta(state, isotopes), quanta(ground, isotopes)
        row = replace(row, T0_prediction_error=best.error(level, ground.level, lowest))
    return replace(row, vertical_prediction_error=row.Te_prediction_error) if state.geometry.vertical else row


def _with_constants(row: StateRow, state: Calculated, shape: Shape) -> StateRow:
    errors = errors_of(state, shape)
    row = replace(row, r_error=errors.get("r_e", row.r_error), measured_constants=[c.name for c in shape.constants])
    if "omega_e" in errors and row.omega_e_cm:
        return replace(row, omega_e_error_cm=errors["omega_e"] * row.omega_e_cm)
    return row


def _with_its_splitting(row: StateRow, state: Calculated) -> StateRow:
    A = next((each.A for each in rows_of(state) if each.A and not each.A_computed), None)
    if A is None or row.A_cm is None:
        return row
    return replace(
        row,
        A_cm=in_wavenumbers(A),
        A_error_cm=in_wavenumbers(OF_A * abs(A)),
        components_cm=components(state.level.state, A / IN_EV["cm-1"]),
        measured_constants=[*row.measured_constants, "A"],
    )


def _as_it_was_seen(row: StateRow, best: BestStates, state: Calculated) -> StateRow:
    """A state whose bands were seen is bound, even if its computed well is too shallow, or missing."""
    seen = next((each for each in rows_of(state) if each.kind in ("Te", "T0") and each.value), None)
    if row.bound or seen is None or seen.doubtful or state.curve is None:
        return row
    length = next((each for each in measured_constants(state) if each.name == "r_e"), None)
    row = replace(row, bound=True, measured=True, r=length.value if length else None)
    row = replace(row, measured_constants=["r_e"] if length else [])
    if not state.geometry.vertical:
        return row
    # Without its own lowest level, a T0 differs from Te by up to the ground state's zero-point energy.
    levels, ground = best.spectrum.ground.vibrations(seen.isotopes), best.spectrum.ground.energy.number
    doubt = (levels.energies[0] - ground) / 2 if levels and seen.kind == "T0" else 0.0
    Te, error = (seen.value or 0.0) + doubt, math.hypot(seen.uncertainty, doubt)
    whole = math.hypot(error, best.error(best.model.lowest) or 0.0)
    return replace(row, Te=Te, Te_prediction_error=error, energy=ground + Te, prediction_error=whole)


def best_rows(fitted: Fitted, model: Spectrum, best: BestStates | None, name: str) -> list[StateRow]:
    """The states of the isotopologue with this `name`: the `best` ones, or with None the `model`'s own."""
    if best is None:
        return [replace(row, model_Te=row.Te) for row in state_rows(fitted, model, name)]
    rows = []
    for row, state in zip(state_rows(fitted, best.spectrum, name), best.spectrum.states, strict=True):
        model_Te = None if row.Te is None else model.at[state.level].energy.number - model.ground.energy.number
        row = replace(_with_errors(row, best, state), measured=best.is_measured(state.level), model_Te=model_Te)
        row = _with_constants(row, state, best.shapes[state.level]) if state.level in best.shapes else row
        rows.append(_as_it_was_seen(_with_its_splitting(row, state), best, state))
    return rows


def unfollowed(best: BestStates) -> list[Note]:
    """A note on each bound state whose curve cannot be made to follow its measured length or frequency."""
    notes = []
    for level, shape in best.shapes.items():
        state = best.model.at[level]
        constants = measured_constants(state) if state.vibrations(Isotopes()) else []
        if left := [each.name for each in constants[len(shape.constants) :] if each.name in LENGTHS + FREQUENCIES]:
            name = f"{state.species.name} {level.state}"
            text = (
                f"{name}: its curve does not follow the measured {listed(left)}, as the computed well is too far off."
            )
            notes.append(Note("unfollowed", text, [level.molecule], level.state))
    return notes
