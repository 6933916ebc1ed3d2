"""Whether a value is measured, adjusted or predicted.

If some measurements add up to it, they alone give it a value and an uncertainty. It is measured if ours are much the
same as those, and adjusted if the model or other measurements have moved or narrowed it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from workbench.analysis.value import Term, Value
from workbench.problem.measurements import Measurement
from workbench.readers.tables.rows import Row
from workbench.records.common import ADJUSTED, MEASURED, PREDICTED

MOVED = 0.25  # of the measurement's uncertainty
NARROWED = 0.8  # of the same: the rest of what is known then has over a third of the weight
ROUNDING = 1e-6  # of a coefficient in a sum, and of a value in eV or Å


@dataclass(frozen=True)
class Evidence:
    """One measurement, beside the posterior."""

    measurement: Measurement | None  # None for the bundled heat of an atom
    terms: Mapping[Term, float]
    residual: float  # measured less best-known
    uncertainty: float

    @property
    def row(self) -> Row | None:
        return self.measurement.row if self.measurement else None

    @property
    def replaced(self) -> bool:
        return bool(self.measurement and self.measurement.replaced)

    @property
    def is_bundled(self) -> bool:
        return self.row is None or self.row.background or self.row.bundled


@dataclass(frozen=True)
class Sum:
    """Some evidence that adds up to a quantity."""

    evidence: list[Evidence]
    residual: float
    uncertainty: float


@dataclass(frozen=True)
class Standing:
    word: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, if it is adjusted
    source_error: float | None = None
    rows: list[Row] = field(default_factory=list)

    @property
    def fields(self) -> dict[str, Any]:
        """What a row of a result says of it."""
        known = {"source_value": self.source_value, "source_error": self.source_error}
        return {"measured": self.word != PREDICTED, "standing": self.word, **known}


def _coefficients(terms: Mapping[Term, float], wanted: Mapping[Term, float]) -> dict[Term, float]:
    """The `terms` of a row, less the details that the `wanted` sum does not ask about."""
    kept = {term: each for term, each in terms.items() if term in wanted or not term.is_a_detail}
    return {term: each for term, each in kept.items() if abs(each) > ROUNDING}


def _weights(evidence: list[Evidence], wanted: dict[Term, float]) -> np.ndarray | None:
    """The sum of the `evidence` that has the `wanted` terms and the least uncertainty, if any sum has them."""
    rows = [_coefficients(each.terms, wanted) for each in evidence]
    index = {term: place for place, term in enumerate(dict.fromkeys(term for row in [wanted, *rows] for term in row))}
    matrix = np.zeros((len(index), len(rows) + 1))
    for column, row in zip(matrix.T, [*rows, wanted], strict=True):
        column[[index[term] for term in row]] = list(row.values())
    uncertainties = np.array([each.uncertainty for each in evidence])
    weights = np.linalg.lstsq(matrix[:, :-1] / uncertainties, matrix[:, -1], rcond=None)[0] / uncertainties
    return weights if np.allclose(matrix[:, :-1] @ weights, matrix[:, -1], atol=ROUNDING) else None


def sum_with_terms(terms: Mapping[Term, float], evidence: list[Evidence]) -> Sum | None:
    """The best sum of the `evidence` that has these `terms`. One of that very quantity comes before a cycle."""
    wanted = _coefficients(terms, terms)
    if not wanted or not wanted.keys() <= {term for each in evidence for term in each.terms}:
        return None
    evidence = [each for each in evidence if _coefficients(each.terms, wanted) == wanted] or evidence
    if (weights := _weights(evidence, wanted)) is None:
        return None
    return Sum(
        [each for each, weight in zip(evidence, weights, strict=True) if abs(weight) > ROUNDING],
        float(weights @ [each.residual for each in evidence]),
        float(np.linalg.norm(weights * [each.uncertainty for each in evidence])),
    )


def standing_of(value: Value, error: float, evidence: list[Evidence]) -> Standing:
    """The standing of a `value` with this `error`."""
    if (found := sum_with_terms(value.terms, evidence)) is None:
        return Standing()
    rows, offset, uncertainty = [each.row for each in found.evidence if each.row], found.residual, found.uncertainty
    if abs(offset) < MOVED * max(uncertainty, error) + ROUNDING and error + ROUNDING > NARROWED * uncertainty:
        return Standing(MEASURED, rows=rows)
    return Standing(ADJUSTED, value.number + offset, uncertainty, rows)
