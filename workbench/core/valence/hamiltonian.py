"""One molecule under a valence-bond method: its states, and the block that each belongs to."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from workbench.core import atom
from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.energy_model import Character, EnergyModel, Towards
from workbench.core.geometry import Geometry, Layout, directions, flat_angles
from workbench.core.integrals import BETWEEN_HYDROGENS, BOND, SLATER, TERM_SHIFTS, for_ligand
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.notes import Note
from workbench.core.spin_orbit.components import Space
from workbench.core.spin_orbit.coupling import Roots
from workbench.core.valence import blocks, term_energies
from workbench.core.valence import determinants as det
from workbench.core.valence.bases import Basis, bases, uses_hybrids
from workbench.core.valence.blocks import MORSE_SHARES, Block
from workbench.core.valence.hybrids import hybrids
from workbench.core.valence.spin_orbit import in_units_of_zeta
from workbench.core.valence.symmetry import FLAT_GROUPS, NO_SYMMETRY, bent_symmetries, group_of
from workbench.errors import ModelError, counted, listed, nearest


@lru_cache(maxsize=512)
def _block(
    electrons: int,
    ligands: tuple[str, ...],
    layout: Layout,
    model: Model,
    basis: Basis,
    geometry: Geometry,
    ladder: tuple[Term, ...],
) -> Block:
    if uses_hybrids(layout, model.method):
        rotation = det.rotations(electrons, hybrids(layout, geometry.angles).T[None])[0]
        basis = Basis(det.on_atom(rotation, basis.functions), basis.family)
    return blocks.build(electrons, ligands, model, basis, directions(layout, geometry.angles), geometry.r, ladder)


def _refuse_the_meaningless(molecule: Molecule, model: Model) -> None:
    electrons, ligands = molecule.atom.electrons, len(molecule.ligands)
    if not (molecule.atom.is_treated or (model.baseline and molecule.takes_a_baseline)):
        has = counted(max(0, electrons), "valence electron")
        raise ModelError(f"{molecule.atom} has {has}, and {model.method} needs 2 to 7. Leave {molecule} out.")
    if model.atom == "anchored" and ligands > 1:
        raise ModelError(
            f"atom: anchored ties each state of a diatomic to the term it dissociates to, which has no meaning for "
            f"{molecule}. Use atom: observed or slater."
        )
    if model.atom == "anchored" and model.method == "resonance" and model.promotion:
        raise ModelError("atom: anchored keeps s2, so it cannot have promotion. Use atom: observed, or no promotion.")
    if uses_hybrids(molecule.layout, model.method) and not ligands <= electrons <= 8 - ligands:
        raise ModelError(
            f"{model.method} puts one electron in each of {ligands} bond hybrids, which the {electrons} valence "
            f"electrons of {molecule.atom} do not allow in {molecule}. Use method: resonance."
        )


class Valence(EnergyModel):
    """One molecule under a valence-bond method. `measured` holds its atom's term energies."""

    def __init__(self, molecule: Molecule, model: Model, measured: Mapping[Term, float] | None = None) -> None:
        _refuse_the_meaningless(molecule, model)
        model = replace(model, baseline="")  # under a baseline it gives the wave functions, from its own integrals
        self.molecule, self.model = molecule, model
        self.electrons = molecule.atom.electrons
        self.names = blocks.names(self.electrons, molecule.kinds, model)
        self._atomic = np.array([name in SLATER or name in atom.TERMS for name in self.names])  # the θ of H_atom
        self._bonds = np.array([[self.names.index(for_ligand(n, kind)) for n in BOND] for kind in molecule.kinds])
        self.absent = () if atom.top_term(self.electrons) else TERM_SHIFTS
        self.terms: dict[Term, float] = {}
        self.kept_s2 = False  # promotion was asked for, but too little of the atom is known
        if model.atom != "slater":
            self._complete_terms(measured or {})
        self._ladder = tuple(sorted(self.terms, key=self.terms.__getitem__)) if model.atom == "anchored" else ()

    def _complete_terms(self, measured: Mapping[Term, float]) -> None:
        every = atom.terms(self.electrons)
        if every[0] not in measured:
            raise ModelError(
                f"no atomic terms are known for {self.molecule.atom}. Give them with --atoms or under atoms:, "
                f"or use atom: slater with I_sp, G1 and F2."
            )
        resonance = self.model.method == "resonance"
        promoted = self.model.promotion if resonance else not self.molecule.diatomic
        wanted = [term for term in every if promoted or term.promoted == 0]
        estimated = term_energies.estimate(self.electrons, measured, wanted)
        if promoted and resonance and (estimated is None or not any(term.promoted == 1 for term in measured)):
            self.model, self.kept_s2 = replace(self.model, promotion=False), True
            return self._complete_terms(measured)
        if estimated is None:
            missing = listed(str(term) for term in wanted if term not in measured)
            raise ModelError(
                f"{self.molecule} needs {missing} of {self.molecule.atom}, and too few terms are known to estimate "
                f"them. Give more under atoms:, or use atom: slater."
            )
        self.estimated = estimated
        self.terms = {term: {**measured, **estimated}[term] for term in wanted}

    def defaults(self, named: Collection[str]) -> dict[str, float]:
        """Every θ_k that is not 0 when a recipe names only these integrals."""
        found = {str(term): energy for term, energy in self.terms.items()}
        if self.model.atom == "anchored":
            found["F2"] = term_energies.mean_f2(self.electrons, self.terms)
        found |= dict(share for name, share in MORSE_SHARES.items() if name not in named)
        return {name: value for name, value in found.items() if name not in named}

    def notes(self) -> list[Note]:
        """What was assumed of the atom."""
        notes = []
        if self.kept_s2:
            text = f"{self.molecule.atom} keeps s2 (no promotion): too few of its terms with one s electron are known."
            notes.append(Note("s2-kept", text, [self.molecule.atom]))
        if self.estimated:
            unmeasured = listed(map(str, self.estimated))
            text = f"{self.molecule.atom}: a Slater fit estimates the unmeasured {unmeasured}."
            notes.append(Note("estimated-terms", text, [self.molecule.atom]))
        return notes

    def idle(self, named: Collection[str]) -> list[str]:
        """The settings without effect: those of another method, of absent hydrogen pairs, and of unused promotion."""
        found, resonance = [*super().idle(named), "deep_s"], self.model.method == "resonance"
        if not resonance:
            found.append("promotion")
        if not self.needs_length(named):
            found += ["morse", "r"]
        if self.molecule.ligands.count("H") < 2:
            found += BETWEEN_HYDROGENS
        if not (self.model.promotion if resonance else not self.molecule.diatomic):
            found += [for_ligand(name, kind) for name in ("K_s", "J_s_sigma") for kind in self.molecule.kinds]
            found += ["I_sp", "F0_ss", "F0_sp", "F0_pp", "G1"]
        return found

    def needs_length(self, named: Collection[str]) -> bool:
        """Whether a geometry must give the bond length. Only the Morse terms between hydrogens need it."""
        return self.molecule.ligands.count("H") > 1 and not set(BETWEEN_HYDROGENS) <= set(named)

    def _bases(self, group: str, multiplicity: int) -> dict[str, Basis]:
        model = self.model
        promotion = model.promotion and model.method == "resonance"
        return bases(self.electrons, self.molecule.layout, model.method, promotion, group, multiplicity)

    def roots(self, multiplicity: int, symmetry: str) -> int:
        """How many states it has of this `multiplicity` and `symmetry`."""
        group = group_of(self.molecule.layout, symmetry)
        basis = self._bases(group, multiplicity).get(symmetry) if group else None
        return len(basis.family) if basis else 0

    def states(self, group: str) -> list[State]:
        """Every state that it has in this point `group`."""
        return [
            State(multiplicity, symmetry, root + 1)
            for multiplicity in range(1, len(self.molecule.ligands) + 6)
            for symmetry, basis in self._bases(group, multiplicity).items()
            for root in range(len(basis.family))
        ]

    def block(self, state: State, geometry: Geometry) -> Block:
        """The matrices of which the `state` is a root at this `geometry`."""
        molecule = self.molecule
        basis = self._bases(group_of(molecule.layout, state.symmetry) or "", state.multiplicity)[state.symmetry]
        geometry = Geometry() if molecule.diatomic else replace(geometry, vertical=False)
        return _block(self.electrons, molecule.ligands, molecule.layout, self.model, basis, geometry, self._ladder)

    def level(self, state: State, geometry: Geometry, values: Array) -> tuple[float, Array]:
        """The energy of a `state` at a `geometry`, and its gradient by the `values`."""
        return self.block(state, geometry).level(values, state.root)

    def why_not(self, state: State, excited: bool) -> str:
        """Why it lacks a `state`, as it does if the root is beyond those of its symmetry; otherwise ""."""
        roots = self.roots(state.multiplicity, state.symmetry)
        if state.root <= roots:
            return ""
        valid = self.labels(group_of(self.molecule.layout, state.symmetry) or "Cinfv")
        has = f"{roots} {state.label} roots." if roots > 1 else f"1 {state.label} root."
        if not roots:
            has = f"no {state.label} root. {nearest(state.label, valid)}"
        return f"is beyond the model ({self.model}), which has {has} If it is a Rydberg, ion-pair or promoted state,"

    def bent_states(self, state: State, r: float | None, values: Array) -> list[State]:
        """The root that has the energy of a flat `state`, in each bent symmetry that it goes over into."""
        layout = self.molecule.layout
        if group_of(layout, state.symmetry) not in FLAT_GROUPS.values():
            return [state]
        flat, found = Geometry(r, flat_angles(layout)), []
        energy = self.level(state, flat, values)[0]
        for symmetry in bent_symmetries(layout, state.symmetry):
            if self.roots(state.multiplicity, symmetry):
                ladder = self.block(State(state.multiplicity, symmetry), flat).solve(values)[0]
                found.append(State(state.multiplicity, symmetry, 1 + int(np.argmin(np.abs(ladder - energy)))))
        return found

    def towards(self, multiplicity: int, r: float | None, values: Array) -> Towards | None:
        """The lowest state of a `multiplicity` with bonds in any directions. None on hybrids, which cannot do that."""
        if uses_hybrids(self.molecule.layout, self.model.method):
            return None

        def level(u: Array) -> tuple[float, Array]:
            return self.free_block(multiplicity, u, r).level(values, 1)

        return Towards(level, lambda u: level(u)[0])

    def free_block(self, multiplicity: int, u: Array, r: float | None) -> Block:
        """The block of one `multiplicity` under `resonance`, with bonds of length `r` in any directions `u`."""
        basis = self._bases("C1", multiplicity)[NO_SYMMETRY]
        return blocks.build(self.electrons, self.molecule.ligands, self.model, basis, u, r)

    def on_unequal_hybrids(
        self, multiplicity: int, layout: Layout, geometry: Geometry, values: Array
    ) -> tuple[float, Array]:
        """The lowest state of a `multiplicity`, with like ligands in the `layout` of two kinds."""
        basis = bases(self.electrons, layout, self.model.method, False, "C1", multiplicity)[NO_SYMMETRY]
        return _block(self.electrons, self.molecule.ligands, layout, self.model, basis, geometry, ()).level(values, 1)

    def spin_orbit(self, state: State, geometry: Geometry, values: Array) -> float | None:
        """A / ζ of a diatomic's `state` at these `values`, which does not depend on the `geometry`."""
        if not (self.molecule.diatomic and state.Lambda and state.multiplicity > 1):
            return None
        functions = self._bases("Cinfv", state.multiplicity)[state.symmetry].functions
        return in_units_of_zeta(
            self.electrons, state, functions @ self.block(state, geometry).vector(values, state.root)
        )

    def all_roots(self, r: Array, values: Array) -> Roots:
        """Every root of a diatomic under `resonance`, with one row of `values` for each length `r`."""
        space, energies, vectors = Space(self.electrons, self.model.promotion), {}, {}
        for kind in space.kinds:
            matrices = np.tensordot(values, self.block(kind, Geometry()).matrices, 1)
            energies[kind], vectors[kind] = np.linalg.eigh(matrices)
        return Roots(space, r, energies, vectors)

    def atomic_energies(self, values: Array) -> dict[Term, float]:
        """The free atom's terms in this model: measured, or else Slater's diagonal energies at these `values`."""
        if self.model.atom != "slater":
            return self.terms
        integrals = values[[self.names.index(name) for name in SLATER]]
        return {term: float(c @ integrals) for term, c in atom.slater_coefficients(self.electrons).items()}

    def character(self, state: State, geometry: Geometry, values: Array) -> Character:
        """The atom's part in a `state` at this `geometry` and these `values`."""
        block, terms, atomic = self.block(state, geometry), atom.terms(self.electrons), self.atomic_energies(values)
        v = block.vector(values, state.root)
        weights, gradient = block.projectors @ v @ v, block.matrices @ v @ v + block.anchors[state.root - 1]
        parent, ladder = terms[weights.argmax()], []
        if self.molecule.diatomic:  # states of one symmetry do not cross as the atoms part
            present = [terms[t] for t in np.flatnonzero(np.trace(block.projectors, axis1=1, axis2=2) > 0.5)]
            ladder = sorted(present, key=atomic.__getitem__)
            parent = ladder[state.root - 1]
        return Character(
            valence_energy=float(gradient @ (values * self._atomic)),
            composition={t: w for t, w in zip(terms, weights.tolist(), strict=True) if w > 1e-9},
            operators=dict(zip(BOND, gradient[self._bonds].sum(axis=0).tolist(), strict=True)),
            parent=parent,
            ladder=tuple((term, atomic[term]) for term in ladder),
            parent_energy=atomic[parent],
            linear=block.is_linear(v),
        )
