"""One screen on a molecule: its low states and their constants, each above what is known of it."""

from collections import Counter

from workbench.errors import counted, listed
from workbench.readers.text.formulas import parse_molecule
from workbench.records.answer import AnswerRecord, Threshold
from workbench.records.fit import MoleculeRow, StateRow
from workbench.report.pages.fits import state_tables
from workbench.report.pages.fits.state_tables import FLAGS
from workbench.report.pages.molecule.beside_the_known import (
    below,
    height,
    known_of,
    origin,
    standing,
    status,
    uncounted,
)
from workbench.report.pages.molecule.changed import what_changed
from workbench.report.pages.molecule.diatomic import (
    bound_states,
    constants,
    dipoles,
    lifetimes,
    omega_levels,
    other_states,
    unbound_states,
    vibrational_levels,
)
from workbench.report.pages.molecule.error_budget import error_budget
from workbench.report.pages.molecule.heats import of_one_molecule
from workbench.report.pages.page import Page, Sources, Text, framed, table, unbroken
from workbench.report.text import Unit, chemical, optional, rounded, state_of

MOST_BOUND, MOST_UNBOUND = 6, 3
VAGUE = 0.6  # eV: a state with so large an error tells a reader little
UNREMARKABLE = {"vertical", "no-well", "extrapolated"}  # the tables or the verdict say these already


def _lowest(rows: list[StateRow], most: int, everything: bool) -> list[StateRow]:
    if everything:
        return rows
    sharp = [row for row in rows if row.measured or (row.Te_prediction_error or 0) < VAGUE]
    return [row for index, row in enumerate(sharp) if index < most or row.measured]


def _angle(row: StateRow) -> str:
    error = row.optimized[0].prediction_error if row.optimized else row.angle_error
    return rounded(row.angle, error, 1) if row.angle else ""


def _own_geometries(record: AnswerRecord, states: list[StateRow], computed: bool, unit: Unit, sources: Sources) -> Page:
    """The table of a polyatomic's `states`. A bond length is only assumed, and not shown, unless it is `computed`."""
    rows = []
    for row in states:
        depth = unit(row.energy and -row.energy, row.prediction_error)
        place = "vertical" if "vertical" in row.flags and not row.ground else standing(record, row, unit, sources)
        r = optional(row.r if computed else None, ".3f")
        rows.append([state_of(row), height(row, unit), origin(row, unit), depth, r, _angle(row), place])
        for known in known_of(record, row):
            cells = [uncounted(known, kind, unit) for kind in ("Te", "T0", "De")]
            degrees = known.value if known.kind == "angle" else known.angle
            if any(cells) or known.kind == "angle":
                geometry = optional(known.r, ".3f"), optional(degrees, ".1f")
                rows.append([state_of(row), *cells, *geometry, below(known, sources).strip()])
    title = f"States, with De to the atoms ({unit}; r in Å, computed; angle in degrees)"
    return table("states", title, ["state", "Te>", "T0>", "De>", "r>", "angle>", ""], rows)


def _frequencies(states: list[StateRow]) -> Page:
    rows = []
    for row in states:
        counts = Counter(f"{abs(each):.0f}{'i' if each < 0 else ''}" for each in row.frequencies_cm or [])
        if counts:
            rows.append(
                [state_of(row), ", ".join(unbroken(f"{each} ({n})") if n > 1 else each for each, n in counts.items())]
            )
    return table(
        "frequencies", "Computed harmonic frequencies (cm⁻¹), about 3 % above the fundamentals", ["state", ""], rows
    )


def _threshold(row: Threshold, unit: Unit, sources: Sources) -> Text:
    what = f"D0 to {' + '.join(map(chemical, row.products))}" if row.kind == "D0" else "Adiabatic ionization energy"
    text = f"{what}{'' if row.zero_point else ', between minima'}: {unit(row.energy, row.prediction_error)} {unit}"
    if row.measured:  # the heats name its sources
        return Text(f"{text}, {row.standing}{f' ({unit(row.source_value)})' if row.source_value else ''}", "line")
    return Text(text if row.reference is None else f"{text}; {unit(row.reference)} {status(row, sources)}", "line")


def _remarkable(row: StateRow) -> set[str]:
    """A higher root's own error covers its kind, and that a repulsive state is not bound is plain to see.

    How well the model places a state is of no account once that is measured.
    """
    if row.measured:
        return set(row.flags) - UNREMARKABLE - {"repulsive", "promotion", "higher-root", "open-singlet"}
    if "higher-root" in row.flags or not row.bound:
        return set(row.flags) - UNREMARKABLE - {"repulsive", "promotion"}
    return set(row.flags) - UNREMARKABLE


