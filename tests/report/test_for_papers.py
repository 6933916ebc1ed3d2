"""Figures and tables that go into a paper as they are."""

import os
import shutil
import subprocess

import pytest
from helpers import fit, levels, stehn_recipe, write
from matplotlib.figure import Figure

import workbench

PLOTS = {
    "levels": lambda ax: fit("stehn-1937").plot_levels("CH", ax=ax),
    "trends": lambda ax: fit("stehn-1937").plot_trends(ax=ax),
    "residuals": lambda ax: fit("radicals").plot_residuals(ax=ax),
    "correlations": lambda ax: fit("radicals").plot_correlations(ax=ax),
    "bonds": lambda ax: fit("radicals").plot_bonds(ax=ax),
    "composition": lambda ax: fit("radicals").plot_composition(ax=ax),
    "shape": lambda ax: workbench.shape("NH3", "van-vleck-1933").plot(ax=ax),
    "forces": lambda ax: workbench.forces("H2O").plot(ax=ax),
    "profile": lambda ax: workbench.profile(stehn_recipe("CH"), "J_pi").plot(ax=ax),
    "curves": lambda ax: workbench.curves("OH").plot(ax=ax),
    "bands": lambda ax: workbench.bands("OH").plot(ax=ax),
}


@pytest.mark.parametrize("name", PLOTS)
def test_every_plot_stays_within_the_axes_that_it_is_given(name):
    figure = Figure()
    ours, other = figure.subplots(1, 2)
    assert PLOTS[name](ours) is figure
    assert not figure.legends
    assert not figure.texts
    drawn = [axes for axes in figure.axes if axes.has_data()]
    assert drawn
    assert not other.has_data()
    assert all(axes.get_position().x1 < 0.52 for axes in drawn)


def test_a_wrong_number_of_axes_is_explained():
    with pytest.raises(workbench.InputError, match="2 panels"):
        workbench.forces("H2O").plot(ax=Figure().subplots(3))


def test_a_level_diagram_has_error_bars_and_only_states_that_can_be_placed():
    (axes,) = fit("stehn-1937").plot_levels("CH").axes
    names = {text.get_text() for text in axes.texts}
    assert "⁴Σ⁻" in names
    assert "⁴Π" not in names
    assert len(axes.containers) == 5
    starts = {round(line.get_ydata()[0], 9) for line in axes.lines if line.get_linestyle() == ":"}
    states = fit("stehn-1937").states.query("molecule == 'CH' and prediction_error < 1")
    assert starts == set(states.energy.round(9))


def test_walsh_curves_are_named():
    walsh = workbench.shape("H2O", method="orbitals").plot().axes[1]
    assert {text.get_text() for text in walsh.texts} == {"1a₁", "2a₁", "3a₁", "1b₁", "1b₂", "2b₂"}


def test_a_table_carries_what_it_depends_on():
    latex = fit("first-row").to_latex("predictions")
    for words in (r"Held (eV): \ensuremath{J_{s}}~=~", "Priors (eV)", "repulsive: the bond", "Model: resonance"):
        assert words in latex
    assert r"\ensuremath{J_{s}} is held at" in workbench.crossvalidate("radicals").to_latex()
    assert "Huber" in workbench.predict("OH").to_latex("states")


def test_the_tables_compile():
    if not shutil.which("pdflatex") and not os.environ.get("REQUIRE_TEX"):
        pytest.skip("TeX is not installed")
    text = r"Müller's $5 \frac{ & 100% [b]_ # ~ ^ 中 Ж"
    results = [
        workbench.fit(stehn_recipe("CH", note=text), data=levels("CH", dataset="stehn-1937")),
        fit("radicals"),
        workbench.predict("SiH", "CH2"),
        workbench.bands("CH"),
        workbench.shape("NH3", "van-vleck-1933"),
        workbench.expressions("CH"),
    ]
    body = "\n\n".join(result.to_latex() for result in results)
    write("t.tex", rf"\documentclass{{article}}\usepackage{{booktabs,amsmath}}\begin{{document}}{body}\end{{document}}")
    run = subprocess.run(["pdflatex", "-halt-on-error", "t.tex"], capture_output=True, timeout=120, check=False)
    assert run.returncode == 0, run.stdout[-600:]
