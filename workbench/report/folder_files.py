"""The files of a result folder that are made from the result itself."""

from workbench.report.figures.catalogue import all_figures
from workbench.report.figures.style import image
from workbench.report.html import report
from workbench.report.spreadsheet import as_csv
from workbench.report.text import Unit
from workbench.results.fit import FitRecord
from workbench.results.trends import TrendsRecord


def folder_files(record: FitRecord, trends: TrendsRecord, unit: Unit) -> dict[str, bytes]:
    """The tables, figures and report of the `record` of a fit and its `trends`. The last two are in this `unit`."""
    files, images = {}, {}
    for each in all_figures(record, trends, unit):
        files[f"figures/{each.name}.png"] = images[each.caption] = image(each.figure, "png")
    for name in ("integrals", "states", "observations", "bonds"):
        if rows := getattr(record, name):
            files[f"{name}.csv"] = as_csv(rows)
    return files | {"report.html": report(record, unit, images).encode(errors="replace")}
