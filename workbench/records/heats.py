"""Heats, bond energies and affinities: the rows of `heats`, which `predict MOLECULE` has too."""

from dataclasses import dataclass, field

from workbench.records.common import PREDICTED, RecipeRecord


@dataclass(frozen=True, kw_only=True)
class HeatRow:
    molecule: str
    quantity: str  # dHf0, dHf298, zpe, BDE0, BDE298, H2_loss298, IE, EA, PA or acidity
    value: float
    error: float | None
    measured: bool  # measurements give it with no help from the model, and they count in its value
    model_value: float | None
    products: list[str] = field(default_factory=list)  # of a bond that breaks
    sources: list[str] = field(default_factory=list)  # of those measurements
    reference: float | None = None  # a tabulated value that does not count in it
    reference_bound: str = ""  # ≤ or ≥, if that is only a limit
    reference_source: str = ""
    contradicts: bool = False  # the two differ by more than three times their errors
    standing: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, beside an adjusted value
    source_error: float | None = None
    error_budget: dict[str, float] = field(default_factory=dict)  # the parts of its error, whose squares add up


@dataclass(frozen=True, kw_only=True)
class HeatsRecord(RecipeRecord):
    recipe: str
    model_only: bool
    thermochemistry: list[HeatRow]
