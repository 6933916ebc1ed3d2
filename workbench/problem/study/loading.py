"""A recipe and its tables, gathered by molecule: everything that the user said, checked as far as it can be alone."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, RecipeError, TableError, listed, nearest
from workbench.problem.study.atomic_terms import attach_terms
from workbench.problem.study.baselines.gathering import read_baselines
from workbench.problem.study.baselines.on_baseline import add_the_computed, on_the_baseline
from workbench.problem.study.baselines.their_moments import with_moments
from workbench.problem.study.radicals import with_radicals_held_out
from workbench.problem.study.rows.ground_states import add_partners
from workbench.problem.study.rows.omega_rows import take_components
from workbench.problem.study.rows.repeats import give_way
from workbench.problem.study.rows.selection import Exclusions, select_rows, without_the_unusable
from workbench.problem.study.settings import apply_recipe
from workbench.problem.study.subject import Subject
from workbench.readers.given import Tables, TablesLike, open_tables
from workbench.readers.recipe.document import Document
from workbench.readers.recipe.schema import Recipe
from workbench.readers.sources import encoding_notes
from workbench.readers.tables.levels.table import read_levels, spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule

MOST_IDLE_EXCLUSIONS, MOST_COMPARED = 20, 1000  # finding the nearest row is slow, in a long table

PASSING_OVER = {"unknown-molecules", "unknown-ground-state", "other-property", "excited-vibration", "no-term-symbol"}
PASSING_OVER |= {"not-computed", "not-fitted", "unreadable-value", "not-in-baseline"}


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


def _refuse_idle_exclusions(
    document: Document, excluded: Exclusions, rows: list[Row], own_data: bool, problems: Problems
) -> None:
    """An exclusion that matches none of the `rows` is a slip. But a recipe's own were meant for its `own_data`."""
    changes = [change for _, change in document.changes]
    for text, place in list(excluded.unused.items())[:MOST_IDLE_EXCLUSIONS]:
        if own_data or place in changes:
            problems.add(RecipeError, place, f"no row matches {text}. {nearest(text, map(str, rows[:MOST_COMPARED]))}")


def _add_the_asked(subjects: dict[Molecule, Subject], asked: Iterable[Subject], read: Collection[Molecule]) -> None:
    """A molecule that is `asked` for is spelled as in the question, unless it has rows or was `read` by its name."""
    for each in asked:
        subject = subjects.setdefault(each.molecule, each)
        subject.named = True
        if not subject.rows and each.molecule not in read:
            subject.name = each.name


def why_unused(notes: Iterable[Note]) -> str:
    """What the `notes` say of rows that were passed over."""
    return " ".join(dict.fromkeys(note.text for note in notes if note.code in PASSING_OVER))


def _nothing_to_work_on(document: Document, tables: Tables, notes: list[Note]) -> InputError:
    if causes := why_unused(notes):
        return TableError(f"{listed(each.name for each in tables.data)}: no row can be used. {causes}")
    if tables.data:
        return TableError(f"{listed(each.name for each in tables.data)}: there are no rows below the header. Add some.")
    return RecipeError(f"{document.source.name}, line 1: there is nothing to work on. Give data or molecules.")


def _geometries(tables: Tables, molecules: Iterable[Molecule], problems: Problems, notes: list[Note]) -> list[Row]:
    """The geometries of the polyatomic `molecules`, and of the relatives from which they may borrow a bond length."""
    atoms = {molecule.atom for molecule in molecules if not molecule.diatomic}
    if not atoms:
        return []
    atoms |= {Atom(atom.element) for atom in atoms}
    relatives, rows = {Molecule(atom, ("H",) * count) for atom in atoms for count in (1, 2, 3, 4)}, []
    for source in tables.geometries:
        with problems.at(kind=TableError):
            rows += read_levels(source, problems, notes, relatives)
    return rows


def load_study(
    document: Document, problems: Problems, data: TablesLike, atoms: TablesLike, also: Iterable[str]
) -> Study:
    """The study of a recipe. `data` and `atoms` replace its tables, and `also` names molecules to predict."""
    recipe, own_data = document.recipe, data is None
    tables = open_tables(document, data, atoms, problems)
    notes = encoding_notes(document.source)
    warnings: list[Note] = []
    if recipe.minima and not recipe.baseline:
        raise RecipeError(f"{document.place('minima')}: minima is a second baseline. Name the only one under baseline.")

    # The molecules that the recipe lists, or else all that have rows.
    listed_names = recipe.molecules if own_data else []
    subjects = _named(((name, document.place("molecules", i)) for i, name in enumerate(listed_names)), problems)
    excluded = Exclusions(document, problems)
    wanted = set(subjects) if listed_names else None
    rows = select_rows(tables.data, wanted, excluded, bool(recipe.baseline), problems, notes)
    if not (listed_names or recipe.baseline or recipe.model.method == "orbitals"):
        rows = without_the_unusable(rows, notes)
    for row in rows:
        subjects.setdefault(row.molecule, Subject(row.name, row.molecule, row.place)).rows.append(row)
    if not problems.found:
        _refuse_idle_exclusions(document, excluded, rows, own_data, problems)
    read = {molecule: subject.name for molecule, subject in subjects.items() if not subject.background}

    # Those that the rows, the question or the baseline bring along.
    add_partners(subjects)
    asked = _named(((name, "") for name in also), problems).values()
    if recipe.radicals == "predict":
        subjects = with_radicals_held_out(subjects, notes)
    _add_the_asked(subjects, asked, read)
    joins_a_bundled_recipe = document.source.bundled and any(source.background for source in tables.data)
    takes_all = (own_data or joins_a_bundled_recipe) and not listed_names
    computed = read_baselines(tables.baseline, list(subjects), takes_all, problems, notes, warnings)
    computed = with_moments(computed, tables.moments, problems, notes)
    minima = read_baselines(tables.minima, list(subjects), takes_all, problems, notes, warnings)
    on_both, on_minima = computed.keys() & minima.keys(), minima.keys() - computed.keys()
    computed |= {molecule: each for molecule, each in minima.items() if molecule in on_minima}
    if takes_all:
        add_the_computed(subjects, computed)
        read |= {molecule: subjects[molecule].name for molecule in computed if not subjects[molecule].rows}
    if not subjects and not problems.found:
        raise _nothing_to_work_on(document, tables, notes)

    # What each is calculated from.
    for molecule, subject in subjects.items():
        subject.on_minima = molecule in on_minima
        if molecule in on_both:
            subject.twin = Subject(subject.name, molecule, subject.place, baseline=minima[molecule][0], on_minima=True)
    apply_recipe(document, subjects, own_data, problems)
    if recipe.baseline:
        subjects = on_the_baseline(subjects, computed, tables, problems, notes)
    take_components(list(subjects.values()), notes)
    for subject in [] if recipe.combine else subjects.values():
        give_way(subject, notes)
    bundled_terms = attach_terms(tables, list(subjects.values()), recipe.unmeasured_terms == "scale", problems, notes)

    typed = {row.name for row in rows if not row.bundled} | {subject.name for subject in asked}
    if not document.source.bundled:
        typed.update(listed_names)
    return Study(
        document=document,
        tables=replace(tables, atoms=bundled_terms + tables.atoms),
        subjects=list(subjects.values()),
        geometries=_geometries(tables, subjects, problems, notes),
        notes=notes,
        warnings=warnings,
        exclusions=[text for text in recipe.exclude if text not in excluded.unused],
        read=[name for molecule, name in read.items() if molecule in subjects],
        typed=tuple(sorted(typed)),
    )
