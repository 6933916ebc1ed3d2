"""How much more the model errs for some kinds of state than its scatter says.

The figures are estimated from its misses on every bundled measurement, by `make allowances`.
"""

import math
from collections.abc import Mapping
from functools import cache

from workbench.readers.sources import bundled_lines

Loads = Mapping[str, float]  # how many times each kind's allowance counts


@cache
def allowances() -> dict[str, float]:
    """The further error of each kind of state or constant, by the kind's name."""
    return {row["kind"]: float(row["allowance"]) for row in bundled_lines("allowances")}


def allowed_for(loads: Loads) -> float:
    """The further error of a prediction with these `loads`."""
    return math.hypot(*(load * allowances()[kind] for kind, load in loads.items()))
