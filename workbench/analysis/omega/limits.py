"""The J level that each Ω state parts into. States of one Ω do not cross, so the k-th goes to the k-th limit."""

from collections.abc import Iterator
from fractions import Fraction

from workbench.core.atom import Term
from workbench.core.molecule import Atom
from workbench.records.omega import LevelLimit
from workbench.reference.atoms import fine_structure, measured_levels, measured_terms
from workbench.reference.ion_limits import discharged, other_limit


def _omegas(term: Term, weight: int, beside_an_atom: bool) -> Iterator[str]:
    """The values of Ω that a level of this `weight` 2J + 1 gives beside a hydrogen atom, or else beside its ion."""
    J = Fraction(weight - 1, 2)
    for M in (J - step for step in range(weight)):
        for omega in (M + Fraction(1, 2), M - Fraction(1, 2)) if beside_an_atom else (M,):
            if omega > 0:
                yield str(omega)
            elif omega == 0:  # beside an atom, M = ½ and −½ together give one of each
                is_even = M > 0 if beside_an_atom else (J + term.n_p) % 2 == 0
                yield "0+" if is_even else "0-"


def _of_one_atom(atom: Atom, hydrogen: str, lowest: float) -> Iterator[tuple[str, LevelLimit]]:
    """The Ω and the limit of each J level of an `atom` beside a `hydrogen`. Its `lowest` level is given."""
    levels = measured_levels(atom)
    for (term, weight), energy in levels.items():
        height = lowest + energy - min(levels.values())
        limit = LevelLimit(str(atom), str(term), str(Fraction(weight - 1, 2)), hydrogen, height)
        yield from ((omega, limit) for omega in _omegas(term, weight, hydrogen == "H") if term.promoted == 0)


def limits_by_omega(atom: Atom) -> dict[str, list[LevelLimit]]:
    """The dissociation limits for each Ω of the hydride of an `atom`, from the lowest up.

    They stop at its first promoted term.
    """
    lowest, found = -fine_structure(atom)[0], dict[str, list[LevelLimit]]()
    every = list(_of_one_atom(atom, "H", lowest))
    if atom.charge and (gap := other_limit(atom)[1]) is not None:
        every += _of_one_atom(discharged(atom), "H+" if atom.charge > 0 else "H-", lowest + gap)
    promoted = min((energy for term, energy in measured_terms(atom).items() if term.promoted > 0), default=float("inf"))
    for omega, limit in sorted(every, key=lambda pair: pair[1].energy):
        if limit.energy < promoted:
            found.setdefault(omega, []).append(limit)
    return found
