"""A state's row, with what a spectroscopist reads off it: its T0, its vibrations, its splitting and its dipole."""

from dataclasses import replace
from fractions import Fraction

from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.analysis.states.properties import is_strongly_coupled, signed_dipole, sound_levels
from workbench.core.molecule import Isotopes, State
from workbench.problem.observations import between_lowest_levels
from workbench.problem.quantities.dimensions import ANGLE, ENERGY, Dimension
from workbench.problem.quantities.parts import Constant
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV, in_wavenumbers
from workbench.records.common import MEASURED
from workbench.records.fit import StateRow
from workbench.reference.masses import reduced_mass
from workbench.reference.minima import frequencies, minimum

CONSTANTS = ("r", "r0", "B_e", "B0", "omega_e", "delta_G", "omega_e_x_e", "A", "dipole", "angle")
LAST_LIGHT_PERIOD = 3


def _constant(
    posterior: Posterior, state: Calculated, name: str, isotopes: Isotopes, dimension: Dimension = ENERGY
) -> tuple[float | None, float | None]:
    """The constant of a `state` that has this `name`, and its error."""
    value = posterior.value(Constant(state.level, name), isotopes)
    return (value.number, posterior.error(value, dimension)) if value else (None, None)


def _measured_constants(posterior: Posterior, state: Calculated) -> list[str]:
    """The names of the constants of a `state` that are as they were measured, on any isotopologue."""
    found, molecule = [], state.level.molecule
    for each in posterior.measured_constants(state.level):
        value = posterior.value(each.quantity, each.row.isotopes)
        if value and posterior.standing(value, molecule).word == MEASURED:
            found.append(each.name)
    # An A may have been measured as the gap between two components.
    A = posterior.value(Constant(state.level, "A"), Isotopes())
    found += ["A"] if A and posterior.standing(A, molecule).word == MEASURED else []
    names = {"r": "r_e", "B_e": "r_e", "B0": "r0"}  # those of the JSON
    return list(dict.fromkeys(names.get(name, name) for name in CONSTANTS if name in found))


def components(state: State, A: float) -> dict[str, float]:
    """Each Ω of a `state` with the constant `A`, at A Λ Σ from the centre. The lowest comes first."""
    projections = [Fraction(step) - Fraction(state.multiplicity - 1, 2) for step in range(state.multiplicity)]
    shifts = {str(state.Lambda + sigma): A * state.Lambda * float(sigma) + 0.0 for sigma in projections}
    return dict(sorted(shifts.items(), key=lambda item: item[1]))


def _with_spin_orbit(row: StateRow, posterior: Posterior, state: Calculated) -> StateRow:
    molecule = state.level.molecule
    A, error = _constant(posterior, state, "A", Isotopes()) if row.bound and row.composition else (None, None)
    if A is None:
        return row
    is_rough = molecule.atom.period > LAST_LIGHT_PERIOD and is_strongly_coupled(state, posterior.spectra[molecule])
    return replace(
        row,
        flags=[*row.flags, "spin-orbit"] if is_rough else row.flags,
        A_cm=in_wavenumbers(A),
        A_error_cm=in_wavenumbers(error),
        components_cm=components(state.level.state, A / IN_EV["cm-1"]),
    )


def _with_dipole(row: StateRow, posterior: Posterior, state: Calculated) -> StateRow:
    """No dipole of a repulsive state or a higher root was measured, and theirs are of CASSCF. They get no error."""
    dipole = signed_dipole(state, isotopes_of(row.molecule))
    if dipole is None or row.energy is None or (error := posterior.error(dipole)) is None:
        return row
    is_tested = row.bound and state.level.state.root == 1 and "repulsive" not in state.flags
    return replace(
        row,
        dipole_D=abs(dipole.number),
        dipole_error_D=error if is_tested else None,
        positive_end="H" if dipole.number > 0 else state.level.molecule.atom.element,
    )


def _with_vibrations(row: StateRow, posterior: Posterior, state: Calculated) -> StateRow:
    isotopes = isotopes_of(row.molecule)
    if (levels := sound_levels(state, isotopes)) is None:
        return row
    omega_e, omega_e_error = _constant(posterior, state, "omega_e", isotopes)
    r, r_error = _constant(posterior, state, "r", isotopes)
    return replace(
        row,
        r=r,
        r_error=r_error,
        omega_e_cm=in_wavenumbers(omega_e),
        omega_e_error_cm=in_wavenumbers(omega_e_error),
        omega_e_x_e_cm=in_wavenumbers(_constant(posterior, state, "omega_e_x_e", isotopes)[0]),
        B_e_cm=in_wavenumbers(_constant(posterior, state, "B_e", isotopes)[0]),
        alpha_e_cm=in_wavenumbers(levels.alpha(reduced_mass(state.level.molecule, isotopes))),
        levels_cm=((levels.energies - state.energy.number) / IN_EV["cm-1"]).tolist(),
    )


