"""The free atom: its terms, their projectors, and the Slater–Condon operators, all on its determinants."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations, product

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.valence.determinants import excitation, occupations, spin_raising, twice_spin_z

L_LETTERS = "SPDFGHIK"
WITH_A_D_SERIES = 3  # the first period whose s¹ terms lie among one
P_PAIRS = tuple(combinations((1, 2, 3), 2))


@dataclass(frozen=True)
class Term:
    n_s: int
    n_p: int
    multiplicity: int
    L: int

    @property
    def configuration(self) -> str:
        """The term's configuration, such as s2p2."""
        return f"s{self.n_s}p{self.n_p}"

    @property
    def symbol(self) -> str:
        """The term symbol, such as 3P."""
        return f"{self.multiplicity}{L_LETTERS[self.L]}"

    @property
    def promoted(self) -> int:
        """How many of its electrons have gone from s into p."""
        return min(2, self.n_s + self.n_p) - self.n_s

    def gives(self, state: State) -> bool:
        """Whether it goes over into a `state` of this symmetry beside a closed shell, or a bare proton."""
        sigma = "Sigma+" if (self.L + self.n_p) % 2 == 0 else "Sigma-"
        return self.multiplicity == state.multiplicity and (0 < state.Lambda <= self.L or state.symmetry == sigma)

    def __str__(self) -> str:
        return f"{self.configuration} {self.symbol}"


@cache
def projectors(electrons: int) -> dict[Term, Array]:
    """P_t for each term, with s² first and in Hund's order, so that the ground term leads."""
    raising, m = spin_raising(electrons), twice_spin_z(electrons) / 2
    spin_squared = raising.T @ raising + np.diag(m * (m + 1))
    turns = [excitation(electrons, k, l) - excitation(electrons, l, k) for k, l in P_PAIRS]
    l_squared = np.sum([turn.T @ turn for turn in turns], axis=0)
    # The three commute, so the digits of one eigenvalue give n_s, 4S(S+1) and L(L+1).
    codes, vectors = np.linalg.eigh(np.diag(1000.0 * occupations(electrons)[:, 0]) + 40 * spin_squared + l_squared)
    found = {}
    for code in sorted(set(np.rint(codes).astype(int).tolist()), reverse=True):
        n_s, spin, orbit = code // 1000, code % 1000 // 10, code % 10
        columns = vectors[:, np.abs(codes - code) < 0.5]
        found[Term(n_s, electrons - n_s, round((spin + 1) ** 0.5), int(orbit**0.5))] = columns @ columns.T
    return found


def terms(electrons: int) -> list[Term]:
    """The terms of an atom with so many valence electrons, the ground term first."""
    return list(projectors(electrons))


def sound_terms(electrons: int, period: int) -> list[Term]:
    """The terms that can be computed and compared with measured ones: all of s², and of s¹ any that meets no d series.

    The others mix with such series, and NEVPT2 even puts the sp⁵ ¹P of selenium below its ground term. A lone
    electron has no series to mix with.
    """
    every = terms(electrons)
    if electrons == 1:
        return every
    least = every[0].multiplicity + 1 if period >= WITH_A_D_SERIES else 1
    return [term for term in every if term.promoted == 0 or (term.promoted == 1 and term.multiplicity >= least)]


def top_term(electrons: int) -> Term | None:
    """The highest term of s²pⁿ with so many `electrons`, ¹S or ²P. None where that has a single term."""
    ladder = [term for term in terms(electrons) if term.promoted == 0]
    return ladder[-1] if len(ladder) > 1 else None


@cache
def slater_operators(electrons: int) -> Array:
    """The operator of each integral in SLATER, measured from its diagonal value in the ground term."""
    n = occupations(electrons).astype(float)
    n_s, n_p = n[:, 0], n[:, 1:].sum(axis=1)

    def exchange(k: int, l: int) -> Array:
        hop = excitation(electrons, k, l) + excitation(electrons, l, k)
        return (hop @ hop - np.diag(n[:, k] + n[:, l])) / 2

    p_pairs = n_p * (n_p - 1) / 2
    same_p = (n[:, 1:] == 2).sum(axis=1)
    operators = np.array(
        [
            np.diag(-n_s),
            np.diag(n_s * (n_s - 1) / 2),
            np.diag(n_s * n_p),
            np.diag(p_pairs),
            sum(exchange(0, k) for k in (1, 2, 3)),
            np.diag(4 * same_p - 2 * (p_pairs - same_p)) + 3 * sum(exchange(k, l) for k, l in P_PAIRS),
        ]
    )
    ground = next(iter(projectors(electrons).values()))
    return operators - (np.tensordot(operators, ground, 2) / np.trace(ground))[:, None, None] * np.eye(len(n))


@cache
def slater_coefficients(electrons: int) -> dict[Term, Array]:
    """Each term's diagonal energy, as coefficients of the integrals in SLATER."""
    operators = slater_operators(electrons)
    return {term: np.tensordot(operators, p, 2) / np.trace(p) for term, p in projectors(electrons).items()}


def _every_term() -> dict[str, Term]:
    """pⁿ has the same terms as p⁶⁻ⁿ. An odd s electron moves the multiplicity of each by one."""
    of_p = {0: [(1, 0)], 1: [(2, 1)], 2: [(3, 1), (1, 2), (1, 0)], 3: [(4, 0), (2, 2), (2, 1)]}
    found = []
    for n_s, n_p in product(range(3), range(7)):
        for multiplicity, L in of_p[min(n_p, 6 - n_p)]:
            coupled = (multiplicity + 1, multiplicity - 1) if n_s == 1 else (multiplicity,)
            found += [Term(n_s, n_p, each, L) for each in coupled if each > 0]
    return {str(term): term for term in found}


TERMS = _every_term()  # by the names that they bear among a model's θ_k, such as s2p2 3P
