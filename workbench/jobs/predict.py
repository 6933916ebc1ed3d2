"""`predict`: the part of a fit that was not observed; or all that it says of one molecule, beside what is known."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

from workbench.analysis.advice.next_measurement import best_measurements
from workbench.analysis.omega.levels import all_components
from workbench.analysis.omega.rows import omega_levels
from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.strengths import strengths_of
from workbench.analysis.states.state_rows import bond_rows, state_rows, unfollowed
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note, on_atoms
from workbench.jobs.fit import fit_record, integral_row, molecule_row, observation_rows, summary
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.parts import Quantity
from workbench.readers.tables.levels.table import spelling
from workbench.readers.tables.rows import ABOVE_GROUND, THERMOCHEMICAL, Row
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.readers.text.units import in_wavenumbers
from workbench.records.answer import AnswerRecord, Reference
from workbench.records.fit import FitRecord, PredictionRecord, StateRow
from workbench.records.plain import holds_rows
from workbench.reference.masses import same_isotopologue

DEPEND_ON_THE_MASS = ("T0", "D0")


def prediction_record(
    record: FitRecord, asked: Collection[Molecule], linked: Collection[Atom] | None
) -> PredictionRecord:
    """What a fit predicts for the molecules `asked` for, or with none for all.

    Notes on other atoms are left out. So are warnings, unless the atom is `linked` to those asked for by a parameter,
    as with None all are taken to be.
    """
    own = [row for row in record.molecules if (parse_molecule(row.formula) in asked if asked else not row.background)]
    atom_of = {row.molecule: parse_molecule(row.formula).atom for row in record.molecules}
    names, atoms = {row.molecule for row in own}, {atom_of[row.molecule] for row in own}
    notes = on_atoms(record.notes, atoms, atom_of.values())
    warnings = record.cautions if linked is None else on_atoms(record.cautions, linked, atom_of.values())
    relatives = {name for name, atom in atom_of.items() if atom in atoms}
    return PredictionRecord(
        version=record.version,
        title=record.title,
        note=record.note,
        seed=record.seed,
        energy_unit=record.energy_unit,
        changes=record.changes,
        assumed=record.assumed,
        warnings=warnings + notes,
        notes=notes,
        summary=record.summary,
        molecules=[replace(row, background=row not in own) for row in record.molecules],
        integrals=record.integrals,
        states=[row for row in record.states if row.molecule in names and not row.observed],
        observations=[row for row in record.observations if row.molecule in names],
        bonds=[row for row in record.bonds if row.molecule in names],
        other_minima=record.other_minima,
        best_measurements=[row for row in record.best_measurements if row.molecule in relatives],
    )


def predict_from(analysis: Analysis, asked: Collection[Molecule]) -> PredictionRecord:
    """The predictions of a fresh fit, whose advice can then be aimed at the molecules `asked` for."""
    record = fit_record(analysis)
    if not asked:
        return prediction_record(record, asked, None)
    record = replace(record, best_measurements=best_measurements(analysis.fitted, analysis.spectra, asked))
    return prediction_record(record, asked, analysis.linked_atoms(asked))


def _reference(row: Row, name: str) -> Reference:
    """A `row` as a known value of the isotopologue `name`. Another lends only what does not depend on the mass."""
    own = same_isotopologue(row.molecule, row.isotopes, isotopes_of(name))
    if not row.molecule.diatomic and row.kind == "D0" and row.value and row.zpe:  # no curve gives its v = 0
        row = replace(row, kind="De", value=row.value + row.zpe, source=f"{row.source}: D0, plus the zpe")
    return Reference(
        molecule=name,
        state=row.state.label,
        root=row.state.root,
        kind=row.kind,
        value=row.value if row.convertible and (own or row.kind not in DEPEND_ON_THE_MASS) else None,
        r=row.r,
        angle=row.angle if isinstance(row.angle, float) else None,
        omega_e_cm=in_wavenumbers(row.well.omega_e) if own else None,
        A_cm=in_wavenumbers(row.A),
        fit=row.fitted,
        computed=row.computed,
        doubtful=row.doubtful,
        source=row.source or row.place,
        measured_on=name if own else row.name,
        letter=row.label.letter,
        r0=row.well.r0,
        bound=row.bound,
    )


def _references(species: Species, name: str, counting: Collection[Row]) -> Iterator[Reference]:
    """What the data have of a `species`, under this `name`. Heats and Ω components have their own tables."""
    for row, state in species.named_states:
        if (
            (state or row.kind == "angle")
            and row.kind not in THERMOCHEMICAL
            and not (row.label.omega or row.band or (row.replaced and not row.constants))
        ):
            known = replace(_reference(replace(row, value=None) if row.replaced else row, name), counts=row in counting)
            yield replace(known, A_cm=None) if row.A_computed else known
            if row.A_computed:  # it must not stand among the measured constants
                no_constants = replace(known, value=None, r=None, r0=None, omega_e_cm=None)
                yield replace(no_constants, fit=False, computed=True, counts=False)


def _other_states(species: Species, name: str) -> list[Reference]:
    """The states that were seen, but are not in the model."""
    rows = [row for row, state in species.named_states if state is None]
    seen = [row for row in rows if row.is_height and row.value and not row.computed]
    return [_reference(row, name) for row in sorted(seen, key=lambda row: row.value or 0.0)]


def _is_on_the_ladder(rung: Molecule, molecule: Molecule) -> bool:
    return rung.atom == molecule.atom and len(rung.ligands) <= len(molecule.ligands)


def _with_lifetimes(posterior: Posterior, name: str, states: list[StateRow]) -> list[StateRow]:
    spectrum = posterior.spectra[parse_molecule(name)]
    if spectrum.ground.potential is None or any(row.energy is None for row in states):
        return states
    strengths, rows = strengths_of(posterior, parse_molecule(name), isotopes_of(name)), []
    for state, row in zip(spectrum.states, states, strict=True):
        lifetime = None if row.ground else strengths.lifetime(state.level.state)
        error = lifetime and lifetime * strengths.error(state.level.state, 1 / lifetime)
        rows.append(replace(row, lifetime_s=lifetime, lifetime_error_s=error))
    return rows


def answer_record(analysis: Analysis, name: str, recipe: str, model_only: bool = False) -> AnswerRecord:
    """All that a fit says of one molecule or isotopologue. `recipe` is only the name to show."""
    fitted, posterior, molecule, name = (
        analysis.fitted,
        analysis.posterior(model_only),
        parse_molecule(name),
        spelling(name),
    )
    spectrum, thermochemistry = posterior.spectra[molecule], Thermochemistry(posterior)
    species, states = spectrum.ground.species, _with_lifetimes(posterior, name, state_rows(posterior, molecule, name))
    counting = [each.row for each in posterior.counting[molecule] if isinstance(each.quantity, Quantity)]
    return AnswerRecord(
        **analysis.header_for([molecule], own=unfollowed(posterior, molecule)),
        recipe=recipe,
        heats_recipe=recipe,
        summary=summary(fitted),
        molecules=[replace(molecule_row(species), molecule=name, background=False)],
        integrals=[integral_row(fitted, slot) for slot in fitted.problem.parameters.slots_of[molecule]],
        states=states,
        omega_levels=omega_levels(posterior, all_components(posterior.fitted, spectrum), states),
        observations=observation_rows(analysis.model, [o for o in fitted.problem.observations if o.species is species]),
        bonds=bond_rows(posterior, [rung for rung in posterior.spectra if _is_on_the_ladder(rung, molecule)]),
        other_minima=analysis.other_minima,
        best_measurements=best_measurements(fitted, {molecule: analysis.spectra[molecule]}, [molecule]),
        references=list(_references(species, name, counting)),
        other_states=_other_states(species, name),
        model_only=posterior.is_model_only,
        thresholds=thermochemistry.thresholds(molecule, name),
        thermochemistry=thermochemistry.of(molecule, name),
    )


def with_excited_states(answer: AnswerRecord, other: AnswerRecord) -> AnswerRecord:
    """An `answer` that has only a ground state, with the excited states of an `other` one on top of that.

    A diatomic anion has no computed curves, so its heights come from the valence model alone. No quantity is in both.
    """
    (ground,) = answer.states
    states = [ground]
    for row in (row for row in other.states if not row.ground):
        known = row.Te is not None and ground.energy is not None
        error = math.hypot(ground.prediction_error or 0.0, row.Te_prediction_error or 0.0)
        energy = (ground.energy or 0.0) + (row.Te or 0.0)
        states.append(replace(row, energy=energy if known else None, prediction_error=error if known else None))
    heights = [row for row in other.references if row.kind in ABOVE_GROUND]
    notes = [note for note in answer.notes if note.code != "not-in-baseline"]
    return replace(
        answer,
        recipe=other.recipe,
        states=states,
        references=[row for row in answer.references if row.kind not in ABOVE_GROUND] + heights,
        other_states=other.other_states,
        warnings=[note for note in answer.cautions if note.code != "not-fitted"] + other.cautions + notes,
        notes=notes,
    )


def joined(answers: Sequence[AnswerRecord]) -> AnswerRecord:
    """Several `answers` as one, with each row once. Its title and summary are those of the first."""
    changes: dict[str, Any] = {}
    for key in ("recipe", "heats_recipe"):
        changes[key] = " and ".join(dict.fromkeys(getattr(answer, key) for answer in answers))
    for field in fields(AnswerRecord):
        if holds_rows(field.type) or field.type == list[Note]:
            rows = [row for answer in answers for row in getattr(answer, field.name)]
            changes[field.name] = [row for index, row in enumerate(rows) if row not in rows[:index]]
    return replace(answers[0], **changes)
