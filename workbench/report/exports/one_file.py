"""Writing one file that a user has named."""

from pathlib import Path

from workbench.errors import InputError


def write_file(path: Path, content: bytes, with_its_folders: bool = False) -> None:
    """Put this `content` at `path`."""
    try:
        if with_its_folders:
            path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
