"""The solved atlas, kept in the user's cache folder: one file for each state of the code and its inputs.

A file has a line with a checksum, and then a pickle. One that cannot be read, or fails its checksum, counts as absent.
"""

import copyreg
import hashlib
import io
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

import workbench
from workbench.analysis.overview import Analysis
from workbench.readers.sources import bundled

LIBRARIES = ("lmfit", "numpy", "periodictable", "pydantic", "scipy")  # those whose numbers or objects are kept
KEPT = 3  # files, so that a few installations can share one cache
# Beside our own classes, a file may name only these: the makers of arrays, splines and paths.
BUILDERS = {
    "numpy": {"_frombuffer", "_reconstruct", "dtype", "ndarray", "scalar"},
    "scipy": {"BSpline", "asarray"},
    "pathlib": {"Path", "PosixPath", "WindowsPath"},
    "builtins": {"slice"},
}
SLOW = {"sizes"}  # what could be calculated again, but is small and takes a second
_IS_OFF: ContextVar[bool] = ContextVar("is_off", default=False)


@contextmanager
def switched_off(is_off: bool) -> Iterator[None]:
    """A context in which nothing is read or kept, if `is_off`. WORKBENCH_NO_CACHE does the same for a process."""
    before = _IS_OFF.set(is_off)
    try:
        yield
    finally:
        _IS_OFF.reset(before)


def inputs() -> list[Path]:
    """Every file on which the atlas can depend."""
    code = sorted(Path(workbench.__file__).parent.rglob("*.py"))
    return [*code, *bundled("recipes").values(), *bundled("datasets").values()]


@cache
def fingerprint() -> str:
    """A hash that changes with the code, a bundled file, Python or a library."""
    digest = hashlib.sha256(repr([sys.version, workbench.__file__, *map(version, LIBRARIES)]).encode())
    for each in inputs():
        digest.update(each.name.encode() + hashlib.sha256(each.read_bytes()).digest())
    return digest.hexdigest()[:24]


def path() -> Path | None:
    """This installation's file. None if the cache is off, or if the user has no home folder, as in a container."""
    if _IS_OFF.get() or os.environ.get("WORKBENCH_NO_CACHE", "").lower() not in ("", "0", "false", "no", "off"):
        return None
    try:
        folder = user_cache_path("valence-workbench", appauthor=False)
    except RuntimeError:
        return None
    return folder / f"atlas-{fingerprint()}.pickle" if folder.is_absolute() else None


class _Writer(pickle.Pickler):
    """Leaves out what our objects can calculate again when they are asked, which is most of their size."""

    def reducer_override(self, thing: Any) -> Any:
        kind = type(thing)
        if not kind.__module__.startswith("workbench.") or kind is Analysis or not hasattr(thing, "__dict__"):
            return NotImplemented
        derived = {name for name in vars(thing) if isinstance(getattr(kind, name, None), cached_property)}
        state = {name: each for name, each in vars(thing).items() if name not in derived - SLOW}
        return (copyreg.__newobj__, (kind,), state) if derived else NotImplemented  # type: ignore[attr-defined]


class _Reader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        package = module.partition(".")[0]
        if name in BUILDERS.get(package, ()):
            return super().find_class(module, name)
        found = super().find_class(module, name) if package == "workbench" else None
        if not (isinstance(found, type) and found.__module__ == module):
            raise pickle.UnpicklingError(f"{module}.{name} is no part of a fit")
        return found


def _checksum(content: bytes) -> bytes:
    return hashlib.blake2b(content, key=fingerprint().encode()).hexdigest().encode()


def _read(file: Path) -> Analysis | None:
    with suppress(OSError, pickle.UnpicklingError), file.open("rb") as stream:
        checksum, content = stream.readline().strip(), stream.read()
        return _Reader(io.BytesIO(content)).load() if checksum == _checksum(content) else None
    return None


def _write(file: Path, analysis: Analysis) -> None:
    """Another process sees all of the `file` or none. Those of other installations go, but for the newest."""
    content, draft = io.BytesIO(), file.with_name(f"{uuid.uuid4().hex}.draft")
    _Writer(content, pickle.HIGHEST_PROTOCOL).dump(analysis)
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_checksum(content.getvalue()) + b"\n" + content.getvalue())
        draft.replace(file)
        for old in sorted(file.parent.glob("atlas-*.pickle"), key=os.path.getmtime, reverse=True)[KEPT:]:
            old.unlink()
    with suppress(OSError):
        draft.unlink()


def kept(file: Path | None, solve: Callable[[], Analysis]) -> Analysis:
    """The atlas in a `file`, or else the one that `solve` gives, which is then kept there."""
    if file is None:
        return solve()
    if (analysis := _read(file)) is None:
        analysis = solve().without_lmfit()
        _ = analysis.best  # solved now, so that it is kept too
        _write(file, analysis)
    return analysis
