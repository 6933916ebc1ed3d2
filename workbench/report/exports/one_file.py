"""Writing one file that a user has named."""

from pathlib import Path

from workbench.errors import InputError


def write_file(path: Path, content: bytes) -> None:
    """Put this `content` at `path`."""
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}). Choose another place.") from None
