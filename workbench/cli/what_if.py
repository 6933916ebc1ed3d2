"""The options that change a recipe for one run."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from workbench.cli.app import Atoms
from workbench.errors import InputError

if TYPE_CHECKING:  # the recipe's readers are slow to import
    from workbench.readers.recipe.changes import WhatIf as WhatIf
else:
    WhatIf = dict

Data = Annotated[
    list[str] | None,
    Option("--data", metavar="FILE", help="Levels, in place of the recipe's data and molecules. Also CH=FILE."),
]
Set = Annotated[
    list[str] | None, Option("--set", metavar="NAME=VALUE", help="Hold an integral at a number in eV, or set it free.")
]
Method = Annotated[
    str | None, Option("--method", metavar="NAME", help="Use pairing, configuration, resonance or orbitals instead.")
]
Atom = Annotated[
    str | None, Option("--atom", metavar="NAME", help="Use the slater, observed or anchored atom instead.")
]
Exclude = Annotated[
    list[str] | None,
    Option("--exclude", metavar="ROWS", help='Do not fit a molecule, or a state such as "CH A 2Delta".'),
]
Combine = Annotated[
    bool | None, Option("--combine", help="Weigh your values with the bundled ones, which they otherwise replace.")
]
OPTIONS = {
    "data": Data,
    "atoms": Atoms,
    "integrals": Set,
    "method": Method,
    "atom": Atom,
    "exclude": Exclude,
    "combine": Combine,
}


def _integrals(settings: list[str]) -> dict[str, str]:
    integrals: dict[str, str] = {}
    for setting in settings:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not (name and value):
            raise InputError(f"--set {setting} needs a name and a value, as in --set J_pi=0.6 or --set J_s=free.")
        if integrals.setdefault(name, value) != value:
            raise InputError(f"--set gives {name} two values. Keep one.")
    return integrals


def with_what_if(command: Callable[..., None]) -> Callable[..., None]:
    """Puts the OPTIONS in the place of a `command`'s parameter what_if, and hands it their values as that."""
    parameters = []
    for own in inspect.signature(command).parameters.values():
        if own.name == "what_if":
            parameters += [own.replace(name=name, annotation=option, default=None) for name, option in OPTIONS.items()]
        else:
            parameters.append(own)

    @wraps(command)
    def run(**given: Any) -> None:
        what_if = {name: given.pop(name) for name in OPTIONS}
        what_if |= {name: what_if[name] or None for name in ("data", "atoms")}
        what_if["integrals"] = _integrals(what_if["integrals"] or [])
        command(what_if=what_if, **given)

    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run
