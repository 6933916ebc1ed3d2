"""The result of `compute`."""

from dataclasses import dataclass

from workbench.records.common import Record


@dataclass(frozen=True, kw_only=True)
class ComputedRow:
    molecule: str
    states: int
    points: int
    resumed: bool  # the table already had it


@dataclass(frozen=True, kw_only=True)
class ComputeRecord(Record):
    file: str
    method: str
    basis: str
    molecules: list[ComputedRow]
    moments_file: str | None = None
