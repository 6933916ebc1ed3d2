"""A question to the bundled recipes, answered from the cache if it is there, and kept if it was not."""

import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import workbench
from workbench.api.other_results import Answer, Bands, Heats
from workbench.cli.cache import store
from workbench.records.lossless import pack, unpack

RESULTS = {"predict": Answer, "bands": Bands, "heats": Heats}
FILLED = "are all the usual answers kept?"  # a question like any other, so that its answer has a checksum too


@dataclass(frozen=True)
class Question:
    job: str  # a function of the API
    molecules: tuple[str, ...]
    options: dict[str, Any] = field(default_factory=dict)  # those of its keywords that are not at their defaults

    def __str__(self) -> str:
        return repr([self.job, self.molecules, sorted(self.options.items())])

    def work_out(self) -> Any:
        """The result of the job itself."""
        return getattr(workbench, self.job)(*self.molecules, **self.options)


def keep(question: Question, result: Any) -> bool:
    """Put a `result` into the cache, and say whether that was possible."""
    return store.write(str(question), pack(result._record))


def start_filling() -> None:
    """Start a process that outlives this one, and works out the answers for the other bundled molecules."""
    with suppress(OSError):
        subprocess.Popen(
            [sys.executable, "-m", "workbench.cli.cache.fill", str(store.folder())],
            cwd=Path(workbench.__file__).parents[1],  # where it finds this very code, and no file of the user's
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )


def answer(question: Question) -> Any:
    """The result of its job. A `question` that is refused raises as ever, and leaves nothing in the cache."""
    if not store.has_a_place():
        return question.work_out()
    if packed := store.read(str(question)):
        return RESULTS[question.job](unpack(packed))
    result = question.work_out()
    store.make_folder()
    if keep(question, result) and not store.read(FILLED):
        start_filling()
    return result
