"""The couplings and the curves that `lines` solves, in a form that another program can take."""

from collections.abc import Iterator

import numpy as np

from workbench.analysis.omega.rows import coupling_rows
from workbench.analysis.overview import Analysis
from workbench.analysis.rotation.levels import Rotating, rotating
from workbench.analysis.rotation.model import moments_of, scalar_curve
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import joined_to_a_limit
from workbench.core.moments import L_PLUS, SPIN_ORBIT, Element, Moments
from workbench.core.rotation.angular import ROTATION, SPIN_DOUBLING, SPIN_ROTATION, SPIN_SPIN, VIBRATION
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.records.curves import CoupledModel, CurvesRecord
from workbench.records.omega import CouplingRow

STEP = 0.02  # Å: between so close points, every kind of spline is the same
VMAX = 2  # as `lines` has by default

Added = dict[tuple[str, int, int], Array]  # by the operator and the two channels


def _added(system: Rotating) -> Added:
    """What the measurements and the tuning add to the computed terms, on the grid of a `system`."""
    model, factors, found = system.model, system.tuned_factors, Added()
    radial = model.coupled.radial
    for index in (*model.effects, *model.tuning):
        term = model.coupled.terms[index]
        key, unit = (term.operator, term.left, term.right), radial.B if term.operator in (L_PLUS, ROTATION) else 1.0
        found[key] = found.get(key, np.zeros(len(radial.r))) + factors[index] * term.function / unit
    return found


def _at(r: Array, grid: Array, values: Array) -> Array:
    """Some `values` on a `grid` at the lengths `r`. They fade beyond it, so that the atoms stay as they are."""
    return np.interp(r, grid, values) * (1 - joined_to_a_limit(np.maximum(0, r - grid[-1])))


def _within_states(system: Rotating, added: Added, r: Array) -> Iterator[CouplingRow]:
    for (operator, channel, _), values in added.items():
        if operator in (ROTATION, SPIN_SPIN, SPIN_ROTATION, SPIN_DOUBLING) and values.any():
            state = system.channels[channel].state
            yield CouplingRow(
                operator=operator,
                states=[state.label] * 2,
                roots=[state.root] * 2,
                Lambda=[state.Lambda] * 2,
                Sigma=[state.spin] * 2,
                r=r.tolist(),
                value=_at(r, system.model.coupled.radial.r, values).tolist(),
            )


def coupled_model(analysis: Analysis, record: CurvesRecord) -> CoupledModel:
    """That of the molecule whose curves are in a `record`."""
    molecule, isotopes = parse_molecule(record.molecule), isotopes_of(record.molecule)
    spectrum = (analysis.model if record.model_only else analysis.with_fine_structure(molecule)).spectra[molecule]
    system, computed = rotating(spectrum, isotopes, VMAX), moments_of(spectrum, isotopes).elements
    added, grid, states = _added(system), system.model.coupled.radial.r, [each.state for each in system.channels]
    r = np.arange(grid[0], max(row.r[-1] for row in record.curves) + STEP, STEP)
    values = {key: each.at(r) for key, each in computed.items() if key[0] in (SPIN_ORBIT, L_PLUS)}
    for (operator, left, right), each in added.items():
        if operator in (SPIN_ORBIT, L_PLUS):
            key = operator, states[left], states[right]
            values[key] = values.get(key, 0.0) + _at(r, grid, each)
    couplings = coupling_rows(Moments({key: Element(r, each) for key, each in values.items()}), (SPIN_ORBIT, L_PLUS))
    shifts = [_at(r, grid, added.get((VIBRATION, index, index), 0 * grid)) for index in range(len(states))]
    curves = [(scalar_curve(state, r) + shift).tolist() for state, shift in zip(system.states, shifts, strict=True)]
    return CoupledModel(r=r.tolist(), curves=curves, couplings=[*couplings, *_within_states(system, added, r)])
