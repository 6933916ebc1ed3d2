"""Rows as a DataFrame."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from workbench.records.plain import published, to_plain

if TYPE_CHECKING:
    from pandas import DataFrame


def data_frame(rows: Sequence[Any]) -> "DataFrame":
    """The `rows` of a record. A column of numbers has NaN for null, even if every one is null."""
    from pandas import DataFrame

    frame = DataFrame(to_plain(rows))
    numbers = {each.name for each in published(rows[0]) if each.type in (float, float | None)} if rows else set()
    for name, kind in frame.dtypes.items():
        if name in numbers and kind != "float64":
            frame[name] = frame[name].astype(float)
    return frame
