"""What a spectroscopist reads off a state: its vertical energy, its vibrations, its splitting and its dipole."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from workbench.analysis.errors.allowances import Loads, allowed_for
from workbench.analysis.errors.flags import bending_error, vertical_error
from workbench.analysis.fitted import Estimate, Fitted, Value
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.analysis.states.molecule_states import Spectrum
from workbench.core.diatomic.corrected import DIPOLE_SCALE
from workbench.core.diatomic.potential import HYDRIDE
from workbench.core.diatomic.vibrations import KINETIC, Vibrations
from workbench.core.geometry import Geometry, is_flat
from workbench.core.molecule import Isotopes, State
from workbench.problem.parameters.dipoles import computed_dipole
from workbench.problem.quantities.parts import Quantity
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.units import IN_EV, in_wavenumbers
from workbench.records.fit import StateRow
from workbench.reference.atoms import zeta
from workbench.reference.masses import reduced_mass

STRONG_FROM_PERIOD = 5
STRONG = 0.25  # ζ over the gap to the next state: second order then changes a splitting by about as much
WITH_A_FULL_D_SHELL = 4  # the first such period


def _sound_levels(state: Calculated, isotopes: Isotopes) -> Vibrations | None:
    """The levels of a `state`, unless its well is too unsure for them to mean anything.

    A well at a kink has the shape of the fault. A dip in a repulsive higher root comes of a crossing, and a small
    change of the correction moves it to another place, so it counts only if a row names it.
    """
    if "kink" in state.flags:
        return None
    is_a_crossing = {"repulsive", "higher-root"} <= set(state.flags)
    if is_a_crossing and all(own != state.level.state for _, own in state.species.named_states):
        return None
    return state.vibrations(isotopes)


def _share_of_the_correction(state: Calculated) -> float:
    """The share of ω_e that a higher root owes to the correction. Near a crossing, that part is in doubt."""
    curve = state.species.system.potential(state.level.state)
    if "higher-root" not in state.flags or curve is None or curve.well is None:
        return 0.0
    r, uncorrected = curve.well.length(state.values)[0], np.eye(len(state.values))[0]  # the baseline comes first
    own, computed = (curve.harmonic_frequency(r, values, HYDRIDE) for values in (state.values, uncorrected))
    return abs(computed / own - 1) if own else 0.0


def lowest_level(state: Calculated, isotopes: Isotopes) -> Value | None:
    """v = 0 of a `state` with these `isotopes`. It moves with the parameters as the minimum does, very nearly."""
    found = _sound_levels(state, isotopes)
    return Value(float(found.energies[0]), state.energy.gradient) if found else None


def _vertical(fitted: Fitted, state: Calculated, ground: Calculated) -> Estimate:
    curve = state.curve
    if curve is None or not curve.covers(ground.r or 0):
        return Estimate()
    if state is ground:
        return Estimate(0.0, 0.0, 0.0)
    energy, gradient = state.species.system.level(state.level.state, Geometry(vertical=True), state.values)
    if state.best_curve:
        energy = state.energy.number if curve.well is None else curve.energy(ground.r or 0, state.values)
    height = Value(energy, gradient @ fitted.integrals_of(state.level.molecule)[1]) - ground.energy
    return fitted.predict(height, Quantity(state.level, ground.level), vertical_error(state, ground.r or 0))


def vibrational_constants(state: Calculated, isotopes: Isotopes) -> tuple[float | None, float | None]:
    """ω_e and ω_e x_e of a `state` with these `isotopes`. A well of too few levels gives ω_e by its curvature."""
    levels = _sound_levels(state, isotopes)
    if not (levels and state.curve and state.r):
        return None, None
    omega_e, omega_e_x_e = levels.constants()
    mass = reduced_mass(state.level.molecule, isotopes)
    return omega_e or state.curve.harmonic_frequency(state.r, state.values, mass), omega_e_x_e


def shape_loads(constant: str, state: Calculated, ground: Calculated) -> Loads:
    """The allowances for the `constant` r_e or omega_e of a `state`.

    That of an excited state is less sure. An error in the slope moves a minimum the farther, the softer its well is
    beside that of the `ground` state. An atom with a full d shell has a further one: its bonds come out too short.
    """
    name = state.allowance_for(constant)
    loads = {name: 1.0}
    if state.level.molecule.atom.period >= WITH_A_FULL_D_SHELL:
        loads[f"{name} if heavy"] = 1.0
    if state.level == ground.level:
        return loads
    own, usual = (vibrational_constants(each, Isotopes())[0] for each in (state, ground))
    softness = (usual / own) ** 2 if own and usual else 1.0
    return loads | {f"{name} if excited": max(1.0, softness if constant == "r_e" else softness**0.5)}


def spin_orbit_constant(state: Calculated) -> float | None:
    """A of a `state`, in eV. None if it has none, or if the atom's splitting is not known."""
    atom = state.level.molecule.atom
    if not (state.level.molecule.diatomic and zeta(atom)):
        return None
    if (computed := state.species.system.computed_A(state.level.state, state.values)) is not None:
        return computed
    share = state.species.system.spin_orbit(state.level.state, state.geometry, state.values)
    return None if share is None else zeta(atom) * share


