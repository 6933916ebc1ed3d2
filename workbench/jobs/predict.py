"""`predict`: the part of a fit that was not observed."""

from collections.abc import Collection

from workbench.results.fit import FitRecord, PredictionRecord


def prediction_record(record: FitRecord, formulas: Collection[str]) -> PredictionRecord:
    """From the `record` of a fit, for the molecules with these `formulas`, or with none for all."""
    names = {row.molecule for row in record.molecules if not formulas or row.formula in formulas}
    return PredictionRecord(
        version=record.version,
        title=record.title,
        note=record.note,
        seed=record.seed,
        warnings=record.warnings,
        notes=record.notes,
        summary=record.summary,
        molecules=record.molecules,
        integrals=record.integrals,
        states=[row for row in record.states if row.molecule in names and not row.observed],
        observations=[row for row in record.observations if row.molecule in names],
        bonds=[row for row in record.bonds if row.molecule in names],
        other_minima=record.other_minima,
        best_measurements=record.best_measurements,
    )
