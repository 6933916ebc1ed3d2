"""Every number of the data that counts in the best-known values: energies, heats and constants alike."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from workbench.core.diatomic.fine_structure import LOWEST
from workbench.problem.molecules.placement import Level
from workbench.problem.molecules.species import Species
from workbench.problem.observations import Observation
from workbench.problem.problem import Problem
from workbench.problem.quantities.effects import Effect
from workbench.problem.quantities.parts import Constant, Gap, Line, Quantity, Turning, level_of
from workbench.problem.study.rows.repeats import counts
from workbench.readers.tables.rows import BAND, FINE_STRUCTURE, SPLITTING, THERMOCHEMICAL, Rotation, Row
from workbench.readers.text.labels import Label, size_of_omega

EXACT = 1e-8  # eV, Å or degrees: the uncertainty of a value that has none, since no row may have an infinite weight
HIGHER_ORDERS = 3e-3  # of γ, p or q: by so much it depends on which further constants its source has fitted
EXCITED = 5.0  # times the ground state's: what cannot be mended in a level that has perturbing neighbours
# A user's constant replaces the bundled ones that tell the same of a well.
TELLS = dict.fromkeys(["r", "B_e", "B0", "r0"], "length") | dict.fromkeys(["omega_e", "delta_G"], "frequency")


@dataclass(frozen=True, eq=False)
class Measurement:
    row: Row
    quantity: Quantity | Constant | Line
    value: float
    uncertainty: float
    replaced: bool = False  # by one of the user's. It then only says what was known before
    overruled: bool = False  # by bundled rows that it contradicts, so that its uncertainty was widened
    frees: tuple[Effect, float] | None = (
        None  # if it is far from the model: the effect that takes that up, and a factor
    )

    @property
    def to_centres(self) -> float:
        """What has been added to the table's own value."""
        return self.row.to_centres if isinstance(self.quantity, Quantity) else 0.0

    @property
    def elements(self) -> set[str]:
        """Those whose hydrides it is of. Only a reaction has several."""
        parts = self.quantity.parts if isinstance(self.quantity, Quantity) else []
        return {self.row.molecule.atom.element, *(level_of(part).molecule.atom.element for part, _ in parts)}

    @property
    def is_fine_structure(self) -> bool:
        """Whether it is γ, p or q. Only rotational levels depend on those."""
        return self.name in FINE_STRUCTURE

    @property
    def name(self) -> str:
        """The kind of its row, or the name of its constant."""
        return self.quantity.name if isinstance(self.quantity, Constant) else self.row.kind


def _uncertainty(o: Observation, problem: Problem) -> float:
    row = o.row
    if (row.estimate or row.computed) and not (row.uncertainty or o.joins_baselines):
        return problem.study.recipe.errors.estimate
    return row.uncertainty or row.uncertainties.get("value") or EXACT


def _is_sound(row: Row) -> bool:
    return not (row.computed or row.excluded or row.withheld)


def _of_the_row(row: Row, level: Level, species: Species) -> Iterator[Measurement]:
    """The constants of a `row` that the model of its `species` has."""
    constants, curve = row.constants, species.system.potential(level.state)
    wanted = {"A"} if species.molecule.diatomic and not row.A_computed else set()
    if curve and curve.well:
        wanted |= {*TELLS, "omega_e_x_e", "dipole", *FINE_STRUCTURE}
    if row.kind == "vertical":  # its r is the ground state's
        wanted -= {"r"}
    if "B0" in constants:  # r0 is the same measurement
        wanted -= {"r0"}
    if any(
        other.kind == SPLITTING and own == level and other.background == row.background for other, own in species.rows
    ):
        wanted -= {"A"}
    for name, value in constants.items():
        if name in wanted:
            value = abs(value) if name == "dipole" else value
            least = HIGHER_ORDERS * abs(value) if name in FINE_STRUCTURE else 0.0
            yield Measurement(row, Constant(level, name), value, max(least, row.uncertainties.get(name) or EXACT))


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


def constants_of(species: Species, combine: bool) -> list[Measurement]:
    """The measured constants of a `species`. One that several rows repeat counts once."""
    found: dict[object, Measurement] = {}
    for row, level in species.rows:
        for each in (
            _of_the_row(row, species.placement.of_state(level.state), species) if level and _is_sound(row) else []
        ):
            found.setdefault((each.quantity, row.isotopes, each.value, row.background), each)
    every = [*found.values(), *_computed_angles(species)]
    users = {_what_it_tells(each) for each in every if not (each.row.background or combine)}
    return [replace(each, replaced=each.row.background and _what_it_tells(each) in users) for each in every]


def _between_components(o: Observation, quantity: Quantity, ground: Level | None) -> Quantity:
    """The `quantity` of a row that counts from or to a lowest component, in a model that has the components.

    For the fit, its value was brought to the centres by a rough depth. That is taken back, and the model's gap put in.
    """
    row, level, system = o.row, o.level, o.species.system
    if not (level and system.model.spin_orbit and system.multiplet(level.state)) or row.kind in (*THERMOCHEMICAL, BAND):
        return quantity
    if row.lowest and not (row.own_centre or row.label.omega):
        sign = -1 if row.kind in ("De", "D0") else 1
        quantity = quantity.with_gap(Gap(level, LOWEST), sign)
        quantity = quantity if row.is_height else quantity.shifted(sign * (row.depth or 0.0))
    if row.from_lowest and ground:
        quantity = quantity.with_gap(Gap(ground, LOWEST), -1).shifted(row.to_centres)
    return quantity


def own_error(problem: Problem, is_ground: bool) -> float:
    """What no curve or coupling can mend in one rotational level."""
    return problem.study.recipe.errors.rotational_level * (1.0 if is_ground else EXCITED)


def _turning(species: Species, label: Label, v: int, rotation: Rotation) -> Turning:
    level = species.placement.of_state(species.system.own_state(label.state))
    return Turning(level, v, rotation, size_of_omega(label.omega) if label.omega else None)


def _rotational(problem: Problem) -> Iterator[Measurement]:
    """The measured levels and lines that have a J."""
    usable = [o for o in problem.observations if o.row.is_rotational and not o.lack and counts(o.row)]
    vmax: dict[Species, int] = {}
    for o in usable:
        assert o.row.band
        vmax[o.species] = max(vmax.get(o.species, 0), o.row.band.v_upper, o.row.band.v_lower)
    for o in usable:
        row, band, ground = o.row, o.row.band, problem.grounds.get(o.row.molecule)
        assert band and band.upper and row.value is not None
        upper = _turning(o.species, row.label, band.v_upper, band.upper)
        lower = _turning(o.species, band.lower, band.v_lower, band.under) if band.under else None
        own = [
            own_error(problem, ground is not None and each.level.state == ground.state)
            for each in (upper, lower)
            if each
        ]
        yield Measurement(
            row, Line(upper, lower, row.value, vmax[o.species]), row.value, math.hypot(row.uncertainty, *own)
        )


def measurements(problem: Problem, fitted: list[Observation]) -> list[Measurement]:
    """All that counts, if these observations of a `problem` were `fitted`."""
    unfitted = [o for o in problem.observations if not o.row.fitted and counts(o.row)]
    found = [
        Measurement(
            o.row,
            _between_components(o, o.quantity, problem.grounds.get(o.row.molecule)),
            o.row.value,
            _uncertainty(o, problem),
            o.row.replaced,
        )
        for o in fitted + unfitted
        if o.quantity and o.row.value is not None
    ]
    for species in problem.species.values():
        found += constants_of(species, problem.study.recipe.combine)
    return [*found, *_rotational(problem)]
