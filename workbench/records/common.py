"""What all results share. Numbers are in eV, Å and degrees, and None where the data do not determine them."""

from dataclasses import dataclass, field
from typing import TypedDict

from workbench.core.integrals import INTEGRALS
from workbench.core.notes import Note
from workbench.version import __version__

FORMAT = 1
# The `standing` of a value. `measured` is true of the first two, since measurements then add up to it.
MEASURED, ADJUSTED, PREDICTED = "measured", "adjusted", "predicted"


@dataclass(frozen=True, kw_only=True)
class Record:
    format: int = FORMAT
    version: str = __version__
    warnings: list[Note]  # every warning and note
    notes: list[Note]  # repeats those that only inform
    typed: tuple[str, ...] = field(default=(), metadata={"published": False})  # molecules, as the user spelled them

    @property
    def cautions(self) -> list[Note]:
        """The warnings that do more than inform."""
        return [note for note in self.warnings if note not in self.notes]


@dataclass(frozen=True, kw_only=True)
class ConflictRow:
    """A row of the user's that contradicts what else is known."""

    molecule: str
    state: str
    quantity: str
    value: float
    expected: float
    sigmas: float


@dataclass(frozen=True)
class ChangedRow:
    """A value that the user's rows have moved or narrowed."""

    molecule: str
    state: str  # of a term energy
    quantity: str
    before: float
    before_error: float
    value: float
    error: float


@dataclass(frozen=True, kw_only=True)
class RecipeRecord(Record):
    """The result of a job that ran a recipe."""

    title: str
    note: str
    seed: int
    energy_unit: str = "eV"  # or the integral that sets the scale, where only ratios were fitted
    changes: list[str] = field(default_factory=list)  # to the recipe, for this run
    assumed: list[str] = field(default_factory=list)  # the held values and the priors, in words
    conflicts: list[ConflictRow] = field(default_factory=list)
    changed: list[ChangedRow] = field(default_factory=list)


class Header(TypedDict):
    """The fields of a RecipeRecord, which every job fills in the same way."""

    title: str
    note: str
    seed: int
    energy_unit: str
    changes: list[str]
    assumed: list[str]
    warnings: list[Note]
    notes: list[Note]
    typed: tuple[str, ...]
    conflicts: list[ConflictRow]
    changed: list[ChangedRow]


@dataclass(frozen=True, kw_only=True)
class OfState:
    """A row about one state."""

    molecule: str
    state: str
    root: int


@dataclass(frozen=True, kw_only=True)
class BondAngleRow:
    between: str
    angle: float | None
    stderr: float | None
    prediction_error: float | None


def energy_unit(held: set[tuple[str, float]], kinds: set[str], has_terms: bool) -> str:
    """The unit of a fit to rows of these `kinds`, with these integrals `held` at their values.

    Angles fix only ratios. Unless the model `has_terms` that were measured, one held integral is then the only scale.
    """
    scales = {(name, value) for name, value in held if value and INTEGRALS[name].is_energy}
    if kinds != {"angle"} or has_terms or len(scales) != 1:
        return "eV"
    ((name, value),) = scales
    return name if value == 1 else f"{name}/{value:g}"
