"""The curves and the moments of one diatomic as a coupled model, with the random effects of its couplings."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.properties import sound_levels
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import REACH, joined_to_a_limit
from workbench.core.diatomic.vibrations import SPACING
from workbench.core.molecule import Isotopes
from workbench.core.moments import DIPOLE, L_PLUS, SPIN_ORBIT, Moments
from workbench.core.rotation.angular import ROTATION, SPIN_DOUBLING, SPIN_ROTATION, SPIN_SPIN, VIBRATION, Angular
from workbench.core.rotation.coupled import Coupled, Term
from workbench.core.rotation.radial import Channel, Radial
from workbench.problem.quantities.effects import Effect
from workbench.reference.masses import centre_of_mass, reduced_mass

INWARD = 0.2  # Å by which the grid begins before the ground state's first point
OPERATOR_OF = {"T": VIBRATION, "B": ROTATION, "A": SPIN_ORBIT, "lambda": SPIN_SPIN}  # the constants that are tuned
STRETCH = 0.1  # of a bond length: about the amplitude of v = 0


@dataclass(frozen=True, eq=False)
class Model:
    """Each term has the factor 1, or is what an effect adds, or tunes a constant."""

    states: list[Calculated]
    coupled: Coupled
    effects: dict[int, Effect]  # by the index of the term
    tuning: dict[int, tuple[int, str]]  # the channel and the constant


def moments_of(spectrum: Spectrum, isotopes: Isotopes) -> Moments:
    """The elements between the curves of a `spectrum`, about the centre of mass with these `isotopes`."""
    ground, molecule = spectrum.ground, spectrum.lowest.molecule
    moments = ground.species.system.moments([each.level.state for each in spectrum.states if each.curve], ground.values)
    return moments.about(centre_of_mass(molecule, isotopes), molecule.atom.charge)


def scalar_curve(state: Calculated, r: Array) -> Array:
    """Its curve without spin–orbit coupling, continued to both ends of the grid `r`."""
    assert state.curve
    curve, limit = state.curve.potential, limit_of(state)
    inside = np.clip(r, curve.shortest, curve.longest)
    energies = curve.with_its_wall(np.minimum(r, curve.longest)) @ state.curve.values
    on_the_wall = np.maximum.accumulate(energies[r <= curve.shortest][::-1])[::-1]
    energies[: len(on_the_wall)] = on_the_wall
    to_go = limit.energy - state.curve.energies(np.array([curve.longest]))[0] if limit else 0.0
    scalar = energies + state.species.system.without_coupling(state.level.state, state.values, inside)
    return scalar + to_go * joined_to_a_limit(r - inside)


def _channel(state: Calculated, r: Array, isotopes: Isotopes, vmax: int) -> Channel:
    levels, potential = sound_levels(state, isotopes), scalar_curve(state, r)
    if levels is None:
        return Channel(state.level.state, potential)
    assert state.curve
    own, limit = state.curve.potential, limit_of(state)
    end = levels.r[-1] if own.has_a_barrier else min(own.longest, own.usual_length + REACH)
    count, rim = min(vmax + 1, len(levels.energies)), int(np.searchsorted(r, end + SPACING / 2))
    return Channel(state.level.state, potential, count, rim, limit.energy if limit else potential[-1])


def _couplings(states: list[Calculated], radial: Radial, moments: Moments) -> Iterator[tuple[Term, Effect | None]]:
    """Each element as a term. One that perturbs a wanted state comes again, for the effect that scales it."""
    index = {state.level.state: place for place, state in enumerate(states)}
    for (operator, bra, ket), element in moments.elements.items():
        if operator in (SPIN_ORBIT, L_PLUS, DIPOLE) and element.values.any():
            term = Term(
                operator, index[bra], index[ket], element.at(radial.r) * (radial.B if operator == L_PLUS else 1)
            )
            yield term, None
            if operator != DIPOLE and bra != ket and any(radial.channels[index[each]].count for each in (bra, ket)):
                yield term, Effect("coupling", states[index[bra]].own_level, f"{operator} {ket}")


def _within_a_state(state: Calculated, channel: int, radial: Radial) -> Iterator[tuple[Term, Effect]]:
    """What the curves and the moments leave out: spin–rotation, and how B and the splittings change with r."""
    own, level, stretch = state.level.state, state.own_level, np.tanh(radial.r / (state.r or 1.0) - 1) / STRETCH
    yield Term(ROTATION, channel, channel, radial.B * stretch), Effect("rotation_slope", level)
    if own.spin:
        yield Term(SPIN_ROTATION, channel, channel, radial.B), Effect("spin_rotation", level)
    if own.spin and own.Lambda:
        yield Term(SPIN_ORBIT, channel, channel, stretch), Effect("splitting_slope", level, SPIN_ORBIT)
    if own.spin >= 1 and own.Lambda == 1:
        yield Term(SPIN_DOUBLING, channel, channel, 1.0), Effect("spin_doubling", level)
    if own.spin >= 1:
        yield Term(SPIN_SPIN, channel, channel, stretch / 10), Effect("splitting_slope", level, SPIN_SPIN)


def model_of(spectrum: Spectrum, isotopes: Isotopes, vmax: int) -> Model:
    """The model that has the levels of a `spectrum` up to `vmax`, with these `isotopes`."""
    states, ground = [each for each in spectrum.states if each.curve], spectrum.ground.potential
    assert ground
    farthest = max(each.potential.usual_length for each in states if each.potential) + REACH
    r = SPACING * np.arange(int((ground.shortest - INWARD) / SPACING), int(min(ground.longest, farthest) / SPACING) + 1)
    channels = [_channel(each, r, isotopes, vmax) for each in states]
    radial = Radial(r, reduced_mass(spectrum.lowest.molecule, isotopes), channels)
    pairs = [*_couplings(states, radial, moments_of(spectrum, isotopes))]
    pairs += [(Term(ROTATION, index, index, radial.B), None) for index in range(len(states))]
    wanted = [index for index, each in enumerate(channels) if each.count]
    pairs += [pair for index in wanted for pair in _within_a_state(states[index], index, radial)]
    terms, tuning = [term for term, _ in pairs], {}
    for index in wanted:
        own = channels[index].state
        for name in ("T", "B", *["A"] * bool(own.Lambda and own.spin), *["lambda"] * (own.spin >= 1)):
            tuning[len(terms)] = index, name
            terms.append(Term(OPERATOR_OF[name], index, index, radial.B if name == "B" else 1.0))
    effects = {index: effect for index, (_, effect) in enumerate(pairs) if effect}
    return Model(states, Coupled(radial, Angular([each.state for each in channels]), terms), effects, tuning)
