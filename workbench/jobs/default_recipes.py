"""Which bundled recipe a command takes when none is named, and how it is cut to the molecule asked for."""

from workbench.core.molecule import Molecule
from workbench.errors import InputError
from workbench.inputs.known import bundled_rows
from workbench.inputs.recipe.document import Document
from workbench.inputs.recipe.schema import File
from workbench.inputs.text.formulas import parse_molecule, usual_name


def for_shape(name: str, method: str | None) -> str:
    """The recipe for the shape of the molecule `name` under a `method`."""
    if parse_molecule(name).kinds != ("H",):
        raise InputError(f"{name} needs integrals for its halogen. Give a recipe, as in --recipe chloromethanes.")
    return "walsh" if method == "orbitals" else "radicals"


def on_own_atom(document: Document, name: str) -> Document:
    """A `document` for the hydrides of the same atom as the molecule `name`, on the first dataset that has any."""
    asked = parse_molecule(name)
    family = [Molecule(asked.atom, ("H",) * count) for count in range(1, asked.atom.valence + 1)]
    dataset = "levels" if bundled_rows(family, "levels") else "p-block"
    names = [name if molecule == asked else usual_name(molecule) for molecule in family]
    return document.changed(molecules=names or [name], data=[File(file=dataset)])
