"""Each row as a quantity that the model can calculate."""

from dataclasses import dataclass, replace

import numpy as np

from workbench.core.arrays import Array
from workbench.core.geometry import bond_pairs, flat_angles
from workbench.core.molecule import Isotopes
from workbench.core.shapes.bending import at_a_wall
from workbench.errors import InputError, Problems, TableError, listed
from workbench.problem.molecules import checks
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.parameters.slots import Parameters
from workbench.problem.quantities.dimensions import ANGLE, ENERGY, Dimension
from workbench.problem.quantities.evaluation import Quantities, equilibrium
from workbench.problem.quantities.heats import Grounds, heat_of, quantity_of
from workbench.problem.quantities.parts import BondAngle, Gap, OnMinima, Quantity, balanced_sum
from workbench.problem.quantities.zero_point import (
    from_atoms,
    on_its_curve,
    own_zero_point,
    vibrating_level,
    with_zero_point,
)
from workbench.readers.tables.rows import SPLITTING, THERMOCHEMICAL, Row
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.labels import Label
from workbench.reference.masses import masses, same_isotopologue


@dataclass(frozen=True, eq=False)
class Observation:
    row: Row
    species: Species
    level: Level | None  # with the row's own geometry
    quantity: Quantity | None  # None where the model has no such state
    lack: str = ""  # why a heat or an affinity has no quantity

    @property
    def name(self) -> str:
        """The name of its molecule in a result. A row of another isotopologue keeps its own."""
        return self.species.name if self.row.isotopes == isotopes_of(self.species.name) else self.row.name

    @property
    def dimension(self) -> Dimension:
        """What its number measures."""
        return ANGLE if self.row.kind == "angle" else ENERGY

    @property
    def joins_baselines(self) -> bool:
        """Whether it is no row of the data, but says that both baselines estimate one level."""
        return self.quantity is not None and isinstance(self.quantity.minus, OnMinima)

    @property
    def is_flat(self) -> bool:
        """Whether it says that the molecule is planar or linear, as it stays over a whole range of integrals."""
        layout = self.row.molecule.layout
        return self.dimension is ANGLE and len(layout) == 1 and (self.row.value,) == flat_angles(layout)


def lowest_state(species: Species, parameters: Parameters, x: Array) -> Level:
    """The lowest state of a `species` at the free parameters `x`."""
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
        return lowest_state(species, parameters, parameters.usual)
    return None


def _presumed_ground(species: Species, parameters: Parameters) -> Level | None:
    """Where no row names or needs the ground state, one is still needed to judge a positive energy."""
    positive = any(row.kind == "energy" and (row.value or 0) > 0 for row, _ in species.rows)
    if positive and species.sound and not species.ground_row:
        return lowest_state(species, parameters, parameters.usual)
    return None


def is_ground(level: Level | None, ground: Level | None) -> bool:
    """Whether a `level` is of the same state as the `ground` level, at whatever geometry."""
    return level is not None and ground is not None and level.state == ground.state


def _from_lowest_level(row: Row, level: Level, species: Species) -> Quantity | None:
    """The quantity of a D0. None if its zero-point energy is not known, and it is not fitted."""
    lowest = vibrating_level(species, level, row.isotopes)
    if row.zpe is not None and not on_its_curve(species, level, row.isotopes):
        lowest = with_zero_point(species, level, from_atoms(species, level), row.zpe, row.isotopes)
    if lowest is None and row.fitted:
        raise InputError(f"the D0 of {row} needs a zero-point energy, and none is bundled. Give it in a column zpe.")
    return lowest and Quantity(None) - lowest


def between_lowest_levels(
    species: Species, level: Level, ground: Level | None, isotopes: Isotopes, zpe: float | None = None
) -> Quantity | None:
    """T0 of a `level`, by the curves or else by the zero-point energies. A row may give its own `zpe`."""
    upper, lower = on_its_curve(species, level, isotopes), on_its_curve(species, ground, isotopes)
    if upper and lower:
        return Quantity(upper, lower)
    own = own_zero_point(species, level, isotopes) if zpe is None else zpe
    of_the_ground = own_zero_point(species, ground, isotopes)
    if ground is None or own is None or of_the_ground is None:
        return None
    top = with_zero_point(species, level, level, own, isotopes)
    return top - with_zero_point(species, ground, ground, of_the_ground, isotopes)


def _of_thermochemistry(row: Row, species: Species, level: Level, grounds: Grounds) -> Observation:
    try:
        if row.reaction:
            heats = [(heat_of(gas, grounds, row.kind == "dH298"), count) for gas, count in row.reaction.terms]
            return Observation(row, species, level, balanced_sum(heats))
        return Observation(row, species, level, quantity_of(row.kind, (species, level), grounds, row.isotopes))
    except InputError as error:
        return Observation(row, species, level, None, lack=str(error))


def _quantity(row: Row, level: Level, species: Species, ground: Level | None) -> Quantity | None:
    """What the row's number is, in terms of the model. A new kind of row needs a case here."""
    match row.kind:
        case "energy":
            return Quantity(level)
        case "De":
            return Quantity(None, from_atoms(species, level))
        case "D0":
            return _from_lowest_level(row, level, species)
        case "T0":  # with no zero-point energies, it is taken as Te
            return between_lowest_levels(species, level, ground, row.isotopes, row.zpe) or Quantity(level, ground)
        case "angle" if not flat_angles(row.molecule.layout):
            raise InputError(f"the angle of {row.name} follows from its symmetry, not from a fit. Remove the row.")
        case "angle":
            return Quantity(BondAngle(level, bond_pairs(row.molecule)[row.between]))
    return Quantity(level, ground)


