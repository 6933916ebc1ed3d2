"""The result of `forces`, in atomic units for each unit of nuclear charge."""

from dataclasses import dataclass

from workbench.records.common import Record


@dataclass(frozen=True)
class Nucleus:
    element: str
    position: list[float]


@dataclass(frozen=True, kw_only=True)
class AlongZ:
    """The forces on the central atom. Above 0, they bend the molecule."""

    AD: float
    EC: float
    GC: float
    sum: float


@dataclass(frozen=True, kw_only=True)
class Bending(AlongZ):
    tilt: float
    shape: str
    borderline: bool


@dataclass(frozen=True, kw_only=True)
class Rule:
    D: int
    shape: str
    borderline: bool


@dataclass(frozen=True, kw_only=True)
class AtAngle(AlongZ):
    angle: float


@dataclass(frozen=True, kw_only=True)
class Change(AtAngle):
    change: str
    molecule: str
    occupation: list[int]
    difference: float
    shape: str
    borderline: bool


@dataclass(frozen=True, kw_only=True)
class ForcesRecord(Record):
    molecule: str
    state: str
    occupation: dict[str, int]
    r: float
    angle: float
    on: str
    centres: list[Nucleus]
    AD: list[float]
    EC: list[float]
    GC: list[float]
    EGC: list[float]
    bending: Bending
    rule: Rule
    changes: list[Change]
    curve: list[AtAngle]

    @property
    def parts(self) -> dict[str, list[float]]:
        """The four forces by name."""
        return {"AD": self.AD, "EC": self.EC, "GC": self.GC, "EGC": self.EGC}
