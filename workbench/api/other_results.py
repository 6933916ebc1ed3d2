"""The result of each job but `fit`. Its attributes are the fields of its record."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from workbench.api import keys
from workbench.api.result import Result
from workbench.records.curves import CoupledModel, CurvesRecord
from workbench.records.expressions import ExpressionsRecord
from workbench.records.heats import HeatsRecord
from workbench.records.lines import LinesRecord
from workbench.records.thermo import ThermoRecord
from workbench.report.exports.curve_files import curves_csv, duo_input
from workbench.report.exports.heats_file import covariance_csv, heats_csv
from workbench.report.exports.line_files import exomol_files, lines_csv
from workbench.report.exports.one_file import write_file
from workbench.report.exports.thermo_files import cantera_yaml, chemkin_thermo, thermo_csv
from workbench.report.pages.formulas import expressions_latex

Covariance = tuple[list[str], list[list[float]]]


class Prediction(Result, keys.PredictionKeys):
    """The result of `predict`."""


class Answer(Prediction, keys.AnswerKeys):
    """The result of `predict` for molecules alone, or on a baseline. Its `states` include those that were fitted."""


class Curves(Result, keys.CurvesKeys):
    """The result of `curves`."""

    _record: CurvesRecord

    def __init__(self, record: CurvesRecord, asked: Sequence[str], model: Callable[[], CoupledModel]) -> None:
        super().__init__(record, asked)
        self._model = model

    def to_csv(self) -> str:
        """One row for each point."""
        return curves_csv(self._record)

    def to_duo(self) -> str:
        """An input file for Duo."""
        return duo_input(self._record, self._model())


class Bands(Result, keys.BandsKeys):
    """The result of `bands`."""


class Lines(Result, keys.LinesKeys):
    """The result of `lines`."""

    _record: LinesRecord

    def to_csv(self) -> str:
        """One row for each line."""
        return lines_csv(self._record)

    def save_exomol(self, folder: str | os.PathLike[str]) -> None:
        """Write the states, the transitions and the partition function below a `folder`, as ExoMol lays them out."""
        for name, content in exomol_files(self._record).items():
            write_file(Path(folder, name), content, with_its_folders=True)


class Heats(Result, keys.HeatsKeys):
    """The result of `heats`."""

    _record: HeatsRecord

    def __init__(self, record: HeatsRecord, asked: Sequence[str], covariance: Callable[[], Covariance]) -> None:
        super().__init__(record, asked)
        self._covariance = covariance

    def covariance_csv(self) -> str:
        """The covariance of the heats of formation at 298 K, in (kJ/mol)²."""
        return covariance_csv(*self._covariance())

    def to_csv(self, unit: str = "eV") -> str:
        """One row for each molecule and quantity, in the units of the text."""
        return heats_csv(self._record, self._unit(unit))


class Thermo(Result, keys.ThermoKeys):
    """The result of `thermo`."""

    _record: ThermoRecord

    def to_cantera(self) -> str:
        """NASA polynomials of every species, as a YAML file for Cantera."""
        return cantera_yaml(self._record)

    def to_chemkin(self) -> str:
        """The same as a thermo file for Chemkin."""
        return chemkin_thermo(self._record)

    def to_csv(self) -> str:
        """A table in JANAF's manner, or that of the reactions if only those were asked for."""
        return thermo_csv(self._record)


class CrossValidation(Result, keys.CrossValidationKeys):
    """The result of `crossvalidate`."""


class Bootstrap(Result, keys.BootstrapKeys):
    """The result of `bootstrap`."""


class Profile(Result, keys.ProfileKeys):
    """The result of `profile`."""


class Trends(Result, keys.TrendsKeys):
    """The result of `trends`."""


class Observables(Result, keys.ObservablesKeys):
    """The result of `trends` for an observable."""


class Shape(Result, keys.ShapeKeys):
    """The result of `shape`."""


class Forces(Result, keys.ForcesKeys):
    """The result of `forces`."""


class Expressions(Result, keys.ExpressionsKeys):
    """The result of `expressions`."""

    _record: ExpressionsRecord

    def to_latex(self, table: str | None = None, unit: str = "eV") -> str:
        """The formulas, for amsmath. They have no `table` to choose, and no `unit`."""
        return super().to_latex(table, unit) if table else expressions_latex(self._record)


class Known(Result, keys.KnownKeys):
    """The result of `known`."""


class Computation(Result, keys.ComputeKeys):
    """The result of `compute`."""
