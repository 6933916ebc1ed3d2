"""What the data do not fix, in words, and what would fix it."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from workbench.analysis.fitted import Fitted
from workbench.analysis.states.molecule_states import Spectra, Spectrum
from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS
from workbench.core.molecule import Molecule
from workbench.core.notes import Note
from workbench.errors import InputError, listed
from workbench.fitting.covariance import lengths
from workbench.problem.molecules.species import Species
from workbench.problem.observations import Observation
from workbench.problem.parameters.slots import Slot
from workbench.problem.problem import STILL_FLAT

NEGLIGIBLE = 0.02  # a coefficient or an integral that would print as 0.0
LARGE_SHARE = 0.3  # of the largest: big enough to pivot on, or to count as moved by a loose direction
NEARLY_BEST = 0.4  # of the states that help this much of the most, the lowest is named
PROBES = (0.03, 0.1, 0.3, 0.6, 1, 2, 4)  # eV: how far a parameter is moved to see a flat molecule bend
HALVINGS = 14  # brings the widest probe down to the three digits that are printed
MOST_RANGES = 4


def _reduced(rows: Array) -> Array:
    """Row reduction, which leaves the simplest sums."""
    rows = rows.copy()
    for i, row in enumerate(rows):
        pivot = int(np.argmax(np.abs(row) > LARGE_SHARE * np.abs(row).max()))
        row /= row[pivot]
        others = np.arange(len(rows)) != i
        rows[others] -= np.outer(rows[others, pivot], row)
    return rows


def _term(coefficient: float, name: str) -> str:
    size = "" if abs(abs(coefficient) - 1) < NEGLIGIBLE else f"{abs(coefficient):g} "
    return f"{'-' if coefficient < 0 else '+'} {size}{name}"


def _combinations(names: list[str], values: Array, loose: Array) -> Iterator[str]:
    """The sums of these integrals that stay as they are along the `loose` directions (columns)."""
    u, sizes, _ = np.linalg.svd(loose / lengths(loose.T))
    for row in _reduced(u[:, np.count_nonzero(sizes > NEGLIGIBLE) :].T):
        terms = [(c, name) for c, name in zip(row.round(2), names, strict=True) if abs(c) > NEGLIGIBLE]
        zero_at_any_scale = abs(row @ values) < 1e-3 * min(1.0, np.abs(row * values).sum())
        if len(terms) == 2 and zero_at_any_scale:
            yield f"the ratio {terms[1][1]} / {terms[0][1]}"
        elif len(terms) > 1:
            yield " ".join(_term(*term) for term in terms).removeprefix("+ ")


def _remedy(fitted: Fitted, spectrum: Spectrum) -> str:
    """A measurement that depends strongly on what is undetermined, and so would fix it."""
    ground, observed = spectrum.ground, {o.level for o in fitted.observations}
    if ground.character and ground.level not in observed and not fitted.determined(ground.energy.gradient):
        return ", or add the ground state's De"
    heights = {s: (s.energy - ground.energy).gradient for s in spectrum.states if s.level not in observed}
    helps = {s: float(lengths(g @ fitted.covariance.loose)) for s, g in heights.items() if not fitted.determined(g)}
    if not helps:
        return ""
    state = next(state for state, gain in helps.items() if gain > NEARLY_BEST * max(helps.values()))
    kind = "a state with a triplet sigma pair," if "repulsive" in state.flags else "a state"
    return f", or add {kind} such as {state.species.name} {state.level.state}"


def _what_is_lost(fitted: Fitted, slots: list[Slot]) -> tuple[str, str]:
    """The sentence on one molecule's undetermined integrals, and a remark to follow its remedy."""
    names, integrals = [slot.name for slot in slots], [fitted.integral(slot) for slot in slots]
    values = np.array([integral.number for integral in integrals])
    moves = np.array([integral.gradient for integral in integrals]) @ fitted.covariance.loose
    sums = list(_combinations(names, values, moves[:, lengths(moves.T) > LARGE_SHARE]))
    text = f"{listed(names)} {'is' if len(names) == 1 else 'are'} undetermined"
    if sums:
        text += f": only {listed(sums)} {'is' if len(sums) == 1 else 'are'} fixed by these data. Hold one"
    else:
        text += f": these data do not fix {'it' if len(names) == 1 else 'them'}. Give a value or a prior"
    even = [
        name for name, value in zip(names, values, strict=True) if INTEGRALS[name].phased and abs(value) < NEGLIGIBLE
    ]
    return text, f" The fit puts {listed(even)} at 0, where the energies are stationary." if even else ""


