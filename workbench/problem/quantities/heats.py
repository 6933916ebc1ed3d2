"""Heats of formation, bond energies and affinities as sums of the model's levels.

    ΔfH(XHₙ^q, T) = ΔfH(X, T) + n ΔfH(H, T) + H(XHₙ^q, T) − H(X, T) − n H(H, T)

Each H counts from the neutral atoms in their lowest J levels at 0 K, with the electrons at rest.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from workbench.core.molecule import Atom, Isotopes, Molecule
from workbench.core.thermal import TRANSLATION
from workbench.errors import InputError
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.parts import Part, Quantity
from workbench.problem.quantities.zero_point import vibrating_level
from workbench.reference.atoms import fine_structure, ion_energy, is_known_ion, spin_orbit_depth
from workbench.reference.elements import formation
from workbench.reference.increments import increment
from workbench.reference.ion_limits import hydrogen_energy
from workbench.reference.reactions import WARM, Fragment, reaction_of

Placed = tuple[Species, Level]
Grounds = Callable[[Molecule], Placed | None]  # the ground state of each molecule that the fit has


@dataclass(frozen=True)
class Enthalpy:
    """A part that the model calculates, plus what is known."""

    part: Part | None
    known: float


def _needed(value: float | None, lack: str) -> float:
    if value is None:
        raise InputError(lack)
    return value


def _warming(fragment: Fragment, warm: bool) -> float:
    return _needed(increment(fragment), f"the vibrations of {fragment} are not bundled") if warm else 0.0


def _depth(species: Species, level: Level) -> float:
    """How far its lowest spin–orbit level lies below the model's: as its rows have it, or else by the atom's ζ."""
    if not species.molecule.diatomic:
        return 0.0
    stated = [row.depth for row, own in species.rows if own and own.state == level.state and row.depth is not None]
    return stated[0] if stated else spin_orbit_depth(species.molecule.atom, level.state)


def _of_molecule(placed: Placed, warm: bool) -> Enthalpy:
    (species, level), molecule = placed, placed[0].molecule
    part, zero_point = vibrating_level(species, level, Isotopes())
    known = _needed(zero_point, f"the zero-point energy of {molecule} {level.state} is not known")
    known += _needed(ion_energy(molecule.atom), f"the energy of {molecule.atom} is not bundled")
    known += fine_structure(molecule.atom)[0] - _depth(species, level)
    return Enthalpy(part, known + _warming(molecule, warm))


def _of_fragment(fragment: Fragment, grounds: Grounds, warm: bool) -> Enthalpy:
    if isinstance(fragment, Atom):
        energy = ion_energy(fragment) if is_known_ion(fragment) else None
        return Enthalpy(
            None, _needed(energy, f"no reliable energy of {fragment} is bundled") + _warming(fragment, warm)
        )
    if (placed := grounds(fragment)) is None:
        raise InputError(f"the fit has no {fragment}")
    return _of_molecule(placed, warm)


def _of_formation(placed: Placed, warm: bool) -> Quantity:
    molecule, own = placed[0].molecule, _of_molecule(placed, warm)
    element, lack = molecule.atom.element, f"the atom's heat at {298 if warm else 0} K is not bundled"
    atom = _needed(formation(element, warm), lack) - _warming(Atom(element), warm)
    hydrogen = _needed(formation("H", warm), lack) - (TRANSLATION if warm else 0.0)
    return Quantity(own.part, None, own.known + atom + len(molecule.ligands) * hydrogen, element)


def quantity_of(kind: str, placed: Placed, grounds: Grounds) -> Quantity:
    """A quantity of this `kind`, of the molecule that is `placed` in a state. Its partners are in their `grounds`.

    It raises an InputError that says what is lacking, if anything is.
    """
    molecule, warm = placed[0].molecule, kind in WARM
    if not molecule.is_hydride:
        raise InputError("only hydrides have their thermochemistry")
    if (reaction := reaction_of(kind, molecule)) is None:
        return _of_formation(placed, warm)
    start, end = (
        _of_molecule(placed, warm) if each == molecule else _of_fragment(each, grounds, warm)
        for each in (reaction.start, reaction.end)
    )
    if reaction.hydrogen is not None:
        hydrogen = hydrogen_energy(reaction.hydrogen) + (TRANSLATION if warm else 0.0)
        end = replace(end, known=end.known + hydrogen)
    return Quantity(end.part, start.part, end.known - start.known)
