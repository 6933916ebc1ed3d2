"""What a job returns: its record as tables, text, JSON, LaTeX and figures."""

import copy
import json
import os
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from workbench.errors import InputError, nearest
from workbench.jobs.trends import compare
from workbench.report import folder, latex, terminal
from workbench.report.fit_page import fit_page
from workbench.report.formulas import expressions_latex, expressions_page
from workbench.report.page import Page, Table
from workbench.report.spreadsheet import as_csv
from workbench.report.text import Record, Unit, chemical

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_NUMBERS = re.compile(
    r"(Te_)?(stderr|prediction_error)|value|energy|Te|calculated|predicted|residual|uncertainty|r|angle"
)


def _frame(rows: list[Record]) -> "DataFrame":
    from pandas import DataFrame

    frame = DataFrame(copy.deepcopy(rows))
    return frame.astype({name: float for name in frame if _NUMBERS.fullmatch(str(name))})  # null becomes NaN


def _figures() -> ModuleType:
    """Drawing is slow to import, and most runs draw nothing."""
    return import_module("workbench.report.figures")


class Result:
    """Each key of the JSON is an attribute, and each list of rows among them a DataFrame. Energies are in eV."""

    def __init__(self, record: Record, page: Callable[[Record, Unit, bool], Page]) -> None:
        self._record, self._page = record, page

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._record:
            raise AttributeError(
                f"this result has no {name}." + ("" if name[0] == "_" else f" {nearest(name, dir(self))}")
            )
        value = self._record[name]
        rows = isinstance(value, list) and name not in ("warnings", "notes") and all(isinstance(v, dict) for v in value)
        return _frame(value) if rows else copy.deepcopy(value)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._record]

    def to_dict(self) -> Record:
        return copy.deepcopy(self._record)

    def to_json(self) -> str:
        return json.dumps(self._record, indent=1, allow_nan=False)

    def to_text(self, unit: str = "eV", everything: bool = False, unicode: bool = True) -> str:
        return terminal.render(self._page(self._record, Unit(unit), everything), unicode)

    def to_latex(self, table: str | None = None, unit: str = "eV") -> str:
        """One of the tables that are printed, or all of them; for `expressions`, the formulas."""
        tables = [item for item in self._page(self._record, Unit(unit), False) if isinstance(item, Table)]
        if table and not (chosen := [item for item in tables if item.name == table]):
            raise InputError(f"this result prints no table {table}. {nearest(table, (item.name for item in tables))}")
        if self._page is expressions_page and not table:
            return expressions_latex(self._record)
        return "\n\n".join(map(latex.tabular, chosen if table else tables))

    def plot(self, unit: str = "eV") -> "Figure":
        """The figure of `trends`, `shape` or `forces`; for a fit, its residuals."""
        if not (draw := _figures().OF_PAGE.get(self._page)):
            raise InputError("this result has no figure. Those of fit, trends, shape and forces do.")
        return draw(self._record, Unit(unit))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        from workbench.report.html import fragment

        return fragment(self._page(self._record, Unit(), False))


class Fit(Result):
    """The result of `fit`, or of `load`."""

    def __init__(self, record: Record, inputs: Mapping[str, bytes]) -> None:
        super().__init__(record, fit_page)
        self._inputs = inputs

    @property
    def predictions(self) -> "DataFrame":
        """The states that were not fitted."""
        return _frame([row for row in self._record["states"] if not row["observed"]])

    def plot_levels(self, molecule: str, unit: str = "eV") -> "Figure":
        return _figures().level_diagram(self._record, molecule, Unit(unit))

    def plot_trends(self, unit: str = "eV") -> "Figure":
        return _figures().trends_figure(compare({"": self._record}, {}), Unit(unit))

    def plot_residuals(self, unit: str = "eV") -> "Figure":
        return self.plot(unit)

    def plot_correlations(self) -> "Figure":
        return _figures().correlations_figure(self._record, Unit())

    def plot_bonds(self, unit: str = "eV") -> "Figure":
        return _figures().bonds_figure(self._record, Unit(unit))

    def plot_composition(self, unit: str = "eV") -> "Figure":
        return _figures().composition_figure(self._record, Unit(unit))

    def _all_figures(self, unit: str) -> dict[tuple[str, str], "Figure"]:
        """Every figure that this fit has, by its file's name and its caption."""
        figures = {}
        for row in self._record["molecules"]:
            if any(
                s["Te"] is not None and s["parent"] for s in self._record["states"] if s["molecule"] == row["molecule"]
            ):
                caption = (
                    f"Levels of {chemical(row['molecule'])}: observed, calculated, and the terms of the separated atom."
                )
                figures[f"levels-{row['formula']}", caption] = self.plot_levels(row["molecule"], unit)
        for name, caption, draw in (
            ("trends", "The integrals across the periodic table, with their standard errors.", self.plot_trends),
            ("residuals", "Observed − calculated.", self.plot_residuals),
            ("correlations", "Correlations between the free integrals.", lambda unit: self.plot_correlations()),
            ("bonds", "Successive bond energies, with their prediction errors.", self.plot_bonds),
            ("composition", "The weight of each atomic term in the valence state.", self.plot_composition),
        ):
            with suppress(InputError):  # it has nothing to show
                figures[name, caption] = draw(unit)
        return figures

    def save(self, path: str | os.PathLike[str], unit: str = "eV") -> None:
        """Write a result folder. `unit` is that of the report and the figures."""
        from workbench.report.figures.style import image
        from workbench.report.html import report

        images = {key: image(figure, "png") for key, figure in self._all_figures(unit).items()}
        page = report(self._record, Unit(unit), {caption: content for (_, caption), content in images.items()})
        tables = [name for name in ("integrals", "states", "observations", "bonds") if self._record[name]]
        files = {
            **self._inputs,
            **{f"{name}.csv": as_csv(self._record[name]) for name in tables},
            **{f"figures/{name}.png": content for (name, _), content in images.items()},
            "report.html": page.encode(errors="replace"),
            folder.RESULT: self.to_json().encode(),
        }
        folder.write_folder(Path(path), files)