def is_strongly_coupled(state: Calculated, spectrum: Spectrum) -> bool:
    """Whether spin–orbit coupling nears the gaps about a `state` in its `spectrum`, so that first order fails."""
    atom = state.level.molecule.atom
    gaps = [abs(other.energy.number - state.energy.number) for other in spectrum.states if other is not state]
    return atom.period >= STRONG_FROM_PERIOD or zeta(atom) > STRONG * min(gaps, default=float("inf"))


def spin_orbit_loads(state: Calculated, A: float, strong: bool) -> Loads:
    """The allowances for A: a share of it, more if `strong`; or a share of ζ, as the A of a Δ nearly cancels."""
    is_computed = state.species.system.computed_A(state.level.state, state.values) is not None
    name = "computed A" if is_computed else "A"
    if state.level.state.Lambda > 1:
        return {f"{name} of Delta": zeta(state.level.molecule.atom)}
    return {name: abs(A), f"{name} if strong": abs(A)} if strong else {name: abs(A)}


def components(state: State, A: float) -> dict[str, float]:
    """Each Ω of a `state` with the constant `A`, at A Λ Σ from the centre. The lowest comes first."""
    projections = [Fraction(step) - Fraction(state.multiplicity - 1, 2) for step in range(state.multiplicity)]
    shifts = {str(state.Lambda + sigma): A * state.Lambda * float(sigma) + 0.0 for sigma in projections}
    return dict(sorted(shifts.items(), key=lambda item: item[1]))


def _with_spin_orbit(row: StateRow, state: Calculated, spectrum: Spectrum) -> StateRow:
    A = spin_orbit_constant(state) if row.bound and row.composition else None
    if A is None:
        return row
    strong = is_strongly_coupled(state, spectrum)
    return replace(
        row,
        flags=[*row.flags, "spin-orbit"] if strong and state.level.molecule.atom.period > 3 else row.flags,
        A_cm=in_wavenumbers(A),
        A_error_cm=in_wavenumbers(allowed_for(spin_orbit_loads(state, A, strong))),
        components_cm=components(state.level.state, A / IN_EV["cm-1"]),
    )


def dipole(state: Calculated, isotopes: Isotopes) -> float | None:
    """The dipole of a `state` with these `isotopes` before any scale, in debye. It is positive if the hydrogen is."""
    at = _sound_levels(state, isotopes) or state.r
    return computed_dipole(state.species, state.level.state, isotopes, at) if at else None


def dipole_loads(state: Calculated, ground: Calculated) -> Loads:
    """The allowances for the dipole of a `state`, which is less sure above the `ground` state."""
    return {"dipole": 1.0} if state.level == ground.level else {"dipole": 1.0, "dipole if excited": 1.0}


