"""Chemical formulas: CH, HF, H₂O, CH3+, CH2Cl2; and atoms: C, C+, C2+, C III."""

import re
from collections import Counter
from functools import lru_cache

from workbench.core.geometry import LAYOUTS
from workbench.core.molecule import ELEMENTS, LIGANDS, Atom, Molecule
from workbench.errors import InputError, nearest, quoted
from workbench.inputs.typography import plain

_SPECTRA = ("I", "II", "III", "IV", "V", "VI")
_HYDRIDES = [f"{element}H{n}" for element in ELEMENTS for n in ("", 2, 3, 4)][::-1]


def _charge(number: str | None, signs: str | None) -> int:
    return int(number or 1) * ((signs or "").count("+") - (signs or "").count("-"))


@lru_cache(maxsize=1024)
def parse_molecule(text: str) -> Molecule:
    found = re.fullmatch(
        r"((?:[A-Z][a-z]?[1-9]?){1,6})(?:\^([1-6])?)?(\+{1,6}|-{1,6})?", re.sub("[ _]", "", plain(text))
    )
    counts: Counter[str] = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d?)", found[1] if found else ""):
        counts[element] += int(count or 1)
    if {"D", "T"} & set(counts) and set(counts) <= {"D", "T", "H", *ELEMENTS} and len(counts) > 1:
        raise InputError(f"{quoted(text)} names an isotope, and the model has no masses. Write H in its place.")
    others = [element for element in counts if element not in LIGANDS]
    centres = others or [element for element in counts if element in ELEMENTS]
    if (
        found
        and len(centres) == 1
        and centres[0] in ELEMENTS
        and counts[centres[0]] == 1
        and (found[3] or not found[2])
    ):
        ligands = tuple(kind for kind in LIGANDS if kind != centres[0] for _ in range(counts[kind]))
        molecule = Molecule(Atom(centres[0], _charge(found[2], found[3])), ligands)
        if molecule.layout in LAYOUTS:
            return molecule
    raise InputError(
        f"{quoted(text)} is not a molecule that the model has. It takes an s/p atom with 1 to 4 hydrogens, its ions, "
        f"and halides such as CH2Cl2. {nearest(text, _HYDRIDES)}"
    )


@lru_cache(maxsize=1024)
def parse_atom(text: str) -> Atom:
    found = re.fullmatch(r"([A-Z][a-z]?)(?:[ _]([IV]+)|\^?([1-6])?(\+{1,6}|-{1,6}))?", plain(text))
    if not found or found[1] not in ELEMENTS or (found[2] and found[2] not in _SPECTRA):
        raise InputError(f"{quoted(text)} is not an s/p atom or ion, such as C, C+ or C2+. {nearest(text, ELEMENTS)}")
    return Atom(found[1], _SPECTRA.index(found[2]) if found[2] else _charge(found[3], found[4]))
