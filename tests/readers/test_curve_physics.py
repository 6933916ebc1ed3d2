"""A table of curves that no hydride can have is refused, with the unit or the line that would explain it."""

import re

import numpy as np
import pytest
from ch_curves import ATOMS, BOHR, CM, HARTREE, A, R, X, columns, curve, fitted, plain, recipe
from helpers import ROOT, one, warned, write

import workbench

BOTTOM = int(np.argmin(X))


def moved(curve, index, by):
    return curve + by * (np.arange(len(curve)) == index)


REFUSED = {
    "totals in hartree": (plain(X / HARTREE + ATOMS, A / HARTREE + ATOMS), ["hartree"]),
    "hartree from the atoms": (plain(X / HARTREE, A / HARTREE), ["hartree"]),
    "bohr": (columns(("r", R / BOHR), ("X2Pi", X)), ["r (bohr)"]),
    "bohr and hartree": (columns(("r", R / BOHR), ("X2Pi", X / HARTREE)), ["r (bohr)", "hartree"]),
    "angstrom said to be bohr": (columns(("r (bohr)", R), ("X2Pi", X)), ["r (angstrom)"]),
    "wavenumbers said to be kJ/mol": (columns(("r", R), ("X2Pi (kJ/mol)", X / CM)), ["cm-1"]),
    "a failed point": (plain(moved(X, BOTTOM + 1, 0.1)), [f"line {BOTTOM + 3}:", "not smooth"]),
    "a jump": (plain(X + 0.2 * (np.arange(len(X)) > BOTTOM + 1)), ["not smooth"]),
    "two points at nearly one length": (
        plain() + f"{R[BOTTOM] + 1e-4},{X.iloc[BOTTOM] + 0.05},\n",
        ["nearly one length", f"line {BOTTOM + 2} "],
    ),
    "shifted, and too short to reach its limit": (
        columns(("r", R[R < 2]), ("X2Pi", X[R < 2] - 20)),
        ["do not count from its separated atoms"],
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_an_impossible_curve_is_refused(case):
    text, words = REFUSED[case]
    (problem,) = workbench.check(recipe(text))
    assert re.match(r"ch.csv, line \d+: (?!ch.csv)", problem), problem
    assert all(word in problem for word in words), problem


def test_shifted_totals_count_from_their_end_and_say_so():
    shifted = plain(X - 11, A - 11)
    assert warned(workbench.fit(recipe(shifted)), "no lone atoms")
    assert fitted(shifted)["2Pi", 1][0] == pytest.approx(fitted(plain())["2Pi", 1][0] - X.iloc[-1])


def test_a_failed_point_of_an_excited_curve_is_flagged_with_its_line():
    result = workbench.fit(recipe(plain(a=moved(A, BOTTOM, 0.4))))
    assert warned(result, f"line {BOTTOM + 2}:", "2Delta has a kink")
    assert "kink" in one(result.states, state="2Delta")["flags"]


def test_a_curve_that_misses_its_limit_is_a_warning():
    assert warned(workbench.fit(recipe(columns(("r", R), ("X2Pi", X + 0.9)))), "above its separated atoms")


def test_a_curve_that_is_left_out_is_a_warning():
    late = curve("4Pi").where(R > 1.4, "")
    result = workbench.fit(recipe(columns(("r", R), ("X2Pi", X), ("4Pi", late), ("2Phi", A))))
    assert warned(result, "4Pi", "does not reach the ground state's")
    assert warned(result, "2Phi", "no valence state")


def test_no_bundled_curve_is_refused_as_a_users_own():
    lines = (ROOT / "datasets" / "nevpt2.csv").read_text().splitlines()
    write("mine.csv", "\n".join(line for line in lines if not line.startswith("#")))
    assert workbench.check({"baseline": "mine.csv"}) == []
