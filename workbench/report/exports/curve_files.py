"""Curves for other programs: a CSV table, and the input of Duo."""

import csv
import io
import math

from workbench.core.molecule import State
from workbench.readers.text.labels import parse_label
from workbench.readers.text.units import IN_EV
from workbench.records.curves import CurveRow, CurvesRecord

GRID_STEP = 0.008  # Å at most. Duo's differences then keep the low levels to 1 cm⁻¹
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
        *(f"{r:.2f}  {(energy - zero) / IN_EV['cm-1']:.2f}" for r, energy in zip(row.r, row.energy, strict=True)),
        "end",
        "",
    ]


def duo_input(record: CurvesRecord) -> str:
    """The curves of a `record`, from their lowest point, for Duo: Yurchenko et al., CPC 202, 262 (2016)."""
    curves = record.curves
    zero, lowest_J = min(min(row.energy) for row in curves), 0.0 if _state(curves[0]).multiplicity % 2 else 0.5
    start = min(row.r[0] for row in curves) - INWARD
    end = min(FARTHEST, min(curves, key=lambda row: min(row.energy)).r[-1])
    lines = [
        f"atoms {' '.join(record.atoms)}",
        f"masses {record.masses_u[0]:.8f} {record.masses_u[1]:.8f}",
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
    return "\n".join(lines)
