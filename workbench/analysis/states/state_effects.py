"""The random effects of a state. Its flags decide their kinds, and a recipe's `errors` say what each kind is."""

from dataclasses import replace

from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.curve import Shapes
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.core.atom import top_term
from workbench.problem.problem import HEAVY_PERIODS
from workbench.problem.quantities.effects import KINK, LIMIT, NOT_CONVERGED, SCATTER, Effect

ONE_TERM = 2 / 3  # of the weight: the Π states of NH, which integrals do move, have up to a half
ASYMPTOTE_IN_BOND_LENGTHS = 4.5
# In eV. A curve that misses its limit by less may still feel a true attraction, and by more may have a wrong label.
LEAST_MISS, MOST_MISS = 0.05, 1.0
IRREGULAR = {"higher-root", "barrier", "shallow", "repulsive"}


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


def _in_the_valence_model(state: Calculated) -> dict[str, float]:
    kinds = {"repulsive": "repulsive", "promotion": "promotion", "estimated-term": "estimated_term"}
    return {kind: 1.0 for flag, kind in kinds.items() if flag in state.flags} or {"top_term": _top_term(state)}


def _on_a_baseline(state: Calculated) -> dict[str, float]:
    """A state counts as the first of these kinds that it is."""
    kinds = {"higher-root": "higher_root", "promotion": "computed_promotion", "open-singlet": "open_singlet"}
    kinds |= dict.fromkeys(["repulsive", "no-well", "shallow"], "computed_repulsive")
    return next(({kind: 1.0} for flag, kind in kinds.items() if flag in state.flags), {})


def _of_the_energy(state: Calculated) -> dict[Effect, float]:
    computed = state.computed
    loads = {SCATTER: 1.0} | (_on_a_baseline(state) if computed else _in_the_valence_model(state))
    if "from-diatomics" in state.flags:
        loads["computed_further_bond" if computed else "further_bond"] = len(state.level.molecule.ligands) - 1
    loads[NOT_CONVERGED] = computed.doubt if computed else 0.0
    return {Effect(kind, state.own_level): load for kind, load in loads.items() if load}


def _miss_of_the_limit(state: Calculated) -> float:
    """What the end of a curve lacks of its measured limit, if it reaches far enough to have arrived."""
    curve, limit = state.potential, limit_of(state)
    if not (curve and limit and curve.longest > ASYMPTOTE_IN_BOND_LENGTHS * curve.r0):
        return 0.0
    return limit.energy - curve.energy(curve.longest, state.fitted_values)


def _of_the_shape(state: Calculated, is_ground: bool) -> Shapes:
    applies = {
        "curve": True,
        "curve_excited": not is_ground,
        "curve_heavy": state.level.molecule.atom.period >= min(HEAVY_PERIODS),
        "curve_irregular": not IRREGULAR.isdisjoint(state.flags),
    }
    shapes = {Effect(kind, state.own_level): ("smooth", 1.0) for kind, holds in applies.items() if holds}
    shapes[Effect("curve_rough", state.own_level)] = "rough", 1.0
    shapes[Effect(KINK, state.own_level)] = "kinks", 1.0
    return shapes


def with_effects(state: Calculated, ground: Calculated) -> Calculated:
    """A `state` that has its flags, with the effects that they call for."""
    if state.potential is None:
        return replace(state, effects=_of_the_energy(state))
    miss, shapes = _miss_of_the_limit(state), dict(_of_the_shape(state, state.level.state == ground.level.state))
    # A posterior knows the limit, and brings the curve there. How it gets there is then in doubt.
    tail = miss if LEAST_MISS < abs(miss) < MOST_MISS else 0.0
    shapes[Effect(LIMIT, state.own_level, "end")] = "far", abs(miss)
    shapes[Effect(LIMIT, state.own_level, "way")] = "halfway", abs(tail)
    below = ground if state.level.vertical else None
    return replace(state, effects=_of_the_energy(state), shapes=shapes, tail=tail, below=below)
