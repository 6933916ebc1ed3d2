"""Computed energies, corrected by the valence model's wave functions.

    E(R) = B(R) + Σ_t c_t w_t(R) ε_t + g(R) Σ_k d_k ⟨A_k⟩(R) − tilt (R/R_e − 1) s(R)

B is the computed energy, and ε_t is atomic term t, measured less computed: W. Moffitt's correction, Proc. R. Soc.
A 210, 245 (1951). The weights w_t and the ⟨A_k⟩ are those of the same root of H_atom + f(R) Σ θ_k A_k, at held θ_k.
f = exp(−x − x²), with x = R/R₀ − 1 and R₀ the computed ground state's bond length. The shifts d_k are fitted.
They fade as g = f, or if they are to be flat as g = exp(−x²): fitted to energies alone, these do not tilt a well.
c_t is term_scale, plus promoted_extra for a promoted term, to which the model gives too little weight.
R_e is the state's own minimum, and s is 1 throughout its well. So the tilt is a steady force, which lengthens and
softens the well and leaves its energy alone.

At each R this is linear in the parameters, and the coefficient of each is a cubic spline in −1/R.

With spin–orbit `levels`, ε_t takes the terms without that coupling. Each curve is then lifted to the centre of its Ω
components, and far out to the centre of its term, so that it still gives what a table calls the term's energy.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from workbench.core import atom
from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.diatomic.error_functions import share_of_the_lift
from workbench.core.diatomic.fine_structure import FineStructure, Multiplet, at_the_lengths, lengths_for, scale_along
from workbench.core.diatomic.potential import Potential, equilibrium_length
from workbench.core.diatomic.wells import Baseline, Well
from workbench.core.energy_model import Character, EnergyModel
from workbench.core.geometry import Geometry
from workbench.core.integrals import BOND, SHIFTS
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.moments import DIPOLE, SPIN_ORBIT, Element, Moments
from workbench.core.spin_orbit.atom_levels import Decoupled
from workbench.core.spin_orbit.coupling import Couplings
from workbench.core.valence.hamiltonian import Valence
from workbench.core.valence.symmetry import same_when_bent
from workbench.errors import ModelError

HELD = {"J_sigma": -3.3, "J_pi": 0.7, "J_s_sigma": -1.5, "J_s": -1.5, "K_sigma": 1.0}  # near those of first-row
DEFAULTS = {"baseline": 1.0, "term_scale": 1.0, "zeta_scale": 1.0, "dipole_scale": 1.0, **HELD}
NAMES = ("baseline", *SHIFTS, *BOND)
ZETA_SCALE, DIPOLE_SCALE, TILT = map(NAMES.index, ("zeta_scale", "dipole_scale", "tilt"))
SHALLOW = 0.5  # eV: a shallower well has that much less of the tilt, which would otherwise make or unmake it


class Corrected(EnergyModel):
    """One molecule on its `baseline`.

    `terms` are the atom's centres, of which those `guessed` were not measured. `held` has any θ_k that are named.
    """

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
        free_atom: Decoupled,
    ) -> None:
        if (model.method, model.atom) != ("resonance", "observed"):
            raise ModelError("a baseline needs method: resonance and atom: observed. Remove any other method or atom.")
        self.molecule, self.model, self._baseline = molecule, model, baseline
        sound = atom.sound_terms(molecule.atom.electrons, molecule.atom.period)
        computed = {term: energy for term, energy in baseline.terms.items() if term in sound}
        if below := [str(term) for term, energy in computed.items() if energy < 0]:
            raise ModelError(
                f"the baseline puts {molecule.atom} {below[0]} below its ground term. Correct or remove it."
            )
        self._valence = Valence(molecule, model, {**computed, **terms})
        self._theta = self._valence.values(HELD | dict(held))
        self._bond = np.array([name in BOND for name in self._valence.names])
        errors = {term: terms[term] - computed[term] for term in computed if term in terms and term not in guessed}
        every, lowering = atom.terms(molecule.atom.electrons), free_atom.lowering if model.spin_orbit else {}
        self._zeta, self._lowering = free_atom.zeta, np.array([lowering.get(term, 0.0) for term in every])
        freed = dict(zip(every, self._lowering - self._lowering[0], strict=True))
        self._errors = np.array([errors[term] + freed[term] if term in errors else 0.0 for term in every])
        self._promoted_errors = np.where([term.promoted for term in every], self._errors, 0.0)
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
        if self._baseline.has_curves:
            raise ModelError(
                f"the baseline has curves of {self.molecule}, but none for its ground state. Add that curve."
            )
        return None

    def _stretch(self, r: Array | float | None) -> Array:
        """x at the lengths `r`. Without curves, it is 0."""
        return np.zeros(()) if r is None or self._r0 is None else np.asarray(r) / self._r0 - 1

    def decay(self, r: Array | float | None) -> Array:
        """f at the lengths `r`."""
        x = self._stretch(r)
        return np.exp(-x - x**2)

    def _integrals_at(self, f: Array) -> Array:
        return np.where(self._bond, np.multiply.outer(f, self._theta), self._theta)

    def _coefficients(self, state: State) -> tuple[Array, Array]:
        """The coefficient of each of the `names` at each computed point, and the weight of each atomic term there."""
        computed = self._baseline.states[state]
        block = self._valence.block(state, computed.geometry)
        r = computed.geometry.r if computed.r is None else computed.r
        f = np.atleast_1d(self.decay(r))
        g = np.atleast_1d(np.exp(-(self._stretch(r) ** 2))) if self.model.flat_shifts else f
        v = np.linalg.eigh(np.tensordot(self._integrals_at(f), block.matrices, 1))[1][:, :, state.root - 1]
        weights, bonds = ((v @ each * v).sum(axis=2).T for each in (block.projectors, block.matrices[self._bond]))
        unused = np.zeros((len(f), 3 + len(BOND)))  # the two scales, the tilt, and the held integrals
        of_the_atom = weights @ self._errors, weights @ self._promoted_errors
        return np.column_stack([computed.energies, *of_the_atom, g[:, None] * bonds, unused]), weights

    @cached_property
    def _scalar(self) -> dict[State, tuple[Potential, Array]]:
        """Each curve without spin–orbit coupling, with the weights of the terms."""
        found = {}
        for state in self._states:
            computed = self._baseline.states[state]
            if computed.r is not None and self._r0:
                table, weights = self._coefficients(state)
                found[state] = Potential(computed.r, table, self.values({}), self._r0, computed.kinks), weights
        return found

    @cached_property
    def _couplings(self) -> Couplings:
        r = lengths_for(self._scalar[self.ground][0])
        roots = self._valence.all_roots(r, self._integrals_at(self.decay(r)))
        return Couplings(roots, self._zeta, self._baseline.moments)

    @cached_property
    def _multiplets(self) -> dict[State, Multiplet]:
        """Each state's multiplet, at the usual values. The shifts of a fit move them only in higher order."""
        usual, r0, r = self.values({}), self._r0 or 0.0, self._couplings.roots.r
        curves = {state: at_the_lengths(curve, usual, r) for state, (curve, _) in self._scalar.items()}
        structure = FineStructure(self._couplings, curves, self.ground, r0)
        return {state: structure.multiplet(state, curve.usual_length) for state, (curve, _) in self._scalar.items()}

    def _to_the_centre(self, state: State) -> Array:
        """What lifts each computed point of a `state` from its scalar curve, as coefficients of the θ_k."""
        curve, weights = self._scalar[state]
        lift, multiplet = np.zeros((len(weights), len(NAMES))), self._multiplets[state]
        near = share_of_the_lift(curve.lengths, curve.usual_length, curve.r0)
        lift[:, ZETA_SCALE] = near * multiplet.slope
        lift[:, 0] = (
            self._lowering[0] + near * (multiplet.centre - multiplet.slope) - (1 - near) * (weights @ self._lowering)
        )
        return lift

    def _finished(self, state: State) -> Potential:
        """The scalar curve of a `state`, with the two parts that depend on where its well lies."""
        curve = self._scalar[state][0]
        added = self._to_the_centre(state) if self.model.spin_orbit else np.zeros((len(curve.lengths), len(NAMES)))
        y = curve.lengths / curve.usual_length - 1
        share = min(1.0, curve.dip.depth / SHALLOW) if curve.dip else 0.0
        added[:, TILT] = -share * y * share_of_the_lift(curve.lengths, curve.usual_length, curve.r0)
        return curve.raised(added)

    def potential(self, state: State) -> Potential | None:
        """The curve of a `state`, if it has one."""
        if state not in self._potentials and state in self._scalar:
            self._potentials[state] = self._finished(state)
        return self._potentials.get(state)

    def without_coupling(self, state: State, values: Array, r: Array) -> Array:
        """What to add to the curve of a `state` at the lengths `r`, to take the lift to its centre out again."""
        curve, scalar = self.potential(state), self._scalar[state][0]
        assert curve
        lift = curve.coefficients(r) - scalar.coefficients(r)
        lift[:, TILT] = 0
        return self._lowering[0] - lift @ values

    def fine_structure(self, curves: Mapping[State, Callable[[Array], Array]], values: Array) -> FineStructure | None:
        """The Ω states of these `curves` of its own, at these `values`."""
        if self._r0 is None or not self._zeta:
            return None
        r, scalar = self._couplings.roots.r, {}
        for state, curve in curves.items():
            inside = np.clip(r, self._scalar[state][0].shortest, self._scalar[state][0].longest)
            energies = curve(inside) + self.without_coupling(state, values, inside)
            scalar[state] = np.where(inside == r, energies, np.nan)
        return FineStructure(self._couplings, scalar, self.ground, self._r0, values[ZETA_SCALE])

    def moments(self, states: list[State], values: Array) -> Moments:
        """The elements between these `states` with curves, with the scales among these `values`."""
        found = {}
        for (operator, bra, ket), each in self._couplings.between(states).elements.items():
            of_zeta = scale_along(each.r, self._r0 or 0.0, values[ZETA_SCALE])
            scale = {SPIN_ORBIT: of_zeta, DIPOLE: values[DIPOLE_SCALE]}.get(operator, 1.0)
            found[operator, bra, ket] = Element(each.r, scale * each.values)
        return Moments(found)

    def multiplet(self, state: State) -> Multiplet | None:
        """The Ω components of a `state` that has a curve."""
        return self._multiplets[state] if state in self._scalar and self._zeta else None

    def component_shifts(self, state: State) -> Array:
        """How far each component of a `state` lies from its scalar curve, as (component, coefficient of a θ_k)."""
        sublevels = self._multiplets[state].sublevels
        coefficients = np.zeros((len(sublevels), len(NAMES)))
        coefficients[:, ZETA_SCALE] = [each.slope for each in sublevels]
        coefficients[:, 0] = [each.shift - each.slope for each in sublevels]
        return coefficients

    def defaults(self, named: Collection[str]) -> dict[str, float]:
        """The baseline counts once. So does the atomic correction, and the θ_k are HELD, unless they are `named`."""
        return {name: value for name, value in DEFAULTS.items() if name not in named}

    def idle(self, named: Collection[str]) -> list[str]:
        """The baseline gives every geometry, and one shift of K moves no wave function."""
        idle = ["angle", "r", "deep_s", "K", *(["morse"] if self.molecule.diatomic else [])]
        if not any(operator == DIPOLE for operator, _, _ in self._baseline.moments.elements):
            idle.append("dipole_scale")
        return idle if self._r0 else [*idle, "zeta_scale", "tilt"]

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
                self._points[state] = Well(self._coefficients(state)[0])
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
