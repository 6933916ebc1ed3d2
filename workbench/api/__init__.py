"""The jobs, one function each, and the classes that they return."""

from workbench.api.fit_result import Fit
from workbench.api.fits import bootstrap, check, crossvalidate, fit, load, profile, trends
from workbench.api.geometry import expressions, forces, shape
from workbench.api.molecules import bands, compute, curves, known, predict
from workbench.api.result import Result

__all__ = [
    "Fit", "Result", "bands", "bootstrap", "check", "compute", "crossvalidate", "curves", "expressions", "fit",
    "forces", "known", "load", "predict", "profile", "shape", "trends",
]  # fmt: skip
