"""Atoms, molecules and states: the names of things, with no energies."""

from dataclasses import dataclass
from functools import cached_property

# Each period from the second on, in order of valence electrons.
PERIODS = (
    ("Li", "Be", "B", "C", "N", "O", "F", "Ne"),
    ("Na", "Mg", "Al", "Si", "P", "S", "Cl", "Ar"),
    ("K", "Ca", "Ga", "Ge", "As", "Se", "Br", "Kr"),
    ("Rb", "Sr", "In", "Sn", "Sb", "Te", "I", "Xe"),
    ("Cs", "Ba", "Tl", "Pb", "Bi", "Po", "At", "Rn"),
)
ELEMENTS = {symbol: (period, n) for period, row in enumerate(PERIODS, 2) for n, symbol in enumerate(row, 1)}
LIGANDS = ("H", "F", "Cl", "Br", "I", "X")  # each brings one σ orbital and one electron; X is any such ligand


@dataclass(frozen=True)
class Atom:
    """A central atom. It carries the whole charge of its molecule."""

    element: str
    charge: int = 0

    @property
    def period(self) -> int:
        """The atom's row of the periodic table."""
        return ELEMENTS[self.element][0]

    @property
    def group(self) -> int:
        """The atom's column of the periodic table, numbered from 1 to 18."""
        place = ELEMENTS[self.element][1]
        return place if place <= 2 else place + 10

    @property
    def electrons(self) -> int:
        """The number of its valence electrons."""
        return ELEMENTS[self.element][1] - self.charge

    @property
    def is_treated(self) -> bool:
        """Whether the valence methods take it: it has 2 to 7 valence electrons."""
        return 2 <= self.electrons <= 7

    @property
    def is_half_filled(self) -> bool:
        """Whether it is s²p³, of which no term is split in first order."""
        return self.electrons == 5

    @property
    def neighbours(self) -> list["Atom"]:
        """The atoms of the same charge to either side in its period."""
        row = PERIODS[self.period - 2]
        return [Atom(row[row.index(self.element) + step], self.charge) for step in (-1, 1)]

    @property
    def valence(self) -> int:
        """The number of hydrogens in its saturated hydride."""
        return min(self.electrons, 8 - self.electrons)

    def __str__(self) -> str:
        return self.element + "+" * self.charge + "-" * -self.charge


@dataclass(frozen=True)
class Molecule:
    atom: Atom
    ligands: tuple[str, ...]  # in the order of LIGANDS

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of ligand, each once."""
        return tuple(dict.fromkeys(self.ligands))

    @property
    def takes_a_baseline(self) -> bool:
        """Whether its computed energies can be corrected. A diatomic such as BeH⁺ is treated only in that way."""
        return self.is_hydride and (self.atom.is_treated or (self.diatomic and self.atom.electrons == 1))

    @cached_property
    def layout(self) -> tuple[int, ...]:
        """How many ligands there are of each kind: (4,) for CH₄, (3, 1) for CH₃Cl."""
        return tuple(self.ligands.count(kind) for kind in self.kinds)

    @property
    def is_hydride(self) -> bool:
        """Whether all its ligands are hydrogens."""
        return self.kinds == ("H",)

    @property
    def diatomic(self) -> bool:
        """Whether it has one ligand."""
        return len(self.ligands) == 1

    @property
    def periodic_order(self) -> tuple[int, ...]:
        """A key to sort by: along each period, then by the ligands, with a neutral before its cation and its anion."""
        return self.atom.period, self.atom.group, len(self.ligands), abs(self.atom.charge), -self.atom.charge

    def __str__(self) -> str:
        ligands = "".join(kind + (str(n) if n > 1 else "") for kind, n in zip(self.kinds, self.layout, strict=True))
        return self.atom.element + ligands + str(self.atom).removeprefix(self.atom.element)


@dataclass(frozen=True)
class State:
    """A degenerate state counts once, and root 1 is the lowest of its multiplicity and symmetry."""

    multiplicity: int
    symmetry: str
    root: int = 1

    @property
    def label(self) -> str:
        """The multiplicity and the symmetry, such as 3Sigma-, without the root."""
        return f"{self.multiplicity}{self.symmetry}"

    def with_root(self, root: int) -> "State":
        """The state of the same multiplicity and symmetry with this `root`."""
        return State(self.multiplicity, self.symmetry, root)

    @property
    def name(self) -> str:
        """What a table calls it: its label, after any higher root, as in (2)1Sigma+."""
        return f"({self.root}){self.label}" if self.root > 1 else self.label

    @property
    def spin(self) -> float:
        """S."""
        return (self.multiplicity - 1) / 2

    @property
    def Lambda(self) -> int:
        """The angular momentum about the axis of a linear molecule; 0 in any other."""
        return {"Pi": 1, "Delta": 2, "Phi": 3}.get(self.symmetry.partition("_")[0], 0)

    def __str__(self) -> str:
        return self.label if self.root == 1 else f"{self.label} root {self.root}"


@dataclass(frozen=True)
class Isotopes:
    """The mass numbers of a hydride's nuclei. None stands for the commonest isotope."""

    atom: int | None = None
    hydrogen: int | None = None  # the heaviest
    mixed: tuple[int, ...] = ()  # every hydrogen's, from the lightest, if they are unlike

    @classmethod
    def of(cls, atom: int | None, hydrogens: tuple[int, ...]) -> "Isotopes":
        """Those of a hydride with this `atom` and these `hydrogens`."""
        heaviest = max(hydrogens, default=1)
        return cls(
            atom, heaviest if heaviest > 1 else None, tuple(sorted(hydrogens)) if len(set(hydrogens)) > 1 else ()
        )

    def each(self, count: int) -> tuple[int, ...]:
        """The mass number of each of so many hydrogens, from the lightest."""
        return self.mixed or (self.hydrogen or 1,) * count

    @property
    def has_light_hydrogen(self) -> bool:
        """Whether it is ¹H. The other nucleus hardly moves a zero-point energy."""
        return self.hydrogen in (None, 1)

    @property
    def hydrogen_symbol(self) -> str:
        """H, D or T."""
        return {2: "D", 3: "T"}.get(self.hydrogen or 1, "H")
