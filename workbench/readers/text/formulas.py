"""Chemical formulas: CH, HF, H₂O, CH3+, CH2Cl2; isotopologues: OD, 13CH, 12C-1H; and atoms: C, C2+, C III."""

import re
from collections import Counter
from functools import lru_cache

from workbench.core.geometry import LAYOUTS
from workbench.core.molecule import ELEMENTS, LIGANDS, Atom, Isotopes, Molecule
from workbench.errors import InputError, nearest, quoted
from workbench.readers.text.typography import plain

_FORMULA = re.compile(r"((?:[A-Z][a-z]?[1-9]?){1,6})(?:\^([1-6])?)?(\+{1,6}|-{1,6})?")
_ISOTOPE = re.compile(r"\(\^?(\d{1,3})([A-Z][a-z]?)\)")
_HEAVY_HYDROGENS = {"D": "(2H)", "T": "(3H)"}
_SPECTRA = ("I", "II", "III", "IV", "V", "VI")
_HYDRIDES = [f"{element}H{n}" for element in ELEMENTS for n in ("", 2, 3, 4)][::-1]


def _charge(number: str | None, signs: str | None) -> int:
    return int(number or 1) * ((signs or "").count("+") - (signs or "").count("-"))


def bare_formula(text: str) -> str:
    """CH3+ for [CH3]+ (g), as tables of heats have it. A radical's dot goes too."""
    return re.sub(r"^\[(\w+)\](?=[-+]|$)", r"\1", re.sub(r" ?\(g(as)?\)$|[•·∙]", "", text.strip()))


@lru_cache(maxsize=1024)
def with_mass_numbers(text: str) -> str:
    """A formula with each isotope written in one way, as in (13C)H3(2H)."""
    text = re.sub("[ _]", "", plain(bare_formula(text)))
    if re.match(r"\(?\^?\d+[A-Z]", text) and not text.startswith("("):  # 12C1H and 12C-1H, as ExoMol writes them
        text = re.sub(r"-?\^?(\d+)([A-Z][a-z]?)", r"(\1\2)", text)
    text = re.sub(r"\^(\d+)([A-Z][a-z]?)", r"(\1\2)", text)
    text = re.sub(r"(?<=^[HDT])(\d{2,3})([A-Z][a-z]?)", r"(\1\2)", text)  # H37Cl: no hydride has ten hydrogens
    return re.sub(r"(?<!\d)[DT](?![a-z])|(?<=[A-Za-z]\d)[DT](?![a-z])", lambda found: _HEAVY_HYDROGENS[found[0]], text)


def hydrogens_of(text: str) -> tuple[int, ...]:
    """The mass number of each hydrogen in the formula of a `text`, from the lightest."""
    found = re.findall(r"(?:\(\^?(\d)H\)|H(?![a-z]))(\d?)", with_mass_numbers(text))
    return tuple(sorted(int(number or 1) for number, count in found for _ in range(int(count or 1))))


def without_isotopes(text: str) -> str:
    """The formula of the parent molecule."""
    return _ISOTOPE.sub(r"\2", with_mass_numbers(text))


@lru_cache(maxsize=1024)
def isotopes_of(text: str) -> Isotopes:
    """The mass numbers of the atom and of the hydrogens of the hydride that a `text` names, where it gives them."""
    others = (int(number) for number, element in _ISOTOPE.findall(with_mass_numbers(text)) if element != "H")
    return Isotopes.of(next(others, None), hydrogens_of(text))


@lru_cache(maxsize=1024)
def find_molecule(text: str) -> Molecule | None:
    """The molecule that a `text` names, or None if the model has no such."""
    found = _FORMULA.fullmatch(without_isotopes(text))
    if not found or (found[2] and not found[3]):
        return None
    counts: Counter[str] = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d?)", found[1]):
        counts[element] += int(count or 1)
    centres = [element for element in counts if element not in LIGANDS]
    if not centres:  # as in HCl, a halogen may be the central atom
        centres = [element for element in counts if element in ELEMENTS]
    if len(centres) != 1 or centres[0] not in ELEMENTS or counts.pop(centres[0]) != 1:
        return None
    ligands = tuple(kind for kind in LIGANDS for _ in range(counts[kind]))
    molecule = Molecule(Atom(centres[0], _charge(found[2], found[3])), ligands)
    return molecule if molecule.layout in LAYOUTS else None


def parse_molecule(text: str) -> Molecule:
    """The molecule that a `text` names."""
    if molecule := find_molecule(text):
        return molecule
    # A formula that differs by a letter is another molecule, so only a slip of case earns a suggestion.
    same = [name for name in _HYDRIDES if name.lower() == text.strip().lower()]
    remedy = nearest(text, same) if same else "Write its formula, such as CH or H2O."
    raise InputError(
        f"{quoted(text)} is not a molecule that the model has. It takes an s/p atom with 1 to 4 hydrogens, its ions, "
        f"and halides such as CH2Cl2. {remedy}"
    )


@lru_cache(maxsize=1024)
def parse_atom(text: str) -> Atom:
    """The atom or ion that a `text` names."""
    found = re.fullmatch(r"([A-Z][a-z]?)(?:[ _]([IV]+)|\^?([1-6])?(\+{1,6}|-{1,6}))?", plain(text))
    if not found or found[1] not in ELEMENTS or (found[2] and found[2] not in _SPECTRA):
        raise InputError(f"{quoted(text)} is not an s/p atom or ion, such as C, C+ or C2+. {nearest(text, ELEMENTS)}")
    return Atom(found[1], _SPECTRA.index(found[2]) if found[2] else _charge(found[3], found[4]))


def usual_name(molecule: Molecule) -> str:
    """The formula as chemists write it: H2O and H3O+, not OH2 and OH3+."""
    element, count = molecule.atom.element, len(molecule.ligands)
    if molecule.is_hydride and count > 1 and ELEMENTS[element][1] >= 6:
        return f"H{count}{molecule.atom}"
    return str(molecule)
