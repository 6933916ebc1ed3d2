"""De and D0 name both a well depth and a centrifugal constant, which is some ten million times smaller."""

import math

from workbench.errors import InputError, quoted
from workbench.readers.tables.grid import SAMPLE, Grid
from workbench.readers.tables.headers import ROTATIONAL, Column
from workbench.readers.text.numbers import size_of
from workbench.readers.text.units import IN_EV

SMALLEST_DEPTH = 0.02  # eV; a De below it is the centrifugal constant of the same name
DEEPEST_DIATOMIC = 8.0  # eV; the deepest well of a diatomic hydride, that of FH+ to F+ + H, is 7.4
KRATZER_DEX = 0.05  # the relation holds within about a tenth, which is this much in the decimal logarithm


def _follows_kratzer(grid: Grid, column: Column) -> bool | None:
    """Whether it is 4B³/ω² times a power of ten, as when a header has lost its 10⁻⁴. None without B and ω."""
    b = next((c for c in grid.columns if c.field in ("B_e", "B0")), None)
    omega = next((c for c in grid.columns if c.field == "omega_e"), None)
    if not b or not omega:
        return None
    powers = []
    for _, cells in grid.rows[:SAMPLE]:
        D, B, w = (size_of(cells[c.index]) if c.index < len(cells) else None for c in (column, b, omega))
        if D and B and w and min(D, B, w) > 0:
            powers.append(math.log10(D) - math.log10(4) - 3 * math.log10(B) + 2 * math.log10(w))
    return 2 * sum(abs(power - round(power)) < KRATZER_DEX for power in powers) > len(powers) if powers else None


def is_centrifugal(grid: Grid, column: Column, unit: str | None) -> bool:
    """Whether a `column` De or D0 of a `grid`, in this `unit`, is no well depth. If that stays in doubt, it asks."""
    sizes = grid.sizes(column.index)
    if column.told or not sizes:
        return False
    top = max(map(abs, sizes)) * IN_EV.get(unit or "eV", 1.0)
    if top < SMALLEST_DEPTH:
        return True
    distances = [abs(other.index - column.index) for other in grid.columns if other.field in ROTATIONAL]
    if not distances or unit not in (None, "cm-1"):
        return False
    beside_b, kratzer = min(distances) == 1, _follows_kratzer(grid, column)
    if unit is None and top > DEEPEST_DIATOMIC:
        if beside_b or kratzer:
            return True
    elif kratzer is False or not beside_b or (unit and not (kratzer and len(sizes) > 1)):
        return False
    raise InputError(
        f"{grid.place(grid.header_line)}: {quoted(column.header)} stands among the rotational constants, and could be "
        f"a well depth or the centrifugal constant. Head a well depth {column.field} (eV), or in the recipe give "
        f"columns: {{{quoted(column.header)}: {column.field} ({unit or 'eV'})}} or {{{quoted(column.header)}: ignore}}."
    )
