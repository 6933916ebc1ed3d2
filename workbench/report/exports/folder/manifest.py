"""The names of a result folder's files, and the manifest that lists them with their checksums."""

import hashlib
import json
import re
from pathlib import Path

MANIFEST, RESULT, RECIPE = "manifest.json", "result.json", "recipe.yaml"
NOTES, MOLECULES = "notes.json", "molecules.json"  # folders of version 0.2.0 and before have neither
PREVIOUS, STAGING, LOCK = ".workbench-previous", ".workbench-staging", ".workbench-lock"
_OUR_NAME = re.compile(r"((figures|inputs)/)?\w[\w.+-]*", re.ASCII)  # so that no manifest can point outside


def checksum(content: bytes) -> str:
    """What the manifest has for a file of this `content`."""
    return hashlib.sha256(content).hexdigest()


def listed_files(folder: Path) -> dict[str, str]:
    """The checksum of each file in the manifest of a `folder`, by name. Empty if it has none that can be read."""
    try:
        found = json.loads((folder / MANIFEST).read_bytes())["workbench_files"]
        return {name: digest for name, digest in found.items() if _OUR_NAME.fullmatch(name)}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def is_linked(folder: Path, name: str) -> bool:
    """Whether the file of this `name` is a link or lies in one, and so may be outside its `folder`."""
    return (folder / name).is_symlink() or ("/" in name and (folder / name).parent.is_symlink())


def current(folder: Path) -> Path:
    """Where the folder's whole result stands."""
    return folder / PREVIOUS if (folder / PREVIOUS).is_dir() else folder
