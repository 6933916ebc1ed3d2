"""The model's Hamiltonian as ordinary one- and two-electron integrals, for PySCF's FCI code. It shares no code with
the core. The orbitals are s, x, y, z and one for each hydrogen; the ionic structures are projected out."""

from functools import cache, partial, reduce
from itertools import combinations, product

import numpy as np
from pyscf import lib
from pyscf.fci import cistring, direct_spin1
from scipy import sparse

GROUND_F2 = [0, 0, -5, -15, -15, -20]  # Slater's coefficient of F2 in the ground term of p⁰ to p⁵


def _integrals(t, electrons, directions):
    size = 4 + len(directions)
    one, two = np.zeros((size, size)), np.zeros((size,) * 4)

    def coulomb(p, q, r, s, value):
        for a, b in ((p, q), (q, p)):
            for c, d in ((r, s), (s, r)):
                two[a, b, c, d] = two[c, d, a, b] = value

    one[0, 0] = -t["I_sp"]
    coulomb(0, 0, 0, 0, t["F0_ss"])
    for p in (1, 2, 3):
        coulomb(0, 0, p, p, t["F0_sp"])
        coulomb(0, p, 0, p, t["G1"])
        coulomb(p, p, p, p, t["F0_pp"] + 4 * t["F2"])
    for p, q in combinations((1, 2, 3), 2):
        coulomb(p, p, q, q, t["F0_pp"] - 2 * t["F2"])
        coulomb(p, q, p, q, 3 * t["F2"])
    for h, u in enumerate(directions, 4):
        j, k, along = np.zeros((4, 4)), np.zeros((4, 4)), np.outer(u, u)
        j[0, 0], j[1:, 1:] = t["J_s"], t["J_sigma"] * along + t["J_pi"] * (np.eye(3) - along)
        j[0, 1:] = j[1:, 0] = t["J_s_sigma"] * u
        k[0, 0], k[1:, 1:] = t["K_s"], t["K_sigma"] * along
        for p, q in product(range(4), repeat=2):
            coulomb(p, h, q, h, j[p, q])
            coulomb(p, q, h, h, k[p, q])
    for h, other in combinations(range(4, size), 2):
        coulomb(h, h, other, other, t["K_HH"])
        coulomb(h, other, h, other, t["J_HH"])
    m = electrons - 2
    ground = -2 * t["I_sp"] + t["F0_ss"] + m * (2 * t["F0_sp"] - t["G1"]) + m * (m - 1) / 2 * t["F0_pp"]
    return one, two, len(directions) * (t["K"] - 2 * t["K_s"]) - ground - GROUND_F2[m] * t["F2"]


def _projected(integrals, electrons, directions):
    """H times a vector and H's diagonal, on the determinants of least |M| with one electron on each hydrogen."""
    one, two, constant = _integrals(integrals, electrons, directions)
    size, total = len(one), electrons + len(directions)
    spins = (total + 1) // 2, total // 2
    alpha, beta = (np.asarray(cistring.make_strings(range(size), count)) >> 4 for count in spins)
    covalent = (alpha[:, None] ^ beta) == 2 ** len(directions) - 1
    whole = direct_spin1.absorb_h1e(one, two, size, spins, 0.5)
    links = [cistring.gen_linkstr_index_trilidx(range(size), count) for count in spins]

    def times(vector):
        full = np.zeros(covalent.shape)
        full[covalent] = vector
        return np.asarray(direct_spin1.contract_2e(whole, full, size, spins, links))[covalent] + constant * vector

    return times, direct_spin1.make_hdiag(one, two, size, spins).reshape(covalent.shape)[covalent] + constant


def spectrum(integrals, electrons, directions):
    times, diagonal = _projected(integrals, electrons, directions)
    return np.linalg.eigvalsh([times(unit) for unit in np.eye(len(diagonal))])


def lowest_level(integrals, electrons, directions):
    """By Davidson's method, as PySCF's own solver finds it."""
    times, diagonal = _projected(integrals, electrons, directions)
    return lib.davidson(times, np.random.default_rng(0).normal(size=len(diagonal)), diagonal, tol=1e-10, max_cycle=200)[
        0
    ]


@cache
def _annihilators():
    """Jordan and Wigner's matrices for ten spin orbitals."""
    strings, lower = sparse.diags([1.0, -1]), sparse.csr_matrix([[0.0, 1], [0, 0]])
    factors = ([strings] * k + [lower] + [sparse.eye(2)] * (9 - k) for k in range(10))
    return [reduce(partial(sparse.kron, format="csr"), each) for each in factors]


def coupled_spectrum(integrals, electrons, zeta):
    """Every level of XH with ζ l · s on the p electrons."""
    one, two, constant = _integrals(integrals, electrons, [np.array([0.0, 0, 1])])
    a = _annihilators()
    hop = {(p, q): a[p].T @ a[q] + a[5 + p].T @ a[5 + q] for p, q in product(range(5), repeat=2)}
    h = sum(one[p, q] * hop[p, q] for p, q in hop)
    for p, q, r, s in zip(*np.nonzero(two), strict=True):
        h += two[p, q, r, s] / 2 * (hop[p, q] @ hop[r, s] - (q == r) * hop[p, s])
    pauli = {1: [[0, 1], [1, 0]], 2: [[0, -1j], [1j, 0]], 3: [[1, 0], [0, -1]]}
    for (k, m, n), first, second in product([(1, 2, 3), (2, 3, 1), (3, 1, 2)], (0, 1), (0, 1)):
        turn = a[5 * first + m].T @ a[5 * second + n] - a[5 * first + n].T @ a[5 * second + m]
        h = h - 0.5j * zeta * pauli[k][first][second] * turn
    on_the_atom = sum(hop[p, p] for p in range(4)).diagonal()
    covalent = np.flatnonzero((on_the_atom == electrons) & (hop[4, 4].diagonal() == 1))
    return np.linalg.eigvalsh(h.toarray()[np.ix_(covalent, covalent)]) + constant
