"""One screen on a molecule: its low states and their constants, each above what is known of it."""

from dataclasses import replace

from workbench.errors import counted, listed
from workbench.readers.tables.rows import ABOVE_GROUND
from workbench.readers.text.formulas import parse_molecule
from workbench.records.answer import AnswerRecord, Reference, Threshold
from workbench.records.fit import MoleculeRow, StateRow
from workbench.report.pages import state_tables
from workbench.report.pages.heats import of_one_molecule
from workbench.report.pages.page import Page, Sources, Text, framed, table, unbroken
from workbench.report.pages.state_tables import FLAGS
from workbench.report.text import Unit, chemical, limit_name, optional, rounded, state_of

MOST_BOUND, MOST_UNBOUND = 6, 3
UNREMARKABLE = {"vertical", "no-well", "extrapolated"}  # the tables or the verdict say these already


def _lowest(rows: list[StateRow], most: int, everything: bool) -> list[StateRow]:
    return rows if everything else rows[:most]


def _status(known: Reference | Threshold, sources: Sources) -> str:
    mark = sources.mark(known.source)
    kind = "computed" if known.computed else "doubtful" if known.doubtful else "measured"
    return unbroken(f"{kind}{'*' if known.fit else ''} {mark}")


def _below(known: Reference, sources: Sources) -> str:
    """The status of a known value, to stand below its state's name."""
    lender = "" if known.measured_on == known.molecule else f"{chemical(known.measured_on)}, "
    return unbroken(f"  {lender}") + _status(known, sources)


def _known(record: AnswerRecord, state: StateRow) -> list[Reference]:
    key = state.molecule, state.state, state.root
    return [row for row in record.references if (row.molecule, row.state, row.root) == key]


def _height(row: StateRow, unit: Unit) -> str:
    return "0" if row.ground else unit(row.Te, row.Te_prediction_error)


def _value(known: Reference, kind: str, unit: Unit) -> str:
    return unit(known.value) if known.kind == kind and known.value else ""


def _bound_states(record: AnswerRecord, states: list[StateRow], unit: Unit, sources: Sources) -> Page:
    rows = []
    for row in states:
        T0 = "" if row.ground or row.T0 is None else unit(row.T0)
        A = "" if row.A_cm is None else rounded(row.A_cm, row.A_error_cm, 0)
        constants = [optional(row.r, ".3f"), optional(row.omega_e_cm, ".0f"), A]
        rows.append([state_of(row), _height(row, unit), T0, *constants, limit_name(row.limit)])
        for known in _known(record, row):
            cells = [_value(known, "Te", unit), _value(known, "T0", unit), optional(known.r, ".3f")]
            cells += [optional(known.omega_e_cm, ".0f"), optional(known.A_cm, ".1f")]
            if any(cells):
                rows.append([_below(known, sources), *cells, ""])
    title = f"Bound states ({unit}; re in Å; ωe and A in cm⁻¹)"
    return table("states", title, ["state", "Te>", "T0>", "re>", "ωe>", "A>", "parts into"], rows)


def _components(states: list[StateRow]) -> Page:
    """A line on the Ω components. Those of a Δ state lie too close to tell apart."""
    lines = [
        f"{unbroken(state_of(row))} "
        + ", ".join(unbroken(f"{omega} at {shift:z.0f}") for omega, shift in row.components_cm.items())
        for row in states
        if row.components_cm and abs(row.A_cm or 0) > (row.A_error_cm or 0)
    ]
    return [Text(f"Ω components, in cm⁻¹ from the centre: {'; '.join(lines)}.")] if lines else []


def _known_height(record: AnswerRecord, state: StateRow, unit: Unit, sources: Sources) -> str:
    """The first that is known. It stands beside a vertical energy, so any other kind is named."""
    for known in _known(record, state):
        if known.kind in ABOVE_GROUND and known.value:
            kind = "" if known.kind == "vertical" else f"{known.kind} "
            return f"{kind}{unit(known.value)} {_status(known, sources)}"
    return ""


def _unbound_states(record: AnswerRecord, states: list[StateRow], unit: Unit, sources: Sources) -> Page:
    rows = []
    for row in states:
        height = unit(row.vertical, row.vertical_prediction_error) if row.vertical is not None else _height(row, unit)
        rows.append([state_of(row), height, limit_name(row.limit), _known_height(record, row, unit, sources)])
    return table("unbound", f"Not bound ({unit})", ["state", "vertical>", "parts into", ""], rows)


def _angle(row: StateRow) -> str:
    error = row.optimized[0].prediction_error if row.optimized else row.angle_error
    return rounded(row.angle, error, 1) if row.angle else ""


