"""`predict`: the part of a fit that was not observed."""

import re
from collections.abc import Collection
from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.inputs.text.formulas import parse_molecule
from workbench.jobs.advice import best_measurements
from workbench.jobs.analysis import Analysis
from workbench.jobs.fit import fit_record
from workbench.results.fit import FitRecord, MoleculeRow, PredictionRecord


def _subjects(text: str, molecules: list[MoleculeRow]) -> set[str]:
    """The atoms that a remark is about: those whose molecules it names, and those that it begins with."""
    words = set(re.split(r"[\s,;:()]+|\.(?:\s|$)", text))
    opening = set(re.split(r"[\s,]+", re.split(r":| keeps| are the bundled", text)[0]))
    return {row.atom for row in molecules if row.molecule in words or row.atom in opening - {"and"}}


def _concerns(text: str, atoms: Collection[str], molecules: list[MoleculeRow]) -> bool:
    subjects = _subjects(text, molecules)
    return not subjects or not subjects.isdisjoint(atoms)


def prediction_record(
    record: FitRecord, asked: Collection[Molecule], linked: Collection[str] | None
) -> PredictionRecord:
    """From the `record` of a fit, for the molecules `asked` for, or with none for all.

    Notes on other atoms are left out. So are warnings, unless the atom is `linked` to those asked for by a parameter,
    as with None all are taken to be.
    """
    own = [row for row in record.molecules if not asked or parse_molecule(row.formula) in asked]
    names, atoms = {row.molecule for row in own}, {row.atom for row in own}
    notes = [text for text in record.notes if _concerns(text, atoms, record.molecules)]
    warnings = [text for text in record.cautions if linked is None or _concerns(text, linked, record.molecules)]
    relatives = {row.molecule for row in record.molecules if row.atom in atoms}
    return PredictionRecord(
        version=record.version,
        title=record.title,
        note=record.note,
        seed=record.seed,
        energy_unit=record.energy_unit,
        warnings=warnings + notes,
        notes=notes,
        summary=record.summary,
        molecules=record.molecules,
        integrals=record.integrals,
        states=[row for row in record.states if row.molecule in names and not row.observed],
        observations=[row for row in record.observations if row.molecule in names],
        bonds=[row for row in record.bonds if row.molecule in names],
        other_minima=record.other_minima,
        best_measurements=[row for row in record.best_measurements if row.molecule in relatives],
    )


def _linked_atoms(analysis: Analysis, asked: Collection[Molecule]) -> set[str]:
    """Those asked for, and those whose integrals lie in the same independent parts of the fit."""
    fitted, parts = analysis.fitted, {}
    for molecule in fitted.problem.species:
        used = fitted.integrals_of(molecule)[1].any(axis=0)
        parts[molecule] = set(fitted.covariance.part_of_parameter[used].tolist())
    ours = set().union(*(parts[molecule] for molecule in asked))
    return {str(molecule.atom) for molecule, own in parts.items() if molecule in asked or own & ours}


def predict_from(analysis: Analysis, asked: Collection[Molecule]) -> PredictionRecord:
    """From a fresh `analysis`, with advice for the molecules `asked` for."""
    record = fit_record(analysis)
    if not asked:
        return prediction_record(record, asked, None)
    record = replace(record, best_measurements=best_measurements(analysis.fitted, analysis.spectra, asked))
    return prediction_record(record, asked, _linked_atoms(analysis, asked))
