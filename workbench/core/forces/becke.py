"""The whole force matrix ⟨r|f|s⟩, three-centre terms included, on Becke's grid of fuzzy cells."""

from functools import cache

import numpy as np

from workbench.core.arrays import Array
from workbench.core.forces.slater import Centre, radial

RADIAL, POLAR, AZIMUTHAL = 50, 20, 40


@cache
def _atomic_grid() -> tuple[Array, Array]:
    (x, w_x), (z, w_z) = np.polynomial.legendre.leggauss(RADIAL), np.polynomial.legendre.leggauss(POLAR)
    r, phi = (1 + x) / (1 - x), 2 * np.pi * np.arange(AZIMUTHAL) / AZIMUTHAL
    ring = np.sqrt(1 - z**2)[:, None]
    sphere = np.stack(np.broadcast_arrays(ring * np.cos(phi), ring * np.sin(phi), z[:, None]), axis=-1).reshape(-1, 3)
    weights = np.outer(w_x * r**2 * 2 / (1 - x) ** 2, np.repeat(w_z, AZIMUTHAL) * 2 * np.pi / AZIMUTHAL)
    return (r[:, None, None] * sphere).reshape(-1, 3), weights.ravel()


def _cells(nuclei: Array, distances: Array) -> Array:
    """Each nucleus's share of each point."""
    cells = np.ones_like(distances)
    for i, j in zip(*np.triu_indices(len(nuclei), 1), strict=True):
        mu = (distances[i] - distances[j]) / np.linalg.norm(nuclei[i] - nuclei[j])
        for _ in range(3):
            mu = mu * (1.5 - 0.5 * mu * mu)
        cells[i] *= (1 - mu) / 2
        cells[j] *= (1 + mu) / 2
    return cells / cells.sum(axis=0)


def force_matrix(centres: list[Centre], on: int) -> Array:
    """The force integrals of the centre `on` among the `centres`, as (axis, orbital, orbital)."""
    nuclei, (points, weights), parts = np.array([centre.at for centre in centres]), _atomic_grid(), []
    for i, nucleus in enumerate(nuclei):
        offsets = (points + nucleus).T - nuclei[:, :, None]
        distances = np.linalg.norm(offsets, axis=1)
        orbitals = []
        for centre, offset, r in zip(centres, offsets, distances, strict=True):
            s = radial(centre.n, centre.exponent, r) / np.sqrt(4 * np.pi)
            orbitals += [s, *(np.sqrt(3) * s * offset / r)][: centre.size]
        values, field = np.array(orbitals), weights * _cells(nuclei, distances)[i] * offsets[on] / distances[on] ** 3
        parts.append([values * component @ values.T for component in field])
    return np.sum(parts, axis=0)
