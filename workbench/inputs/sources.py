"""Where bytes come from: a path, a bundled name, or a DataFrame. Each file is read once, and kept as it was read."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from workbench.errors import InputError, nearest

TABLE_BYTES = 20 * 2**20
RECIPE_BYTES = 2**20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Source:
    name: str  # as messages show it
    content: bytes
    path: Path | None = None
    atom: str | None = None  # what the file does not say of itself
    molecule: str | None = None
    unit: str | None = None
    sheet: str | None = None
    only: str | None = None  # what a recipe says of its use
    background: bool = False

    @property
    def short_name(self) -> str:
        """The same whether it is read where it first was, or from its copy in a result folder."""
        return re.sub(r"^\w+-\d+-(?=.)", "", self.path.stem) if self.path else "a table"


def bundled(kind: str) -> dict[str, Path]:
    """The bundled `recipes` or `datasets` by name. A wheel holds them in the package, a checkout beside it."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "bundled" / kind if (package / "bundled").is_dir() else package.parent / kind
    return {path.stem: path for path in sorted(folder.glob("*.yaml" if kind == "recipes" else "*.csv"))}


def open_source(name: str, folder: Path | None, kind: str) -> Source:
    """A file from `folder`, or else the bundled one of that name. With no folder, only what is bundled."""
    ours, limit = bundled(kind), RECIPE_BYTES if kind == "recipes" else TABLE_BYTES
    try:
        path = folder / Path(name).expanduser() if folder else None
        if path is None or not path.is_file():
            if name in ours:
                return Source(f"{name} (bundled)", ours[name].read_bytes(), ours[name])
            assert path is not None
            if path.exists():
                raise InputError(f"{name} is not an ordinary file. Name a file.")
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
    content = source.content
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and content[:200].count(0) > len(content[:200]) / 4:  # UTF-16 without its mark
        encodings = ["utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8-sig", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError(
        f"{source.name} is not text in UTF-8, UTF-16 or cp1252. Save it as UTF-8 text, or a table as .xlsx."
    )
