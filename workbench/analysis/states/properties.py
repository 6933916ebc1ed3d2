"""The properties of one state beside its energy, each with its errors: constants, Ω components, dipole and angle."""

import numpy as np

from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.value import Term, Value
from workbench.core.arrays import Array
from workbench.core.diatomic.corrected import DIPOLE_SCALE
from workbench.core.diatomic.fine_structure import LOWEST, Multiplet
from workbench.core.diatomic.vibrations import Vibrations
from workbench.core.geometry import is_flat
from workbench.core.molecule import Isotopes
from workbench.problem.molecules.placement import Level
from workbench.problem.parameters.dipoles import computed_dipole
from workbench.problem.quantities.effects import Effect
from workbench.problem.quantities.gaps import loads_of
from workbench.reference.atoms import zeta

STRONG_FROM_PERIOD = 5
STRONG = 0.25  # ζ over the gap to the next state: second order then changes a splitting by about as much


def sound_levels(state: Calculated, isotopes: Isotopes) -> Vibrations | None:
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


def multiplet_of(state: Calculated) -> Multiplet | None:
    """The Ω components of a `state`. None without a curve, or if its atom's ζ is not known."""
    return state.species.system.multiplet(state.level.state)


def _term(state: Calculated, omega: str) -> Term:
    """That of one component. A Σ state has only one with Ω = 0, which goes by either name."""
    return Term(state.own_level, omega if state.level.state.Lambda else omega.rstrip("+-"), is_a_detail=True)


def _of_the_components(state: Calculated, weights: Array, named: bool = True) -> Value:
    """A sum of the components of a `state`, with these `weights`. If they are `named`, each is a term of it."""
    multiplet, level = multiplet_of(state), state.own_level
    assert multiplet
    value = state.of_the_integrals(weights @ state.species.system.component_shifts(level.state))
    value = sum((state.mean.of(*each) for each in loads_of(weights, level, state.species).items()), value)
    terms = {_term(state, each.omega): w for each, w in zip(multiplet.sublevels, weights, strict=True) if named}
    return Value(value.number, value.gradient, value.loads, terms)


def component_gap(state: Calculated, upper: str, lower: str = "") -> Value:
    """The gap to the `upper` Ω of a `state` from the `lower` one, or with "" from their centre."""
    multiplet = multiplet_of(state)
    weights = multiplet.gap(upper, lower) if multiplet else None
    assert weights is not None
    # The way to the lowest component is a correction of a heat, as its zero-point energy is, and no term of it.
    terms = {} if upper == LOWEST or not weights.any() else {_term(state, upper): 1.0}
    terms |= {_term(state, lower): -1.0} if lower not in ("", LOWEST) else {}
    value = _of_the_components(state, weights, named=False)
    return Value(value.number, value.gradient, value.loads, terms)


def is_strongly_coupled(state: Calculated, spectrum: Spectrum) -> bool:
    """Whether a `state` has only a first-order A, though the coupling nears the gaps about it in its `spectrum`."""
    atom, energy = state.level.molecule.atom, state.fitted_energy.number
    gaps = [abs(other.fitted_energy.number - energy) for other in spectrum.at.values() if other is not state]
    is_strong = atom.period >= STRONG_FROM_PERIOD or zeta(atom) > STRONG * min(gaps, default=float("inf"))
    return is_strong and not multiplet_of(state)


def _first_order_A(state: Calculated, spectrum: Spectrum) -> Value | None:
    """A from the atom's ζ and the valence model's wave function, for a state without a curve."""
    share = state.species.system.spin_orbit(state.level.state, state.geometry, state.fitted_values)
    if share is None:
        return None
    of_the_atom = zeta(state.level.molecule.atom)
    A = of_the_atom * share
    loads = {"atomic_zeta": of_the_atom if state.level.state.Lambda > 1 else A}
    loads |= {"strong_coupling": A} if is_strongly_coupled(state, spectrum) else {}
    effects = (state.mean.of(Effect(kind, state.level), load) for kind, load in loads.items())
    return sum(effects, Value(A, 0 * state.mean.shift)).named(Term(state.level, "A"))


def _spin_orbit_constant(state: Calculated, spectrum: Spectrum) -> Value | None:
    molecule, own = state.level.molecule, state.level.state
    if not (molecule.diatomic and zeta(molecule.atom)):
        return None
    if multiplet := multiplet_of(state):
        return _of_the_components(state, multiplet.span) if own.Lambda and own.spin else None
    return _first_order_A(state, spectrum)


def signed_dipole(state: Calculated, isotopes: Isotopes) -> Value | None:
    """The dipole of a `state` with these `isotopes`, in debye. It is positive if the hydrogen is."""
    at = sound_levels(state, isotopes) or state.r
    plain = computed_dipole(state.species, state.level.state, isotopes, at) if at and state.curve else None
    if plain is None:
        return None
    scaled = state.of_the_integrals(plain * np.eye(len(state.values))[DIPOLE_SCALE])
    return scaled + state.mean.of(Effect("dipole", state.level), 1.0)


def _computed_angle(state: Calculated) -> Value | None:
    angles = state.geometry.angles
    if (
        state.computed is None
        or state.computed.zpe is None
        or not angles
        or is_flat(state.level.molecule.layout, angles)
    ):
        return None
    return (state.mean.of(Effect("computed_angle", state.level), 1.0) + angles[0]).named(Term(state.level, "angle"))


def constant(name: str, level: Level, spectrum: Spectrum, isotopes: Isotopes) -> Value | None:
    """The property with this `name` of a `level` in a `spectrum`, with these `isotopes`. None if it has none."""
    state = spectrum.at[level]
    match name:
        case "A":
            return _spin_orbit_constant(state, spectrum)
        case "angle":
            return _computed_angle(state)
        case "dipole":
            dipole = signed_dipole(state, isotopes)
            return dipole and (dipole * np.sign(dipole.number)).named(Term(level, name))
    return state.curve.constant(name, isotopes) if state.curve and sound_levels(state, isotopes) else None