def _caveats(states: list[StateRow]) -> Page:
    page: Page = []
    for flag, meaning in FLAGS.items():
        if names := tuple(state_of(row) for row in states if flag in _remarkable(row)):
            page.append(Text(f"{listed(map(unbroken, names), most=6)}: {meaning}.", "source", rows=names))
    return page


def _states(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, everything: bool, sources: Sources) -> Page:
    """The tables of its states, with a word on those that they leave out, and on those that are flagged."""
    own = [row for row in record.states if row.molecule == molecule.molecule and "no-minimum" not in row.flags]
    lasting = [row for row in own if everything or "autodetaching" not in row.flags]
    if molecule.ligands > 1:
        shown = _lowest(lasting, MOST_BOUND, everything)
        page = _own_geometries(record, shown, bool(molecule.settings.baseline), unit, sources) + _frequencies(shown)
    else:
        bound = _lowest([row for row in lasting if row.bound], MOST_BOUND, everything)
        unbound = _lowest([row for row in lasting if not row.bound], MOST_UNBOUND, everything)
        page = bound_states(record, bound, unit, sources) + constants(record, bound, sources)
        page += omega_levels(record, bound, unit, everything) + lifetimes(bound, everything)
        page += vibrational_levels(bound) + dipoles(bound + unbound) if everything else []
        page, shown = page + unbound_states(record, unbound, unit, sources), bound + unbound
    if len(shown) < len(own):
        lost = ", above the loss of the electron," if len(shown) == len(lasting) else ""
        page.append(Text(f"{counted(len(own) - len(shown), 'further state')}{lost} not shown; --all lists them."))
    return page + other_states(record, molecule.molecule, unit, everything, sources) + _caveats(shown)


def _heats(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, sources: Sources) -> Page:
    """The table of heats. With none, the bond energies between minima."""
    if own := [row for row in record.thermochemistry if row.molecule == molecule.molecule]:
        return of_one_molecule(own, unit, sources)
    ladder = [row for row in record.bonds if str(parse_molecule(row.molecule).atom) == molecule.atom]
    return state_tables.bonds(ladder, unit)


def _thresholds(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, sources: Sources) -> Page:
    """A spectroscopist wants D0 in the unit of the states. The ionization energy already is, among the heats."""
    own = [row for row in record.thresholds if row.molecule == molecule.molecule]
    heats = {row.quantity: row for row in record.thermochemistry if row.molecule == molecule.molecule}
    depths = [row for row in record.references if row.molecule == molecule.molecule and row.kind == "De" and row.value]
    return [
        *(Text(f"De of {state_of(row)}: {unit.named(row.value)} {status(row, sources)}", "line") for row in depths),
        *(_threshold(row, unit, sources) for row in own if row.kind == "D0" or "IE" not in heats),
    ]


def molecule_page(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, everything: bool, sources: Sources) -> Page:
    """One `molecule` of a `record`, in a `unit`: its low states, or `everything`. It cites into `sources`.

    A diatomic leads with its states, and a larger molecule with its heats.
    """
    if molecule.ligands > 1:
        page = _heats(record, molecule, unit, sources) + _states(record, molecule, unit, everything, sources)
    else:
        page = _states(record, molecule, unit, everything, sources)
        page += _thresholds(record, molecule, unit, sources) + _heats(record, molecule, unit, sources)
    states = [row for row in record.states if row.molecule == molecule.molecule]
    heats = [row for row in record.thermochemistry if row.molecule == molecule.molecule]
    return page + error_budget(states, heats, unit) if everything else page


def _verdict(record: AnswerRecord) -> str:
    heats = "" if record.heats_recipe == record.recipe else f", with the heats of {record.heats_recipe}"
    verdict = f"From the recipe {record.recipe}{heats}"
    if record.model_only:
        verdict += ", by its fit alone, ± prediction error. A value marked * was fitted."
    else:
        verdict += ", ± one standard deviation."
        verdict += " An adjusted value is a measured one (in brackets) that the model has moved or narrowed."
    if plain := [row.molecule for row in record.molecules if not row.settings.baseline]:
        verdict += f"\nThere is no baseline of {listed(plain)}: the states come from the valence model alone."
    return verdict


def answer_page(record: AnswerRecord, unit: Unit, everything: bool = False) -> Page:
    """Each molecule's low states, or with `everything` all, beside what is known of them."""
    sources, body = Sources(), Page()
    for molecule in record.molecules:
        body += [Text(chemical(molecule.molecule), "heading")] if len(record.molecules) > 1 else []
        body += molecule_page(record, molecule, unit, everything, sources)
    body += state_tables.other_minima(record, unit) + sources.footnotes()
    return framed(
        record, listed(chemical(row.molecule) for row in record.molecules), _verdict(record), body
    ) + what_changed(record, unit, everything)
