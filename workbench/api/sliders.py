"""Sliders on a fit, for a notebook. Like iminuit's, each has a box that holds it in the next fit."""

import html
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from workbench.errors import WorkbenchError
from workbench.readers.text.formulas import parse_molecule
from workbench.report.figures.style import image, new_figure
from workbench.report.html import typeset_html

Recipe = dict[str, Any]
REACH = 1.5  # eV to either side of the fit, or half the value if that is more
STEP = 0.005


def _holding(recipe: Recipe, molecule: str, values: dict[str, float]) -> Recipe:
    """A copy of the recipe in which this molecule holds these values."""
    overrides = dict(recipe.get("overrides", {}))
    name = next((name for name in overrides if parse_molecule(name) == parse_molecule(molecule)), molecule)
    own = overrides.get(name, {})
    overrides[name] = own | {"integrals": own.get("integrals", {}) | values}
    return recipe | {"overrides": overrides}


def _alone(recipe: Recipe, molecule: str) -> Recipe:
    """A copy of the recipe for one molecule, which is quick to evaluate."""
    wanted = parse_molecule(molecule)
    return recipe | {
        "molecules": [molecule],
        "data": [entry | {"background": False} for entry in recipe.get("data", [])],
        "exclude": [text for text in recipe.get("exclude", []) if parse_molecule(text.split()[0]) == wanted],
        "overrides": {name: own for name, own in recipe["overrides"].items() if parse_molecule(name) == wanted},
    }


class Sliders(widgets.VBox):
    """A notebook's sliders for the `result` of a fit. `fit` runs a recipe."""

    def __init__(self, result: Any, fit: Callable[[Recipe], Any]) -> None:
        super().__init__()
        self.result, self._fit, self._recipe = result, fit, result.recipe
        names = [row.molecule for row in result._record.molecules if not row.background]
        self.molecule = widgets.Dropdown(options=names, description="Molecule")
        self.refit = widgets.Button(description="Refit", button_style="primary")
        self.picture, self.verdict = widgets.Image(format="png", layout={"max_width": "100%"}), widgets.HTML()
        self.sliders: dict[str, widgets.FloatSlider] = {}
        self.held: dict[str, widgets.Checkbox] = {}
        self._rows = widgets.VBox()
        self.children = [widgets.HBox([self.molecule, self.refit]), self._rows, self.verdict, self.picture]
        self.molecule.observe(lambda _: self._show_the_fit(set()), "value")
        self.refit.on_click(lambda _: self._guarded(self._refit))
        self._show_the_fit(set())

    def _show_the_fit(self, held: set[str]) -> None:
        """A tied integral has no slider, but follows the others."""
        self.sliders, self.held, rows = {}, {}, []
        for row in self.result._record.integrals:
            if row.molecule == self.molecule.value and not row.expr:
                value, always = row.value or 0.0, row.status == "fixed" and row.name not in held
                reach = max(REACH, abs(value) / 2)
                slider = widgets.FloatSlider(
                    value, min=value - reach, max=value + reach, step=STEP, readout_format=".3f"
                )
                slider.observe(lambda _: self._guarded(self._follow), "value")
                box = widgets.Checkbox(row.status == "fixed", description="held", disabled=always, indent=False)
                self.sliders[row.name], self.held[row.name] = slider, box
                name = widgets.HTML(typeset_html(row.name), layout={"width": "5em"})
                rows.append(widgets.HBox([name, slider, box, widgets.Label("undetermined" * (row.value is None))]))
        self._rows.children = rows
        self._draw(self.result, "Fitted")

    def _draw(self, result: Any, how: str) -> None:
        figure, name = new_figure(10.0, 4.6), self.molecule.value
        levels, residuals = figure.subplots(1, 2, width_ratios=[3, 2])
        result.plot_levels(name, ax=levels)
        misses = [row.residual for row in result._record.observations if row.molecule == name and row.fit]
        if any(row.residual is not None for row in result._record.observations):
            result.plot_residuals(ax=residuals)
        else:
            residuals.set_axis_off()
        largest = max((abs(miss) for miss in misses if miss is not None), default=None)
        self.verdict.value = f"{how}." if largest is None else f"{how}. The largest residual here is {largest:.3f}."
        self.picture.value = image(figure, "png", dots_per_inch=90)

    def _follow(self) -> None:
        values, name = {name: slider.value for name, slider in self.sliders.items()}, self.molecule.value
        self._draw(self._fit(_alone(_holding(self._recipe, name, values), name)), "As the sliders stand")

    def _refit(self) -> None:
        values = {name: self.sliders[name].value for name, box in self.held.items() if box.value}
        by_choice = {name for name in values if not self.held[name].disabled}
        self.result = self._fit(_holding(self._recipe, self.molecule.value, values))
        self._show_the_fit(by_choice)

    def _guarded(self, action: Callable[[], None]) -> None:
        """A notebook hides what a widget raises."""
        try:
            action()
        except WorkbenchError as error:
            self.verdict.value = html.escape(str(error))
