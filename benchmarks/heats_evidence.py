"""Each measurement of the dataset heats, beside what is predicted for it without having fitted it."""

from collections.abc import Iterator

import numpy as np

from benchmarks.evidence import Miss
from workbench.analysis.errors.flags import bending_error, extra_error
from workbench.analysis.fitted import Fitted, Value, fit_rows
from workbench.analysis.states.molecule_states import spectrum
from workbench.problem.build import load_problem
from workbench.problem.observations import Observation
from workbench.problem.problem import Problem
from workbench.reference.levels import bundled_rows
from workbench.reference.minima import minimum

LIGHT_HEATS = ("C", "N", "O", "F", "Cl", "Br")


def _group(observation: Observation) -> str:
    row, atom = observation.row, observation.row.molecule.atom
    if row.kind == "T0":
        return "gaps of XH2"
    if row.kind in ("IE", "EA"):
        return "IE and EA, period 2" if atom.period == 2 else "IE and EA, periods 3-5"
    if row.kind == "dHf0" and atom.element in LIGHT_HEATS:
        return "ATcT's heats of C, N, O, F, Cl and Br"
    return "bond energies" if row.kind == "BDE0" else "other heats"


def miss_of(fitted: Fitted, observation: Observation) -> Miss:
    """The error is the one that a page states, with the measurement's own."""
    row, quantity = observation.row, observation.quantity
    (value,), (gradient,) = fitted.problem.quantities([quantity])(fitted.solution.x)
    species = fitted.problem.species
    states = [spectrum(fitted, species[level.molecule], [level]).at[level] for level, _ in quantity.sources]
    extra = np.linalg.norm([row.uncertainty, *map(bending_error, states), *map(extra_error, states)])
    error = fitted.predict(Value(value, gradient), quantity, float(extra)).prediction_error
    return Miss(_group(observation), f"{row} {row.kind}", row.value, value, error, {})


def held_out(recipe: object) -> Iterator[Miss]:
    """Each fitted row from the others, and the gaps that are sure but not fitted."""
    problem = load_problem(recipe)
    for i, observation in enumerate(problem.fitted):
        yield miss_of(fit_rows(problem, np.arange(len(problem.fitted)) != i), observation)
    whole = fit_rows(problem)
    yield from (miss_of(whole, o) for o in unfitted_gaps(problem))


def unfitted_gaps(problem: Problem) -> list[Observation]:
    """The gaps that are sure, but not fitted."""
    gaps = [o for o in problem.observations if o.quantity and o.row.kind == "T0"]
    return [o for o in gaps if not (o.row.fitted or o.row.doubtful)]


def angles() -> Iterator[Miss]:
    """Those of bent molecules. No angle is fitted."""
    for row in bundled_rows(None, "heats"):
        computed = minimum(row.molecule, row.state) if row.kind == "angle" else None
        if computed and row.value not in (120, 180):
            yield Miss("angles", str(row), row.value, computed.angle, row.uncertainty, {"computed angle": 1.0})
