"""What each quantity of thermochemistry is the energy of. Electrons are at rest, and have no enthalpy."""

from dataclasses import dataclass, replace

from workbench.core.molecule import Atom, Molecule
from workbench.reference.atoms import ion_energy
from workbench.reference.ion_limits import hydrogen_energy
from workbench.reference.minima import lowest_level, minima

Fragment = Molecule | Atom
WARM = ("dHf298", "BDE298", "PA", "acidity")  # at 298.15 K; the others are at 0 K


@dataclass(frozen=True)
class Reaction:
    """start → end, and perhaps a hydrogen."""

    start: Molecule
    end: Fragment
    hydrogen: int | None = None  # its charge

    @property
    def molecules(self) -> list[Molecule]:
        return [each for each in (self.start, self.end) if isinstance(each, Molecule)]


def _changed(molecule: Molecule, hydrogens: int, charge: int) -> Fragment:
    """A molecule or an atom with so many more `hydrogens`, and so much more `charge`."""
    atom, count = replace(molecule.atom, charge=molecule.atom.charge + charge), len(molecule.ligands) + hydrogens
    return Molecule(atom, ("H",) * count) if count else atom


def _charge_that_leaves(molecule: Molecule) -> int:
    """An ion gives its charge to the hydrogen that leaves, if that costs less."""
    charge = molecule.atom.charge
    if abs(charge) != 1:
        return 0
    charged, neutral = _changed(molecule, -1, 0), _changed(molecule, -1, -charge)
    if isinstance(charged, Atom):
        keeping = ion_energy(charged)
    elif minima(charged) and minima(neutral):
        keeping = lowest_level(minima(charged)[0]) - lowest_level(minima(neutral)[0])
    else:
        return 0
    return charge if keeping is not None and hydrogen_energy(charge) < keeping else 0


def reaction_of(kind: str, molecule: Molecule) -> Reaction | None:
    """The reaction behind a quantity of this `kind`. None for any other kind, a heat of formation among them."""
    match kind:
        case "BDE0" | "BDE298":
            charge = _charge_that_leaves(molecule)
            return Reaction(molecule, _changed(molecule, -1, -charge), charge)
        case "IE":
            return Reaction(molecule, _changed(molecule, 0, +1))
        case "acidity":
            return Reaction(molecule, _changed(molecule, -1, -1), +1)
        case "EA":
            return Reaction(_as_molecule(_changed(molecule, 0, -1)), molecule)
        case "PA":
            return Reaction(_as_molecule(_changed(molecule, +1, +1)), molecule, +1)
    return None


def _as_molecule(fragment: Fragment) -> Molecule:
    assert isinstance(fragment, Molecule)
    return fragment
