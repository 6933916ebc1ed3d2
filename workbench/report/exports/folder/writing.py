"""A result folder on disk: written whole or not at all, and never over a file that is not ours.

manifest.json lists our files with their checksums. While they are being replaced, a whole copy of the earlier result
stands in PREVIOUS. Readers use that copy if it is there, and the next writer puts it back first. Writers
take turns by a lock. A reader takes none, as it may not be allowed to write, and reads again if a writer came between.
"""

import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from workbench.core.integrals import INTEGRALS
from workbench.errors import InputError, listed
from workbench.readers.text.formulas import parse_molecule
from workbench.records.common import FORMAT, energy_unit
from workbench.records.fit import FitRecord
from workbench.report.exports.folder import stored_notes

MANIFEST, RESULT, RECIPE, NOTES = "manifest.json", "result.json", "recipe.yaml", "notes.json"
PREVIOUS, STAGING, LOCK = ".workbench-previous", ".workbench-staging", ".workbench-lock"
LONGEST_WAIT = 120  # seconds for another writer, which needs a few
MOST_READS = 20
_OUR_NAME = re.compile(r"((figures|inputs)/)?\w[\w.+-]*", re.ASCII)  # so that no manifest can point outside


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _manifest(folder: Path) -> dict[str, str]:
    try:
        found = json.loads((folder / MANIFEST).read_bytes())["workbench_files"]
        return {name: checksum for name, checksum in found.items() if _OUR_NAME.fullmatch(name)}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def _is_linked(folder: Path, name: str) -> bool:
    return (folder / name).is_symlink() or ("/" in name and (folder / name).parent.is_symlink())


def _ours(folder: Path) -> list[str]:
    """The files that are still exactly as we wrote them."""
    listing = _manifest(folder)
    files = [name for name in listing if (folder / name).is_file() and not _is_linked(folder, name)]
    unchanged = [name for name in files if _checksum((folder / name).read_bytes()) == listing[name]]
    return [*unchanged, MANIFEST] if listing else []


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
    if previous.is_dir():
        staging.mkdir()
        # What was on its way in is ours too, if it has the checksum that its own manifest gives it.
        coming, earlier = _manifest(previous / "coming"), _ours(previous)
        own = [name for name in {*coming, *earlier} if not _is_linked(folder, name)]
        arrived = [n for n in own if (folder / n).is_file() and _checksum((folder / n).read_bytes()) == coming.get(n)]
        back = [
            name for name in earlier if name in own and (name in (*arrived, MANIFEST) or not (folder / name).exists())
        ]
        for name in back:
            _write(staging / name, (previous / name).read_bytes())
        _move_in(folder, staging, back, [*arrived, MANIFEST] if _manifest(folder) else arrived)
        previous.rename(staging / "old")
        shutil.rmtree(staging)


def _replace(folder: Path, files: Mapping[str, bytes]) -> None:
    previous, staging, ours = folder / PREVIOUS, folder / STAGING, _ours(folder)
    blocked = [name for name in files if (folder / name).parent.is_file() or _is_linked(folder, name)]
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
    manifest = {"format": FORMAT, "workbench_files": {name: _checksum(content) for name, content in files.items()}}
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


def current(folder: Path) -> Path:
    """Where the folder's whole result stands."""
    return folder / PREVIOUS if (folder / PREVIOUS).is_dir() else folder


def read_json(folder: Path) -> Any:
    """The stored result of a `folder` as plain data, if this release reads its format."""
    path = current(folder) / RESULT
    if not path.is_file():
        raise InputError(
            f"{folder} is no result folder: it has no {RESULT}. Make one with workbench fit RECIPE --out DIR."
        )
    try:
        record = json.loads(path.read_bytes())
        version = record["format"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise damaged(folder) from None
    if version != FORMAT:
        raise InputError(
            f"{path} has format {version}, and this release reads format {FORMAT}. Upgrade valence-workbench."
        )
    return record


def stored_changes(folder: Path) -> list[str]:
    """The what-if changes that went into a `folder`. A damaged result has none, as a refit is the way to mend it."""
    try:
        return TypeAdapter(list[str]).validate_python(read_json(folder)["changes"])
    except (OSError, ValueError, KeyError):
        return []


def _with_fields(stored: Any, record: FitRecord, path: Path) -> dict[str, Any]:
    """The warnings and the notes of a `stored` result, with the fields that the file at `path` has for them."""
    known = stored_notes.from_json(path.read_bytes()) if path.is_file() else {}
    molecules = {row.molecule: parse_molecule(row.formula) for row in record.molecules}
    found = {}
    for key in ("warnings", "notes"):
        texts = TypeAdapter(list[str]).validate_python(stored[key])
        found[key] = [known.get(text) or stored_notes.from_words(text, molecules) for text in texts]
    return found


def _read_record(folder: Path) -> FitRecord:
    """The stored result of a `folder`. Fields that came after it was written have their defaults."""
    stored = read_json(folder)
    try:
        record = TypeAdapter(FitRecord).validate_python(stored | {"warnings": [], "notes": []})
        record = replace(record, **_with_fields(stored, record, current(folder) / NOTES))
    except (ValueError, LookupError, TypeError):
        raise damaged(folder) from None
    if not record.molecules:
        raise damaged(folder)
    fixed = [row for row in record.integrals if row.status == "fixed" and row.name in INTEGRALS]
    held = {(row.name, row.value or 0.0) for row in fixed}
    has_terms = any(row.settings.uses_measured_terms for row in record.molecules)
    kinds = {row.kind for row in record.observations if row.fit}
    return replace(record, energy_unit=energy_unit(held, kinds, has_terms))  # version 0.1 did not store it


def _read_inputs(folder: Path) -> dict[str, bytes]:
    """The recipe and the tables that a `folder` keeps, by their names in it."""
    folder = current(folder)
    names = [name for name in _manifest(folder) if name == RECIPE or name.startswith("inputs/")]
    return {
        name: (folder / name).read_bytes()
        for name in names
        if (folder / name).is_file() and not _is_linked(folder, name)
    }


def _unreadable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{error.filename or folder} cannot be read ({error.strerror}). Check its permissions.")


def holds_a_result(folder: Path) -> bool:
    """Whether a `folder` is a result folder."""
    try:
        return (current(folder) / RESULT).exists() or (folder / RESULT).exists()
    except OSError as error:
        raise _unreadable(folder, error) from None


def _stamp(folder: Path) -> tuple[Path, dict[str, str]]:
    return current(folder), _manifest(current(folder))


def read_folder(folder: Path) -> tuple[FitRecord, dict[str, bytes]]:
    """The result in a `folder`, and its inputs."""
    try:
        for _ in range(MOST_READS):
            before = _stamp(folder)
            with suppress(OSError, InputError):
                found = _read_record(folder), _read_inputs(folder)
                if _stamp(folder) == before:
                    return found
            if _stamp(folder) == before:
                break
        return _read_record(folder), _read_inputs(folder)  # no writer is to blame, so let the fault be seen
    except OSError as error:
        raise _unreadable(folder, error) from None


def damaged(folder: Path) -> InputError:
    """The error for a `folder` whose result cannot be understood."""
    return InputError(f"{folder / RESULT} is damaged. To make it again, run: workbench fit {folder} --out NEW-FOLDER")
