"""Physics checks a user's computed table: how long a bond is, how stiff, how deep its well, and how smooth."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from workbench.core.arrays import Array
from workbench.core.diatomic.smoothness import roughness
from workbench.core.diatomic.vibrations import KINETIC
from workbench.core.molecule import Isotopes, Molecule, State
from workbench.core.notes import Note
from workbench.errors import InputError, TableError, listed
from workbench.problem.study.baselines.curve_points import as_arrays
from workbench.readers.tables.curves.points import Point
from workbench.readers.text.units import IN_EV, LENGTH_UNITS
from workbench.reference.masses import reduced_mass
from workbench.reference.minima import minimum, well_depth

Range = tuple[float, float]

# As shares of the CCSD(T) value. Hartree–Fock in a small basis lies within them, and no wrong unit does.
LENGTHS, STIFFNESSES, DEPTHS = (0.75, 1.35), (0.52, 1.9), (0.4, 1.5)
# For any bound state of any hydride, in Å, eV/Å² and eV.
ANY_LENGTH, ANY_STIFFNESS, ANY_DEPTH = (0.7, 2.8), (2.5, 100.0), (0.1, 30.0)
NEAREST = 5  # points around the lowest, through which a cubic gives the force constant
BOND_REGION = 1.5  # times the bond length. Within it, no bundled ground state is rougher than 0.005 eV
FAILED = 0.02  # eV of roughness, in the bond region of a ground state. One point 0.03 eV off brings as much
STEEP = 0.01  # of its height: a point high on the inner wall may miss by so much more
WEAK = 0.4  # eV: however shallow a well, a method may miss its depth by this much
NO_CROSSING = 10.0  # eV of roughness, far beyond what an avoided crossing brings. A total energy of 0 does
KINK = 0.06  # eV of roughness, anywhere else. One point 0.1 eV off brings as much


def _expected(shares: Range, known: float | None, otherwise: Range) -> Range:
    return (shares[0] * known, shares[1] * known) if known else otherwise


def _is_within(value: float, expected: Range) -> bool:
    return expected[0] <= value <= expected[1]


def _units_that_fit(value: float, size_as_read: float, units: Mapping[str, float], expected: Range) -> list[str]:
    return [name for name, size in units.items() if _is_within(value / size_as_read * size, expected)]


def known_depth(molecule: Molecule, state: State) -> float | None:
    """How far below its atoms CCSD(T) puts a `state`, if the bundled table has it."""
    ours, ground, depth = minimum(molecule, state), minimum(molecule), well_depth(molecule)
    return depth - (ours.energy - ground.energy) if ours and ground and depth else None


def is_a_likely_depth(molecule: Molecule, state: State, depth: float) -> bool:
    """Whether a `state` can lie at this `depth` below its atoms."""
    known = known_depth(molecule, state)
    is_near = known is not None and depth > ANY_DEPTH[0] and abs(depth - known) < WEAK
    return is_near or _is_within(depth, _expected(DEPTHS, known, ANY_DEPTH))


def refuse_an_unlikely_depth(molecule: Molecule, state: State, depth: float, points: list[Point]) -> None:
    """A `state` of these `points`, at this `depth` below its atoms, must be about as stable as CCSD(T) has it."""
    known, unit = known_depth(molecule, state), points[0].units.energy
    if not known or is_a_likely_depth(molecule, state, depth):
        return
    remedy = "Check what the energies count from, and the label of the state."
    fitting = _units_that_fit(depth, IN_EV[unit], IN_EV, _expected(DEPTHS, known, ANY_DEPTH))
    if fitting and len(points) == 1:  # the stiffness of a curve has borne its unit out
        remedy = f"It would fit in {listed(fitting, 'or')}: give the unit in the header. Or check what it counts from."
    raise InputError(
        f"read in {unit}, {molecule} {state} lies {depth:.3g} eV below its separated atoms, and about {known:.2g} is "
        f"expected. {remedy}"
    )


def _known_stiffness(molecule: Molecule, known: Point | None) -> float | None:
    if known is None or not known.frequencies:
        return None
    return reduced_mass(molecule, Isotopes()) * (known.frequencies[0] * IN_EV["cm-1"]) ** 2 / (2 * KINETIC)


def _bottom(r: Array, energies: Array) -> tuple[float, float] | None:
    """The length and the force constant of the minimum. None if the lowest point is the first or the last."""
    lowest = int(energies.argmin())
    if lowest in (0, len(r) - 1):
        return None
    near = np.argsort(abs(np.log(r / r[lowest])))[:NEAREST]
    x = 1 - r[lowest] / r[near]
    cubic = np.polynomial.Polynomial.fit(x, energies[near] - energies[lowest], 3)
    fine = np.linspace(x.min(), x.max(), 200)
    least = fine[cubic(fine).argmin()]
    length = r[lowest] / (1 - least)
    return float(length), float(cubic.deriv(2)(least) * r[lowest] ** 2 / length**4)


def _wrong_units(molecule: Molecule, state: State, points: list[Point]) -> list[str]:
    """What is unlikely in the length and the stiffness of the bond, each with the unit that would explain it."""
    r, energies = as_arrays(points)
    known, units, faults = minimum(molecule, state), points[0].units, []
    length, stiffness = (r[0], 0.0) if len(r) == 1 else _bottom(r, energies) or (0.0, 0.0)
    expected, size = _expected(LENGTHS, known.r if known else None, ANY_LENGTH), LENGTH_UNITS[units.length]
    if length and not _is_within(length, expected):
        fitting = _units_that_fit(length, size, LENGTH_UNITS, expected)
        fault = f"its bond is {length:.3g} angstrom long, and {expected[0]:.2g} to {expected[1]:.2g} is expected"
        if not fitting:
            return [f"{fault}. Check the lengths and the molecule."]
        faults.append(f"{fault}. If the lengths are in {fitting[0]}, head them r ({fitting[0]}).")
        stiffness *= (size / LENGTH_UNITS[fitting[0]]) ** 2
    expected = _expected(STIFFNESSES, _known_stiffness(molecule, known) if stiffness else None, ANY_STIFFNESS)
    if stiffness and not _is_within(stiffness, expected):
        fitting = _units_that_fit(stiffness, IN_EV[units.energy], IN_EV, expected)
        remedy = f"If the energies are in {listed(fitting, 'or')}, say so in their headers, or give the recipe a unit."
        faults.append(
            f"its well is far too {'flat' if stiffness < expected[0] else 'steep'}. "
            f"{remedy if fitting else 'Check the energies around its minimum, and their unit.'}"
        )
    return faults


def refuse_wrong_units(molecule: Molecule, state: State, points: list[Point]) -> None:
    """The `points` of the lowest `state` must make a likely bond. One failed point must not pass for a wrong unit."""
    faults = _wrong_units(molecule, state, points)
    if faults and len(points) > NEAREST:
        r, energies = as_arrays(points)
        roughest = int(roughness(r, energies, float(np.median(r))).argmax())
        others = points[:roughest] + points[roughest + 1 :]
        if _bottom(*as_arrays(others)) and not _wrong_units(molecule, state, others):
            raise _failed(molecule, state, points[roughest])
    if faults:
        units = points[0].units
        read = f"read in {units.length} and {units.energy}, {molecule} {state} cannot be right"
        raise InputError(f"{read}: {' And '.join(faults)}")


def _failed(molecule: Molecule, state: State, point: Point) -> TableError:
    return TableError(
        f"{point.place}: the curve of {molecule} {state} is not smooth at r = {point.r:.3g} angstrom. A point failed "
        f"there, or the scan jumps. Compute it again or remove it; or if it must stay, give its doubt in a column kink."
    )


def with_its_kinks(
    molecule: Molecule, state: State, points: list[Point], r0: float, is_ground: bool, warnings: list[Note]
) -> list[Point]:
    """The `points` of a curve, with the worst marked if it is rough. Near its length `r0`, a ground state may not be.

    An excited curve is refused only for a wild point, since an avoided crossing bends it sharply too.
    """
    if len(points) == 1 or any(point.kink for point in points):
        return points
    r, energies = as_arrays(points)
    on_the_wall = (energies - energies.min()) * (r < r[energies.argmin()])
    rough = roughness(r, energies, r0) - STEEP * on_the_wall
    worst = int(rough.argmax())
    if rough[worst] > NO_CROSSING or (is_ground and r[worst] < BOND_REGION * r0 and rough[worst] > FAILED):
        raise _failed(molecule, state, points[worst])
    if rough[worst] < KINK:
        return points
    text = (
        f"{points[worst].place}: the curve of {molecule} {state} has a kink of {rough[worst]:.2f} eV at r = "
        f"{r[worst]:.3g} angstrom, so distrust its constants. Unless two states cross there, a point failed or the "
        f"scan jumps: compute it again or remove it."
    )
    warnings.append(Note("kink", text, [molecule], state))
    return [replace(point, kink=float(rough[worst])) if k == worst else point for k, point in enumerate(points)]
