"""The heats of formation of the gaseous atoms, which lead from an atomization energy to a molecule's heat."""

from dataclasses import dataclass
from functools import cache

from workbench.readers.sources import bundled_lines
from workbench.readers.text.units import IN_EV


@dataclass(frozen=True)
class AtomHeat:
    """An atom's heat of formation, in eV."""

    cold: float | None  # at 0 K
    warm: float  # at 298.15 K
    uncertainty: float
    source: str


@cache
def _heats() -> dict[str, AtomHeat]:
    found, unit = {}, IN_EV["kJ/mol"]
    for row in bundled_lines("elements"):
        cold = float(row["dHf0"]) * unit if row["dHf0"] else None
        warm, uncertainty = float(row["dHf298"]) * unit, float(row["uncertainty"]) * unit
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
