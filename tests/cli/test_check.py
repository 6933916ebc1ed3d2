"""`check` shows how each curve was read."""

import json
from pathlib import Path

import pytest
from ch_curves import BOHR, HARTREE, A, R, X, columns, fitted, plain
from helpers import write


def recipe(table):
    return write("ch.yaml", f"baseline: {write('ch.csv', table)}\nmolecules: [CH]\n")


def test_each_curve_has_its_units_range_minimum_depth_and_limit(run):
    table = columns(("r (bohr)", R / BOHR), ("X2Pi (Eh)", X / HARTREE), ("A2Delta (Eh)", A / HARTREE))
    status, out, _ = run("check", recipe(table), "--json")
    _, upper = json.loads(out)["curves"]
    assert (status, upper["state"], upper["length_unit"], upper["energy_unit"]) == (0, "2Delta", "bohr", "hartree")
    assert upper["r"] == pytest.approx(R)
    energy, length, _ = fitted(plain())["2Delta", 1]
    expected = energy, length, A.iloc[-1] - energy, A.iloc[-1]
    assert [upper[key] for key in ("minimum", "r_e", "depth", "limit")] == pytest.approx(expected, abs=1e-3)


def test_a_recipe_with_a_warning_is_not_called_sound(run):
    assert "is sound" in run("check", recipe(plain()))[1]
    status, out, _ = run("check", recipe(plain(X + 5, A + 5)), "--plot", "ch.png")
    assert status == 0
    assert "no lone atoms" in " ".join(out.split())
    assert "is sound" not in out
    assert "²Δ" in out
    assert max(map(len, out.splitlines())) <= 80
    assert Path("ch.png").read_bytes().startswith(b"\x89PNG")


def test_a_plot_needs_curves_of_ones_own(run):
    status, _, error = run("check", "stehn-1937", "--plot", "none.png")
    assert status == 2
    assert "your own baseline" in error
