"""A species of a reaction: a hydride, an atom, hydrogen, any of their ions and isotopologues, or the electron."""

from collections import Counter
from dataclasses import dataclass, field

from workbench.core.molecule import Atom, Isotopes, Molecule

HYDROGENS = {1: "H", 2: "D", 3: "T"}  # by their mass numbers
ELECTRON = "E"  # as an element, in the manner of Cantera and Chemkin


@dataclass(frozen=True)
class Gas:
    name: str = field(compare=False)  # as the user spelled it
    element: str  # of its central atom. Empty for hydrogen's own species and the electron
    hydrogens: tuple[int, ...]  # their mass numbers, from the lightest
    charge: int
    mass_number: int | None = None  # of its central atom, if it is named

    @property
    def fragment(self) -> Molecule | Atom | None:
        """The hydride or the atom that it is. None without a central atom."""
        if not self.element:
            return None
        atom = Atom(self.element, self.charge)
        return Molecule(atom, ("H",) * len(self.hydrogens)) if self.hydrogens else atom

    @property
    def isotopes(self) -> Isotopes:
        return Isotopes.of(self.mass_number, self.hydrogens)

    @property
    def composition(self) -> dict[str, int]:
        """How many it has of each element. A cation has −1 of the electron."""
        counts = Counter([self.element] * bool(self.element) + [HYDROGENS[each] for each in self.hydrogens])
        return {**counts, ELECTRON: -self.charge} if self.charge else dict(counts)
