"""What every job on a recipe starts from: the fit, its states, and its warnings. This is their one path."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from workbench.analysis.advice import diagnostics
from workbench.analysis.advice.conflict_warnings import conflict_row, conflict_warning
from workbench.analysis.advice.other_minima import ambiguities
from workbench.analysis.changes import changed
from workbench.analysis.fitted import Fitted, fit_rows
from workbench.analysis.posterior.conflicts import Conflict, among_themselves, between_repeats, with_the_known
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.molecule_states import Spectra, all_spectra
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note, merged, on_atoms, on_molecules
from workbench.errors import InputError, counted, listed
from workbench.problem.measurements import Measurement, measurements
from workbench.problem.problem import Problem
from workbench.problem.remarks import assumptions
from workbench.records.common import ChangedRow, Header, energy_unit
from workbench.records.fit import OtherMinimum

# On a baseline, terms that were not measured correct nothing, and only shape the wave functions. So an answer need not
# name them.
ON_THE_TERMS = ("scaled-terms", "extrapolated-terms")
MOST_CONFLICTS = 20
OF_EXCITED_STATES = ("not-in-baseline", "beyond-baseline", "heights-from-lowest")


def _unit(problem: Problem) -> str:
    parameters = problem.parameters
    theta = parameters(parameters.start)[0]
    fixed = [slot for slot in parameters.slots if not parameters.varies[slot.index] and not slot.expr]
    held = {(slot.name, float(theta[slot.index])) for slot in fixed}
    has_terms = any(species.system.model.uses_measured_terms for species in problem.species.values())
    return energy_unit(held, {o.row.kind for o in problem.fitted}, has_terms)


def _assumed(problem: Problem) -> list[str]:
    parameters, holders = problem.parameters, dict[str, list[str]]()
    theta = parameters(parameters.start)[0]
    for slot in parameters.slots:
        prior = slot.setting.spec.prior if slot.setting else None
        if prior and slot.free:
            holders.setdefault(f"{slot.name} has the prior {prior.value:g} ± {prior.sigma:g}", []).append(
                slot.species.name
            )
        elif not parameters.varies[slot.index]:
            holders.setdefault(f"{slot.name} is held at {theta[slot.index]:g}", []).append(slot.species.name)
    everywhere = len(problem.species)
    return [text if len(names) == everywhere else f"{text} for {listed(names)}" for text, names in holders.items()]


def header(problem: Problem, warnings: Iterable[Note], notes: Iterable[Note]) -> Header:
    """The head of a result: what its recipe says and assumes, with these `warnings` and `notes`."""
    recipe, notes = problem.study.recipe, merged(notes)
    every = merged([*warnings, *notes])
    return Header(
        title=recipe.title,
        note=recipe.note,
        seed=recipe.fitting.seed,
        energy_unit=_unit(problem),
        changes=[change for _, change in problem.study.document.changes],
        assumed=_assumed(problem),
        warnings=every,
        notes=notes,
        typed=problem.study.typed,
        conflicts=[],
        changed=[],
    )


def without_notes_on_states(head: Header) -> Header:
    """The `head` of an answer on heats, to which a level that the model lacks is of no account."""
    idle = [note for note in head["notes"] if note.code in OF_EXCITED_STATES]
    return head | {
        "warnings": [note for note in head["warnings"] if note not in idle],
        "notes": [note for note in head["notes"] if note not in idle],
    }


@dataclass(frozen=True, eq=False)
class Analysis:
    fitted: Fitted
    spectra: Spectra
    other_minima: list[OtherMinimum]
    warnings: list[Note]

    @cached_property
    def _every_measurement(self) -> list[Measurement]:
        return measurements(self.fitted.problem, self.fitted.counted)

    @cached_property
    def _measurements(self) -> list[Measurement]:
        """All but γ, p and q, which take a molecule's whole coupled problem and tell only of its lines."""
        return [each for each in self._every_measurement if not each.is_fine_structure]

    @cached_property
    def _background(self) -> Posterior | None:
        """The fit with the rows of its background alone, if the user's have joined any."""
        known = [each for each in self._measurements if each.row.background]
        is_joined = any(source.background for source in self.fitted.problem.study.tables.data)
        return (
            Posterior(self.fitted, self.spectra, known) if is_joined and len(known) < len(self._measurements) else None
        )

    @cached_property
    def before(self) -> Posterior | None:
        """What was known without the user's rows."""
        return self._background.conditioned() if self._background else None

    @cached_property
    def model(self) -> Posterior:
        """What the fit alone knows. Any background sets the variances, so that a new row can only narrow an error."""
        counting = [each for each in self._measurements if not each.replaced]
        return Posterior(
            self.fitted, self.spectra, counting, known_sizes=self._background.sizes if self._background else None
        )

    @cached_property
    def _reconciled(self) -> tuple[Posterior, list[Conflict]]:
        if self.before:
            counting, conflicts = with_the_known(self.model, self.before)
            best = self.before.conditioned(counting)
        else:
            best, conflicts = self.model.conditioned(), []
        counting, of_their_own = among_themselves(best)
        best = best.conditioned(counting) if of_their_own else best
        return best, [*conflicts, *of_their_own, *between_repeats(self.model)]

    @cached_property
    def best(self) -> Posterior:
        """What the fit and all measurements together know."""
        return self._reconciled[0]

    def with_fine_structure(self, molecule: Molecule) -> Posterior:
        """The best posterior, given the measured γ, p and q of a `molecule` too."""
        own = [each for each in self._every_measurement if each.is_fine_structure and each.row.molecule == molecule]
        own = [each for each in own if not each.replaced]
        return self.best.conditioned([*self.best.measurements, *own]) if own else self.best

    def conflict_warnings(self) -> list[Note]:
        """Those of the first conflicts. A long list of levels in the wrong unit has hundreds."""
        conflicts = self._reconciled[1]
        return [conflict_warning(each, conflicts, self.before or self.best) for each in conflicts[:MOST_CONFLICTS]]

    def _levels_not_held(self) -> Iterator[Note]:
        """A warning of the rows with a J whose levels the model does not have."""
        counting = {id(each.row) for own in self.best.counting.values() for each in own if each.row.is_rotational}
        lost = [each.row for each in self._measurements if each.row.is_rotational and id(each.row) not in counting]
        if lost and not self.best.solved:
            text = "The rows with a J are not used, since nothing else is fitted. Give them with --data and no recipe."
            yield lost[0].remark("level-not-held", text)
        elif lost:
            text = f"{counted(len(lost), 'row')} with a J not used, since no curve of the model holds such a level: "
            yield lost[0].remark("level-not-held", f"{text}{listed(map(str, lost), most=3)}.")

    def _changed(self, asked: Collection[Molecule]) -> list[ChangedRow]:
        """Among the molecules `asked` for, and those of the groups that the user has measured."""
        groups = {each.row.molecule.atom.group for each in self._measurements if not each.row.background}
        molecules = [each for each in self.spectra if each in asked or each.atom.group in groups]
        return changed(self.before, self.best, molecules) if self.before else []

    def with_own_rows(self, head: Header, asked: Collection[Molecule] = ()) -> Header:
        """The `head` of an answer, led by what the user's rows contradict, and with what they have changed."""
        return head | {
            "warnings": [*self.conflict_warnings(), *self._levels_not_held(), *head["warnings"]],
            "conflicts": [conflict_row(each) for each in self._reconciled[1]],
            "changed": self._changed(asked),
        }

    def posterior(self, model_only: bool) -> Posterior:
        """The one of the two that an answer is read from."""
        return self.model if model_only else self.best

    def without_lmfit(self) -> "Analysis":
        """A copy that can be loaded where lmfit is not yet imported."""
        return replace(self, fitted=replace(self.fitted, solution=replace(self.fitted.solution, lmfit=None)))

    def header(self, first: Iterable[Note] = ()) -> Header:
        """The head of a result: the fit's warnings, and its notes but for those on the background.

        A job's own warnings come `first`.
        """
        problem = self.fitted.problem
        notes = on_atoms(assumptions.notes(problem), {each.atom for each in problem.foreground}, problem.atoms)
        return header(problem, [*first, *self.warnings], notes)

    def linked_atoms(self, asked: Collection[Molecule]) -> set[Atom]:
        """The atoms of the molecules `asked` for, and all that share a part of the fit with them."""
        fitted, parts = self.fitted, {}
        for molecule in fitted.problem.species:
            used = fitted.integrals_of(molecule)[1].any(axis=0)
            parts[molecule] = set(fitted.covariance.part_of_parameter[used].tolist())
        ours = set().union(*(parts[molecule] for molecule in asked))
        return {molecule.atom for molecule, own in parts.items() if molecule in asked or own & ours}

    def header_for(self, asked: Collection[Molecule], first: Iterable[Note] = (), own: Iterable[Note] = ()) -> Header:
        """The head of an answer: the notes on the molecules `asked` for, and the warnings on all linked to them.

        A job's warnings come `first`, and its `own` notes last.
        """
        problem = self.fitted.problem
        idle = {"bundled-not-computed"}
        if all(problem.species[each].subject.baseline for each in asked):
            idle.update(ON_THE_TERMS)
            if all(source.bundled for source in problem.study.tables.atoms):
                idle.add("missing-levels")  # the user cannot add them
        notes = [note for note in assumptions.notes(problem) if note.code not in idle]
        notes = on_atoms(notes, {each.atom for each in asked}, problem.atoms)
        warnings = on_atoms(self.warnings, self.linked_atoms(asked), problem.atoms)
        head = header(problem, [*first, *warnings], [*on_molecules(notes, asked, problem.species), *own])
        return self.with_own_rows(head, asked)


def analyse(problem: Problem, asked: Collection[Molecule] = ()) -> Analysis:
    """Fit a `problem`, and analyse the fit."""
    return analyse_fit(fit_rows(problem), asked)


def analyse_fit(fitted: Fitted, asked: Collection[Molecule] = ()) -> Analysis:
    """Calculate the states of a fit, and find what is doubtful.

    Where only some molecules are `asked` for, the unfitted states of other atoms are skipped.
    """
    spectra = all_spectra(fitted, asked)
    rivals = ambiguities(fitted, spectra)
    ambiguous = {level for rival in rivals for level in rival.levels}
    spectra = {molecule: spectrum.flagged(ambiguous, "ambiguous") for molecule, spectrum in spectra.items()}
    warnings = [*(rival.warning for rival in rivals), *diagnostics.warnings(fitted, spectra)]
    return Analysis(fitted, spectra, [rival.minimum for rival in rivals], warnings)


def need_a_fit(problem: Problem, job: str, free: bool = True) -> None:
    """Refuse a `problem` that has no rows for this `job`, or no `free` parameters where it needs those."""
    if not problem.fitted or (free and not problem.parameters.free):
        raise InputError(f"{problem.study.document.source.name}: {job} needs a fit. Give data, and free an integral.")
