"""A result folder read again, whichever release wrote it.

A reader takes no lock, as it may not be allowed to write. It reads again if a writer came between.
"""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from workbench.core.integrals import INTEGRALS
from workbench.errors import InputError
from workbench.readers.text.formulas import parse_molecule
from workbench.records.answer import MoleculeReport
from workbench.records.common import FORMAT, MEASURED, energy_unit
from workbench.records.fit import FitRecord
from workbench.report.exports.folder import stored_notes
from workbench.report.exports.folder.manifest import (
    MOLECULES,
    NOTES,
    RECIPE,
    RESULT,
    current,
    is_linked,
    listed_files,
)

MOST_READS = 20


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


def _read_kept_files(folder: Path) -> dict[str, bytes]:
    """The files that a result takes along from its `folder`, by name: the recipe, the tables and molecules.json."""
    folder, kept = current(folder), {}
    for name in listed_files(folder):
        is_wanted = name in (RECIPE, MOLECULES) or name.startswith("inputs/")
        if is_wanted and (folder / name).is_file() and not is_linked(folder, name):
            kept[name] = (folder / name).read_bytes()
    return kept


def _with_standing(row: dict[str, Any]) -> dict[str, Any]:
    """A row of version 0.3.0 has no standing, and is measured or not."""
    return {"standing": MEASURED} | row if row.get("measured") is True else row


def molecule_reports_in(content: bytes) -> list[MoleculeReport]:
    """The reports in the `content` of molecules.json. Their notes are left out, as no page of a folder shows them."""
    try:
        reports = json.loads(content, object_hook=_with_standing)
        for record in (record for report in reports for record in report.values() if record):
            record |= {"warnings": [], "notes": []}
        return TypeAdapter(list[MoleculeReport]).validate_python(reports)
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise InputError(f"the {MOLECULES} of this result is damaged. Delete it, and load the folder again.") from None


def _unreadable(folder: Path, error: OSError) -> InputError:
    return InputError(f"{error.filename or folder} cannot be read ({error.strerror}). Check its permissions.")


def holds_a_result(folder: Path) -> bool:
    """Whether a `folder` is a result folder."""
    try:
        return (current(folder) / RESULT).exists() or (folder / RESULT).exists()
    except OSError as error:
        raise _unreadable(folder, error) from None


def _stamp(folder: Path) -> tuple[Path, dict[str, str]]:
    return current(folder), listed_files(current(folder))


def read_folder(folder: Path) -> tuple[FitRecord, dict[str, bytes]]:
    """The result in a `folder`, and the files that it takes along."""
    try:
        for _ in range(MOST_READS):
            before = _stamp(folder)
            with suppress(OSError, InputError):
                found = _read_record(folder), _read_kept_files(folder)
                if _stamp(folder) == before:
                    return found
            if _stamp(folder) == before:
                break
        return _read_record(folder), _read_kept_files(folder)  # no writer is to blame, so let the fault be seen
    except OSError as error:
        raise _unreadable(folder, error) from None


def damaged(folder: Path) -> InputError:
    """The error for a `folder` whose result cannot be understood."""
    return InputError(f"{folder / RESULT} is damaged. To make it again, run: workbench fit {folder} --out NEW-FOLDER")
