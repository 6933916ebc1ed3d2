"""What a fit should not be trusted for, in words."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS
from workbench.core.molecule import Molecule
from workbench.errors import InputError, counted, listed
from workbench.jobs.fitter.solve import Solution
from workbench.jobs.fitter.weights import USUAL_SCATTER
from workbench.jobs.spectra import Spectrum
from workbench.problem.parameters import Slot
from workbench.problem.problem import Problem

NO_VALUES = (
    "No row to be fitted has a value. A column angle only gives the geometry: to fit it, add a column kind that says "
    "angle."
)
CORRELATED = 0.99
POOR = (0.5, 10.0)  # eV, degrees: a residual beyond what any bound state or angle has shown in a sound fit


def _free_slots(problem: Problem) -> list[Slot]:
    return [slot for slot in problem.parameters.slots if slot.setting and slot.setting.spec.free]


def _combinations(names: list[str], values: Array, loose: Array) -> list[str]:
    """The sums of these integrals that stay as they are along the `loose` directions (columns)."""
    u, sizes, _ = np.linalg.svd(loose / np.linalg.norm(loose, axis=0))
    rows, found = u[:, np.count_nonzero(sizes > 0.02) :].T.copy(), []
    for i, row in enumerate(rows):  # row reduction leaves the simplest sums
        pivot = int(np.argmax(np.abs(row) > 0.3 * np.abs(row).max()))
        row /= row[pivot]
        others = np.arange(len(rows)) != i
        rows[others] -= np.outer(rows[others, pivot], row)
    for row in rows:
        terms = [(c, name) for c, name in zip(row.round(2), names, strict=True) if abs(c) > 0.02]
        text = " ".join(
            f"{'-' if c < 0 else '+'} {'' if abs(abs(c) - 1) < 0.02 else f'{abs(c):g} '}{n}" for c, n in terms
        )
        if len(terms) == 2 and abs(row @ values) < 1e-3 * np.abs(row * values).sum():  # it is 0 at any scale
            text = f"the ratio {terms[1][1]} / {terms[0][1]}"
        found += [text.removeprefix("+ ")] if len(terms) > 1 else []
    return found


def _remedy(problem: Problem, solution: Solution, spectrum: Spectrum) -> str:
    """A measurement that depends strongly on what is undetermined, and so would fix it."""
    ground, observed = spectrum.ground, {o.level for o in problem.fitted}
    states = [state for state in spectrum.states if state.level not in observed and state is not ground]
    heights = np.array([state.gradient - ground.gradient for state in states] + [ground.gradient])
    helps = (
        np.linalg.norm(heights @ solution.covariance.loose, axis=1) * ~solution.covariance.errors(heights).determined
    )
    if helps[-1] and ground.level not in observed and ground.character:
        return ", or add the ground state's De"
    if not (helps := helps[:-1]).any():
        return ""
    state = states[np.argmax(helps > 0.4 * helps.max())]
    kind = "a state with a triplet sigma pair," if "repulsive" in state.flags else "a state"
    return f", or add {kind} such as {state.species.name} {state.level.state}"


def _undetermined(problem: Problem, solution: Solution, spectra: dict[Molecule, Spectrum]) -> Iterator[str]:
    slots, loose = _free_slots(problem), solution.covariance.loose
    theta, by_x = problem.parameters(solution.x)
    determined = solution.covariance.errors(by_x[[slot.index for slot in slots]]).determined
    lost: dict[Molecule, list[Slot]] = {}
    for slot in (slot for slot, known in zip(slots, determined, strict=True) if not known):
        lost.setdefault(slot.species.molecule, []).append(slot)
    messages: dict[tuple[str, str], list[Molecule]] = {}
    for molecule, own in lost.items():
        names, indices = [slot.name for slot in own], [slot.index for slot in own]
        moves = by_x[indices] @ loose
        sums = _combinations(names, theta[indices], moves[:, np.linalg.norm(moves, axis=0) > 0.3])
        text = f"{listed(names)} {'is' if len(names) == 1 else 'are'} undetermined"
        if sums:
            text += f": only {listed(sums)} {'is' if len(sums) == 1 else 'are'} fixed by these data. Hold one"
        else:
            text += f": these data do not fix {'it' if len(own) == 1 else 'them'}. Give a value or a prior"
        even = listed(s.name for s in own if INTEGRALS[s.name].phased and abs(theta[s.index]) < 0.02)
        at_zero = f" The fit puts {even} at 0, where the energies are stationary." * bool(even)
        messages.setdefault((text, at_zero), []).append(molecule)
    for (text, at_zero), molecules in messages.items():
        who = listed(problem.species[molecule].name for molecule in molecules)
        yield f"{who}: {text}{_remedy(problem, solution, spectra[molecules[0]])}.{at_zero}"


def _split_by_mixing_alone(problem: Problem, solution: Solution, spectra: dict[Molecule, Spectrum]) -> Iterator[str]:
    """Mixing can give J_sigma − K_sigma a small formal error without any state that truly measures it."""
    by_x, fitted = problem.parameters(solution.x)[1], {o.level for o in problem.fitted}
    if any("repulsive" in s.flags and s.level in fitted for spectrum in spectra.values() for s in spectrum.states):
        return
    both = [
        s for s in _free_slots(problem) if s.name in ("J_sigma", "K_sigma") and s.setting and not s.setting.spec.prior
    ]
    known = solution.covariance.errors(by_x[[slot.index for slot in both]]).determined
    counts = Counter(slot.species.name for slot, ok in zip(both, known, strict=True) if ok)
    if names := [name for name, count in counts.items() if count == 2]:
        yield (
            f"{listed(names)}: bound states fix J_sigma + K_sigma. Only slight mixing tells the two apart here, so "
            f"trust neither alone. Hold one, or add a state with a triplet sigma pair."
        )


def _exactly_determined(problem: Problem, solution: Solution) -> Iterator[str]:
    covariance, parts = solution.covariance, solution.covariance.part_of_row
    exact = [
        part for part in set(parts[solution.rows.counts].tolist()) if covariance.freedom[parts == part].sum() < 0.05
    ]
    names = [o.species.name for o, part in zip(problem.fitted, parts, strict=True) if part in exact]
    if not names:
        return
    if stated := problem.study.recipe.fitting.model_error:
        errors = f"The errors rest on the recipe's model_error of {stated:g} eV."
    elif covariance.freedom.sum() > 0.5:
        errors = "The errors take their scale from the other rows."
    else:
        usual = listed(f"{USUAL_SCATTER[int(a)]:g} {'degrees' if a else 'eV'}" for a in problem.is_angle)
        errors = f"Prediction errors assume a model scatter of {usual}."
    priors = ", with the help of the priors" * problem.parameters.has_priors
    yield f"{listed(names)}: exactly determined{priors}. No datum is spare, so the agreement tests nothing. {errors}"


def _on_bounds(problem: Problem, solution: Solution) -> Iterator[str]:
    for parameter, value in zip(problem.parameters.free, solution.x, strict=True):
        for word, bound in (("upper", parameter.high), ("lower", parameter.low)):
            if abs(value - bound) < 1e-6:
                yield f"{parameter} ends on its {word} bound, {bound:g}. The bound, not the data, sets it."
                break
    theta = problem.parameters(solution.x)[0]
    for slot in _free_slots(problem):
        spec, value = slot.setting.spec if slot.setting else None, theta[slot.index]
        if spec and (
            (spec.min is not None and value < spec.min - 1e-6) or (spec.max is not None and value > spec.max + 1e-6)
        ):
            yield f"{slot.name} of {slot.species.name} passes its bounds, which hold a trend only at its nodes."


def correlations(problem: Problem, solution: Solution) -> tuple[list[int], Array]:
    """The parameters that are determined, and the correlations between them."""
    covariance = solution.covariance
    known = np.flatnonzero(covariance.determined_parameters).tolist()
    unit = covariance.root[known] / np.linalg.norm(covariance.root[known], axis=1, keepdims=True)
    return known, unit @ unit.T


def _correlated(problem: Problem, solution: Solution) -> Iterator[str]:
    known, matrix = correlations(problem, solution)
    free = [problem.parameters.free[k] for k in known]
    pairs = [
        f"{free[i]} with {free[j]} ({matrix[i, j]:+.3f})"
        for i, j in np.argwhere(np.triu(np.abs(matrix) > CORRELATED, 1))
        if free[i].integral != free[j].integral  # an atom's value follows its own trend, as it should
    ]
    if pairs:
        yield f"Correlated beyond {CORRELATED}: {listed(pairs, most=4)}. Only their combination is well fixed."


def _flat_range(problem: Problem, x: Array, row: int, k: int) -> str:
    """How far parameter k can go, the others staying put, before the molecule of this row bends."""
    calculate = problem.quantities([q for q in [problem.fitted[row].quantity] if q])

    def flat(value: float) -> bool:
        try:
            return bool(abs(calculate(np.where(np.arange(len(x)) == k, value, x))[0][0] - problem.targets[row]) < 0.05)
        except InputError:
            return True

    bent = next(
        (x[k] + d for size in (0.03, 0.1, 0.3, 0.6, 1, 2, 4) for d in (-size, size) if not flat(x[k] + d)), None
    )
    if bent is None:
        return ""
    edge = x[k]
    for _ in range(14):
        middle = (edge + bent) / 2
        edge, bent = (middle, bent) if flat(middle) else (edge, middle)
    return f"{problem.parameters.free[k].integral} {'>=' if bent < edge else '<='} {edge:.3g}"


def _only_bounds(problem: Problem, solution: Solution) -> Iterator[str]:
    loose = np.flatnonzero(~solution.covariance.determined_parameters)[:4].tolist()
    for i in np.flatnonzero(problem.is_flat).tolist():
        row = problem.fitted[i].row
        ranges = (
            [] if solution.rows.counts[i] else [text for k in loose if (text := _flat_range(problem, solution.x, i, k))]
        )
        yield (
            f"{row.name} is {'linear' if row.value == 180 else 'planar'}, and stays so over a range of integrals: "
            f"its angle only bounds them{f' ({listed(ranges)})' if ranges else ''}."
        )


def _misfits(problem: Problem, solution: Solution, spectra: dict[Molecule, Spectrum]) -> Iterator[str]:
    names, residuals = np.array([str(o.row) for o in problem.fitted]), solution.rows.residuals
    if (outliers := solution.weights.robust < 0.5).any():
        yield f"The robust loss treats {listed(names[outliers])} as outliers, with less than half their weight."
    poor = (np.abs(residuals) > np.where(problem.is_angle, POOR[1], POOR[0]) + 2 * problem.uncertainties) & ~outliers
    if poor.any():
        yield (
            f"The model misses {counted(int(poor.sum()), 'row')} badly: {listed(names[poor])}. Check the labels, "
            f"roots and units, and that any De counts from ground-state atoms. A Rydberg, ion-pair or repulsive "
            f"state is better left out of the fit."
        )
    for spectrum in spectra.values():
        lowest, ground = spectrum.states[0], spectrum.ground
        gap = (lowest.gradient - ground.gradient)[None]
        unbound = (
            ground.character and ground.energy > 0 and solution.covariance.errors(ground.gradient[None]).determined[0]
        )
        if unbound and ground.gradient.any() and problem.fitted:
            yield f"{ground.species.name}: the fit leaves even the ground state unbound. Check the kinds and signs."
        if lowest.energy < ground.energy - 1e-6 and solution.covariance.errors(gap).determined[0]:
            name = ground.species.name
            yield f"{name}: the model puts {lowest.level.state} below the ground state, {ground.level.state}."


def warnings(problem: Problem, solution: Solution, spectra: dict[Molecule, Spectrum]) -> list[str]:
    unsettled = [] if solution.settled else ["The fit was still moving when it stopped. Hold or bound an integral."]
    return [
        *unsettled,
        *dict.fromkeys(text for species in problem.species.values() for text in species.warnings),
        *[f"Nothing was fitted. {NO_VALUES}"]
        * bool(problem.study.tables.data and len(solution.x) and not problem.fitted),
        *_undetermined(problem, solution, spectra),
        *_split_by_mixing_alone(problem, solution, spectra),
        *_only_bounds(problem, solution),
        *_misfits(problem, solution, spectra),
        *_on_bounds(problem, solution),
        *_exactly_determined(problem, solution),
        *_correlated(problem, solution),
    ]
