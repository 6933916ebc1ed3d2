"""Where bytes come from: a path, a bundled name, or a DataFrame. Each file is read once, and kept as it was read."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from workbench.core.notes import Note
from workbench.errors import InputError, nearest, quoted
from workbench.readers.text.encodings import WESTERN, encoding_of

TABLE_BYTES = 20 * 2**20
RECIPE_BYTES = 2**20
FORMER_NAMES = {"radical-atlas": "atlas"}  # its minima are now the second baseline of that recipe
BACKSLASHES = "Write a path with / in place of \\, or put it in single quotes"


@dataclass(frozen=True)
class Source:
    name: str  # as messages show it
    content: bytes
    path: Path | None = None
    atom: str | None = None  # what the file does not say of itself
    molecule: str | None = None
    unit: str | None = None
    sheet: str | None = None
    columns: tuple[tuple[str, str], ...] = ()  # a header or a column's number, and what that column is
    only: str | None = None  # what a recipe says of its use
    background: bool = False
    bundled: bool = False

    @property
    def file(self) -> str:
        """The file's name in a note, which stays the same when a result folder is run again."""
        return self.short_name + self.path.suffix if self.path and self.short_name != "table" else "The table"

    @property
    def short_name(self) -> str:
        """The file's name without a suffix, which is the same for the file and for its copy in a result folder."""
        return re.sub(r"^\w+-\d+-(?=.)", "", self.path.stem) if self.path else "a table"


def bundled(kind: str) -> dict[str, Path]:
    """The bundled `recipes` or `datasets` by name. A wheel holds them in the package, a checkout beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "bundled" / kind if (package / "bundled").is_dir() else package.parent / kind
    found = {path.stem: path for path in folder.glob("*.yaml" if kind == "recipes" else "*.csv")}
    found |= {old: found[name] for old, name in FORMER_NAMES.items() if name in found}
    return dict(sorted(found.items()))


def bundled_lines(dataset: str) -> list[dict[str, str]]:
    """The rows of a bundled `dataset` as text, by their headers. It is for our own tables, which need no checks."""
    lines = bundled("datasets")[dataset].read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def open_source(name: str, folder: Path | None, kind: str) -> Source:
    """A file from `folder`, or else the bundled one of that name. With no folder, only what is bundled."""
    ours, limit = bundled(kind), RECIPE_BYTES if kind == "recipes" else TABLE_BYTES
    try:
        path = folder / Path(name).expanduser() if folder else None
        if path is None or not path.is_file():
            if name in ours:
                return Source(f"{name} (bundled)", ours[name].read_bytes(), ours[name], bundled=True)
            assert path is not None
            if path.exists():
                raise InputError(f"{name} is not an ordinary file. Name a file.")
            if not name.isprintable():  # in double quotes, YAML reads the \t of C:\table.csv as a tab
                raise InputError(f"{quoted(name)} is not a file. {BACKSLASHES}.")
            beside = [str(Path(name).with_name(p.name)) for p in path.parent.glob("*.*")] if Path(name).name else []
            raise InputError(
                f"{name} is neither a file nor one of the bundled {kind}. {nearest(name, [*ours, *beside])}"
            )
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except InputError:
        raise
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"{name} cannot be read ({getattr(error, 'strerror', error)}). Check the path.") from None
    if len(content) > limit:
        raise InputError(f"{name} is larger than the limit of {limit // 2**20} MB. Cut it down to what the fit needs.")
    return Source(name, content, path)


def decode(source: Source) -> str:
    """The text, with every line end as \\n."""
    encoding = encoding_of(source.content)
    try:
        text = source.content.decode(encoding, "replace" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(
            f"{source.name} is not text in UTF-8, UTF-16 or a known code page. Save it as UTF-8 text, or a table as "
            f".xlsx."
        )
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").rstrip("\x1a")


def encoding_notes(source: Source) -> list[Note]:
    """A code page is only a guess, so it is named, unless it is the usual western one."""
    encoding = encoding_of(source.content)
    text = f"{source.file} is not Unicode, and is read as {encoding}. If that is wrong, save it as UTF-8."
    return [] if encoding.startswith(("utf", WESTERN)) else [Note("encoding", text)]
