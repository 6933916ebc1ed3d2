"""The Hellmann–Feynman force on a nucleus, split into the parts of Eq. 13."""

from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.forces.becke import force_matrix
from workbench.core.forces.slater import Centre, dipole_integral, overlap_matrix, s_field, spans, two_centres
from workbench.errors import ModelError


@dataclass(frozen=True)
class Forces:
    """3-vectors. AD + EC + EGC is the exact force of the density, and AD + EC + GC the paper's approximation to it."""

    AD: Array  # atomic dipole
    EC: Array  # exchange
    GC: Array  # gross charge
    EGC: Array  # extended gross charge


def exchange_integrals(a: Centre, b: Centre) -> Array:
    """Eq. 11, of shape (axis, orbital of A, orbital of B). B's s orbital stands for all of its own, so that the
    result does not depend on the axes."""
    overlap, force = two_centres(a, b)
    distance = float(np.linalg.norm(b.at - a.at))
    return force - np.multiply.outer((b.at - a.at) / distance, overlap) * s_field(b.n, b.exponent, distance) / 2


def _cores(centres: list[Centre], on: int, charges: list[float]) -> Array:
    """The field at one nucleus of point charges on the others."""
    arms = [centre.at - centres[on].at for centre in centres]
    return -np.sum(
        [np.zeros(3)] + [charges[j] * arm / np.linalg.norm(arm) ** 3 for j, arm in enumerate(arms) if j != on], axis=0
    )


def pictorial_forces(
    centres: list[Centre], density: Array, on: int = 0, cores: bool = True
) -> tuple[Array, Array, Array]:
    """AD, EC and GC, which need no grid."""
    a, where = centres[on], spans(centres)
    own = density[where[on]]
    dipole = 2 * own[0, where[on]][1:] * dipole_integral(a.n, a.exponent, a.exponent) if a.n > 1 else np.zeros(3)
    exchange = [
        2 * np.tensordot(exchange_integrals(a, b), own[:, where[j]], 2) for j, b in enumerate(centres) if j != on
    ]
    populations = np.diag(density @ overlap_matrix(centres))
    net = [cores * centre.charge - populations[span].sum() for centre, span in zip(centres, where, strict=True)]
    return dipole, np.sum([np.zeros(3), *exchange], axis=0), _cores(centres, on, net)


def forces_on(centres: list[Centre], density: Array, on: int = 0, cores: bool = True) -> Forces:
    """Split the Hellmann–Feynman force of any valence density into its parts.

    The split does not hold for a hydrogen at bonding distance: there, only AD + EC + EGC has a meaning.

    Parameters
    ----------
    centres : list of Centre
    density : array
        The density matrix, in the order of `overlap_matrix`.
    on : int
        The index of the centre that feels the force.
    cores : bool
        For a change of state, pass the change in the density, and False here.

    Returns
    -------
    Forces
        `AD`, `EC`, `GC` and `EGC` are 3-vectors, in atomic units for each unit of nuclear charge.

    Examples
    --------
    >>> centres = [workbench.Centre("H", (0, 0, 0)), workbench.Centre("H", (0, 0, 0.74))]
    >>> bond = [[0.57, 0.57], [0.57, 0.57]]
    >>> bool(workbench.forces_on(centres, bond).EC[2] > 0)  # towards the other atom
    True
    """
    density, size = np.asarray(density, float), sum(centre.size for centre in centres)
    if density.shape != (size, size) or not np.allclose(density, density.T):
        raise ModelError(
            f"the density must be a symmetric {size} by {size} matrix: s, x, y, z for each centre, and s for H."
        )
    if not 0 <= on < len(centres):
        raise ModelError(f"there is no centre number {on}. Count from 0 to {len(centres) - 1}.")
    dipole, exchange, gross = pictorial_forces(centres, density, on, cores)
    total = np.tensordot(force_matrix(centres, on), density, 2) + _cores(
        centres, on, [cores * c.charge for c in centres]
    )
    return Forces(dipole, exchange, gross, total - dipole - exchange)
