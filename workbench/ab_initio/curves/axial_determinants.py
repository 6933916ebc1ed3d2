"""The determinants of one Λ and M_S, on orbitals of definite m, and operators between them.

Each orbital is a real function of ρ and z times exp(imφ), so every integral is real, and so is every vector. A
determinant is a string of α orbitals followed by one of β orbitals. Strings are in PySCF's order.

H acts by way of the determinants K with two electrons fewer (Harrison and Zarrabian, Chem. Phys. Lett. 158, 393, 1989):

    H c = Σ_K Σ_pairs a†a†|K⟩ ⟨pair|H|pair′⟩ ⟨K|aa|c⟩

With a few electrons in many orbitals, that and the conservation of m take a small part of the time of PySCF's solver.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

import numpy as np
from pyscf.fci import cistring

from workbench.ab_initio.curves.active_space import Electrons
from workbench.core.arrays import Array

ELEMENTS_AT_ONCE = 50_000  # so many numbers stay in the processor's cache from one step to the next


@cache
def occupations(orbitals: int, electrons: int) -> Array:
    """(string, orbital): 1 where it is occupied."""
    return (np.asarray(cistring.make_strings(range(orbitals), electrons))[:, None] >> np.arange(orbitals)) & 1


@cache
def _creations(orbitals: int, electrons: int, count: int) -> tuple[Array, Array, Array]:
    """Each way to make a string of so many `electrons` by adding `count` to a shorter one.

    It returns the orbitals that are added, as (choice, count); and the new string and its sign, as (shorter string,
    choice). The sign is 0 where one of those orbitals was occupied.
    """
    added = np.array(list(combinations(range(orbitals), count)), dtype=int, ndmin=2)
    shorter, bits = occupations(orbitals, electrons - count), 1 << np.arange(orbitals)
    is_free = shorter[:, added].sum(axis=2) == 0
    passed = shorter.cumsum(axis=1)[:, added].sum(axis=2)
    made = np.searchsorted(occupations(orbitals, electrons) @ bits, (shorter @ bits)[:, None] + bits[added].sum(axis=1))
    return added, made * is_free, ((-1) ** passed * is_free).astype(np.int8)


@dataclass(frozen=True)
class Removal:
    """⟨K|a…|determinant⟩, for all choices of orbitals whose m have one sum."""

    m: int  # that sum
    orbitals: Array  # (choice, electron), with those of spin α first
    determinants: Array  # (K, choice)
    signs: Array  # (K, choice)


@dataclass(frozen=True)
class Determinants:
    m: tuple[int, ...]  # of each orbital
    electrons: Electrons
    Lambda: int

    def _momenta(self, electrons: int) -> Array:
        """The sum of m in each string of so many `electrons`."""
        return occupations(len(self.m), electrons) @ np.array(self.m)

    @cached_property
    def _addresses(self) -> tuple[Array, Array]:
        """A determinant's place is the sum of a number for its α string and one for its β string."""
        alpha, beta = map(self._momenta, self.electrons)
        partners, among_its_like = np.zeros(len(alpha), np.int32), np.zeros(len(beta), np.int32)
        for momentum in np.unique(beta):
            count = np.count_nonzero(beta == momentum)
            among_its_like[beta == momentum] = np.arange(count)
            partners[alpha + momentum == self.Lambda] = count
        return partners.cumsum(dtype=np.int32) - partners, among_its_like

    def _strings(self, electrons: Electrons, Lambda: int) -> tuple[Array, ...]:
        alpha, beta = (self._momenta(each).astype(np.int8) for each in electrons)
        return np.nonzero(alpha[:, None] == Lambda - beta)

    @cached_property
    def strings(self) -> tuple[Array, ...]:
        """The α string and the β string of each determinant."""
        return self._strings(self.electrons, self.Lambda)

    def place(self, alpha: Array, beta: Array) -> Array:
        """Where the determinants of these strings stand in a vector."""
        return self._addresses[0][alpha] + self._addresses[1][beta]

    def removals(self, counts: Electrons) -> Iterator[Removal]:
        """The ways to take away so many electrons of spin α and β."""
        left = self.electrons[0] - counts[0], self.electrons[1] - counts[1]
        if min(left) < 0:
            return
        of_alpha, alpha_made, alpha_signs = _creations(len(self.m), self.electrons[0], counts[0])
        of_beta, beta_made, beta_signs = _creations(len(self.m), self.electrons[1], counts[1])
        m = np.array(self.m)
        sums = m[of_alpha].sum(axis=1)[:, None] + m[of_beta].sum(axis=1)
        for taken in np.unique(sums).tolist():
            a, b = np.nonzero(sums == taken)
            alpha, beta = self._strings(left, self.Lambda - taken)
            signs = alpha_signs[:, a][alpha] * beta_signs[:, b][beta]
            places = self._addresses[0][alpha_made[:, a]][alpha] + self._addresses[1][beta_made[:, b]][beta]
            places *= signs != 0
            yield Removal(taken, np.hstack([of_alpha[a], of_beta[b]]), places, signs)


