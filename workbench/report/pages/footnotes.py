"""What the numbers of a table should not travel without, once it is taken from its page."""

from workbench.records.common import RecipeRecord, Record
from workbench.records.fit import PredictionRecord
from workbench.report.pages.fits.fit import assumptions
from workbench.report.pages.fits.state_tables import FLAGS
from workbench.report.pages.page import Page, Table, Text
from workbench.report.text import Unit


def _of_the_recipe(record: Record, unit: Unit) -> list[str]:
    notes = [record.note] if isinstance(record, RecipeRecord) and record.note else []
    if isinstance(record, RecipeRecord) and record.changes:
        notes.append(f"Changed for this run: {', '.join(record.changes)}.")
    if isinstance(record, PredictionRecord):
        notes += [f"Model: {'; '.join(dict.fromkeys(row.model for row in record.molecules))}."]
        notes += [text.text for text in assumptions(record, unit)]
    elif isinstance(record, RecipeRecord) and record.assumed:
        notes.append(f"In eV, {'; '.join(record.assumed)}.")
    return notes


def footnotes(record: Record, page: Page, table: Table, unit: Unit) -> list[str]:
    """What must stand below one table of a page: its title, the model, and the marks that it uses."""
    cells = " ".join(cell for row in table.rows for cell in row)
    words = set(cells.replace(",", " ").split()) | {header.rstrip(">") for header, *_ in table.columns()}
    flags = [f"{flag}: {meaning}." for flag, meaning in FLAGS.items() if flag in words]
    texts, first_cells = [item for item in page if isinstance(item, Text)], {row[0] for row in table.rows}
    marks = [item.text for item in texts if item.mark and item.mark in cells]
    remarks = [item.text for item in texts if not first_cells.isdisjoint(item.rows)]
    return [
        f"{table.title}.",
        *_of_the_recipe(record, unit),
        *flags,
        *remarks,
        *marks,
        *(note.text for note in record.cautions),
    ]
