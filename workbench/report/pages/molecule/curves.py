"""The page of `curves`."""

import numpy as np

from workbench.errors import counted
from workbench.records.curves import BandsRecord, CurveRow, CurvesRecord
from workbench.report.pages.fits.state_tables import FLAGS
from workbench.report.pages.page import Page, Text, framed, table
from workbench.report.text import Unit, chemical, limit_name, state_of

SHOWN_AT = (1.0, 1.3, 1.8)  # times the ground state's bond length


def _at(curve: CurveRow, r: float, unit: Unit) -> str:
    if r not in curve.r:
        return ""
    return unit(curve.energy[curve.r.index(r)], curve.prediction_error[curve.r.index(r)])


def what_it_rests_on(record: CurvesRecord | BandsRecord) -> str:
    """The words that follow the name of the recipe in the verdict of a `record`."""
    return ", by its fit alone" if record.model_only else " and its measurements"


def curves_page(record: CurvesRecord, unit: Unit, everything: bool = False) -> Page:
    """Each curve at three lengths, or with `everything` at all."""
    ground = record.curves[0]
    bottom = ground.r[int(np.argmin(ground.energy))]
    lengths = [min(ground.r, key=lambda r: abs(r - factor * bottom)) for factor in SHOWN_AT]
    rows = [[state_of(row), *(_at(row, r, unit) for r in lengths), limit_name(row.limit)] for row in record.curves]
    title = f"Energy from the separated atoms ({unit}, ± prediction error)"
    body = table("curves", title, ["state", *(f"{r:.2f} Å>" for r in lengths), "limit"], rows)
    if everything:
        for row in record.curves:
            points = [[f"{r:.2f}", _at(row, r, unit)] for r in row.r]
            body += table("points", f"{state_of(row)} ({unit})", ["r (Å)>", "energy>"], points)
    for flag in ("charge-transfer", "higher-root", "kink"):
        if names := [state_of(row) for row in record.curves if flag in row.flags]:
            body.append(Text(f"{', '.join(names)}: {FLAGS[flag]}.", "source", rows=tuple(names)))
    verdict = (
        f"From the recipe {record.recipe}{what_it_rests_on(record)}: {counted(len(record.curves), 'curve')}, from "
        f"{ground.r[0]:g} to {ground.r[-1]:g} Å.\n--plot draws them, and --csv and --duo write them out."
    )
    return framed(record, f"Curves of {chemical(record.molecule)}", verdict, body)
