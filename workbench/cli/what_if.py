"""The options that change a recipe for one run."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

from workbench.errors import InputError

if TYPE_CHECKING:
    from workbench.readers.recipe.changes import WhatIf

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


def what_if(settings: list[str] | None, method: str | None, atom: str | None, exclude: list[str] | None) -> "WhatIf":
    """The keywords for these `settings` of integrals, this `method` and `atom`, and what to `exclude`."""
    integrals: dict[str, str] = {}
    for setting in settings or []:
        name, _, value = (part.strip() for part in setting.partition("="))
        if not (name and value):
            raise InputError(f"--set {setting} needs a name and a value, as in --set J_pi=0.6 or --set J_s=free.")
        if integrals.setdefault(name, value) != value:
            raise InputError(f"--set gives {name} two values. Keep one.")
    return {"integrals": integrals, "method": method, "atom": atom, "exclude": exclude}
