"""The kinds of state that the model is known to do badly, and the further error that each brings."""

import math

import numpy as np

from workbench.analysis.errors.allowances import Loads, allowed_for
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.core.atom import top_term
from workbench.core.energy_model import Character
from workbench.core.molecule import Molecule
from workbench.readers.text.units import IN_EV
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
ONE_TERM = 2 / 3  # of the weight: the Π states of NH, which integrals do move, have up to a half
BARRIER = 0.03  # eV: a lower barrier, or a smaller kink, is within the error of a corrected curve
OPEN_SINGLET = 0.12  # eV: what ¹B₁ of SiH₂ lies too high by. One miss is too few for an allowance
NEARLY_LINEAR = 140.0  # degrees: triplet CH₂, at 134°, still has two bending levels below its barrier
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


def _of_the_curve(state: Calculated) -> dict[str, bool]:
    curve, limit = state.curve, limit_of(state)
    if curve is None:
        return {}
    return {
        "no-well": curve.well is None,
        "shallow": curve.well is not None and not state.holds_a_level,
        "barrier": curve.has_a_barrier and limit is not None and curve.rim(state.values) > limit.energy + BARRIER,
        "higher-root": state.level.state.root > 1,
        "kink": kink_error(state) > BARRIER,
        "charge-transfer": limit is not None and limit.hydrogen != "H",
    }


def _is_a_computed_bend(state: Calculated) -> bool:
    return len(state.level.molecule.ligands) == 2 and state.computed is not None and bool(state.computed.frequencies)


def _is_an_open_singlet(state: Calculated) -> bool:
    return _is_a_computed_bend(state) and state.level.state.label == "1B1"


def _is_quasi_linear(state: Calculated) -> bool:
    """An open shell of XH₂ at or near 180°, where its two states meet, or the barrier is below a few quanta."""
    is_open = state.level.state.multiplicity > 1 or _is_an_open_singlet(state)
    return _is_a_computed_bend(state) and is_open and state.geometry.angles[0] > NEARLY_LINEAR


def bending_error(state: Calculated) -> float:
    """The error of v = 0 of a `state`: the whole zero-point energy of its bend, if that is far from harmonic."""
    if "quasi-linear" not in state.flags or state.computed is None:
        return 0.0
    bends = sorted(state.computed.frequencies, reverse=True)[2:]  # below the two stretches
    return sum(map(abs, bends)) / 2 * IN_EV["cm-1"]


def _loses_its_electron(state: Calculated, ground: Calculated) -> bool:
    threshold = detachment_energy(state.level.molecule)
    return state is not ground and threshold is not None and state.energy.number - ground.energy.number > threshold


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
        "open-singlet": _is_an_open_singlet(state),
        "quasi-linear": _is_quasi_linear(state),
        "not-converged": bool(state.computed and state.computed.doubt),
        **_of_the_curve(state),
        "vertical": species.placement.is_vertical(state.level),
        "extrapolated": bool(fitted) and all(other.atom != molecule.atom for other in fitted),
        "from-diatomics": bool(fitted) and not molecule.diatomic and all(other.diatomic for other in fitted),
    }
    return [flag for flag, holds in applies.items() if holds]


def kink_error(state: Calculated) -> float:
    """What the kinks of the curve of a `state` add to its error."""
    return float(state.curve.kink_error(np.array(state.r))) if state.curve and state.curve.kinks else 0.0


def _top_term(state: Calculated) -> float:
    """The energy of the highest term of s²pⁿ, if a diatomic's state is mostly that, as the b ¹Σ⁺ of NH is.

    Such a state hardly depends on any integral, so a fit gives it no error. But that term is the one that mixing with
    pⁿ⁺² lowers, and the bond changes the mixing.
    """
    character, molecule = state.character, state.level.molecule
    top = top_term(molecule.atom.electrons)
    if character and top and molecule.diatomic and character.composition.get(top, 0) > ONE_TERM:
        return max(0.0, character.valence_energy)
    return 0.0


def _valence_loads(state: Calculated) -> dict[str, float]:
    loads: dict[str, float] = {
        flag: 1.0 for flag in ("repulsive", "promotion", "estimated-term") if flag in state.flags
    }
    if not loads and (energy := _top_term(state)):
        loads["top-term"] = energy
    return loads


def _baseline_loads(state: Calculated) -> dict[str, float]:
    """A state counts as the first of these kinds that it is."""
    for flag in ("higher-root", "promotion"):
        if flag in state.flags:
            return {f"baseline {flag}": 1.0}
    return {} if {"repulsive", "no-well", "shallow"}.isdisjoint(state.flags) else {"baseline repulsive": 1.0}


def energy_loads(state: Calculated) -> Loads:
    """The allowances that the energy of a `state` needs."""
    on_a_baseline = state.species.system.family == "baseline"
    loads = _baseline_loads(state) if on_a_baseline else _valence_loads(state)
    if "from-diatomics" in state.flags:
        loads["baseline further-bond" if on_a_baseline else "further-bond"] = len(state.level.molecule.ligands) - 1
    return loads


def extra_error(state: Calculated) -> float:
    """What its kind, and any kink, add to the error of the energy of a `state`."""
    by_eom = OPEN_SINGLET if "open-singlet" in state.flags else 0.0
    doubt = state.computed.doubt if state.computed else 0.0
    return math.hypot(allowed_for(energy_loads(state)), kink_error(state), doubt, by_eom)


def vertical_error(state: Calculated, r: float) -> float:
    """The further error of a state's energy at the length `r`. Off its minimum, the error of r_e counts too."""
    curve = state.curve
    assert curve
    sloping = 0.0 if curve.well is None else float(curve.slopes(np.array([r]), state.values)[0])
    loads = {**energy_loads(state), state.allowance_for("r_e"): sloping}
    return math.hypot(allowed_for(loads), float(curve.kink_error(np.array(r))))
