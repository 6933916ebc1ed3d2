"""The tables of a diatomic's page: its bound states, their constants and levels, and its other states."""

from workbench.errors import listed
from workbench.readers.tables.rows import ABOVE_GROUND
from workbench.readers.text.formulas import parse_molecule
from workbench.records.answer import AnswerRecord, Reference
from workbench.records.fit import StateRow
from workbench.records.omega import LevelLimit, OmegaLevel
from workbench.report.pages.molecule.beside_the_known import (
    below,
    height,
    known_of,
    origin,
    source_of_constants,
    standing,
    status,
    uncounted,
)
from workbench.report.pages.page import Page, Sources, Text, table, unbroken
from workbench.report.text import (
    Unit,
    atomic_term,
    chemical,
    labelled,
    limit_name,
    lowered,
    optional,
    rounded,
    state_of,
)

MEASURED = "#"
MOST_LEVELS = 6
LARGE_SPLITTING = 0.03  # eV: about the error of a predicted term energy
SMALL_SHARE = 0.01
TIMES = {"s": 1.0, "ms": 1e-3, "µs": 1e-6, "ns": 1e-9}
MOST_LIFETIMES = 3
UNCLEAR_DIPOLE = 0.3  # debye: a dipole of CASSCF may be off by so much


def _dipole(row: StateRow) -> str:
    """One that has no error is only a guide, and has one decimal."""
    if row.dipole_D is None:
        return ""
    return f"{row.dipole_D:.2f} ± {row.dipole_error_D:.2f}" if row.dipole_error_D else f"{row.dipole_D:.1f}"


def bound_states(record: AnswerRecord, states: list[StateRow], unit: Unit, sources: Sources) -> Page:
    """One line for each of the `states`, and one below it for any known value that does not count in it."""
    rows = []
    for row in states:
        values = [height(row, unit), origin(row, unit), _dipole(row)]
        place = source_of_constants(record, row, sources) if row.ground else standing(record, row, unit, sources)
        rows.append([state_of(row), *values, limit_name(row.limit), place])
        for known in known_of(record, row):
            cells = [uncounted(known, "Te", unit), uncounted(known, "T0", unit)]
            if any(cells) and not row.measured:
                rows.append([below(known, sources), *cells, "", "", ""])
    return table("states", f"Bound states ({unit})", ["state", "Te>", "T0>", "dipole (D)>", "limit", ""], rows)


def _constant(row: StateRow, name: str, value: float | None, error: float | None, decimals: int) -> str:
    if value is None:
        return ""
    return f"{value:.{decimals}f}{MEASURED}" if name in row.measured_constants else rounded(value, error, decimals)


def _has_a_clear_A(row: StateRow) -> bool:
    """Whether A is larger than its error, as that of a Δ state is not."""
    return abs(row.A_cm or 0) > (row.A_error_cm or 0)


def _constant_cells(row: StateRow) -> list[str]:
    measured = row.measured_constants
    return [
        _constant(row, "r_e", row.r, row.r_error, 4 if row.r_error else 3),
        _constant(row, "omega_e", row.omega_e_cm, row.omega_e_error_cm, 1 if row.omega_e_error_cm else 0),
        _constant(row, "omega_e_x_e", row.omega_e_x_e_cm, None, 1 if "omega_e_x_e" in measured else 0),
        _constant(row, "r_e", row.B_e_cm, None, 3 if "r_e" in measured else 2),
        optional(row.alpha_e_cm, ".2f"),
        _constant(row, "A", row.A_cm, row.A_error_cm, 1) if _has_a_clear_A(row) else "",
    ]


def _known_length(known: Reference, row: StateRow) -> str:
    """A `known` r_e or r0, unless the `row` above already shows it as measured. A vertical row has none of its own."""
    length = optional(known.r0 if known.r is None or known.kind == "vertical" else known.r, ".4f")
    if not length or ("r_e" in row.measured_constants and length == optional(row.r, ".4f")):
        return ""
    return f"{length} (r0)" if known.r is None else length


