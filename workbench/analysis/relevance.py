"""Which atoms a remark is about, so that an answer can leave out what concerns others.

It is read from the remark's words, as that is all that a stored result has.
"""

import re
from collections.abc import Collection, Mapping

_END_OF_SUBJECT = re.compile(r":| keeps| are the bundled")


def _subjects(text: str, atoms: Mapping[str, str]) -> set[str]:
    """Those whose molecules it names, and those that it begins with."""
    words = set(re.split(r"[\s,;:()]+|\.(?:\s|$)", text))
    opening = set(re.split(r"[\s,]+", _END_OF_SUBJECT.split(text)[0]))
    named = {atom for molecule, atom in atoms.items() if molecule in words}
    return named or {atom for atom in atoms.values() if atom in opening}


def concerning(texts: list[str], wanted: Collection[str], atoms: Mapping[str, str]) -> list[str]:
    """The `texts` that are about a `wanted` atom, or about none. `atoms` has each molecule's, by its name."""
    return [text for text in texts if not (about := _subjects(text, atoms)) or not about.isdisjoint(wanted)]
