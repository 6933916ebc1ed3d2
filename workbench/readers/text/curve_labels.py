"""The label of a computed curve. Programs add what tables of levels do not: a root at the end, or a component."""

import re
from dataclasses import replace
from functools import lru_cache

from workbench.errors import InputError
from workbench.readers.text.labels import Label, parse_label
from workbench.readers.text.typography import plain

_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4, "V": 5}
_ROOT = re.compile(r"(.+?)(?: ?\((\d\d?|II|III|IV|V)\)|[ _](I|II|III|IV|V))")
# Of a degenerate state: Π_x and Π_y, Δ_xy and Δ_x2-y2, or their symmetries in C2v or Cs.
_COMPONENT = re.compile(r"(.+?(?:pi|delta))[ _^]?\(?(?:x|y|xy|x\^?2-y\^?2|[-+]|[ab][12]|a'{1,2})\)?", re.IGNORECASE)


@lru_cache(maxsize=4096)
def curve_label(text: str) -> Label:
    """The state that a `text` names, as in X 2Pi, 2Pi(2), 2Pi(II) or 2Pi_x."""
    name, root = plain(text[:200]), None
    if found := _ROOT.fullmatch(name):
        name, number = found[1], found[2] or found[3]
        root = _ROMAN.get(number) or int(number)
    if found := _COMPONENT.fullmatch(name):
        name = found[1]
    label = parse_label(name)
    if root == 0 or (root and label.root not in (None, root)):
        raise InputError(f"the root of {text} cannot be {root}. Count from 1, the lowest state of that symmetry.")
    return replace(label, root=root or label.root)


def find_curve_label(text: str) -> Label | None:
    """The state that a `text` names, or None if it names none."""
    try:
        return curve_label(text)
    except InputError:
        return None
