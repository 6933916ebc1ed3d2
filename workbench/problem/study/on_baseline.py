"""Which molecules a recipe with a baseline has: those that were computed."""

from dataclasses import replace

from workbench.core.molecule import Molecule
from workbench.core.notes import Note, on_molecules
from workbench.errors import Problems, RecipeError, listed
from workbench.problem.study.subject import Subject
from workbench.readers.baselines import Baselines
from workbench.readers.text.formulas import usual_name


def add_the_computed(subjects: dict[Molecule, Subject], computed: Baselines) -> None:
    """A recipe that names no molecules has all that were `computed` among its `subjects`, measured or not."""
    for molecule, (_, place) in computed.items():
        subjects.setdefault(molecule, Subject(usual_name(molecule), molecule, place))


def _bundled(subject: Subject) -> bool:
    return all(row.bundled for row in subject.rows)


def on_the_baseline(
    subjects: dict[Molecule, Subject], computed: Baselines, name: str, problems: Problems, notes: list[Note]
) -> dict[Molecule, Subject]:
    """The `subjects` that were `computed` for the baseline of this `name`. One that was asked for must be among them.

    Faults go into `problems`, and remarks into `notes`.
    """
    sound = not problems.found
    for molecule, subject in subjects.items():
        if molecule in computed:
            subject.baseline, place = computed[molecule]
            if (subject.model.method, subject.model.atom) == ("resonance", "observed"):  # else the recipe is at fault
                subject.model_place = place
            subject.model = replace(subject.model, baseline=name)
        elif (subject.named or not computed) and sound:
            remedy = f"Make it with: workbench compute {subject.name} --out FILE"
            problems.add(RecipeError, subject.place, f"the baseline {name} has no {subject.name}. {remedy}")
    asked = any(subject.named for subject in subjects.values())  # then the bundled rows of others are no news
    lacking = [
        molecule
        for molecule, subject in subjects.items()
        if molecule not in computed and subject.rows and not subject.background and not (asked and _bundled(subject))
    ]
    notes[:] = on_molecules(notes, wanted=computed, present=subjects)
    if lacking:
        notes.append(
            Note(
                "not-computed",
                f"The baseline has no {listed((subjects[each].name for each in lacking), most=6)}, so these are left "
                f"out.",
                lacking,
            )
        )
    return {molecule: subject for molecule, subject in subjects.items() if molecule in computed}