def integrals(fitted: Fitted, spectra: Spectra) -> Iterator[Note]:
    """The free integrals that were not `fitted` after all. The remedy is sought in the `spectra`."""
    lost: dict[Molecule, list[Slot]] = {}
    for slot in fitted.problem.parameters.slots:
        if slot.free and not fitted.determined(fitted.integral(slot).gradient):
            lost.setdefault(slot.species.molecule, []).append(slot)
    messages: dict[tuple[str, str], list[Molecule]] = {}
    for molecule, slots in lost.items():
        messages.setdefault(_what_is_lost(fitted, slots), []).append(molecule)
    for (text, remark), molecules in messages.items():
        who = listed(fitted.problem.species[molecule].name for molecule in molecules)
        spectrum, names = spectra[molecules[0]], {slot.name for slot in lost[molecules[0]]}
        is_the_tilt = names == {"tilt"} and spectrum.ground.potential
        remedy = ", or add a fitted row with its bond length r" if is_the_tilt else _remedy(fitted, spectrum)
        yield Note("undetermined", f"{who}: {text}{remedy}.{remark}", molecules)


def split_by_mixing_alone(fitted: Fitted, spectra: Spectra) -> Iterator[Note]:
    """Mixing can give J_sigma − K_sigma a small error, though no `fitted` state of the `spectra` truly measures it."""
    if any("repulsive" in spectra[o.row.molecule].at[o.level].flags for o in fitted.observations if o.level):
        return
    counts: Counter[Species] = Counter()
    for slot in fitted.problem.parameters.slots:
        unaided = slot.free and slot.setting and not slot.setting.spec.prior
        if slot.name in ("J_sigma", "K_sigma") and unaided and fitted.determined(fitted.integral(slot).gradient):
            counts[slot.species] += 1
    if species := [each for each, count in counts.items() if count == 2]:
        text = (
            f"{listed(each.name for each in species)}: bound states fix J_sigma + K_sigma. Only slight mixing "
            f"tells the two apart here, so trust neither alone. Hold one, or add a state with a triplet sigma "
            f"pair."
        )
        yield Note("split-by-mixing", text, [each.molecule for each in species])


def _flat_range(fitted: Fitted, observation: Observation, k: int) -> str:
    """How far parameter k can go, the others staying put, before the molecule of this observation bends."""
    x = fitted.solution.x
    calculate = fitted.problem.quantities([observation.quantity] if observation.quantity else [])

    def flat(value: float) -> bool:
        try:
            angle = calculate(np.where(np.arange(len(x)) == k, value, x))[0][0]
        except InputError:
            return True
        return bool(abs(angle - observation.row.value) < STILL_FLAT)

    probes = (x[k] + sign * size for size in PROBES for sign in (-1, 1))
    edge, bent = x[k], next((value for value in probes if not flat(value)), None)
    if bent is None:
        return ""
    for _ in range(HALVINGS):
        middle = (edge + bent) / 2
        edge, bent = (middle, bent) if flat(middle) else (edge, middle)
    return f"{fitted.problem.parameters.free[k].integral} {'>=' if bent < edge else '<='} {edge:.3g}"


def only_bounds(fitted: Fitted) -> Iterator[Note]:
    """The flat molecules that were `fitted`, with the ranges that they allow."""
    loose = np.flatnonzero(~fitted.covariance.determined_parameters)[:MOST_RANGES].tolist()
    for observation, counts in zip(fitted.observations, fitted.solution.counts, strict=True):
        if not observation.is_flat:
            continue
        ranges = "" if counts else listed(filter(None, (_flat_range(fitted, observation, k) for k in loose)))
        shape = "linear" if observation.row.value == 180 else "planar"
        text = f"{observation.row.name} is {shape}, and stays so over a range of integrals: its angle only bounds them"
        yield observation.row.remark("flat-molecule", f"{text} ({ranges})." if ranges else f"{text}.")
