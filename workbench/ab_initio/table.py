"""The baseline table that `compute` writes. It is also its checkpoint: each molecule goes in whole, once it is done."""

import csv
import io
import os
from pathlib import Path

import pyscf

from workbench.ab_initio.molecules import Computed
from workbench.errors import InputError

COLUMNS = "molecule,state,root,r,angle,energy (hartree),note"


def heading(method: str, basis: str) -> str:
    """The lines that say how the table was made. A run adds only to a table that begins with the same."""
    return (
        f"# Computed baseline: {method}/{basis}\n"
        f"# Written by workbench compute with PySCF {pyscf.__version__}. From period 4 on, the basis is the -PP form.\n"
        f"# Energies are totals; r is in angstrom and angle in degrees.\n"
        f"{COLUMNS}\n"
    )


def read(path: Path, head: str) -> list[Computed]:
    """What an earlier run left there."""
    try:
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        if not text:
            return []
        if text.startswith(head):
            return [_computed(cells) for cells in csv.reader(io.StringIO(text.removeprefix(head)))]
    except OSError as error:
        raise InputError(f"{path} cannot be read ({error.strerror}). Choose another file.") from None
    except ValueError:
        pass
    raise InputError(
        f"{path} is already there, and is no unedited table of this method, basis and PySCF version. It was left as "
        f"it is. Choose another file."
    )


def _computed(cells: list[str]) -> Computed:
    species, state, root, r, angle, hartree, note = cells
    return Computed(
        species, state, int(root), float(hartree), float(r) if r else None, float(angle) if angle else None, note
    )


def _line(point: Computed) -> str:
    r = "" if point.r is None else f"{point.r:.4f}"
    angle = "" if point.angle is None else f"{point.angle:.2f}"
    return f"{point.species},{point.state},{point.root},{r},{angle},{point.hartree:.7f},{point.note}\n"


def write(path: Path, head: str, points: list[Computed]) -> None:
    """Replace the file in one step, so that Ctrl-C never leaves half of it."""
    staged = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        staged.write_text(head + "".join(map(_line, points)), encoding="utf-8", newline="\n")
        os.replace(staged, path)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
    finally:
        if staged.exists():
            staged.unlink()
