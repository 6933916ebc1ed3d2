"""The result of `trends`. Each compared row has one cell for each fit, or None where that fit lacks it."""

from dataclasses import dataclass

from workbench.records.common import OfState, Record
from workbench.records.fit import Summary, TrendLine
from workbench.records.refits import Score


@dataclass(frozen=True, kw_only=True)
class ComparedFit:
    name: str
    title: str
    models: list[str]
    summary: Summary
    held_out: dict[str, Score] | None


@dataclass(frozen=True)
class IntegralCell:
    value: float | None
    stderr: float | None
    basis: str


@dataclass(frozen=True, kw_only=True)
class ComparedIntegral:
    molecule: str
    name: str
    fits: list[IntegralCell | None]


@dataclass(frozen=True)
class ObservationCell:
    observed: float
    residual: float | None
    fit: bool


@dataclass(frozen=True, kw_only=True)
class ComparedObservation(OfState):
    kind: str
    between: str | None
    fits: list[ObservationCell | None]


@dataclass(frozen=True)
class HeldOutCell:
    residual: float | None
    prediction_error: float | None


@dataclass(frozen=True, kw_only=True)
class ComparedHeldOut(OfState):
    kind: str
    between: str | None
    fits: list[HeldOutCell | None]


@dataclass(frozen=True)
class StateCell:
    energy: float | None
    prediction_error: float | None
    Te: float | None
    Te_prediction_error: float | None
    observed: bool
    ground: bool
    flags: list[str]


@dataclass(frozen=True, kw_only=True)
class ComparedState(OfState):
    fits: list[StateCell | None]
    kind: str  # energy for a ground state, else Te
    moves_by: float | None


@dataclass(frozen=True)
class HeldIntegral:
    fit: str
    name: str
    value: float
    molecules: list[str]  # empty for all


@dataclass(frozen=True)
class Dependence:
    """How far an integral moves for each unit of a held one. So the data fix only name − typical × held_name."""

    fit: str
    name: str
    held_name: str
    typical: float  # the median over the molecules
    least: float
    most: float
    molecules: list[str]


@dataclass(frozen=True, kw_only=True)
class TrendsRecord(Record):
    energy_unit: str
    fits: list[ComparedFit]
    trends: list[TrendLine]
    integrals: list[ComparedIntegral]
    observations: list[ComparedObservation]
    states: list[ComparedState]
    held_out: list[ComparedHeldOut]
    held: list[HeldIntegral]
    dependences: list[Dependence]
