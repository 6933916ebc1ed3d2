"""NASA's polynomials with seven coefficients, in two ranges of temperature.

    Cp/R = a₁ + a₂T + a₃T² + a₄T³ + a₅T⁴        H/R = ∫ Cp/R dT + a₆        S/R = ∫ Cp/RT dT + a₇

They are fitted to all three functions at once. The two ranges meet in each, and H and S are exact at 298.15 K.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag, null_space

from workbench.core.arrays import Array
from workbench.core.thermal import ROOM

LOWEST, HIGHEST = 200.0, 6000.0  # K
TEMPERATURES = np.array([LOWEST, 250, ROOM, *range(350, 1000, 50), *range(1000, 6001, 100)], float)
MIDDLES = (1000.0, 1200.0, 800.0, 1500.0, 1800.0, 2200.0)  # the usual one is kept if it will do
CP_TO, H_TO = 0.01, 24.0  # what will do: a share of Cp, and H/R in K, which is 0.2 kJ/mol
SCALE = 1000.0  # K: in this unit, all powers of T are of one size
REWEIGHINGS = 8


@dataclass(frozen=True, eq=False)
class Polynomials:
    middle: float  # K
    low: Array
    high: Array
    worst: float  # its largest miss, as a share of what will do


def _terms(T: Array) -> Array:
    """Of Cp/R, S/R and H/R, as (function, temperature, coefficient), with T in units of the SCALE."""
    t, power, none = T[:, None] / SCALE, np.arange(5), np.zeros((len(T), 1))
    entropy = np.hstack([np.log(T)[:, None], t ** power[1:] / power[1:], none, none + 1])
    return np.array(
        [
            np.hstack([t**power, none, none]),
            entropy,
            SCALE * np.hstack([t ** (power + 1) / (power + 1), none + 1, none]),
        ]
    )


def _with_middle(functions: Array, middle: float) -> Polynomials:
    T, terms = TEMPERATURES, _terms(TEMPERATURES)
    is_low, at_room, at_the_middle = (middle >= T)[:, None], T == ROOM, _terms(np.array([middle]))[:, 0]
    allowed = np.array([CP_TO * functions[0], H_TO / T, np.full(len(T), H_TO)]).ravel()
    design = np.concatenate([terms * is_low, terms * ~is_low], axis=2).reshape(-1, 14) / allowed[:, None]
    exact = np.vstack(
        [np.hstack([at_the_middle, -at_the_middle]), block_diag(terms[1:, at_room][:, 0], np.zeros((0, 7)))]
    )
    start = np.linalg.lstsq(exact, np.append(np.zeros(3), functions[1:, at_room]), rcond=None)[0]
    free, weights, left = null_space(exact), np.ones(len(allowed)), functions.ravel() / allowed - design @ start
    for _ in range(REWEIGHINGS):  # Lawson's way towards the least largest miss
        step = free @ np.linalg.lstsq(design @ free * weights[:, None], left * weights, rcond=None)[0]
        misses = np.abs(left - design @ step)
        weights *= np.sqrt(0.3 + misses / max(misses.max(), 1e-12))
    low, high = (start + step).reshape(2, 7) * [*SCALE ** -np.arange(5.0), SCALE, 1.0]
    return Polynomials(middle, low, high, float(misses.max()))


def fitted(functions: Array) -> Polynomials:
    """The polynomials for these `functions`: Cp/R, S/R and H/R, each at the TEMPERATURES."""
    tried = []
    for middle in MIDDLES:
        tried.append(_with_middle(functions, middle))
        if tried[-1].worst < 1:
            break
    return min(tried, key=lambda each: each.worst)
