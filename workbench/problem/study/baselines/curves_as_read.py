"""What was made of each of a user's computed curves, before any correction, for `check` to show."""

import numpy as np

from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.wells import Computed
from workbench.core.molecule import Molecule, State
from workbench.problem.study.baselines.curve_points import is_at_the_limit
from workbench.readers.tables.curves.points import Point
from workbench.readers.tables.reading import CurveReading


def _well(computed: Computed, r0: float) -> tuple[float | None, float | None, float | None]:
    """The length, the energy and the depth of its minimum. A single point is its own, and has no depth."""
    if computed.r is None:
        return computed.geometry.r, float(computed.energies[0]), None
    unchanged = np.ones(1)
    curve = Potential(computed.r, computed.energies[:, None], unchanged, r0)
    if curve.well is None:
        return None, None, None
    lowest = curve.well.level(unchanged)[0]
    return curve.well.length(unchanged)[0], lowest, curve.rim(unchanged) - lowest


def as_read(
    molecule: Molecule, state: State, points: list[Point], computed: Computed, zero: float, r0: float
) -> CurveReading:
    """A `state` that was `computed` from these `points`. Energies count from `zero`, and `r0` is the bond length."""
    length, lowest, depth = _well(computed, r0)
    last = max(points, key=lambda point: point.r or 0.0)
    return CurveReading(
        place=points[0].place,
        molecule=str(molecule),
        state=state.label,
        root=state.root,
        length_unit=points[0].units.length,
        energy_unit=points[0].units.energy,
        r=[] if computed.r is None else computed.r.tolist(),
        energy=[] if computed.r is None else computed.energies.tolist(),
        r_e=length,
        minimum=lowest,
        depth=depth,
        limit=last.energy - zero if computed.r is not None or is_at_the_limit(last) else None,
    )
