"""The atlas, with a whole element left out at a time: its molecules, its ions and all their constants.

The integrals and every variance are estimated again without that element. The priors stay as they are, as does the
choice of the recipe.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from joblib import Parallel, delayed

from workbench.analysis.fitted import fit_rows
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.molecule_states import all_spectra
from workbench.global_state import one_thread
from workbench.problem.build import load_problem
from workbench.problem.measurements import Measurement, measurements
from workbench.problem.problem import Problem
from workbench.problem.quantities.parts import Constant, level_of
from workbench.readers.tables.rows import SPLITTING
from workbench.readers.text.units import IN_EV

RELATIVE = ("omega_e", "delta_G", "A of", "splittings", "B_e", "B0", "gamma")
LARGE_SPLITTING = 100 * IN_EV["cm-1"]
IN_ATCT = ("C", "N", "O", "F", "Cl", "Br")


@dataclass(frozen=True)
class Score:
    """A prediction's miss and its stated error. For some classes, both are shares of the measured value."""

    name: str  # of its class
    of: str
    miss: float
    error: float


def without(problem: Problem, element: str) -> Posterior:
    """The posterior that has seen no measurement of an `element`."""
    used = [o.joins_baselines or o.row.molecule.atom.element != element for o in problem.fitted]
    fitted = fit_rows(problem, np.array(used, bool))
    every = [each for each in measurements(problem, fitted.counted) if not each.is_fine_structure]
    seen = [each for each in every if each.row.computed or each.row.molecule.atom.element != element]
    return Posterior(fitted, all_spectra(fitted), seen).conditioned()


def _class_of_a_height(each: Measurement, posterior: Posterior) -> str:
    molecule = each.row.molecule
    flags = posterior.spectra[molecule].at[level_of(each.quantity.subject)].flags
    kinds = {"higher-root": "second roots", "repulsive": "repulsive states", "promotion": "promoted states"}
    if not molecule.diatomic:
        return "gaps of XH2"
    periods = "periods 2-3" if molecule.atom.period < 4 else f"period {molecule.atom.period}"
    return next((name for flag, name in kinds.items() if flag in flags), f"Te, {periods}")


def class_of(each: Measurement, posterior: Posterior) -> str:
    row, atom = each.row, each.row.molecule.atom
    if each.name == "angle":
        return "angles"
    if each.is_fine_structure:
        return "gamma, p and q"
    if isinstance(each.quantity, Constant):
        is_the_ground = each.quantity.level == posterior.spectra[row.molecule].lowest
        names = {
            "A": "A of X 2Pi" if is_the_ground and row.state.label == "2Pi" else f"A of {row.state.symmetry}",
            "dipole": f"dipoles of {'ground' if is_the_ground else 'excited'} states",
            "r": "r_e",
        }
        return names.get(each.name, each.name) + (", period 5" if atom.period == 5 else "")
    if row.kind == SPLITTING:
        return "splittings above 100 cm-1" if abs(each.value) > LARGE_SPLITTING else "splittings, small"
    if row.is_height:
        return _class_of_a_height(each, posterior)
    if row.kind in ("IE", "EA"):
        return "IE and EA, period 2" if atom.period == 2 else "IE and EA, periods 3-5"
    if row.kind == "dHf0" and atom.element in IN_ATCT:
        return "ATcT's heats"
    return "bond energies" if row.kind in ("D0", "De", "BDE0", "BDE298") else "other heats"


def score(each: Measurement, posterior: Posterior) -> Iterator[Score]:
    """The miss of a measurement, if the model has its quantity. The error includes the measurement's own."""
    value = posterior.value(each.quantity, each.row.isotopes)
    if value and (error := posterior.error(value)) is not None:
        name = class_of(each, posterior)
        unit = abs(each.value) if name.startswith(RELATIVE) else 1.0
        yield Score(name, str(each.row), (each.value - value.number) / unit, math.hypot(error, each.uncertainty) / unit)


def rydberg_roots(posterior: Posterior, element: str) -> Iterator[Score]:
    """A Rydberg state that lies below our second root is the true second root, which the baseline has missed."""
    for spectrum in (each for molecule, each in posterior.spectra.items() if molecule.atom.element == element):
        heights = [row for row, _ in spectrum.ground.species.rows if not row.valence and row.is_height and row.value]
        for state in (state for state in spectrum.states if state.level.state.root == 2):
            ours = state.energy - spectrum.ground.energy
            below = [row for row in heights if row.state.label == state.label and row.value < ours.number]
            if row := min(below, key=lambda row: row.value, default=None):
                yield Score(
                    "second roots against Rydberg states", str(row), row.value - ours.number, posterior.error(ours)
                )


def by_state(found: Iterable[Score]) -> list[Score]:
    """The components of a state share most of their miss, and so count as one."""
    states: dict[tuple[str, str], list[Score]] = {}
    for index, each in enumerate(found):
        states.setdefault((each.name, each.of.partition("_")[0] if "_" in each.of else str(index)), []).append(each)
    return [
        Score(own[0].name, own[0].of, np.mean([abs(each.miss) for each in own]), own[0].error)
        for own in states.values()
    ]


def of_an_element(problem: Problem, element: str) -> list[Score]:
    """Every measurement of an `element`, as it is predicted without any."""
    with one_thread():
        posterior, every = without(problem, element), measurements(problem, problem.fitted)
        own = [each for each in every if each.row.molecule.atom.element == element and not each.row.computed]
        return by_state(
            [*(found for each in own for found in score(each, posterior)), *rydberg_roots(posterior, element)]
        )


def scores(problem: Problem, jobs: int = -1) -> list[Score]:
    elements = sorted({molecule.atom.element for molecule in problem.species})
    return [each for own in Parallel(jobs)(delayed(of_an_element)(problem, each) for each in elements) for each in own]


def line(name: str, own: list[Score]) -> str:
    """The figures of one class. The log score is the mean of −ln p(miss), so that lower is better."""
    misses, errors = np.abs([each.miss for each in own]), np.array([each.error for each in own])
    log_score = np.mean((misses / errors) ** 2 / 2 + np.log(math.sqrt(2 * math.pi) * errors))
    return (
        f"{name:<36}{len(own):4}  mean {misses.mean():.4f}  median error {np.median(errors):.4f}  "
        f"within 1: {np.mean(misses < errors):4.0%}  within 2: {np.mean(misses < 2 * errors):4.0%}  "
        f"log score {log_score:6.2f}  worst: {own[(misses / errors).argmax()].of} at {(misses / errors).max():.1f}"
    )


def main() -> None:
    every = scores(load_problem("atlas"))
    for class_name in sorted({each.name for each in every}):
        print(line(class_name, [each for each in every if each.name == class_name]))
    sizes = np.abs([each.miss / each.error for each in every])
    print(f"all {len(every)}: within 1: {np.mean(sizes < 1):.1%}  within 2: {np.mean(sizes < 2):.1%}")


if __name__ == "__main__":
    from benchmarks import validation  # by this name, the other processes can find its functions

    validation.main()