def _own_geometries(record: AnswerRecord, states: list[StateRow], computed: bool, unit: Unit, sources: Sources) -> Page:
    """Unless it was `computed`, a bond length is only assumed."""
    rows = []
    for row in states:
        depth = unit(row.energy and -row.energy, row.prediction_error)
        place = "vertical" if "vertical" in row.flags and not row.ground else ""
        r = optional(row.r if computed else None, ".3f")
        T0 = "" if row.ground or row.T0 is None else unit(row.T0, row.T0_prediction_error)
        rows.append([state_of(row), _height(row, unit), T0, depth, r, _angle(row), place])
        for known in _known(record, row):
            cells = [_value(known, kind, unit) for kind in ("Te", "T0", "De")]
            degrees = known.value if known.kind == "angle" else known.angle
            if any(cells) or known.kind == "angle":
                rows.append([_below(known, sources), *cells, optional(known.r, ".3f"), optional(degrees, ".1f"), ""])
    title = f"States, with De to the atoms ({unit}; r in Å; angle in degrees)"
    return table("states", title, ["state", "Te>", "T0>", "De>", "r>", "angle>", ""], rows)


def _threshold(row: Threshold, unit: Unit, sources: Sources) -> Text:
    what = f"D0 to {' + '.join(map(chemical, row.products))}" if row.kind == "D0" else "Adiabatic ionization energy"
    text = f"{what}{'' if row.zero_point else ', between minima'}: {unit(row.energy, row.prediction_error)} {unit}"
    return Text(text if row.reference is None else f"{text}; {unit(row.reference)} {_status(row, sources)}", "line")


def _remarkable(row: StateRow) -> set[str]:
    """A higher root's own error covers its kind, and that a repulsive state is not bound is plain to see."""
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
        page = _own_geometries(record, shown, bool(molecule.settings.baseline), unit, sources)
    else:
        bound = _lowest([row for row in lasting if row.bound], MOST_BOUND, everything)
        unbound = _lowest([row for row in lasting if not row.bound], MOST_UNBOUND, everything)
        page = [*_bound_states(record, bound, unit, sources), *_components(bound)]
        page, shown = page + _unbound_states(record, unbound, unit, sources), bound + unbound
    if len(shown) < len(own):
        lost = ", above the loss of the electron," if len(shown) == len(lasting) else ""
        page.append(Text(f"{counted(len(own) - len(shown), 'higher state')}{lost} not shown; --all lists them."))
    return page + _caveats(shown)


def _heats(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, sources: Sources) -> Page:
    """Those of a deuteride are its parent's, and bear that name. With none, the bond energies between minima."""
    same = [row for row in record.thermochemistry if str(parse_molecule(row.molecule)) == molecule.formula]
    if not same:
        ladder = [row for row in record.bonds if str(parse_molecule(row.molecule).atom) == molecule.atom]
        return state_tables.bonds(ladder, unit)
    if own := [row for row in same if row.molecule == molecule.molecule]:
        return of_one_molecule(own, "Thermochemistry", unit, sources)
    parent = same[0].molecule
    title = f"Thermochemistry of {chemical(parent)}, not of {chemical(molecule.molecule)}"
    return of_one_molecule([row for row in same if row.molecule == parent], title, unit, sources)


def _thresholds(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, sources: Sources) -> Page:
    """A spectroscopist wants D0 in the unit of the states. The ionization energy already is, among the heats."""
    own = [row for row in record.thresholds if row.molecule == molecule.molecule]
    heats = {row.quantity: row for row in record.thermochemistry if row.molecule == molecule.molecule}
    if "BDE0" in heats and heats["BDE0"].measured:  # the heats name that measurement, which may be a newer one
        own = [replace(row, reference=None) for row in own]
    return [_threshold(row, unit, sources) for row in own if row.kind == "D0" or "IE" not in heats]


def molecule_page(record: AnswerRecord, molecule: MoleculeRow, unit: Unit, everything: bool, sources: Sources) -> Page:
    """One `molecule` of a `record`, in a `unit`: its low states, or `everything`. It cites into `sources`.

    A diatomic leads with its states, and a larger molecule with its heats.
    """
    if molecule.ligands > 1:
        return _heats(record, molecule, unit, sources) + _states(record, molecule, unit, everything, sources)
    states = _states(record, molecule, unit, everything, sources)
    return states + _thresholds(record, molecule, unit, sources) + _heats(record, molecule, unit, sources)


def errors_of_the_constants(record: AnswerRecord) -> list[str]:
    """A sentence on those of r_e and ω_e in a `record`, for which its tables have no room; none without curves."""
    bound = [row for row in record.states if row.r_error and row.omega_e_cm and row.omega_e_error_cm]
    if not bound:
        return []
    lengths = [f"{row.r_error:.3f}" for row in bound]
    shares = [f"{(row.omega_e_error_cm or 0) / (row.omega_e_cm or 1):.0%}" for row in bound]
    ranges = [" to ".join(dict.fromkeys([min(errors), max(errors)])) for errors in (lengths, shares)]
    return [
        f"Errors of re: {ranges[0]} Å. Of ωe: {ranges[1]}. A state that is not the lowest of its symmetry has larger "
        f"ones."
    ]


def _verdict(record: AnswerRecord) -> str:
    heats = "" if record.heats_recipe == record.recipe else f", with the heats of {record.heats_recipe}"
    verdict = f"From the recipe {record.recipe}{heats}, ± prediction error. A value marked * was fitted."
    verdict = "\n".join([verdict, *errors_of_the_constants(record)])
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
    return framed(record, listed(chemical(row.molecule) for row in record.molecules), _verdict(record), body)
