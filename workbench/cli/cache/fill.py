"""The process that fills the cache after a first answer. Doing so before that answer would take five times as long."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock

from workbench.api.opening import fitted_of
from workbench.cli.cache import store
from workbench.cli.cache.questions import FILLED, Question, keep
from workbench.problem.study.default_recipes import FOR_CURVES, FOR_HEATS
from workbench.readers.recipe.document import Bundled
from workbench.readers.text.formulas import usual_name
from workbench.report.usual_names import with_usual_names

NICENESS = 10  # the user's own work comes first


def _names(recipe: str) -> list[str]:
    """Each molecule of an atlas, under both its names if it has two, as H2O and OH2, or HF and FH."""
    molecules = fitted_of(Bundled(recipe), {}).problem.species
    names = [name for molecule in molecules for name in (usual_name(molecule), str(molecule))]
    return list(dict.fromkeys([*with_usual_names(names, typed=()), *names]))


def usual_questions() -> Iterator[Question]:
    """Each command for each bundled molecule alone, with no options."""
    with_curves, with_heats = _names(FOR_CURVES), _names(FOR_HEATS)
    for name in dict.fromkeys(with_curves + with_heats):
        yield Question("predict", (name,))
        if name in with_curves:
            yield Question("bands", (name,))
        if name in with_heats:
            yield Question("heats", (name,))
    yield Question("heats", ())


def fill() -> None:
    """Keep each usual answer that is missing. It stops if the folder is taken away."""
    for question in usual_questions():
        if not store.read(str(question)) and not keep(question, question.work_out()):
            return
    store.write(FILLED, True)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    if Path(sys.argv[1]) == store.folder() and store.folder().is_dir():  # the code may have changed meanwhile
        with FileLock(store.folder() / "filling.lock", timeout=0):  # if another has it, this one ends here
            fill()
