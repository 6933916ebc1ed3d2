"""The results of `crossvalidate`, `bootstrap` and `profile`."""

from dataclasses import dataclass

from workbench.records.common import OfState, RecipeRecord
from workbench.records.fit import Measured


@dataclass(frozen=True, kw_only=True)
class HeldOutRow(Measured):
    predicted: float | None
    stderr: float | None
    prediction_error: float | None
    residual: float | None
    flags: list[str]
    computed: bool = False  # then it counts in no score


@dataclass(frozen=True, kw_only=True)
class Score:
    rows: int
    predicted: int
    mean_error: float | None
    largest_error: float | None
    median_prediction_error: float | None
    within_two_errors: int


@dataclass(frozen=True, kw_only=True)
class CrossValidationRecord(RecipeRecord):
    by: str
    summary: dict[str, Score]  # by the class of rows: Te, energy or angle
    observations: list[HeldOutRow]


@dataclass(frozen=True, kw_only=True)
class Resampled:
    value: float | None
    stderr: float | None
    spread: float | None
    low: float | None
    high: float | None


@dataclass(frozen=True, kw_only=True)
class OfIntegral:
    molecule: str
    name: str


@dataclass(frozen=True, kw_only=True)
class ResampledIntegral(Resampled, OfIntegral):
    pass


@dataclass(frozen=True, kw_only=True)
class ResampledState(Resampled, OfState):
    kind: str


@dataclass(frozen=True, kw_only=True)
class BootstrapRecord(RecipeRecord):
    samples: int
    integrals: list[ResampledIntegral]
    states: list[ResampledState]


@dataclass(frozen=True, kw_only=True)
class ProfileRow(OfIntegral):
    value: float | None
    stderr: float | None
    low_68: float | None
    high_68: float | None
    low_95: float | None
    high_95: float | None
    bounds: list[str]  # those of the four limits that are only a bound of the recipe's
    held: float | None  # the recipe's value, if it holds the integral


@dataclass(frozen=True, kw_only=True)
class ProfileCurve:
    """χ² along an integral, for the molecules that share one value of it."""

    name: str
    molecules: list[str]
    values: list[float]
    rise: list[float]  # of χ², at each of the values
    rise_68: float  # at the limits
    rise_95: float


@dataclass(frozen=True, kw_only=True)
class MovingState(OfState):
    """A prediction along the curve of its molecule."""

    kind: str  # Te, or energy for a ground state
    flags: list[str]
    values: list[float]  # of the integral
    energies: list[float]


@dataclass(frozen=True, kw_only=True)
class ProfileRecord(RecipeRecord):
    integrals: list[ProfileRow]
    curves: list[ProfileCurve]
    predictions: list[MovingState]
