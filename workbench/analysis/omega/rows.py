"""The Ω levels, the Ω curves and the couplings of a diatomic, as rows of a result."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.analysis.omega.levels import Component
from workbench.analysis.omega.limits import limits_by_omega
from workbench.analysis.posterior.posterior import Posterior
from workbench.core.arrays import Array
from workbench.core.diatomic.fine_structure import FineStructure
from workbench.core.moments import Moments
from workbench.core.spin_orbit.components import tabulated
from workbench.readers.text.formulas import isotopes_of
from workbench.records.fit import StateRow
from workbench.records.omega import CouplingRow, OmegaCurve, OmegaLevel

TRACE = 1e-4  # of a wave function: less is left out of a composition
ROUNDING = 1e-9


def omega_levels(posterior: Posterior, every: list[Component], rows: list[StateRow]) -> list[OmegaLevel]:
    """The Ω levels of `every` component, whose states have these `rows`. They count from the lowest of the ground's."""
    centres = {(row.state, row.root): row for row in rows}
    own = [(each, centres[each.state.label, each.state.level.state.root]) for each in every]
    lowest = min((each for each, row in own if row.ground), key=lambda each: each.offset.number, default=None)
    if lowest is None:
        return []
    molecule, isotopes = lowest.state.level.molecule, isotopes_of(rows[0].molecule)
    # The lowest component is only where the heights count from. Its own offset need not have been measured.
    limits, zero, found = limits_by_omega(molecule.atom), lowest.offset.named(), []
    for each, row in own:
        sublevel, offset = each.sublevel, each.offset - zero
        ladder, shares = limits.get(sublevel.omega, []), sorted(sublevel.composition.items(), key=lambda item: -item[1])
        height = each.state.minimum(isotopes) - lowest.state.minimum(isotopes) + offset
        standing, error = posterior.standing(height, molecule).fields, posterior.estimate(height).prediction_error
        if each is lowest or (row.bound and each.state.geometry.vertical):  # it has no height of its own to judge
            standing = {"measured": row.measured, "standing": row.standing}
            error = row.Te_prediction_error
        found.append(
            OmegaLevel(
                molecule=row.molecule,
                state=row.state,
                root=row.root,
                letter=row.letter,
                omega=sublevel.omega,
                composition={state.name: share for state, share in shares if share > TRACE},
                Te=(row.Te or 0.0) + offset.number,
                T0=None if row.T0 is None else row.T0 + offset.number,
                prediction_error=error,
                bound=bool(row.bound),
                limit=ladder[sublevel.rank] if sublevel.rank < len(ladder) else None,
                **standing,
            )
        )
    return sorted(found, key=lambda level: level.Te)


def omega_curves(structure: FineStructure, every: list[Component], r: Array, name: str) -> Iterator[OmegaCurve]:
    """The curves over `r` of the lowest Ω states, one for `every` component. None of one Ω cross."""
    lengths = structure.r
    r = r[(lengths[0] <= r) & (r <= lengths[-1])]
    counts = Counter(each.sublevel.omega for each in every)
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
