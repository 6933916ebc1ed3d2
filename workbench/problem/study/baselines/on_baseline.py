"""Which molecules a recipe with a baseline has: those that were computed."""

from dataclasses import replace

from workbench.core.diatomic.wells import Baseline
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note, on_molecules
from workbench.errors import Problems, RecipeError, listed
from workbench.problem.study.baselines.gathering import Baselines
from workbench.problem.study.subject import Subject
from workbench.readers.given import Tables
from workbench.readers.text.formulas import usual_name
from workbench.reference.atoms import fine_structure, ion_energy, is_known_ion


def add_the_computed(subjects: dict[Molecule, Subject], computed: Baselines) -> None:
    """A recipe that names no molecules has all that were `computed` among its `subjects`, measured or not."""
    for molecule, (_, place) in computed.items():
        subjects.setdefault(molecule, Subject(usual_name(molecule), molecule, place))


def _bundled(subject: Subject) -> bool:
    return all(row.bundled for row in subject.rows)


def _from_the_bundled_limit(atom: Atom, baseline: Baseline) -> Baseline:
    """Where the energy of an anion is not known, that of its hydrides must come from the neutral atom alone."""
    bundled = ion_energy(atom)
    if is_known_ion(atom) or bundled is None or baseline.ion_energy is None:
        return baseline
    between_centres = bundled + fine_structure(atom)[0] - fine_structure(Atom(atom.element))[0]
    return baseline.shifted(baseline.ion_energy - between_centres)


def on_the_baseline(
    subjects: dict[Molecule, Subject], computed: Baselines, tables: Tables, problems: Problems, notes: list[Note]
) -> dict[Molecule, Subject]:
    """The `subjects` that were `computed` for the baselines of the `tables`. One that was asked for must be among them.

    Faults go into `problems`, and remarks into `notes`.
    """
    sound = not problems.found
    name, of_minima = (" + ".join(each.short_name for each in own) for own in (tables.baseline, tables.minima))
    for molecule, subject in subjects.items():
        if molecule in computed:
            baseline, place = computed[molecule]
            subject.baseline = _from_the_bundled_limit(molecule.atom, baseline)
            if (subject.model.method, subject.model.atom) == ("resonance", "observed"):  # else the recipe is at fault
                subject.model_place = place
            subject.model = replace(subject.model, baseline=of_minima if subject.on_minima else name)
            if subject.twin:
                subject.twin.model = replace(subject.twin.model, baseline=of_minima)
        elif (subject.named or not computed) and sound:
            remedy = f"Make it with: workbench compute {subject.name} --out FILE"
            problems.add(RecipeError, subject.place, f"the baseline {name} has no {subject.name}. {remedy}")
    notes[:] = on_molecules(notes, wanted=computed, present=subjects)
    lacking = [each for molecule, each in subjects.items() if molecule not in computed and each.rows]
    ours = [each for each in lacking if _bundled(each) and not each.background]
    users = [each for each in lacking if not _bundled(each) and not each.background]
    for code, group in (("not-computed", users), ("bundled-not-computed", ours)):
        text = f"The baseline has no {listed((each.name for each in group), most=6)}, so these are left out."
        notes += [Note(code, text, [each.molecule for each in group])] if group else []
    return {molecule: subject for molecule, subject in subjects.items() if molecule in computed}
