"""From the parts that PySCF gave to the lines of a table of moments.

    moment(R) = CASSCF(R) + Δ(R)

Δ is what the full CI changes. It is known at a few lengths for the low states, and fades to 0 as the atoms part.
"""

from collections.abc import Iterator

import numpy as np
from pyscf.data.nist import AU2DEBYE, BOHR, HARTREE2WAVENUMBER

from workbench.ab_initio.curves.curve_lines import FEWEST_CORRECTIONS
from workbench.ab_initio.curves.larger_ci import HIGHER_ORDERS, SCREENING, ZETA
from workbench.ab_initio.curves.nevpt2 import PARTED, distance
from workbench.ab_initio.curves.spin_other_orbit import SPIN_OTHER_ORBIT
from workbench.ab_initio.molecules import Computed, Parts
from workbench.core.arrays import Array
from workbench.core.molecule import Molecule, State
from workbench.core.moments import DIPOLE, L_PLUS, L_PLUS_SLOPE, SPIN_ORBIT, Element, Pair, by_lambda, joins, pairs

# The column of each operator, and its atomic unit in the unit of that column.
HEADERS = {
    DIPOLE: ("dipole (D)", AU2DEBYE),
    L_PLUS: ("L+", 1.0),
    L_PLUS_SLOPE: ("L+ slope (1/angstrom)", 1 / BOHR),
    SPIN_ORBIT: ("spin-orbit (zeta)", 1.0),
    SPIN_OTHER_ORBIT: ("spin-orbit (cm-1)", HARTREE2WAVENUMBER),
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
    return found


def _by_the_bond(state: State, points: list[Parts], r: Array, one_electron: Array, atom: Parts) -> dict[float, float]:
    """What the bond adds to the spin–other-orbit part of a `state`, at each length where that was computed.

    The `atom`'s own is in the measured ζ already. `one_electron` is the state's element at `r`, in units of ζ.
    """
    of_the_atom = atom.hartree[SCREENING] * atom.hartree[ZETA] * one_electron
    own = [each for each in points if SPIN_OTHER_ORBIT in each.hartree and each.molecular_state == state]
    by_length = {each.r or 0.0: each.hartree[SPIN_OTHER_ORBIT] for each in own}
    return {length: by_length[length] - np.interp(length, r, of_the_atom) for length in sorted(by_length)}


def moment_lines(
    molecule: Molecule, points: list[Parts], atom: Parts, curves: list[Computed]
) -> Iterator[dict[str, str]]:
    """One line for each length and each pair of states that has any element, from the `points` of the larger CI.

    `atom` has the coupling of the free atom. A pair's lines end where either of its `curves` is cut off.
    """
    ends = {(point.state, point.root): point.r or 0.0 for point in curves}  # each runs from the inside out
    casscf = _by_length([each for each in points if ZETA in each.hartree])
    # A state that the full CI has lost has no moments, not even its own dipole.
    every_ci = _by_length([each for each in points if HIGHER_ORDERS in each.hartree and each.moments])
    r, parted = np.array(list(casscf)), distance(molecule.atom, PARTED)
    for bra, ket in pairs(sorted(casscf[max(casscf)], key=by_lambda)):
        ci = {length: states for length, states in every_ci.items() if bra in states and ket in states}
        ci = ci if len(ci) >= FEWEST_CORRECTIONS else {}
        columns = _columns(casscf, ci, (bra, ket), atom.hartree[ZETA], parted)
        if bra == ket and (added := _by_the_bond(bra, points, r, columns.get(SPIN_ORBIT, 0 * r), atom)):
            columns[SPIN_OTHER_ORBIT] = _fading(added, parted, r)
        names = {"molecule": str(molecule), "bra": bra.name, "ket": ket.name, "method": "CI" if ci else "CASSCF"}
        end = min(ends[state.label, state.root] for state in (bra, ket))
        for k, length in enumerate(length for length in casscf if columns and length <= end):
            cells = {HEADERS[name][0]: f"{HEADERS[name][1] * own[k]:z.4f}" for name, own in columns.items()}
            yield names | {"r": f"{length:.3f}"} | cells
