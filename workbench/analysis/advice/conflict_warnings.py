"""A conflict in words, with the slip that would explain it."""

import math
from collections.abc import Iterator

from workbench.analysis.posterior.conflicts import Conflict
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.core.notes import Note
from workbench.core.thermal import TRANSLATION
from workbench.errors import listed
from workbench.problem.measurements import Measurement
from workbench.problem.quantities.parts import Constant
from workbench.readers.tables.rows import THERMOCHEMICAL, Row
from workbench.readers.text.units import IN_EV
from workbench.records.common import ConflictRow

NEAR = 3.0  # in σ: a slip that would bring a row so close explains it
OTHER_TEMPERATURE = {"dHf0": "dHf298", "dHf298": "dHf0", "BDE0": "BDE298", "BDE298": "BDE0"}
LIKELY_UNITS = (("kcal/mol", "kJ/mol"), ("kJ/mol", "kcal/mol"))  # what it is in, and what it was said to be in
IN_THEIR_OWN_UNITS = {"r": "angstrom", "r0": "angstrom", "angle": "degrees", "dipole": "D"}


def unit_of(each: Measurement) -> tuple[str, float]:
    """The unit in which such a measurement is usually quoted, and its size."""
    if each.name in IN_THEIR_OWN_UNITS:
        return IN_THEIR_OWN_UNITS[each.name], 1.0
    unit = (
        "eV" if each.name in ("IE", "EA", "De", "D0", "energy") else "kJ/mol" if each.name in THERMOCHEMICAL else "cm-1"
    )
    return unit, IN_EV[unit]


def _slips(conflict: Conflict, others: list[Conflict], known: Posterior) -> Iterator[tuple[str, float, float]]:
    """Each likely slip, with what the row would be without it, and the factor on its uncertainty."""
    each, row = conflict.measurement, conflict.measurement.row
    yield "its sign is wrong", -each.value, 1.0
    for true, said in LIKELY_UNITS if each.name in THERMOCHEMICAL else ():
        yield f"it is in {true}, and not in {said}", each.value * IN_EV[true] / IN_EV[said], IN_EV[true] / IN_EV[said]
    if each.name == "dHf298" and row.molecule.atom.charge:
        yield "it counts the electron as a gas, as JANAF does", each.value - row.molecule.atom.charge * TRANSLATION, 1.0
    if each.name in OTHER_TEMPERATURE:
        kinds = each.name, OTHER_TEMPERATURE[each.name]
        ours, other_one = (Thermochemistry(known).value(kind, row.molecule, row.isotopes) for kind in kinds)
        if ours and other_one:
            kelvin = 298 if kinds[1].endswith("298") else 0
            yield f"it is at {kelvin} K", each.value + ours.number - other_one.number, 1.0
    for other in (other.measurement for other in others if other is not conflict):
        if (other.row.molecule, other.name) == (row.molecule, each.name):
            yield f"its label is swapped with that of {other.row}", other.value, 1.0


def _likely_slip(conflict: Conflict, others: list[Conflict], known: Posterior) -> str:
    miss = abs(conflict.measurement.value - conflict.expected)
    found = [
        (abs(value - conflict.expected), math.hypot(conflict.error, factor * conflict.measurement.uncertainty), words)
        for words, value, factor in _slips(conflict, others, known)
    ]
    # A slip that leaves a tenth of the miss explains it too: the corrected row may be an older value.
    explaining = [(left, words) for left, error, words in found if left < max(NEAR * error, miss / 10)]
    return f" Perhaps {min(explaining)[1]}." if explaining else ""


def _named(row: Row) -> str:
    return f"the {row.kind} of {row.name if row.kind in THERMOCHEMICAL and not row.reaction else row}"


def _what_is_done(conflict: Conflict) -> str:
    if not conflict.cycle:
        return "Yours is used as it stands."
    if not any(row.background for row in conflict.cycle):
        return "So the uncertainties of these rows are widened."
    own = conflict.measurement.row
    others = [row for row in conflict.cycle if (row.molecule, row.state) != (own.molecule, own.state)]
    if not others:  # to exclude that state would exclude the user's row too
        return "So its uncertainty is widened. To make yours win, replace that value too, and leave out --combine."
    state = f"{others[0].label.letter} {others[0].label.symbol}".strip()
    return f'So its uncertainty is widened. To make yours win, add --exclude "{others[0].name} {state}".'


def conflict_warning(conflict: Conflict, others: list[Conflict], known: Posterior) -> Note:
    """The warning on a `conflict` among `others`. `known` is the posterior without the user's rows, if there is one."""
    each, (unit, size) = conflict.measurement, unit_of(conflict.measurement)
    decimals = max(0, 1 - math.floor(math.log10(conflict.combined_error / size)))
    ours, theirs = (f"{(value - each.to_centres) / size:.{decimals}f}" for value in (each.value, conflict.expected))
    if conflict.cycle:
        origin = f"{listed(map(_named, conflict.cycle), most=3)} {'give' if len(conflict.cycle) > 1 else 'gives'}"
    elif conflict.replaced:
        origin = f"the bundled value ({conflict.replaced.source}) {'is' if conflict.is_direct else 'implies'}"
    else:
        origin = "the prediction is"
    what = f"the {each.name} of {each.row}" if isinstance(each.quantity, Constant) else _named(each.row)
    text = (
        f"{each.row.place}: {what} is {ours} {unit}, but {origin} {theirs} ± {conflict.error / size:.{decimals}f}, "
        f"which is {conflict.sigmas:.0f} standard deviations off.{_likely_slip(conflict, others, known)} "
        f"{_what_is_done(conflict)}"
    )
    return Note("conflict", text)


def conflict_row(conflict: Conflict) -> ConflictRow:
    each = conflict.measurement
    return ConflictRow(
        molecule=each.row.name,
        state=str(each.row.label),
        quantity=each.name,
        value=each.value - each.to_centres,
        expected=conflict.expected - each.to_centres,
        sigmas=conflict.sigmas,
    )
