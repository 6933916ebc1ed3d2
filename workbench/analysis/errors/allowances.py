"""How much more the model errs for some kinds of state than its scatter says.

The figures are estimated from its misses on every bundled measurement, by `make allowances`.
"""

import csv
import math
from collections.abc import Mapping
from functools import cache

from workbench.readers.sources import bundled

Loads = Mapping[str, float]  # how many times each kind's allowance counts


@cache
def allowances() -> dict[str, float]:
    """The further error of each kind of state or constant, by the kind's name."""
    lines = bundled("datasets")["allowances"].read_text(encoding="utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {row["kind"]: float(row["allowance"]) for row in rows}


def allowed_for(loads: Loads) -> float:
    """The further error of a prediction with these `loads`."""
    return math.hypot(*(load * allowances()[kind] for kind, load in loads.items()))
