"""`predict`: the part of a fit that was not observed."""

from collections.abc import Collection
from dataclasses import replace

from workbench.analysis.advice.next_measurement import best_measurements
from workbench.analysis.overview import Analysis
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import on_atoms
from workbench.jobs.fit import fit_record
from workbench.readers.text.formulas import parse_molecule
from workbench.records.fit import FitRecord, PredictionRecord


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
    """The same from a fresh fit, whose advice can then be aimed at the molecules `asked` for."""
    record = fit_record(analysis)
    if not asked:
        return prediction_record(record, asked, None)
    record = replace(record, best_measurements=best_measurements(analysis.fitted, analysis.spectra, asked))
    return prediction_record(record, asked, analysis.linked_atoms(asked))
