"""The page of what `compute` wrote."""

from workbench.records.compute import ComputedRow, ComputeRecord
from workbench.report.pages.page import Page, framed, table
from workbench.report.text import Unit


def _remark(row: ComputedRow) -> str:
    if not row.points:
        return "failed"
    return "was already there" if row.resumed else ""


def compute_page(record: ComputeRecord, unit: Unit, everything: bool = False) -> Page:
    rows = [[row.molecule, str(row.states), str(row.points), _remark(row)] for row in record.molecules]
    verdict = f"Wrote {record.file}. To use it, put this in a recipe:\nbaseline: {record.file}"
    if record.moments_file:
        verdict += f"\nIts dipoles and couplings are in {record.moments_file}. Keep the two together."
    body = table("molecules", "Computed", ["", "states>", "points>", ""], rows)
    return framed(record, f"{record.method}/{record.basis}", verdict, body)
