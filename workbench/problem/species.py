"""One molecule of a fit: its model, the geometry of each state, and which state each row speaks of."""

from dataclasses import dataclass, replace
from functools import cached_property

from workbench.core.bases import uses_hybrids
from workbench.core.energy_model import EnergyModel
from workbench.core.geometry import Angles, Geometry, angles_from, flat_angles
from workbench.core.hybrids import s_fractions
from workbench.core.integrals import SLATER
from workbench.core.molecule import Molecule, State
from workbench.core.orbitals import Orbitals
from workbench.core.symmetry import BENT_GROUPS, FLAT_GROUPS, group, group_of, point_group
from workbench.core.valence import Valence
from workbench.errors import InputError, Problems, TableError, listed, nearest
from workbench.inputs.study import Study, Subject
from workbench.inputs.tables.levels import ABOVE_GROUND, Angle, Row

HUGE = 100.0  # eV
LEAVE_OUT = "set its fit to no, or list it under exclude: in the recipe"


@dataclass(frozen=True)
class Level:
    """A state of a molecule at its geometry. With `angles` None, the model finds them."""

    molecule: Molecule
    state: State
    r: float | None = None
    angles: Angles | None = ()

    @property
    def geometry(self) -> Geometry:
        return Geometry(self.r, self.angles or ())


def _angle_of(row: Row) -> Angle:
    return row.value if row.kind == "angle" and len(row.molecule.layout) == 1 else row.angle


def _odd_settings(subject: Subject) -> list[str]:
    """What is allowed, but more likely a slip."""
    named, found = subject.integrals, []
    if huge := [name for name, setting in named.items() if abs(setting.spec.value or 0) > HUGE]:
        found.append(f"{listed(huge)}: more than {HUGE:g} eV. Integrals in a recipe are always in eV.")
    tied_to = [other for setting in named.values() if setting.tie for other in setting.tie.names]
    if unnamed := [name for name in tied_to if name not in named and (name, subject.model.atom) != ("F2", "anchored")]:
        found.append(f"A tie uses {listed(unnamed)}, which the recipe does not name, and so is 0.")
    kinds = {row.kind for row in subject.rows if row.fitted}
    if kinds and kinds <= set(ABOVE_GROUND) and "K" not in named and subject.model.method != "orbitals":
        found.append("K is not named, and heights above the ground state do not test it. Trust Te, but no well depth.")
    if not named:
        found.append("The recipe names no integral, so all are 0. For a start, run: workbench new --data TABLE")
    elif subject.model.atom == "slater" and subject.model.method != "orbitals" and not set(named) & set(SLATER):
        found.append("With atom: slater and none of I_sp, G1 and F2 named, all terms of the atom have one energy.")
    return found


def _odd_lengths(subject: Subject, study: Study) -> list[str]:
    element = subject.molecule.atom.element
    usual = next((row.r for row in study.geometries if row.molecule.atom.element == element and row.r), None)
    longest = max(r or 0 for r in [subject.override.r, *(row.r for row in subject.rows)])
    if usual and subject.molecule.ligands.count("H") == len(subject.molecule.ligands) > 1 and longest > 1.5 * usual:
        return [f"{subject.name}: r = {longest:g} angstrom is far too long. If it is in bohr, head it r (bohr)."]
    return []


