"""The states of a fit and the bonds between its ground states, as rows of its result."""

from dataclasses import replace

import numpy as np

from workbench.analysis.errors.flags import extra_error
from workbench.analysis.fitted import Estimate, Fitted, Value
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import with_constants
from workbench.analysis.states.molecule_states import Spectra, Spectrum
from workbench.core.atom import TERMS
from workbench.core.geometry import bond_pairs
from workbench.core.integrals import INTEGRALS, SLATER
from workbench.core.molecule import State
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.parts import BondAngle, Quantity
from workbench.records.common import BondAngleRow
from workbench.records.fit import BondRow, Parent, StateRow

MOVE_ALL_ALIKE = {"K", "K_HH"}  # so the wave function does not depend on them


def letters_of(spectrum: Spectrum) -> dict[State, str]:
    """The letters, such as X or a, that the data give to a molecule's states. The lowest curve is X in any case."""
    ground = spectrum.ground
    given = {state: row.label.letter for row, state in ground.species.named_states if state and row.label.letter}
    return ({ground.level.state: "X"} if ground.curve and "X" not in given.values() else {}) | given


def observed_levels(fitted: Fitted, spectrum: Spectrum) -> set[Level]:
    """The levels whose states were fitted. Any height counts for the ground state too."""
    species = spectrum.ground.species
    states = {o.level.state for o in fitted.of_the_data if o.species is species and o.level}
    if any(row.fitted and row.is_height for row, _ in species.rows):
        states.add(spectrum.ground.level.state)
    return {level for level in spectrum.listed if level.state in states}


def _angles(fitted: Fitted, state: Calculated) -> tuple[float | None, list[BondAngleRow]]:
    """The bond angle of a `state`, if it has only one, and the angles that were optimized."""
    if not state.angles:
        return next(iter(state.geometry.angles), None), []
    parts = {name: BondAngle(state.level, pair) for name, pair in bond_pairs(state.level.molecule).items()}
    rows = [fitted.bond_angle(name, parts[name], angle, state.stiffness) for name, angle in state.angles.items()]
    if not state.has_minimum:
        rows = [replace(row, angle=None, stderr=None, prediction_error=None) for row in rows]
    return rows[0].angle if len(rows) == 1 else None, rows


def _state_row(
    fitted: Fitted, state: Calculated, ground: Calculated, letter: str, observed: bool, loose: set[str]
) -> StateRow:
    energy = fitted.predict(state.energy, Quantity(state.level), extra_error(state))
    height = fitted.predict(state.energy - ground.energy, Quantity(state.level, ground.level), extra_error(state))
    if state is ground and height.prediction_error is not None:
        height = replace(height, prediction_error=0.0)
    if not state.has_minimum:
        energy = height = Estimate()
    if not ground.has_minimum:
        height = Estimate()
    angle, optimized = _angles(fitted, state)
    sure = state.linear or (loose - MOVE_ALL_ALIKE).isdisjoint(state.by_integral)  # of its wave function
    character, atom_known = state.character, loose.isdisjoint(SLATER)
    parent = None
    if character:
        parent = Parent(term=str(character.parent), energy=character.parent_energy if atom_known else None)
    return StateRow(
        molecule=state.species.name,
        state=state.label,
        root=state.level.state.root,
        letter=letter,
        energy=energy.value,
        stderr=energy.stderr,
        prediction_error=energy.prediction_error,
        Te=height.value,
        Te_stderr=height.stderr,
        Te_prediction_error=height.prediction_error,
        observed=observed,
        ground=state is ground,
        flags=state.flags,
        r=state.r,
        angle=angle,
        optimized=optimized,
        valence_energy=character.valence_energy if character and sure and atom_known else None,
        composition={str(term): w for term, w in character.composition.items()} if character and sure else None,
        parent=parent,
        gradient={k: g for k, g in state.by_integral.items() if k in INTEGRALS or k in TERMS} if sure else None,
        linear=state.linear,
    )


def state_rows(fitted: Fitted, spectrum: Spectrum, name: str) -> list[StateRow]:
    """A row for each of one molecule's states. The `name` may be an isotopologue's, whose masses then count."""
    slots = [slot for slot in fitted.problem.parameters.slots if slot.species is spectrum.ground.species]
    loose = {slot.name for slot in slots if not fitted.determined(fitted.integral(slot).gradient)}
    ground, observed = spectrum.ground, observed_levels(fitted, spectrum)
    letters = letters_of(spectrum)
    rows = []
    for state in spectrum.states:
        row = _state_row(fitted, state, ground, letters.get(state.level.state, ""), state.level in observed, loose)
        rows.append(with_constants(replace(row, molecule=name), fitted, state, spectrum))
    return rows


def atomization(fitted: Fitted, state: Calculated) -> Value:
    """What it takes, as `fitted`, to part a `state` into its atoms."""
    (values, by_x), separated = fitted.integrals_of(state.level.molecule), state.species.system.separated()
    return Value(float(separated @ values), separated @ by_x) - state.energy


def _bond_row(fitted: Fitted, whole: Calculated, rest: Calculated | None) -> BondRow:
    """The energy to take one ligand from the `whole`. That leaves the `rest`, or with None the atom."""
    molecule, energy, extra = whole.level.molecule, atomization(fitted, whole), [extra_error(whole)]
    if rest:
        energy, extra = energy - atomization(fitted, rest), [*extra, extra_error(rest)]
    found = fitted.predict(energy, Quantity(rest.level if rest else None, whole.level), float(np.linalg.norm(extra)))
    if not whole.has_minimum or (rest and not rest.has_minimum):
        found = Estimate()
    return BondRow(
        molecule=whole.species.name,
        products=[rest.species.name if rest else str(molecule.atom), molecule.ligands[0]],
        energy=found.value,
        stderr=found.stderr,
        prediction_error=found.prediction_error,
        flags=list(dict.fromkeys(whole.flags + (rest.flags if rest else []))),
    )


def bond_rows(fitted: Fitted, spectra: Spectra) -> list[BondRow]:
    """XHₙ → XHₙ₋₁ + H between the ground states of the `spectra`, as `fitted`."""
    rows = []
    for molecule, spectrum in spectra.items():
        rest = spectra.get(replace(molecule, ligands=molecule.ligands[1:]))
        if len(molecule.kinds) == 1 and (molecule.diatomic or rest):
            rows.append(_bond_row(fitted, spectrum.ground, rest.ground if rest else None))
    return rows
