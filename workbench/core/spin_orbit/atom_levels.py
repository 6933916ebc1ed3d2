"""The J levels of s²pⁿ in intermediate coupling, and the ζ and the terms that measured ones imply.

    H = Σ_t E_t P_t + ζ Σ l_i · s_i

The centre of a term's levels is not E_t: levels of one J push each other apart. A scalar computation has E_t.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.optimize import leastsq

from workbench.core import atom
from workbench.core.arrays import Array
from workbench.core.atom import Term
from workbench.core.spin_orbit.operators import l_dot_s, orbital_momentum, spin

Levels = dict[tuple[Term, int], float]  # by term and 2J + 1


@dataclass(frozen=True)
class Decoupled:
    """An atom without its spin–orbit coupling."""

    zeta: float
    lowering: Mapping[Term, float]  # how far the centre of each term of s² lies below its E_t


def lowest_terms(electrons: int) -> list[Term]:
    """The terms of s², for an atom with so many `electrons`."""
    return [term for term in atom.terms(electrons) if term.promoted == 0]


@cache
def _by_J(electrons: int) -> dict[int, tuple[list[Term], Array]]:
    """The terms that have a level of each 2J + 1, and Σ l · s between them."""
    x, y, z = orbital_momentum(electrons) + spin(electrons)
    raising, found = x + 1j * y, dict[int, list[tuple[Term, Array]]]()
    for term in lowest_terms(electrons):
        outside = np.eye(len(z)) - atom.projectors(electrons)[term]
        for weight in range(abs(2 * term.L + 1 - term.multiplicity) + 1, 2 * term.L + term.multiplicity + 1, 2):
            off = z - (weight - 1) / 2 * np.eye(len(z))  # the level's top state has M = J, and cannot be raised
            top = np.linalg.eigh(outside + off @ off + raising.conj().T @ raising)[1][:, 0]
            found.setdefault(weight, []).append((term, top))
    operator, by_J = l_dot_s(electrons), {}
    for weight, own in found.items():
        states = np.array([state for _, state in own])
        by_J[weight] = [term for term, _ in own], states.conj() @ operator @ states.T
    return by_J


def levels(electrons: int, terms: Mapping[Term, float], zeta: float) -> Levels:
    """The J levels of an atom with so many `electrons`, these `terms` and this `zeta`. Levels of one J never cross."""
    found: Levels = {}
    for weight, (own, operator) in _by_J(electrons).items():
        energies = np.linalg.eigvalsh(np.diag([terms[term] for term in own]) + zeta * operator).tolist()
        found |= {(term, weight): each for term, each in zip(sorted(own, key=terms.__getitem__), energies, strict=True)}
    return found


def _centre(own: Levels, term: Term) -> float:
    weighted = {weight: energy for (each, weight), energy in own.items() if each == term}
    return float(np.average(list(weighted.values()), weights=list(weighted)))


def decoupled(electrons: int, measured: Levels, zeta: float, hold_zeta: bool) -> Decoupled:
    """The free atom's ζ and terms, from the `measured` levels of every term of s², each weighted by 2J + 1.

    `zeta` is the start, or is held.
    """
    terms = lowest_terms(electrons)

    def parameters(x: Array) -> tuple[dict[Term, float], float]:
        return dict(zip(terms, x[1:].tolist(), strict=True)), zeta if hold_zeta else float(x[0])

    def misses(x: Array) -> list[float]:
        calculated = levels(electrons, *parameters(x))
        return [key[1] ** 0.5 * (calculated[key] - energy) for key, energy in measured.items() if key in calculated]

    start = [zeta, *(_centre(measured, term) for term in terms)]
    free, found = parameters(leastsq(misses, start, full_output=True)[0])
    return Decoupled(found, {term: free[term] - _centre(measured, term) for term in terms})
