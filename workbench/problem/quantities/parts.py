"""A quantity as the difference of two parts, each a level of the model or something that follows from one."""

from dataclasses import dataclass

from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.dimensions import ANGLE, ENERGY, Dimension


@dataclass(frozen=True)
class BondAngle:
    """The equilibrium angle between two ligands."""

    level: Level
    pair: tuple[int, int]


@dataclass(frozen=True)
class FromAtoms:
    """A level less the energy of the separated atoms, in a model where that is not 0."""

    level: Level


@dataclass(frozen=True)
class LowestLevel:
    """v = 0 on a level's curve."""

    level: Level
    mass: float  # reduced


@dataclass(frozen=True)
class OnMinima:
    """A level as the second baseline gives it, with an error of its own."""

    level: Level


Part = Level | BondAngle | FromAtoms | LowestLevel | OnMinima
Source = Level | BondAngle | OnMinima


@dataclass(frozen=True)
class Gap:
    """The gap from the `lower` Ω component of a level, or with "" from their centre, to the `upper` one."""

    level: Level
    upper: str
    lower: str
    error: float  # of the model


@dataclass(frozen=True)
class Quantity:
    """plus − minus + offset + any gap, and for a heat of formation what the fit adds to that of its atom."""

    plus: Part | None
    minus: Part | None = None
    offset: float = 0.0
    element: str = ""  # of that atom
    gap: Gap | None = None
    gap_sign: int = 1

    @property
    def subject(self) -> Source:
        """The state, or the angle, that it is about."""
        part = self.plus or self.minus or (self.gap.level if self.gap else None)
        assert part
        return source_of(part)

    @property
    def parts(self) -> list[tuple[Part, int]]:
        """Those of `plus` and `minus` that it has, each with its sign."""
        return [(part, sign) for part, sign in ((self.plus, 1), (self.minus, -1)) if part]

    @property
    def sources(self) -> list[tuple[Source, int]]:
        """What the model can be wrong about in it, each with its sign: its subject first. A mere gap has none."""
        return [(source_of(part), sign) for part, sign in self.parts]

    @property
    def own_error(self) -> float:
        """The model's error of its gap, which it shares with no other quantity."""
        return self.gap.error if self.gap else 0.0


def level_of(part: Part) -> Level:
    """The level that a `part` is about."""
    return part if isinstance(part, Level) else part.level


def source_of(part: Part) -> Source:
    """What the model can be wrong about in a `part`."""
    return part if isinstance(part, BondAngle | OnMinima) else level_of(part)


def dimension_of(source: Source) -> Dimension:
    """What a `source` measures."""
    return ANGLE if isinstance(source, BondAngle) else ENERGY
