"""The masses of isotopologues, from the package periodictable."""

from fractions import Fraction
from functools import cache

from workbench.core.molecule import Isotopes, Molecule
from workbench.errors import InputError, listed


@cache
def mass_number(symbol: str, number: int | None) -> int:
    """The `number` of an isotope of the element with this `symbol`, or with None that of its commonest."""
    import periodictable

    element = periodictable.elements.symbol(symbol)
    if number is None:
        return max(element.isotopes, key=lambda each: element[each].abundance)
    if number not in element.isotopes:
        natural = [f"{each}{symbol}" for each in element.isotopes if element[each].abundance]
        raise InputError(f"{symbol} has no isotope {number}. The natural ones are {listed(natural)}.")
    return number


@cache
def _mass(symbol: str, number: int | None) -> float:
    import periodictable

    return periodictable.elements.symbol(symbol)[mass_number(symbol, number)].mass


def nuclei(element: str, mass_number: int | None, hydrogens: tuple[int, ...]) -> list[float]:
    """The masses, in u, of an atom of an `element`, if one is named, and then of these `hydrogens`."""
    return [*([_mass(element, mass_number)] if element else []), *(_mass("H", each) for each in hydrogens)]


def molar_mass(element: str, number: int | None, hydrogens: tuple[int, ...]) -> float:
    """Their sum. An `element` with no mass `number` has its natural mean."""
    import periodictable

    mean = periodictable.elements.symbol(element).mass if element and number is None else 0.0
    return mean + sum(nuclei("" if mean else element, number, hydrogens))


def nuclear_degeneracy(element: str, number: int) -> int:
    """2I + 1 of an isotope of an `element`, with this mass `number`."""
    import periodictable

    isotope = periodictable.elements.symbol(element)[number]
    _ = isotope.neutron  # the spins are loaded with this table
    return int(2 * Fraction(getattr(isotope, "nuclear_spin", None) or 0) + 1)


def masses(molecule: Molecule, isotopes: Isotopes) -> tuple[float, float]:
    """The masses of a diatomic's two atoms, in u. They are atomic and not nuclear masses, as is usual."""
    return _mass(molecule.atom.element, isotopes.atom), _mass("H", isotopes.hydrogen)


@cache
def reduced_mass(molecule: Molecule, isotopes: Isotopes) -> float:
    """The reduced mass of a diatomic, in u."""
    atom, hydrogen = masses(molecule, isotopes)
    return atom * hydrogen / (atom + hydrogen)


def isotope_share(molecule: Molecule, isotopes: Isotopes) -> float:
    """How much these `isotopes` change what falls as 1/mass: 0 for the commonest, and about 1 for a deuteride."""
    if not molecule.diatomic:
        hydrogens = isotopes.each(len(molecule.ligands))
        return sum(each > 1 for each in hydrogens) / len(hydrogens)
    return 2 * abs(1 - reduced_mass(molecule, Isotopes()) / reduced_mass(molecule, isotopes))


def centre_of_mass(molecule: Molecule, isotopes: Isotopes) -> float:
    """Where it lies in a diatomic, as a share of the way from the central atom to the hydrogen."""
    atom, hydrogen = masses(molecule, isotopes)
    return hydrogen / (atom + hydrogen)


def same_isotopologue(molecule: Molecule, one: Isotopes, other: Isotopes) -> bool:
    """Whether a `molecule` is the same with `one` set of isotopes and the `other`. XHₙ feels only its hydrogens."""
    if not molecule.diatomic:
        return one.each(len(molecule.ligands)) == other.each(len(molecule.ligands))
    return one == other or masses(molecule, one) == masses(molecule, other)
