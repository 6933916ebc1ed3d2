"""Potential curves of XH: CASSCF on the five valence orbitals, then strongly contracted NEVPT2 for each state.

The orbitals start as those of the separated atoms, and are carried inward.

A cation may part into X⁺ + H or into X + H⁺. No orbitals suit both, and CASSCF misplaces one against the other by up
to 4 eV, so that its roots come in the wrong order and end on wrong limits. Two things mend that as the bond breaks: a
state's orbitals turn into those of the atom that it leaves, and the hydrogen's 1s is shifted by CASSCF's error. The
shift only shapes the wave function: it is taken out of the energy.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from pyscf import gto, mcscf, mrpt, scf

from workbench.ab_initio.curves import active_space, averages
from workbench.ab_initio.curves.active_space import Root
from workbench.ab_initio.curves.averages import Average, components, term_components
from workbench.ab_initio.curves.fragments import atoms_of, fragments_of
from workbench.ab_initio.curves.mean_field import hamiltonian, with_one_body
from workbench.ab_initio.curves.orbitals import (
    Orbitals,
    beside_hydrogen,
    blended,
    carried_to,
    hydrogen_orbitals,
    of_spherical_atom,
    optimized,
)
from workbench.ab_initio.molecules import TOTAL, Basis, Parts, build, first_length, hydrogen_energy
from workbench.core import atom as free_atom
from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.molecule import Atom, State

# In units of the first guess at r_e, from the outside in. They are closest where the wells are. At the first, the
# curves of ions have arrived; by the last, the wall of every bound state has passed its limit.
LENGTHS = (5.5, 4.0, 3.1, 2.5, 2.1, 1.8, 1.6, 1.44, 1.31, 1.21, 1.13, 1.06, 1.0, 0.94, 0.88, 0.82, 0.75, 0.68, 0.6)
BONDED, PARTED = 1.44, 3.1  # in the same units: between these lengths, a cation's orbitals turn into its atom's


@dataclass(frozen=True)
class Reference:
    """Integrals and orbitals, from which the energy of any root follows."""

    field: scf.hf.SCF
    orbitals: Orbitals
    converged: bool
    shift: Array | float = 0.0  # of the one-electron integrals, which `field` includes

    def casci(self) -> mcscf.casci.CASCI:
        """PySCF's, with no vector yet."""
        electrons = active_space.lowest_spin(self.field.mol.nelectron - 2 * self.orbitals.core)
        cas = mcscf.casci.CASCI(self.field, self.orbitals.active, electrons)
        cas.mo_coeff = self.orbitals.coefficients
        return cas

    @cached_property
    def active_integrals(self) -> tuple[Array, float, Array]:
        """The one-electron integrals of the active space, the energy of the core, and the two-electron integrals."""
        cas = self.casci()
        return *cas.get_h1eff(), cas.get_h2eff()


def cas_state(reference: Reference, root: Root) -> tuple[mcscf.casci.CASCI, float]:
    """PySCF's CASCI with the vector of this `root`, and its energy without the shift."""
    cas, (h1, core_energy, eri) = reference.casci(), reference.active_integrals
    (energy,), (cas.ci,) = active_space.solve(h1, eri, cas.nelecas, [root])
    return cas, float(core_energy + energy - np.sum(cas.make_rdm1() * reference.shift))


def energies(reference: Reference, root: Root) -> tuple[float, float]:
    """The CASSCF energy of a `root`, and what second order adds."""
    cas, energy = cas_state(reference, root)
    return energy, float(mrpt.NEVPT(cas).kernel())


def atom_weights(atom: Atom) -> dict[Root, float]:
    """A lone atom's orbitals are averaged over the terms of s². A single electron must visit p too, to shape it."""
    terms = [term for term in free_atom.terms(atom.electrons) if term.promoted == 0 or atom.electrons == 1]
    return {root: 1.0 for term in terms for root in term_components(term)}


def lone_atom(atom: Atom, basis: Basis) -> Reference:
    """The CASSCF of a lone atom."""
    field = hamiltonian(build(atom, [], 1 + atom.electrons % 2, basis))
    return Reference(field, *optimized(field, of_spherical_atom(field, atom.electrons), atom_weights(atom)))


@cache
def _atom(atom: Atom, basis: Basis) -> tuple[Orbitals, dict[Term, float], bool]:
    """An atom's orbitals, its terms of s² and s¹, and whether it converged.

    For s⁰, the perturbation series breaks down.
    """
    reference = lone_atom(atom, basis)
    terms = [term for term in free_atom.terms(atom.electrons) if term.promoted < 2]
    totals = {term: sum(energies(reference, term_components(term)[0])) for term in terms}
    return reference.orbitals, totals, reference.converged


def atom_terms(atom: Atom, basis: Basis) -> list[Parts]:
    """The terms of s² and s¹."""
    _, totals, converged = _atom(atom, basis)
    return [Parts(str(term), 1, {TOTAL: total}, converged) for term, total in totals.items()]