def _with_origin(row: StateRow, posterior: Posterior, state: Calculated, ground: Calculated) -> StateRow:
    """The `row` with its T0, where both states have a lowest level on a curve, or a computed zero-point energy."""
    isotopes = isotopes_of(row.molecule)
    if state.curve:
        upper, lower = (sound_levels(each, isotopes) and each.vibrational_level(isotopes) for each in (state, ground))
        T0 = upper - lower if upper and lower else None
    else:
        quantity = between_lowest_levels(state.species, state.level, ground.level, isotopes) if state.computed else None
        T0 = posterior.value(quantity, isotopes) if quantity else None
    if T0 is None or row.Te is None:
        return row
    found = posterior.estimate(T0)
    return replace(row, T0=found.value, T0_prediction_error=found.prediction_error)


def _with_vertical(row: StateRow, posterior: Posterior, state: Calculated, ground: Calculated) -> StateRow:
    if not (state.curve and ground.length and state.curve.potential.covers(ground.length.number)):
        return row
    if state is ground:
        return replace(row, vertical=0.0, vertical_prediction_error=0.0)
    found = posterior.estimate(state.curve.above(ground.length) - ground.energy)
    return replace(row, vertical=found.value, vertical_prediction_error=found.prediction_error)


def _with_frequencies(row: StateRow, state: Calculated) -> StateRow:
    """The harmonic ones of a computed minimum of XH₂ to XH₄."""
    molecule, isotopes = state.level.molecule, isotopes_of(row.molecule)
    if molecule.diatomic or not (state.computed and state.computed.frequencies):
        return row
    if isotopes == Isotopes():
        return replace(row, frequencies_cm=list(state.computed.frequencies))
    point = minimum(molecule, state.level.state)
    return replace(row, frequencies_cm=frequencies(molecule, point, isotopes)) if point else row


def seen_as_bound(posterior: Posterior, state: Calculated) -> Row | None:
    """The row by which bands of a `state` were seen. It is then bound, even if its curve holds no level."""
    rows = [row for row, own in state.species.named_states if own == state.level.state and row.kind in ("Te", "T0")]
    sound = (
        row
        for row in rows
        if row.value and not (row.computed or row.excluded or row.withheld or row.doubtful or row.bound)
    )
    return next(sound, None) if state.curve and not posterior.is_model_only else None


def is_bound(posterior: Posterior, state: Calculated, isotopes: Isotopes) -> bool:
    """The one verdict of all tables and figures."""
    if "autodetaching" in state.flags:
        return False
    if state.curve:
        return bool(state.vibrations(isotopes) or seen_as_bound(posterior, state))
    return {"repulsive", "no-minimum"}.isdisjoint(state.flags)


def _as_it_was_seen(row: StateRow, posterior: Posterior, state: Calculated, ground: Calculated) -> StateRow:
    """A state whose computed curve has no well for the measurement to correct has that measurement as it stands."""
    seen = seen_as_bound(posterior, state)
    if seen is None or seen.value is None or not state.geometry.vertical:
        return row
    # Without its own lowest level, a T0 differs from Te by up to the ground state's zero-point energy.
    lowest = ground.vibrational_level(seen.isotopes)
    doubt = (lowest.number - ground.energy.number) / 2 if lowest and seen.kind == "T0" else 0.0
    Te, error = seen.value + doubt, (seen.uncertainty**2 + doubt**2) ** 0.5
    whole = (error**2 + (posterior.error(ground.energy) or 0.0) ** 2) ** 0.5
    row = replace(row, Te=Te, Te_prediction_error=error, energy=ground.energy.number + Te, prediction_error=whole)
    row = replace(row, r=seen.r, measured_constants=["r_e"] if seen.r else [])
    return replace(row, measured=True, standing=MEASURED, error_budget={"measurements": error})


def with_constants(row: StateRow, posterior: Posterior, state: Calculated, ground: Calculated) -> StateRow:
    """The `row` of a `state`, with all that the `posterior` gives of it beyond its energy."""
    is_vertical = "vertical" in row.flags
    has_a_limit = row.parent is not None and row.parent.energy is not None
    row = replace(row, limit=limit_of(state) if has_a_limit else None)
    if is_vertical:
        row = replace(row, vertical=row.Te, vertical_prediction_error=row.Te_prediction_error)
    if not is_vertical or "autodetaching" in row.flags:
        row = replace(row, bound=is_bound(posterior, state, isotopes_of(row.molecule)))
    angle, angle_error = _constant(posterior, state, "angle", Isotopes(), ANGLE)
    row = replace(row, angle=angle, angle_error=angle_error) if angle else row
    row = _with_frequencies(row, state)
    row = _with_origin(_with_vertical(row, posterior, state, ground), posterior, state, ground)
    row = _with_dipole(_with_vibrations(row, posterior, state), posterior, state)
    row = replace(_with_spin_orbit(row, posterior, state), measured_constants=_measured_constants(posterior, state))
    return _as_it_was_seen(row, posterior, state, ground)
