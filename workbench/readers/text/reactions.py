"""Species and reactions, as a chemist writes them: SiH4 -> SiH2 + H2, or 2 OH = H2O + O."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from workbench.core.gas import ELECTRON, Gas
from workbench.core.molecule import ELEMENTS
from workbench.errors import InputError, listed, quoted
from workbench.readers.text.formulas import bare_formula, find_molecule, hydrogens_of, isotopes_of, without_isotopes
from workbench.readers.text.typography import plain

ARROW = re.compile(r"<?[=-]{1,2}>|[=→⇌⇄↔⟶]")
_PLUS = re.compile(r"\s*\+\s*(?=[\w(\[])")  # that of an ion is followed by no species
_COEFFICIENT = re.compile(r"(\d+(?:\.\d+|/[1-9])?(?= )|[2-9](?=[A-Ze](?!H\)))|)\s*(.*)")
_THIRD_BODY = re.compile(r"\(\s*\+\s*M\s*\)|\+\s*M\b")
_OF_HYDROGEN = {(1, 0), (1, 1), (1, -1), (2, 0)}  # how many atoms, and the charge


@dataclass(frozen=True)
class Equation:
    text: str
    terms: tuple[tuple[Gas, float], ...]  # each with its coefficient, which is negative for a reactant


def parse_gas(text: str) -> Gas:
    """The species that a `text` names."""
    name, parent = bare_formula(plain(text)), without_isotopes(text)
    if name.lower() in ("e", "e-"):
        return Gas("e-", "", (), -1)
    molecule, hydrogens, number = find_molecule(text), hydrogens_of(text), isotopes_of(text).atom
    if molecule and molecule.is_hydride:
        return Gas(name, molecule.atom.element, hydrogens, molecule.atom.charge, number)
    formula, charge = parent.rstrip("+-^"), parent.count("+") - parent.count("-")
    if formula in ELEMENTS:
        return Gas(name, formula, (), charge, number)
    if re.fullmatch(r"H2?|HH", formula) and (len(hydrogens), charge) in _OF_HYDROGEN and max(hydrogens) <= 3:
        return Gas(name, "", hydrogens, charge)
    raise InputError(
        f"{quoted(text)} is no species that the workbench has. It has the hydrides XH to XH4 and the atoms X, with "
        f"their ions, and H, H+, H-, H2 and e-. Write D for deuterium."
    )


def _side(text: str) -> list[tuple[Gas, float]]:
    terms = []
    for part in _PLUS.split(_THIRD_BODY.sub("", text).strip()):
        found = _COEFFICIENT.fullmatch(part)
        assert found
        above, _, below = found[1].partition("/")
        terms.append((parse_gas(found[2]), float(above or 1) / float(below or 1)))
    return terms


def _refuse_unbalanced(text: str, terms: list[tuple[Gas, float]]) -> None:
    gained: Counter[str] = Counter()
    for gas, count in terms:
        for element, number in gas.composition.items():
            label = f"{gas.mass_number or ''}{element}" if element == gas.element else element
            gained[label] += round(count * number, 6)  # type: ignore[assignment]
    lacks = []
    for side, sign in (("right", -1), ("left", 1)):
        names = [f"{sign * n:g} {'e-' if name == ELECTRON else name}" for name, n in gained.items() if sign * n > 1e-5]
        lacks += [f"the {side} side lacks {listed(names)}"] if names else []
    if lacks:
        raise InputError(f"{quoted(text)} does not balance: {', and '.join(lacks)}.")


@lru_cache(maxsize=1024)
def parse_reaction(text: str) -> Equation:
    """The reaction that a `text` writes. It must balance."""
    sides = ARROW.split(text[:500])
    if len(sides) != 2 or not all(side.strip() for side in sides):
        raise InputError(f"{quoted(text)} is no reaction. Write one arrow, as in SiH4 -> SiH2 + H2.")
    terms = [(gas, -count) for gas, count in _side(plain(sides[0]))] + _side(plain(sides[1]))
    _refuse_unbalanced(text, terms)
    return Equation(" ".join(text.split()), tuple(terms))
