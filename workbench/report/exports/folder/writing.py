"""A result folder on disk: written whole or not at all, and never over a file that is not ours.

manifest.json lists our files with their checksums. While they are being replaced, a whole copy of the earlier result
stands in PREVIOUS. Readers use that copy if it is there, and the next writer puts it back first. Writers
take turns by a lock.
"""

import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.errors import InputError, listed
from workbench.records.common import FORMAT
from workbench.report.exports.folder.manifest import (
    LOCK,
    MANIFEST,
    PREVIOUS,
    STAGING,
    checksum,
    is_linked,
    listed_files,
)

LONGEST_WAIT = 120  # seconds for another writer, which needs a few


def _intact(folder: Path, checksums: Mapping[str, str]) -> list[str]:
    """The names of the files in a `folder` that have these `checksums`."""
    files = [name for name in checksums if (folder / name).is_file() and not is_linked(folder, name)]
    return [name for name in files if checksum((folder / name).read_bytes()) == checksums[name]]


def _ours(folder: Path) -> list[str]:
    """The files that are still exactly as we wrote them."""
    listing = listed_files(folder)
    return [*_intact(folder, listing), MANIFEST] if listing else []


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(exist_ok=True)
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _move_in(folder: Path, staged: Path, names: list[str], stale: list[str]) -> None:
    for name in names:
        (folder / name).parent.mkdir(exist_ok=True)
        os.replace(staged / name, folder / name)
    for name in set(stale) - set(names):
        (folder / name).unlink(missing_ok=True)


def _recover(folder: Path) -> None:
    """Undo a replacement that did not finish."""
    previous, staging = folder / PREVIOUS, folder / STAGING
    shutil.rmtree(staging, ignore_errors=True)
    if not previous.is_dir():
        return
    staging.mkdir()
    arrived, back = _intact(folder, listed_files(previous / "coming")), []  # what was on its way in is ours too
    for name in _ours(previous):
        may_be_written = name in (*arrived, MANIFEST) or not (folder / name).exists()
        if may_be_written and not is_linked(folder, name):
            _write(staging / name, (previous / name).read_bytes())
            back.append(name)
    _move_in(folder, staging, back, [*arrived, MANIFEST] if listed_files(folder) else arrived)
    previous.rename(staging / "old")
    shutil.rmtree(staging)


def _replace(folder: Path, files: Mapping[str, bytes]) -> None:
    previous, staging, ours = folder / PREVIOUS, folder / STAGING, _ours(folder)
    blocked = [name for name in files if (folder / name).parent.is_file() or is_linked(folder, name)]
    if taken := blocked + [name for name in files if os.path.lexists(folder / name) and name not in ours]:
        raise InputError(
            f"{folder} holds {listed(taken)}, which the workbench did not write, or which changed since. Nothing was "
            f"overwritten. Choose another folder, or move these."
        )
    (staging / "old").mkdir(parents=True)
    for name, content in files.items():
        _write(staging / name, content)
    for name in ours:
        _write(staging / "old" / name, (folder / name).read_bytes())
    _write(staging / "old" / "coming" / MANIFEST, files[MANIFEST])
    (staging / "old").rename(previous)
    _move_in(folder, staging, list(files), ours)
    previous.rename(staging / "old")  # from this instant the new result is the one that counts


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    try:
        with FileLock(folder / LOCK, timeout=LONGEST_WAIT):
            try:
                yield
            finally:
                with suppress(OSError):  # filelock sees that the file has gone, and a waiting writer takes a new one
                    (folder / LOCK).unlink()
    except Timeout:
        raise InputError(f"another run is still writing to {folder}. Wait for it, or choose another folder.") from None


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Replace the result in a `folder` by these `files`, all or none."""
    manifest = {"format": FORMAT, "workbench_files": {name: checksum(content) for name, content in files.items()}}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any((folder / name).is_symlink() for name in (PREVIOUS, STAGING, LOCK)):
            raise InputError(f"{folder} holds a link named {PREVIOUS}, {STAGING} or {LOCK}. Choose another folder.")
        with _locked(folder):
            _recover(folder)
            try:
                _replace(folder, {**files, MANIFEST: json.dumps(manifest, indent=1).encode()})
            finally:
                _recover(folder)
    except OSError as error:
        raise InputError(
            f"the result cannot be written to {folder} ({error.strerror}). Choose another folder."
        ) from None
