"""Fit valence-bond theory to measured energies. This is the whole public API; the rest may change.

Each name is imported on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from workbench.errors import FitError, InputError, ModelError, RecipeError, TableError, WorkbenchError
from workbench.version import __version__

if TYPE_CHECKING:
    from workbench.api import (
        bands,
        bootstrap,
        check,
        compute,
        crossvalidate,
        curves,
        expressions,
        fit,
        forces,
        heats,
        known,
        lines,
        load,
        predict,
        profile,
        shape,
        thermo,
        trends,
    )
    from workbench.api.fit_result import Fit
    from workbench.api.result import Result
    from workbench.core.forces.slater import Centre, overlap_matrix
    from workbench.core.forces.split import forces_on

__all__ = [
    "Centre", "Fit", "FitError", "InputError", "ModelError", "RecipeError", "Result", "TableError", "WorkbenchError",
    "__version__", "bands", "bootstrap", "check", "compute", "crossvalidate", "curves", "expressions", "fit",
    "forces", "forces_on", "heats", "known", "lines", "load", "overlap_matrix", "predict", "profile", "shape",
    "thermo", "trends",
]  # fmt: skip

_HOMES = {"Centre": "core.forces.slater", "overlap_matrix": "core.forces.slater", "forces_on": "core.forces.split"}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'workbench' has no attribute {name!r}")
    return getattr(import_module(f"workbench.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
