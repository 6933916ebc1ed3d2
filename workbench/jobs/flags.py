"""The kinds of state that the model is known to do badly, and the further error that each brings."""

from workbench.core.atom import top_term
from workbench.core.energy_model import Character
from workbench.core.molecule import Molecule
from workbench.jobs.allowances import Loads, allowed_for
from workbench.jobs.states import Calculated

# The flags that say that a state's energy is not to be trusted.
DOUBTFUL = frozenset({"repulsive", "promotion", "estimated-term", "from-diatomics", "no-minimum"})

# A pure triplet σ pair has the bonding −1, and a pure promoted state has one s electron fewer. The bound states of
# BH…OH mix in less than these.
MOSTLY = 0.5
PARTLY_TRIPLET = 0.35
BOND_LOST = 1.1  # in XHₙ: uncoupling a pair loses 1.5 and recoupling the lone electrons less than 1
TETRAHEDRAL_S = 0.25  # the s character of the hybrids on which the bonds of XHₙ are counted
ONE_TERM = 2 / 3  # of the weight: the Π states of NH, which integrals do move, have up to a half
MUCH_ESTIMATED = 0.15  # of weight in unmeasured terms: if those are 1 eV off, more than the model's scatter


def _bonding(character: Character, s_fraction: float) -> float:
    """Σ over the bonds of +1 for a singlet pair and −1 for a triplet, between the ligand and a hybrid towards it."""
    shares = {"J_s": s_fraction, "J_sigma": 1 - s_fraction, "J_s_sigma": (s_fraction * (1 - s_fraction)) ** 0.5}
    return sum(share * character.operators[name] for name, share in shares.items())


def _promoted(character: Character) -> float:
    """How many s electrons have gone into p."""
    return sum((2 - term.n_s) * weight for term, weight in character.composition.items())


def _diatomic_kind(character: Character) -> tuple[bool, bool]:
    """Whether it is repulsive, and whether it is promoted. One that is partly each counts as what it is more of."""
    triplet, promoted = max(0.0, -_bonding(character, 0)), _promoted(character)
    mixed = triplet + promoted > MOSTLY
    is_repulsive = triplet > PARTLY_TRIPLET or (mixed and triplet > promoted)
    is_promoted = promoted > MOSTLY or (mixed and promoted >= triplet)
    return is_repulsive, is_promoted


def _polyatomic_kind(character: Character, ground: Character) -> tuple[bool, bool]:
    """The same. The bonds themselves need promotion, so it is compared with the ground state."""
    is_repulsive = _bonding(character, TETRAHEDRAL_S) < _bonding(ground, TETRAHEDRAL_S) - BOND_LOST
    return is_repulsive, _promoted(character) > _promoted(ground) + MOSTLY


def flags_of(state: Calculated, ground: Calculated, fitted: set[Molecule]) -> list[str]:
    """Of a `state` above its `ground` state, when rows of these molecules were `fitted`."""
    species, character, molecule = state.species, state.character, state.level.molecule
    if character is None or ground.character is None:
        return [] if state.has_minimum else ["no-minimum"]
    repulsive, promoted = (
        _diatomic_kind(character) if molecule.diatomic else _polyatomic_kind(character, ground.character)
    )
    guessed = {*species.system.estimated, *species.subject.terms.estimates}
    applies = {
        "repulsive": repulsive,
        "promotion": promoted,
        "estimated-term": sum(w for term, w in character.composition.items() if term in guessed) > MUCH_ESTIMATED,
        "no-minimum": not state.has_minimum,
        "vertical": species.placement.is_vertical(state.level),
        "extrapolated": bool(fitted) and all(other.atom != molecule.atom for other in fitted),
        "from-diatomics": bool(fitted) and not molecule.diatomic and all(other.diatomic for other in fitted),
    }
    return [flag for flag, holds in applies.items() if holds]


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


def energy_loads(state: Calculated) -> Loads:
    """The allowances that the energy of a `state` needs."""
    loads: dict[str, float] = {
        flag: 1.0 for flag in ("repulsive", "promotion", "estimated-term") if flag in state.flags
    }
    if not loads and (energy := _top_term(state)):
        loads["top-term"] = energy
    if "from-diatomics" in state.flags:
        loads["further-bond"] = len(state.level.molecule.ligands) - 1
    return loads


def extra_error(state: Calculated) -> float:
    """What its kind adds to the error of the energy of a `state`."""
    return allowed_for(energy_loads(state))
