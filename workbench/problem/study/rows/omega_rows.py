"""Rows of spin–orbit components, for a model that has the Ω levels and so needs no averages."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from workbench.core.diatomic.fine_structure import LOWEST
from workbench.core.notes import Note
from workbench.problem.study.subject import Subject
from workbench.readers.tables.rows import SPLITTING, Row, WellConstants


def _bare(row: Row, whole: Row) -> Row:
    """A component leaves the constants to the row of its `whole` state, and takes part as that would."""
    bare = replace(row, r=None, well=WellConstants(), A=None, dipole=None, components=())
    return replace(
        bare, fit=whole.fit, excluded=whole.excluded, background=whole.background, from_lowest=whole.from_lowest
    )


def _components(whole: Row) -> Iterator[Row]:
    """The components over which a row was averaged.

    They count from where it does, but the ground state's from its lowest.
    """
    lowest = min(whole.components, key=lambda row: row.value or 0.0)
    for row in whole.components:
        if whole.is_height and not whole.value:
            above = LOWEST if lowest.value else lowest.label.omega
            yield from [replace(_bare(row, whole), kind=SPLITTING, above=above)] if row.value else []
        else:
            yield replace(_bare(row, whole), value=(row.value or 0.0) + whole.to_centres, to_centres=whole.to_centres)


def _splitting(row: Row, bottom: str, top: str, constant: str, factor: float, fit: bool) -> Row:
    """A row for the gap between two components of the state of a `row`: a `factor` times its `constant`."""
    gap, rounding = factor * abs(row.constants[constant]), {"value": factor * row.uncertainties[constant]}
    bare = replace(_bare(row, row), kind=SPLITTING, label=replace(row.label, omega=top), above=bottom)
    return replace(
        bare,
        value=gap,
        fit=fit,
        uncertainty=0.0,
        uncertainties=rounding,
        to_centres=0.0,
        doubtful=False,
        from_lowest=False,
    )


def _from_the_constant(row: Row, A: float) -> Row:
    """The span of a multiplet, 2 Λ S A. Its ends have Ω = Λ ± S."""
    state, spin = row.state, Fraction(row.state.multiplicity - 1, 2)
    least, most = str(abs(state.Lambda - spin)), str(state.Lambda + spin)
    bottom, top = (least, most) if A > 0 else (most, least)
    return _splitting(row, bottom, top, "A", float(2 * state.Lambda * spin), fit=row.fit or row.value is None)


def _from_the_spin_spin_constant(row: Row, constant: float) -> Row:
    """Ω = 1 of a ³Σ state lies 2λ above Ω = 0. It is not fitted, as the model lacks the spin–spin interaction."""
    bottom, top = ("0", "1") if constant > 0 else ("1", "0")
    return _splitting(row, bottom, top, "spin_spin", 2, fit=False)


def _as_the_model_takes_them(subject: Subject) -> list[Row]:
    """The rows of a `subject`. On coupled curves, its components and any measured A of a Π state are fitted as such.

    The averages stay, unfitted, as they hold the constants.
    """
    if not (subject.baseline and subject.baseline.has_curves and subject.model.spin_orbit):
        return subject.rows
    rows, further = [], []
    for row in subject.rows:
        own = list(_components(row)) if row.components and row.value is not None else []
        rows.append(replace(row, fit=False, is_split=True) if own and row.value else row)
        further += own
    split = {(row.state, row.background) for row in further if row.fit}
    for row in subject.rows:
        key = row.state, row.background
        is_measured = not (row.A_computed or row.excluded) and row.valence
        if row.A and is_measured and row.state.Lambda == 1 and row.state.multiplicity > 1 and key not in split:
            further.append(_from_the_constant(row, row.A))
            split.add(key)
        is_a_triplet_sigma = row.valence and row.state.Lambda == 0 and row.state.multiplicity == 3
        if row.well.spin_spin and is_a_triplet_sigma and key not in split:
            further.append(_from_the_spin_spin_constant(row, row.well.spin_spin))
            split.add(key)
    return rows + further


def take_components(subjects: list[Subject], notes: list[Note]) -> None:
    """Give the `subjects` the rows that their models take. Where those are components, no note speaks of averages."""
    for subject in subjects:
        subject.rows = _as_the_model_takes_them(subject)
    by_component = {
        each.molecule for each in subjects if any(row.label.omega and row.valence and not row.band for row in each.rows)
    }
    notes[:] = [note for note in notes if note.code != "averaged-components" or by_component.isdisjoint(note.about)]
