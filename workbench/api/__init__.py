"""The jobs, one function each.

A `recipe` is a path, a bundled recipe's name, a dict, or a result folder. `data` replaces its data and its molecules,
and `atoms` its atomic terms; each is a path, a bundled dataset's name, a DataFrame, or a list of these.

`what_if` changes the recipe for one run: integrals={"J_pi": 0.6, "J_s": "free"}, method=, atom= and exclude=.
"""

from workbench.api.fit_result import Fit
from workbench.api.fits import bootstrap, check, crossvalidate, fit, load, profile, trends
from workbench.api.geometry import expressions, forces, shape
from workbench.api.molecules import bands, compute, curves, known, predict
from workbench.api.result import Result

__all__ = [
    "Fit", "Result", "bands", "bootstrap", "check", "compute", "crossvalidate", "curves", "expressions", "fit",
    "forces", "known", "load", "predict", "profile", "shape", "trends",
]  # fmt: skip
