"""The files of a result folder that are made from the result itself."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from workbench.errors import InputError
from workbench.records.answer import MoleculeReport
from workbench.records.fit import FitRecord
from workbench.records.trends import TrendsRecord
from workbench.report.exports.folder.web_report import Image, report
from workbench.report.exports.references import bibtex
from workbench.report.exports.spreadsheet import as_csv
from workbench.report.figures.catalogue import all_figures
from workbench.report.figures.style import png_and_svg
from workbench.report.text import Unit
from workbench.report.usual_names import with_usual_names


def folder_files(
    record: FitRecord,
    trends: TrendsRecord,
    molecule_reports: Sequence[MoleculeReport],
    unit: Unit,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, bytes]:
    """The tables, figures and report of the `record` of a fit, with its `trends` and `molecule_reports`.

    The figures and the report are in this `unit`. Drawing reports its `progress`.
    """
    files: dict[str, bytes] = {}
    shown, shown_reports = with_usual_names(record, record.typed), with_usual_names([*molecule_reports], record.typed)
    images, figures = [], all_figures(shown, with_usual_names(trends, record.typed), shown_reports, unit)
    for done, each in enumerate(figures, 1):
        with suppress(InputError):  # it has nothing to show
            png, svg = png_and_svg(each.draw())
            files |= {f"figures/{each.name}.png": png, f"figures/{each.name}.svg": svg}
            images.append(Image(each.caption, png, each.formula))
        if progress:
            progress(done, len(figures))
    tables = {name: getattr(record, name) for name in ("integrals", "states", "observations", "bonds")}
    tables["states"] = [
        row for part in molecule_reports for row in part.answer.states
    ] or record.states  # as on the page
    tables["bands"] = [row for part in molecule_reports if part.bands for row in part.bands.bands]
    tables["thermochemistry"] = [row for part in molecule_reports for row in part.answer.thermochemistry]
    files |= {f"{name}.csv": as_csv(rows) for name, rows in tables.items() if rows}
    texts = {"references.bib": bibtex(record), "report.html": report(shown, shown_reports, images, unit)}
    return files | {name: text.encode(errors="replace") for name, text in texts.items()}
