"""What a diatomic's state dissociates to. States of one symmetry do not cross, so the k-th goes to the k-th limit."""

from workbench.analysis.states.calculated import Calculated
from workbench.core.molecule import Atom, State
from workbench.records.fit import Limit
from workbench.reference.atoms import fine_structure, ion_energy, measured_terms
from workbench.reference.ion_limits import discharged, other_limit


def _with_charged_hydrogen(atom: Atom, state: State) -> list[Limit]:
    """X + H⁺ or X + H⁻, which the valence model lacks. The ionization energies place them."""
    gap = other_limit(atom)[1] if atom.charge else None
    if gap is None:
        return []
    rest, hydrogen = discharged(atom), "H+" if atom.charge > 0 else "H-"
    gap += fine_structure(rest)[0] - fine_structure(atom)[0]
    terms = measured_terms(rest).items()
    return [Limit(str(rest), str(term), hydrogen, gap + energy) for term, energy in terms if term.gives(state)]


def _exists(atom: Atom, term_energy: float) -> bool:
    """A term of an anion does only below the loss of its electron."""
    energy = ion_energy(atom)
    return atom.charge >= 0 or energy is None or energy + term_energy < 0


def limit_of(state: Calculated) -> Limit | None:
    """The fragments of a diatomic hydride's state.

    None for any other, in a model without atomic terms, and where the fragments would lose their electron.
    """
    molecule, root = state.level.molecule, state.level.state.root
    if state.character is None or molecule.ligands != ("H",):
        return None
    atom, ladder = molecule.atom, state.character.ladder
    limits = [Limit(str(atom), str(term), "H", energy) for term, energy in ladder if _exists(atom, energy)]
    limits += _with_charged_hydrogen(atom, state.level.state)
    return sorted(limits, key=lambda limit: limit.energy)[root - 1] if root <= len(limits) else None
