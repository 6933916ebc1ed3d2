"""What a job returns: its record as tables, text, JSON, LaTeX and figures."""

import json
import os
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workbench.errors import InputError, nearest
from workbench.fitting.minimize import MinimizerResult
from workbench.jobs.trends import compare
from workbench.report import latex, terminal
from workbench.report.curve_files import curves_csv, duo_input
from workbench.report.formulas import expressions_latex
from workbench.report.frames import data_frame
from workbench.report.page import Table
from workbench.report.pages import page_of
from workbench.report.text import Unit
from workbench.results import folder
from workbench.results.common import Record
from workbench.results.curves import CurvesRecord
from workbench.results.expressions import ExpressionsRecord
from workbench.results.fit import FitRecord
from workbench.results.plain import to_plain
from workbench.results.trends import TrendsRecord

# Drawing is slow to import, and most runs draw nothing. So each method imports its own figure.
if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


class Result:
    """Each key of the JSON is an attribute, and each list of rows among them a DataFrame. Energies are in eV."""

    format: int
    version: str
    warnings: list[str]
    notes: list[str]

    def __init__(self, record: Record) -> None:
        self._record = record

    def _key(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._keys():
            raise AttributeError(f"this result has no {name}. {nearest(name, dir(self))}")
        value = to_plain(getattr(self._record, name))
        is_rows = isinstance(value, list) and all(isinstance(row, dict) for row in value)
        return data_frame(value) if is_rows and name not in ("warnings", "notes") else value

    if not TYPE_CHECKING:  # so that a checker knows only the attributes that each class declares
        __getattr__ = _key

    def _unit(self, name: str = "eV") -> Unit:
        return Unit(name, getattr(self._record, "energy_unit", "eV"))

    def _keys(self) -> list[str]:
        return [each.name for each in fields(self._record)]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._keys()]

    def to_dict(self) -> dict[str, Any]:
        """The JSON as Python's own dicts and lists."""
        return to_plain(self._record)

    def to_json(self) -> str:
        """What `--json` prints."""
        return json.dumps(self.to_dict(), indent=1, allow_nan=False)

    def to_text(self, unit: str = "eV", everything: bool = False, unicode: bool = True) -> str:
        """What the command prints, in a `unit`. `everything` lists all states; without `unicode` it is ASCII."""
        return terminal.render(page_of(self._record, self._unit(unit), everything), unicode)

    def to_latex(self, table: str | None = None, unit: str = "eV") -> str:
        """The printed `table` of this name, or all of them, in a `unit`. It needs booktabs."""
        tables = [item for item in page_of(self._record, self._unit(unit)) if isinstance(item, Table)]
        chosen = [item for item in tables if table in (None, "", item.name)]
        if table and not chosen:
            raise InputError(f"this result prints no table {table}. {nearest(table, (item.name for item in tables))}")
        return "\n\n".join(latex.tabular(item, self._record.cautions) for item in chosen)

    def plot(self, unit: str = "eV") -> "Figure":
        """The figure of `trends`, `shape` or `forces`, in a `unit`; for a fit, its residuals."""
        from workbench.report.figures.catalogue import figure_of

        return figure_of(self._record, self._unit(unit))

    def __repr__(self) -> str:
        return self.to_text()

    def _repr_html_(self) -> str:
        from workbench.report.html import fragment

        return fragment(page_of(self._record, self._unit()))


class OfRecipe(Result):
    """The result of a job that ran a recipe."""

    title: str
    note: str
    seed: int
    energy_unit: str


class Prediction(OfRecipe):
    """The result of `predict`."""

    summary: dict[str, Any]
    molecules: "DataFrame"
    integrals: "DataFrame"
    states: "DataFrame"
    observations: "DataFrame"
    bonds: "DataFrame"
    other_minima: "DataFrame"
    best_measurements: "DataFrame"


class Answer(Prediction):
    """The result of `predict` for molecules alone, or on a baseline. Its `states` include those that were fitted."""

    recipe: str
    references: "DataFrame"
    thresholds: "DataFrame"


class Curves(OfRecipe):
    """The result of `curves`."""

    molecule: str
    recipe: str
    atoms: list[str]
    masses_u: list[float]
    curves: "DataFrame"
    levels: "DataFrame"
    _record: CurvesRecord

    def to_csv(self) -> str:
        """One row for each point."""
        return curves_csv(self._record)

    def to_duo(self) -> str:
        """An input file for Duo."""
        return duo_input(self._record)


class Bands(OfRecipe):
    """The result of `bands`."""

    molecule: str
    recipe: str
    bands: "DataFrame"


