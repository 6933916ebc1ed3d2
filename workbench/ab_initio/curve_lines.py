"""From the parts that PySCF gave to the lines of a table of curves: plain NEVPT2, and the composite on top of it.

    composite(R) = NEVPT2(R) + Δ(R)

Δ is known at a few lengths, and far out, where the curve must meet the composite energy of its fragments. A state with
no such lengths takes that last value throughout.
"""

from collections.abc import Callable, Iterator
from itertools import groupby

import numpy as np

from workbench.ab_initio import kinks
from workbench.ab_initio.fragments import Fragments, TermEnergies, atoms_of, fragments_of
from workbench.ab_initio.molecules import HARTREE, TOTAL, Computed, Parts
from workbench.ab_initio.nevpt2 import distance
from workbench.core.arrays import Array
from workbench.core.atom import TERMS
from workbench.core.molecule import Atom, Molecule, State

# Other orbitals move a limit by up to 0.3 eV. A curve that ends farther off has become another state.
ARRIVED = 0.35 / HARTREE
SOUND = 2.1  # in units of the first guess at r_e: this far, such a curve is still shaped by the bond, not by its limit
FEWEST_CORRECTIONS = 4  # lengths, for a spline of Δ

Totals = tuple[TermEnergies, float]  # of the atoms' terms, and of the hydrogen atom


def totals(atom: Atom, parts_of: Callable[[Atom | None], list[Parts]], total: Callable[[Parts], float]) -> Totals:
    """Of what the hydride of this `atom` can part into. `parts_of` gives those of the hydrogen atom for None."""
    terms = {each: {TERMS[parts.state]: total(parts) for parts in parts_of(each)} for each in atoms_of(atom)}
    return terms, total(parts_of(None)[0])


def _state(point: Parts) -> State:
    return State(int(point.state[0]), point.state[1:], point.root)


def _sound_curves(
    atom: Atom, points: list[Parts], plain: Totals
) -> Iterator[tuple[list[Parts], Fragments | None, bool]]:
    """Each curve from the inside out as far as it is sound, its fragments, and whether it arrives at them."""
    ordered = sorted(points, key=lambda point: (point.state, point.root, point.r))
    for state, group in groupby(ordered, key=_state):
        curve, limit = list(group), fragments_of(state, atom, *plain)
        arrives = limit is not None and abs(curve[-1].hartree[TOTAL] - limit.energy(*plain)) < ARRIVED
        if not arrives:
            curve = [point for point in curve if point.r and point.r <= distance(atom, SOUND)]
        yield curve, limit, arrives


def _lines(molecule: Molecule, curve: list[Parts], energies: Array) -> list[Computed]:
    lines = []
    for point, energy in zip(curve, energies, strict=True):
        lines.append(Computed(str(molecule), point.state, point.root, energy, point.r, converged=point.converged))
    return kinks.marked(lines)


def _energies(curve: list[Parts]) -> Array:
    return np.array([point.hartree[TOTAL] for point in curve])


def plain_curves(molecule: Molecule, points: list[Parts], plain: Totals) -> list[Computed]:
    """The lines of `nevpt2`."""
    lines = []
    for curve, _, _ in _sound_curves(molecule.atom, points, plain):
        lines += _lines(molecule, curve, _energies(curve))
    return lines
