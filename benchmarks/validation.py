"""The two atlases, with a whole element left out at a time: its molecules, its ions and all their constants.

Every variance is estimated again without that element. The scatters are part of each fit. The allowances come from the
misses of the other elements, each of which is left out too in its turn. The priors and the errors that are set by hand
stay as they are, as does the choice of the recipes.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement

import numpy as np
from joblib import Parallel, delayed

from benchmarks import allowances, atlas_evidence, evidence, heats_evidence
from benchmarks.atlas_accuracy import RELATIVE, by_state, class_of
from benchmarks.evidence import Miss
from workbench.analysis.fitted import Fitted, fit_rows
from workbench.analysis.states.molecule_states import spectrum
from workbench.problem.build import load_problem
from workbench.problem.problem import Problem
from workbench.readers.text.formulas import parse_molecule


@dataclass(frozen=True)
class Score:
    """A prediction's miss and its stated error. For some classes, both are shares of the measured value."""

    name: str  # of its class
    miss: float
    error: float


@cache
def problem_of(recipe: str) -> Problem:
    """It is built once in each process."""
    return load_problem(recipe)


def without(problem: Problem, elements: set[str]) -> Fitted:
    """The fit that has seen no row of these `elements`."""
    return fit_rows(problem, np.array([o.row.molecule.atom.element not in elements for o in problem.fitted]))


def of_curves(fitted: Fitted, element: str) -> Iterator[Miss]:
    """All that the atlas has measurements of, for one `element`."""
    problem = fitted.problem
    for observation in (*problem.fitted, *evidence.unfitted(problem)):
        if observation.row.molecule.atom.element == element:
            yield from evidence.miss_of(fitted, observation)
    spectra = [spectrum(fitted, each) for each in problem.species.values() if each.molecule.atom.element == element]
    yield from (miss for each in spectra for miss in atlas_evidence.constants_of(each))
    yield from atlas_evidence.rydberg_roots(spectra)


def of_minima(element: str) -> Iterator[Miss]:
    """The heats, affinities and gaps of one `element`."""
    problem = problem_of("radical-atlas")
    rows = [*problem.fitted, *heats_evidence.unfitted_gaps(problem)]
    fitted = without(problem, {element})
    yield from (heats_evidence.miss_of(fitted, o) for o in rows if o.row.molecule.atom.element == element)


def _of_a_pair(first: str, second: str) -> dict[tuple[str, str], list[Miss]]:
    """The misses of each of two elements, when both are left out. By that element, and then the other."""
    fitted = without(problem_of("atlas"), {first, second})
    return {(own, other): list(of_curves(fitted, own)) for own, other in {(first, second), (second, first)}}


def _element(miss: Miss) -> str:
    return parse_molecule(miss.name.split()[0]).atom.element


def _score(miss: Miss, name: str, allowed: dict[str, tuple[float, int]]) -> Score:
    """A kind of state that only this element has was never seen to err, and so gets no allowance."""
    error = math.hypot(miss.base, *(load * allowed.get(kind, (0.0, 0))[0] for kind, load in miss.loads.items()))
    unit = abs(miss.measured) if name.startswith(RELATIVE) else 1.0
    return Score(name, miss.miss / unit, error / unit)


def scores(jobs: int = -1) -> Iterator[Score]:
    """Every measurement, as it is predicted without its element."""
    elements = sorted({molecule.atom.element for molecule in problem_of("atlas").species})
    pairs = Parallel(jobs)(delayed(_of_a_pair)(*pair) for pair in combinations_with_replacement(elements, 2))
    misses, angles = {key: own for each in pairs for key, own in each.items()}, list(heats_evidence.angles())
    for element in elements:
        others = [miss for other in elements if other != element for miss in misses[other, element]]
        allowed = allowances.estimate(others + [miss for miss in angles if _element(miss) != element])
        yield from (_score(miss, class_of(miss), allowed) for miss in by_state(misses[element, element]))
        yield from (_score(miss, miss.group, allowed) for miss in of_minima(element))
        yield from (_score(miss, miss.group, allowed) for miss in angles if _element(miss) == element)


def line(name: str, own: list[Score]) -> str:
    """The figures of one class. The log score is the mean of −ln p(miss), so that lower is better."""
    misses, errors = np.abs([each.miss for each in own]), np.array([each.error for each in own])
    log_score = np.mean((misses / errors) ** 2 / 2 + np.log(math.sqrt(2 * math.pi) * errors))
    return (
        f"{name:<40}{len(own):4}  mean {misses.mean():.4f}  within 1: {np.mean(misses < errors):4.0%}  "
        f"within 2: {np.mean(misses < 2 * errors):4.0%}  log score {log_score:6.2f}"
    )


def main() -> None:
    every = list(scores())
    for class_name in sorted({each.name for each in every}):
        print(line(class_name, [each for each in every if each.name == class_name]))
    sizes = np.abs([each.miss / each.error for each in every])
    print(f"all {len(every)}: within 1: {np.mean(sizes < 1):.1%}  within 2: {np.mean(sizes < 2):.1%}")


if __name__ == "__main__":
    from benchmarks import validation  # by this name, the other processes can find its functions

    validation.main()
