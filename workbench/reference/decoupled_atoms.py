"""Each atom's ζ, and its terms without spin–orbit coupling, from its bundled J levels."""

import math
from collections.abc import Mapping
from functools import cache

from workbench.core import atom as free_atom
from workbench.core.atom import Term
from workbench.core.molecule import Atom
from workbench.core.spin_orbit.atom_levels import Decoupled, decoupled, lowest_terms
from workbench.reference.atoms import measured_levels, zeta

# Up to here, the small splittings of p³ come mostly of other interactions, and would give several times the true ζ.
LAST_LIGHT_PERIOD = 3


def _of_the_neighbours(atom: Atom) -> float:
    return math.sqrt(math.prod(decoupled_atom(each).zeta for each in atom.neighbours))


def zeta_of_the_moments(atom: Atom) -> float:
    """The ζ that is the unit of computed spin–orbit elements.

    That which the levels of p³ imply takes up other interactions too, even in periods 4 and 5.
    """
    return _of_the_neighbours(atom) if atom.is_half_filled else decoupled_atom(atom).zeta


def _of_a_closed_shell(atom: Atom) -> float:
    """The ζ of an s² atom, from its sp ³P, which spans 3ζ/2."""
    triplet = [energy for (term, _), energy in measured_levels(atom).items() if term == Term(1, 1, 3, 1)]
    return 2 / 3 * (max(triplet) - min(triplet)) if triplet else 0.0


@cache
def decoupled_atom(atom: Atom) -> Decoupled:
    """Where there are too few levels, as for an anion or a lone s electron, it is of first order and lowers no term."""
    if atom.electrons == 2:
        return Decoupled(_of_a_closed_shell(atom), {})
    levels = measured_levels(atom)
    if atom.electrons in (1, 8) or not set(lowest_terms(atom.electrons)) <= {term for term, _ in levels}:
        return Decoupled(zeta(atom), {})
    is_held = atom.is_half_filled and atom.period <= LAST_LIGHT_PERIOD
    return decoupled(atom.electrons, levels, _of_the_neighbours(atom) if is_held else zeta(atom), is_held)


def decoupled_terms(atom: Atom, centres: Mapping[Term, float]) -> dict[Term, float]:
    """The heights of the terms of an `atom` without spin–orbit coupling, from those of their `centres`."""
    lowering = decoupled_atom(atom).lowering
    of_the_ground = lowering.get(free_atom.terms(atom.electrons)[0], 0.0)
    return {term: energy + lowering.get(term, 0.0) - of_the_ground for term, energy in centres.items()}
