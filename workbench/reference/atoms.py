"""What is bundled of the free atoms beyond their terms: fine structure, ionization energies, and the anions."""

import math
from dataclasses import dataclass, replace
from functools import cache

from workbench.core import atom as free_atom
from workbench.core.atom import Term
from workbench.core.molecule import PERIODS, Atom, State
from workbench.errors import Problems
from workbench.readers.sources import bundled_lines, open_source
from workbench.readers.tables.atoms.terms import AtomTerms, read_terms

EXTRAPOLATED = "extrapolated along the isoelectronic sequence"
SCALED = "scaled from the nearest atom of the group"
BUNDLED_CHARGES = (-1, 0, 1, 2)
# The weights of the neutral atom, the cation and the dication that give the anion: by a parabola, or by a line.
PARABOLA, LINE = (3, -3, 1), (2, -1)


@dataclass(frozen=True)
class Ionization:
    energy: float  # from lowest level to lowest level
    source: str
    doubtful: bool


@cache
def _ionizations() -> dict[str, Ionization]:
    found = {}
    for row in bundled_lines("ionization"):
        found[row["species"]] = Ionization(float(row["energy (eV)"]), row["source"], doubtful=row["doubtful"] == "yes")
    return found


def ionization(species: object) -> Ionization | None:
    """What it takes to remove an electron from a `species`: an atom, or the text H or H-."""
    return _ionizations().get(str(species))


def is_unbound(atom: Atom) -> bool:
    """Whether it is an anion that loses its electron by itself, as those of a full or a half-full shell do."""
    return atom in (Atom("Be", -1), Atom("Mg", -1), Atom("N", -1))


def _steps_to(atom: Atom) -> list[Ionization | None]:
    """The ionizations that lie between an ion and its neutral atom."""
    return [ionization(Atom(atom.element, charge)) for charge in range(min(0, atom.charge), max(0, atom.charge))]


def ion_energy(atom: Atom) -> float | None:
    """The lowest level of an ion above that of the neutral atom.

    An unbound anion counts as the atom and an electron.
    """
    if is_unbound(atom):
        return 0.0
    steps = _steps_to(atom)
    if not all(steps):
        return None
    return math.copysign(sum(step.energy for step in steps if step), atom.charge)


def is_known_ion(atom: Atom) -> bool:
    """Whether it is bound, and its energy is measured beyond doubt."""
    return all(step and not step.doubtful for step in _steps_to(atom))


@cache
def _of_the_period(period: int) -> dict[Atom, AtomTerms]:
    """The bundled levels are read a period at a time, since most recipes need only one."""
    wanted = {Atom(element, charge) for element in PERIODS[period - 2] for charge in BUNDLED_CHARGES}
    return read_terms(open_source("atomic-levels", None, "datasets"), Problems(), [], wanted)


def _measured(atom: Atom) -> AtomTerms | None:
    return _of_the_period(atom.period).get(atom)


def measured_levels(atom: Atom) -> dict[tuple[Term, int], float]:
    """The bundled J levels of an atom, by term and 2J + 1; empty if there are none."""
    return (_measured(atom) or AtomTerms()).levels


def measured_terms(atom: Atom) -> dict[Term, float]:
    """The bundled term energies of an atom; empty if there are none."""
    return (_measured(atom) or AtomTerms()).energies


def _sequence(anion: Atom) -> list[AtomTerms]:
    """The neutral atom, the cation and the dication with the anion's electrons, as far as they are known."""
    elements = PERIODS[anion.period - 2][anion.electrons - 1 :]
    members = [_measured(Atom(element, charge)) for charge, element in enumerate(elements[:3])]
    return [member for member in members if member] if members and members[0] else []


def _back_to_the_anion(values: list[float], smooth: bool) -> float:
    weights = PARABOLA if smooth and len(values) == 3 else LINE
    return sum(weight * value for weight, value in zip(weights, values, strict=False))


