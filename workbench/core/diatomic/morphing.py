"""A curve made to follow measurements by a smooth change that keeps its limit.

Its points move along the bond: with x = r − r_e, each goes to

    r_e + shift + (x + bend x³ / (1 + x²/a²)) / stiffening

The shift sets the length, the stiffening ω_e, and the bend ω_e x_e. The well is then lifted as a whole, by an amount
that fades as the atoms part.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from workbench.core.arrays import Array
from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.vibrations import KINETIC, Vibrations

WIDTH = 0.5  # Å: the a above, which is about as far as v = 2 reaches
RIGID, GONE = 1.35, 2.5  # times the bond length: the lift is whole within the first, and has faded by the second
# A measurement that needs more than these is not of this well. The last is in Å⁻², and keeps the points in their order.
MOST_SHIFT, MOST_STIFFENING, MOST_BEND = 0.15, 1.6, 2.0
ROUNDS = 8
SETTLED = 2e-5  # the relative miss of a length or a frequency, at which the rounds stop
ANHARMONIC = 50  # ω_e over ω_e x_e, which may so miss by as many times more

LENGTHS, FREQUENCIES = ("r_e", "r0"), ("omega_e", "delta_G")


@dataclass(frozen=True)
class Constant:
    """A measured one, in Å or eV."""

    name: str  # among LENGTHS and FREQUENCIES, or omega_e_x_e
    value: float
    mass: float  # the reduced mass of the isotopologue


@dataclass(frozen=True)
class Morph:
    centre: float  # the length of the minimum, before the change
    shift: float = 0.0
    stiffening: float = 1.0
    bend: float = 0.0
    lift: float = 0.0
    tail: float = 0.0  # what it is lifted by far out, where a computed curve may miss its measured limit

    @property
    def is_modest(self) -> bool:
        """Whether the well is still the same one."""
        return abs(self.shift) < MOST_SHIFT * self.centre and 1 / MOST_STIFFENING < self.stiffening < MOST_STIFFENING

    def lengths(self, r: Array) -> Array:
        """Where the points at `r` go."""
        x = r - self.centre
        return self.centre + self.shift + (x + self.bend * x**3 / (1 + (x / WIDTH) ** 2)) / self.stiffening

    def of(self, curve: Potential) -> Potential:
        """The `curve` with this change."""
        return curve.moved(
            self.lengths, lambda r: self.tail + (self.lift - self.tail) * share_of_the_lift(r, self.centre, curve.r0)
        )


def share_of_the_lift(r: Array, centre: float, r0: float) -> Array:
    """A step from 1 in a well at the `centre` to 0 far out, at the lengths `r`.

    `r0` is the ground state's bond length.
    """
    start = RIGID * centre
    x = np.clip((r - start) / max(GONE * r0 - start, r0 / 2), 0, 1)
    return 1 - x**3 * (10 - 15 * x + 6 * x**2)  # so flat at both ends that the curvature is continuous


def calculated(constants: Sequence[Constant], curve: Potential, values: Array) -> list[float | None]:
    """What a `curve` has of each of these kinds of `constants`, at these `values`. None if it holds too few levels."""
    levels = {mass: curve.vibrations(values, mass) for mass in {constant.mass for constant in constants}}
    return [_read_off(constant, curve, values, levels[constant.mass]) for constant in constants]


def _read_off(constant: Constant, curve: Potential, values: Array, levels: Vibrations | None) -> float | None:
    if curve.well is None or levels is None:
        return None
    r_e, (omega_e, omega_e_x_e) = curve.well.length(values)[0], levels.constants()
    match constant.name:
        case "r_e":
            return r_e
        case "r0":
            return float(np.sqrt(KINETIC / constant.mass / levels.rotational_constants(constant.mass)[0]))
        case "omega_e":
            return omega_e or curve.harmonic_frequency(r_e, values, constant.mass)
        case "delta_G":
            return float(np.diff(levels.energies)[0]) if len(levels.energies) > 1 else None
    return omega_e_x_e


def _towards(constant: Constant, found: float, morph: Morph) -> Morph:
    if constant.name in LENGTHS:
        return replace(morph, shift=morph.shift + constant.value - found)
    if constant.name in FREQUENCIES:
        return replace(morph, stiffening=morph.stiffening * constant.value / found)
    # To first order, the bend adds 3 bend ħ²/2μ to ω_e x_e. Its fading beyond a takes about a third of that away.
    bend = morph.bend + (constant.value - found) * constant.mass / (2 * KINETIC)
    return replace(morph, bend=float(np.clip(bend, -MOST_BEND, MOST_BEND)))


def following(curve: Potential, values: Array, constants: Sequence[Constant], morph: Morph) -> Morph | None:
    """The `morph` changed until the `curve` has these `constants`. None if no modest change gives them."""
    for _ in range(ROUNDS if constants else 0):
        misses = []
        for constant, found in zip(constants, calculated(constants, morph.of(curve), values), strict=True):
            if found is None:
                return None
            morph = _towards(constant, found, morph)
            misses.append(abs(found / constant.value - 1) / (ANHARMONIC if constant.name == "omega_e_x_e" else 1))
        if not morph.is_modest:
            return None
        if max(misses) < SETTLED:
            break
    return morph
