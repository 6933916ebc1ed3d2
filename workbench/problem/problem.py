"""A study made ready to fit: each row as a quantity that the model can calculate."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.core.arrays import Array
from workbench.core.geometry import bond_pairs, flat_angles
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, RecipeError, TableError
from workbench.inputs.given import TablesLike
from workbench.inputs.recipe.document import Document, RecipeLike, read_recipe
from workbench.inputs.study import Study, load_study
from workbench.inputs.tables.levels import ABOVE_GROUND, Row
from workbench.problem.parameters import Parameters
from workbench.problem.quantities import BondAngle, FromAtoms, Part, Quantities, Quantity
from workbench.problem.species import LEAVE_OUT, Level, Species

SMALLEST_TE = 0.005  # eV, or 40 cm⁻¹: less than the spin–orbit splittings that the model averages over


@dataclass(frozen=True)
class Observation:
    row: Row
    species: Species
    level: Level | None
    quantity: Quantity | None  # None where the model has no such state


class Problem:
    """Its faults go into `problems`, and it can be solved only if there are none."""

    def __init__(self, study: Study, problems: Problems) -> None:
        self.study, self.notes = study, list(study.notes)
        self.species: dict[Molecule, Species] = {}
        for subject in study.subjects:
            no_terms = subject.model.uses_measured_terms and not subject.terms.energies
            with problems.at(subject.place if no_terms else subject.model_place, RecipeError):
                self.species[subject.molecule] = Species(subject, study, problems)
        self.parameters = Parameters(list(self.species.values()), problems, self.notes)
        self.grounds: dict[Molecule, Level] = {}  # where the data name the ground state, or rest on a choice of it
        self.observations: list[Observation] = []
        for species in self.species.values():
            self._observe(species, problems)
        self.fitted = [o for o in self.observations if o.row.fitted and o.quantity]
        self.targets = np.array([o.row.value for o in self.fitted])
        self.uncertainties = np.array([o.row.uncertainty for o in self.fitted])
        self.is_angle = np.array([o.row.kind == "angle" for o in self.fitted], bool)
        # A planar or linear molecule stays so over a whole range of integrals.
        self.is_flat = self.is_angle & [_is_flat(o.row) for o in self.fitted] if self.fitted else self.is_angle
        with problems.at():
            self.parameters(self.parameters.start)
            for species in self.species.values():
                self._try_the_start(species, problems)

    @cached_property
    def calculate(self) -> Quantities:
        """The fitted rows."""
        return self.quantities([o.quantity for o in self.fitted if o.quantity])

    def quantities(self, quantities: Sequence[Quantity]) -> Quantities:
        return Quantities(quantities, self.species, self.parameters)

    def from_atoms(self, level: Level) -> Part:
        return level if self.species[level.molecule].system.counts_from_atoms else FromAtoms(level)

    def lowest(self, species: Species, x: Array) -> Level:
        candidates = [level for level in species.levels if level.state.root == 1]
        return candidates[int(np.argmin(self.quantities([Quantity(c) for c in candidates])(x)[0].round(9)))]

    def _try_the_start(self, species: Species, problems: Problems) -> None:
        """So that a recipe that loads also runs: every geometry is possible, and so is every overlap matrix."""
        with problems.at(species.subject.model_place, RecipeError):
            levels = species.levels if species.sound else []
            if not species.system.sorts_by_symmetry:
                angles = [o.quantity for o in self.observations if o.species is species and o.quantity]
                self.quantities([*map(Quantity, levels), *angles])(self.parameters.start)
            self.notes += species.notes + species.system.notes()

    def _observe(self, species: Species, problems: Problems) -> None:
        named = next((level for row, level in species.rows if row is species.ground_row), None)
        ground = named
        relative = any(row.kind in ABOVE_GROUND and row.value for row, _ in species.rows)
        positive = any(row.kind == "energy" and (row.value or 0) > 0 for row, _ in species.rows)
        if species.ground_row is None and (relative or positive) and species.sound:
            with problems.at():
                ground = self.lowest(species, self.parameters.usual)
        if ground and (named or relative):
            self.grounds[species.molecule] = ground
        zpe = next((row.zpe for row, level in species.rows if level == ground and row.zpe is not None), None)
        _refuse_heights_as_energies(species, ground, problems)
        holders: dict[object, Row] = {}
        for row, level in species.rows:
            with problems.at(row.place, TableError):
                if level and row.value is not None:
                    _refuse_a_wrong_value(row, level == ground, species)
                if row.value is None or (row.kind in ABOVE_GROUND and row.value == 0):
                    continue
                if row.fitted and (holder := holders.setdefault((level, row.between), row)) is not row:
                    raise InputError(
                        f"{row} and {holder.label} ({holder.place}) are two rows for one state. If they are "
                        f"different states, number them in a column root. Otherwise remove one, or set its fit to no."
                    )
                quantity = self._quantity(row, level, ground, zpe) if level else None
                self.observations.append(Observation(row, species, level, quantity))

    def _quantity(self, row: Row, level: Level, ground: Level | None, ground_zpe: float | None) -> Quantity:
        """What the row's number is, in terms of the model. A new kind of row needs a case here."""
        match row.kind:
            case "energy":
                return Quantity(level)
            case "De":
                return Quantity(None, self.from_atoms(level))
            case "D0":
                return Quantity(None, self.from_atoms(level), -(row.zpe or 0.0))
            case "angle":
                if not flat_angles(row.molecule.layout):
                    raise InputError(
                        f"the angle of {row.name} follows from its symmetry, not from a fit. Remove the row."
                    )
                return Quantity(BondAngle(level, bond_pairs(row.molecule)[row.between]))
            case "T0":
                if row.zpe is not None and ground_zpe is not None:
                    return Quantity(level, ground, row.zpe - ground_zpe)
                self.notes.append(f"{row}: T0 is taken as Te, as it takes a zpe for both states to convert it.")
        return Quantity(level, ground)


