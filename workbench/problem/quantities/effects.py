"""The random effects: what the model may be wrong about, beyond its integrals.

    quantity = model(θ) + Σ load × effect

Each effect is normal about 0. Its standard deviation is that of its kind, which is a key under a recipe's `errors`.
"""

from dataclasses import dataclass
from typing import Any

SCATTER = "scatter"  # the kind that the fit itself knows: the error of a state's energy, or of an angle
ISOTOPE = "isotope_energy"
# These have a load that is their whole size, as a table states it or a curve shows it.
ATOM_HEAT, KINK, NOT_CONVERGED, CROSSING, LIMIT, PERTURBED = OF_UNIT_SIZE = (
    "atom_heat",
    "kink",
    "not_converged",
    "crossing",
    "limit",
    "perturbed",
)


@dataclass(frozen=True)
class Effect:
    """One error of the model, or several that belong together, as the terms of a curve's do."""

    kind: str
    source: Any  # a state, an angle, a molecule or an element
    part: str = ""  # which of several of this kind
