"""The kinds of state that the model is known to do badly."""

import numpy as np

from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.core.diatomic.potential import Potential
from workbench.core.energy_model import Character
from workbench.core.molecule import Isotopes, Molecule
from workbench.problem.quantities.zero_point import is_an_open_singlet, is_quasi_linear
from workbench.reference.masses import reduced_mass
from workbench.reference.minima import detachment_energy

# The flags that say that a state's energy is not to be trusted.
DOUBTFUL = frozenset(
    {"autodetaching", "repulsive", "promotion", "estimated-term", "from-diatomics", "no-minimum", "no-well"}
)

# A pure triplet σ pair has the bonding −1, and a pure promoted state has one s electron fewer. The bound states of
# BH…OH mix in less than these.
MOSTLY = 0.5
PARTLY_TRIPLET = 0.35
BOND_LOST = 1.1  # in XHₙ: uncoupling a pair loses 1.5 and recoupling the lone electrons less than 1
TETRAHEDRAL_S = 0.25  # the s character of the hybrids on which the bonds of XHₙ are counted
BARRIER = 0.03  # eV: a lower barrier, or a smaller kink, is within the error of a corrected curve
DEEP = 4  # quanta: at the rims of a well so deep, nothing is left of v = 0
MUCH_ESTIMATED = 0.15  # of weight in unmeasured terms: if those are 1 eV off, more than the model's scatter


def _bonding(character: Character, s_fraction: float) -> float:
    """Σ over the bonds of +1 for a singlet pair and −1 for a triplet, between the ligand and a hybrid towards it."""
    shares = {"J_s": s_fraction, "J_sigma": 1 - s_fraction, "J_s_sigma": (s_fraction * (1 - s_fraction)) ** 0.5}
    return sum(share * character.operators[name] for name, share in shares.items())


def _promoted(character: Character) -> float:
    """How many s electrons have gone into p."""
    return sum(term.promoted * weight for term, weight in character.composition.items())


def _diatomic_kind(character: Character) -> tuple[bool, bool]:
    """Whether it is repulsive, and whether it is promoted. One that is partly each counts as what it is more of."""
    triplet, promoted = max(0.0, -_bonding(character, 0)), _promoted(character)
    mixed = triplet + promoted > MOSTLY
    is_repulsive = triplet > PARTLY_TRIPLET or (mixed and triplet > promoted)
    is_promoted = promoted > MOSTLY or (mixed and promoted >= triplet)
    return is_repulsive, is_promoted


def _polyatomic_kind(character: Character, ground: Character) -> tuple[bool, bool]:
    """Whether it is repulsive, and whether promoted. The bonds need promotion, so it is judged by the ground state."""
    is_repulsive = _bonding(character, TETRAHEDRAL_S) < _bonding(ground, TETRAHEDRAL_S) - BOND_LOST
    return is_repulsive, _promoted(character) > _promoted(ground) + MOSTLY


def _holds_a_level(state: Calculated, curve: Potential, r: float) -> bool:
    """Whether the `curve` of a `state`, with its minimum at `r`, has any level. A deep well needs no solving."""
    mass, values = reduced_mass(state.level.molecule, Isotopes()), state.fitted_values
    is_deep = curve.dip is not None and 0 < DEEP * curve.harmonic_frequency(r, values, mass) < curve.dip.depth
    return is_deep or curve.vibrations(values, mass, 1) is not None


def _of_the_curve(state: Calculated) -> dict[str, bool]:
    curve, limit, values = state.potential, limit_of(state), state.fitted_values
    if curve is None or (r := state.species.system.length(state.level.state, state.geometry, values)) is None:
        return {}
    return {
        "no-well": curve.well is None,
        "shallow": curve.well is not None and not _holds_a_level(state, curve, r),
        "barrier": curve.has_a_barrier and limit is not None and curve.rim(values) > limit.energy + BARRIER,
        "higher-root": state.level.state.root > 1,
        "kink": bool(curve.kinks and curve.kink_error(np.array(r)) > BARRIER),
        "charge-transfer": limit is not None and limit.hydrogen != "H",
    }


def _loses_its_electron(state: Calculated, ground: Calculated) -> bool:
    threshold = detachment_energy(state.level.molecule)
    return threshold is not None and state.fitted_energy.number - ground.fitted_energy.number > max(0.0, threshold)


def flags_of(state: Calculated, ground: Calculated, fitted: set[Molecule]) -> list[str]:
    """The reasons to distrust a state, as flags. `fitted` has the molecules whose rows were fitted."""
    species, character, molecule = state.species, state.character, state.level.molecule
    if character is None or ground.character is None:
        return [] if state.has_minimum else ["no-minimum"]
    repulsive, promoted = (
        _diatomic_kind(character) if molecule.diatomic else _polyatomic_kind(character, ground.character)
    )
    if state.computed and state.computed.frequencies:  # a computed minimum is bound, and as good as any other
        repulsive = promoted = False
    guessed = {*species.system.estimated, *species.subject.terms.estimates}
    estimated = sum(weight for term, weight in character.composition.items() if term in guessed) > MUCH_ESTIMATED
    applies = {
        "repulsive": repulsive,
        "promotion": promoted and state is not ground,  # the bond of BeH needs it, and any fit sees that
        "estimated-term": estimated and not species.subject.baseline,  # which has its own terms
        "no-minimum": not state.has_minimum,
        "autodetaching": _loses_its_electron(state, ground),
        "open-singlet": is_an_open_singlet(species, state.level.state),
        "quasi-linear": is_quasi_linear(species, state.level),
        "not-converged": bool(state.computed and state.computed.doubt),
        **_of_the_curve(state),
        "vertical": species.placement.is_vertical(state.level),
        "extrapolated": bool(fitted) and all(other.atom != molecule.atom for other in fitted),
        "from-diatomics": bool(fitted) and not molecule.diatomic and all(other.diatomic for other in fitted),
    }
    return [flag for flag, holds in applies.items() if holds]