class Hamiltonian:
    """H among `determinants`, from the one-electron integrals `h` and the two-electron ones (pq|rs)."""

    def __init__(self, determinants: Determinants, h: Array, eri: Array) -> None:
        self._determinants, self._h, self._eri = determinants, h, eri
        # Each electron is in N − 1 pairs, among which its own energy is shared out.
        shared = np.multiply.outer(h, np.eye(len(h))) / (sum(determinants.electrons) - 1)
        of_pairs = (eri + shared + shared.transpose(2, 3, 0, 1)).transpose(0, 2, 1, 3)
        self._blocks = []
        for counts in ((2, 0), (1, 1), (0, 2)):
            for removal in determinants.removals(counts):
                p, q = removal.orbitals.T
                block = of_pairs[p[:, None], q[:, None], p, q]
                if counts != (1, 1):  # like spins also exchange
                    block -= of_pairs[p[:, None], q[:, None], q, p]
                self._blocks.append((removal, block))

    def times(self, vector: Array) -> Array:
        """H c."""
        product = np.zeros_like(vector)
        for removal, block in self._blocks:
            step = ELEMENTS_AT_ONCE // len(block)
            for start in range(0, len(removal.signs), step):
                places = removal.determinants[start : start + step].astype(np.intp)
                signs = removal.signs[start : start + step].astype(float)
                pairs = (vector.take(places) * signs) @ block
                np.add.at(product, places.ravel(), (pairs * signs).ravel())
        return product

    def diagonal(self) -> Array:
        """The energy of each determinant."""
        coulomb, exchange = np.einsum("ppqq->pq", self._eri), np.einsum("pqqp->pq", self._eri)
        alpha, beta = (occupations(len(self._h), each).astype(float) for each in self._determinants.electrons)
        like_spins = (coulomb - exchange) / 2
        own = [each @ np.diag(self._h) + ((each @ like_spins) * each).sum(axis=1) for each in (alpha, beta)]
        a, b = self._determinants.strings
        return own[0][a] + own[1][b] + (alpha @ coulomb @ beta.T)[a, b]


@dataclass(frozen=True, eq=False)
class Vector:
    """A wave function."""

    determinants: Determinants
    coefficients: Array

    @cached_property
    def ionized(self) -> list[dict[int, Array]]:
        """⟨K|a_p|c⟩ as (K, p), for each spin and then for each m of the orbital p."""
        found = []
        for counts, sign in (((1, 0), 1), ((0, 1), (-1) ** self.determinants.electrons[0])):
            removals = self.determinants.removals(counts)
            found.append({each.m: sign * self.coefficients[each.determinants] * each.signs for each in removals})
        return found

    def among(self, larger: Determinants) -> "Vector":
        """The same function among the determinants of more orbitals, of which its own come first."""
        coefficients = np.zeros(len(larger.strings[0]))
        coefficients[larger.place(*self.determinants.strings)] = self.coefficients
        return Vector(larger, coefficients)


def transition_density(bra: Vector, ket: Vector, bra_spin: int, ket_spin: int) -> Array:
    """⟨bra|a†_p a_q|ket⟩ as (p, q), where p has the first spin and q the second. α is 0, and β is 1."""
    m = np.array(bra.determinants.m)
    density, step = np.zeros((len(m), len(m))), bra.determinants.Lambda - ket.determinants.Lambda
    for of_q, right in ket.ionized[ket_spin].items():
        if (left := bra.ionized[bra_spin].get(of_q + step)) is not None:
            density[np.ix_(m == of_q + step, m == of_q)] = left.T @ right
    return density
