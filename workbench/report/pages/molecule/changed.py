"""The table with which an answer ends: what the user's rows have changed."""

from workbench.errors import counted
from workbench.records.common import RecipeRecord
from workbench.report.pages.molecule.quantities import NAMES, unit_of
from workbench.report.pages.page import Page, Text, table
from workbench.report.text import Unit, chemical, labelled

MOST_CHANGES = 8


def what_changed(record: RecipeRecord, unit: Unit, everything: bool = False) -> Page:
    """The values of a `record` that moved or narrowed most, or with `everything` all that did."""
    shown, rows = record.changed if everything else record.changed[:MOST_CHANGES], []
    for row in shown:
        own, name = (
            (unit, f"Te of {labelled(row.state)}") if row.state else (unit_of(row.quantity, unit), NAMES[row.quantity])
        )
        rows.append(
            [chemical(row.molecule), name, own(row.before, row.before_error), own(row.value, row.error), str(own)]
        )
    page = table("changed", "What your rows changed most", ["", "quantity", "before>", "after>", "unit"], rows)
    if hidden := len(record.changed) - len(shown):
        page.append(Text(f"{counted(hidden, 'smaller change')} not shown; --json lists them."))
    return page