def completed(atom: Atom, terms: AtomTerms) -> AtomTerms:
    """The `terms` of an `atom`. If it is an anion, those that it lacks are extrapolated, and marked as estimates."""
    sequence = _sequence(atom) if atom.charge == -1 and atom.is_treated else []
    if len(sequence) < 2:
        return terms
    added = {}
    for term in free_atom.terms(atom.electrons):
        values = [member.energies[term] for member in sequence if term in member.energies]
        if term not in terms.energies and all(term in member.energies for member in sequence[:2]):
            # The s¹ terms mix with other series, and a parabola would magnify that.
            added[term] = _back_to_the_anion(values, smooth=term.promoted == 0)
    estimates = {term for term, energy in added.items() if energy > 0}
    sources = [*terms.sources, EXTRAPOLATED] if estimates else terms.sources
    return replace(terms, energies=terms.energies | added, estimates=terms.estimates | estimates, sources=sources)


def _promoted(terms: AtomTerms) -> dict[Term, float]:
    return {term: energy for term, energy in terms.energies.items() if term.promoted == 1}


def with_promoted_terms(atom: Atom, terms: AtomTerms) -> AtomTerms:
    """The `terms` of an `atom`. If none is of s¹, those of the nearest atom in its group that has any are added.

    They are scaled by the ratio of the ionization energies, which measures how tightly the shell is bound.
    """
    if _promoted(terms) or not terms.energies:
        return terms
    place = PERIODS[atom.period - 2].index(atom.element)
    group = sorted(
        (Atom(row[place], atom.charge) for row in PERIODS), key=lambda other: abs(other.period - atom.period)
    )
    for other in group:
        theirs = _promoted(completed(other, _measured(other) or AtomTerms()))
        ours, its = (ionization(Atom(each.element, max(0, atom.charge))) for each in (atom, other))
        if theirs and ours and its:
            added = {term: energy * ours.energy / its.energy for term, energy in theirs.items()}
            energies, estimates = terms.energies | added, terms.estimates | set(added)
            return replace(terms, energies=energies, estimates=estimates, sources=[*terms.sources, SCALED])
    return terms


def fine_structure(atom: Atom) -> tuple[float, float]:
    """How far the centre of an atom's ground term lies above its lowest level, and the term's whole splitting.

    An anion with no bundled levels has those of the next atom, which has as many electrons. They shrink as ζ does when
    a proton is taken from that atom's cation. This gives O⁻ and P⁻ their measured splittings to 6 and 14 %.
    """
    if terms := _measured(atom):
        return terms.centre, terms.splitting
    sequence = _sequence(atom) if atom.charge == -1 else []
    if not (sequence and sequence[0].splitting):
        return 0.0, 0.0
    next_element = PERIODS[atom.period - 2][atom.electrons - 1]
    of_the_cation = zeta(Atom(next_element, 1))
    shrink = zeta(Atom(atom.element)) / of_the_cation if of_the_cation else 1.0
    return sequence[0].centre * shrink, sequence[0].splitting * shrink


def zeta(atom: Atom) -> float:
    """The spin–orbit constant of a p electron in an `atom`: two thirds of the splitting of its ²P or ³P ground term.

    s² and p³ have no such term. For p³ it is the geometric mean of the neighbours of the same charge.
    """
    if atom.is_half_filled:
        return math.sqrt(math.prod(map(zeta, atom.neighbours)))
    return 2 / 3 * fine_structure(atom)[1]


def is_inverted(atom: Atom) -> bool:
    """Whether its p shell is more than half full, so that the highest J or Ω lies lowest."""
    return atom.electrons > 5


def spin_orbit_depth(atom: Atom, state: State, A: float | None = None) -> float:
    """How far the lowest component of a `state` of XH lies below its centre.

    Without its `A`, a Π state of one open π electron or hole has |A| Λ S = ζ/2, and the others nearly 0.
    """
    if A is not None:
        return abs(A) * state.Lambda * state.spin
    return zeta(atom) / 2 if state.Lambda == 1 and state.multiplicity > 1 else 0.0
