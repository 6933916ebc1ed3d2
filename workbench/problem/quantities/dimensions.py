"""What a number measures, and the sizes that matter for each dimension."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dimension:
    name: str
    unit: str
    usual_scatter: float  # of the model, before any residual is seen: a round figure near those of the bundled fits
    lost: float  # with a larger error from undetermined directions, a value says nothing
    poor: float  # a residual beyond what any bound state or angle has shown in a sound fit


ENERGY = Dimension("energy", "eV", usual_scatter=0.1, lost=1.0, poor=0.5)
ANGLE = Dimension("angle", "degrees", usual_scatter=3.0, lost=30.0, poor=10.0)
DIMENSIONS = (ENERGY, ANGLE)