class Fit(Prediction):
    """The result of `fit`, or of `load`."""

    correlations: dict[str, Any]
    trends: "DataFrame"
    _record: FitRecord

    def __init__(
        self,
        record: FitRecord,
        inputs: Mapping[str, bytes],
        lmfit: Callable[[], MinimizerResult | None] | None = None,
    ) -> None:
        super().__init__(record)
        self._inputs, self._lmfit = inputs, lmfit

    @cached_property
    def lmfit(self) -> MinimizerResult | None:
        """lmfit's result, with our errors. None if nothing is free, and for a folder that was only reopened."""
        return self._lmfit() if self._lmfit else None

    @property
    def predictions(self) -> "DataFrame":
        """The states that were not fitted."""
        return data_frame(to_plain([row for row in self._record.states if not row.observed]))

    def _trends(self) -> TrendsRecord:
        return compare({"": self._record}, {})

    def plot_levels(self, molecule: str, unit: str = "eV") -> "Figure":
        """The level diagram of one `molecule`, in a `unit`."""
        from workbench.report.figures.levels import level_diagram

        return level_diagram(self._record, molecule, self._unit(unit))

    def plot_trends(self, unit: str = "eV") -> "Figure":
        """The integrals across the periodic table, in a `unit`."""
        return Trends(self._trends()).plot(unit)

    def plot_residuals(self, unit: str = "eV") -> "Figure":
        """Observed − calculated, in a `unit`."""
        return self.plot(unit)

    def plot_correlations(self) -> "Figure":
        """The correlations between the free integrals."""
        from workbench.report.figures.fit import correlations_figure

        return correlations_figure(self._record, self._unit())

    def plot_bonds(self, unit: str = "eV") -> "Figure":
        """The ladder of bond energies, in a `unit`."""
        from workbench.report.figures.fit import bonds_figure

        return bonds_figure(self._record, self._unit(unit))

    def plot_composition(self, unit: str = "eV") -> "Figure":
        """The weight of each atomic term in the ground states, with their valence energies in a `unit`."""
        from workbench.report.figures.fit import composition_figure

        return composition_figure(self._record, self._unit(unit))

    def save(self, path: str | os.PathLike[str], unit: str = "eV") -> None:
        """Write a result folder at `path`. `unit` is that of the report and the figures."""
        from workbench.report.folder_files import folder_files

        files = folder_files(self._record, self._trends(), self._unit(unit))
        folder.write_folder(Path(path), {**self._inputs, **files, folder.RESULT: self.to_json().encode()})


class CrossValidation(OfRecipe):
    """The result of `crossvalidate`."""

    by: str
    summary: dict[str, Any]
    observations: "DataFrame"


class Bootstrap(OfRecipe):
    """The result of `bootstrap`."""

    samples: int
    integrals: "DataFrame"
    states: "DataFrame"


class Profile(OfRecipe):
    """The result of `profile`."""

    integrals: "DataFrame"


class Trends(Result):
    """The result of `trends`."""

    energy_unit: str
    fits: "DataFrame"
    trends: "DataFrame"
    integrals: "DataFrame"
    observations: "DataFrame"
    states: "DataFrame"
    held_out: "DataFrame"


class Shape(OfRecipe):
    """The result of `shape`."""

    molecule: str
    state: str
    root: int
    model: str
    shape: str | None
    angle: float | None
    angles: "DataFrame"
    known: dict[str, Any] | None
    energy: float | None
    barrier: dict[str, Any] | None
    hybrids: "DataFrame"
    rivals: "DataFrame"
    other_minima: "DataFrame"
    near_ionic: "DataFrame"
    curves: "DataFrame"


class Forces(Result):
    """The result of `forces`."""

    molecule: str
    state: str
    occupation: dict[str, int]
    r: float
    angle: float
    on: str
    centres: "DataFrame"
    AD: list[float]
    EC: list[float]
    GC: list[float]
    EGC: list[float]
    bending: dict[str, Any]
    rule: dict[str, Any]
    changes: "DataFrame"
    curve: "DataFrame"


class Expressions(OfRecipe):
    """The result of `expressions`."""

    molecule: str
    model: str
    states: "DataFrame"
    _record: ExpressionsRecord

    def to_latex(self, table: str | None = None, unit: str = "eV") -> str:
        """The formulas, for amsmath. They have no `table` to choose, and no `unit`."""
        return super().to_latex(table, unit) if table else expressions_latex(self._record)


class Known(Result):
    """The result of `known`."""

    molecule: str
    levels: "DataFrame"
    ionization_energy: float | None
    ionization_source: str


class Computation(Result):
    """The result of `compute`."""

    file: str
    method: str
    basis: str
    molecules: "DataFrame"
