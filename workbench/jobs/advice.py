"""Two questions about the predictions: would another minimum change them, and what measurement would narrow them?"""

from typing import Any

import numpy as np

from workbench.core.molecule import Molecule
from workbench.errors import listed
from workbench.jobs.fitter.covariance import UNDETERMINED
from workbench.jobs.fitter.solve import Solution
from workbench.jobs.spectra import Spectrum, measurable, named
from workbench.problem.problem import Problem
from workbench.problem.quantities import BondAngle, Quantity

WIDEST = 10.0  # eV: the error that an undetermined direction counts for, when measurements are ranked


def other_minima(
    problem: Problem, solution: Solution, spectra: dict[Molecule, Spectrum]
) -> tuple[list[dict[str, Any]], list[str]]:
    """Minima that fit as well and predict something else, with a warning for each. Flags the states that differ."""
    if not solution.rivals:
        return [], []
    predictions = measurable(spectra)
    predictions += [
        (state, Quantity(BondAngle(state.level, (0, 1))), *next(iter(state.angles.values())))
        for state, *_ in predictions
        if state.angles and state.level.state.root == 1
    ]
    states, quantities, _, gradients = zip(*predictions, strict=True)
    calculate, angle = problem.quantities(quantities), np.array([isinstance(q.plus, BondAngle) for q in quantities])
    extra = np.array([state.extra_error for state in states]) * ~angle
    errors = solution.covariance.errors(np.array(gradients), angle, extra)
    known = solution.covariance.determined_parameters
    ours, rows, warnings = calculate(solution.x)[0], [], []
    seen = [ours]
    for x, excess in solution.rivals:
        theirs = calculate(x)[0]
        differ = [errors.determined & (np.abs(theirs - other) > errors.prediction) for other in seen]
        if not all(each.any() for each in differ):
            continue
        seen.append(theirs)
        order = sorted(np.flatnonzero(differ[0]), key=lambda i: (extra[i], -abs(theirs[i] - ours[i])))
        moved = [k for k in np.flatnonzero(np.abs(x - solution.x) > 0.02) if known[k]]
        integrals = {str(problem.parameters.free[k]): float(x[k]) for k in moved}
        changes = [named(states[i], quantities[i]) | {"this": float(ours[i]), "other": float(theirs[i])} for i in order]
        rows.append({"excess_chi_square": max(0.0, float(excess)), "integrals": integrals, "predictions": changes})
        first, unit = changes[0], "degrees" if angle[order[0]] else "eV"
        where = f", at {listed((f'{name} = {value:.2f}' for name, value in integrals.items()), most=5)}" * bool(
            integrals
        )
        warnings.append(
            f"Another minimum fits as well (chi-square {max(0.0, excess):+.1f}){where}. It puts the {first['kind']} of "
            f"{first['molecule']} {states[order[0]].level.state} at {first['other']:.2f} {unit}, "
            f"not {first['this']:.2f}."
        )
        for i in order:
            states[i].flags = list(dict.fromkeys([*states[i].flags, "ambiguous"]))
    return rows, warnings


def best_measurements(problem: Problem, solution: Solution, spectra: dict[Molecule, Spectrum]) -> list[dict[str, Any]]:
    """Unobserved states, ranked by how much measuring each would cut the summed variance of the other predictions.

    Measuring c takes cov(j, c)² / (var c + scatter²) from the variance of prediction j.
    """
    covariance, observed = solution.covariance, {o.level for o in problem.fitted if o.row.kind != "angle"}
    candidates = [each for each in measurable(spectra) if each[0].level not in observed]
    if len(candidates) < 2 or not len(solution.x):
        return []
    states, quantities, _, gradients = zip(*candidates, strict=True)
    root = covariance.root[:, np.linalg.norm(covariance.root, axis=0) < UNDETERMINED]
    loads = np.array(gradients) @ np.hstack(
        [root, WIDEST * covariance.loose / np.linalg.norm(covariance.loose, axis=0)]
    )
    variances, extra = (loads**2).sum(axis=1), np.array([state.extra_error for state in states])
    trusted, every = extra == 0, np.ones(len(states), bool)
    # States that the model does badly count only where the others have nothing to tell one another.
    for measured, narrowed in ((trusted, trusted), (trusted, every), (every, every)):
        shared = (loads @ (loads[narrowed].T @ loads[narrowed]) * loads).sum(axis=1) - narrowed * variances**2
        gains = measured * shared / (variances + covariance.scatter[0] ** 2 + extra**2)
        if ranked := [i for i in np.argsort(-gains.round(12), kind="stable")[:3] if gains[i] > 1e-8]:
            left = [max(0.0, 1 - gains[i] / (narrowed @ variances - narrowed[i] * variances[i])) for i in ranked]
            return [
                named(states[i], quantities[i]) | {"narrows_by": 1 - float(share) ** 0.5}
                for i, share in zip(ranked, left, strict=True)
            ]
    return []
