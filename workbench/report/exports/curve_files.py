"""Curves for other programs: a CSV table, and the input of Duo."""

import csv
import io
import math
import textwrap

import numpy as np

from workbench.core.molecule import State
from workbench.core.moments import DIPOLE, L_PLUS, SPIN_ORBIT
from workbench.core.rotation.angular import ROTATION, SPIN_DOUBLING, SPIN_ROTATION, SPIN_SPIN
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.labels import parse_label
from workbench.readers.text.units import IN_EV
from workbench.records.curves import CoupledModel, CurveRow, CurvesRecord
from workbench.records.omega import CouplingRow
from workbench.report.exports.line_files import short_name
from workbench.report.pages.fits.state_tables import FLAGS
from workbench.report.text import in_ascii, printable, state_of

GRID_STEP = 0.008  # Å at most. Duo's differences then keep the low levels to 1 cm⁻¹
DOUBTS = ("kink", "higher-root", "charge-transfer", "promotion", "not-converged")
COMMENT_WIDTH = 100
HIGHEST_V = 80  # a repulsive state needs so many functions of the box, or it perturbs too little
HIGHEST_J = 10
FARTHEST = 10.0  # Å: no well reaches so far
JOIN_LENGTH = 0.5  # Å between the points that continue a dipole
TEMPERATURE, HIGHEST_CM = 1000, 60_000  # of the intensities
SYMBOLS = {
    SPIN_ORBIT: "LS",
    L_PLUS: "L+",
    DIPOLE: "mu",
    ROTATION: "B",
    SPIN_SPIN: "SS",
    SPIN_ROTATION: "NS",
    SPIN_DOUBLING: "o",
}
KEYWORDS = {ROTATION: "bob-rot", SPIN_ROTATION: "spin-rot", SPIN_DOUBLING: "lambda-opq"}  # where Duo has another

Numbers = dict[tuple[str, int], int]  # of each potential, by its state and root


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


def _potential(number: int, row: CurveRow, r: list[float], energies: list[float], zero: float) -> list[str]:
    state = _state(row)
    return [
        f"poten {number}",
        "units cm-1 angstroms",
        f"name '{short_name(row.letter, row.state, row.root)}'",
        f"lambda {state.Lambda}",
        *([] if state.Lambda else [f"symmetry {row.state[-1]}"]),
        f"mult {state.multiplicity}",
        "type grid",
        "values",
        *(f"{at:.4f}  {(energy - zero) / IN_EV['cm-1']:.4f}" for at, energy in zip(r, energies, strict=True)),
        "end",
        "",
    ]


def _factor(row: CouplingRow, left_is_above: bool) -> float:
    """What turns an element into Duo's. For ΔΛ = 1, its dipole is −⟨upper|μ_q|lower⟩, and ours is ⟨Λ + 1|μ₊₁|Λ⟩."""
    if row.operator == SPIN_SPIN:  # Duo's operator is 3Σ² − S(S + 1), and that of λ two thirds of it
        return 2 / 3 / IN_EV["cm-1"]
    if row.operator in (SPIN_ORBIT, SPIN_ROTATION, SPIN_DOUBLING):
        return 1 / IN_EV["cm-1"]
    return -1.0 if row.operator == DIPOLE and row.Lambda[0] > row.Lambda[1] and left_is_above else 1.0


def _coupling(row: CouplingRow, numbers: Numbers, heights: dict[int, float], end: float) -> list[str]:
    left, right = (numbers[key] for key in zip(row.states, row.roots, strict=True))
    spins, factor = [(int(state[0]) - 1) / 2 for state in row.states], _factor(row, heights[left] > heights[right])
    points = list(zip(row.r, row.value, strict=True))
    # It keeps its last value to the end of the grid, where Duo would continue its slope.
    points += [(r, row.value[-1]) for r in np.arange(row.r[-1], end, JOIN_LENGTH) + JOIN_LENGTH]
    return [
        f"{KEYWORDS.get(row.operator, row.operator)} {left} {right}",
        f"name '<{left}|{SYMBOLS[row.operator]}|{right}>'",
        f"spin {spins[0]:g} {spins[1]:g}",
        f"lambda {row.Lambda[0]} {row.Lambda[1]}",
        *([f"sigma {row.Sigma[0]:g} {row.Sigma[1]:g}"] if row.operator == SPIN_ORBIT else []),
        "type grid",
        "values",
        *(f"{r:.4f}  {factor * value:z.7f}" for r, value in points),
        "end",
        "",
    ]


def _heights(curves: list[CurveRow], ground: CurveRow) -> dict[int, float]:
    """Each curve's energy at the minimum of the `ground` state, by its number."""
    r_e = ground.r[int(np.argmin(ground.energy))]
    return {number: float(np.interp(r_e, row.r, row.energy)) for number, row in enumerate(curves, 1)}


def _remarks(record: CurvesRecord) -> list[str]:
    """Every warning and flag. Duo passes over what stands in round brackets, so they may hold none themselves."""
    texts = [note.text for note in record.warnings]
    for row in record.curves:
        texts += [f"{state_of(row)}: {FLAGS[flag]}" for flag in row.flags if flag in DOUBTS]
    plain = [in_ascii(printable(text)).translate(str.maketrans("()\xa0", "[] ")) for text in texts]
    return [f"({line})" for text in plain for line in textwrap.wrap(text, COMMENT_WIDTH)]


def _intensity(lowest_J: float) -> list[str]:
    return [
        "intensity",
        "  absorption",
        f"  temperature {TEMPERATURE}",
        f"  J {lowest_J:g}, {lowest_J + HIGHEST_J:g}",
        f"  freq-window 0, {HIGHEST_CM}",
        f"  energy low -1, 10000, upper -1, {HIGHEST_CM}",
        "  linelist lines",
        "end",
        "",
    ]


def duo_input(record: CurvesRecord, model: CoupledModel) -> str:
    """The `model` and the dipoles of a `record`, for Duo: Yurchenko et al., CPC 202, 262 (2016)."""
    curves, ground = record.curves, min(record.curves, key=lambda row: min(row.energy))
    zero = min(map(min, model.curves))
    lowest_J = 0.0 if _state(curves[0]).multiplicity % 2 else 0.5
    start = model.r[0]
    end = min(FARTHEST, ground.r[-1])
    lines = [
        f"atoms {record.atoms[0]}-{record.mass_numbers[0]} H-{record.mass_numbers[1]}",  # Duo then knows their spins
        f"(molecule {parse_molecule(record.molecule)})",  # Duo has no word for a charge
        *_remarks(record),
        "L2Convention SPECIFY_LX^2_PLUS_LY^2",  # or a state would lie BΛ² too low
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
    for number, (row, energies) in enumerate(zip(curves, model.curves, strict=True), 1):
        lines += _potential(number, row, model.r, energies, zero)
    numbers = {(row.state, row.root): number for number, row in enumerate(curves, 1)}
    heights = _heights(curves, ground)
    for each in model.couplings + record.dipoles:
        lines += _coupling(each, numbers, heights, end)
    return "\n".join(lines + _intensity(lowest_J) if record.dipoles else lines)