def _unfollowed_cells(known: Reference, row: StateRow) -> list[str]:
    """The `known` constants that those of the `row` above do not follow. It never follows a computed one."""
    followed = set() if known.computed else set(row.measured_constants)
    length = _known_length(known, row) if followed.isdisjoint({"r_e", "r0"}) else ""
    omega_e = optional(known.omega_e_cm, ".1f") if followed.isdisjoint({"omega_e", "delta_G"}) else ""
    return [length, omega_e, "", "", "", "" if "A" in followed else optional(known.A_cm, ".1f")]


def _components(states: list[StateRow]) -> Page:
    """A line on the Ω components of the `states`, as far as they can be told apart."""
    lines = []
    for row in states:
        if row.components_cm and _has_a_clear_A(row):
            shifts = ", ".join(unbroken(f"{omega} at {shift:z.0f}") for omega, shift in row.components_cm.items())
            lines.append(f"{unbroken(state_of(row))} {shifts}")
    return [Text(f"Ω from the centre (cm⁻¹): {'; '.join(lines)}.")] if lines else []


def _mixture(level: OmegaLevel) -> str:
    shares = [f"{share:.0%} {labelled(name)}" for name, share in level.composition.items() if share >= SMALL_SHARE]
    return ", ".join(map(unbroken, shares[:2]))


def _level_limit(limit: LevelLimit | None) -> str:
    if limit is None:
        return ""
    level = atomic_term(limit.term).split()[-1] + lowered(limit.J)
    return unbroken(f"{chemical(limit.atom)} {level} + {chemical(limit.hydrogen)}")


def omega_levels(record: AnswerRecord, states: list[StateRow], unit: Unit, everything: bool) -> Page:
    """The Ω levels of the `states`.

    They get a table if a splitting is large, or for `everything`, and otherwise a line.
    """
    keys = {(row.molecule, row.state, row.root) for row in states}
    levels = [level for level in record.omega_levels if (level.molecule, level.state, level.root) in keys]
    spans = [[level.Te for level in levels if (level.state, level.root) == key[1:]] for key in keys]
    if not (everything and levels) and not any(max(own) - min(own) > LARGE_SPLITTING for own in spans if own):
        return _components(states)
    rows = []
    for level in levels:
        Te, T0 = ("0", "") if not level.Te else (unit(level.Te, level.prediction_error), level.T0 and unit(level.T0))
        known = level.standing if level.Te and not record.model_only else ""
        known += f" ({unit(level.source_value)})" if level.source_value else ""
        rows.append([state_of(level), Te, T0 or "", _mixture(level), _level_limit(level.limit), known])
    headers = ["", "Te>", "T0>", "made of", "limit", ""]
    return table("omega_levels", f"Ω levels, from the lowest ({unit})", headers, rows)


def constants(record: AnswerRecord, states: list[StateRow], sources: Sources) -> Page:
    """The spectroscopic constants of the `states`, above any known ones that they do not follow."""
    rows = []
    for row in states:
        known = [(each, cells) for each in known_of(record, row) if any(cells := _unfollowed_cells(each, row))]
        if known or any(_constant_cells(row)):
            rows += [[state_of(row), *_constant_cells(row)], *([below(each, sources), *cells] for each, cells in known)]
    headers = ["state", "re>", "ωe>", "ωexe>", "Be>", "αe>", "A>"]
    page = table("constants", "Constants (re in Å; the rest in cm⁻¹)", headers, rows)
    if any(cell.endswith(MEASURED) for cells in rows for cell in cells):
        page.append(Text(f"{MEASURED} Measured, or from a measured isotopologue.", mark=MEASURED))
    return page


