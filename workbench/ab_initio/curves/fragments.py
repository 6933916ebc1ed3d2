"""What each state of XH parts into, by the computed energies of the atoms.

States of one symmetry do not cross, so the k-th goes to the k-th limit that has such a state.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from workbench.core import atom as free_atom
from workbench.core.atom import Term
from workbench.core.molecule import Atom, State

TermEnergies = Mapping[Atom, Mapping[Term, float]]  # totals, in hartree


@dataclass(frozen=True)
class Fragments:
    atom: Atom
    term: Term
    proton: bool  # the hydrogen has given its electron to the atom

    def energy(self, terms: TermEnergies, hydrogen: float) -> float:
        """The total energy of the two fragments, from the energies of the `terms` and of the `hydrogen` atom."""
        return terms[self.atom][self.term] + (0.0 if self.proton else hydrogen)

    def give(self, state: State) -> bool:
        """Whether one of their states has the multiplicity and symmetry of this `state`."""
        steps = (0,) if self.proton else (-1, 1)
        return any(self.term.gives(replace(state, multiplicity=state.multiplicity + step)) for step in steps)


def atoms_of(atom: Atom) -> list[Atom]:
    """The central `atom` of XH, and for a cation also what it becomes by taking the hydrogen's electron."""
    has_room = atom.electrons < 7
    return [atom, Atom(atom.element, atom.charge - 1)] if atom.charge > 0 and has_room else [atom]


def sound_terms(atom: Atom) -> list[Term]:
    """The terms of an `atom` that can be computed."""
    return free_atom.sound_terms(atom.electrons, atom.period)


def fragments_of(state: State, atom: Atom, terms: TermEnergies, hydrogen: float) -> Fragments | None:
    """The limit of a `state` of the hydride of `atom`. None where that is no sound term."""
    limits = [Fragments(each, term, each != atom) for each in atoms_of(atom) for term in sound_terms(each)]
    own = sorted((limit for limit in limits if limit.give(state)), key=lambda limit: limit.energy(terms, hydrogen))
    return own[state.root - 1] if state.root <= len(own) else None
