"""A state's well, made to follow what is measured of its length and its vibrations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.core.diatomic.morphing import FREQUENCIES, LENGTHS, Constant, Morph, calculated, following
from workbench.core.diatomic.vibrations import KINETIC
from workbench.readers.tables.rows import Row
from workbench.reference.masses import reduced_mass

# What a measured length is good to, in Å, and a frequency, as a share. Tables seldom say, so these are model-labelled.
OF_A_LENGTH, OF_A_FREQUENCY = 0.001, 0.002
OF_THE_STEP = 0.25  # from r0 to r_e, or from ΔG(1/2) to ω_e, which the computed curve must supply
ARRIVED = 4.5  # times the bond length
NEGLIGIBLE, ANOTHER_LIMIT = 0.05, 1.0  # eV: a smaller miss may be the true attraction, and a larger one a wrong label


def rows_of(state: Calculated) -> list[Row]:
    """The measurements of a `state` that may count. The user's own come first."""
    rows = [row for row, own in state.species.named_states if own == state.level.state]
    return [row for row in rows if not (row.computed or row.excluded or row.withheld)]


def _constants(row: Row) -> Iterator[Constant]:
    """The measured constants of a `row`, the more direct first. The r of a vertical row is the ground state's."""
    mass, well = reduced_mass(row.molecule, row.isotopes), row.well
    given = [
        ("r_e", None if row.kind == "vertical" else row.r),
        ("r_e", well.B_e and math.sqrt(KINETIC / (mass * well.B_e))),
        ("r0", well.B0 and math.sqrt(KINETIC / (mass * well.B0))),
        ("r0", well.r0),
        ("omega_e", well.omega_e),
        ("delta_G", well.delta_G),
        ("omega_e_x_e", well.omega_e_x_e),
    ]
    return (Constant(name, value, mass) for name, value in given if value)


def measured_constants(state: Calculated) -> list[Constant]:
    """One length, one frequency and ω_e x_e, as far as any row gives them. So each gives way to the user's alone."""
    every = [constant for row in rows_of(state) for constant in _constants(row)]
    firsts = [next((each for each in every if each.name in kind), None) for kind in (LENGTHS, FREQUENCIES)]
    anharmonic = next((each for each in every if each.name == "omega_e_x_e"), None) if firsts[1] else None
    return [each for each in (*firsts, anharmonic) if each]


@dataclass(frozen=True)
class Shape:
    morph: Morph
    constants: list[Constant]  # those that it follows


def shape_of(state: Calculated) -> Shape:
    """The change of the curve of a `state` that follows as many of its constants as can be, the length first."""
    curve, unchanged = state.curve, Morph(state.r or 0.0)
    constants = [] if curve is None or "kink" in state.flags else measured_constants(state)
    for count in range(len(constants), 0, -1):
        if curve and (morph := following(curve, state.values, constants[:count], unchanged)):
            return Shape(morph, constants[:count])
    return Shape(unchanged, [])


def _step_to(name: str, constant: Constant, state: Calculated) -> float:
    """What the curve of a `state` adds to a measured `constant`, such as r0, to give the one of this `name`."""
    if constant.name == name or state.curve is None:
        return 0.0
    (found,) = calculated([replace(constant, name=name)], state.curve, state.values)
    return (found or constant.value) - constant.value


def errors_of(state: Calculated, shape: Shape) -> dict[str, float]:
    """The errors of r_e in Å and of omega_e as a share, as far as the `shape` of a `state` follows a measurement."""
    errors = {}
    for constant in shape.constants:
        if constant.name in LENGTHS:
            errors["r_e"] = math.hypot(OF_A_LENGTH, OF_THE_STEP * _step_to("r_e", constant, state))
        elif constant.name in FREQUENCIES:
            step = _step_to("omega_e", constant, state) / constant.value
            errors["omega_e"] = math.hypot(OF_A_FREQUENCY, OF_THE_STEP * step)
    return errors


def _to_its_limit(state: Calculated) -> float:
    """What the end of a curve lacks of its measured limit, if it reaches far enough to have arrived."""
    curve, limit = state.curve, limit_of(state)
    if not (curve and limit and curve.longest > ARRIVED * curve.r0):
        return 0.0
    lacking = limit.energy - curve.energy(curve.longest, state.values)
    return lacking if NEGLIGIBLE < abs(lacking) < ANOTHER_LIMIT else 0.0


def in_shape(state: Calculated, shape: Shape, energy: float) -> Calculated:
    """A `state` with this `shape`, at this `energy`."""
    moved = replace(state, energy=replace(state.energy, number=energy))
    if state.curve is None:
        return moved
    morph = replace(shape.morph, lift=energy - state.energy.number, tail=_to_its_limit(state))
    curve = (following(state.curve, state.values, shape.constants, morph) or morph).of(state.curve)
    return replace(moved, best_curve=curve, solved={})
