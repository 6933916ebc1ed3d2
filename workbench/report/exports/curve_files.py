"""Curves for other programs: a CSV table, and the input of Duo."""

import csv
import io
import math
import textwrap

from workbench.core.molecule import State
from workbench.readers.text.labels import parse_label
from workbench.readers.text.units import IN_EV
from workbench.records.curves import CurveRow, CurvesRecord
from workbench.records.omega import CouplingRow
from workbench.report.pages.fits.state_tables import FLAGS
from workbench.report.text import in_ascii, printable, state_of

GRID_STEP = 0.008  # Å at most. Duo's differences then keep the low levels to 1 cm⁻¹
DOUBTS = ("kink", "higher-root", "charge-transfer", "promotion", "not-converged")
COMMENT_WIDTH = 100
HIGHEST_V = 20
HIGHEST_J = 10
INWARD = 0.2  # Å before the first point, where Duo continues the wall. A range that begins on it squeezes the levels
FARTHEST = 10.0  # Å: no well reaches so far


def curves_csv(record: CurvesRecord) -> str:
    """One row for each point of a `record`, in eV and Å."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["molecule", "state", "root", "r", "energy", "prediction_error", "unit", "kink"])
    for row in record.curves:
        kinks = {min(row.r, key=lambda r: abs(r - length)): f"{size:.3f}" for length, size in row.kinks}
        for r, energy, error in zip(row.r, row.energy, row.prediction_error, strict=True):
            cells = [f"{r:.2f}", f"{energy:.6f}", "" if error is None else f"{error:.4f}"]
            writer.writerow([row.molecule, row.state, row.root, *cells, "eV", kinks.get(r, "")])
    return text.getvalue()


def _state(row: CurveRow) -> State:
    return parse_label(row.state).state


def _potential(number: int, row: CurveRow, zero: float) -> list[str]:
    state = _state(row)
    name = f"{row.letter.replace(chr(39), 'p')}{f'({row.root})' if row.root > 1 else ''}{row.state}"
    return [
        f"poten {number}",
        "units cm-1 angstroms",
        f"name '{name}'",
        f"lambda {state.Lambda}",
        *([] if state.Lambda else [f"symmetry {row.state[-1]}"]),
        f"mult {state.multiplicity}",
        "type grid",
        "values",
        *(
            f"{r:.2f}  {(energy - zero) / IN_EV['cm-1']:.2f}"
            for r, energy in zip(row.r, row.without_spin_orbit, strict=True)
        ),
        "end",
        "",
    ]


def _coupling(row: CouplingRow, numbers: dict[tuple[str, int], int]) -> list[str]:
    left, right = (numbers[key] for key in zip(row.states, row.roots, strict=True))
    spins, is_spin_orbit = [(int(state[0]) - 1) / 2 for state in row.states], row.operator == "spin-orbit"
    values = [value / IN_EV["cm-1"] if is_spin_orbit else value for value in row.value]
    return [
        f"{row.operator} {left} {right}",
        f"name '<{left}|{'LS' if is_spin_orbit else 'L+'}|{right}>'",
        f"spin {spins[0]:g} {spins[1]:g}",
        f"lambda {row.Lambda[0]} {row.Lambda[1]}",
        *([f"sigma {row.Sigma[0]:g} {row.Sigma[1]:g}"] if is_spin_orbit else []),
        "type grid",
        "values",
        *(f"{r:.4f}  {value:z.5f}" for r, value in zip(row.r, values, strict=True)),
        "end",
        "",
    ]


def _remarks(record: CurvesRecord) -> list[str]:
    """Every warning and flag. Duo passes over what stands in round brackets, so they may hold none themselves."""
    texts = [note.text for note in record.warnings]
    for row in record.curves:
        texts += [f"{state_of(row)}: {FLAGS[flag]}" for flag in row.flags if flag in DOUBTS]
    plain = [in_ascii(printable(text)).translate(str.maketrans("()\xa0", "[] ")) for text in texts]
    return [f"({line})" for text in plain for line in textwrap.wrap(text, COMMENT_WIDTH)]


def duo_input(record: CurvesRecord) -> str:
    """The curves of a `record` and their couplings, for Duo: Yurchenko et al., CPC 202, 262 (2016)."""
    curves = record.curves
    zero = min(min(row.without_spin_orbit) for row in curves)
    lowest_J = 0.0 if _state(curves[0]).multiplicity % 2 else 0.5
    start = min(row.r[0] for row in curves) - INWARD
    end = min(FARTHEST, min(curves, key=lambda row: min(row.energy)).r[-1])
    lines = [
        f"atoms {record.atoms[0]}-{record.mass_numbers[0]} H-{record.mass_numbers[1]}",  # Duo then knows their spins
        *_remarks(record),
        f"nstates {len(curves)}",
        f"jrot {lowest_J:g} - {lowest_J + HIGHEST_J:g}",
        "",
        "grid",
        f"  npoints {2 * math.ceil((end - start) / GRID_STEP / 2) + 1}",  # odd, as Duo wants
        f"  range {start:.2f}, {end:.2f}",
        "  type 0",
        "end",
        "",
        "contraction",
        "  vib",
        f"  vmax {' '.join([str(HIGHEST_V)] * len(curves))}",
        "end",
        "",
    ]
    for number, row in enumerate(curves, 1):
        lines += _potential(number, row, zero)
    numbers = {(row.state, row.root): number for number, row in enumerate(curves, 1)}
    return "\n".join(lines + [line for row in record.couplings for line in _coupling(row, numbers)])
