"""One molecule under a valence-bond method: its states, and the block that each belongs to."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from workbench.core import atom, blocks, term_energies
from workbench.core import determinants as det
from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.bases import Basis, bases, uses_hybrids
from workbench.core.blocks import MORSE_SHARES, Block
from workbench.core.geometry import Geometry, Layout, directions
from workbench.core.hybrids import hybrids
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.symmetry import NO_SYMMETRY, group_of
from workbench.errors import ModelError, listed


@dataclass(frozen=True)
class Character:
    """What the central atom is doing in a molecular state."""

    valence_energy: float  # ⟨H_atom⟩
    composition: dict[Term, float]  # ⟨P_t⟩
    parent: Term  # what a diatomic's state dissociates to; for a larger molecule, its heaviest term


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
    if not 2 <= electrons <= 7:
        raise ModelError(
            f"{molecule.atom} has {electrons} valence electrons, and {model.method} needs 2 to 7. Leave {molecule} out."
        )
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


class Valence:
    """`measured` holds the atom's term energies. `values` are always arrays in the order of `names`."""

    def __init__(self, molecule: Molecule, model: Model, measured: Mapping[Term, float] | None = None) -> None:
        _refuse_the_meaningless(molecule, model)
        self.molecule, self.model = molecule, model
        self.electrons = molecule.atom.electrons
        self.names = blocks.names(self.electrons, molecule.kinds, model)
        self._atomic = np.array([name in atom.SLATER or name[0] == "s" for name in self.names])  # the θ of H_atom
        self.terms: dict[Term, float] = {}
        self.estimated: dict[Term, float] = {}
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
        wanted = [term for term in every if promoted or term.n_s == 2]
        estimated = term_energies.estimate(self.electrons, measured, wanted)
        if promoted and resonance and (estimated is None or not any(term.n_s == 1 for term in measured)):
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

    def defaults(self, named: Mapping[str, object]) -> dict[str, float]:
        """Every θ_k that is not 0 when a recipe names only these integrals."""
        found = {str(term): energy for term, energy in self.terms.items()}
        if self.model.atom == "anchored":
            found["F2"] = term_energies.mean_f2(self.electrons, self.terms)
        found |= dict(share for name, share in MORSE_SHARES.items() if name not in named)
        return {name: value for name, value in found.items() if name not in named}

    def values(self, integrals: Mapping[str, float]) -> Array:
        known = {**self.defaults(integrals), **integrals}
        return np.array([known.get(name, 0.0) for name in self.names])

    def _bases(self, group: str, multiplicity: int) -> dict[str, Basis]:
        model = self.model
        promotion = model.promotion and model.method == "resonance"
        return bases(self.electrons, self.molecule.layout, model.method, promotion, group, multiplicity)

    def roots(self, multiplicity: int, symmetry: str) -> int:
        group = group_of(self.molecule.layout, symmetry)
        basis = self._bases(group, multiplicity).get(symmetry) if group else None
        return len(basis.family) if basis else 0

    def states(self, group: str) -> list[State]:
        return [
            State(multiplicity, symmetry, root + 1)
            for multiplicity in range(1, len(self.molecule.ligands) + 6)
            for symmetry, basis in self._bases(group, multiplicity).items()
            for root in range(len(basis.family))
        ]

    def block(self, state: State, geometry: Geometry) -> Block:
        molecule = self.molecule
        basis = self._bases(group_of(molecule.layout, state.symmetry) or "", state.multiplicity)[state.symmetry]
        geometry = Geometry() if molecule.diatomic else geometry
        return _block(self.electrons, molecule.ligands, molecule.layout, self.model, basis, geometry, self._ladder)

    def level(self, state: State, geometry: Geometry, values: Array) -> tuple[float, Array]:
        return self.block(state, geometry).level(values, state.root)

    def free_block(self, multiplicity: int, towards: Array, r: float | None) -> Block:
        """All of one multiplicity under `resonance`, with the ligands in any directions."""
        basis = self._bases("C1", multiplicity)[NO_SYMMETRY]
        return blocks.build(self.electrons, self.molecule.ligands, self.model, basis, towards, r)

    def paired_block(self, multiplicity: int, layout: Layout, geometry: Geometry) -> Block:
        """All of one multiplicity on hybrids, with like ligands laid out as if they were of two kinds."""
        basis = bases(self.electrons, layout, self.model.method, False, "C1", multiplicity)[NO_SYMMETRY]
        return _block(self.electrons, self.molecule.ligands, layout, self.model, basis, geometry, ())

    def atomic_energies(self, values: Array) -> dict[Term, float]:
        """The free atom's terms in this model: measured, or else Slater's diagonal energies."""
        if self.model.atom != "slater":
            return self.terms
        integrals = values[[self.names.index(name) for name in atom.SLATER]]
        return {term: float(c @ integrals) for term, c in atom.slater_coefficients(self.electrons).items()}

    def character(self, block: Block, values: Array, root: int) -> Character:
        terms, v = atom.terms(self.electrons), block.vector(values, root)
        weights = block.projectors @ v @ v
        parent = terms[weights.argmax()]
        if self.molecule.diatomic:  # states of one symmetry do not cross as the atoms part
            present = [terms[t] for t in np.flatnonzero(np.trace(block.projectors, axis1=1, axis2=2) > 0.5)]
            parent = sorted(present, key=self.atomic_energies(values).__getitem__)[root - 1]
        energy = (block.matrices @ v @ v + block.anchors[root - 1]) @ (values * self._atomic)
        return Character(
            float(energy), {t: w for t, w in zip(terms, weights.tolist(), strict=True) if w > 1e-9}, parent
        )
