"""The work of `compute` in pieces of minutes, and the file that keeps each piece once it is done.

A piece is handed all that it needs, so any worker can take any of them. The file has one line of JSON for each.
"""

import json
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import pyscf
from threadpoolctl import threadpool_limits

from workbench.ab_initio.molecules import Parts
from workbench.errors import InputError

Key = tuple[str, str]  # a species, and the name of one of its pieces


@dataclass(frozen=True)
class Piece:
    species: str
    name: str  # it says the method and the basis, so that no run takes up another's results by mistake
    work: Callable[..., list[Parts]]
    cost: float  # a guess in seconds, which only serves to tell the time left
    after: str = ""  # the name of an earlier piece of its species, whose parts are the argument of its work

    @property
    def key(self) -> Key:
        return self.species, self.name


@dataclass(frozen=True)
class Outcome:
    key: Key
    seconds: float
    parts: list[Parts]
    failure: str = ""


def attempt(piece: Piece) -> Outcome:
    """Do a `piece`. Whatever goes wrong inside PySCF is handed back, so that the other pieces go on."""
    started = time.perf_counter()
    try:
        with threadpool_limits(1):  # the work is shared out by piece
            parts = piece.work()
    except Exception as error:
        return Outcome(piece.key, 0.0, [], f"{type(error).__name__}: {error}")
    return Outcome(piece.key, time.perf_counter() - started, parts)


def file_beside(table: Path) -> Path:
    """Where the pieces of a `table` are kept."""
    return table.with_suffix(".parts.jsonl")


def _parts(stored: dict[str, Any]) -> Parts:
    values: dict[str, Any] = {name: tuple(each) if isinstance(each, list) else each for name, each in stored.items()}
    return Parts(**values)


def _stored(parts: Parts) -> dict[str, Any]:
    """The fields of `parts`, without those that it leaves empty."""
    return {name: value for name, value in asdict(parts).items() if value or name == "converged"}


def _outcome(line: str) -> Outcome:
    stored = json.loads(line)
    return Outcome((stored["species"], stored["piece"]), stored["seconds"], [_parts(each) for each in stored["parts"]])


def read(path: Path) -> dict[Key, Outcome]:
    """The pieces that earlier runs have finished. One whose line was cut short is passed over, and so done again."""
    try:
        lines = path.read_text(encoding="utf-8", errors="replace").splitlines() if path.exists() else []
    except OSError as error:
        raise InputError(f"{path} cannot be read ({error.strerror}). Choose another file.") from None
    found = {}
    for line in lines:
        try:
            outcome = _outcome(line)
        except (ValueError, KeyError, TypeError, AttributeError):
            continue
        found[outcome.key] = outcome
    return found


def append(path: Path, outcome: Outcome) -> None:
    """Add a finished piece."""
    species, name = outcome.key
    stored = {"species": species, "piece": name, "pyscf": pyscf.__version__, "seconds": round(outcome.seconds, 1)}
    line = json.dumps(stored | {"parts": [_stored(parts) for parts in outcome.parts]})
    try:
        torn = path.exists() and path.read_bytes()[-1:] not in (b"", b"\n")
        with path.open("a", encoding="utf-8", newline="\n") as file:
            file.write(f"\n{line}\n" if torn else f"{line}\n")
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
