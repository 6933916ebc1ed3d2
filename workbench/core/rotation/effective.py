"""The constants of Brown's N² Hamiltonian that fit the low levels of one vibrational state.

    H = T + B N² − D N⁴ + A ΛΣ + γ N·S + ⅔ λ (3Σ² − S²) + Λ doubling

The doubling of a Π state is that of J. M. Brown and A. J. Merer, J. Mol. Spectrosc. 74, 488 (1979), with o, p and q.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from workbench.core.arrays import Array
from workbench.core.molecule import State
from workbench.core.rotation.angular import ROTATION, SPIN_ROTATION, SPIN_SPIN, VIBRATION, Angular

STEPS = 4  # of Gauss and Newton, from a start that is already close


def names_for(state: State) -> list[str]:
    """The constants that a `state` has."""
    has = {
        "T": True,
        "B": True,
        "D": True,
        "A": state.Lambda and state.spin,
        "gamma": state.spin,
        "lambda": state.spin >= 1,
    }
    has |= {"o": state.Lambda == 1 and state.spin >= 1, "p": state.Lambda == 1 and state.spin, "q": state.Lambda == 1}
    return [name for name, it in has.items() if it]


def _doubling(angular: Angular, J: float) -> dict[str, Array]:
    """The operators take Λ = −1 to 1, and raise Ω by 0, 1 or 2."""
    flips = (angular.Lambda[:, None] - angular.Lambda == 2) & (angular.Sigma[:, None] == angular.Sigma)
    of_spin, mixed = (
        flips @ angular.S_plus.T @ angular.S_plus.T,
        flips @ angular.S_plus.T * angular.to_a_higher_omega(J),
    )
    of_rotation = flips * angular.to_a_higher_omega(J, 2)
    halves = {"o": of_spin, "p": of_spin - mixed, "q": of_spin - 2 * mixed + of_rotation}
    return {name: (each + each.T) / 2 for name, each in halves.items()}


@cache
def operators(state: State, J: float, parity: int) -> Array:
    """The matrix of each constant of a `state`, as (constant, level, level)."""
    angular = Angular([state])
    own, along_the_axis = angular.of_one_state(J), np.diag(angular.Lambda * angular.Sigma)
    squared = own[ROTATION] + state.Lambda**2 * own[VIBRATION]
    is_present = np.abs(angular.Omega) <= J
    every = {"T": own[VIBRATION], "B": squared, "D": -(squared * is_present) @ squared, "A": along_the_axis}
    every |= {"gamma": own[SPIN_ROTATION] + along_the_axis, "lambda": own[SPIN_SPIN], **_doubling(angular, J)}
    combinations = angular.with_parity(J, parity)
    return np.array([combinations.of(every[name]) for name in names_for(state)])


@dataclass(frozen=True, eq=False)
class Constants:
    names: list[str]
    values: Array
    by_level: Array  # their derivatives, as (constant, level)
    rms: float  # of what they leave


def fitted(state: State, levels: Sequence[tuple[float, int, Array]], start: Mapping[str, float]) -> Constants | None:
    """The constants of a `state` from its `levels`: for each J and parity, the energies from the lowest up.

    None if they are too few.
    """
    names, targets = names_for(state), np.concatenate([[], *(energies for _, _, energies in levels)])
    values, matrices = (
        np.array([start.get(name, 0.0) for name in names]),
        [operators(state, J, p) for J, p, _ in levels],
    )
    if len(targets) <= len(names):
        return None
    for _ in range(STEPS):
        vectors = [np.linalg.eigh(np.tensordot(values, each, 1))[1] for each in matrices]
        # The Hamiltonian is linear in the constants, so its levels are this Jacobian times them.
        jacobian = np.vstack([(own * (each @ own)).sum(axis=1).T for each, own in zip(matrices, vectors, strict=True)])
        by_level = np.linalg.pinv(jacobian)
        values = by_level @ targets
    return Constants(names, values, by_level, float(np.sqrt(np.mean((jacobian @ values - targets) ** 2))))
