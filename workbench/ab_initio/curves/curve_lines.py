"""From the parts that PySCF gave to the lines of a table of curves: plain NEVPT2, and the composite on top of it.

    composite(R) = NEVPT2(R) + Δ(R)

Δ is known at a few lengths, and far out, where the curve must meet the composite energy of its fragments. A state with
no such lengths takes that last value throughout.
"""

from collections.abc import Callable, Iterator
from itertools import groupby

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.ab_initio.curves import kinks
from workbench.ab_initio.curves.fragments import Fragments, TermEnergies, atoms_of, fragments_of
from workbench.ab_initio.curves.nevpt2 import PARTED, distance
from workbench.ab_initio.curves.nevpt2_cbs import composite
from workbench.ab_initio.molecules import HARTREE, TOTAL, Computed, Parts
from workbench.core.arrays import Array
from workbench.core.atom import TERMS
from workbench.core.molecule import Atom, Molecule

# Other orbitals move a limit by up to 0.3 eV. A curve that ends farther off has become another state.
ARRIVED = 0.35 / HARTREE
SOUND = 2.1  # in units of the first guess at r_e: this far, such a curve is still shaped by the bond, not by its limit
FEWEST_CORRECTIONS = 3  # lengths, for a spline of Δ

Totals = tuple[TermEnergies, float]  # of the atoms' terms, and of the hydrogen atom


def totals(atom: Atom, parts_of: Callable[[Atom | None], list[Parts]], total: Callable[[Parts], float]) -> Totals:
    """The total energies of the fragments that the hydride of this `atom` can part into.

    `parts_of` gives those of the hydrogen atom for None.
    """
    terms = {each: {TERMS[parts.state]: total(parts) for parts in parts_of(each)} for each in atoms_of(atom)}
    return terms, total(parts_of(None)[0])


def _to_its_barrier(curve: list[Parts]) -> list[Parts]:
    """A `curve` until it falls again beyond its well. There CASSCF leaps onto the ion pair X⁺H⁻, by up to 3 eV."""
    falls = np.diff(_energies(curve)) < 0
    tops = np.flatnonzero(falls[1:] & ~falls[:-1]) + 1
    return curve[: tops[0] + 1] if len(tops) else curve


def _sound_curves(
    atom: Atom, points: list[Parts], plain: Totals
) -> Iterator[tuple[list[Parts], Fragments | None, bool]]:
    """Each curve from the inside out as far as it is sound, its fragments, and whether it arrives at them."""
    ordered = sorted(points, key=lambda point: (point.state, point.root, point.r))
    for state, group in groupby(ordered, key=lambda point: point.molecular_state):
        curve, limit = list(group), fragments_of(state, atom, *plain)
        arrives = limit is not None and abs(curve[-1].hartree[TOTAL] - limit.energy(*plain)) < ARRIVED
        if not arrives:
            curve = _to_its_barrier([point for point in curve if point.r and point.r <= distance(atom, SOUND)])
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


def _interpolated(known: dict[float, float], r: Array, ends_flat: bool) -> Array:
    """Δ at the lengths `r`, from a spline in −1/R. It goes on straight inward, and keeps its last value outward."""
    lengths = np.array(sorted(known))
    x, ends = -1 / lengths, ("natural", "clamped" if ends_flat else "natural")
    spline = CubicSpline(x, [known[length] for length in lengths], bc_type=ends)
    return spline(np.clip(-1 / r, x[0], x[-1])) + spline(x[0], 1) * np.minimum(-1 / r - x[0], 0)


def composite_curves(
    molecule: Molecule, points: list[Parts], corrections: list[Parts], plain: Totals, better: Totals
) -> list[Computed]:
    """The lines of `nevpt2-cbs`, from the NEVPT2 `points` and the composite's parts at a few of their lengths."""
    atom, lines = molecule.atom, []
    ground_term = Fragments(atom, next(iter(plain[0][atom])), proton=False)
    for curve, limit, arrives in _sound_curves(atom, points, plain):
        r, energies = np.array([point.r for point in curve]), _energies(curve)
        limit = limit or ground_term
        far = limit.energy(*better) - (energies[-1] if arrives else limit.energy(*plain))
        state = curve[0].molecular_state
        own = {each.r: each for each in corrections if each.molecular_state == state and each.converged}
        known = {
            length: composite(own[length]) - energy for length, energy in zip(r, energies, strict=True) if length in own
        }
        if len(known) < FEWEST_CORRECTIONS:
            lines += _lines(molecule, curve, energies + far)
            continue
        if arrives:
            known[distance(atom, PARTED)] = far
        lines += _lines(molecule, curve, energies + _interpolated(known, r, arrives))
    return lines
