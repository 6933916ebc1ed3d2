"""The result of each job but `fit`, with the types of its attributes."""

from typing import TYPE_CHECKING, Any

from workbench.api.result import OfRecipe, Result
from workbench.records.curves import CurvesRecord
from workbench.records.expressions import ExpressionsRecord
from workbench.report.exports.curve_files import curves_csv, duo_input
from workbench.report.pages.formulas import expressions_latex

if TYPE_CHECKING:
    from pandas import DataFrame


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
    curves: "DataFrame"
    predictions: "DataFrame"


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
