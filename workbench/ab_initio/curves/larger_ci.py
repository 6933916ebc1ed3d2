"""The moments of XH along its bond, and a full CI in natural orbitals that improves them and the energies.

All states share one set of orbitals, those of the low states, or their couplings would mean nothing. CASSCF gives the
moments at every length. Each state takes its sign from the length before, and lengths are added wherever one changes
quickly, as at an avoided crossing. The full CI starts from those vectors, and so has their signs.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import sqrt

import numpy as np

from workbench.ab_initio.curves import averages, moments, nevpt2, spin_other_orbit
from workbench.ab_initio.curves.averages import components, term_components
from workbench.ab_initio.curves.axial_determinants import Vector
from workbench.ab_initio.curves.fragments import sound_terms
from workbench.ab_initio.curves.full_ci import LEAST_WEIGHT, FullCI, casscf_vector
from workbench.ab_initio.curves.mean_field import hamiltonian
from workbench.ab_initio.curves.natural_orbitals import Shells, most_occupied
from workbench.ab_initio.curves.nevpt2 import Reference
from workbench.ab_initio.curves.orbitals import Orbitals, aligned, carried_to, optimized, with_twins
from workbench.ab_initio.molecules import Basis, Parts, has_pseudopotential
from workbench.core.atom import Term
from workbench.core.molecule import Atom, State
from workbench.core.moments import SPIN_ORBIT

BASIS = Basis.everywhere("aug-cc-pVTZ")
# The empty shells of the full CI, by the atom's valence electrons.
SHELLS: dict[int, Shells] = {
    1: (3, 3, 3, 1),
    2: (3, 3, 3, 1),
    3: (3, 3, 3, 1),
    4: (3, 3, 2, 1),
    5: (2, 2, 2, 1),
    6: (2, 2, 1, 1),
    7: (2, 2, 2),
}
LEAST_OVERLAP = 0.9  # of a state with itself at the length before: with less, a length is put between the two
CLOSEST_LENGTHS = 1.01  # as a ratio. A crossing that is sharper than this is left as a step
HIGHER_ORDERS = "higher orders in natural orbitals"
ZETA = "zeta"  # ⟨p|l_z / r³|p⟩ of the free atom, the unit of the spin–orbit elements
SCREENING = "spin-other-orbit over zeta"  # in the free atom


@dataclass(frozen=True)
class Point:
    """The CASSCF at one length."""

    length: float
    optimal: Reference  # of the state average
    shared: Reference  # from which the states come. It differs for a cation whose bond breaks
    vectors: dict[State, Vector]

    def overlap(self, other: "Point") -> float:
        """The least overlap of a state with itself at the `other` point."""
        return min(float(self.vectors[state].coefficients @ own.coefficients) for state, own in other.vectors.items())


def _signed_like(model: Vector, vector: Vector) -> Vector:
    return replace(vector, coefficients=vector.coefficients * np.copysign(1, vector.coefficients @ model.coefficients))


def _optimal(atom: Atom, length: float, start: Orbitals, basis: Basis) -> Reference:
    field, weights = hamiltonian(nevpt2.diatomic(atom, length, basis)), averages.low_average(atom.electrons).weights
    return Reference(field, *optimized(field, carried_to(field.mol, start), weights))


def _point(atom: Atom, length: float, optimal: Reference, last: Point | None, basis: Basis) -> Point:
    """The states at a `length`, with orbitals and signs that continue those of the `last` point."""
    mole = optimal.field.mol
    shared = nevpt2.parting(optimal, atom, atom if nevpt2.atoms_left(atom, basis) else None, length, basis)
    model = carried_to(mole, last.shared.orbitals if last else nevpt2.separated(atom, basis))
    shared = replace(shared, orbitals=aligned(mole, shared.orbitals, model))
    vectors = {state: casscf_vector(shared, components(state)[0]) for state in averages.all_states(atom.electrons)}
    if last:
        vectors = {state: _signed_like(last.vectors[state], each) for state, each in vectors.items()}
    return Point(length, replace(optimal, orbitals=aligned(mole, optimal.orbitals, shared.orbitals)), shared, vectors)


def _inward(atom: Atom, lengths: tuple[float, ...], basis: Basis) -> Iterator[Point]:
    """The points at these `lengths`, and at as many between them as the states need."""
    last: Point | None = None
    for length in lengths:
        start = last.optimal.orbitals if last else nevpt2.separated(atom, basis)
        ahead = [(length, _optimal(atom, length, start, basis))]
        while ahead:
            point = _point(atom, *ahead[-1], last, basis)
            if last and point.overlap(last) < LEAST_OVERLAP and last.length / point.length > CLOSEST_LENGTHS:
                between = (last.length + point.length) / 2
                ahead.append((between, _optimal(atom, between, last.optimal.orbitals, basis)))
            else:
                ahead.pop()
                yield (last := point)


def _active_operators(reference: Reference) -> moments.Operators:
    return moments.operators(reference.field.mol, reference.orbitals, reference.orbitals.active)


def _zeta(reference: Reference) -> float:
    """⟨l_z / r³⟩ of the active orbital that has m = 1."""
    return float(np.diag(_active_operators(reference).spin_orbit[0]).max())


def _by_casscf(point: Point, r: float, zeta: float) -> Iterator[Parts]:
    for state, own in moments.moments(_active_operators(point.shared), point.vectors).items():
        yield Parts(state.label, state.root, {ZETA: zeta}, point.shared.converged, r, moments=own)


def _by_full_ci(atom: Atom, point: Point, r: float) -> Iterator[Parts]:
    """The higher orders of the `composite_states`, and the moments between them."""
    average, mole = averages.low_average(atom.electrons), point.optimal.field.mol
    orbitals = most_occupied(point.optimal, average.weights, SHELLS[atom.electrons])
    ci, solved, vectors = FullCI(replace(point.optimal, orbitals=orbitals)), {}, {}
    for state in averages.composite_states(atom.electrons):
        root, followed = components(state)[0], point.vectors[state]
        start = _signed_like(followed, casscf_vector(point.optimal, root))
        energy, vector, found = ci.solved(start)
        solved[state] = {HIGHER_ORDERS: energy - ci.second_order(root)}, found and point.optimal.converged
        if found and (start.coefficients @ followed.coefficients) ** 2 > LEAST_WEIGHT:
            vectors[state] = vector
    between = moments.moments(moments.operators(mole, orbitals), vectors)
    for state, (parts, found) in solved.items():
        yield Parts(state.label, state.root, parts, found, r, moments=between.get(state, {}))


def molecule_parts(
    atom: Atom,
    ci_lengths: tuple[float, ...],
    lengths: tuple[float, ...] = nevpt2.LENGTHS,
    basis: Basis = BASIS,
) -> list[Parts]:
    """The CASSCF moments of XH at all `lengths`, and the full CI at the `ci_lengths` among them."""
    found: list[Parts] = []
    zeta = 0.0
    for point in _inward(atom, lengths, basis):
        r = float(nevpt2.distance(atom, point.length))
        zeta = zeta or _zeta(point.shared)  # at the first length, the atom is free
        found += _by_casscf(point, r, zeta)
        if point.length in ci_lengths:
            found += _by_full_ci(atom, point, r)
    return found


def until_lost(atom: Atom, every: list[Parts]) -> list[Parts]:
    """`every` part of XH, with the CI of a promoted state marked as lost beyond any length at which it was lost.

    There a state with a d electron has crossed it, as it does ¹Δ of GaH, and the CI goes on with the upper of the two.
    """
    promoted, found = averages.PROMOTED.get(atom.electrons, ()), []
    of_the_ci = [each for each in every if HIGHER_ORDERS in each.hartree and each.molecular_state in promoted]
    lost = [each for each in of_the_ci if not each.converged]
    for each in every:
        inside = [other for other in lost if other.state == each.state and (other.r or 0.0) < (each.r or 0.0)]
        found.append(replace(each, converged=False, moments={}) if inside and each in of_the_ci else each)
    return found


def _lone_atom(atom: Atom, basis: Basis) -> Reference:
    reference = nevpt2.lone_atom(atom, basis)
    return replace(reference, orbitals=with_twins(reference.field.mol, reference.orbitals))


def _coupling_of(atom: Atom, basis: Basis) -> dict[str, float]:
    """The `ZETA` of an atom by the full CI of its lowest P term, and its `SCREENING`."""
    if atom.is_half_filled:
        first, second = (_coupling_of(each, basis) for each in atom.neighbours)
        return {ZETA: sqrt(first[ZETA] * second[ZETA]), SCREENING: (first[SCREENING] + second[SCREENING]) / 2}
    reference = _lone_atom(atom, basis)
    if atom.electrons == 1:
        return {ZETA: _zeta(reference), SCREENING: 0.0}
    mole, orbitals = reference.field.mol, most_occupied(reference, nevpt2.atom_weights(atom), SHELLS[atom.electrons])
    reference, term = replace(reference, orbitals=orbitals), next(term for term in sound_terms(atom) if term.L == 1)
    state, start = State(term.multiplicity, "Pi"), casscf_vector(reference, term_components(term)[-1])
    vector = FullCI(reference).solved(start)[1]
    in_full = moments.elements(moments.operators(mole, orbitals), state, state, vector, vector)[SPIN_ORBIT]
    in_casscf = moments.elements(_active_operators(reference), state, state, start, start)[SPIN_ORBIT]
    two_electron = 0.0 if has_pseudopotential(atom) else spin_other_orbit.element(mole, orbitals, start)
    return {ZETA: _zeta(reference) * in_full / in_casscf, SCREENING: two_electron / in_casscf}


def _of_terms(atom: Atom, reference: Reference, terms: list[Term], shells: Shells) -> dict[Term, tuple[float, bool]]:
    """The higher orders of some `terms`, of which the first is the ground term, and whether each was found.

    A high term may be lost among those of s² and an outer shell. It then has its height with fewer shells.
    """
    ci, found = FullCI(replace(reference, orbitals=most_occupied(reference, nevpt2.atom_weights(atom), shells))), {}
    for term in terms:
        root = term_components(term)[0]
        energy, _, converged = ci.solved(casscf_vector(reference, root))
        found[term] = energy - ci.second_order(root), converged
    ground, lost = terms[0], [term for term in terms[1:] if not found[term][1]]
    if lost and max(shells) > 1:
        fewer = _of_terms(atom, reference, [ground, *lost], tuple(max(0, count - 1) for count in shells))
        found |= {term: (fewer[term][0] - fewer[ground][0] + found[ground][0], fewer[term][1]) for term in lost}
    return found


def atom_parts(atom: Atom, basis: Basis = BASIS) -> list[Parts]:
    """The higher orders of each term of a lone `atom` that meets no d series, each with the atom's coupling."""
    terms, coupling = sound_terms(atom), _coupling_of(atom, basis)
    found = dict.fromkeys(terms, (0.0, True))  # one electron has nothing to correlate with
    if atom.electrons > 1:
        found = _of_terms(atom, _lone_atom(atom, basis), terms, SHELLS[atom.electrons])
    return [Parts(str(term), 1, {HIGHER_ORDERS: found[term][0], **coupling}, found[term][1]) for term in terms]
