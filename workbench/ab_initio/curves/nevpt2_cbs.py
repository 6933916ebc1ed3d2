"""The parts that bring a NEVPT2 energy to the basis-set limit, with the core, relativity and higher orders.

    E = T + (Q − T) + (Q₂ − T₂) / ((4/3)³ − 1) + relativity + higher orders

T and Q are CASSCF + NEVPT2 of all electrons in triple- and quadruple-zeta core–valence bases, and T₂ and Q₂ their
second-order energies. Q has the orbitals of T, projected: NEVPT2's single excitations relax them to 0.002 eV. The
higher orders are those of `larger_ci`.
"""

from collections.abc import Callable
from dataclasses import replace

from pyscf import gto, scf

from workbench.ab_initio.curves import averages, nevpt2
from workbench.ab_initio.curves.active_space import Root
from workbench.ab_initio.curves.averages import Weights, components, term_components
from workbench.ab_initio.curves.fragments import sound_terms
from workbench.ab_initio.curves.larger_ci import HIGHER_ORDERS
from workbench.ab_initio.curves.mean_field import hamiltonian, with_one_body
from workbench.ab_initio.curves.nevpt2 import Reference, energies
from workbench.ab_initio.curves.orbitals import optimized, projected
from workbench.ab_initio.molecules import Basis, Parts, beyond_quadruple, build, has_pseudopotential, hydrogen_energy
from workbench.core.molecule import Atom

SMALL = Basis.everywhere("cc-pVDZ")  # in which the orbitals are carried inward
TRIPLE = Basis("aug-cc-pwCVTZ", "cc-pVTZ")
QUADRUPLE = Basis("aug-cc-pwCVQZ", "cc-pVQZ")
LENGTHS = (2.1, 1.6, 1.31, 1.06, 0.88, 0.75)  # those of `nevpt2` at which the parts are computed


def steps(parts: Parts) -> dict[str, float]:
    """The terms of E, in hartree."""
    each = parts.hartree
    triple, quadruple = (each[f"CASSCF {zeta}"] + each[f"second order {zeta}"] for zeta in "TQ")
    return {
        "T": triple,
        "limit": quadruple - triple + beyond_quadruple(each["second order T"], each["second order Q"], 3),
        "relativity": each["relativity"],
        "higher orders": each[HIGHER_ORDERS],
    }


def with_higher_orders(every: list[Parts]) -> list[Parts]:
    """The parts of E for each state and length, from `every` piece of a species. The hydrogen atom has no CI."""
    of_the_ci = {(each.state, each.root, each.r): each for each in every if HIGHER_ORDERS in each.hartree}
    found = []
    for parts in (each for each in every if "CASSCF T" in each.hartree):
        ci = of_the_ci.get((parts.state, parts.root, parts.r), replace(parts, hartree={HIGHER_ORDERS: 0.0}))
        found.append(replace(parts, hartree=parts.hartree | ci.hartree, converged=parts.converged and ci.converged))
    return found


def composite(parts: Parts) -> float:
    """E, in hartree."""
    return sum(steps(parts).values())


def _in_larger_bases(
    small: Reference, weights: Weights, mole_in: Callable[[Basis], gto.Mole]
) -> dict[Basis, Reference]:
    """The CASSCF in T, started from that in the `small` basis, and its orbitals projected into Q."""
    field = hamiltonian(mole_in(TRIPLE))
    triple = Reference(field, *optimized(field, projected(small.orbitals, small.field.mol, field.mol), weights))
    large = hamiltonian(mole_in(QUADRUPLE), for_casscf=False)
    quadruple = replace(triple, field=large, orbitals=projected(triple.orbitals, field.mol, large.mol))
    return {TRIPLE: triple, QUADRUPLE: quadruple}


def _relativistic(reference: Reference) -> Reference:
    h = scf.hf.RHF(reference.field.mol).sfx2c1e().get_hcore()
    return replace(reference, field=with_one_body(reference.field, h))


def _parts(atom: Atom, references: dict[Basis, Reference], root: Root) -> tuple[dict[str, float], bool]:
    """The parts of one root's energy in hartree, and whether all converged."""
    parts = {}
    parts["CASSCF T"], parts["second order T"] = triple = energies(references[TRIPLE], root)
    parts["CASSCF Q"], parts["second order Q"] = energies(references[QUADRUPLE], root)
    parts["relativity"] = 0.0
    if not has_pseudopotential(atom):
        parts["relativity"] = sum(energies(_relativistic(references[TRIPLE]), root)) - sum(triple)
    return parts, references[TRIPLE].converged


def hydrogen_parts() -> list[Parts]:
    """The parts of the hydrogen atom's energy. With one electron, it has no correlation."""
    triple, quadruple = hydrogen_energy(TRIPLE), hydrogen_energy(QUADRUPLE)
    parts = {"CASSCF T": triple, "second order T": 0.0, "CASSCF Q": quadruple, "second order Q": 0.0}
    parts["relativity"] = hydrogen_energy(TRIPLE, relativistic=True) - triple
    return [Parts("2S", 1, parts, converged=True)]


def atom_parts(atom: Atom) -> list[Parts]:
    """Compute the parts of the composite energy of a lone `atom`, for each term that meets no d series."""
    small = nevpt2.lone_atom(atom, SMALL)
    multiplicity = small.field.mol.multiplicity
    references = _in_larger_bases(small, nevpt2.atom_weights(atom), lambda basis: build(atom, [], multiplicity, basis))
    return [Parts(str(term), 1, *_parts(atom, references, term_components(term)[0])) for term in sound_terms(atom)]


def parts_at(atom: Atom, length: float) -> list[Parts]:
    """The parts for the `composite_states` of XH, at a `length` in units of the first guess at r_e."""
    average = averages.low_average(atom.electrons)
    *_, (small,) = nevpt2.inward(atom, [average], SMALL, nevpt2.way_in(length))
    references = _in_larger_bases(small, average.weights, lambda basis: nevpt2.diatomic(atom, length, basis))
    found = []
    for state in averages.composite_states(atom.electrons):
        parts = _parts(atom, references, components(state)[0])
        found.append(Parts(state.label, state.root, *parts, r=nevpt2.distance(atom, length)))
    return found
