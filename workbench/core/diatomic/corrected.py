"""Computed energies, corrected by the valence model's wave functions.

    E(R) = B(R) + term_scale Σ_t w_t(R) ε_t + f(R) Σ_k d_k ⟨A_k⟩(R)

B is the computed energy, and ε_t is atomic term t, measured less computed: W. Moffitt's correction, Proc. R. Soc.
A 210, 245 (1951). The weights w_t and the ⟨A_k⟩ are those of the same root of H_atom + f(R) Σ θ_k A_k, at held θ_k.
f = exp(−x − x²), with x = R/R₀ − 1 and R₀ the computed ground state's bond length. The shifts d_k are fitted.

At each R this is linear in (1, term_scale, d_k), and each of those columns is a cubic spline in −1/R.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from workbench.core import atom
from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.diatomic.potential import Potential, equilibrium_length
from workbench.core.diatomic.wells import Baseline, Well
from workbench.core.energy_model import Character, EnergyModel
from workbench.core.geometry import Geometry
from workbench.core.integrals import BOND, SHIFTS
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.valence.hamiltonian import Valence
from workbench.core.valence.symmetry import same_when_bent
from workbench.errors import ModelError

HELD = {"J_sigma": -3.3, "J_pi": 0.7, "J_s_sigma": -1.5, "J_s": -1.5, "K_sigma": 1.0}  # near those of first-row
DEFAULTS = {"baseline": 1.0, "term_scale": 1.0, **HELD}
NAMES = ("baseline", *SHIFTS, *BOND)
# From here on the s¹ terms lie among d series. The measured ones mix with those, and the computed ones meet intruders:
# NEVPT2 puts the sp⁵ ¹P of selenium below its ground term.
S2_ALONE_FROM_PERIOD = 3


def sound_terms(period: int, computed: Mapping[Term, float]) -> dict[Term, float]:
    """The computed terms that can be compared with measured ones, for an atom of this `period`."""
    fewest_s = 1 if period < S2_ALONE_FROM_PERIOD else 2
    return {term: energy for term, energy in computed.items() if term.n_s >= fewest_s}


class Corrected(EnergyModel):
    """`terms` are the atom's, of which those `guessed` were not measured. `held` has any θ_k that the recipe names."""

    names = NAMES
    family = "baseline"

    def __init__(
        self,
        molecule: Molecule,
        model: Model,
        baseline: Baseline,
        terms: Mapping[Term, float],
        guessed: Collection[Term],
        held: Mapping[str, float],
        ground: State | None,
    ) -> None:
        if (model.method, model.atom) != ("resonance", "observed"):
            raise ModelError("a baseline needs method: resonance and atom: observed. Remove any other method or atom.")
        self.molecule, self.model, self._baseline = molecule, model, baseline
        computed = sound_terms(molecule.atom.period, baseline.terms)
        if below := [str(term) for term, energy in computed.items() if energy < 0]:
            raise ModelError(
                f"the baseline puts {molecule.atom} {below[0]} below its ground term. Correct or remove it."
            )
        self._valence = Valence(molecule, replace(model, baseline=""), {**computed, **terms})
        self._theta = self._valence.values(HELD | dict(held))
        self._bond = np.array([name in BOND for name in self._valence.names])
        errors = {term: terms[term] - computed[term] for term in computed if term in terms and term not in guessed}
        self._errors = np.array([errors.get(term, 0.0) for term in atom.terms(molecule.atom.electrons)])
        self._states = [s for s in baseline.states if s.root <= self._valence.roots(s.multiplicity, s.symmetry)]
        if not self._states:
            raise ModelError(f"the baseline has no valence state of {molecule}. Check its labels.")
        ground = self.own_state(ground) if ground else None
        self.ground = ground if ground in self._states else min(self._states, key=self._lowest_energy)
        self._r0 = self._ground_length()
        self._potentials: dict[State, Potential] = {}
        self._points: dict[State, Well] = {}

    def _lowest_energy(self, state: State) -> float:
        return float(self._baseline.states[state].energies.min())

    def _ground_length(self) -> float | None:
        computed = self._baseline.states[self.ground]
        if computed.r is not None:
            return equilibrium_length(computed.r, computed.energies)
        if any(each.r is not None for each in self._baseline.states.values()):
            raise ModelError(
                f"the baseline has curves of {self.molecule}, but none for its ground state. Add that curve."
            )
        return None

    def decay(self, r: Array | float | None) -> Array:
        """f at the lengths `r`. Without curves, it is 1."""
        x = np.zeros(()) if r is None or self._r0 is None else np.asarray(r) / self._r0 - 1
        return np.exp(-x - x**2)

    def _integrals_at(self, f: Array) -> Array:
        return np.where(self._bond, np.multiply.outer(f, self._theta), self._theta)

    def _coefficients(self, state: State) -> Array:
        """The coefficient of each of the `names`, at each computed point."""
        computed = self._baseline.states[state]
        block = self._valence.block(state, computed.geometry)
        f = np.atleast_1d(self.decay(computed.geometry.r if computed.r is None else computed.r))
        v = np.linalg.eigh(np.tensordot(self._integrals_at(f), block.matrices, 1))[1][:, :, state.root - 1]
        operators = np.concatenate([[np.tensordot(self._errors, block.projectors, 1)], block.matrices[self._bond]])
        expected = (v @ operators * v).sum(axis=2).T
        held = np.zeros((len(f), len(BOND)))
        return np.column_stack([computed.energies, expected[:, 0], f[:, None] * expected[:, 1:], held])

    def potential(self, state: State) -> Potential | None:
        """The curve of a `state`, if it has one."""
        computed = self._baseline.states[state]
        if computed.r is not None and self._r0 and state not in self._potentials:
            found = Potential(computed.r, self._coefficients(state), self.values({}), self._r0, computed.kinks)
            self._potentials[state] = found
        return self._potentials.get(state)

    def defaults(self, named: Collection[str]) -> dict[str, float]:
        """The baseline counts once. So does the atomic correction, and the θ_k are HELD, unless they are `named`."""
        return {name: value for name, value in DEFAULTS.items() if name not in named}

    def idle(self, named: Collection[str]) -> list[str]:
        """The baseline gives every geometry, and one shift of K moves no wave function."""
        return ["angle", "r", "deep_s", "K", *(["morse"] if self.molecule.diatomic else [])]

    def states(self, group: str) -> list[State]:
        """The baseline's states, but for a curve that has neither a well nor a point at R₀. The `group` is unused."""
        return [state for state in self._states if (curve := self.potential(state)) is None or curve.is_placed]

    def own_state(self, state: State) -> State:
        """A planar or linear state may go by its bent label, and the other way round."""
        return next((own for own in self._states if same_when_bent(self.molecule.layout, own, state)), state)

    def why_not(self, state: State, excited: bool) -> str:
        """The baseline must have the `state`, whether or not it is `excited`."""
        state = self.own_state(state)
        if state not in self._states:
            return self._valence.why_not(state, excited) or "is not in the baseline. Add it there, or"
        if (curve := self.potential(state)) and not curve.is_placed:
            return "has a curve with no minimum, which does not reach the ground state's bond length. Extend it, or"
        return ""

    def lacks_by_chance(self, state: State) -> bool:
        """Whether a valence `state` is merely missing from the baseline."""
        return not self._valence.why_not(state, False)

    def own_geometry(self, state: State) -> Geometry:
        """Where the baseline has a `state`: at its point, at the minimum of its curve, or above the ground's."""
        if curve := self.potential(state):
            return Geometry(vertical=curve.well is None)
        geometry, ground = self._baseline.states[state].geometry, self._baseline.states[self.ground].geometry
        return replace(geometry, vertical=state != self.ground and geometry == ground and geometry.r is not None)

    def well(self, state: State, geometry: Geometry) -> Well | None:
        """A `state` at a `geometry`. None above the ground state's minimum, which moves with the parameters."""
        curve = self.potential(state)
        if curve is None:
            if state not in self._points:
                self._points[state] = Well(self._coefficients(state))
            return self._points[state]
        if geometry.r is not None:
            return Well(curve.coefficients(np.array([geometry.r])))
        return None if geometry.vertical else curve.well

    def length(self, state: State, geometry: Geometry, values: Array) -> float | None:
        """The bond length of a `state` at a `geometry` and these `values`."""
        curve = self.potential(self.ground if geometry.vertical else state)
        return curve.well.length(values)[0] if curve and curve.well and geometry.r is None else geometry.r

    def level(self, state: State, geometry: Geometry, values: Array) -> tuple[float, Array]:
        """The energy of a `state` at a `geometry`, and its gradient by the `values`."""
        if well := self.well(state, geometry):
            return well.level(values)
        curve, ground = self.potential(state), self.potential(self.ground)
        assert curve and ground and ground.well
        r, moves = ground.well.length(values)
        coefficients = curve.coefficients(np.array([r]))[0]
        return float(coefficients @ values), coefficients + curve.slopes(np.array([r]), values)[0] * moves

    def _bonded(self, state: State, geometry: Geometry, values: Array) -> Array:
        return self._integrals_at(self.decay(self.length(state, geometry, values)))

    def character(self, state: State, geometry: Geometry, values: Array) -> Character:
        """The make-up of the same root of the valence model, at the state's own bond length."""
        found = self._valence.character(state, geometry, self._bonded(state, geometry, values))
        return replace(found, linear=False)

    def spin_orbit(self, state: State, geometry: Geometry, values: Array) -> float | None:
        """A/ζ in the same root of the valence model, at the state's own bond length."""
        return self._valence.spin_orbit(state, geometry, self._bonded(state, geometry, values))
