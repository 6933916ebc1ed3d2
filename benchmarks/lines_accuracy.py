"""Rotational levels against measured ones: with the bundled constants alone, and once they are fitted.

    python -m benchmarks.lines_accuracy LEVELS.csv

The table has the columns molecule, type, state, v, J, parity and value_cm. Its rows of the type level are taken.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import workbench

FITTED = ("CH", "OH", "NH", "AlH", "CH+")
VMAX, JMAX = 2, 10.5


def misses(molecule: str, measured: pd.DataFrame, data: Path | None = None) -> pd.DataFrame:
    """The `measured` levels, each with the miss and the error of the nearest one that has its quantum numbers."""
    ours = workbench.lines(molecule, vmax=VMAX, jmax=JMAX, **({"data": data} if data else {})).levels
    ours = ours.assign(state=ours.letter + " " + ours.state)
    pairs = measured.reset_index().merge(ours, on=["state", "v", "J", "parity"])
    pairs = pairs.assign(miss=pairs.energy_cm - pairs.value_cm)
    return pairs.loc[pairs.miss.abs().groupby(pairs["index"]).idxmin()]


def after_a_fit(molecule: str, given: pd.DataFrame, measured: pd.DataFrame) -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "levels.csv")
        given.rename(columns={"value_cm": "energy (cm-1)"}).assign(uncertainty=0.005).to_csv(data, index=False)
        return misses(molecule, measured, data)


def report(title: str, molecule: str, found: pd.DataFrame) -> None:
    for (state, v), own in found.groupby(["state", "v"]):
        rms, inside = np.sqrt((own.miss**2).mean()), (own.miss.abs() <= 2 * own.error_cm).mean()
        print(f"{title:9}{molecule:5}{state:11}v = {v:.0f}{len(own):5} levels{rms:9.3f} cm-1 rms{inside:6.0%} in 2σ")


def main(path: str) -> None:
    table = pd.read_csv(path).query("type == 'level' and v <= @VMAX and J <= @JMAX").dropna(subset="parity")
    every = []
    for molecule, own in table[["molecule", "state", "v", "J", "parity", "value_cm"]].groupby("molecule"):
        every.append(misses(str(molecule), own))
        report("bundled", str(molecule), every[-1])
        if molecule in FITTED:
            report("fitted", str(molecule), after_a_fit(str(molecule), own, own))
            report("by v = 0", str(molecule), after_a_fit(str(molecule), own.query("v == 0"), own.query("v == 1")))
    found = pd.concat(every)
    print(f"{len(found)} levels, {(found.miss.abs() <= 2 * found.error_cm).mean():.0%} in 2σ")


if __name__ == "__main__":
    main(sys.argv[1])
