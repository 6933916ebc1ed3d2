"""From the parts that PySCF gave to the lines of a table of moments.

    moment(R) = CASSCF(R) + Δ(R)

Δ is what the full CI changes. It is known at a few lengths for the low states, and fades to 0 as the atoms part.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np
from pyscf.data.nist import AU2DEBYE, BOHR, HARTREE2WAVENUMBER

from workbench.ab_initio.curves.curve_lines import FEWEST_CORRECTIONS
from workbench.ab_initio.curves.larger_ci import HIGHER_ORDERS, TWO_ELECTRON, ZETA
from workbench.ab_initio.curves.nevpt2 import PARTED, distance
from workbench.ab_initio.molecules import Parts
from workbench.core.arrays import Array
from workbench.core.molecule import Molecule, State
from workbench.core.moments import DIPOLE, L_PLUS, L_PLUS_SLOPE, SPIN_ORBIT, Element, Pair, in_order, joins

# The column of each operator, and its atomic unit in the unit of that column.
HEADERS = {
    DIPOLE: ("dipole (D)", AU2DEBYE),
    L_PLUS: ("L+", 1.0),
    L_PLUS_SLOPE: ("L+ slope (1/angstrom)", 1 / BOHR),
    SPIN_ORBIT: ("spin-orbit (zeta)", 1.0),
    TWO_ELECTRON: ("spin-orbit (cm-1)", HARTREE2WAVENUMBER),
}
COLUMNS = ("molecule", "bra", "ket", "method", "r", *(header for header, _ in HEADERS.values()))

ByLength = dict[float, dict[State, Parts]]


def _by_length(points: list[Parts]) -> ByLength:
    found: ByLength = {}
    for point in sorted(points, key=lambda point: point.r or 0.0):
        found.setdefault(point.r or 0.0, {})[point.molecular_state] = point
    return found


def _values(points: ByLength, operator: str, bra: State, ket: State, zeta: float) -> dict[float, float]:
    """An element at each length. The spin–orbit operator is in units of `zeta`."""
    unit = zeta if operator == SPIN_ORBIT else 1.0
    return {r: states[bra].moments.get(str(ket), {}).get(operator, 0.0) / unit for r, states in points.items()}


def _fading(known: dict[float, float], parted: float, r: Array) -> Array:
    """Δ at the lengths `r`, from where it is `known`. It is 0 where the atoms have `parted`."""
    return Element(np.array([*known, parted]), np.array([*known.values(), 0.0])).at(r)


def _columns(casscf: ByLength, ci: ByLength, pair: Pair, zeta_of_the_ci: float, parted: float) -> dict[str, Array]:
    """Each operator's element of a `pair`, at the lengths of the CASSCF. `ci` has the lengths that correct it."""
    r, bra, found = np.array(list(casscf)), pair[0], {}
    for operator in (each for each in (DIPOLE, L_PLUS, L_PLUS_SLOPE, SPIN_ORBIT) if joins(each, *pair)):
        plain = _values(casscf, operator, *pair, casscf[r[-1]][bra].hartree[ZETA])
        better = _values(ci, operator, *pair, zeta_of_the_ci)
        changes = {length: better[length] - plain[length] for length in better}
        found[operator] = np.array(list(plain.values())) + _fading(changes, parted, r)
    own = {length: states[bra].hartree for length, states in ci.items() if pair == (bra, bra)}
    if known := {length: parts[TWO_ELECTRON] for length, parts in own.items() if TWO_ELECTRON in parts}:
        found[TWO_ELECTRON] = _fading(known, parted, r)
    return found


def moment_lines(molecule: Molecule, points: list[Parts], zeta_of_the_ci: float) -> Iterator[dict[str, str]]:
    """One line for each length and each pair of states that has any element, from the `points` of the larger CI."""
    casscf = _by_length([each for each in points if ZETA in each.hartree])
    # A state that the full CI has lost has no moments, not even its own dipole.
    every_ci = _by_length([each for each in points if HIGHER_ORDERS in each.hartree and each.moments])
    for bra, ket in (in_order(*pair) for pair in combinations_with_replacement(casscf[max(casscf)], 2)):
        ci = {length: states for length, states in every_ci.items() if bra in states and ket in states}
        ci = ci if len(ci) >= FEWEST_CORRECTIONS else {}
        columns = _columns(casscf, ci, (bra, ket), zeta_of_the_ci, distance(molecule.atom, PARTED))
        names = {"molecule": str(molecule), "bra": bra.name, "ket": ket.name, "method": "CI" if ci else "CASSCF"}
        for k, length in enumerate(casscf if columns else ()):
            cells = {HEADERS[name][0]: f"{HEADERS[name][1] * own[k]:z.4f}" for name, own in columns.items()}
            yield names | {"r": f"{length:.3f}"} | cells
