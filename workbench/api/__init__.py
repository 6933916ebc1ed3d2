"""The jobs, one function each, and the classes that they return."""

from workbench.api.fit_result import Fit
from workbench.api.fits import bootstrap, check, crossvalidate, fit, load, profile, trends
from workbench.api.geometry import expressions, forces, shape
from workbench.api.molecules import bands, compute, curves, known, predict
from workbench.api.result import Result
from workbench.api.thermochemistry import heats

__all__ = [
    "Fit", "Result", "bands", "bootstrap", "check", "compute", "crossvalidate", "curves", "expressions", "fit",
    "forces", "heats", "known", "load", "predict", "profile", "shape", "trends",
]  # fmt: skip
