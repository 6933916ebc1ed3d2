"""The jobs, one function each, and the classes that they return.

Each is imported on first use, so that a result can be printed without importing lmfit.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from workbench.api.fit_result import Fit
    from workbench.api.fits import bootstrap, check, crossvalidate, fit, load, profile, trends
    from workbench.api.geometry import expressions, forces, shape
    from workbench.api.molecules import bands, compute, curves, known, lines, predict
    from workbench.api.result import Result
    from workbench.api.thermochemistry import heats, thermo

__all__ = [
    "Fit", "Result", "bands", "bootstrap", "check", "compute", "crossvalidate", "curves", "expressions", "fit",
    "forces", "heats", "known", "lines", "load", "predict", "profile", "shape", "thermo", "trends",
]  # fmt: skip

_HOMES = {
    "fit_result": ("Fit",),
    "fits": ("bootstrap", "check", "crossvalidate", "fit", "load", "profile", "trends"),
    "geometry": ("expressions", "forces", "shape"),
    "molecules": ("bands", "compute", "curves", "known", "lines", "predict"),
    "result": ("Result",),
    "thermochemistry": ("heats", "thermo"),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
