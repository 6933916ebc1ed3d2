"""One state's curve with its errors, and what is read off it.

The curve is linear in the integrals and in the effects. So the derivative of a level by any of them is the mean of its
function in that level, by Hellmann and Feynman.
"""

from collections.abc import Mapping
from functools import cached_property, lru_cache

import numpy as np

from workbench.analysis.value import Mean, Term, Value
from workbench.core.arrays import Array
from workbench.core.diatomic.error_functions import ROUGH, SMOOTH, shape_functions, share_of_the_lift
from workbench.core.diatomic.potential import Potential
from workbench.core.diatomic.vibrations import KINETIC, LEVELS, MOST_LEVELS, Vibrations
from workbench.core.molecule import Isotopes
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.effects import Effect
from workbench.reference.masses import isotope_share, reduced_mass

Shapes = Mapping[Effect, tuple[str, float]]  # each effect's functions, by their name, and a factor on them
SMALL_ROTATION = 0.01  # J(J + 1): a level is linear in so little
# ω_e and ω_e x_e from three levels lack these multiples of ω_e y_e, which a table's may have been freed of.
OF_Y_E = {"omega_e": 23 / 4, "omega_e_x_e": 9 / 2}


def _functions(potential: Potential, r: Array) -> dict[str, Array]:
    centre, r0 = potential.usual_length, potential.r0
    near = share_of_the_lift(r, centre, r0)[:, None]
    return {
        "lift": near,
        "smooth": shape_functions(r, centre, r0, SMOOTH),
        "rough": shape_functions(r, centre, r0, ROUGH),
        "kinks": potential.kink_error(r)[:, None],
        "far": 1 - near,
        "halfway": 4 * near * (1 - near),
        "rotation": KINETIC / r[:, None] ** 2,
    }


@lru_cache(maxsize=512)  # enough for the atlas
def _with_functions(potential: Potential) -> tuple[Potential, dict[str, slice]]:
    """A `potential` that is linear in the error functions too, and the columns of each kind of these."""
    functions, first, columns = _functions(potential, potential.finer_lengths), potential.parameters, {}
    for name, table in functions.items():
        columns[name], first = slice(first, first + table.shape[1]), first + table.shape[1]
    return potential.with_columns(np.hstack(list(functions.values()))), columns


