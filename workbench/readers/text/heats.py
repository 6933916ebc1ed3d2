"""The names of a heat of formation: ΔfH°(0 K), ΔH°f,298, delta-f H, Hf(298.15 K), enthalpy of formation at 0 K."""

import re

from workbench.readers.text.typography import plain

COLD, WARM = "dHf0", "dHf298"
NO_TEMPERATURE = "dHf"  # the two differ by up to 20 kJ/mol, so neither is ever assumed

_WORDS = r"(?:standard |gas[- ]phase )*(?:heats?|enthalp(?:y|ies)) of formation"
_STANDARD = r"(?:\^?(?:circ|[°ºo⦵⊖])|\^0)"  # a raised 0 is the sign of the standard state, and no temperature
_SYMBOL = rf"(?:EoF|(?:delta|d)[-_ ]?f[_ ]?H|(?:(?:delta|d)[_ ]?)?H_?{_STANDARD}?[_ ]?\(?f(?:orm|g)?\)?)"
_AT = r"[\s_,(\[]*(?:g[,)\s_(]*)?(?:at |T ?= ?)?"
_TEMPERATURE = r"(?P<kelvin>0|298(?:\.15)?)(?![\d.]) ?K?(?![a-z])[)\]]?"
_NAME = re.compile(
    rf"(?:{_WORDS}|{_SYMBOL})_?{_STANDARD}?(?:0(?= ?\(\d))?(?:[ _]?gas)?"
    rf"(?:{_AT}{_TEMPERATURE})?{_STANDARD}?(?![a-z])",
    re.IGNORECASE,
)


def _kind(kelvin: str | None) -> str:
    return NO_TEMPERATURE if kelvin is None else COLD if kelvin == "0" else WARM


def heat_at_the_start(text: str) -> tuple[str, str] | None:
    """The kind of heat that a `text` begins with, and the rest of the text."""
    found = _NAME.match(text := plain(text))
    return (_kind(found["kelvin"]), text[found.end() :]) if found else None


def heat_in_a_title(title: str) -> str | None:
    """The kind of heat that a `title` announces within its first words. One that it only cites comes later."""
    words = plain(title).lstrip("#").split()
    for first in range(3):
        if any(word.lower() in ("from", "using", "via") for word in words[:first]):
            break
        if heat_at_the_start(" ".join(words[first:])):
            kelvins = set(re.findall(r"(?<![\d.])(0|298)(?:\.15)? ?K\b", " ".join(words)))
            return _kind(kelvins.pop() if len(kelvins) == 1 else None)
    return None
