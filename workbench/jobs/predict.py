"""`predict`: the part of a fit that was not observed; or all that it says of one molecule, beside what is known."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

from workbench.analysis.advice.next_measurement import best_measurements
from workbench.analysis.best.rows import best_rows, unfollowed
from workbench.analysis.best.states import best_states
from workbench.analysis.errors.allowances import allowed_for
from workbench.analysis.omega.levels import all_components
from workbench.analysis.omega.rows import omega_levels
from workbench.analysis.overview import Analysis
from workbench.analysis.states.state_rows import bond_rows
from workbench.analysis.states.thresholds import thresholds
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note, on_atoms
from workbench.jobs.fit import fit_record, integral_row, molecule_row, observation_rows, summary
from workbench.jobs.heats import heat_rows, of_the_parents
from workbench.problem.molecules.species import Species
from workbench.readers.tables.levels.table import spelling
from workbench.readers.tables.rows import THERMOCHEMICAL, Row
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.readers.text.units import IN_EV, in_wavenumbers
from workbench.records.answer import AnswerRecord, Reference
from workbench.records.fit import FitRecord, PredictionRecord, StateRow
from workbench.records.heats import HeatRow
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
    )


def _references(species: Species, name: str, counting: Collection[Row]) -> Iterator[Reference]:
    """What the data have of a `species`, under this `name`. Heats and Ω components have their own tables."""
    for row, state in species.named_states:
        if (state or row.kind == "angle") and row.kind not in THERMOCHEMICAL and not row.label.omega:
            known = replace(_reference(row, name), counts=row in counting)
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


def _on_the_curve(row: HeatRow, states: list[StateRow]) -> HeatRow:
    """The zero-point energy of a diatomic is that of its curve, if it has one."""
    ground = next((each for each in states if each.ground and each.molecule == row.molecule), None)
    if row.quantity != "zpe" or not (ground and ground.levels_cm and ground.omega_e_error_cm):
        return row
    value, error = (each * IN_EV["cm-1"] for each in (ground.levels_cm[0], ground.omega_e_error_cm / 2))
    is_measured = not {"omega_e", "delta_G"}.isdisjoint(ground.measured_constants)
    return replace(row, value=value, error=error, measured=is_measured)


def _agreeing(record: AnswerRecord) -> AnswerRecord:
    """A `record` whose D0 and ionization energy are those of its thermochemistry, but for the masses' own effect."""
    record = replace(record, thermochemistry=[_on_the_curve(row, record.states) for row in record.thermochemistry])
    best, thresholds = {row.quantity: row for row in record.thermochemistry}, []
    for each in record.thresholds:
        row = best.get("BDE0" if each.kind == "D0" else "IE")
        if row and row.model_value is not None:
            error = row.error and math.hypot(row.error, allowed_for({"omega_e": each.isotope_shift}))
            each = replace(each, energy=row.value + each.isotope_shift, prediction_error=error, zero_point=True)
        thresholds.append(each)
    return replace(record, thresholds=thresholds)


def with_heats_of(analysis: Analysis, recipe: str, record: AnswerRecord, model_only: bool) -> AnswerRecord:
    """The `record` of one molecule, with the thermochemistry of another fit, whose `recipe` has this name."""
    rows = heat_rows(Thermochemistry(analysis.fitted, analysis.spectra, model_only), record.molecules[0].molecule)
    return _agreeing(replace(record, thermochemistry=rows, heats_recipe=recipe))


def answer_record(analysis: Analysis, name: str, recipe: str, model_only: bool = False) -> AnswerRecord:
    """All that a fit says of one molecule or isotopologue. `recipe` is only the name to show."""
    fitted, spectra, molecule, name = analysis.fitted, analysis.spectra, parse_molecule(name), spelling(name)
    spectrum = spectra[molecule]
    species, best = spectrum.ground.species, best_states(fitted, spectrum, model_only)
    ladder = {rung: each for rung, each in spectra.items() if _is_on_the_ladder(rung, molecule)}
    doubts = [] if spectrum.ground.curve else of_the_parents([name])
    states, known = best_rows(fitted, spectrum, best, name), best.spectrum if best else spectrum
    record = AnswerRecord(
        **analysis.header_for([molecule], doubts, unfollowed(best) if best else []),
        recipe=recipe,
        summary=summary(fitted),
        molecules=[replace(molecule_row(species), molecule=name, background=False)],
        integrals=[integral_row(fitted, slot) for slot in fitted.problem.parameters.slots if slot.species is species],
        states=states,
        omega_levels=omega_levels(all_components(fitted, best, known), states),
        observations=observation_rows(
            fitted, spectra, [o for o in fitted.problem.observations if o.species is species]
        ),
        bonds=bond_rows(fitted, ladder),
        other_minima=analysis.other_minima,
        best_measurements=best_measurements(fitted, {molecule: spectrum}, [molecule]),
        references=list(_references(species, name, best.counting if best else [])),
        other_states=_other_states(species, name),
        model_only=best is None,
        thresholds=thresholds(fitted, spectra, known.ground, name),
    )
    return with_heats_of(analysis, recipe, record, model_only)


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
