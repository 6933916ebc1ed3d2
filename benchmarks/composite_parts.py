"""What each part of the two composite baselines is worth, with nothing fitted. It computes nothing anew.

Each table is written again from the pieces in benchmarks/parts, with the later parts taken out.
"""

import json
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import workbench
from benchmarks import validation
from workbench.ab_initio.curves.larger_ci import HIGHER_ORDERS
from workbench.analysis.overview import analyse
from workbench.problem.build import load_problem
from workbench.problem.measurements import measurements
from workbench.readers.sources import bundled
from workbench.readers.text.formulas import find_molecule
from workbench.readers.text.units import IN_EV

PARTS = Path(__file__).parent / "parts"
SHARP_TE, SHARP_D0 = 10.1 * IN_EV["cm-1"], 0.0201  # the uncertainties of the rows that count
Energies = dict[str, float]
# From the first part to the last, what takes each out of a piece's energies.
REMOVALS: dict[str, dict[str, Callable[[Energies], Energies]]] = {
    "ccsd-t-cbs": {
        "CCSD(T)/T": lambda each: {},
        "+ limit": lambda each: {"HF Q": each["HF T"], "MP2 Q": each["MP2 T"]},
        "+ core": lambda each: dict.fromkeys(("core MP2 D", "core CCSD(T) D", "core MP2 T"), 0.0),
        "+ relativity": lambda each: {"relativity": 0.0},
    },
    "nevpt2-cbs": {
        "all electrons, T": lambda each: {},
        "+ limit": lambda each: {name[:-1] + "Q": each[name] for name in each if name.endswith(" T")},
        "+ relativity": lambda each: {"relativity": 0.0} if "relativity" in each else {},
        "+ full CI": lambda each: {HIGHER_ORDERS: 0.0} if HIGHER_ORDERS in each else {},
    },
}


def pieces(method: str) -> list[dict]:
    return [json.loads(line) for line in (PARTS / f"{method}.parts.jsonl").read_text().splitlines()]


def molecules(method: str) -> list[str]:
    names = pd.read_csv(bundled("datasets")[method], comment="#").molecule.unique()
    return [name for name in names if "H" in name[1:] and find_molecule(name)]


def tables(method: str, folder: Path) -> Iterator[tuple[str, Path]]:
    """One for each step, with all parts up to that."""
    steps = list(REMOVALS[method])
    for count, step in enumerate(steps, 1):
        own = pieces(method)
        for parts in (parts for piece in own for parts in piece["parts"]):
            for later in steps[count:]:
                parts["hartree"] |= REMOVALS[method][later](parts["hartree"])
        lines = [json.dumps(piece) + "\n" for piece in own + pieces("nevpt2")]
        (folder / f"{method}-{count}.parts.jsonl").write_text("".join(lines))
        workbench.compute(*molecules(method), out=folder / f"{method}-{count}.csv", method=method)
        yield step, folder / f"{method}-{count}.csv"


def _mean(rows: pd.DataFrame) -> str:
    return f"{rows.residual.abs().mean():.4f} ({len(rows)})"


def of_minima(table: Path) -> str:
    rows = workbench.fit({"baseline": str(table), "data": "heats", "atoms": "atomic-levels"}).observations.query("fit")
    heats = rows.query("kind == 'dHf0' and source.str.startswith('ATcT')")
    ions, gaps = rows.query("kind in ['IE', 'EA']"), rows.query("kind == 'T0'")
    return f"ATcT's heats {_mean(heats)}  IE and EA {_mean(ions)}  gaps {_mean(gaps)}"


def of_curves(table: Path | str) -> str:
    names = [name for name in molecules("nevpt2-cbs") if find_molecule(name).atom.period < 4]
    recipe = {"baseline": str(table), "data": "p-block", "molecules": names, "atoms": "atomic-levels"}
    recipe |= {"unmeasured_terms": "scale", "spin_orbit": "levels"}
    rows = workbench.fit(recipe).observations.query("fit")
    heights = rows.query(f"kind in ['Te', 'T0'] and uncertainty < {SHARP_TE}")
    depths = rows.query(f"kind == 'D0' and uncertainty < {SHARP_D0}")
    model = analyse(problem := load_problem(recipe)).model
    constants = [
        found
        for each in measurements(problem, [])
        if not each.is_fine_structure
        for found in validation.score(each, model)
    ]
    lengths, shares = ([abs(each.miss) for each in constants if each.name == name] for name in ("r_e", "omega_e"))
    return f"Te {_mean(heights)}  D0 {_mean(depths)}  r_e {np.mean(lengths):.4f}  omega_e {np.mean(shares):.2%}"


if __name__ == "__main__":
    print(f"nevpt2: {sum(piece['seconds'] for piece in pieces('nevpt2')) / 60:.0f} min\n  {of_curves('nevpt2')}")
    with tempfile.TemporaryDirectory() as scratch:
        for method, measure in (("ccsd-t-cbs", of_minima), ("nevpt2-cbs", of_curves)):
            own = [piece for piece in pieces(method) if piece["species"] in molecules(method)]
            print(
                f"{method}: {sum(piece['seconds'] for piece in own) / 60:.0f} min, {len(molecules(method))} molecules"
            )
            for step, table in tables(method, Path(scratch)):
                print(f"  {step:<18}{measure(table)}")
