"""Measured bond lengths, as the data that fix the tilt of computed wells.

A curve has no slope at r_e. So the tilt is fitted to cancel the slopes that the curves have at the measured r_e.
The other shifts are taken at their usual values there, so that a length pulls on no energy.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.diatomic.corrected import TILT
from workbench.core.molecule import Molecule, State
from workbench.fitting.task import Penalties
from workbench.problem.molecules.species import Species
from workbench.problem.parameters.slots import Parameters

SLOPE_SCATTER = 0.1  # eV for each bond length, of the slopes that are left: a round figure near that of the atlas
FARTHEST = 0.05  # as a share. The bundled r_e lie within 0.025 of the computed ones, so a farther one is likely a slip


@dataclass(frozen=True, eq=False)
class Constraint:
    """A measured constant that is no energy. It is met where weights · x = target."""

    molecule: Molecule
    weights: Array
    target: float


def _measured(species: Species) -> dict[State, float]:
    """The r_e of each state, from the first of its rows that may be fitted."""
    found: dict[State, float] = {}
    for row, level in species.rows:
        if level and row.r and row.fit and row.kind != "vertical" and not (row.computed or row.doubtful):
            found.setdefault(level.state, row.r)
    return found


def lengths_of(species: Species, parameters: Parameters) -> Iterator[Constraint]:
    """The measured lengths of a `species`, if its tilt is among the free `parameters`.

    The target of each is the slope of the untilted curve, in eV for each bond length.
    """
    setting, span = species.subject.integrals.get("tilt"), parameters.spans[species.molecule]
    if not (setting and setting.spec.free and species.subject.baseline):
        return
    untilted, only_tilt = parameters(parameters.usual)[0][span], np.zeros(span.stop - span.start)
    untilted[TILT], only_tilt[TILT] = 0, 1
    for state, r in _measured(species).items():
        curve = species.system.potential(state)
        if curve and curve.well and abs(r / curve.usual_length - 1) < FARTHEST:
            slope, per_tilt = (r * curve.slopes(np.array([r]), values)[0] for values in (untilted, only_tilt))
            yield Constraint(species.molecule, -per_tilt * parameters.weights[span][TILT], slope)


def as_penalties(constraints: list[Constraint], usual_scatter: float) -> Penalties:
    """The `constraints`, condensed to one penalty for each combination of parameters that they fix.

    Their scatter is that of their residuals. A few can be small by luck, so one `usual_scatter` counts too.
    """
    weights, targets = np.array([each.weights for each in constraints]), np.array([each.target for each in constraints])
    u, sizes, vt = np.linalg.svd(weights, full_matrices=False)
    rank = np.linalg.matrix_rank(np.diag(sizes))
    fixed = u[:, :rank].T @ targets
    misses = targets - u[:, :rank] @ fixed
    scatter = np.sqrt((misses @ misses + usual_scatter**2) / (len(constraints) - rank + 1))
    return Penalties(sizes[:rank, None] * vt[:rank] / scatter, fixed / scatter, np.zeros(rank, bool))
