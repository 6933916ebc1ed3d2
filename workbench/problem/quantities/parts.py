"""A quantity as the difference of two parts, each a level of the model or something that follows from one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from workbench.core.molecule import Isotopes
from workbench.problem.molecules.placement import Level
from workbench.problem.quantities.dimensions import ANGLE, ENERGY, Dimension
from workbench.problem.quantities.effects import Effect
from workbench.readers.tables.rows import Rotation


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
    """A vibrational level on a level's curve."""

    level: Level
    isotopes: Isotopes
    v: int = 0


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
    lower: str = ""


@dataclass(frozen=True)
class Constant:
    """A property of one level, under the name that a row has for it: r, omega_e, A, dipole, angle and so on."""

    level: Level
    name: str


@dataclass(frozen=True)
class Turning:
    """A rotational level."""

    level: Level
    v: int
    rotation: Rotation
    Omega: float | None


@dataclass(frozen=True)
class Line:
    """The energy of a rotational level above another, or with None above the lowest. No fit of integrals has these."""

    upper: Turning
    lower: Turning | None
    near: float  # of several that have these quantum numbers, it is the nearest to this
    vmax: int  # the highest v of its molecule's rows

    @property
    def subject(self) -> Level:
        return self.upper.level


@dataclass(frozen=True)
class Quantity:
    """plus − minus + offset + any gaps, and for a heat of formation what is added to that of its atom."""

    plus: Part | None
    minus: Part | None = None
    offset: float = 0.0
    element: str = ""  # of that atom
    gaps: tuple[tuple[Gap, float], ...] = ()  # each with its coefficient
    effects: tuple[tuple[Effect, float], ...] = ()  # the errors of the offset, each with its load
    more: tuple[tuple[Part, float], ...] = ()  # the parts of a reaction, each with its coefficient

    def __sub__(self, other: "Quantity") -> "Quantity":
        """The difference of two that have only a `plus`."""
        gaps = self.gaps + tuple((gap, -sign) for gap, sign in other.gaps)
        effects = self.effects + tuple((effect, -load) for effect, load in other.effects)
        return Quantity(self.plus, other.plus, self.offset - other.offset, self.element, gaps, effects)

    def shifted(self, by: float, *effects: tuple[Effect, float]) -> "Quantity":
        """The same, raised `by` an amount that has these `effects`."""
        return replace(self, offset=self.offset + by, effects=self.effects + effects)

    def with_gap(self, gap: Gap, sign: int = 1) -> "Quantity":
        return replace(self, gaps=(*self.gaps, (gap, sign)))

    @property
    def subject(self) -> Source:
        """The state, or the angle, that it is about."""
        return source_of(self.parts[0][0] if self.parts else self.gaps[0][0].level)

    @property
    def parts(self) -> list[tuple[Part, float]]:
        """Those that it has, each with its coefficient."""
        return [(part, sign) for part, sign in ((self.plus, 1), (self.minus, -1), *self.more) if part]

    @property
    def sources(self) -> list[tuple[Source, float]]:
        """What the model can be wrong about in it, each with its sign: its subject first. A mere gap has none."""
        return [(source_of(part), sign) for part, sign in self.parts]


def balanced_sum(terms: Sequence[tuple[Quantity, float]]) -> Quantity:
    """The sum of some heats of formation, each with its coefficient. The atoms' own heats must cancel in it."""
    return Quantity(
        None,
        offset=sum(count * each.offset for each, count in terms),
        gaps=tuple((gap, count * sign) for each, count in terms for gap, sign in each.gaps),
        effects=tuple((effect, count * load) for each, count in terms for effect, load in each.effects),
        more=tuple((part, count * sign) for each, count in terms for part, sign in each.parts),
    )


def level_of(part: Part) -> Level:
    """The level that a `part` is about."""
    return part if isinstance(part, Level) else part.level


def source_of(part: Part) -> Source:
    """What the model can be wrong about in a `part`."""
    return part if isinstance(part, BondAngle | OnMinima) else level_of(part)


def dimension_of(source: Source) -> Dimension:
    """What a `source` measures."""
    return ANGLE if isinstance(source, BondAngle) else ENERGY