def _with_dipole(row: StateRow, fitted: Fitted, state: Calculated, ground: Calculated) -> StateRow:
    """No dipole of a repulsive state or a higher root was measured, and theirs are of CASSCF. They get no error."""
    plain = dipole(state, isotopes_of(row.molecule))
    if plain is None or row.energy is None:
        return row
    values, by_x = fitted.integrals_of(state.level.molecule)
    scale = fitted.estimate(Value(values[DIPOLE_SCALE], by_x[DIPOLE_SCALE]))
    if scale.value is None:
        return row
    is_tested = row.bound and state.level.state.root == 1 and "repulsive" not in state.flags
    error = math.hypot(allowed_for(dipole_loads(state, ground)), plain * (scale.stderr or 0.0))
    return replace(
        row,
        dipole_D=abs(scale.value * plain),
        dipole_error_D=error if is_tested else None,
        positive_end="H" if scale.value * plain > 0 else state.level.molecule.atom.element,
    )


def _with_levels(row: StateRow, state: Calculated) -> StateRow:
    isotopes = isotopes_of(row.molecule)
    if not ((levels := _sound_levels(state, isotopes)) and state.r):
        return row
    mass = reduced_mass(state.level.molecule, isotopes)
    return replace(
        row,
        B_e_cm=in_wavenumbers(KINETIC / (mass * state.r**2)),
        alpha_e_cm=in_wavenumbers(levels.alpha(mass)),
        levels_cm=((levels.energies - state.energy.number) / IN_EV["cm-1"]).tolist(),
    )


def _with_vibrations(row: StateRow, fitted: Fitted, state: Calculated, ground: Calculated) -> StateRow:
    isotopes, vertical = isotopes_of(row.molecule), _vertical(fitted, state, ground)
    levels, upper, lower = state.vibrations(isotopes), lowest_level(state, isotopes), lowest_level(ground, isotopes)
    omega_e, omega_e_x_e = vibrational_constants(state, isotopes)
    tested = omega_e if "repulsive" not in state.flags else None  # no such outer well was measured
    share = math.hypot(allowed_for(shape_loads("omega_e", state, ground)), _share_of_the_correction(state))
    return replace(
        row,
        bound=levels is not None,
        vertical=vertical.value,
        vertical_prediction_error=vertical.prediction_error,
        T0=upper.number - lower.number if upper and lower and row.Te is not None else None,
        r_error=allowed_for(shape_loads("r_e", state, ground)) if tested else None,
        omega_e_cm=in_wavenumbers(omega_e),
        omega_e_error_cm=in_wavenumbers(tested and tested * share),
        omega_e_x_e_cm=in_wavenumbers(omega_e_x_e),
    )


def _at_a_computed_minimum(row: StateRow, state: Calculated, ground: Calculated) -> StateRow:
    """The `row` with the T0 and the error of the angle, where the baseline has the zero-point energy of a state."""
    if state.computed is None or state.computed.zpe is None:
        return row
    if row.angle is not None and not is_flat(state.level.molecule.layout, state.geometry.angles):
        row = replace(row, angle_error=allowed_for({"computed angle": 1.0}))
    if row.Te is None or ground.computed is None or ground.computed.zpe is None:
        return row
    bends = 0.0 if row.ground else math.hypot(bending_error(state), bending_error(ground))
    error = None if row.Te_prediction_error is None else math.hypot(row.Te_prediction_error, bends)
    return replace(row, T0=row.Te + state.computed.zpe - ground.computed.zpe, T0_prediction_error=error)


def with_constants(row: StateRow, fitted: Fitted, state: Calculated, spectrum: Spectrum) -> StateRow:
    """The `row` of a `state` of a `spectrum` as `fitted`, with all that the model gives of it beyond its energy."""
    if state.curve:
        row = _with_levels(_with_vibrations(row, fitted, state, spectrum.ground), state)
        row = _with_dipole(row, fitted, state, spectrum.ground)
    elif "vertical" in row.flags:
        row = replace(row, vertical=row.Te, vertical_prediction_error=row.Te_prediction_error)
    else:
        row = replace(row, bound={"repulsive", "no-minimum"}.isdisjoint(row.flags))
        row = _at_a_computed_minimum(row, state, spectrum.ground)
    if "autodetaching" in row.flags:
        row = replace(row, bound=False)
    known = row.parent is not None and row.parent.energy is not None
    return _with_spin_orbit(replace(row, limit=limit_of(state) if known else None), state, spectrum)
