"""The tables of a fit that list states. Most take the `record` of a fit or of a prediction, and a `unit`."""

from workbench.errors import counted
from workbench.records.fit import BondRow, PredictionRecord, StateRow
from workbench.report.pages.page import Page, Text, table, unbroken
from workbench.report.text import Unit, atomic_term, state_of

# Each meaning follows a colon, after the flag or after a list of one or more states.
FLAGS = {
    "repulsive": "the bond's two electrons have parallel spins, and the model is less accurate for such states",
    "promotion": "an s electron is mostly promoted to p, and the model is less accurate for such states",
    "estimated-term": "the energy rests on an atomic term that was not measured",
    "autodetaching": "above the loss of the electron, and so at best a short-lived resonance",
    "open-singlet": "computed without triple excitations, and so likely to be about 0.1 eV too high",
    "quasi-linear": "linear or nearly so, with a bend that is far from harmonic. The error of T0 allows for that",
    "not-converged": "the computation did not converge, so the energy is rough",
    "no-well": "the curve has no minimum, so Te is the vertical energy",
    "shallow": "the well is too shallow to hold a vibrational level",
    "barrier": "the well lies behind a barrier, and may predissociate",
    "higher-root": "such a higher root may mix with a Rydberg state that was not computed",
    "kink": "the computed curve is not smooth there, so any well may be an artefact",
    "charge-transfer": "the charge leaves with the hydrogen, so the curve is less accurate at long bonds",
    "spin-orbit": "spin–orbit coupling is nearly as large as the gaps between states, so the first-order A is rough",
    "no-minimum": "the energy still falls at the narrowest angle that the model allows",
    "vertical": "at the angle of another state, so above its own minimum; geometry: optimize finds that",
    "extrapolated": "no measurement on a hydride of this atom was fitted",
    "from-diatomics": "only diatomics were fitted; fit the saturated hydride too",
    "ambiguous": "other integrals fit the data as well, and give it another energy",
}
SHORT_LIST = 12  # a molecule with more predicted states shows only the lowest
ALWAYS_SHOWN = 3
MANY_MOLECULES = 12  # of more, only the states that can be trusted are listed
MOST_DIFFERENCES = 5
SMALL_WEIGHT = 0.01


def is_trusted(row: StateRow) -> bool:
    """Whether the state of a `row` has no flag that adds to its error."""
    return set(row.flags) <= {"vertical", "extrapolated", "barrier"}


def _lowest(rows: list[StateRow]) -> list[StateRow]:
    if len(rows) <= SHORT_LIST:
        return rows
    return rows[:ALWAYS_SHOWN] + [row for row in rows[ALWAYS_SHOWN:SHORT_LIST] if is_trusted(row)]


def _heights(row: StateRow, unit: Unit) -> list[str]:
    """A state's cells under Te and under vertical."""
    if "no-minimum" in row.flags:
        return ["", ""]
    height = "0" if row.ground else unit(row.Te, row.Te_prediction_error)
    return ["", height] if not {"vertical", "no-well"}.isdisjoint(row.flags) and not row.ground else [height, ""]


def predictions(record: PredictionRecord, unit: Unit, everything: bool) -> Page:
    """The states of a `record` that were not fitted, in a `unit`: the lowest, or `everything`."""
    by_molecule: dict[str, list[StateRow]] = {}
    for row in record.states:
        if not row.observed:
            by_molecule.setdefault(row.molecule, []).append(row)
    shown = [row for rows in by_molecule.values() for row in (rows if everything else _lowest(rows))]
    if not everything and len(by_molecule) > MANY_MOLECULES:
        shown = [row for row in shown if is_trusted(row) and row.root == 1]
    has_energies = any(row.energy is not None for row in shown)
    has_errors = any(row.Te_prediction_error is not None or row.prediction_error is not None for row in shown)
    rows = []
    for row in shown:
        energy = unit(row.energy, row.prediction_error) if has_energies and "no-minimum" not in row.flags else ""
        further_flags = ", ".join(flag for flag in row.flags if flag not in ("vertical", "no-well"))
        rows.append([row.molecule, state_of(row), energy, *_heights(row, unit), further_flags])
    title = f"Predicted states ({unit}{', ± prediction error' if has_errors else ''})"
    page = table("predictions", title, ["", "state", "energy>", "Te>", "vertical>", "flags"], rows)
    if hidden := sum(map(len, by_molecule.values())) - len(shown):
        page.append(Text(f"{counted(hidden, 'higher state')} not shown; --all lists them."))
    flags = {flag for row in shown for flag in row.flags} | {flag for row in record.observations for flag in row.flags}
    return page + [Text(f"{flag}: {meaning}.") for flag, meaning in FLAGS.items() if flag in flags]


def bonds(ladder: list[BondRow], unit: Unit) -> Page:
    """A `ladder` of bond energies, in a `unit`."""
    rows = [
        [f"{row.molecule} → {' + '.join(row.products)}", unit(row.energy, row.prediction_error), ", ".join(row.flags)]
        for row in ladder
        if row.energy is not None
    ]
    return table("bonds", f"Bond dissociation energies, De ({unit})", ["", "energy>", "flags"], rows)


def angles(record: PredictionRecord, unit: Unit) -> Page:
    """The optimized angles of the named and the unflagged states of a `record`. The `unit` only formats them."""
    rows = [
        [row.molecule, state_of(row), angle.between, unit(angle.angle, angle.prediction_error, "angle")]
        for row in record.states
        for angle in row.optimized
        if row.ground or row.letter or not row.flags
    ]
    return table("angles", "Optimized angles (± prediction error)", ["", "state", "between", "angle>"], rows)


def valence_states(record: PredictionRecord, unit: Unit) -> Page:
    """The atom's part in each polyatomic ground state of a `record`, in a `unit`."""
    larger, rows = {row.molecule for row in record.molecules if row.ligands > 1}, []
    for row in record.states:
        if row.ground and row.molecule in larger and row.composition:
            weights = sorted(row.composition.items(), key=lambda item: -round(item[1], 9))
            parts = [unbroken(f"{atomic_term(term)} {w:.3f}") for term, w in weights if w >= SMALL_WEIGHT]
            rows.append([row.molecule, state_of(row), unit(row.valence_energy), ", ".join(parts)])
    headers = ["", "state", "energy>", "weights of its terms"]
    return table("valence_states", f"The atom's valence state ({unit})", headers, rows)


def other_minima(record: PredictionRecord, unit: Unit) -> Page:
    """Where the other minima of a `record` differ most, in a `unit`."""
    rows = [
        [str(number), d.molecule, state_of(d), d.kind, unit(d.this, None, d.kind), unit(d.other, None, d.kind)]
        for number, minimum in enumerate(record.other_minima, 2)
        for d in minimum.predictions[:MOST_DIFFERENCES]
    ]
    headers = ["minimum", "", "state", "kind", "this fit>", "the other>"]
    return table("other_minima", f"Where other minima differ ({unit})", headers, rows)
