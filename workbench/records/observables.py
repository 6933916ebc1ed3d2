"""The result of `trends --of`."""

from dataclasses import dataclass

from workbench.records.common import PREDICTED, RecipeRecord


@dataclass(frozen=True, kw_only=True)
class ObservableRow:
    molecule: str
    atom: str
    hydrogens: int
    state: str  # the upper one of a term energy, and otherwise the ground state
    value: float
    error: float | None
    measured: bool
    standing: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, beside an adjusted value
    source_error: float | None = None


@dataclass(frozen=True, kw_only=True)
class ObservablesRecord(RecipeRecord):
    recipe: str
    of: str
    values: list[ObservableRow]
