"""Slater orbitals from 1s to 3p, and their overlap and force integrals.

A centre has the orbitals (s, x, y, z), or s alone for hydrogen. The force operator on A is f = r_A / r_A³.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from math import factorial

import numpy as np
from scipy import constants

from workbench.core.arrays import Array
from workbench.core.molecule import ELEMENTS
from workbench.errors import ModelError

BOHR = constants.value("Bohr radius") / constants.angstrom


@dataclass(frozen=True)
class Centre:
    """A nucleus with its valence Slater orbitals.

    Parameters
    ----------
    element : str
        H, or Li to Ar.
    position : three floats
        In Å.
    zeta : float
        The exponent of its orbitals. By default, that of Slater's rules.

    Examples
    --------
    >>> workbench.Centre("C", (0, 0, 0)).exponent
    1.625
    """

    element: str
    position: tuple[float, float, float]
    zeta: float | None = None

    def __post_init__(self) -> None:
        if self.element != "H" and ELEMENTS.get(self.element, (9,))[0] > 3:
            raise ModelError(
                f"forces are built on orbitals from 1s to 3p, so not for {self.element}. Choose H or Li to Ar."
            )
        if self.zeta is not None and not self.zeta > 0:
            raise ModelError(f"the exponent zeta must be positive, not {self.zeta}.")

    @property
    def n(self) -> int:
        """The principal quantum number of its valence shell."""
        return 1 if self.element == "H" else ELEMENTS[self.element][0]

    @property
    def charge(self) -> int:
        """The charge of its core: the nucleus with the inner shells."""
        return 1 if self.element == "H" else ELEMENTS[self.element][1]

    @property
    def exponent(self) -> float:
        """The Slater exponent of its valence orbitals."""
        unscreened = {1: 0.0, 2: 2 * 0.15, 3: 8 * 0.15}[self.n]  # the shell below screens 0.85 for each electron
        return self.zeta or round((self.charge + unscreened - 0.35 * (self.charge - 1)) / self.n, 3)

    @property
    def size(self) -> int:
        """How many valence orbitals it has."""
        return 1 if self.n == 1 else 4

    @property
    def at(self) -> Array:
        """The centre's position, in bohr."""
        return np.array(self.position, float) / BOHR


def _norm(n: int, zeta: float) -> float:
    return (2 * zeta) ** (n + 0.5) / factorial(2 * n) ** 0.5


def radial(n: int, zeta: float, r: Array) -> Array:
    """The normalised radial part, at `r`, of an orbital of shell `n` and exponent `zeta`."""
    return _norm(n, zeta) * r ** (n - 1) * np.exp(-zeta * r)


def dipole_integral(n: int, zeta_s: float, zeta_p: float) -> float:
    """I₁ = ⟨ns| z/r³ |np_z⟩."""
    return _norm(n, zeta_s) * _norm(n, zeta_p) * factorial(2 * n - 2) / (3**0.5 * (zeta_s + zeta_p) ** (2 * n - 1))


def s_field(n: int, zeta: float, distance: float) -> float:
    """g(R): the field of one electron in an s orbital."""
    x = 2 * zeta * distance
    return float(1 - np.exp(-x) * sum(x**k / factorial(k) for k in range(2 * n + 1))) / distance**2


@cache
def _rules(nodes: int) -> tuple[Array, Array, Array, Array]:
    """Gauss–Legendre on [0, 1], and Gauss–Laguerre with its exponential taken out."""
    (x, w), (t, v) = np.polynomial.legendre.leggauss(nodes), np.polynomial.laguerre.laggauss(nodes)
    return (x + 1) / 2, w / 2, t, v * np.exp(t)


@lru_cache(maxsize=256)  # the bonds of a molecule are alike, and keep their length as it bends
def along_axis(
    n_a: int, zeta_a: float, n_b: int, zeta_b: float, distance: float, nodes: int = 32
) -> tuple[Array, Array]:
    """S[r, s] and F[axis, r, s], for r on A at the origin and s on B along +z.

    The variables are the distances a and b from the two nuclei, which takes the singularity out of f.
    """
    x, w, t, v = _rules(nodes)
    a = np.concatenate([distance * x, distance + t / (zeta_a + zeta_b)])[:, None]
    w_a = np.concatenate([distance * w, v / (zeta_a + zeta_b)])[:, None]
    width = 2 * np.minimum(a, distance)
    b = np.abs(distance - a) + width * x
    weight = w_a * width * w * a * b / (2 * distance) * radial(n_a, zeta_a, a) * radial(n_b, zeta_b, b)
    c = (a**2 + distance**2 - b**2) / (2 * a * distance)  # the cosines of the polar angles at A and at B
    d, q = (a * c - distance) / b, 1 - c**2
    m, root3 = q * a / b, 3**0.5
    overlap, force = np.zeros((4, 4)), np.zeros((3, 4, 4))
    even = {(0, 0): 1.0, (3, 0): root3 * c, (0, 3): root3 * d, (3, 3): 3 * c * d, (1, 1): 1.5 * m, (2, 2): 1.5 * m}
    for (r, s), g in even.items():
        overlap[r, s], force[2, r, s] = np.sum(weight * g), np.sum(weight * g * c / a**2)
    for p in (1, 2):
        odd = {(p, 0): root3 * q / 2, (p, 3): 1.5 * q * d, (0, p): root3 * m / 2, (3, p): 1.5 * c * m}
        for (r, s), g in odd.items():
            force[p - 1, r, s] = np.sum(weight * g / a**2)
    return overlap, force


def two_centres(a: Centre, b: Centre) -> tuple[Array, Array]:
    """The overlap and force integrals of two centres, in the molecule's frame."""
    distance = float(np.linalg.norm(b.at - a.at))
    if distance < 1e-3:
        raise ModelError(f"{a.element} and {b.element} lie on top of one another. Give positions in angstrom.")
    z = (b.at - a.at) / distance
    x = np.cross(z, np.eye(3)[np.argmin(np.abs(z))])
    x /= np.linalg.norm(x)
    turn = np.eye(4)
    turn[1:, 1:] = np.column_stack([x, np.cross(z, x), z])
    overlap, force = along_axis(a.n, a.exponent, b.n, b.exponent, distance)
    force = np.tensordot(turn[1:, 1:], turn @ force @ turn.T, 1)
    return (turn @ overlap @ turn.T)[: a.size, : b.size], force[:, : a.size, : b.size]


def spans(centres: list[Centre]) -> list[slice]:
    """Where each centre's orbitals lie in a matrix over all of them."""
    ends = np.cumsum([centre.size for centre in centres]).tolist()
    return [slice(end - centre.size, end) for centre, end in zip(centres, ends, strict=True)]


def overlap_matrix(centres: list[Centre]) -> Array:
    """Give the overlaps of the valence orbitals.

    Parameters
    ----------
    centres : list of Centre

    Returns
    -------
    array
        Over (s, x, y, z) of each centre in turn, and s alone for a hydrogen.

    Examples
    --------
    >>> workbench.overlap_matrix([workbench.Centre("F", (0, 0, 0)), workbench.Centre("H", (0, 0, 0.917))]).shape
    (5, 5)
    """
    where = spans(centres)
    overlap = np.eye(where[-1].stop)
    for i, a in enumerate(centres):
        for j, b in enumerate(centres[:i]):
            overlap[where[i], where[j]] = two_centres(a, b)[0]
            overlap[where[j], where[i]] = overlap[where[i], where[j]].T
    return overlap
