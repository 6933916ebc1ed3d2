"""The result of `trends --of`."""

from dataclasses import dataclass

from workbench.records.common import RecipeRecord


@dataclass(frozen=True, kw_only=True)
class ObservableRow:
    molecule: str
    atom: str
    hydrogens: int
    state: str  # the upper one of a term energy, and otherwise the ground state
    value: float
    error: float | None
    measured: bool


@dataclass(frozen=True, kw_only=True)
class ObservablesRecord(RecipeRecord):
    recipe: str
    of: str
    values: list[ObservableRow]
