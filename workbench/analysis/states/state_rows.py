"""The states of a fit and the bonds between its ground states, as rows of its result."""

from collections.abc import Collection
from dataclasses import replace

from workbench.analysis.fitted import Estimate, Fitted
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import with_constants
from workbench.analysis.states.molecule_states import Spectrum
from workbench.core.atom import TERMS
from workbench.core.geometry import bond_pairs
from workbench.core.integrals import INTEGRALS, SLATER
from workbench.core.molecule import Molecule, State
from workbench.core.notes import Note
from workbench.errors import listed
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.parts import BondAngle, Constant
from workbench.readers.text.formulas import isotopes_of
from workbench.records.common import BondAngleRow
from workbench.records.fit import BondRow, Parent, StateRow

MOVE_ALL_ALIKE = {"K", "K_HH"}  # so the wave function does not depend on them


def letters_of(spectrum: Spectrum) -> dict[State, str]:
    """The letters, such as X or a, that the data give to a molecule's states. The lowest curve is X in any case."""
    ground = spectrum.ground
    given = {state: row.label.letter for row, state in ground.species.named_states if state and row.label.letter}
    return ({ground.level.state: "X"} if ground.potential and "X" not in given.values() else {}) | given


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
    posterior: Posterior, state: Calculated, name: str, letter: str, observed: bool, loose: set[str]
) -> StateRow:
    fitted, molecule, isotopes = posterior.fitted, state.level.molecule, isotopes_of(name)
    ground = posterior.spectra[molecule].ground
    above = state.minimum(isotopes) - ground.minimum(isotopes)
    energy = posterior.estimate(state.minimum(isotopes)) if state.has_minimum else Estimate()
    height = posterior.estimate(above) if state.has_minimum and ground.has_minimum else Estimate()
    shown = state.minimum(isotopes) if state is ground else above  # what its standing and its budget are of
    angle, optimized = _angles(fitted, state)
    sure = state.linear or (loose - MOVE_ALL_ALIKE).isdisjoint(state.by_integral)  # of its wave function
    character, atom_known = state.character, loose.isdisjoint(SLATER)
    parent = None
    if character:
        parent = Parent(term=str(character.parent), energy=character.parent_energy if atom_known else None)
    return StateRow(
        molecule=name,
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
        model_Te=None if height.value is None else state.fitted_energy.number - ground.fitted_energy.number,
        error_budget=posterior.budget(shown) if state.has_minimum else {},
        **posterior.standing(shown, molecule).fields,
    )


def state_rows(posterior: Posterior, molecule: Molecule, name: str) -> list[StateRow]:
    """A row for each state of a `molecule`. The `name` may be an isotopologue's, whose masses then count."""
    fitted, spectrum = posterior.fitted, posterior.spectra[molecule]
    slots = fitted.problem.parameters.slots_of[molecule]
    loose = {slot.name for slot in slots if not fitted.determined(fitted.integral(slot).gradient)}
    observed, letters, rows = observed_levels(fitted, spectrum), letters_of(spectrum), []
    for state in spectrum.states:
        row = _state_row(posterior, state, name, letters.get(state.level.state, ""), state.level in observed, loose)
        rows.append(with_constants(row, posterior, state, spectrum.ground))
    return rows


def unfollowed(posterior: Posterior, molecule: Molecule) -> list[Note]:
    """A note on each state of a `molecule` whose curve has levels, but too few for a measured constant to count."""
    states, left = posterior.spectra[molecule].at, dict[Level, list[str]]()
    for each in [] if posterior.is_model_only else posterior.measurements:
        if each.row.molecule != molecule or each in posterior.counting[molecule]:
            continue
        if isinstance(each.quantity, Constant) and states[each.quantity.level].vibrations(each.row.isotopes):
            left.setdefault(each.quantity.level, []).append(each.name)
    name, notes = posterior.spectra[molecule].ground.species.name, []
    for level, names in left.items():
        text = f"{name} {level.state}: its computed well holds too few levels to follow the measured {listed(names)}."
        notes.append(Note("unfollowed", text, [molecule], level.state))
    return notes


def _bond_row(posterior: Posterior, whole: Calculated, rest: Calculated | None) -> BondRow:
    """The energy to take one ligand from the `whole`. That leaves the `rest`, or with None the atom."""
    molecule, energy = whole.level.molecule, whole.separated_atoms - whole.energy
    found = posterior.estimate(rest.energy - rest.separated_atoms + energy if rest else energy)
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


def bond_rows(posterior: Posterior, molecules: Collection[Molecule]) -> list[BondRow]:
    """XHₙ → XHₙ₋₁ + H between the ground states of these `molecules`."""
    rows = []
    for molecule in molecules:
        smaller = replace(molecule, ligands=molecule.ligands[1:])
        rest = posterior.spectra[smaller].ground if smaller in molecules else None
        if len(molecule.kinds) == 1 and (molecule.diatomic or rest):
            rows.append(_bond_row(posterior, posterior.spectra[molecule].ground, rest))
    return rows
