"""The jobs that answer for one molecule: its states, its curves and its bands."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Unpack

from workbench.analysis.overview import Analysis
from workbench.api import choosing
from workbench.api.fits import stored
from workbench.api.opening import FitLike, folder_of
from workbench.api.other_results import Answer, Bands, Computation, Curves, Known, Lines, Prediction
from workbench.api.what_if import runs_a_recipe
from workbench.jobs.band_search import search_record
from workbench.jobs.bands import Wanted, bands_record
from workbench.jobs.compute import compute_record
from workbench.jobs.coupled_model import coupled_model
from workbench.jobs.curves import curves_record
from workbench.jobs.known import known_record
from workbench.jobs.lines import WantedLines, lines_record
from workbench.jobs.predict import answer_record, joined, predict_from, prediction_record, with_excited_states
from workbench.parallel import Progress
from workbench.problem.study import default_recipes
from workbench.problem.study.default_recipes import ATLAS
from workbench.readers.recipe.changes import WhatIf
from workbench.readers.text.formulas import parse_molecule
from workbench.records.answer import AnswerRecord


def _with_curves(names: Sequence[str], recipe: FitLike | None, what_if: WhatIf) -> tuple[Analysis, str]:
    """The fit that has the curves of some molecules, and the name of its recipe."""
    names = [default_recipes.with_curves(name, recipe is None) for name in names]
    if recipe is None:
        return choosing.by_default(ATLAS, names, what_if), ATLAS
    return choosing.by_recipe(recipe, names, what_if), choosing.name_of(recipe)


def _answer(names: Sequence[str], model_only: bool, what_if: WhatIf) -> Answer:
    """Molecules that take the same recipe share its fit, but radicals is fitted to each one's own atom."""
    groups: dict[tuple[str, object], list[str]] = {}
    for name, molecule in zip(names, default_recipes.treatable(names), strict=True):
        best = default_recipes.best_for(molecule)
        groups.setdefault((best, molecule if best == "radicals" else None), []).append(name)
    answers: dict[str, AnswerRecord] = {}
    for (recipe, _), group in groups.items():
        analysis = choosing.by_default(recipe, group, what_if)
        answers |= {name: answer_record(analysis, name, recipe, model_only) for name in group}
    for name, molecule in zip(names, default_recipes.treatable(names), strict=True):
        if further := default_recipes.for_excited_states(molecule):
            excited = answer_record(choosing.by_default(further, [name], what_if), name, further, model_only)
            answers[name] = with_excited_states(answers[name], excited)
    return Answer(joined([answers[name] for name in names]), names)


@runs_a_recipe
def predict(recipe: FitLike, *molecules: str, model_only: bool = False, **what_if: Unpack[WhatIf]) -> Prediction:
    """Predict the states and the bond energies of molecules.

    Parameters
    ----------
    recipe : path, bundled name, dict, result folder or Fit; or a molecule
        For a molecule, the best bundled recipe is taken, and `data` joins its rows.
    *molecules : str
        Such as "SiH", "OD" or "CH2". By default all of the recipe's.
    model_only : bool
        Give the fit's own values, even where there is a measurement.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Prediction
        Its `states` are those that were not observed. With no recipe, or on a baseline, they are all the states, and
        `references` has what is known of them. `thermochemistry` then has the heats and affinities.

    Examples
    --------
    >>> workbench.predict("stehn-1937", "CH").states.state[0]
    '4Sigma-'
    """
    if isinstance(recipe, str) and not folder_of(recipe) and default_recipes.names_a_molecule(recipe):
        return _answer([recipe, *molecules], model_only, what_if)
    asked, kept = [parse_molecule(name) for name in molecules], stored(recipe, what_if)
    if kept and set(map(str, asked)) <= {row.formula for row in kept._record.molecules if not row.settings.baseline}:
        return Prediction(prediction_record(kept._record, asked, None), molecules)
    if not asked:
        return Prediction(predict_from(choosing.by_recipe(recipe, [], what_if), []))
    analysis = choosing.by_recipe(recipe, molecules, what_if, everything=True)
    if not analysis.fitted.problem.study.recipe.baseline:
        return Prediction(predict_from(analysis, asked))
    return Answer(joined([answer_record(analysis, name, choosing.name_of(recipe), model_only) for name in molecules]))


@runs_a_recipe
def curves(
    molecule: str,
    recipe: FitLike | None = None,
    *,
    omega: bool = False,
    model_only: bool = False,
    **what_if: Unpack[WhatIf],
) -> Curves:
    """Give the corrected potential curves of a diatomic, with their errors.

    Parameters
    ----------
    molecule : str
    recipe : path, bundled name, dict, result folder or Fit
        It needs a baseline. By default `atlas`, whose rows `data` then joins.
    omega : bool
        Give the `omega_curves` too, which `plot()` then draws.
    model_only : bool
        Give the fit's own curves, which do not follow the measured constants.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Curves
        Each of its `curves` has the lists `r` and `energy`. `to_csv()` and `to_duo()` write them out.

    Examples
    --------
    >>> workbench.curves("FH", {"baseline": "nevpt2", "molecules": ["FH"]}).curves.state[0]
    '1Sigma+'
    """
    analysis, name = _with_curves([molecule], recipe, what_if)
    record = curves_record(analysis, molecule, name, model_only, omega)
    return Curves(record, [molecule], partial(coupled_model, analysis, record))