def atoms_left(atom: Atom, basis: Basis) -> dict[State, Atom]:
    """The atom that each state of XH leaves. It is empty unless some state parts into X + H⁺.

    CASSCF puts that limit too high, so it does no harm where no state goes there.
    """
    if len(atoms_of(atom)) == 1:
        return {}
    terms, hydrogen = {each: _atom(each, basis)[1] for each in atoms_of(atom)}, hydrogen_energy(basis)
    limits = {state: fragments_of(state, atom, terms, hydrogen) for state in averages.all_states(atom.electrons)}
    left = {state: limit.atom if limit else atom for state, limit in limits.items()}
    return left if len(set(left.values())) > 1 else {}


@cache
def _gap_error(ion: Atom, owner: Atom, basis: Basis) -> float:
    """How much too high CASSCF puts X + H⁺ above X⁺ + H, on the orbitals of the atom `owner`. In hartree."""
    errors = []
    for atom in atoms_of(ion):
        ground = free_atom.terms(atom.electrons)[0]
        field = hamiltonian(build(atom, [], ground.multiplicity, basis))
        _, energy = cas_state(Reference(field, _atom(owner, basis)[0], True), term_components(ground)[0])
        errors.append(energy - _atom(atom, basis)[1][ground])
    return errors[1] - errors[0]


def distance(atom: Atom, length: float) -> float:
    """The bond length in Å, for a `length` in units of the first guess at r_e."""
    return round(length * first_length(atom), 3)


def diatomic(atom: Atom, length: float, basis: Basis) -> gto.Mole:
    """XH along z, at a `length` in units of the first guess at r_e."""
    return build(atom, [(0.0, 0.0, distance(atom, length))], 2 - atom.electrons % 2, basis)


def separated(atom: Atom, basis: Basis) -> Orbitals:
    """The orbitals of the `atom` and of a distant hydrogen atom."""
    return beside_hydrogen(_atom(atom, basis)[0], build(None, [np.zeros(3)], 2, basis))


def _on_hydrogen(mole: gto.Mole, basis: Basis) -> Array:
    """The operator that counts the electrons in the hydrogen's 1s."""
    one_s = hydrogen_orbitals(build(None, [np.zeros(3)], 2, basis))[0][:, 0]
    overlaps = mole.intor("int1e_ovlp")[:, -len(one_s) :] @ one_s
    return np.outer(overlaps, overlaps)


def parting(reference: Reference, ion: Atom, left: Atom | None, length: float, basis: Basis) -> Reference:
    """The `reference` of a state of a cation at this `length`, on its way to the atom that is `left`."""
    if left is None or length <= BONDED:
        return reference
    x = min(1.0, (length - BONDED) / (PARTED - BONDED))
    share = x * x * (3 - 2 * x)  # from 0 to 1, and flat at both ends
    field, mole = reference.field, reference.field.mol
    orbitals = blended(mole, reference.orbitals, carried_to(mole, separated(left, basis)), share)
    shift = share * _gap_error(ion, left, basis) * _on_hydrogen(mole, basis)
    return Reference(with_one_body(field, field.get_hcore() + shift), orbitals, reference.converged, shift)


def way_in(*lengths: float) -> tuple[float, ...]:
    """These `lengths` from the outside in, with those of `LENGTHS` through which the orbitals must come."""
    return tuple(sorted({*lengths, *(each for each in LENGTHS if each > min(lengths))}, reverse=True))


def inward(atom: Atom, sets: list[Average], basis: Basis, lengths: tuple[float, ...]) -> Iterator[list[Reference]]:
    """The CASSCF of each of the `sets`, at each of the `lengths` in turn."""
    carried = [separated(atom, basis)] * len(sets)
    for length in lengths:
        field, references = hamiltonian(diatomic(atom, length, basis)), []
        for average, start in zip(sets, carried, strict=True):
            references.append(Reference(field, *optimized(field, carried_to(field.mol, start), average.weights)))
        carried = [reference.orbitals for reference in references]
        yield references


def curves(atom: Atom, basis: Basis, lengths: tuple[float, ...] = LENGTHS) -> list[Parts]:
    """Every state of XH at each of the `lengths`, which are in units of the first guess at r_e."""
    left, found = atoms_left(atom, basis), []
    sets = [averages.low_average(atom.electrons), averages.wide_average(atom.electrons)]
    for length, references in zip(lengths, inward(atom, sets, basis, lengths), strict=True):
        for average, reference in zip(sets, references, strict=True):
            for state in average.states:
                own = parting(reference, atom, left.get(state), length, basis)
                total = sum(energies(own, components(state)[0]))
                found.append(Parts(state.label, state.root, {TOTAL: total}, own.converged, distance(atom, length)))
    return found