class Curve:
    """The `potential` of a `level` at some `integrals` and the `mean` of its effects, which have these `shapes`.

    `by_x` is dθ/dx. The end of the curve is raised by `tail`.
    """

    def __init__(
        self, level: Level, potential: Potential, integrals: Array, by_x: Array, mean: Mean, shapes: Shapes, tail: float
    ) -> None:
        self._level, self._by_x, self._mean, self._shapes = level, by_x, mean, shapes
        self.potential, self._columns = _with_functions(potential)
        self.values = np.append(integrals, np.zeros(self.potential.parameters - len(integrals)))
        self.values[self._columns["far"]] = tail
        for effect, (name, factor) in shapes.items():
            self.values[self._columns[name]] += factor * mean.effects.get(effect, 0.0)
        self._solved: dict[Isotopes, Vibrations | None] = {}

    def _value(self, number: Array | float, derivatives: Array) -> Value:
        """A `number` with these `derivatives` by the columns of the potential."""
        loads = {
            effect: factor * derivatives[..., self._columns[name]] for effect, (name, factor) in self._shapes.items()
        }
        return Value(number, derivatives[..., : len(self._by_x)] @ self._by_x, loads)

    def at(self, r: Array) -> Value:
        """Its energies at the lengths `r`."""
        coefficients = self.potential.coefficients(r)
        return self._value(coefficients @ self.values, coefficients)

    def change(self, r: Array, probabilities: Array) -> Value:
        """What its errors do to levels that have these `probabilities` at the lengths `r`. Its numbers are 0."""
        inside = np.clip(r, self.potential.shortest, self.potential.longest)
        return self._value(0.0, probabilities @ self.potential.coefficients(inside))

    def energies(self, r: Array) -> Array:
        """The same, as plain numbers."""
        return self.potential.coefficients(r) @ self.values

    def above(self, length: Value) -> Value:
        """Its energy at a `length` that is itself in doubt."""
        r = np.array([length.number])
        coefficients, slope = self.potential.coefficients(r)[0], self.potential.slopes(r, self.values)[0]
        return self._value(float(coefficients @ self.values), coefficients) + length.mapped(0.0, slope)

    @cached_property
    def minimum(self) -> Value:
        assert self.potential.well
        return self._value(*self.potential.well.level(self.values))

    @cached_property
    def length(self) -> Value:
        """r_e."""
        assert self.potential.well
        return self._value(*self.potential.well.length(self.values))

    def _mass(self, isotopes: Isotopes) -> float:
        return reduced_mass(self._level.molecule, isotopes)

    def vibrations(self, isotopes: Isotopes) -> Vibrations | None:
        """The vibrational levels with these `isotopes`, if it holds any."""
        if isotopes not in self._solved:
            self._solved[isotopes] = self.potential.vibrations(self.values, self._mass(isotopes), MOST_LEVELS)
        return self._solved[isotopes]

    def _solved_level(self, levels: Vibrations, v: int) -> Value:
        return self._value(float(levels.energies[v]), self.potential.mean_coefficients(levels, v))

    def level(self, isotopes: Isotopes, v: int) -> Value | None:
        """The energy of the level `v`. Tables differ by about B in what they count between it and the minimum."""
        levels = self.vibrations(isotopes)
        if levels is None or v >= len(levels.energies):
            return None
        B = KINETIC / (self._mass(isotopes) * self.length.number**2)
        return self._solved_level(levels, v) + self._mean.of(Effect("convention", self._level), B)

    def _rotational(self, B: Value, isotopes: Isotopes) -> Value:
        """A rotational constant `B` of the nuclei alone, with what the electrons add. That falls with the mass."""
        share = self._mass(Isotopes()) / self._mass(isotopes)
        return B + self._mean.of(Effect("rotation", self._level), share * B.number)

    def _lowest_B(self, levels: Vibrations, isotopes: Isotopes) -> Value | None:
        """B0, as the rise of v = 0 with J(J + 1)."""
        mass, turning = self._mass(isotopes), self.values.copy()
        turning[self._columns["rotation"]] = SMALL_ROTATION / mass
        if (rotating := self.potential.vibrations(turning, mass, 1)) is None:
            return None
        rise = self._solved_level(rotating, 0) - self._solved_level(levels, 0)
        return self._rotational(rise.mapped(float(levels.rotational_constants(mass)[0]), 1 / SMALL_ROTATION), isotopes)

    def _harmonic_frequency(self, isotopes: Isotopes) -> Value:
        """ω_e from the curvature at the minimum, for a well with too few levels."""
        r, mass = self.length.number, self._mass(isotopes)
        by_each, by_r = self.potential.curvature(r, self.values)
        stiffness = self._value(float(by_each @ self.values), by_each) + self.length.mapped(0.0, by_r)
        omega_e = self.potential.harmonic_frequency(r, self.values, mass)
        return stiffness.mapped(omega_e, omega_e / (2 * stiffness.number))

    def _vibrational(self, name: str, levels: Vibrations, isotopes: Isotopes) -> Value | None:
        lowest = [self._solved_level(levels, v) for v in range(min(LEVELS, len(levels.energies)))]
        if name == "delta_G":
            return lowest[1] - lowest[0] if len(lowest) > 1 else None
        if len(lowest) < LEVELS:
            return self._harmonic_frequency(isotopes) if name == "omega_e" else None
        first, second = lowest[1] - lowest[0], lowest[2] - lowest[1]
        found = {"omega_e": first * 2 - second, "omega_e_x_e": (first - second) * 0.5}
        omega_e, omega_e_x_e = found["omega_e"].number, found["omega_e_x_e"].number
        # ω_e y_e is about as far below ω_e x_e as that is below ω_e.
        left_out = self._mean.of(Effect("anharmonicity", self._level), OF_Y_E[name] * omega_e_x_e**2 / omega_e)
        return found[name] + left_out + found["omega_e_x_e"].mapped(0.0, 2 * left_out.number / omega_e_x_e)

    def _constant(self, name: str, levels: Vibrations, isotopes: Isotopes) -> Value | None:
        r, kinetic = self.length, KINETIC / self._mass(isotopes)
        match name:
            case "r":
                return r
            case "B_e":
                return self._rotational(r.mapped(kinetic / r.number**2, -2 * kinetic / r.number**3), isotopes)
            case "B0":
                return self._lowest_B(levels, isotopes)
            case "r0":
                B = self._lowest_B(levels, isotopes)
                return B and B.mapped((kinetic / B.number) ** 0.5, -((kinetic / B.number**3) ** 0.5) / 2)
        return self._vibrational(name, levels, isotopes)

    def constant(self, name: str, isotopes: Isotopes) -> Value | None:
        """The constant that a row has under this `name`, such as omega_e or B0. None if too few levels give it."""
        levels = self.vibrations(isotopes)
        if levels is None or (found := self._constant(name, levels, isotopes)) is None:
            return None
        if share := isotope_share(self._level.molecule, isotopes):
            found += self._mean.of(Effect("isotope_constant", self._level, f"{name} {isotopes}"), share * found.number)
        return found.named(Term(self._level, name))
