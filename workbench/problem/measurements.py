"""Every number of the data that counts in the best-known values: energies, heats and constants alike."""

from collections.abc import Iterator
from dataclasses import dataclass

from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.observations import Observation
from workbench.problem.problem import ROUNDED_HEAT, Problem
from workbench.problem.quantities.parts import Constant, Quantity
from workbench.readers.tables.rows import SPLITTING, THERMOCHEMICAL, Row

EXACT = 1e-8  # eV, Å or degrees: the uncertainty of a value that has none, since no row may have an infinite weight
# A user's constant replaces the bundled ones that tell the same of a well.
TELLS = dict.fromkeys(["r", "B_e", "B0", "r0"], "length") | dict.fromkeys(["omega_e", "delta_G"], "frequency")


@dataclass(frozen=True, eq=False)
class Measurement:
    row: Row
    quantity: Quantity | Constant
    value: float
    uncertainty: float

    @property
    def name(self) -> str:
        """The kind of its row, or the name of its constant."""
        return self.quantity.name if isinstance(self.quantity, Constant) else self.row.kind


def _uncertainty(row: Row, problem: Problem) -> float:
    if row.estimate and not row.uncertainty:
        return problem.study.recipe.errors.estimate
    return row.uncertainty or row.uncertainties.get("value") or (ROUNDED_HEAT if row.kind in THERMOCHEMICAL else EXACT)


def _is_sound(row: Row) -> bool:
    return not (row.computed or row.excluded or row.withheld)


def _counts_though_not_fitted(o: Observation) -> bool:
    """A level with an uncertainty does. A heat is only shown, and an average leaves it to its components."""
    row = o.row
    is_split = bool(row.components) and any(other.label.omega for other, level in o.species.rows if level == o.level)
    has_an_error = bool(row.uncertainty or row.uncertainties.get("value"))
    return has_an_error and _is_sound(row) and not (row.doubtful or is_split or row.kind in THERMOCHEMICAL)


def _of_the_row(row: Row, level: Level, species: Species) -> Iterator[Measurement]:
    """The constants of a `row` that the model of its `species` has."""
    constants, curve = row.constants, species.system.potential(level.state)
    wanted = {"A"} if species.molecule.diatomic and not row.A_computed else set()
    if curve and curve.well:
        wanted |= {*TELLS, "omega_e_x_e", "dipole"}
    if row.kind == "vertical":  # its r is the ground state's
        wanted -= {"r"}
    if "B0" in constants:  # r0 is the same measurement
        wanted -= {"r0"}
    if any(other.kind == SPLITTING and own == level for other, own in species.rows):
        wanted -= {"A"}
    for name, value in constants.items():
        if name in wanted:
            value = abs(value) if name == "dipole" else value
            yield Measurement(row, Constant(level, name), value, row.uncertainties.get(name) or EXACT)


def _computed_angles(species: Species) -> Iterator[Measurement]:
    """No parameter changes an angle on a baseline, so these rows are in no fit."""
    for row, _ in species.rows:
        state = species.system.own_state(row.state)
        is_ours = species.subject.baseline and state in species.subject.baseline.states
        if row.kind == "angle" and row.value and row.uncertainty and is_ours and _is_sound(row) and not row.doubtful:
            yield Measurement(row, Constant(species.placement.of_state(state), "angle"), row.value, row.uncertainty)


def _what_it_tells(each: Measurement) -> object:
    assert isinstance(each.quantity, Constant)
    return each.quantity.level, TELLS.get(each.name, each.name), each.row.isotopes.hydrogen_symbol


def constants_of(species: Species) -> list[Measurement]:
    """The measured constants of a `species`. One that several rows repeat counts once."""
    found: dict[object, Measurement] = {}
    for row, level in species.rows:
        for each in (
            _of_the_row(row, species.placement.of_state(level.state), species) if level and _is_sound(row) else []
        ):
            found.setdefault((each.quantity, row.isotopes, each.value), each)
    every = [*found.values(), *_computed_angles(species)]
    users = {_what_it_tells(each) for each in every if not each.row.background}
    return [each for each in every if not (each.row.background and _what_it_tells(each) in users)]


def measurements(problem: Problem, fitted: list[Observation]) -> list[Measurement]:
    """All that counts, if these observations of a `problem` were `fitted`."""
    unfitted = [o for o in problem.observations if not o.row.fitted and _counts_though_not_fitted(o)]
    found = [
        Measurement(o.row, o.quantity, o.row.value, _uncertainty(o.row, problem))
        for o in fitted + unfitted
        if o.quantity and o.row.value is not None
    ]
    return found + [each for species in problem.species.values() for each in constants_of(species)]
