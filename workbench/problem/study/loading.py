"""A recipe and its tables, gathered by molecule: everything that the user said, checked as far as it can be alone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from workbench.core.integrals import INTEGRALS
from workbench.core.model import Model, Morse
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note, on_each
from workbench.errors import InputError, Problems, RecipeError, TableError, listed, nearest
from workbench.problem.study.baselines.gathering import read_baselines
from workbench.problem.study.baselines.on_baseline import add_the_computed, on_the_baseline
from workbench.problem.study.rows.ground_states import add_partners
from workbench.problem.study.rows.omega_rows import as_the_model_takes_them
from workbench.problem.study.rows.selection import Exclusions, select_rows, without_the_unusable
from workbench.problem.study.subject import Setting, Subject
from workbench.readers.given import Tables, TablesLike, open_tables
from workbench.readers.recipe.document import Document
from workbench.readers.recipe.schema import Integral, ModelChoice, Recipe
from workbench.readers.recipe.ties import parse_tie, unknown_integral
from workbench.readers.sources import Source, encoding_notes, open_source
from workbench.readers.tables.atoms.terms import AtomTerms, read_terms
from workbench.readers.tables.levels.table import read_levels, spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import parse_molecule, usual_name
from workbench.reference.atoms import EXTRAPOLATED, SCALED, completed, with_promoted_terms

BUNDLED_TERMS = ("atomic-terms", "atomic-levels")  # an atom takes its terms from the first that has it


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


def choose_model(*choices: ModelChoice) -> Model:
    """The defaults, then each choice over the one before."""
    given = {key: getattr(c, key) for c in choices for key in ModelChoice.model_fields if getattr(c, key) is not None}
    if "morse" in given:
        given["morse"] = Morse(**given["morse"].model_dump())
    return Model(**{"promotion": given.get("atom") != "anchored", **given})


def _settings(
    document: Document, integrals: dict[str, Integral], keys: tuple[str, ...], problems: Problems
) -> dict[str, Setting]:
    settings = {}
    for name, spec in integrals.items():
        place = document.place(*keys, "integrals", name)
        with problems.at(place, RecipeError):
            if name not in INTEGRALS:
                raise InputError(unknown_integral(name))
            settings[name] = Setting(spec, place, None if spec.expr is None else parse_tie(spec.expr), bool(keys))
    return settings


def _named(names: Iterable[tuple[str, str]], problems: Problems) -> dict[Molecule, Subject]:
    subjects: dict[Molecule, Subject] = {}
    for name, place in names:
        with problems.at(place, RecipeError):
            subjects.setdefault(parse_molecule(name), Subject(spelling(name), parse_molecule(name), place, named=True))
    return subjects


def _has_values(subject: Subject) -> bool:
    return any(row.value is not None for row in subject.rows)


def _hold_out_radicals(subjects: dict[Molecule, Subject], notes: list[Note]) -> None:
    """`radicals: predict`. Each atom's hydrides are put in order, from XH up.

    Rows that join a background were given to be fitted, and are.
    """
    joining = any(row.background for subject in subjects.values() for row in subject.rows)
    ordered: dict[Molecule, Subject] = {}
    for atom in dict.fromkeys(molecule.atom for molecule in subjects):
        own = [subject for molecule, subject in subjects.items() if molecule.atom == atom]
        for count in range(1, atom.valence + 1):
            molecule = Molecule(atom, ("H",) * count)
            radical = 1 < count < atom.valence
            if radical or molecule in subjects:
                subject = ordered[molecule] = subjects.get(molecule) or Subject(
                    usual_name(molecule), molecule, own[0].place
                )
                if radical:
                    subject.rows = [
                        row if joining and not row.background else replace(row, fit=False, excluded=True)
                        for row in subject.rows
                    ]
    radicals = [s for molecule, s in ordered.items() if 1 < len(molecule.ligands) < molecule.atom.valence]
    held = [each for each in radicals if _has_values(each) and not any(row.fit for row in each.rows)]
    if held:
        text = (
            f"The rows of {listed(each.name for each in held)} are held out of the fit, so that these are true "
            f"predictions."
        )
        notes.append(Note("held-out-radicals", text, [each.molecule for each in held]))
    rest = {molecule: subject for molecule, subject in subjects.items() if molecule not in ordered}
    subjects.clear()
    subjects.update(ordered | rest)


def _apply_recipe(document: Document, subjects: dict[Molecule, Subject], own_data: bool, problems: Problems) -> None:
    recipe = document.recipe
    shared = _settings(document, recipe.integrals, (), problems)
    for subject in subjects.values():
        subject.model, subject.integrals = choose_model(recipe.model), shared
        subject.model_place = document.place("model") if "model" in recipe.model_fields_set else subject.place
    seen = set()
    for name, override in recipe.overrides.items():
        own = _settings(document, override.integrals, ("overrides", name), problems)
        with problems.at(document.place("overrides", name), RecipeError):
            molecule = parse_molecule(name)
            if molecule in seen:
                raise InputError(f"{name} is overridden twice, under two spellings. Merge the two.")
            seen.add(molecule)
            if molecule in subjects:
                subject = subjects[molecule]
                subject.model, subject.override = choose_model(recipe.model, override), override
                subject.model_place, subject.integrals = document.place("overrides", name), shared | own
            elif own_data and subjects and not problems.found:
                names = [subject.name for subject in subjects.values()]
                raise InputError(f"{name} is not among the molecules. Add it to them. {nearest(name, names)}")


def _read_atoms(source: Source, wanted: set[Atom], problems: Problems, notes: list[Note]) -> dict[Atom, AtomTerms]:
    with problems.at(kind=TableError):
        return read_terms(source, problems, notes, None if source.atom else wanted)
    return {}


def _attach_terms(
    tables: Tables, subjects: list[Subject], scale: bool, problems: Problems, notes: list[Note]
) -> list[Source]:
    """Gives the bundled tables that were needed beside the user's, the one that counts least first."""
    needing = [subject for subject in subjects if subject.model.uses_measured_terms]
    wanted, terms, needed = {subject.molecule.atom for subject in needing}, dict[Atom, AtomTerms](), list[Source]()
    for source in tables.atoms:
        terms |= _read_atoms(source, wanted, problems, notes)
    lacking = wanted - set(terms)
    for name in BUNDLED_TERMS:
        if rest := wanted - set(terms):
            needed.insert(0, open_source(name, None, "datasets"))
            terms |= _read_atoms(needed[0], rest, problems, [])
    if tables.atoms and (ours := sorted(lacking & set(terms), key=str)):
        text = f"The atomic terms of {listed(map(str, ours))} are the bundled ones, as yours lack them."
        notes.append(Note("bundled-terms", text, ours))
    for subject in needing:
        subject.terms = completed(subject.molecule.atom, terms.get(subject.molecule.atom, AtomTerms()))
        if scale:
            subject.terms = with_promoted_terms(subject.molecule.atom, subject.terms)
    scaled = [each.molecule.atom for each in needing if SCALED in each.terms.sources]
    anions = [each.molecule.atom for each in needing if EXTRAPOLATED in each.terms.sources]
    notes += on_each("scaled-terms", scaled, f"no term with one s electron is known, so those terms are {SCALED}.")
    notes += on_each("extrapolated-terms", anions, f"the terms that were not measured are {EXTRAPOLATED}.")
    return needed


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
        _hold_out_radicals(subjects, notes)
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
    _apply_recipe(document, subjects, data is None, problems)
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
    needed = _attach_terms(
        tables, list(subjects.values()), document.recipe.unmeasured_terms == "scale", problems, notes
    )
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
