"""The origins of the bands between two bound states, with their errors."""

import math
from dataclasses import dataclass

from workbench.analysis.best.rows import quanta
from workbench.analysis.best.states import BestStates
from workbench.analysis.errors.allowances import allowed_for
from workbench.analysis.errors.flags import extra_error
from workbench.analysis.fitted import Fitted, Value
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import shape_loads, vibrational_constants
from workbench.core.diatomic.vibrations import Vibrations
from workbench.core.molecule import Isotopes
from workbench.problem.quantities.parts import Quantity

ANHARMONIC = 0.1  # of ω_e x_e v²: about what a computed curve misses of it, and what the higher orders add


@dataclass(frozen=True)
class Vibrating:
    """One vibrational level of a state."""

    state: Calculated
    isotopes: Isotopes
    levels: Vibrations
    v: int

    @property
    def energy(self) -> Value:
        """The level's energy. It moves with the parameters as the minimum does, very nearly."""
        return Value(float(self.levels.energies[self.v]), self.state.energy.gradient)

    @property
    def anharmonic_error(self) -> float:
        """What its height in the well adds to the errors of the lowest levels."""
        return ANHARMONIC * abs(vibrational_constants(self.state, self.isotopes)[1] or 0.0) * self.v**2

    def error_of_the_model(self, ground: Calculated) -> float:
        """What the fit does not know of: the kind of its state, and its height above v = 0."""
        height = self.levels.energies[self.v] - self.levels.energies[0]
        return math.hypot(extra_error(self.state), height * allowed_for(shape_loads("omega_e", self.state, ground)))


def origin(
    fitted: Fitted, best: BestStates | None, upper: Vibrating, lower: Vibrating, ground: Calculated
) -> tuple[float | None, float | None]:
    """The origin of the band from `upper` to `lower`, and its error: the `best`, or with None the fit's own."""
    # One gradient for the difference, so that whatever moves both states alike drops out of the error.
    levels = upper.state.level, lower.state.level
    extra = math.hypot(upper.error_of_the_model(ground), lower.error_of_the_model(ground))
    found = fitted.predict(upper.energy - lower.energy, Quantity(*levels), extra)
    heights = quanta(upper.state, upper.isotopes, upper.v), quanta(lower.state, lower.isotopes, lower.v)
    error = best.error(*levels, heights) if best else None
    error = found.prediction_error if error is None else error
    return found.value, None if error is None else math.hypot(error, upper.anharmonic_error, lower.anharmonic_error)
