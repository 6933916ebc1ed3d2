"""`trends`: one fit's integrals across the periodic table, or several fits and what makes them unfit for comparing."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np

from workbench.analysis.trends import side_by_side
from workbench.analysis.trends.held import dependences, held_integrals
from workbench.analysis.trends.side_by_side import formula, what_was_measured
from workbench.analysis.trends.slopes import with_slope
from workbench.core.notes import Note
from workbench.errors import counted, listed
from workbench.records.fit import FitRecord, TrendLine, TrendPoint
from workbench.records.refits import CrossValidationRecord
from workbench.records.trends import ComparedFit, TrendsRecord


def _data(record: FitRecord) -> set[object]:
    return {(formula(o.molecule), what_was_measured(o), round(o.observed, 5)) for o in record.observations if o.fit}


def _varied(record: FitRecord) -> set[str]:
    return {row.name for row in record.integrals if row.basis != "held"}


def _held(record: FitRecord, name: str) -> set[float]:
    return {row.value for row in record.integrals if row.name == name and row.basis == "held" and row.value}


def _unlike_models(first: FitRecord, second: FitRecord) -> tuple[str, str] | None:
    """Two models that differ, for a molecule that both fits have; if they share none, for their usual ones."""
    ours, theirs = ({row.formula: row.model for row in record.molecules} for record in (first, second))
    pairs = [(model, theirs[molecule]) for molecule, model in ours.items() if molecule in theirs]
    usual = Counter(ours.values()).most_common(1)[0][0], Counter(theirs.values()).most_common(1)[0][0]
    return next((pair for pair in pairs or [usual] if pair[0] != pair[1]), None)


def _held_unlike(first: FitRecord, second: FitRecord) -> list[str]:
    """The integrals that one fit varies and the other holds, or that they hold apart. F2 is the atom's own."""
    names = {row.name for row in first.integrals + second.integrals} - {"F2"} - (_varied(first) & _varied(second))
    varied = _varied(first) | _varied(second)
    return [name for name in sorted(names) if name in varied or _held(first, name) != _held(second, name)]


def _differences(pair: str, first: FitRecord, second: FitRecord) -> Iterator[Note]:
    ours, theirs = _data(first), _data(second)
    if ours != theirs:
        yield Note(
            "different-data",
            f"{pair} were fitted to different data: they have {len(ours)} and {counted(len(theirs), 'row')}, of "
            f"which {len(ours & theirs)} are the same. Their residuals and held-out errors are not measured on "
            f"the same rows.",
        )
    if not (shared := listed(sorted(_varied(first) & _varied(second)))):
        return
    if models := _unlike_models(first, second):
        yield Note(
            "different-models",
            f"The meaning of {shared} differs between {pair}: their models differ ({models[0]}; {models[1]}), and "
            f"an integral takes up what its model leaves out.",
        )
    elif unlike := _held_unlike(first, second):
        text = f"The meaning of {shared} may differ between {pair}, as the two do not hold {listed(unlike)} alike."
        yield Note("held-unlike", text)


def _caveat(first: FitRecord, second: FitRecord) -> str:
    if first.energy_unit != second.energy_unit:
        return "the fits have different units"
    if _unlike_models(first, second):
        return "the fits have different models"
    unlike = _held_unlike(first, second)
    return f"the fits do not hold {listed(unlike)} alike" if unlike else ""


def _groups_across(fits: Mapping[str, FitRecord]) -> Iterator[TrendLine]:
    """Where each fit has its own row of the periodic table, the lines down the groups run from fit to fit."""
    groups: dict[tuple[str, int, int], list[tuple[str, TrendPoint]]] = {}
    for name, record in fits.items():
        for line in (line for line in record.trends if line.period):
            for point in line.points:
                down = replace(point, position=line.period or 0)
                groups.setdefault((line.name, point.position, line.charge), []).append((name, down))
    for (integral, electrons, charge), found in groups.items():
        names, points = list(dict(found)), sorted((point for _, point in found), key=lambda point: point.position)
        if len(names) > 1 and len({point.position for point in points}) == len(points):
            line = TrendLine(
                fit=" + ".join(names), name=integral, along="group", electrons=electrons, charge=charge, points=points
            )
            caveats = (text for a, b in combinations(names, 2) if (text := _caveat(fits[a], fits[b])))
            if caveat := next(caveats, None):
                yield replace(line, caveat=caveat)
            else:
                yield with_slope(line, np.diag([point.stderr or 0.0 for point in points]))


def compare(fits: Mapping[str, FitRecord], held_out: Mapping[str, CrossValidationRecord]) -> TrendsRecord:
    """The fits side by side. `held_out` has the cross-validation of those that have one, by the same names."""
    records = list(fits.values())
    warnings = [note for a, b in combinations(fits, 2) for note in _differences(f"{a} and {b}", fits[a], fits[b])]
    warnings += [replace(note, text=f"{name}: {note.text}") for name in fits for note in fits[name].cautions]
    own_lines = [replace(line, fit=name) for name, record in fits.items() for line in record.trends]
    lines, units = [*own_lines, *_groups_across(fits)], {record.energy_unit for record in records}
    caveats = dict.fromkeys(line.caveat for line in lines if line.caveat)
    return TrendsRecord(
        warnings=warnings + [Note("no-slope", f"No slope is given where {caveat}.") for caveat in caveats],
        notes=[],
        energy_unit=units.pop() if len(units) == 1 else "each fit's own scale",
        fits=[
            ComparedFit(
                name=name,
                title=record.title,
                models=list(dict.fromkeys(row.model for row in record.molecules)),
                summary=record.summary,
                held_out=held_out[name].summary if name in held_out else None,
            )
            for name, record in fits.items()
        ],
        trends=lines,
        held=[each for name, record in fits.items() for each in held_integrals(record, name)],
        dependences=[each for name, record in fits.items() for each in dependences(record, name)],
        integrals=side_by_side.integrals(records),
        observations=side_by_side.observations(records),
        states=side_by_side.states(records),
        held_out=side_by_side.held_out([held_out[name].observations if name in held_out else [] for name in fits]),
    )
