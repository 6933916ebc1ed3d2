"""Which states of XH are computed, and which of them each set of CASSCF orbitals is averaged over.

One set is averaged over the low states, and serves them and the promoted states. Another is averaged over every state
that parts into s²pⁿ + H, and serves the rest. With one set for all, σ* turns into a Rydberg orbital near r_e, which
spoils ω_e.
"""

from collections.abc import Collection
from dataclasses import dataclass

from workbench.ab_initio.curves.active_space import Root, Sector
from workbench.core.atom import Term
from workbench.core.molecule import State
from workbench.core.valence.bases import bases

SMALL_WEIGHT = 0.01  # enough to keep an active orbital in use
# By the atom's valence electrons. The low states are first roots.
LOW = {
    1: ("1Sigma+", "3Sigma+", "3Pi", "1Pi"),
    2: ("2Sigma+", "2Pi"),
    3: ("1Sigma+", "3Pi", "1Pi"),
    4: ("2Pi", "4Sigma-", "2Delta", "2Sigma-", "2Sigma+"),
    5: ("3Sigma-", "1Delta", "1Sigma+", "3Pi", "1Pi"),
    6: ("2Pi", "2Sigma+"),
    7: ("1Sigma+",),
}
PROMOTED = {
    1: (State(1, "Sigma+", 2),),
    2: (State(2, "Pi"), State(2, "Sigma+", 2), State(4, "Pi")),
    3: (State(3, "Sigma-"), State(1, "Delta"), State(1, "Sigma+", 2)),
    5: (State(1, "Sigma+", 2),),
}
# With six or seven electrons, s is full in every state of an average, so nothing holds it in the active space. It then
# mixes with the core's d shell, which gave TeH a hump of 0.17 eV. A little of a state with a hole in s prevents that.
WITH_A_HOLE_IN_S = {6: State(4, "Sigma+"), 7: State(3, "Sigma+", 2)}
HOLE_WEIGHT = 0.03  # ten times as much moves the curves of TeH by less than 0.01 eV
_COMPONENTS = {"Sigma+": ((0, 1),), "Sigma-": ((0, -1),), "Pi": ((1, 1), (1, -1)), "Delta": ((2, 1), (2, -1))}

Weights = dict[Root, float]


@dataclass(frozen=True)
class Average:
    """One set of CASSCF orbitals: the states that it serves, and the roots that it is averaged over."""

    states: list[State]
    weights: Weights


def components(state: State) -> list[Root]:
    """The roots that make up a `state`: one for Σ, and two for any other."""
    return [Root(Sector(state.multiplicity, *each), state.root) for each in _COMPONENTS[state.symmetry]]


def term_components(term: Term) -> list[Root]:
    """Each of the 2L + 1 components of a term of s² or s¹, Λ = 0 first."""
    sectors = [(0, (-1) ** (term.L + term.n_p))]
    sectors += [(Lambda, reflection) for Lambda in range(1, term.L + 1) for reflection in (1, -1)]
    return [Root(Sector(term.multiplicity, *each, term.L), 1) for each in sectors]


def _weights(states: Collection[State], weight: float) -> Weights:
    return {root: weight for state in states for root in components(state)}


def _s2_states(electrons: int) -> list[State]:
    """The states that part into s²pⁿ + H."""
    found = []
    for multiplicity in range(1, 6):
        for symmetry, basis in bases(electrons, (1,), "resonance", False, "Cinfv", multiplicity).items():
            found += [State(multiplicity, symmetry, root + 1) for root in range(len(basis.family))]
    return found


def _groups(electrons: int) -> tuple[list[State], list[State], list[State]]:
    """The low states, the promoted ones, and the others."""
    low = [State(int(label[0]), label[1:]) for label in LOW[electrons]]
    others = [state for state in _s2_states(electrons) if state not in low]
    promoted = [state for state in PROMOTED.get(electrons, ()) if state not in low]
    if electrons <= 2:  # the atom's ground term gives no other state, so the promoted states stand in for the others
        return low, [], promoted
    return low, promoted, others


def _hole(electrons: int) -> Weights:
    return _weights([WITH_A_HOLE_IN_S[electrons]], HOLE_WEIGHT) if electrons in WITH_A_HOLE_IN_S else {}


def all_states(electrons: int) -> list[State]:
    """Every state that is computed, for an atom with so many valence `electrons`."""
    return [state for group in _groups(electrons) for state in group]


def low_average(electrons: int) -> Average:
    """The state average for the low and the promoted states of an atom with so many valence `electrons`."""
    low, promoted, others = _groups(electrons)
    return Average(low + promoted, _weights(low, 1.0) | _weights(others, SMALL_WEIGHT) | _hole(electrons))


def composite_states(electrons: int) -> list[State]:
    """The states that get the composite's parts and the full CI, which could lose a higher root among others.

    They are the low and the promoted first roots; and all of a molecule with two electrons, whose states lie far apart.
    """
    if electrons == 1:
        return all_states(electrons)
    return [state for state in low_average(electrons).states if state.root == 1]


def wide_average(electrons: int) -> Average:
    """The state average for the states that `low_average` leaves."""
    low, _, others = _groups(electrons)
    return Average(others, _weights(low + others, 1.0) | _hole(electrons))
