"""The names of the integrals as symbols: J_s_sigma is J with the subscript sσ."""

import re
from collections.abc import Callable

from workbench.core.integrals import INTEGRALS, Kind

_GREEK = {"sigma": "σ", "pi": "π"}
# A pure number such as term_scale is named in words, and has no symbol.
_IN_WORDS = {name for name, each in INTEGRALS.items() if each.kind is Kind.SHIFT and not each.is_energy}
_WITH_SUBSCRIPTS = [name for name in INTEGRALS if re.search(r"[_\d]", name) and name not in _IN_WORDS]
_NAMES = re.compile(rf"(?<![\w-])(?<!--set )({'|'.join(sorted(_WITH_SUBSCRIPTS, key=len, reverse=True))})\b")


def symbol_parts(name: str) -> tuple[str, str]:
    """The letter and the subscript of the integral of this `name`."""
    head, *rest = re.sub(r"^([FG])(\d)", r"\1_\2", name).split("_")
    return head, "".join(_GREEK.get(part, part) for part in rest)


def typeset(text: str, written: Callable[[str, str], str], plain: Callable[[str], str] = str) -> str:
    """A `text` with each integral in it `written` from its letter and its subscript, and the rest made `plain`."""
    pieces = _NAMES.split(text)
    return "".join(written(*symbol_parts(piece)) if index % 2 else plain(piece) for index, piece in enumerate(pieces))
