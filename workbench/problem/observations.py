"""Each row as a quantity that the model can calculate."""

from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.geometry import bond_pairs, flat_angles
from workbench.core.molecule import Isotopes
from workbench.core.shapes.bending import at_a_wall
from workbench.errors import InputError, Problems, TableError
from workbench.problem import checks
from workbench.problem.dimensions import ANGLE, ENERGY, Dimension
from workbench.problem.parameters import Parameters
from workbench.problem.placement import Level
from workbench.problem.quantities import BondAngle, FromAtoms, LowestLevel, Part, Quantities, Quantity, equilibrium
from workbench.problem.species import Species
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import isotopes_of
from workbench.reference.masses import reduced_mass, same_isotopologue


@dataclass(frozen=True, eq=False)
class Observation:
    row: Row
    species: Species
    level: Level | None  # with the row's own geometry
    quantity: Quantity | None  # None where the model has no such state

    @property
    def name(self) -> str:
        """The name of its molecule in a result. A row of another isotopologue keeps its own."""
        return self.species.name if self.row.isotopes == isotopes_of(self.species.name) else self.row.name

    @property
    def dimension(self) -> Dimension:
        """What its number measures."""
        return ANGLE if self.row.kind == "angle" else ENERGY

    @property
    def is_flat(self) -> bool:
        """Whether it says that the molecule is planar or linear, as it stays over a whole range of integrals."""
        layout = self.row.molecule.layout
        return self.dimension is ANGLE and len(layout) == 1 and (self.row.value,) == flat_angles(layout)


def from_atoms(species: Species, level: Level) -> Part:
    """The energy of a `level` of this `species`, less that of its separated atoms."""
    return level if species.system.counts_from_atoms else FromAtoms(level)


def _lowest(species: Species, parameters: Parameters, x: Array) -> Level:
    values = parameters(x)[0][parameters.spans[species.molecule]]
    first = [level for level in species.levels if level.state.root == 1]
    placed = [v for v in first if v.angles is not None or not at_a_wall(*equilibrium(species, v, values))]
    candidates = placed or first
    energies = Quantities([Quantity(level) for level in candidates], {species.molecule: species}, parameters)(x)[0]
    return candidates[int(np.argmin(energies.round(9)))]  # of degenerate states, the first


def ground_level(species: Species, parameters: Parameters) -> Level | None:
    """The ground state of a `species`, where its rows name it or count from it.

    If they only count from it, it is the model's lowest state at the usual values of the `parameters`.
    """
    if species.ground_row:
        placed = any(row is species.ground_row and level for row, level in species.rows)
        return species.placement.of_state(species.system.own_state(species.ground_row.state)) if placed else None
    if species.sound and any(row.is_height and row.value for row, _ in species.rows):
        return _lowest(species, parameters, parameters.usual)
    return None


def _presumed_ground(species: Species, parameters: Parameters) -> Level | None:
    """Where no row names or needs the ground state, one is still needed to judge a positive energy."""
    positive = any(row.kind == "energy" and (row.value or 0) > 0 for row, _ in species.rows)
    if positive and species.sound and not species.ground_row:
        return _lowest(species, parameters, parameters.usual)
    return None


def is_ground(level: Level | None, ground: Level | None) -> bool:
    """Whether a `level` is of the same state as the `ground` level, at whatever geometry."""
    return level is not None and ground is not None and level.state == ground.state


def ground_zpe(species: Species, ground: Level | None, isotopes: Isotopes) -> float | None:
    """The zero-point energy that the rows of a `species` give for its `ground` state, with these `isotopes`."""
    own = (row for row, level in species.rows if is_ground(level, ground) and row.isotopes == isotopes)
    return next((row.zpe for row in own if row.zpe is not None), None)


def lowest_level(row: Row, level: Level | None, species: Species) -> LowestLevel | None:
    """v = 0 of a `level` of a `species`, for the isotopes of a `row`, if it has a curve that holds one."""
    curve = species.system.potential(level.state) if level else None
    if not (level and curve):
        return None
    mass = reduced_mass(species.molecule, row.isotopes)
    return LowestLevel(level, mass) if curve.lowest_level(mass) else None


def _from_lowest_level(row: Row, level: Level, species: Species) -> Quantity | None:
    if part := lowest_level(row, level, species):
        return Quantity(None, part)
    if row.zpe is None and row.fitted:
        raise InputError(f"the D0 of {row} needs a zpe, as the baseline has no curve that holds its v = 0. Give one.")
    return None if row.zpe is None else Quantity(None, from_atoms(species, level), -row.zpe)


def _between_lowest_levels(row: Row, level: Level, species: Species, ground: Level | None) -> Quantity:
    """A T0, by the curves or else by the rows' zero-point energies. With neither, it is taken as Te."""
    upper, lower = lowest_level(row, level, species), lowest_level(row, ground, species)
    if upper and lower:
        return Quantity(upper, lower)
    zpe = ground_zpe(species, ground, row.isotopes)
    return Quantity(level, ground, 0.0 if zpe is None or row.zpe is None else row.zpe - zpe)


def _quantity(row: Row, level: Level, species: Species, ground: Level | None) -> Quantity | None:
    """What the row's number is, in terms of the model. A new kind of row needs a case here."""
    match row.kind:
        case "energy":
            return Quantity(level)
        case "De":
            return Quantity(None, from_atoms(species, level))
        case "D0":
            return _from_lowest_level(row, level, species)
        case "T0":
            return _between_lowest_levels(row, level, species, ground)
        case "angle" if not flat_angles(row.molecule.layout):
            raise InputError(f"the angle of {row.name} follows from its symmetry, not from a fit. Remove the row.")
        case "angle":
            return Quantity(BondAngle(level, bond_pairs(row.molecule)[row.between]))
    return Quantity(level, ground)


def _what_it_measures(row: Row, level: Level | None) -> object:
    """Two fitted rows cannot share this. Only vertical rows may give one state at several geometries."""
    usual = same_isotopologue(row.molecule, row.isotopes, Isotopes())
    state = row.state if level is None else level if row.kind == "vertical" else level.state
    return state, row.between, None if usual else reduced_mass(row.molecule, row.isotopes)


def observe(species: Species, ground: Level | None, parameters: Parameters, problems: Problems) -> list[Observation]:
    """The rows of a `species` that have a value. Heights count from `ground`, and faults go into `problems`."""
    ground = ground or _presumed_ground(species, parameters)
    fitted = [(row, level) for row, level in species.rows if row.fitted]
    with problems.at(fitted[0][0].place if fitted else "", TableError):
        has_ground = any(is_ground(level, ground) for _, level in fitted)
        checks.refuse_heights_as_energies([row for row, _ in fitted], has_ground, species.system)
    observations = []
    holders: dict[object, Row] = {}
    for row, level in species.rows:
        if row.value is None:
            continue
        with problems.at(row.place, TableError):
            if level:
                checks.refuse_a_wrong_value(row, is_ground(level, ground), species.system)
            if row.is_height and row.value == 0:  # it only names the ground state
                continue
            holder = holders.setdefault(_what_it_measures(row, level), row) if row.fitted else row
            if holder is not row:
                raise InputError(
                    f"{row} and {holder.label} ({holder.place}) are two rows for one state. If they are "
                    f"different states, number them in a column root. Otherwise remove one, or set its fit to no."
                )
            quantity = _quantity(row, level, species, ground) if level and row.convertible else None
            observations.append(Observation(row, species, level, quantity))
    return observations
