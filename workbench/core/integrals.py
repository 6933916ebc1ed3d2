"""The one table of integrals. Nothing else may infer what an integral is from the letters of its name."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from workbench.core.molecule import LIGANDS


class Kind(Enum):
    BOND = auto()  # between the atom and one ligand
    BETWEEN_HYDROGENS = auto()
    SLATER = auto()  # of the free atom
    TERM_SHIFT = auto()  # what bonding does to a term of the atom. Formulas show it only where a recipe names it
    SHIFT = auto()  # of a computed baseline
    ORBITAL_LEVEL = auto()  # of the atom, in the orbital model
    ORBITAL_BOND = auto()


@dataclass(frozen=True)
class Definition:
    name: str
    kind: Kind
    start: float  # where a free integral starts: a round figure near Stehn's, Voge's or Van Vleck's
    spread: float  # how far the seeded starts stray from that
    phased: bool = False  # its sign follows the phase of an orbital, and is by convention that of `start`
    is_energy: bool = True  # an overlap is a pure number
    ligand: str = "H"


_OF_HYDRIDES: tuple[Definition, ...] = (
    Definition("K", Kind.BOND, -2.0, 0.5),
    Definition("K_s", Kind.BOND, 0.0, 0.5),
    Definition("K_sigma", Kind.BOND, 0.0, 0.3),
    Definition("J_s", Kind.BOND, -2.0, 0.5),
    Definition("J_s_sigma", Kind.BOND, -1.5, 0.6, phased=True),
    Definition("J_sigma", Kind.BOND, -2.2, 0.5),
    Definition("J_pi", Kind.BOND, 0.7, 0.2),
    Definition("K_HH", Kind.BETWEEN_HYDROGENS, -0.1, 0.1),
    Definition("J_HH", Kind.BETWEEN_HYDROGENS, -1.0, 0.3),
    Definition("I_sp", Kind.SLATER, 8.0, 1.0),
    Definition("F0_ss", Kind.SLATER, 0.0, 1.0),
    Definition("F0_sp", Kind.SLATER, 0.0, 1.0),
    Definition("F0_pp", Kind.SLATER, 0.0, 1.0),
    Definition("G1", Kind.SLATER, 2.2, 0.4),
    Definition("F2", Kind.SLATER, 0.2, 0.04),
    Definition("E_top", Kind.TERM_SHIFT, 0.0, 0.1),
    Definition("W_s", Kind.ORBITAL_LEVEL, -1.0, 0.5),
    Definition("W_p", Kind.ORBITAL_LEVEL, 0.0, 0.5),
    Definition("W_H", Kind.ORBITAL_BOND, 0.0, 0.5),
    Definition("Q_s", Kind.ORBITAL_BOND, 0.4, 0.2, phased=True),
    Definition("Q_sigma", Kind.ORBITAL_BOND, 1.0, 0.3, phased=True),
    Definition("T_s", Kind.ORBITAL_BOND, 0.05, 0.03, is_energy=False),
    Definition("T_sigma", Kind.ORBITAL_BOND, 0.05, 0.03, is_energy=False),
    Definition("C_s", Kind.ORBITAL_BOND, 0.05, 0.05),
    Definition("C_sigma", Kind.ORBITAL_BOND, 0.1, 0.05),
    Definition("C_pi", Kind.ORBITAL_BOND, 0.05, 0.05),
    Definition("D", Kind.ORBITAL_BOND, 0.05, 0.05),
    Definition("term_scale", Kind.SHIFT, 1.0, 0.1, is_energy=False),
    Definition("promoted_extra", Kind.SHIFT, 0.0, 0.1, is_energy=False),
)
_OF_HYDRIDES += tuple(
    Definition(f"d{each.name}", Kind.SHIFT, 0.0, 0.05) for each in _OF_HYDRIDES if each.kind is Kind.BOND
)
_OF_HYDRIDES += (
    Definition("zeta_scale", Kind.SHIFT, 1.0, 0.05, is_energy=False),
    Definition("dipole_scale", Kind.SHIFT, 1.0, 0.05, is_energy=False),
    Definition("tilt", Kind.SHIFT, 0.0, 0.05),
)


def _names(kind: Kind) -> tuple[str, ...]:
    return tuple(each.name for each in _OF_HYDRIDES if each.kind is kind)


# The operators of the models follow these orders.
BOND = _names(Kind.BOND)
BETWEEN_HYDROGENS = _names(Kind.BETWEEN_HYDROGENS)
SLATER = _names(Kind.SLATER)
TERM_SHIFTS = _names(Kind.TERM_SHIFT)
SHIFTS = _names(Kind.SHIFT)
ORBITAL_LEVELS = _names(Kind.ORBITAL_LEVEL)
ORBITAL_BOND = _names(Kind.ORBITAL_BOND)


def for_ligand(name: str, ligand: str) -> str:
    """Each kind of ligand has its own bond integrals. Hydrogen's bear the plain name, and chlorine's end in _Cl."""
    if ligand == "H":
        return name
    return f"W_{ligand}" if name == "W_H" else f"{name}_{ligand}"


def _for_every_ligand() -> dict[str, Definition]:
    table = {each.name: each for each in _OF_HYDRIDES}
    for ligand in LIGANDS[1:]:
        for name in BOND + ORBITAL_BOND:
            own = for_ligand(name, ligand)
            table[own] = replace(table[name], name=own, ligand=ligand)
    return table


INTEGRALS = _for_every_ligand()  # every integral that a recipe may name
