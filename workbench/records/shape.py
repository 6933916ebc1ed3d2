"""The result of `shape`."""

from dataclasses import dataclass

from workbench.records.common import BondAngleRow, OfState, RecipeRecord
from workbench.records.plain import optional


@dataclass(frozen=True, kw_only=True)
class ShapeAngle(BondAngleRow):
    count: int


@dataclass(frozen=True, kw_only=True)
class OtherShape:
    shape: str
    angles: list[float] | None = optional()  # of a minimum
    above: float | None
    stderr: float | None


@dataclass(frozen=True)
class KnownAngle:
    """What is bundled for the same state."""

    angle: float
    source: str


@dataclass(frozen=True)
class Hybrid:
    towards: str  # a ligand, or lone
    s: float


@dataclass(frozen=True)
class NearIonic:
    ligands: str
    beta: float
    gamma: float


@dataclass(frozen=True, kw_only=True)
class BendingCurve:
    name: str
    between: str
    angles: list[float]
    energies: list[float]
    roots: list[list[float]] | None = optional()  # Walsh's diagram, where the model has orbitals
    occupations: list[int] | None = optional()
    symmetries: list[str] | None = optional()  # of the roots at the first angle


@dataclass(frozen=True, kw_only=True)
class ShapeRecord(OfState, RecipeRecord):
    model: str
    shape: str | None
    angle: float | None
    angles: list[ShapeAngle]
    known: KnownAngle | None
    computed: KnownAngle | None  # at the minimum of the bundled baseline
    energy: float | None
    barrier: OtherShape | None
    hybrids: list[Hybrid]
    rivals: list[OtherShape]
    other_minima: list[OtherShape]
    near_ionic: list[NearIonic]
    curves: list[BendingCurve]
