"""What every job that runs a recipe shares: its keywords, and their place in its signature and its help."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from workbench.global_state import one_thread
from workbench.readers.recipe.changes import WhatIf

P = ParamSpec("P")
T = TypeVar("T")

IN_THE_SOURCE = """**what_if
    Changes for this run: data, atoms, integrals, method, atom, exclude and combine."""
IN_THE_HELP = """data : path, bundled name, DataFrame, or a list of these
    Levels in place of the recipe's data and molecules. {"CH": table} names the molecule of a table that does not.
atoms : the same
    Atomic terms in place of the recipe's. {"C": table} names the atom.
integrals : dict
    Each is held at a number in eV, set "free", or given whatever else a recipe may say, as in {"J_pi": 0.6}.
method : "pairing", "configuration", "resonance" or "orbitals"
    In place of the recipe's.
atom : "slater", "observed" or "anchored"
    In place of the recipe's.
exclude : str, or a list of them
    Molecules or states that are not to be fitted, as in "CH A 2Delta".
combine : bool
    Weigh the values of `data` with the bundled ones, which they otherwise replace."""


def runs_a_recipe(job: Callable[P, T]) -> Callable[P, T]:
    """Spells out a `job`'s **what_if for help() and notebooks. Editors get the same keywords from its annotation."""
    signature = inspect.signature(job)
    *own, _ = signature.parameters.values()
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
        for name, kind in WhatIf.__annotations__.items()
    ]
    spelled_out = signature.replace(parameters=own + shared)

    @wraps(job)
    def run(*arguments: P.args, **keywords: P.kwargs) -> T:
        if unknown := sorted(keywords.keys() - spelled_out.parameters.keys()):
            raise TypeError(f"{job.__name__}() got an unexpected keyword argument {unknown[0]!r}")
        with one_thread():
            return job(*arguments, **keywords)

    run.__dict__["__signature__"] = spelled_out
    run.__doc__ = (inspect.getdoc(job) or "").replace(IN_THE_SOURCE, IN_THE_HELP)
    return run
