"""A user's baseline that contradicts what is known. Each is the bundled one of CH, with a made-up mistake."""

import pandas as pd
import pytest
from helpers import ROOT, one, warned, write

import workbench

TABLE = pd.read_csv(ROOT / "datasets" / "nevpt2.csv", comment="#").query("molecule == 'CH' and root == 1")
CH = TABLE.query("state in ['2Pi', '4Sigma-', '2Delta']")[["molecule", "state", "r", "energy (hartree)"]]


def fitted(table):
    return workbench.fit({"baseline": write("t.csv", table.to_csv(index=False))})


def test_swapped_labels_and_a_wrong_limit():
    assert not warned(fitted(CH), "label")
    assert warned(fitted(CH.replace({"2Pi": "4Sigma-", "4Sigma-": "2Pi"})), "is the ground state of CH", "swapped")
    lowered = CH["energy (hartree)"] - 0.05 * (CH.state == "2Delta")
    assert warned(fitted(CH.assign(**{"energy (hartree)": lowered})), "2Delta ends", "must dissociate to C s2p2 1D")


def test_a_point_of_zero_hartree_is_refused():
    failed = CH.copy()
    failed.loc[failed.query("state == '2Delta'").index[-5], "energy (hartree)"] = 0.0
    with pytest.raises(workbench.InputError, match="A point failed"):
        fitted(failed)


def test_several_pairs_on_a_line_are_refused():
    pairs = [f"{r} {energy}" for r, energy in CH.query("state == '2Pi'").sort_values("r").iloc[:18, 2:].to_numpy()]
    name = write("t.dat", "\n".join(" ".join(pairs[first : first + 3]) for first in range(0, 18, 3)))
    (problem,) = workbench.check(
        {"baseline": {"file": name, "molecule": "CH", "columns": {1: "r", 2: "X 2Pi"}, "unit": "hartree"}}
    )
    assert "several pairs" in problem


def test_duos_adjust_raises_a_curve():
    text = workbench.curves("OH", {"baseline": "nevpt2", "molecules": ["OH"]}).to_duo()
    first, second = text.split("poten 2\n")
    heights = [
        one(workbench.fit({"baseline": write("t.inp", each)}).states, state="2Sigma+", root=1)["Te"]
        for each in (text, f"{first}poten 2\n  adjust 806.55 cm-1\n{second}")
    ]
    assert heights[1] - heights[0] == pytest.approx(0.1, abs=1e-3)
