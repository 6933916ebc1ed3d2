"""Units in their usual spellings."""

import re
from functools import lru_cache

from scipy import constants

from workbench.core.moments import DEBYE
from workbench.errors import InputError, nearest, quoted
from workbench.readers.text.typography import plain

_JOULES_PER_MOLE = constants.e * constants.N_A
NM_PER_CM = 1e7
IN_EV = {
    "eV": 1.0,
    "meV": 0.001,
    "cm-1": 100 * constants.h * constants.c / constants.e,
    "hartree": constants.value("Hartree energy in eV"),
    "Ry": constants.value("Rydberg constant times hc in eV"),
    "kJ/mol": 1000 / _JOULES_PER_MOLE,
    "J/mol": 1 / _JOULES_PER_MOLE,
    "kcal/mol": 1000 * constants.calorie / _JOULES_PER_MOLE,
}
_BOHR = constants.value("Bohr radius") / constants.angstrom
LENGTH_UNITS = {"angstrom": 1.0, "bohr": _BOHR, "pm": 0.01, "nm": 10.0}
_LENGTH_SPELLINGS = dict.fromkeys(("a", "aa", "ang", "angstroem"), "angstrom") | {"a0": "bohr", "au": "bohr"}
DEGREES = "deg"
_DIPOLE_UNITS = dict.fromkeys(("d", "debye"), 1.0) | dict.fromkeys(("au", "ea0"), _BOHR / DEBYE)

_SPELLINGS = {
    "eV": "ev electronvolt volt",
    "meV": "mev millielectronvolt",
    "cm-1": "cm-1 1/cm /cm wavenumber kayser invcm percm cm1 cm cminv icm rcm inversecm",
    "Ry": "ry ryd rydberg",
    "hartree": "hartree ha eh au atomicunit",
    "kJ/mol": "kj/mol kjmol-1 kj/mole kjpermol kjmol kjmol1 kj",
    "J/mol": "j/mol jmol-1 j/mole jpermol",
    "kcal/mol": "kcal/mol kcalmol-1 kcal/mole kcalpermol kcalmol kcalmol1 kcal",
    DEGREES: "deg degree °",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def _squeezed(text: str) -> str:
    return re.sub(r"[\s^_.·⋅*()\[\]]", "", plain(text).lower()).removesuffix("s")


@lru_cache(maxsize=256)
def find_unit(text: str) -> str | None:
    """The unit of energy or angle that `text` spells, if any."""
    return _UNITS.get(_squeezed(text))


@lru_cache(maxsize=256)
def find_length_unit(text: str) -> str | None:
    """Our name for the unit of length that a `text` spells, if any."""
    name = _LENGTH_SPELLINGS.get(_squeezed(text), _squeezed(text))
    return name if name in LENGTH_UNITS else None


def length_in_angstrom(text: str) -> float | None:
    """The size of that unit."""
    return LENGTH_UNITS.get(find_length_unit(text) or "")


def dipole_in_debye(text: str) -> float | None:
    """The size of the unit of a dipole that a `text` spells, if any."""
    return _DIPOLE_UNITS.get(_squeezed(text))


def energy_unit(text: str) -> str:
    """Our name for the unit of energy that a `text` spells."""
    unit = find_unit(text)
    if unit is None or unit == DEGREES:
        raise InputError(f"{quoted(text)} is not a unit of energy. {nearest(text, IN_EV)}")
    return unit


def to_ev(value: float, unit: str | None, largest: float) -> float:
    """No unit means eV. More than `largest` eV can only be a number in another unit."""
    energy = value * IN_EV[unit or "eV"]
    if abs(energy) > largest:
        cause = f"{value:g} {unit} is" if unit else f"{value:g} has no unit, and as eV it is"
        if value < 0 and unit in (None, "eV", "hartree", "Ry"):
            raise InputError(
                f"{cause} too large for a valence level, and looks like a total energy. Subtract that of the separated "
                f"atoms, or that of the ground state and head the column Te. If it is in another unit, name that."
            )
        raise InputError(
            f"{cause} too large for a valence level. If these are wavenumbers, write cm-1 in a unit column, or in "
            f"the header as in Te (cm-1)."
        )
    return energy


def in_wavenumbers(energy: float | None) -> float | None:
    """An `energy` in eV as cm⁻¹."""
    return None if energy is None else energy / IN_EV["cm-1"]
