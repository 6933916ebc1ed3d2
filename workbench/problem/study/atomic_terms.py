"""Each molecule's atomic terms: the user's, or else the bundled ones."""

from workbench.core.molecule import Atom
from workbench.core.notes import Note, on_each
from workbench.errors import Problems, TableError, listed
from workbench.problem.study.subject import Subject
from workbench.readers.given import Tables
from workbench.readers.sources import Source, open_source
from workbench.readers.tables.atoms.terms import AtomTerms, read_terms
from workbench.reference.atoms import EXTRAPOLATED, SCALED, completed, with_promoted_terms

BUNDLED_TERMS = ("atomic-terms", "atomic-levels")  # an atom takes its terms from the first that has it


def _read_atoms(source: Source, wanted: set[Atom], problems: Problems, notes: list[Note]) -> dict[Atom, AtomTerms]:
    with problems.at(kind=TableError):
        return read_terms(source, problems, notes, None if source.atom else wanted)
    return {}


def attach_terms(
    tables: Tables, subjects: list[Subject], scale: bool, problems: Problems, notes: list[Note]
) -> list[Source]:
    """Give the `subjects` their terms, and return the bundled tables that were needed. The last one counts most."""
    needing = [subject for subject in subjects if subject.model.uses_measured_terms]
    wanted = {subject.molecule.atom for subject in needing}
    terms: dict[Atom, AtomTerms] = {}
    needed: list[Source] = []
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
