"""One molecule of a fit: its model, its states, and which level each row speaks of."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from workbench.core.atom import Term
from workbench.core.diatomic.corrected import Corrected
from workbench.core.diatomic.wells import Baseline
from workbench.core.energy_model import EnergyModel
from workbench.core.integrals import BOND
from workbench.core.model import Model
from workbench.core.molecule import Molecule, State
from workbench.core.shapes.orbital_model import Orbitals
from workbench.core.valence.hamiltonian import Valence
from workbench.errors import InputError, Problems, RecipeError, TableError
from workbench.problem.molecules import checks
from workbench.problem.molecules.placement import Level, Placement
from workbench.problem.study.loading import Study
from workbench.problem.study.subject import Subject
from workbench.readers.tables.atoms.terms import AtomTerms
from workbench.readers.tables.rows import Row
from workbench.reference.atoms import measured_terms, with_promoted_terms
from workbench.reference.decoupled_atoms import decoupled_atom, decoupled_terms

HIGHEST_LISTED_MULTIPLICITY = 3  # with unlike ligands


@dataclass(frozen=True, eq=False)
class Species:
    subject: Subject
    system: EnergyModel
    placement: Placement
    ground_row: Row | None
    rows: list[tuple[Row, Level | None]]  # None: listed, but the model has no such state
    foreign: list[Row]  # rows of states that are not valence states of this model
    sound: bool  # whether all its rows passed their checks
    twin: "Species | None" = None  # the same molecule on the second baseline

    @property
    def name(self) -> str:
        """The molecule, as the user spelled it."""
        return self.subject.name

    @property
    def molecule(self) -> Molecule:
        return self.subject.molecule

    @property
    def lists_few_states(self) -> bool:
        """Whether only the lowest states are listed.

        With unlike ligands, each of hundreds of states would need its own search for angles.
        """
        return len(self.molecule.layout) > 1 and self.system.sorts_by_symmetry

    @cached_property
    def levels(self) -> list[Level]:
        """Every state, each at its own geometry."""
        states = self.system.states(self.placement.group())
        if self.lists_few_states:
            states = [s for s in states if s.root == 1 and s.multiplicity <= HIGHEST_LISTED_MULTIPLICITY]
        in_rows = [level.state for _, level in self.rows if level]
        return [self.placement.of_state(state) for state in dict.fromkeys(states + in_rows)]

    @cached_property
    def named_states(self) -> list[tuple[Row, State | None]]:
        """Each row with its state in the model, or None. A row that gives its root has one even without a well."""
        own, found = {level.state for level in self.levels}, []
        for row, level in self.rows:
            is_named = row.valence and row.label.root is not None and row.state in own
            found.append((row, level.state if level else row.state if is_named else None))
        return found


def _held(subject: Subject) -> dict[str, float]:
    """The integrals that shape the wave functions by which a baseline is corrected."""
    return {name: setting.spec.value or 0.0 for name, setting in subject.integrals.items() if name in BOND}


def _refuse_free_wave_functions(subject: Subject, problems: Problems) -> None:
    for name, setting in subject.integrals.items():
        if subject.baseline and name in BOND and (setting.spec.free or setting.tie):
            problems.add(
                RecipeError,
                setting.place,
                f"on a baseline, {name} cannot be fitted, as it only shapes the wave functions. Free its shift "
                f"d{name} instead.",
            )


@lru_cache(maxsize=256)  # enough for both atlases. Building the curves is most of a what-if, and no data change them
def _corrected(
    molecule: Molecule,
    model: Model,
    baseline: Baseline,
    terms: tuple[tuple[Term, float], ...],
    guessed: frozenset[Term],
    held: tuple[tuple[str, float], ...],
    ground: State | None,
) -> Corrected:
    """A molecule on its baseline. Promoted terms that its states need are borrowed, and correct nothing."""
    energies, rest = dict(terms), (dict(held), ground, decoupled_atom(molecule.atom))
    system = Corrected(molecule, model, baseline, energies, guessed, *rest)
    if all(map(system.lacks_by_chance, baseline.states)):
        return system
    fuller = with_promoted_terms(molecule.atom, AtomTerms(measured_terms(molecule.atom) | energies)).energies
    return Corrected(molecule, model, baseline, fuller, guessed | (fuller.keys() - energies.keys()), *rest)


def _energy_model(subject: Subject, ground: State | None) -> EnergyModel:
    molecule, model, terms = subject.molecule, subject.model, subject.terms
    if subject.baseline:
        energies, held = tuple(terms.energies.items()), tuple(_held(subject).items())
        return _corrected(molecule, model, subject.baseline, energies, frozenset(terms.estimates), held, ground)
    if model.method == "orbitals":
        return Orbitals(molecule, model)
    return Valence(
        molecule, model, decoupled_terms(molecule.atom, terms.energies) if model.spin_orbit else terms.energies
    )


def _ground_row(subject: Subject, problems: Problems) -> Row | None:
    """The row that is lettered X, or else the one at a height of 0."""
    rows = [row for row in subject.rows if row.label.letter == "X"]
    rows = rows or [row for row in subject.rows if row.is_height and row.value == 0]
    for row in rows:
        if row.state != rows[0].state.with_root(1):
            message = f"{row} cannot be the ground state, which is {rows[0].state.label} root 1 ({rows[0].place})."
            problems.add(TableError, row.place, f"{message} Letter only that state X.")
    return rows[0] if rows else None


def _level_of(row: Row, system: EnergyModel, placement: Placement) -> Level | None:
    """The level of a `row`. None if it is not fitted, and is out of reach or has the root of another letter."""
    holder = placement.first_row(system.own_state(row.state))
    if not row.fitted and holder.label.letter and row.label.letter not in ("", holder.label.letter):
        return None
    level = placement.of_row(row)
    if not checks.is_within_reach(row, level, system):
        return None
    checks.refuse_a_wrong_geometry(row, level, system)
    return level


def make_species(subject: Subject, study: Study, problems: Problems) -> Species:
    """The `subject` of a `study` in its model. The faults of its rows go into `problems`."""
    _refuse_free_wave_functions(subject, problems)
    ground = _ground_row(subject, problems)
    system = _energy_model(subject, ground.state if ground else None)
    placement = Placement(subject, system, system.own_state(ground.state) if ground else None, study)
    if subject.override.angle is not None:
        placement.group()  # an impossible angle is then the recipe's fault, not that of each row
    rows: list[tuple[Row, Level | None]] = []
    foreign = []
    for row in subject.rows:
        if not row.valence:
            rows.append((row, None))
            continue
        with problems.at(row.place, TableError):
            checks.refuse_an_impossible_label(row, system)
            if reason := checks.why_foreign(row, system, ground):
                foreign.append(row)
                if (row.fitted and not system.lacks_by_chance(row.state)) or row.label.letter == "X":
                    raise InputError(f"{reason} {checks.LEAVE_OUT}.")
            rows.append((row, None if reason else _level_of(row, system, placement)))
    twin = make_species(replace(subject.twin, terms=subject.terms), study, problems) if subject.twin else None
    return Species(subject, system, placement, ground, rows, foreign, len(rows) == len(subject.rows), twin)
