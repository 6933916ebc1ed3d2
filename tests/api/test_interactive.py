"""The sliders of a notebook, and the notebooks among the examples."""

import json

import pytest
from helpers import ROOT, one

import workbench


def test_a_slider_moves_the_levels_and_the_button_refits():
    result = workbench.fit("stehn-1937")
    widget = result.interactive()
    widget.molecule.value = "CH"
    picture = widget.picture.value
    widget.sliders["J_pi"].value = 1.0
    assert widget.picture.value != picture
    assert "As the sliders stand" in widget.verdict.value

    widget.held["J_pi"].value = True
    widget.refit.click()
    expected = one(workbench.fit("stehn-1937", integrals={"J_pi": 1.0}).integrals, molecule="CH", name="K")["value"]
    assert widget.sliders["K"].value == pytest.approx(expected)
    assert widget.held["J_pi"].value

    widget.held["J_pi"].value = False
    widget.refit.click()
    assert widget.result.integrals.value.tolist() == pytest.approx(result.integrals.value.tolist())


@pytest.mark.parametrize(("recipe", "name"), [("first-row", "J_pi"), ("radicals", "K"), ("atlas", "dK")])
def test_trends_priors_and_baselines_follow_too(recipe, name):
    widget = workbench.fit(recipe).interactive()
    widget.sliders[name].value += 0.2
    assert widget.verdict.value.startswith("As the sliders stand")


def test_without_ipywidgets_it_says_how_to_install_it(monkeypatch):
    monkeypatch.setattr("workbench.api.fit_result.find_spec", lambda name: None)
    with pytest.raises(workbench.InputError, match="notebook"):
        workbench.fit("voge-1936").interactive()


def run_notebook(name):
    names = {}
    for cell in json.loads((ROOT / "examples" / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    return names


def test_stehns_prediction_covers_the_later_measurement():
    names = run_notebook("stehn")
    assert abs(names["predicted"].Te - names["measured"].value) < 2 * names["predicted"].Te_prediction_error


def test_the_search_window_holds_the_state_that_was_left_out():
    names = run_notebook("search-window")
    band, measured = names["triplet"], one(names["known"], state="3Pi", kind="T0")["value"]
    assert not band.observed
    assert abs(band.origin - measured) < 2 * band.prediction_error
    assert names["sharp"].prediction_error < 0.1 * names["wide"].prediction_error


@pytest.mark.parametrize("name", ["stehn", "search-window"])
def test_a_notebook_keeps_its_output(name):
    cells = json.loads((ROOT / "examples" / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]
    assert all(cell["outputs"] for cell in cells if cell["cell_type"] == "code")
