"""The heats of formation of the gaseous atoms, which lead from an atomization energy to a molecule's heat."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from workbench.core.thermal import ROOM
from workbench.readers.sources import bundled_lines
from workbench.readers.text.units import IN_EV
from workbench.reference.ion_limits import hydrogen_energy
from workbench.reference.partitions import of_hydrogen, zero_point_of_hydrogen


@dataclass(frozen=True)
class AtomHeat:
    """An atom's heat of formation, in eV."""

    cold: float  # at 0 K
    warm: float  # at 298.15 K
    uncertainty: float
    source: str


@cache
def _heats() -> dict[str, AtomHeat]:
    found, unit = {}, IN_EV["kJ/mol"]
    for row in bundled_lines("elements"):
        cold, warm, uncertainty = (float(row[name]) * unit for name in ("dHf0", "dHf298", "uncertainty"))
        found[row["element"]] = AtomHeat(cold, warm, uncertainty, row["source"])
    return found


def atom_heat(element: str) -> AtomHeat | None:
    """The heat of formation of an `element`'s atom, or None if that is not bundled."""
    return _heats().get(element)


def formation(element: str, warm: bool) -> float | None:
    """ΔfH of the atom, at 298.15 K if `warm` and otherwise at 0 K."""
    heat = atom_heat(element)
    if heat is None:
        return None
    return heat.warm if warm else heat.cold


def _level_of_hydrogen(mass_numbers: tuple[int, ...], warm: bool) -> float:
    """The enthalpy of H₂, HD or D₂ above its minimum, but for translation."""
    inner = float(of_hydrogen(np.array([ROOM]), mass_numbers).energy[0]) if warm else 0.0
    return zero_point_of_hydrogen(mass_numbers) + inner


@cache
def heat_of_hydrogen(mass_numbers: tuple[int, ...], charge: int, warm: bool) -> float:
    """ΔfH of the electron, of H, H⁺, H⁻ or H₂, or of their isotopologues. D counts from D₂, and T from T₂.

    The electron is at rest, and has none. The isotopologues differ from H₂ only by their levels on its curve.
    """
    if not mass_numbers:
        return 0.0
    elements = sum(_level_of_hydrogen((each, each), warm) / 2 for each in mass_numbers)
    if len(mass_numbers) == 2:
        return _level_of_hydrogen(mass_numbers, warm) - elements
    light = _heats()["H"].warm if warm else _heats()["H"].cold
    return light + _level_of_hydrogen((1, 1), warm) / 2 - elements + hydrogen_energy(charge, mass_numbers[0])
