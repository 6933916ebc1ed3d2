"""Heats of formation, bond energies and affinities as sums of the model's levels.

    ΔfH(XHₙ^q, T) = ΔfH(X, T) + n ΔfH(H, T) + H(XHₙ^q, T) − H(X, T) − n H(H, T)

Each H counts from the neutral atoms in their lowest J levels at 0 K, with the electrons at rest.
"""

from collections.abc import Callable
from dataclasses import replace

from workbench.core.diatomic.fine_structure import LOWEST
from workbench.core.gas import Gas
from workbench.core.molecule import Atom, Isotopes, Molecule
from workbench.core.thermal import TRANSLATION
from workbench.errors import InputError
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.effects import Effect
from workbench.problem.quantities.parts import Gap, Quantity
from workbench.problem.quantities.zero_point import vibrating_level
from workbench.reference.atoms import fine_structure, ion_energy, is_known_ion, spin_orbit_depth
from workbench.reference.elements import formation, heat_of_hydrogen
from workbench.reference.ion_limits import hydrogen_energy
from workbench.reference.partitions import classical_increment, increment
from workbench.reference.reactions import WARM, Fragment, reaction_of

Placed = tuple[Species, Level]
Grounds = Callable[[Molecule], Placed | None]  # the ground state of each molecule that the fit has


def _needed(value: float | None, lack: str) -> float:
    if value is None:
        raise InputError(lack)
    return value


def _warmed(cold: Quantity, fragment: Fragment, isotopes: Isotopes, warm: bool) -> Quantity:
    """The enthalpy of a `fragment` that is `cold`, and if it is to be `warm` that at 298.15 K."""
    if not warm:
        return cold
    gain = _needed(increment(fragment, isotopes), f"the vibrations of {fragment} are not bundled")
    if isinstance(fragment, Atom):
        return cold.shifted(gain)
    return cold.shifted(gain, (Effect("warming", fragment), gain - classical_increment(fragment)))


def _to_the_lowest_component(centre: Quantity, species: Species, level: Level) -> Quantity:
    """The lowest spin–orbit level: as the coupled curves have it, else as the rows do, or else by the atom's ζ."""
    if species.system.model.spin_orbit and species.system.multiplet(level.state):
        return centre.with_gap(Gap(level, LOWEST))
    if not species.molecule.diatomic:
        return centre
    stated = [row.depth for row, own in species.rows if own and own.state == level.state and row.depth is not None]
    return centre.shifted(-(stated[0] if stated else spin_orbit_depth(species.molecule.atom, level.state)))


def _of_molecule(placed: Placed, isotopes: Isotopes, warm: bool) -> Quantity:
    (species, level), molecule = placed, placed[0].molecule
    if (lowest := vibrating_level(species, level, isotopes)) is None:
        raise InputError(f"the zero-point energy of {molecule} {level.state} is not known")
    ion = _needed(ion_energy(molecule.atom), f"the energy of {molecule.atom} is not bundled")
    lowest = _to_the_lowest_component(lowest, species, level).shifted(ion + fine_structure(molecule.atom)[0])
    return _warmed(lowest, molecule, isotopes, warm)


def _of_fragment(fragment: Fragment, grounds: Grounds, isotopes: Isotopes, warm: bool) -> Quantity:
    if isinstance(fragment, Atom):
        energy = ion_energy(fragment) if is_known_ion(fragment) else None
        cold = Quantity(None, offset=_needed(energy, f"no reliable energy of {fragment} is bundled"))
        return _warmed(cold, fragment, Isotopes(), warm)
    if (placed := grounds(fragment)) is None:
        raise InputError(f"the fit has no {fragment}")
    return _of_molecule(placed, isotopes, warm)


def _from_the_elements(own: Quantity, element: str, hydrogens: tuple[int, ...], warm: bool) -> Quantity:
    """The heat of formation of an `element`'s atom with some `hydrogens`, which has this `own` enthalpy."""
    atom = _needed(formation(element, warm), f"the heat of formation of {element} is not bundled")
    atom -= _warmed(Quantity(None), Atom(element), Isotopes(), warm).offset
    of_the_hydrogens = sum(heat_of_hydrogen((each,), 0, warm) - (TRANSLATION if warm else 0.0) for each in hydrogens)
    return replace(own.shifted(atom + of_the_hydrogens), element=element)


def heat_of(gas: Gas, grounds: Grounds, warm: bool) -> Quantity:
    """The heat of formation of any `gas`, at 298.15 K if `warm` and else at 0 K. A molecule is in its `grounds`."""
    if gas.fragment is None:
        return Quantity(None, offset=heat_of_hydrogen(gas.hydrogens, gas.charge, warm))
    return _from_the_elements(_of_fragment(gas.fragment, grounds, gas.isotopes, warm), gas.element, gas.hydrogens, warm)


def isotopes_in(fragment: Fragment, molecule: Molecule, isotopes: Isotopes) -> Isotopes:
    """Those of a `fragment` of a `molecule` with these `isotopes`. The lightest hydrogen leaves, and ¹H joins."""
    hydrogens = isotopes.each(len(molecule.ligands))
    more = (len(fragment.ligands) if isinstance(fragment, Molecule) else 0) - len(hydrogens)
    return Isotopes.of(isotopes.atom, (1, *hydrogens) if more > 0 else hydrogens[-more:])


def quantity_of(kind: str, placed: Placed, grounds: Grounds, isotopes: Isotopes) -> Quantity:
    """A quantity of this `kind`, of the molecule that is `placed` in a state. Its partners are in their `grounds`.

    It raises an InputError that says what is lacking, if anything is.
    """
    molecule, warm = placed[0].molecule, kind in WARM
    if not molecule.is_hydride:
        raise InputError("only hydrides have their thermochemistry")
    own, hydrogens = _of_molecule(placed, isotopes, warm), isotopes.each(len(molecule.ligands))
    if (reaction := reaction_of(kind, molecule)) is None:
        return _from_the_elements(own, molecule.atom.element, hydrogens, warm)
    start, end = (
        own if each == molecule else _of_fragment(each, grounds, isotopes_in(each, molecule, isotopes), warm)
        for each in (reaction.start, reaction.end)
    )
    if reaction.hydrogen is not None:
        leaving = hydrogens[0] if reaction.start == molecule else 1
        end = end.shifted(hydrogen_energy(reaction.hydrogen, leaving) + (TRANSLATION if warm else 0.0))
    return end - start
