"""Trends, figures, and the report in a real browser."""

import csv
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from helpers import levels, one, stehn_recipe, warned
from matplotlib.figure import Figure
from pytest import approx

import workbench
from workbench.analysis.trends.slopes import breakaway
from workbench.report.figures.style import image

NASTY = r"<script>document.title='run'</script> costs $5 \frac{ or $6 & 100% [b]_"


def test_stehns_figure_1():
    lines = workbench.trends("stehn-1937").trends.set_index("name")
    k = [point["value"] for point in lines.points["K"]]
    assert lines.slope["K"] == approx(np.polyfit(range(5), k, 1)[0])
    assert {name: found["molecule"] for name, found in lines.breakaway.dropna().items()} == {"K": "FH"}
    assert [point["basis"] for point in lines.points["J_pi"]] == ["held", "fitted", "fitted", "held", "held"]


def test_only_a_real_departure_breaks_away():
    x, errors = np.arange(5.0), np.full(5, 0.05)
    assert breakaway(x, 0.1 * x + [0.03, -0.04, 0.05, 0, -0.03], errors) is None
    assert breakaway(x, 0.1 * x**2, errors) is None
    assert breakaway(x, 0.1 * x + [0, 0, 0.5, 0, 0], errors)[0] == 2


def test_fits_side_by_side():
    result = workbench.trends("stehn-1937", "first-row")
    assert warned(result, "different data")
    assert warned(result, "meaning of", "J_sigma", "models differ")
    triplet = one(result.states, molecule="BH", state="3Pi", root=1)
    assert triplet["moves_by"] == approx(triplet["fits"][0]["Te"] - triplet["fits"][1]["Te"])
    assert result.fits.held_out[1] == workbench.crossvalidate("first-row").summary
    alike = workbench.trends("stehn-1937", "stehn-smooth")
    assert not warned(alike, "different data")
    assert not warned(alike, "meaning")


def test_lines_run_down_a_group_within_a_fit_and_across_fits():
    apart = [workbench.fit("first-row", data=levels(name)) for name in ("CH", "SiH")]
    for recipes, data in ((["first-row"], levels("CH", "SiH")), (apart, None)):
        line = one(workbench.trends(*recipes, data=data).trends, name="J_pi", along="group", electrons=4)
        assert [p["atom"] for p in line["points"]] == ["C", "Si"]
        assert line["slope"] == approx(line["points"][1]["value"] - line["points"][0]["value"])


@pytest.mark.parametrize(
    ("command", "name", "start"),
    [
        ("trends stehn-1937", "t.png", b"\x89PNG"), ("trends first-row second-row", "t.svg", b"<?xml"),
        ("shape NH3 --recipe van-vleck-1933", "s.pdf", b"%PDF"), ("forces NH3", "f.png", b"\x89PNG"),
    ],
)  # fmt: skip
def test_plots_are_written(run, command, name, start):
    assert run(*command.split(), "--plot", name)[0] == 0
    assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize("recipe", ["stehn-1937", "first-row", "radicals"])
def test_no_labels_overlap_in_a_level_diagram(recipe):
    result = workbench.fit(recipe)
    for molecule in result.molecules.molecule:
        figure = result.plot_levels(molecule)
        figure.draw_without_rendering()
        boxes = [text.get_window_extent() for text in figure.axes[0].texts]
        assert len(boxes) >= 2
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_in_a_notebook():
    result = workbench.fit("voge-1936")
    figures = [
        result.plot_trends(),
        result.plot_residuals(),
        result.plot_correlations(),
        result.plot_bonds(),
        result.plot_composition(),
    ]
    assert all(isinstance(figure, Figure) for figure in figures)
    assert figures[0]._repr_png_().startswith(b"\x89PNG")
    assert result._repr_html_().count("<table") == 5
    latex = result.to_latex("integrals")
    assert latex.isascii()
    assert r"\ensuremath{J_{s\sigma}} & all & \ensuremath{-}1.692" in latex
    assert len(result.predictions) == len(result.states) - 2


def nasty_result():
    table = levels("CH", "NH", dataset="stehn-1937").assign(note="=1+1", source=NASTY)
    return workbench.fit(stehn_recipe(title=NASTY + "\x1b[31m", note="<img src=x>"), data=table)


def test_users_text_stays_text():
    result = nasty_result()
    result.save("out")
    assert "<script" not in result._repr_html_()
    assert "\x1b" not in result.to_text()
    assert "[b]_" in result.to_text()
    assert b"costs $5" in image(result.plot_trends(), "svg")
    with open("out/observations.csv", encoding="utf-8") as file:
        row = next(csv.DictReader(file))
    assert (row["note"], row["observed"]) == ("'=1+1", "-4.18")


def test_integrals_that_all_atoms_share_take_one_panel():
    shared = {"free": True, "per": "all"}
    result = workbench.fit({"data": "heats", "baseline": "ccsd-t-cbs", "integrals": {"dK": shared, "dJ_s": shared}})
    (axes,) = result.plot_trends().axes
    assert len(axes.get_xticklabels()) == result.integrals.query("status == 'free'").name.nunique()