def _is_flat(row: Row) -> bool:
    layout = row.molecule.layout
    return len(layout) == 1 and (row.value,) == flat_angles(layout)


def _refuse_heights_as_energies(species: Species, ground: Level | None, problems: Problems) -> None:
    """Without a row for the ground state, only their signs show that a column of energies holds Te."""
    rows = [(row, level) for row, level in species.rows if row.fitted]
    unbound = all(row.kind == "energy" and (row.value or 0) > 0 and level != ground for row, level in rows)
    if len(rows) > 1 and unbound and species.system.counts_from_atoms:
        problems.add(
            TableError,
            rows[0][0].place,
            f"every energy of {species.name} is positive, but energy counts from the separated atoms. For heights "
            f"above the ground state, head the column Te. Otherwise add a bound state.",
        )


def _refuse_a_wrong_value(row: Row, is_ground: bool, species: Species) -> None:
    value = row.value or 0.0
    if row.kind in ("De", "D0") and value <= 0:
        raise InputError(
            f"{row.kind} is an atomization energy, and so positive. Change its sign, or the kind to energy."
        )
    if row.kind == "energy" and is_ground and value >= 0 and species.system.counts_from_atoms:
        raise InputError(
            f"the energy of the ground state {row} is not negative, but energy counts from the separated atoms. For "
            f"a well depth set the kind to De; for heights above the ground state, to Te."
        )
    if row.kind not in ABOVE_GROUND:
        return
    if is_ground and value and row.label.letter == "X":
        raise InputError(f"{row} is the ground state, so its {row.kind} is 0. For its well depth, set the kind to De.")
    if is_ground and value and row.fitted:
        species.foreign.append(row)
        raise InputError(
            f"{row} is an excited state, but would land on the root of the model's ground state. Add a row for the "
            f"ground state, lettered X, or give this one its root. If it is a Rydberg or ion-pair state, {LEAVE_OUT}."
        )
    if not is_ground and value < SMALLEST_TE:
        raise InputError(
            f"{row.kind} is the height above the ground state, and {value:.2g} eV is too low for {row}. Check its sign "
            f"and unit, and which state is lettered X."
        )


def load_problem(
    recipe: RecipeLike,
    data: TablesLike = None,
    atoms: TablesLike = None,
    also: Iterable[str] = (),
    edit: Callable[[Document], Document] = lambda document: document,
) -> Problem:
    """Raises one InputError with every fault of the recipe and its tables."""
    problems = Problems()
    with problems.at():
        problem = Problem(load_study(edit(read_recipe(recipe, problems)), problems, data, atoms, also), problems)
    problems.raise_any()
    return problem
