"""What all results share. Numbers are in eV, Å and degrees, and None where the data do not determine them."""

from dataclasses import dataclass
from typing import TypedDict

from workbench.version import __version__

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Record:
    format: int = FORMAT
    version: str = __version__
    warnings: list[str]  # every warning and note
    notes: list[str]  # repeats those that only inform

    @property
    def cautions(self) -> list[str]:
        """The warnings that do more than inform."""
        return [text for text in self.warnings if text not in self.notes]


@dataclass(frozen=True, kw_only=True)
class RecipeRecord(Record):
    """The result of a job that ran a recipe."""

    title: str
    note: str
    seed: int


class Header(TypedDict):
    """The fields of a RecipeRecord, which every job fills in the same way."""

    title: str
    note: str
    seed: int
    warnings: list[str]
    notes: list[str]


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
