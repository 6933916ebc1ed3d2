"""An integral laid out over the periodic table, for a fit that covers much of it."""

from dataclasses import dataclass

from workbench.core.molecule import Atom
from workbench.readers.text.formulas import parse_atom
from workbench.records.fit import TrendPoint
from workbench.records.trends import TrendsRecord

MANY_ATOMS = 12  # more than two rows of the block
DIGITS = 9  # beyond these, two values differ only by rounding


@dataclass(frozen=True)
class Layout:
    name: str
    points: dict[Atom, TrendPoint]

    @property
    def groups(self) -> list[int]:
        """The groups that have a point."""
        return sorted({atom.group for atom in self.points})

    @property
    def rows(self) -> list[tuple[int, int]]:
        """Each charge and period that has a point: the neutral atoms first, then the cations and the anions."""
        found = {(atom.charge, atom.period) for atom in self.points}
        return sorted(found, key=lambda row: (abs(row[0]), -row[0], row[1]))

    def at(self, charge: int, period: int, group: int) -> tuple[Atom, TrendPoint] | None:
        """The point of this `charge`, `period` and `group`."""
        for atom, point in self.points.items():
            if (atom.charge, atom.period, atom.group) == (charge, period, group):
                return atom, point
        return None

    @property
    def is_shared(self) -> bool:
        """Whether all atoms have one value."""
        return len({round(point.value, DIGITS) for point in self.points.values()}) == 1


def layouts(record: TrendsRecord) -> list[Layout]:
    """A periodic table for each fitted integral, if this is one fit with many atoms; otherwise none."""
    points: dict[str, dict[Atom, TrendPoint]] = {}
    for line in (line for line in record.trends if line.along == "row"):
        for point in line.points:
            points.setdefault(line.name, {}).setdefault(parse_atom(point.atom), point)
    if len(record.fits) > 1 or max(map(len, points.values()), default=0) <= MANY_ATOMS:
        return []
    return [Layout(name, own) for name, own in points.items() if any(p.basis != "held" for p in own.values())]
