"""A recipe and its tables, gathered by molecule: everything that the user said, checked as far as it can be alone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note
from workbench.errors import Problems, RecipeError, TableError, listed, nearest
from workbench.problem.study.atomic_terms import attach_terms
from workbench.problem.study.baselines.gathering import read_baselines
from workbench.problem.study.baselines.on_baseline import add_the_computed, on_the_baseline
from workbench.problem.study.radicals import hold_out_radicals
from workbench.problem.study.rows.ground_states import add_partners
from workbench.problem.study.rows.omega_rows import as_the_model_takes_them
from workbench.problem.study.rows.selection import Exclusions, select_rows, without_the_unusable
from workbench.problem.study.settings import apply_recipe, choose_model
from workbench.problem.study.subject import Subject
from workbench.readers.given import Tables, TablesLike, open_tables
from workbench.readers.recipe.document import Document
from workbench.readers.recipe.schema import Recipe
from workbench.readers.sources import encoding_notes
from workbench.readers.tables.levels.table import read_levels, spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule


@dataclass(frozen=True)
class Study:
    document: Document
    tables: Tables
    subjects: list[Subject]
    geometries: list[Row]
    notes: list[Note]
    warnings: list[Note]
    exclusions: list[str]  # those of the recipe's that matched a row
    read: list[str]  # the molecules whose rows were read; not those added to be predicted
    typed: tuple[str, ...]  # the names that the user wrote, and not a bundled recipe or table

    @property
    def recipe(self) -> Recipe:
        return self.document.recipe


def _named(names: Iterable[tuple[str, str]], problems: Problems) -> dict[Molecule, Subject]:
    subjects: dict[Molecule, Subject] = {}
    for name, place in names:
        with problems.at(place, RecipeError):
            subjects.setdefault(parse_molecule(name), Subject(spelling(name), parse_molecule(name), place, named=True))
    return subjects


def load_study(
    document: Document, problems: Problems, data: TablesLike, atoms: TablesLike, also: Iterable[str]
) -> Study:
    """`also` names further molecules, which are only predicted."""
    tables = open_tables(document, data, atoms, problems)
    notes = encoding_notes(document.source)
    listed_names = document.recipe.molecules if data is None else []
    subjects = _named(((name, document.place("molecules", i)) for i, name in enumerate(listed_names)), problems)
    wanted, excluded = set(subjects) if listed_names else None, Exclusions(document, problems)
    rows = select_rows(tables.data, wanted, excluded, bool(document.recipe.baseline), problems, notes)
    if wanted is None and choose_model(document.recipe.model).method != "orbitals" and not document.recipe.baseline:
        rows = without_the_unusable(rows, notes)
    for row in rows:
        subjects.setdefault(row.molecule, Subject(row.name, row.molecule, row.place)).rows.append(row)
    changes = [change for _, change in document.changes]
    for text, place in list(excluded.unused.items())[:20] if not problems.found else []:
        if data is None or place in changes:  # the recipe's own exclusions were meant for its own data
            problems.add(RecipeError, place, f"no row matches {text}. {nearest(text, map(str, rows[:1000]))}")
    read = {molecule: subject.name for molecule, subject in subjects.items() if not subject.background}
    add_partners(subjects)
    asked = _named(((name, "") for name in also), problems)
    if document.recipe.radicals == "predict":
        hold_out_radicals(subjects, notes)
    for molecule, subject in asked.items():
        if not subjects.setdefault(molecule, subject).rows and molecule not in read:
            subjects[molecule].name = subject.name
        subjects[molecule].named = True
    warnings: list[Note] = []
    takes_all = data is None and not listed_names
    computed = read_baselines(tables.baseline, list(subjects), takes_all, problems, notes, warnings)
    if takes_all:
        add_the_computed(subjects, computed)
        read |= {molecule: subjects[molecule].name for molecule in computed if not subjects[molecule].rows}
    if not subjects and not problems.found:
        if tables.data:
            raise TableError(f"{listed(s.name for s in tables.data)}: there are no rows below the header. Add some.")
        raise RecipeError(f"{document.source.name}, line 1: there is nothing to work on. Give data or molecules.")
    apply_recipe(document, subjects, data is None, problems)
    spin_orbit, flat_shifts = document.recipe.spin_orbit == "levels", document.recipe.shifts == "flat"
    for subject in subjects.values():
        subject.model = replace(subject.model, spin_orbit=spin_orbit, flat_shifts=flat_shifts)
    if document.recipe.baseline:
        name = " + ".join(source.short_name for source in tables.baseline)
        subjects = on_the_baseline(subjects, computed, name, problems, notes)
    for subject in subjects.values():
        subject.rows = as_the_model_takes_them(subject)
    by_component = {
        m for m, subject in subjects.items() if any(row.label.omega and row.valence for row in subject.rows)
    }
    notes[:] = [note for note in notes if note.code != "averaged-components" or by_component.isdisjoint(note.about)]
    needed = attach_terms(tables, list(subjects.values()), document.recipe.unmeasured_terms == "scale", problems, notes)
    tables = replace(tables, atoms=needed + tables.atoms)
    geometries: list[Row] = []
    bent = {atom for m in subjects if not m.diatomic for atom in (m.atom, Atom(m.atom.element))}
    relatives = {Molecule(atom, ("H",) * count) for atom in bent for count in (1, 2, 3, 4)}
    for source in tables.geometries if bent else []:
        with problems.at(kind=TableError):
            geometries += read_levels(source, problems, notes, relatives)
    matched = [text for text in document.recipe.exclude if text not in excluded.unused]
    names = [name for molecule, name in read.items() if molecule in subjects]
    typed = {row.name for row in rows if not row.bundled} | {subject.name for subject in asked.values()}
    typed |= set() if document.source.bundled else set(listed_names)
    return Study(
        document, tables, list(subjects.values()), geometries, notes, warnings, matched, names, tuple(sorted(typed))
    )
