"""The result of `expressions`."""

from dataclasses import dataclass, field

from workbench.records.common import RecipeRecord
from workbench.records.plain import optional

Coefficients = dict[str, float]  # by the name of an integral or of an atomic term


@dataclass(frozen=True, kw_only=True)
class Expression:
    """A formula for one `root`, or a matrix whose eigenvalues are the `roots`."""

    state: str
    roots: list[int]
    root: int | None = optional()
    coefficients: Coefficients | None = optional()
    matrix: list[list[Coefficients]] | None = optional()
    shifts: list[Coefficients] | None = optional()  # what `anchored` adds to each root
    angle: float | None
    formula: str | None = optional()


@dataclass(frozen=True, kw_only=True)
class ExpressionsRecord(RecipeRecord):
    molecule: str
    model: str
    states: list[Expression]
    anchored: bool = field(default=False, metadata={"published": False})  # its atom is, as `model` says in words
