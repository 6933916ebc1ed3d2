"""Several values of one quantity: those of two laboratories, or the user's and the bundled one."""

import math
from dataclasses import replace

import numpy as np

from workbench.core.notes import Note
from workbench.errors import counted, listed
from workbench.problem.study.subject import Subject
from workbench.readers.tables.rows import SPLITTING, THERMOCHEMICAL, Row, WellConstants
from workbench.reference.masses import same_isotopologue


def _weighted_mean(rows: list[Row], notes: list[Note]) -> Row:
    """Its uncertainty is widened by Birge's ratio if the `rows` scatter by more than theirs allow."""
    values, weights = np.array([row.value for row in rows]), np.array([row.uncertainty for row in rows]) ** -2.0
    mean = float(np.average(values, weights=weights))
    birge = math.sqrt(weights @ (values - mean) ** 2 / (len(rows) - 1))
    first, sources = rows[0], dict.fromkeys(row.source for row in rows if row.source)
    text = f"{first}: {counted(len(rows), 'value')} of {first.kind} are weighed together."
    notes.append(first.remark("weighed-together", text))
    uncertainty = max(1.0, birge) / math.sqrt(weights.sum())
    return replace(first, value=mean, uncertainty=uncertainty, source="; ".join(sources), repeats=tuple(rows))


def weighed_together(rows: list[Row], notes: list[Note]) -> list[Row]:
    """The `rows`, with those that measure the same, and have uncertainties, as one. The others keep their constants."""
    groups: dict[object, list[Row]] = {}
    for index, row in enumerate(rows):
        geometry = (row.r, row.angle) if row.kind == "vertical" else None
        same = (
            row.isotopes,
            row.label,
            row.kind,
            row.band,
            row.reaction,
            row.between,
            row.lowest,
            row.products,
            geometry,
        )
        can_be_weighed = (
            row.fitted and row.value and row.uncertainty and not (row.bundled or row.computed or row.is_rotational)
        )
        groups.setdefault((row.molecule, same) if can_be_weighed else index, []).append(row)
    found = []
    for first, *others in groups.values():
        found.append(_weighted_mean([first, *others], notes) if others else first)
        found += [replace(row, value=None) for row in others if row.well != WellConstants() or row.r]
    return found


def one_heat_of_each_source(rows: list[Row]) -> list[Row]:
    """A table gives one measurement at 0 K and at 298 K, and that must not count twice."""
    cold = {(row.name, row.label, row.source) for row in rows if row.kind == "dHf0" and row.fitted}
    repeated = [row.kind == "dHf298" and not row.bundled and (row.name, row.label, row.source) in cold for row in rows]
    return [replace(row, fit=False) if is_repeated else row for row, is_repeated in zip(rows, repeated, strict=True)]


def counts(row: Row) -> bool:
    """Whether the value of a `row` counts in the posterior. Unless it is fitted, only a sound level's does.

    A heat that is not fitted is only shown, and an average leaves it to its components.
    """
    if row.value is None or row.fit:
        return row.value is not None
    is_sound = not (row.computed or row.excluded or row.withheld or row.doubtful or row.bound or row.is_split)
    return is_sound and bool(row.uncertainty or row.kind == SPLITTING) and row.kind not in THERMOCHEMICAL


def _replaces(own: Row, other: Row) -> bool:
    """A whole state's row is the rival of each of its components', and any splitting of any other."""
    same_part = (
        own.kind == SPLITTING or "" in (own.label.omega, other.label.omega) or own.label.omega == other.label.omega
    )
    if own.gives == "band" or own.reaction:
        same_part = (own.label.omega, own.band, own.reaction) == (other.label.omega, other.band, other.reaction)
    return same_part and same_isotopologue(own.molecule, own.isotopes, other.isotopes)


def give_way(subject: Subject, notes: list[Note]) -> None:
    """Mark the rows of the background that the user's own measurements of a `subject` replace.

    Each value gives way by itself: a replaced row still has its letter, its constants and its zero-point energy.
    """
    own: dict[object, list[Row]] = {}
    for row in subject.rows:
        if not (row.background or row.computed or row.is_rotational) and row.valence and row.value and counts(row):
            own.setdefault((row.state, row.gives), []).append(row)
    for index, row in enumerate(subject.rows):
        rivals = own.get((row.state, row.gives), []) if row.background and row.valence and row.value else []
        if any(_replaces(each, row) for each in rivals):
            subject.rows[index] = replace(row, replaced=True)
    if names := [str(row) for row in subject.rows if row.replaced and counts(row)]:
        text = f"Your rows replace the bundled ones for {listed(names)}. --combine weighs them together."
        notes.append(Note("replaced-rows", text, [subject.molecule]))
