"""YAML text as plain data, with the line of every entry.

It is built from the parser's events, so no tag can construct an object, and size is checked before it is paid for.
Scalars follow YAML 1.2: 1e-3 is a number, and NO is text.
"""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from workbench.errors import Problems, RecipeError, quoted
from workbench.readers.sources import BACKSLASHES, Source, decode

DEEPEST = 20
MOST_ENTRIES = 100_000  # with every alias written out
Path = tuple[str | int, ...]

_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_HARMLESS_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq"))}


def _scalar(event: yaml.ScalarEvent) -> object:
    text = event.value
    if event.style or event.tag == "tag:yaml.org,2002:str" or len(text) > 100:
        return text
    if _NUMBER.fullmatch(text):
        return int(text) if text.lstrip("+-").isdigit() else float(text)
    return _WORDS.get(text.lower(), text)


class _Builder:
    def __init__(self, source: Source, events: Iterator[Any], problems: Problems) -> None:
        self.name, self.events, self.problems = source.name, events, problems
        self.lines: dict[Path, int] = {}
        self.anchors: dict[str, tuple[object, int]] = {}
        self.entries = 0

    @staticmethod
    def line(event: Any) -> int:
        return event.start_mark.line + 1

    def refuse(self, event: Any, message: str) -> RecipeError:
        return RecipeError(f"{self.name}, line {self.line(event)}: {message}")

    def node(self, event: Any, path: Path) -> Any:
        before = self.entries
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self.refuse(event, f"the alias *{event.anchor} has no finished anchor above it. Write it out.")
            value, size = self.anchors[event.anchor or ""]
            self.count(event, size)
            return value
        self.count(event, 1 + len(getattr(event, "value", "")) // 100)
        if len(path) > DEEPEST:
            raise self.refuse(event, f"the nesting is deeper than the limit of {DEEPEST} levels. Check the brackets.")
        if event.tag not in _HARMLESS_TAGS:
            raise self.refuse(event, f"a recipe is plain data, and cannot hold the tag {quoted(event.tag)}. Remove it.")
        if isinstance(event, yaml.ScalarEvent):
            value = _scalar(event)
        else:
            value = self.sequence(path) if isinstance(event, yaml.SequenceStartEvent) else self.mapping(path)
        if event.anchor:
            self.anchors[event.anchor] = value, self.entries - before
        return value

    def count(self, event: Any, size: int) -> None:
        self.entries += size
        if self.entries > MOST_ENTRIES:
            raise self.refuse(
                event, f"with its aliases the recipe passes the limit of {MOST_ENTRIES:,} entries. Cut it down."
            )

    def sequence(self, path: Path) -> list[object]:
        items: list[object] = []
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            self.lines[*path, len(items)] = self.line(event)
            items.append(self.node(event, (*path, len(items))))
        return items

    def mapping(self, path: Path) -> dict[str, object]:
        entries: dict[str, Any] = {}
        while not isinstance(event := next(self.events), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self.refuse(event, "a key must be a plain name. Check the brackets and colons.")
            key, line = event.value, self.line(event)
            if key in entries:
                message = (
                    f"the key {quoted(key)} is repeated: it is already on line {self.lines[*path, key]}. Keep one."
                )
                self.problems.add(RecipeError, "", str(self.refuse(event, message)))
            self.lines[*path, key] = line
            entries[key] = self.node(next(self.events), (*path, key))
        merged: Any = entries.get("<<")
        parents = merged if isinstance(merged, list) else [merged]
        if all(isinstance(parent, dict) for parent in parents):
            del entries["<<"]
            for parent in parents:
                entries = {**parent, **entries}
        return entries


def load_yaml(source: Source, problems: Problems) -> tuple[Any, dict[Path, int]]:
    """The data of a `source`, and the line of each entry. Repeated keys go into `problems`."""
    text = decode(source).replace("\xa0", " ")  # pasted from a page, a no-break space would join a key to its value
    events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    builder, documents = _Builder(source, events, problems), []
    try:
        for event in events:
            if isinstance(event, yaml.DocumentStartEvent) and (document := builder.node(next(events), ())) is not None:
                documents.append(document)
                if len(documents) > 1:
                    raise builder.refuse(event, "a second document begins here. Keep one recipe in a file.")
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        opened = error.context_mark.line if error.context_mark else line
        where = f" in what begins on line {opened + 1}" if opened != line else ""
        tabs = "\t" in "".join(text.split("\n")[line : line + 1])
        remedy = (
            "Indent with spaces, not tabs"
            if tabs
            else "Check the indentation and brackets, and quote text with a colon"
        )
        if re.search("escape|hexdecimal|hexadecimal", f"{error.context} {error.problem}"):
            remedy = BACKSLASHES
        raise RecipeError(
            f"{source.name}, line {line + 1}: this is not YAML ({error.problem}{where}). {remedy}."
        ) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise RecipeError(f"{source.name}, line {line}: a control character stands here. Remove it.") from None
    return documents[0] if documents else None, builder.lines
