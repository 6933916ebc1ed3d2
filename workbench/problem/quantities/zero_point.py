"""A state's lowest vibrational level: from its curve, its rows, its baseline, or the bundled table of minima."""

from workbench.core.molecule import Isotopes
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.quantities.parts import FromAtoms, LowestLevel, Part
from workbench.reference.masses import reduced_mass
from workbench.reference.minima import bundled_zero_point


def from_atoms(species: Species, level: Level) -> Part:
    """The energy of a `level` of this `species`, less that of its separated atoms."""
    return level if species.system.counts_from_atoms else FromAtoms(level)


def on_its_curve(species: Species, level: Level | None, isotopes: Isotopes) -> LowestLevel | None:
    """v = 0 of a `level` with these `isotopes`, if it has a curve that holds one."""
    curve = species.system.potential(level.state) if level else None
    if not (level and curve):
        return None
    mass = reduced_mass(species.molecule, isotopes)
    return LowestLevel(level, mass) if curve.lowest_level(mass) else None


def own_zero_point(species: Species, level: Level | None, isotopes: Isotopes) -> float | None:
    """The zero-point energy that the rows of a `species`, or else its baseline, give to the state of a `level`."""
    if level is None:
        return None
    for row, own in species.rows:
        if own and own.state == level.state and row.isotopes == isotopes and row.zpe is not None:
            return row.zpe
    baseline = species.subject.baseline
    return baseline.states[level.state].zpe if baseline and isotopes.has_light_hydrogen else None


def vibrating_level(species: Species, level: Level, isotopes: Isotopes) -> tuple[Part, float | None]:
    """v = 0 from the separated atoms, as a part and what is to be added to it. That is None if it is not known."""
    if part := on_its_curve(species, level, isotopes):
        return part, 0.0
    zero_point = own_zero_point(species, level, isotopes)
    if zero_point is None:
        zero_point = bundled_zero_point(species.molecule, level.state, isotopes)
    return from_atoms(species, level), zero_point
