"""Heats, bond energies and affinities: the rows of `heats`, which `predict MOLECULE` has too."""

from dataclasses import dataclass, field

from workbench.records.common import RecipeRecord


@dataclass(frozen=True, kw_only=True)
class HeatRow:
    molecule: str
    quantity: str  # dHf0, dHf298, zpe, BDE0, BDE298, IE, EA, PA or acidity
    value: float
    error: float | None
    measured: bool  # measurements give it with no help from the model, and they count in its value
    model_value: float | None
    products: list[str] = field(default_factory=list)  # of a bond that breaks
    sources: list[str] = field(default_factory=list)  # of those measurements
    reference: float | None = None  # a tabulated value that does not count in it
    reference_source: str = ""
    contradicts: bool = False  # the two differ by more than three times their errors


@dataclass(frozen=True, kw_only=True)
class HeatsRecord(RecipeRecord):
    recipe: str
    model_only: bool
    thermochemistry: list[HeatRow]
