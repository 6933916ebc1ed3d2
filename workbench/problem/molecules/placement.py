"""The geometry of each state and of each row.

A geometry belongs to a row. A state is listed at that of its own rows, and a row that gives none takes its state's.
"""

from dataclasses import dataclass

from workbench.core.energy_model import EnergyModel
from workbench.core.geometry import Angles, Geometry, angles_from, flat_angles
from workbench.core.molecule import Molecule, State
from workbench.core.valence.bases import uses_hybrids
from workbench.core.valence.hybrids import s_fractions
from workbench.core.valence.symmetry import BENT_GROUPS, FLAT_GROUPS, group_of, point_group
from workbench.errors import InputError
from workbench.problem.study.loading import Study
from workbench.problem.study.subject import Subject
from workbench.readers.tables.rows import Angle, Row


@dataclass(frozen=True)
class Level:
    """A state of a molecule at a geometry. With `angles` None, the model finds them."""

    molecule: Molecule
    state: State
    r: float | None = None
    angles: Angles | None = ()
    vertical: bool = False

    @property
    def geometry(self) -> Geometry:
        """What the model is evaluated at."""
        return Geometry(self.r, self.angles or (), self.vertical)


def _angle_of(row: Row) -> Angle:
    """A measured angle that is not fitted is there to be predicted, so it gives no geometry."""
    if row.kind == "angle":
        return row.value if row.fit and len(row.molecule.layout) == 1 else None
    return row.angle


def _first_angle(rows: list[Row]) -> Angle:
    return next((angle for row in rows if (angle := _angle_of(row)) is not None), None)


def _nearest_length(molecule: Molecule, study: Study) -> Row | None:
    """The row of the nearest hydride of the same element whose bond length is known."""
    if molecule.diatomic:
        return None
    element = molecule.atom.element
    own = [row for subject in study.subjects if subject.molecule.atom.element == element for row in subject.rows]
    rows = [row for row in own + study.geometries if row.r and row.molecule.atom.element == element]

    def distance(row: Row) -> tuple[bool, int]:
        return row.molecule.atom != molecule.atom, abs(len(row.molecule.ligands) - len(molecule.ligands))

    return min(rows, key=distance, default=None)


class Placement:
    """The geometries of one molecule."""

    def __init__(self, subject: Subject, system: EnergyModel, ground: State | None, study: Study) -> None:
        self._subject, self._system, self._molecule = subject, system, subject.molecule
        self._optimize = study.recipe.geometry == "optimize"
        self._defaults = [row for row in study.geometries if row.molecule == subject.molecule]
        self._rows: dict[State, list[Row]] = {}
        for row in sorted((row for row in subject.rows if row.valence), key=lambda row: not row.fitted):
            self._rows.setdefault(system.own_state(row.state), []).append(row)
        self._own = {state: self._find_own(state) for state in [*self._rows, *(row.state for row in self._defaults)]}
        firsts = [rows[0] for rows in self._rows.values()]
        self._fallback = (self._own[ground] if ground else []) + firsts + self._defaults
        self._lender = _nearest_length(subject.molecule, study)

    def _find_own(self, state: State) -> list[Row]:
        """The rows that may give a state's own geometry, the best first. One of each kind and geometry will do."""
        rows = [row for row in self._rows.get(state, []) if row.kind != "vertical"]
        distinct = {(row.r, _angle_of(row)): row for row in reversed(rows)}
        best_first = [row for row in rows if distinct[row.r, _angle_of(row)] is row]
        return best_first + [row for row in self._defaults if row.state == state]

    def first_row(self, state: State) -> Row:
        """The row that holds a `state`: a fitted one, if there is any."""
        return self._rows[state][0]

    def of_state(self, state: State) -> Level:
        """A `state` at its own geometry; failing that, at that of its vertical row, or else the ground state's."""
        if own := self._system.own_geometry(state):
            return Level(self._molecule, state, own.r, own.angles, own.vertical)
        verticals = [row for row in self._rows.get(state, [])[:1] if row.kind == "vertical"]
        return self._level(state, self._own.get(state, []) + verticals)

    def of_row(self, row: Row) -> Level:
        """The level that a `row` speaks of. A vertical one without a geometry lies at the ground state's."""
        state = self._system.own_state(row.state)
        if row.kind == "vertical" and self._system.potential(state):
            return Level(self._molecule, state, row.r, vertical=row.r is None)
        if self._system.own_geometry(state):
            return self.of_state(state)
        if row.kind == "vertical":
            return self._level(state, [row])
        return self._level(state, [row, *self._own[state]])

    def group(self) -> str:
        """The point group of the states that have no geometry of their own."""
        layout, angles = self._molecule.layout, self._angles(self._stated_angle(None, []))
        if angles is not None:
            return point_group(layout, angles)
        named = group_of(layout, self._fallback[0].state.symmetry) if self._fallback else None
        return named or BENT_GROUPS[layout]

    def is_vertical(self, level: Level) -> bool:
        """Whether a `level` lies at an angle that was measured for another state."""
        if self._system.own_geometry(level.state):
            return level.vertical and not self._system.potential(level.state)
        if not level.angles or self._subject.override.angle is not None or not self._system.sorts_by_symmetry:
            return False
        return _first_angle(self._own.get(level.state, [])) is None

    def lender(self) -> Row | None:
        """The row of another molecule whose bond length this one takes, if it must."""
        return self._lender if self._own_length([]) is None and self._needs_length else None

    @property
    def _needs_length(self) -> bool:
        return self._system.needs_length(self._subject.integrals)

    def _level(self, state: State, own: list[Row]) -> Level:
        return Level(self._molecule, state, self._length(own), self._angles(self._stated_angle(state, own)))

    def _stated_angle(self, state: State | None, own: list[Row]) -> Angle:
        layout = self._molecule.layout
        if self._subject.override.angle is not None:
            return self._subject.override.angle
        if self._optimize:
            return "optimize"
        if (angle := _first_angle(own)) is not None:
            return angle
        if state and group_of(layout, state.symmetry) in FLAT_GROUPS.values():
            return flat_angles(layout)[0]
        return _first_angle(self._fallback)

    def _angles(self, stated: Angle) -> Angles | None:
        molecule = self._molecule
        if not isinstance(stated, float) or molecule.diatomic:
            return None if flat_angles(molecule.layout) else ()
        angles = angles_from(molecule, stated)
        if angles and uses_hybrids(molecule.layout, self._system.model.method):
            s_fractions(molecule.layout, angles)  # refuses an angle that no hybrids have
        return angles

    def _own_length(self, own: list[Row]) -> float | None:
        return self._subject.override.r or next((row.r for row in own + self._fallback if row.r), None)

    def _length(self, own: list[Row]) -> float | None:
        if self._molecule.diatomic:
            return None
        r = self._own_length(own)
        if r or not self._needs_length:
            return r
        if self._lender is None:
            raise InputError(
                f"{self._subject.name} needs its bond length, for the terms between its hydrogens. Give r in its row "
                f"or under overrides, or name both J_HH and K_HH."
            )
        return self._lender.r