def _of_a_component(row: Row, level: Level, species: Species, ground: Level | None) -> Quantity | None:
    """The quantity of a component's `row`: that of its state, and the gap from there to its Ω."""
    whole = Quantity(None) if row.kind == SPLITTING else _quantity(row, level, species, ground)
    multiplet = species.system.multiplet(level.state)
    if whole is None or multiplet is None or multiplet.gap(row.label.omega, row.above) is None:
        return None
    return whole.with_gap(Gap(level, row.label.omega, row.above), -1 if row.kind in ("De", "D0") else 1)


def _of_a_band(row: Row, level: Level, species: Species) -> Observation:
    assert row.band
    band, isotopes = row.band, row.isotopes
    lower = species.placement.of_state(species.system.own_state(band.lower.state))
    if band.v_upper or band.v_lower:
        top, bottom = (
            on_its_curve(species, level, isotopes, band.v_upper),
            on_its_curve(species, lower, isotopes, band.v_lower),
        )
        quantity = Quantity(top, bottom) if top and bottom else None
    else:
        quantity = between_lowest_levels(species, level, lower, isotopes) or Quantity(level, lower)
    if quantity is None:
        return Observation(row, species, level, None, lack="no curve of the recipe holds that vibrational level")
    for own, omega, sign in ((level, row.label.omega, 1), (lower, band.lower.omega, -1)):
        multiplet = species.system.multiplet(own.state)
        if omega and multiplet is None:
            return Observation(row, species, level, None, lack="a sub-band needs a baseline with curves")
        if omega and multiplet and multiplet.gap(omega, "") is None:
            raise InputError(
                f"{own.state} has no component {omega}. It has {listed(e.omega for e in multiplet.sublevels)}."
            )
        quantity = quantity.with_gap(Gap(own, omega), sign) if omega else quantity
    return Observation(row, species, level, quantity)


def _are_one_quantity(row: Row, other: Row) -> bool:
    """Whether two rows that tell the same can be weighed together. Otherwise they may be of two different states."""
    letters = {row.label.letter, other.label.letter} - {""}
    have_errors = all(each.uncertainty or each.kind in THERMOCHEMICAL for each in (row, other))
    return row.background != other.background or (have_errors and len(letters) < 2)


def _what_it_measures(row: Row, level: Level | None) -> object:
    """Two fitted rows cannot share this. Only vertical rows may give one state at several geometries."""
    usual = same_isotopologue(row.molecule, row.isotopes, Isotopes())
    state = row.state if level is None else level if row.kind == "vertical" else level.state
    nuclei = None if usual else (masses(row.molecule, row.isotopes), row.isotopes.mixed)
    return state, row.label.omega, row.gives, row.between, row.band, row.reaction, nuclei


def on_both_baselines(species: Species) -> list[Observation]:
    """A row for each state that has a well on the first baseline, and a minimum on the second.

    Its value is that computed minimum. What is calculated for it is the well, less the minimum's own correction.
    """
    twin, found = species.twin, []
    if twin is None or twin.subject.baseline is None:
        return []
    for minimum in twin.levels:
        state, curve = minimum.state, species.system.potential(minimum.state)
        if curve and curve.well and not twin.system.potential(state):
            level, energy = species.placement.of_state(state), float(twin.subject.baseline.states[state].energies[0])
            label, source = Label(state.multiplicity, state.symmetry, root=state.root), twin.system.model.baseline
            row = Row(source, species.name, species.molecule, label, value=energy, source=source, computed=True)
            row = replace(row, bundled=True, background=True)
            found.append(Observation(row, species, level, Quantity(level, OnMinima(minimum), energy)))
    return found


def observe(
    species: Species, ground: Level | None, grounds: Grounds, parameters: Parameters, problems: Problems
) -> list[Observation]:
    """The rows of a `species` that have a value. Faults go into `problems`.

    Heights count from its `ground` state, and reactions lead to the `grounds` of other molecules.
    """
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
            if row.value == 0 and (row.is_height or row.is_rotational):  # it only names the ground state
                continue
            if row.is_rotational:
                lack = "" if level and species.system.potential(level.state) else "its state has no curve"
                observations.append(Observation(row, species, level, None, lack))
                continue
            holder = holders.setdefault(_what_it_measures(row, level), row) if row.fitted else row
            if holder is not row and not _are_one_quantity(row, holder):
                raise InputError(
                    f"{row} and {holder.label} ({holder.place}) are two rows for one state. If they are "
                    f"different states, number them in a column root. If they are two measurements, give each its "
                    f"uncertainty. Otherwise remove one, or set its fit to no."
                )
            if level and row.kind in THERMOCHEMICAL:
                observations.append(_of_thermochemistry(row, species, level, grounds))
                continue
            if level and row.band:
                observations.append(_of_a_band(row, level, species))
                continue
            find = _of_a_component if row.label.omega else _quantity
            quantity = find(row, level, species, ground) if level and row.convertible else None
            observations.append(Observation(row, species, level, quantity))
    return observations
