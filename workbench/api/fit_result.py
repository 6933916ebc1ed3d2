"""The result of `fit`: it also holds its inputs, draws many figures, and saves a folder."""

import json
import os
from collections.abc import Mapping
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from workbench.analysis.overview import Analysis, analyse
from workbench.api.keys import FitKeys
from workbench.api.molecule_reports import molecule_reports
from workbench.api.other_results import Prediction, Trends
from workbench.errors import InputError
from workbench.fitting.statistics import lmfit_result
from workbench.global_state import one_thread
from workbench.jobs.fit import fit_record
from workbench.jobs.trends import compare
from workbench.parallel import Progress
from workbench.problem.build import load_problem
from workbench.problem.study.snapshot import snapshot
from workbench.readers.recipe.as_run import recipe_as_run
from workbench.records.answer import MoleculeReport
from workbench.records.fit import FitRecord
from workbench.records.plain import to_plain
from workbench.records.trends import TrendsRecord
from workbench.report.exports.data_frames import data_frame
from workbench.report.exports.folder import manifest, reading, stored_notes, writing

# Drawing is slow to import, and most runs draw nothing. So each method imports its own figure.
if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

    from workbench.fitting.with_lmfit import MinimizerResult
    from workbench.report.figures.style import Where


class Fit(Prediction, FitKeys):
    """The result of `fit`, or of `load`. It brings its inputs along, so it can stand for a recipe in any job.

    Examples
    --------
    >>> result = workbench.fit("stehn-1937")
    >>> bool(result.predictions.observed.any())
    False
    >>> result.plot_levels("CH").savefig("ch.png")
    >>> workbench.fit(result.recipe | {"title": "Once more"}).title
    'Once more'
    """

    _record: FitRecord

    def __init__(self, record: FitRecord, files: Mapping[str, bytes], analysis: Analysis | None = None) -> None:
        super().__init__(record)
        self._files, self._analysis = files, analysis  # a folder that was only reopened has no analysis

    @cached_property
    def lmfit(self) -> "MinimizerResult | None":
        """lmfit's result, with our errors. None if nothing is free, and for a folder that was only reopened."""
        return lmfit_result(self._analysis.fitted.solution) if self._analysis else None

    @property
    def recipe(self) -> dict[str, Any]:
        """The recipe as it was run, with any changes and with its tables. It can be edited, and fitted again."""
        return recipe_as_run(self._files)

    @property
    def predictions(self) -> "DataFrame":
        """The states that were not fitted."""
        return data_frame([row for row in self._record.states if not row.observed])

    def _trends(self) -> TrendsRecord:
        return compare({"": self._record}, {})

    def plot_levels(self, molecule: str, unit: str = "eV", *, ax: "Where" = None) -> "Figure":
        """The level diagram of one `molecule`, in a `unit`."""
        from workbench.report.figures.levels import level_diagram

        return level_diagram(self._shown, molecule, self._unit(unit), ax)

    def plot_trends(self, unit: str = "eV", *, ax: "Where" = None) -> "Figure":
        """The integrals across the periodic table, in a `unit`."""
        return Trends(self._trends(), self._record.typed).plot(unit, ax=ax)

    def plot_residuals(self, unit: str = "eV", *, ax: "Where" = None) -> "Figure":
        """Observed − calculated, in a `unit`."""
        return self.plot(unit, ax=ax)

    def plot_correlations(self, *, ax: "Where" = None) -> "Figure":
        """The correlations between the free integrals."""
        from workbench.report.figures.fit import correlations_figure

        return correlations_figure(self._shown, self._unit(), ax)

    def plot_bonds(self, unit: str = "eV", *, ax: "Where" = None) -> "Figure":
        """The ladder of bond energies, in a `unit`."""
        from workbench.report.figures.fit import bonds_figure

        return bonds_figure(self._shown, self._unit(unit), ax)

    def plot_composition(self, unit: str = "eV", *, ax: "Where" = None) -> "Figure":
        """The weight of each atomic term in the ground states, with their valence energies in a `unit`."""
        from workbench.report.figures.fit import composition_figure

        return composition_figure(self._shown, self._unit(unit), ax)

    @one_thread()
    def save(self, path: str | os.PathLike[str], unit: str = "eV", *, progress: Progress = None) -> None:
        """Write a result folder at `path`. `unit` is that of the report and the figures, which report `progress`."""
        from workbench.report.exports.folder.contents import folder_files

        files, reports = {**self._files}, self._molecule_reports()
        if reports and manifest.MOLECULES not in files:
            files[manifest.MOLECULES] = json.dumps(to_plain(reports), separators=(",", ":")).encode()
        files |= folder_files(self._record, self._trends(), reports, self._unit(unit), progress)
        files[manifest.RESULT] = self.to_json().encode()
        files[manifest.NOTES] = stored_notes.as_json(self._record.warnings)
        writing.write_folder(Path(path), files)

    def _molecule_reports(self) -> list[MoleculeReport]:
        """Each molecule's part of the report, on a baseline. A folder too old to have them is fitted again."""
        if not any(row.settings.baseline for row in self._record.molecules):
            return []
        if manifest.MOLECULES in self._files:
            return reading.molecule_reports_in(self._files[manifest.MOLECULES])
        return list(molecule_reports(self._analysis or analyse(load_problem(self.recipe))))

    def interactive(self) -> Any:
        """A notebook's widget: a slider for each integral, the levels and residuals, and a button to refit.

        The widget's `result` is the latest fit.
        """
        if not find_spec("ipywidgets"):
            raise InputError('interactive needs ipywidgets. In the workbench\'s folder, run: pip install ".[notebook]"')
        from workbench.api.sliders import Sliders

        return Sliders(self, _refit)


def fit_of(analysis: Analysis) -> Fit:
    """The result of a fit, with all its states."""
    return Fit(fit_record(analysis), snapshot(analysis.fitted.problem.study), analysis)


@one_thread()
def _refit(recipe: dict[str, Any]) -> Fit:
    return fit_of(analyse(load_problem(recipe)))
