"""Which species a row is of. Its name may say more than a formula, and so may other columns."""

import re
from dataclasses import dataclass

from workbench.errors import InputError, quoted
from workbench.readers.tables.cells import Cells
from workbench.readers.text.formulas import find_molecule, isotopes_of, usual_name
from workbench.readers.text.numbers import is_blank
from workbench.readers.text.reactions import ARROW, Equation, parse_reaction
from workbench.readers.text.typography import plain

MULTIPLICITIES = {"singlet": 1, "doublet": 2, "triplet": 3, "quartet": 4, "quintet": 5}
_AS_IN_CHEMKIN = re.compile(r"(.+?) ?\(([ST]|singlet|triplet)\)")  # CH2(S)
_GAS = ("g", "gas", "(g)", "gaseous", "ig", "idealgas", "vapor", "vapour")


@dataclass(frozen=True)
class Named:
    name: str  # a formula, if it is one that the model has
    multiplicity: int = 0  # if it is said
    reaction: Equation | None = None  # then the name is that of its first hydride
    is_a_gas: bool = True


def _of_a_bond(name: str) -> str:
    """CH4 for CH3-H, and SiH for H-Si."""
    parts = re.split(r"(?<=\w) ?[-–—] ?(?=[A-Z])", plain(name))
    if len(parts) != 2 or {"H", "D"}.isdisjoint(parts) or (molecule := find_molecule("".join(parts))) is None:
        return name
    return usual_name(molecule) if isotopes_of("".join(parts)).has_light_hydrogen else "".join(parts)


def _with_its_charge(name: str, text: str) -> str:
    found = re.fullmatch(r"([-+]?)(\d?)(?:\.0)?([-+]?)", plain(text))
    if found is None:
        raise InputError(f"the charge is {quoted(text)}. Write 0, 1 or -1.")
    charge = int(found[2] or 1) * (-1 if "-" in text or "−" in text else 1)
    molecule = find_molecule(name)
    if molecule and molecule.atom.charge not in (0, charge):
        raise InputError(f"{name} cannot have the charge {text}. Correct one of the two.")
    return name if molecule and molecule.atom.charge else name + "+" * charge + "-" * -charge


def _multiplicity(text: str) -> int:
    word = text.lower()
    if word.removesuffix(".0") in ("1", "2", "3", "4", "5"):
        return int(word[0])
    if (found := next((n for name, n in MULTIPLICITIES.items() if word in (name, name[0])), None)) is None:
        raise InputError(f"the multiplicity is {quoted(text)}. Write 2S + 1, such as 1 or 3.")
    return found


def named(table: Cells, cells: list[str], name: str) -> Named:
    """The species or the reaction of a row that has this `name` and these `cells`."""
    if ARROW.search(name):
        reaction = parse_reaction(name)
        hydrides = [gas.name for gas, _ in reaction.terms if gas.element and gas.hydrogens]
        if not hydrides:
            raise InputError(f"{quoted(name)} has no hydride, so it tells nothing of one. Remove the row.")
        return Named(hydrides[0], reaction=reaction)
    spin = table.text(cells, "multiplicity")
    if found := _AS_IN_CHEMKIN.fullmatch(name):
        name, spin = found[1], found[2]
    if not find_molecule(name):
        name = _of_a_bond(name)
    if not find_molecule(name):
        return Named(name)
    if (charge := table.text(cells, "charge")) in ("+", "-") or not is_blank(charge):
        name = _with_its_charge(name, charge)
    phase = table.text(cells, "phase").lower().replace(" ", "")
    return Named(name, 0 if is_blank(spin) else _multiplicity(spin), is_a_gas=is_blank(phase) or phase in _GAS)