@runs_a_recipe
def bands(
    molecule: str | Sequence[str] = (),
    recipe: FitLike | None = None,
    *,
    near: float | None = None,
    elements: str | Sequence[str] | None = None,
    min_nm: float | None = None,
    max_nm: float | None = None,
    vmax: int = 0,
    air: bool = False,
    omega: bool = False,
    model_only: bool = False,
    **what_if: Unpack[WhatIf],
) -> Bands:
    """Say where the bands of diatomics lie and how strong they are, or which may be one that was seen.

    Parameters
    ----------
    molecule : str, or a list of them
        By default all that have bundled curves.
    recipe : path, bundled name, dict, result folder or Fit
        It needs a baseline. By default `atlas`, whose rows `data` then joins.
    near : float
        A wavelength in nm. Only the bands that may lie there are given, the likeliest first.
    elements : str, or a list of them
        Take the hydrides of these, as in "Si,P".
    min_nm, max_nm : float
        Bands whose windows lie outside these wavelengths are left out.
    vmax : int
        The highest vibrational level of either state. By default only 0–0 bands are given, and the fundamental.
    air : bool
        Show wavelengths in air, and take `min_nm` and `max_nm` so. The rows have both in any case.
    omega : bool
        Cut each band into its sub-bands, between Ω components.
    model_only : bool
        Give the fit's own origins, even where the states are measured.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Bands
        Its `bands` have origins, windows, selection rules, Franck–Condon factors and strengths.

    Examples
    --------
    >>> recipe = {"baseline": "nevpt2", "molecules": ["OH"]}
    >>> workbench.bands("OH", recipe, min_nm=290, max_nm=330).bands.upper.tolist()
    ['2Sigma+']
    """
    typed = [molecule] if isinstance(molecule, str) else list(molecule)
    names = list(dict.fromkeys([*typed, *(default_recipes.diatomics(elements) if elements or not typed else [])]))
    wanted = Wanted(min_nm, max_nm, vmax, air, model_only, omega)
    analysis, name = _with_curves(names, recipe, what_if)
    if near is not None:
        return Bands(search_record(analysis, names, name, wanted, near), typed)
    return Bands(bands_record(analysis, names, name, wanted), typed)


@runs_a_recipe
def lines(
    molecule: str,
    recipe: FitLike | None = None,
    *,
    vmax: int = 2,
    jmax: float = 30,
    min_nm: float | None = None,
    max_nm: float | None = None,
    air: bool = False,
    T: float = 1000.0,
    fwhm: float | None = None,
    absorption: bool = False,
    model_only: bool = False,
    **what_if: Unpack[WhatIf],
) -> Lines:
    """Give the rotational levels of a diatomic, and the lines between them.

    Parameters
    ----------
    molecule : str
        Or an isotopologue, such as "OD" or "13CH".
    recipe : path, bundled name, dict, result folder or Fit
        It needs a baseline. By default `atlas`, whose rows `data` then joins.
    vmax, jmax : number
        The highest v and J of any state.
    min_nm, max_nm : float
        Lines outside these wavelengths are left out.
    air : bool
        Show wavelengths in air, and take `min_nm` and `max_nm` so.
    T : float
        The temperature of the intensities, in K.
    fwhm : float
        The width of a line in the figure, in cm⁻¹.
    absorption : bool
        Give the intensities in absorption, and not in emission.
    model_only : bool
        Give the fit's own levels, which follow no measured constant or level.
    **what_if
        Changes for this run: data, atoms, integrals, method, atom, exclude and combine.

    Returns
    -------
    Lines
        It has `levels`, `lines`, `bands` and effective `constants`. `to_csv()` and `save_exomol()` write them out.

    Examples
    --------
    >>> print(f"{workbench.lines('FH', vmax=0, jmax=2).lines.wavenumber_cm[0]:.1f} cm-1")
    41.1 cm-1
    """
    wanted = WantedLines(vmax, jmax, min_nm, max_nm, air, T, fwhm, absorption, model_only)
    analysis, name = _with_curves([molecule], recipe, what_if)
    return Lines(lines_record(analysis, molecule, name, wanted), [molecule])


def known(molecule: str) -> Known:
    """List the bundled measurements of a molecule, as `workbench list MOLECULE` does.

    Parameters
    ----------
    molecule : str

    Returns
    -------
    Known
        Its `levels` are as their sources count them, and name those sources.

    Examples
    --------
    >>> workbench.known("OH").levels.state[0]
    '2Pi'
    """
    return Known(known_record(molecule), [molecule])


def compute(
    *molecules: str,
    out: str | os.PathLike[str],
    method: str | None = None,
    basis: str | None = None,
    jobs: int | None = None,
    progress: Progress = None,
) -> Computation:
    """Compute a baseline table with PySCF, or finish one that was stopped.

    Parameters
    ----------
    *molecules : str
        Hydrides, or lone atoms.
    out : path
        The table. The finished pieces of work are kept beside it, in NAME.parts.jsonl.
    method : "nevpt2", "nevpt2-cbs", "ccsd-t" or "ccsd-t-cbs"
        By default nevpt2 for diatomics, and otherwise ccsd-t.
    basis : str
        By default aug-cc-pVTZ for nevpt2, and cc-pVTZ for ccsd-t. The composites have their own.
    jobs : int
        Processes for joblib. None follows joblib.parallel_config.
    progress : callable
        Called with (done, total) in estimated seconds.

    Returns
    -------
    Computation
        Its `warnings` name any doubtful point, and any molecule that failed.

    Examples
    --------
    >>> workbench.compute("FH", out="fh.csv", method="ccsd-t", basis="6-31g").molecules.states.tolist()
    [1]
    """
    return Computation(compute_record(molecules, Path(out), method, basis, jobs, progress), molecules)
