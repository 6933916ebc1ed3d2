"""The tables that `compute` writes: a baseline, and its moments. Each molecule goes in whole, once it is done."""

import csv
import io
import os
import re
from dataclasses import dataclass
from pathlib import Path

import pyscf
from pyscf.data.nist import HARTREE2WAVENUMBER

from workbench.ab_initio.curves import moment_lines
from workbench.ab_initio.methods import Method
from workbench.ab_initio.molecules import HARTREE, Computed
from workbench.errors import InputError

COLUMNS = ("molecule", "state", "root", "r", "angle", "energy (hartree)", "note")
OF_CURVES = ("kink (eV)", "doubtful")
OF_MINIMA = ("doubtful",)
OF_VIBRATIONS = ("zpe (eV)", "frequencies (cm-1)", "force constants (hartree/angstrom2)")
ANHARMONIC = 0.989  # the true zero-point energy over that of B3LYP's harmonic frequencies
_HEADING = re.compile(r"# Computed \w+: (.*)/(.*)\n# Written by workbench compute with PySCF (\S+)\. .*\n#.*\n")

Line = dict[str, str]  # by column


@dataclass(frozen=True)
class Form:
    """What one kind of table looks like."""

    name: str
    remark: str
    columns: tuple[str, ...]
    needed: tuple[str, ...]  # those of the columns that every release has written


MOMENTS = Form(
    "moments",
    "About the central atom, with H along +z; r is in angstrom. The two spin-orbit columns add up.",
    moment_lines.COLUMNS,
    moment_lines.COLUMNS,
)


def baseline(method: Method) -> Form:
    """The table of the energies of a `method`."""
    further = OF_CURVES if method.gives_curves else OF_MINIMA + (OF_VIBRATIONS if method.gives_frequencies else ())
    return Form("baseline", "Energies are totals; r is in angstrom and angle in degrees.", COLUMNS + further, COLUMNS)


def _heading(method: Method, form: Form) -> str:
    return (
        f"# Computed {form.name}: {method.title}/{method.basis}\n"
        f"# Written by workbench compute with PySCF {pyscf.__version__}. From period 4 on, the basis is the -PP form.\n"
        f"# {form.remark}\n"
    )


def zero_point_energy(frequencies: tuple[float, ...]) -> float:
    """The harmonic zero-point energy, in eV. An imaginary frequency is no vibration, and adds nothing."""
    return ANHARMONIC * sum(each for each in frequencies if each > 0) / 2 * HARTREE / HARTREE2WAVENUMBER


def line_of(point: Computed) -> Line:
    """A `point` as it is written. Its note repeats in words what its other columns say."""
    imaginary = [f"an imaginary frequency of {-each:.0f}i cm-1" for each in point.frequencies if each < 0]
    notes = [] if point.converged else ["not converged"]
    notes += [f"kink of {point.kink:.2f} eV"] if point.kink else []
    return {
        "molecule": point.species,
        "state": point.state,
        "root": str(point.root),
        "r": "" if point.r is None else f"{point.r:.4f}",
        "angle": "" if point.angle is None else f"{point.angle:.2f}",
        "energy (hartree)": f"{point.hartree:.7f}",
        "note": "; ".join(notes + imaginary),
        "kink (eV)": f"{point.kink:.2f}" if point.kink else "",
        "doubtful": "yes" if imaginary or not point.converged else "",
        "zpe (eV)": f"{zero_point_energy(point.frequencies):.4f}" if point.frequencies else "",
        "frequencies (cm-1)": " ".join(f"{each:.0f}" if each >= 0 else f"{-each:.0f}i" for each in point.frequencies),
        "force constants (hartree/angstrom2)": " ".join(f"{each:z.5f}" for each in point.force_constants),
    }


def _refusal(path: Path, reason: str) -> InputError:
    return InputError(f"{path} is already there, and {reason}. It was left as it is. Choose another file.")


def read(path: Path, method: Method, form: Form) -> list[Line]:
    """What an earlier run of this `method` left there."""
    try:
        text = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    except OSError as error:
        raise InputError(f"{path} cannot be read ({error.strerror}). Choose another file.") from None
    if not text:
        return []
    if not (heading := _HEADING.match(text)):
        raise _refusal(path, "was not written by compute")
    wanted = {"method": method.title, "basis": method.basis, "PySCF version": pyscf.__version__}
    for (what, ours), theirs in zip(wanted.items(), heading.groups(), strict=True):
        if ours.lower() != theirs.lower():
            raise _refusal(path, f"its {what} is {theirs}, not {ours}")
    table = csv.DictReader(io.StringIO(text[heading.end() :]))
    lines = list(table)
    is_whole = all(None not in line and None not in line.values() for line in lines)
    if not (is_whole and set(form.needed) <= set(table.fieldnames or ()) <= set(form.columns)):
        raise _refusal(path, "its columns have been edited")
    return lines


def write(path: Path, method: Method, form: Form, lines: list[Line]) -> None:
    """Replace the file in one step, so that Ctrl-C never leaves half of it."""
    text = io.StringIO()
    table = csv.DictWriter(text, form.columns, extrasaction="ignore", lineterminator="\n")
    table.writeheader()
    table.writerows(lines)
    staged = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        staged.write_text(_heading(method, form) + text.getvalue(), encoding="utf-8", newline="\n")
        os.replace(staged, path)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
    finally:
        if staged.exists():
            staged.unlink()
