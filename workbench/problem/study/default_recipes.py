"""Which bundled recipe a command takes when none is named, and how it is cut to the molecule asked for."""

import os
import re
from collections.abc import Iterable, Sequence
from functools import cache

from workbench.core.molecule import ELEMENTS, Molecule
from workbench.errors import InputError, counted, quoted
from workbench.readers.recipe.document import Document
from workbench.readers.recipe.schema import File
from workbench.readers.sources import bundled
from workbench.readers.tables.atoms.terms import AtomTerms
from workbench.readers.text.formulas import find_molecule, parse_molecule, usual_name
from workbench.readers.text.typography import plain
from workbench.reference.atoms import completed, measured_terms
from workbench.reference.levels import bundled_rows
from workbench.reference.minima import minima

WHAT_IT_TREATS = "It treats XH to XH4 and their singly charged ions, for X from Be to I in groups 2 and 13 to 17."
ATLAS = "atlas"
BASELINE_OF_CURVES = "nevpt2-cbs"


def for_shape(name: str, method: str | None) -> str:
    """The recipe for the shape of the molecule `name` under a `method`."""
    if not parse_molecule(name).is_hydride:
        raise InputError(f"{name} needs integrals for its halogen. Give a recipe, as in --recipe chloromethanes.")
    return "walsh" if method == "orbitals" else "radicals"


def _on_own_atom(document: Document, name: str) -> Document:
    """A `document` for the hydrides of the same atom as the molecule `name`, on the first dataset that has any."""
    asked = parse_molecule(name)
    family = [Molecule(asked.atom, ("H",) * count) for count in range(1, asked.atom.valence + 1)]
    dataset = "levels" if bundled_rows(family, "levels") else "p-block"
    names = [name if molecule == asked else usual_name(molecule) for molecule in family]
    return document.changed(molecules=names or [name], data=[File(file=dataset)])


def _in_capitals(text: str) -> str:
    """SiH2 for sih2, and nothing for a text that is no hydride in small letters."""
    found = re.fullmatch(r"([a-z]{1,2})h([2-4]?[-+]?)", text)
    return f"{found[1].capitalize()}H{found[2]}" if found and found[1].capitalize() in ELEMENTS else ""


def names_a_molecule(text: str) -> bool:
    """Whether a `text` that stands where a recipe may is a formula instead. A file of that name comes first."""
    if os.path.isfile(text) or text in bundled("recipes"):
        return False
    return bool(
        find_molecule(text)
        or _in_capitals(text)
        or re.fullmatch(r"(?:[(^]?\d*[A-Z][a-z]?\)?\d*)+\^?\d?[-+]*", plain(text))
    )


@cache
def _with_curves() -> set[Molecule | None]:
    lines = bundled("datasets")[BASELINE_OF_CURVES].read_text(encoding="utf-8").splitlines()
    return {find_molecule(name) for name in {line.partition(",")[0] for line in lines}}


def _why_not(molecule: Molecule | None) -> str:
    if molecule is None:
        return "it is no hydride of one s/p atom"
    if not molecule.is_hydride:
        return "a halide needs a recipe, such as chloromethanes"
    if not molecule.atom.is_treated and molecule not in _with_curves():
        return f"{molecule.atom} has {counted(max(0, molecule.atom.electrons), 'valence electron')}, not 2 to 7"
    if ELEMENTS[molecule.atom.element][1] > 7 or molecule.atom.period > 5 or abs(molecule.atom.charge) > 1:
        return f"nothing like {molecule.atom} is among the bundled data"
    return ""


def treatable(names: Sequence[str]) -> list[Molecule]:
    """The molecules with these `names`, if a bundled recipe can treat each."""
    for name in names:
        if not find_molecule(name) and _in_capitals(name):
            raise InputError(f"{name} is no formula. Did you mean {_in_capitals(name)}?")
        if why := _why_not(find_molecule(name)):
            raise InputError(f"{name} is beyond the model: {why}. {WHAT_IT_TREATS}")
        _refuse_without_an_octet(name, parse_molecule(name))
    return [parse_molecule(name) for name in names]


def _refuse_without_an_octet(name: str, molecule: Molecule) -> None:
    """Refuse a hydride beyond the octet.

    It is a Rydberg radical, a loose complex or distorted, and the model's answer would be wrong.
    """
    count, electrons = len(molecule.ligands), molecule.atom.electrons
    if count > molecule.atom.valence:
        cause = "more than an octet" if count <= electrons else f"only {electrons} electrons for {count} bonds"
        raise InputError(
            f"{name} is beyond the model: {molecule.atom} has {cause} in it. {WHAT_IT_TREATS} Each bond needs one "
            f"electron of X, and X may have at most an octet."
        )


def best_for(molecule: Molecule) -> str:
    """The bundled recipe for a `molecule`: the atlas, or else one of the valence model alone."""
    if minima(molecule):
        return ATLAS
    return "p-block" if molecule.diatomic else "radicals"


def for_excited_states(molecule: Molecule) -> str | None:
    """The recipe for those of a diatomic anion, of which the atlas has only the ground state. None for any other."""
    is_an_anion = molecule.diatomic and molecule.atom.charge < 0 and bool(minima(molecule))
    has_terms = is_an_anion and completed(molecule.atom, AtomTerms(measured_terms(molecule.atom))).energies
    return "p-block" if has_terms else None


def with_heats(names: Sequence[str]) -> Sequence[str]:
    """The `names` unchanged. Any that the bundled baseline lacks is refused."""
    for name, molecule in zip(names, treatable(names), strict=True):
        if not minima(molecule):
            raise InputError(
                f"no energy of {name} is bundled. Make one with workbench compute {name} --method ccsd-t-cbs --out "
                f"FILE, and name that as the baseline of a --recipe."
            )
    return names


def diatomics(elements: str | Iterable[str] | None) -> list[str]:
    """Those that have bundled curves: of some `elements`, as in Si,P, or of all."""
    every = sorted((each for each in _with_curves() if each), key=usual_name)
    wanted = re.split(r"[,;\s]+", elements.strip()) if isinstance(elements, str) else list(elements or [])
    if lacking := set(wanted) - {"H", *(each.atom.element for each in every)}:
        raise InputError(f"no curves of a hydride of {quoted(min(lacking))} are bundled. Name elements from Be to I.")
    return [usual_name(each) for each in every if set(wanted) <= {"H"} or each.atom.element in wanted]


def with_curves(name: str, bundled_only: bool) -> str:
    """The `name` of a molecule, if it can have curves; with `bundled_only`, if the atlas has them."""
    (molecule,) = treatable([name])
    if not molecule.diatomic:
        raise InputError(f"only a diatomic has curves and bands. For the states of {name}: workbench predict {name}")
    if bundled_only and molecule not in _with_curves():
        raise InputError(
            f"no curves of {name} are bundled. Make them with workbench compute {name} --out FILE, and name that as "
            f"the baseline of a --recipe."
        )
    return name


def as_the_default(document: Document, recipe: str, names: Sequence[str], joined: bool) -> Document:
    """The `document` of a bundled `recipe`, for these `names`. If `joined` by other rows, its own give way."""
    document = _on_own_atom(document, names[0]) if recipe == "radicals" else document
    if not joined:
        return document
    return document.changed(data=[entry.model_copy(update={"background": True}) for entry in document.recipe.data])
