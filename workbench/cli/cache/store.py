"""The cache's files: one folder for each state of the code and its inputs, and in it one file for each question.

A file has a line with a checksum, and a line of JSON. One that cannot be read, or fails its checksum, counts as absent.
"""

import hashlib
import json
import os
import shutil
import sys
import uuid
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

import workbench
from workbench.readers.sources import bundled

LIBRARIES = ("lmfit", "numpy", "periodictable", "scipy")  # those whose numbers reach an answer
PREFIX = "answers-"
KEPT = 3  # folders, so that a few installations can share one cache


def inputs() -> list[Path]:
    """Every file on which an answer from a bundled recipe can depend."""
    code = sorted(Path(workbench.__file__).parent.rglob("*.py"))
    return [*code, *bundled("recipes").values(), *bundled("datasets").values()]


@cache
def fingerprint() -> str:
    """A hash that changes with the code, a bundled file, Python or a library."""
    digest = hashlib.sha256(repr([sys.version, *map(version, LIBRARIES)]).encode())
    for path in inputs():
        digest.update(path.name.encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:24]


def folder() -> Path:
    """The cache folder of this installation. It may not exist."""
    return user_cache_path("valence-workbench", appauthor=False) / f"{PREFIX}{fingerprint()}"


def has_a_place() -> bool:
    """Whether there is anywhere to keep a cache. A user with no home folder, as in a container, has none."""
    try:
        return folder().is_absolute()
    except RuntimeError:
        return False


def make_folder() -> None:
    """Make this installation's cache folder.

    Those of other installations, or of earlier versions, are removed but for the newest.
    """
    if folder().is_dir():
        return
    with suppress(OSError):
        folder().mkdir(parents=True)
        newest_first = sorted(folder().parent.glob(f"{PREFIX}*"), key=os.path.getmtime, reverse=True)
        for old in newest_first[KEPT:]:
            shutil.rmtree(old, ignore_errors=True)


def _path(question: str) -> Path:
    return folder() / f"{hashlib.sha256(ascii(question).encode()).hexdigest()[:24]}.jsonl"


def _checksum(question: str, content: bytes) -> bytes:
    """The checksum of a file's `content` and its `question`, so that it fails for a file in the wrong place."""
    return json.dumps(hashlib.sha256(ascii([fingerprint(), question]).encode() + content).hexdigest()).encode()


def read(question: str) -> Any:
    """The plain data that were kept for a `question`, or None."""
    try:
        checksum, _, content = _path(question).read_bytes().partition(b"\n")
    except OSError:
        return None
    return json.loads(content) if checksum == _checksum(question, content) else None


def write(question: str, answer: Any) -> bool:
    """Keep an `answer`, and say whether that was possible. Another process sees all of it or none."""
    content = json.dumps(answer, separators=(",", ":")).encode()
    draft = folder() / f"{uuid.uuid4().hex}.draft"
    try:
        draft.write_bytes(_checksum(question, content) + b"\n" + content)
        draft.replace(_path(question))
    except OSError:
        with suppress(OSError):
            draft.unlink()
        return False
    return True
