"""The result of `check`."""

from dataclasses import dataclass

from workbench.readers.tables.reading import CurveReading, Reading


@dataclass(frozen=True, kw_only=True)
class CheckRecord:
    problems: list[str]
    tables: list[Reading]  # the user's own
    curves: list[CurveReading]  # likewise
    warnings: list[str]  # none are sought while there are problems
