"""Rows as a DataFrame."""

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pandas import DataFrame

# These columns are numbers even if every one is null.
_NUMBERS = re.compile(
    r"(Te_)?(stderr|prediction_error)|value|energy|Te|calculated|predicted|residual|uncertainty|r|angle"
    r"|vertical(_prediction_error)?|T0|D0|De|r_error|r0|franck_condon|degrees_of_freedom"
    r"|(omega_e|omega_e_error|omega_e_x_e|delta_G|B_e|B0|alpha_e|A|A_error|spin_spin)_cm"
    r"|(low|high)(_68|_95)?|held|spread|reference|error|model_value|model_Te"
)


def data_frame(rows: list[dict[str, object]]) -> "DataFrame":
    """A DataFrame of plain rows, with NaN for null."""
    from pandas import DataFrame

    frame = DataFrame(rows)
    lists = {name for name, value in rows[0].items() if isinstance(value, list)} if rows else set()  # of a curve
    for name, kind in frame.dtypes.items():
        if kind != "float64" and _NUMBERS.fullmatch(str(name)) and name not in lists:
            frame[name] = frame[name].astype(float)
    return frame