def _lifetime(row: StateRow) -> str:
    assert row.lifetime_s and row.lifetime_error_s
    name, size = next((each for each in TIMES.items() if row.lifetime_s >= each[1]), ("ns", TIMES["ns"]))
    if row.lifetime_error_s > row.lifetime_s / 2:  # it is known only within a factor
        return unbroken(f"{state_of(row)} ~{float(f'{row.lifetime_s / size:.1g}'):g} {name}")
    return unbroken(f"{state_of(row)} {rounded(row.lifetime_s / size, row.lifetime_error_s / size, 2)} {name}")


def lifetimes(states: list[StateRow], everything: bool) -> Page:
    """A line on those of the lowest `states` that radiate, or with `everything` of all."""
    own = [_lifetime(row) for row in states if row.lifetime_s][: None if everything else MOST_LIFETIMES]
    return [Text(f"Radiative lifetimes: {', '.join(own)}.")] if own else []


def dipoles(states: list[StateRow]) -> Page:
    """The dipoles of the `states`, with their directions."""
    rows = []
    for row in states:
        if row.dipole_D is not None:
            is_clear = row.dipole_D > (row.dipole_error_D or UNCLEAR_DIPOLE)
            rows.append([state_of(row), _dipole(row), (row.positive_end or "") if is_clear else "either"])
    is_an_ion = bool(rows) and bool(parse_molecule(states[0].molecule).atom.charge)
    title = f"Dipoles (D{', about the centre of mass' if is_an_ion else ''})"
    return table("dipoles", title, ["state", "dipole>", "positive end"], rows)


def vibrational_levels(states: list[StateRow]) -> Page:
    """The table of the lowest vibrational levels of the `states`."""
    rows = []
    for row in states:
        if levels := [f"{level:.0f}" for level in (row.levels_cm or [])[:MOST_LEVELS]]:
            rows.append([state_of(row), *levels, *[""] * (MOST_LEVELS - len(levels))])
    headers = ["state", *(f"v = {v}>" for v in range(MOST_LEVELS))]
    return table("levels", "Vibrational levels (cm⁻¹ above each minimum)", headers, rows)


def _known_height(record: AnswerRecord, state: StateRow, unit: Unit, sources: Sources) -> str:
    """A known height of a `state`, to stand beside its vertical energy. Any other kind is named."""
    if state.measured:
        return standing(record, state, unit, sources)
    for known in known_of(record, state):
        if known.kind in ABOVE_GROUND and known.value:
            kind = "" if known.kind == "vertical" else f"{known.kind} "
            return f"{kind}{unit(known.value)} {status(known, sources)}"
    return ""


def unbound_states(record: AnswerRecord, states: list[StateRow], unit: Unit, sources: Sources) -> Page:
    """The vertical energies of the `states`."""
    rows = []
    for row in states:
        vertical = height(row, unit) if row.vertical is None else unit(row.vertical, row.vertical_prediction_error)
        rows.append([state_of(row), vertical, limit_name(row.limit), _known_height(record, row, unit, sources)])
    return table("unbound", f"Not bound ({unit})", ["state", "vertical>", "limit", ""], rows)


def other_states(record: AnswerRecord, name: str, unit: Unit, everything: bool, sources: Sources) -> Page:
    """The states of the molecule with this `name` that were seen, but are not in the model.

    With `everything`, a table.
    """
    seen = [row for row in record.other_states if row.molecule == name and row.value]
    if everything:
        rows = [[state_of(row), row.kind, unit(row.value), status(row, sources)] for row in seen]
        return table("others", f"Seen, but outside the model ({unit})", ["state", "kind", "value>", ""], rows)
    lowest: dict[str, Reference] = {}  # of each state's components
    for row in seen:
        lowest.setdefault(state_of(row), row)
    names = [unbroken(f"{state} at {unit(row.value)}") for state, row in lowest.items()]
    return [Text(f"Seen outside the model ({unit}): {listed(names, most=4)}.")] if seen else []