class Species:
    def __init__(self, subject: Subject, study: Study, problems: Problems) -> None:
        self.subject, self.name, self.molecule = subject, subject.name, subject.molecule
        self.system: EnergyModel = (
            Orbitals(subject.molecule, subject.model)
            if subject.model.method == "orbitals"
            else Valence(subject.molecule, subject.model, subject.terms.energies)
        )
        self.notes: list[str] = []
        self.warnings = _odd_settings(subject) + _odd_lengths(subject, study)
        self.foreign: list[Row] = []  # rows of states that are not valence states of this model
        self.ground_row = self._find_ground_row(problems)
        self._optimize = study.recipe.geometry == "optimize"
        self._defaults = [row for row in study.geometries if row.molecule == self.molecule]
        self._borrowed_r = self._borrow_r(study)
        self._own: dict[State, list[Row]] = {}
        for row in sorted(subject.rows, key=lambda row: not row.fitted):
            self._own.setdefault(self._state(row), []).append(row)
        self._placed: dict[State, Level] = {}
        if subject.override.angle not in (None, "optimize"):
            self._place(None)  # a fault here is the recipe's, not that of each row
        self.rows: list[tuple[Row, Level | None]] = []  # None: listed, but the model has no such state
        before = len(problems.found)
        for row in subject.rows:
            with problems.at(row.place, TableError):
                self.rows.append((row, self._level_of(row)))
        self.sound = len(problems.found) == before

    def _state(self, row: Row) -> State:
        return self.system.own_state(row.state)

    def _find_ground_row(self, problems: Problems) -> Row | None:
        rows = [row for row in self.subject.rows if row.label.letter == "X"]
        rows = rows or [row for row in self.subject.rows if row.kind in ABOVE_GROUND and row.value == 0]
        for row in rows:
            if row.state != replace(rows[0].state, root=1):
                message = f"{row} cannot be the ground state, which is {rows[0].state.label} root 1 ({rows[0].place})."
                problems.add(TableError, row.place, f"{message} Letter only that state X.")
        return rows[0] if rows else None

    def _borrow_r(self, study: Study) -> Row | None:
        """The nearest hydride of the same element whose bond length is known."""
        if self.molecule.diatomic:
            return None
        atom, count = self.molecule.atom, len(self.molecule.ligands)
        rows = [row for s in study.subjects if s.molecule.atom.element == atom.element for row in s.rows]
        rows = [r for r in rows + study.geometries if r.r and r.molecule.atom.element == atom.element]
        return min(rows, key=lambda r: (r.molecule.atom != atom, abs(len(r.molecule.ligands) - count)), default=None)

    def _donors(self, state: State | None) -> tuple[list[Row], list[Row]]:
        """Rows that give the state's own geometry, and rows to fall back on, each with the best first."""
        own = self._own.get(state, []) if state else []
        if not any(row.kind == "vertical" for row in own):
            own = own + [row for row in self._defaults if row.state == state]
        ground = self._state(self.ground_row) if self.ground_row else None
        fallback = (self._own[ground] if ground else []) + [row for row in self._defaults if row.state == ground]
        others = [rows[0] for rows in self._own.values()]
        return own, fallback + others + self._defaults

    def _place(self, state: State | None) -> Level:
        """The level of a state, or with None the geometry of states that have none of their own."""
        if state in self._placed:
            return self._placed[state]
        molecule, override = self.molecule, self.subject.override
        own, fallback = self._donors(state)
        stated = override.angle if override.angle is not None else "optimize" if self._optimize else None
        if stated is None:
            stated = next((angle for row in own if (angle := _angle_of(row)) is not None), None)
        if stated is None and state and group_of(molecule.layout, state.symmetry) in FLAT_GROUPS.values():
            stated = flat_angles(molecule.layout)[0]
        if stated is None:
            stated = next((angle for row in fallback if (angle := _angle_of(row)) is not None), None)
        angles: Angles | None = None if flat_angles(molecule.layout) else ()
        if isinstance(stated, float) and not molecule.diatomic:
            angles = angles_from(molecule, stated)
        if angles and uses_hybrids(molecule.layout, self.system.model.method):
            s_fractions(molecule.layout, angles)  # refuses an angle that no hybrids have
        level = Level(molecule, state or State(1, ""), self._length(own + fallback), angles)
        if state:
            self._placed[state] = level
        return level

    def _length(self, donors: list[Row]) -> float | None:
        if self.molecule.diatomic:
            return None
        r = self.subject.override.r or next((row.r for row in donors if row.r), None)
        if r or not self.system.needs_length(self.subject.integrals):
            return r
        if self._borrowed_r is None:
            raise InputError(
                f"{self.name} needs its bond length, for the terms between its hydrogens. Give r in its row or under "
                f"overrides, or name both J_HH and K_HH."
            )
        self.notes.append(f"{self.name} has no bond length of its own, and takes that of {self._borrowed_r.name}.")
        return self._borrowed_r.r

    def _refuse_an_impossible_label(self, row: Row) -> None:
        layout, state = self.molecule.layout, row.state
        electrons = self.molecule.atom.electrons + len(self.molecule.ligands)
        high_lambda = self.molecule.diatomic and state.symmetry == "Phi"
        if (electrons + state.multiplicity) % 2 == 0 or not (group_of(layout, state.symmetry) or high_lambda):
            spin = f"With {electrons} valence electrons its multiplicity is {'even' if electrons % 2 else 'odd'}. "
            valid = self.system.labels(BENT_GROUPS[layout])
            cause = spin if (electrons + state.multiplicity) % 2 == 0 else ""
            raise InputError(f"{self.name} cannot have a {state.label} state. {cause}{nearest(state.label, valid)}")

    def _why_foreign(self, row: Row) -> str:
        """Why the model has no state for this row, if it has none."""
        state, system, ground = row.state, self.system, self.ground_row
        excited = row.label.letter not in ("", "X") or (row.kind in ABOVE_GROUND and bool(row.value))
        if reason := system.why_not(state, excited and ground is not None):
            return f"{row} {reason}"
        if ground and excited and state == ground.state and row.label.letter != ground.label.letter:
            return (
                f"{row} is an excited state, but would land on the root of the ground state, {ground.label}. If it is "
                f"a valence state, give its root in a column root. If it is a Rydberg or ion-pair state,"
            )
        return ""

    def _level_of(self, row: Row) -> Level | None:
        self._refuse_an_impossible_label(row)
        if reason := self._why_foreign(row):
            self.foreign.append(row)
            if row.fitted or row.label.letter == "X":
                raise InputError(f"{reason} {LEAVE_OUT}.")
            self.notes.append(f"{row} is not a state of this model, so nothing is calculated for it.")
            return None
        holder = self._own[self._state(row)][0]
        if not row.fitted and holder.label.letter and row.label.letter not in ("", holder.label.letter):
            self.notes.append(f"{row} needs a root to tell it from {holder.label}, so nothing is calculated for it.")
            return None
        level = self._place(self._state(row))
        if level.angles and self.system.sorts_by_symmetry and row.kind != "angle":
            self._check_group(row, level.angles)
        if row.kind == "vertical" and level.angles is None:
            raise InputError(f"a vertical energy needs a fixed geometry. Give {self.name} an angle.")
        if self.subject.override.angle is not None and row.angle not in (None, self.subject.override.angle):
            self.notes.append(f"{self.name} has the angle of its override, not that of its rows.")
        if (
            row.fitted
            and row.kind not in ("vertical", "angle")
            and row is not self.ground_row
            and self.is_vertical(level)
        ):
            self.warnings.append(
                f"{row} has no angle of its own, so it is fitted at another state's, as if it were vertical. Give "
                f"its angle, or optimize."
            )
        return level

    def _check_group(self, row: Row, angles: Angles) -> None:
        name = point_group(self.molecule.layout, angles)
        if row.state.symmetry not in group(name).characters:
            valid = dict.fromkeys(s.label for s in self.system.states(name) if s.multiplicity == row.state.multiplicity)
            raise InputError(
                f"at {angles[0]:g} degrees {self.name} is {name}, which has no {row.state.label}. Give the row "
                f"another angle or optimize, or label it {listed(valid, 'or')}."
            )

    @cached_property
    def levels(self) -> list[Level]:
        """Every state, each at its own geometry."""
        layout, angles = self.molecule.layout, self._place(None).angles
        named = [row.state.symmetry for row in self._donors(None)[1]]
        own_group = group_of(layout, named[0]) if named else None
        name = point_group(layout, angles) if angles is not None else own_group or BENT_GROUPS[layout]
        in_rows = [level for _, level in self.rows if level]
        states = self.system.states(name)
        if len(layout) > 1 and len(states) > 1:  # each of its hundreds of states would need its own search for angles
            states = [state for state in states if state.root == 1 and state.multiplicity <= 3]
            self.notes.append(f"{self.name}: only the lowest state of each symmetry, up to triplets, is listed.")
        return list(dict.fromkeys([*map(self._place, states), *in_rows]))

    def is_vertical(self, level: Level) -> bool:
        """Whether a state lies at an angle that was measured for another."""
        if not level.angles or self.subject.override.angle is not None or not self.system.sorts_by_symmetry:
            return False
        return all(_angle_of(row) is None for row in self._donors(level.state)[0])
