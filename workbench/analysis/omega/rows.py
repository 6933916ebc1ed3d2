"""The Ω levels, the Ω curves and the couplings of a diatomic, as rows of a result."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations_with_replacement, product

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.analysis.omega.levels import Components, error_between
from workbench.analysis.omega.limits import limits_by_omega
from workbench.core.arrays import Array
from workbench.core.diatomic.fine_structure import FineStructure
from workbench.core.molecule import State
from workbench.core.spin_orbit.components import Component, components
from workbench.records.fit import StateRow
from workbench.records.omega import CouplingRow, OmegaCurve, OmegaLevel

TRACE = 1e-4  # of a wave function: less is left out of a composition


def name_of(state: State) -> str:
    """The label that a table would give a `state`."""
    return f"({state.root}){state.label}" if state.root > 1 else state.label


def omega_levels(every: list[Components], rows: list[StateRow]) -> list[OmegaLevel]:
    """The Ω levels of `every` state, whose centres are these `rows`. They count from the lowest of the ground state."""
    centres = {(row.state, row.root): row for row in rows}
    own = [(each, centres[each.state.label, each.state.level.state.root]) for each in every]
    ground = next((each for each, row in own if row.ground), None)
    if ground is None:
        return []
    lowest, limits, found = int(ground.offsets.argmin()), limits_by_omega(ground.state.level.molecule.atom), []
    for each, row in own:
        for index, sublevel in enumerate(each.sublevels):
            offset, ladder = float(each.offsets[index] - ground.offsets[lowest]), limits.get(sublevel.omega, [])
            shares = sorted(sublevel.composition.items(), key=lambda item: -item[1])
            is_single = len(each.sublevels) == 1 or (each is ground and index == lowest)
            found.append(
                OmegaLevel(
                    molecule=row.molecule,
                    state=row.state,
                    root=row.root,
                    letter=row.letter,
                    omega=sublevel.omega,
                    composition={name_of(state): share for state, share in shares if share > TRACE},
                    Te=(row.Te or 0.0) + offset,
                    T0=None if row.T0 is None else row.T0 + offset,
                    prediction_error=error_between(each, index, ground, lowest, row.Te_prediction_error, "Te"),
                    measured=sublevel.omega in each.measured or (is_single and row.measured),
                    bound=bool(row.bound),
                    limit=ladder[sublevel.rank] if sublevel.rank < len(ladder) else None,
                )
            )
    return sorted(found, key=lambda level: level.Te)


def omega_curves(structure: FineStructure, every: list[Components], r: Array, name: str) -> Iterator[OmegaCurve]:
    """The curves over `r` of the lowest Ω states, as many as `every` state with a curve has. None of one Ω cross."""
    lengths = structure.roots.r
    r = r[(lengths[0] <= r) & (r <= lengths[-1])]
    counts = Counter(sublevel.omega for each in every for sublevel in each.sublevels)
    for omega, states in structure.by_omega.items():
        energies = CubicSpline(-1 / lengths, states.energies)(-1 / r)
        for rank in range(counts[omega]):
            yield OmegaCurve(molecule=name, omega=omega, root=rank + 1, r=r.tolist(), energy=energies[:, rank].tolist())


def _spin_orbit_pair(first: State, second: State) -> tuple[Component, Component] | None:
    """One pair of components that l · s joins. The Wigner–Eckart theorem and reflection give all the others."""
    if abs(first.multiplicity - second.multiplicity) > 2 or first.multiplicity + second.multiplicity < 3:
        return None
    if first.Lambda == second.Lambda == 0 and first.symmetry == second.symmetry:
        return None
    for left, right in product(components(first), components(second)):
        is_joined = left.Lambda + left.Sigma == right.Lambda + right.Sigma and abs(left.Lambda - right.Lambda) <= 1
        vanishes = first.multiplicity == second.multiplicity and left.Sigma == right.Sigma == 0
        if is_joined and min(left.Lambda, right.Lambda) >= 0 and not vanishes:
            return left, right
    return None


def _coupling(operator: str, left: Component, right: Component, r: Array, values: Array) -> CouplingRow:
    return CouplingRow(
        operator=operator,
        states=[left.state.label, right.state.label],
        roots=[left.state.root, right.state.root],
        Lambda=[left.Lambda, right.Lambda],
        Sigma=[left.Sigma, right.Sigma],
        r=r.round(6).tolist(),
        value=values.tolist(),
    )


def couplings(structure: FineStructure, states: list[State]) -> Iterator[CouplingRow]:
    """One element of l · s and of L+ for each pair of `states` that has any. The larger Λ stands on the left."""
    r = structure.roots.r
    for first, second in combinations_with_replacement(sorted(states, key=lambda state: -state.Lambda), 2):
        if (pair := _spin_orbit_pair(first, second)) and np.any(abs(values := structure.coupling(*pair)) > 1e-9):
            yield _coupling("spin-orbit", *pair, r, values)
        if first.multiplicity == second.multiplicity and first.Lambda == second.Lambda + 1:
            left, right = components(first)[0], components(second)[0]
            yield _coupling("L+", left, right, r, structure.roots.element("L+", left, right))
