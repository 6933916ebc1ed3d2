"""Heats and affinities for a spreadsheet."""

from workbench.records.heats import HeatRow, HeatsRecord
from workbench.report.exports.spreadsheet import as_csv
from workbench.report.pages.molecule.quantities import unit_of
from workbench.report.text import Unit, in_ascii

FURTHER_DECIMALS = 3  # beyond those of a page, for the best measurements


def _line(row: HeatRow, unit: Unit) -> dict[str, object]:
    def shown(energy: float | None) -> float | None:
        return None if energy is None else round(energy * unit.per_ev, unit.decimals + FURTHER_DECIMALS)

    return {
        "molecule": row.molecule,
        "quantity": row.quantity,
        "value": shown(row.value),
        "error": shown(row.error),
        "unit": in_ascii(unit.name),
        "measured": "yes" if row.measured else "no",
        "model_value": shown(row.model_value),
        "leads_to": " + ".join(row.products),
        "sources": "; ".join(row.sources),
        "standing": row.standing,
        "source_value": shown(row.source_value),
        "source_error": shown(row.source_error),
    }


def heats_csv(record: HeatsRecord, unit: Unit) -> str:
    """Each row of a `record` in the unit of its kind."""
    lines = [_line(row, unit_of(row.quantity, unit)) for row in record.thermochemistry]
    return as_csv(lines).decode() if lines else ""


def covariance_csv(names: list[str], matrix: list[list[float]]) -> str:
    """A `matrix` in eV² between the heats of the molecules with these `names`, in (kJ/mol)²."""
    squared = Unit("kJ/mol").per_ev ** 2
    lines = [
        {"dHf298 ((kJ/mol)^2)": name} | {other: each * squared for other, each in zip(names, row, strict=True)}
        for name, row in zip(names, matrix, strict=True)
    ]
    return as_csv(lines).decode() if lines else ""
