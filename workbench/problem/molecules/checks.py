"""Rows that cannot be right. Each check raises an InputError with the remedy, or returns its reason."""

from workbench.core.energy_model import EnergyModel
from workbench.core.valence.symmetry import BENT_GROUPS, group_of, point_group, symmetries
from workbench.errors import InputError, listed, nearest
from workbench.problem.molecules.placement import Level
from workbench.readers.tables.rows import REACTIONS, Row

LEAVE_OUT = "set its fit to no, or list it under exclude: in the recipe"
LARGEST_AFFINITY = 4.0  # eV: above that of chlorine, which has the largest
SMALLEST_TE = 0.005  # eV, or 40 cm⁻¹: less than the spin–orbit splittings that the model averages over


def refuse_an_impossible_label(row: Row, system: EnergyModel) -> None:
    """The `row` must name a state that its molecule can have, in the model `system` or beyond it."""
    molecule, state = row.molecule, row.state
    electrons = molecule.atom.electrons + len(molecule.ligands)
    cause = ""
    if (electrons + state.multiplicity) % 2 == 0:
        cause = f"With {electrons} valence electrons its multiplicity is {'even' if electrons % 2 else 'odd'}. "
    elif group_of(molecule.layout, state.symmetry) or (molecule.diatomic and state.symmetry == "Phi"):
        return
    remedy = nearest(state.label, system.labels(BENT_GROUPS[molecule.layout]))
    raise InputError(f"{row.name} cannot have a {state.label} state. {cause}{remedy}")


def why_foreign(row: Row, system: EnergyModel, ground: Row | None) -> str:
    """Why the model `system` has no state for this `row`, or "" if it has. `ground` is the ground state's row."""
    excited = row.label.letter not in ("", "X") or (row.is_height and bool(row.value))
    if reason := system.why_not(row.state, excited and ground is not None):
        return f"{row} {reason}"
    if ground and excited and row.state == ground.state and row.label.letter != ground.label.letter:
        return (
            f"{row} is an excited state, but would land on the root of the ground state, {ground.label}. If it is "
            f"a valence state, give its root in a column root. If it is a Rydberg or ion-pair state,"
        )
    return ""


def _why_out_of_reach(row: Row, level: Level, system: EnergyModel) -> str:
    curve = system.potential(level.state)
    if row.value is None or system.own_geometry(level.state) is None:
        return ""
    if row.kind == "angle":
        return "is an angle, and on a baseline no parameter changes an angle. To keep the row,"
    if curve is None:
        mismatched = row.kind == "vertical" and not level.vertical
        return (
            "is in the baseline only at its own geometry, so it has no vertical energy. Add its curve, or"
            if mismatched
            else ""
        )
    span = f"{curve.shortest:g} and {curve.longest:g} angstrom"
    if row.kind == "vertical" and not curve.covers(row.r or curve.r0):
        return f"lies at {row.r or curve.r0:.3g} angstrom, but its curve runs only between {span}. Extend that, or"
    if row.kind != "vertical" and curve.well is None:
        return f"has no minimum between {span}: its curve is too short, or repulsive. Extend it, use vertical, or"
    return ""


def is_within_reach(row: Row, level: Level, system: EnergyModel) -> bool:
    """Whether the computed energies of a `system` reach to the `level` of a `row`. If it is fitted, they must."""
    reason = _why_out_of_reach(row, level, system)
    if reason and row.fitted:
        raise InputError(f"{row} {reason} {LEAVE_OUT}.")
    return not reason


def refuse_a_wrong_geometry(row: Row, level: Level, system: EnergyModel) -> None:
    """The geometry of the `level` must suit the label and the kind of its `row`."""
    if row.kind == "vertical" and level.angles is None:
        raise InputError(f"a vertical energy needs a fixed geometry. Give {row.name} an angle.")
    if not level.angles or not system.sorts_by_symmetry or row.kind == "angle" or system.own_geometry(level.state):
        return
    group = point_group(row.molecule.layout, level.angles)
    if row.state.symmetry not in symmetries(group):
        valid = [state.label for state in system.states(group) if state.multiplicity == row.state.multiplicity]
        raise InputError(
            f"at {level.angles[0]:g} degrees {row.name} is {group}, which has no {row.state.label}. Give the row "
            f"another angle or optimize, or label it {listed(valid, 'or')}."
        )


def lands_on_the_ground_state(row: Row, is_ground: bool) -> bool:
    """Whether a fitted `row` gives a height to what the model takes for the ground state."""
    return is_ground and row.fitted and row.is_height and bool(row.value) and row.label.letter != "X"


def refuse_a_wrong_value(row: Row, is_ground: bool, system: EnergyModel) -> None:
    """The sign and size of the `row`'s value must suit its kind, and whether its state `is_ground`."""
    value = row.value or 0.0
    if row.kind in ("De", "D0") and value <= 0:
        raise InputError(
            f"{row.kind} is an atomization energy, and so positive. Change its sign, or the kind to energy."
        )
    if row.kind in REACTIONS and not (-LARGEST_AFFINITY < value < LARGEST_AFFINITY if row.kind == "EA" else value > 0):
        raise InputError(f"the {row.kind} of {row.name} cannot be {value:.3g} eV. Check its sign and its unit.")
    if row.band and value <= 0 and (value or not row.is_rotational):
        raise InputError(f"the origin of {row} must be positive. If the states are the wrong way round, swap them.")
    if row.kind == "energy" and is_ground and value >= 0 and system.counts_from_atoms:
        raise InputError(
            f"the energy of the ground state {row} is not negative, but energy counts from the separated atoms. For "
            f"a well depth set the kind to De; for heights above the ground state, to Te."
        )
    if not row.is_height:
        return
    if is_ground and value and row.label.letter == "X":
        raise InputError(f"{row} is the ground state, so its {row.kind} is 0. For its well depth, set the kind to De.")
    if lands_on_the_ground_state(row, is_ground):
        raise InputError(
            f"{row} is an excited state, but would land on the root of the model's ground state. Add a row for the "
            f"ground state, lettered X, or give this one its root. If it is a Rydberg or ion-pair state, {LEAVE_OUT}."
        )
    if not is_ground and value < SMALLEST_TE:
        raise InputError(
            f"{row.kind} is the height above the ground state, and {value:.2g} eV is too low for {row}. Check its sign "
            f"and unit, and which state is lettered X."
        )


def refuse_heights_as_energies(fitted: list[Row], has_ground: bool, system: EnergyModel) -> None:
    """Refuse `fitted` energies that are all positive. Without the ground state's, only that shows that they are Te."""
    unbound = all(row.kind == "energy" and (row.value or 0) > 0 for row in fitted)
    if len(fitted) > 1 and unbound and not has_ground and system.counts_from_atoms:
        raise InputError(
            f"every energy of {fitted[0].name} is positive, but energy counts from the separated atoms. For heights "
            f"above the ground state, head the column Te. Otherwise add a bound state."
        )
