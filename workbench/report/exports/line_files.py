"""A line list for other programs: a CSV table, and ExoMol's files."""

import bz2
import csv
import io
import json

import numpy as np
from scipy import constants
from scipy.interpolate import CubicSpline

from workbench.readers.text.labels import parse_label
from workbench.records.lines import LevelRow, LinesRecord
from workbench.report.pages.molecule.lines import wavelength

DATASET = "workbench"
HOTTEST = 6000
# The columns of a .states file: each one's name and format.
COLUMNS = [
    ("ID", "%12d"), ("E", "%12.6f"), ("gtot", "%6d"), ("J", "%7.1f"), ("unc", "%12.6f"), ("+/-", "%1s"), ("e/f", "%1s"),
    ("State", "%10s"), ("v", "%3d"), ("Lambda", "%2d"), ("Sigma", "%4.1f"), ("Omega", "%4.1f"),
]  # fmt: skip


def short_name(letter: str, state: str, root: int) -> str:
    """A state's name of at most 10 characters, with no primes, brackets or blanks."""
    return letter.replace("'", "p") + state + (f"_{root}" if root > 1 and not letter else "")


def lines_csv(record: LinesRecord) -> str:
    """One row for each line, with the quantum numbers of both levels."""
    names = ("state", "v", "J", "parity", "omega", "N", "energy (cm-1)")
    labels = [
        [
            short_name(row.letter, row.state, row.root),
            row.v,
            row.J,
            row.e_or_f,
            row.omega,
            row.N,
            f"{row.energy_cm:.4f}",
        ]
        for row in record.levels
    ]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    own = [
        "wavenumber (cm-1)",
        "error (cm-1)",
        f"wavelength (nm, {'air' if record.air else 'vacuum'})",
        "A (s-1)",
        "branch",
    ]
    writer.writerow(
        [*own, f"intensity at {record.T:g} K", *(f"{side} {name}" for side in ("upper", "lower") for name in names)]
    )
    for line in record.lines:
        numbers = (
            f"{line.wavenumber_cm:.4f}",
            f"{line.error_cm:.3g}",
            f"{wavelength(line.wavenumber_cm, record.air):.5f}",
        )
        writer.writerow(
            [
                *numbers,
                f"{line.A_s:.4e}",
                line.branch,
                f"{line.intensity:.3e}",
                *labels[line.upper],
                *labels[line.lower],
            ]
        )
    return text.getvalue()


def _state_line(number: int, row: LevelRow, nuclear: int) -> str:
    Lambda, name = parse_label(row.state).state.Lambda, short_name(row.letter, row.state, row.root)
    cells = (
        number,
        row.energy_cm,
        round(nuclear * (2 * row.J + 1)),
        row.J,
        row.error_cm,
        row.parity,
        row.e_or_f,
        name,
        row.v,
    )
    return " ".join(form for _, form in COLUMNS) % (*cells, Lambda, row.omega - Lambda, row.omega) + "\n"


def _definition(record: LinesRecord, slug: str) -> str:
    highest = max((line.wavenumber_cm for line in record.lines), default=0.0)
    labels = [each for name, form in COLUMNS[5:] for each in ((name, "Quantum label"), (form, "Format quantum label"))]
    entries = [
        ("EXOMOL.def", "ID"),
        ("".join(f"({each})" for each in record.isotopologue), "IsoFormula"),
        (slug, "Iso-slug"),
        (DATASET, "Isotopologue dataset name"),
        (f"{record.mass_u:.6f} {record.mass_u * constants.atomic_mass:.8e}", "Isotopologue mass (Da) and (kg)"),
        (f"{HOTTEST:.2f}", "Maximum temperature of linelist"),
        ("0", "No. of pressure broadeners available"),
        ("0", "Lifetime availability (1=yes, 0=no)"),
        ("0", "Lande g-factor availability (1=yes, 0=no)"),
        ("1", "Uncertainty availability (1=yes, 0=no)"),
        (len(record.levels), "No. of states in .states file"),
        (len(COLUMNS) - 5, "No. of quanta defined"),
        *labels,
        (len(record.lines), "Total number of transitions"),
        ("1", "No. of transition files"),
        (f"{highest:.2f}", "Maximum wavenumber (in cm-1)"),
        ("0.0700", "Default value of Lorentzian half-width for all lines (in cm-1/bar)"),
        ("0.500", "Default value of temperature exponent for all lines"),
    ]
    return "".join(f"{value!s:<80}# {comment}\n" for value, comment in entries)


def exomol_files(record: LinesRecord) -> dict[str, bytes]:
    """The five files, each by its path below a folder of databases."""
    charge = {1: "_p", -1: "_m"}.get(record.charge, "")
    slug, element = "-".join(record.isotopologue) + charge, record.isotopologue[0].lstrip("0123456789")
    states = [_state_line(number, row, record.nuclear_degeneracy) for number, row in enumerate(record.levels, 1)]
    lines = [
        f"{row.upper + 1:12d} {row.lower + 1:12d} {row.A_s:10.4e} {row.wavenumber_cm:15.6f}\n" for row in record.lines
    ]
    T, (known_T, known_Q) = np.arange(1.0, HOTTEST + 1), np.log(record.partition_function).T
    Q = record.nuclear_degeneracy * np.exp(CubicSpline(known_T, known_Q)(np.log(T)))
    fields = [{"name": name, "cfmt": form} for name, form in COLUMNS]
    described = {"isotopologue": {"mass_in_Da": record.mass_u}, "dataset": {"states": {"states_file_fields": fields}}}
    files = {
        "states.bz2": bz2.compress("".join(states).encode()),
        "trans.bz2": bz2.compress("".join(lines).encode()),
        "pf": "".join(f"{kelvin:8.1f} {each:15.4f}\n" for kelvin, each in zip(T, Q, strict=True)).encode(),
        "def": _definition(record, slug).encode(),
        "def.json": json.dumps(described, indent=1).encode(),
    }
    return {f"{element}H{charge}/{slug}/{DATASET}/{slug}__{DATASET}.{ending}": each for ending, each in files.items()}
