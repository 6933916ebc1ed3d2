"""The Ω levels, the Ω curves and the couplings of a diatomic, as rows of a result."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.analysis.omega.levels import Components, error_between
from workbench.analysis.omega.limits import limits_by_omega
from workbench.core.arrays import Array
from workbench.core.diatomic.fine_structure import FineStructure
from workbench.core.moments import Moments
from workbench.core.spin_orbit.components import tabulated
from workbench.records.fit import StateRow
from workbench.records.omega import CouplingRow, OmegaCurve, OmegaLevel

TRACE = 1e-4  # of a wave function: less is left out of a composition
ROUNDING = 1e-9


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
                    composition={state.name: share for state, share in shares if share > TRACE},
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
    lengths = structure.r
    r = r[(lengths[0] <= r) & (r <= lengths[-1])]
    counts = Counter(sublevel.omega for each in every for sublevel in each.sublevels)
    for omega, states in structure.by_omega.items():
        energies = CubicSpline(-1 / lengths, states.energies)(-1 / r)
        for rank in range(counts[omega]):
            yield OmegaCurve(molecule=name, omega=omega, root=rank + 1, r=r.tolist(), energy=energies[:, rank].tolist())


def coupling_rows(moments: Moments, operators: tuple[str, ...]) -> Iterator[CouplingRow]:
    """One element of each of the `operators`, for each pair of states that has any. The larger Λ stands on the left."""
    for (operator, bra, ket), each in moments.elements.items():
        if operator in operators and np.any(abs(each.values) > ROUNDING):
            left, right = tabulated(operator, bra, ket)
            yield CouplingRow(
                operator=operator,
                states=[bra.label, ket.label],
                roots=[bra.root, ket.root],
                Lambda=[left.Lambda, right.Lambda],
                Sigma=[left.Sigma, right.Sigma],
                r=each.r.round(6).tolist(),
                value=each.values.tolist(),
            )
