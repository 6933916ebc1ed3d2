"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from workbench.errors import InputError, quoted
from workbench.readers.text.typography import plain
from workbench.readers.text.units import find_unit

BLANKS = frozenset({"", "-", "--", "–", "—", "−", "?", "na", "n/a", "n.a.", "null", "none"})
BLANKS |= {"nan", "<na>", "#n/a", "#na", "n.d.", ".", "..", "...", "…", "⋯", "---"}

_MANTISSA = r"(?:\d[\d.,' ]*\d|\d|)(?:[.,]\d*)?"
_NUMBER = re.compile(
    rf"(?P<about>[~≈]?) ?(?P<sign>[-+]?) ?(?P<digits>{_MANTISSA})(?: ?\((?P<last>\d+)\))?"
    r"(?:[eEdD](?P<exponent>[-+]?\d+)| ?[x×*·] ?10\^(?P<power>[-+]?\d+))?"
    r"(?: ?(?:±|\+/?-) ?(?P<error>[\d.,]+))? ?(?P<unit>[^\d\s.,].*)?",
    re.ASCII,
)
_SIMPLE = re.compile(r"-?\d{1,20}(\.\d{1,20})?", re.ASCII)
# A raised mark, a reference in brackets, a dagger, a footnote's letter or number, or a quality letter of Huber &
# Herzberg's. The letters k and m could be multipliers, and x, y and z stand for unknown offsets.
_MARK = r" ?\^[\w,*†‡()]+| ?\[\d+\]| ?[*†‡§]+| ?[a-jln-w]\)?| [ZHRVQ]{1,2}| \d{1,2}"
_MARKED = re.compile(rf"(?P<number>.*?[\d)\]])(?P<marks>(?:{_MARK}){{1,3}})")
_THOUSANDS = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:\{mark}\d{{3}})+") for mark in ".,"}


class Exact(str):
    """The text of a number that came from a workbook's numeric cell, whose decimal point is beyond doubt."""


@dataclass(frozen=True)
class Number:
    value: float
    error: float | None = None  # from 5844(20) or 5844 ± 20
    doubtful: bool = False  # Huber & Herzberg's (5844)
    unit: str | None = None
    marked: bool = False  # a footnote's mark followed it
    rounding: float = field(default=0.0, compare=False)  # half a unit of its last printed digit


def is_blank(text: str) -> bool:
    """Whether a `text` stands for no value."""
    return text.lower() in BLANKS


def refuse_an_unsigned_bracket(text: str) -> None:
    """Refuse a `text` such as (3.5) as an energy that may have either sign."""
    if re.match(r"\(\s*[\d.,]", text):
        raise InputError(f"{text} could be an uncertain energy or an accountant's negative one. Write its sign.")


def without_marks(text: str) -> str:
    """A printed number less the footnote marks and quality letters that follow it."""
    found = _MARKED.fullmatch(plain(text[:101]))
    if not found:
        return text
    is_power = found["marks"].startswith("^") and re.search(r"(?<![\d.])10$", found["number"])
    is_group = re.fullmatch(r"-?[1-9]\d{0,2}", found["number"]) and re.match(r" \d", found["marks"])  # 26 04
    return text if is_power or is_group else found["number"]


def size_of(text: str) -> float | None:
    """The number in a `text`, whatever marks it has. It is for judging a column, and never for fitting."""
    for candidate in (text, without_marks(text).strip("[]")):
        for mark in ".,":
            with suppress(InputError):
                return parse_number(candidate, mark).value
    return None


def _is_decimal(mark: str, cell: str) -> bool:
    found = None if isinstance(cell, Exact) else re.search(r"(\d*)([.,])(\d+)(?![\d.,])", cell[:60])
    return found is not None and found[2] == mark and not _THOUSANDS[mark].fullmatch(found[0])


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells use in a way that can only be a decimal mark."""
    cells = list(cells)
    return {mark for mark in ".," if any(_is_decimal(mark, cell) for cell in cells if mark in cell)}


def _decimal(digits: str, mark: str | None) -> str:
    """Python's spelling of `digits`. `mark` decides 1,234 and 1.234; None leaves both in doubt."""
    if " " in digits or "'" in digits:
        if not re.fullmatch(r"\d{1,3}(?:[ ']\d{3})*(?:[.,](?:\d{3} )*\d+)?", digits):
            raise ValueError
        return re.sub("[ ']", "", digits).replace(",", ".")
    used = [c for c in digits if c in ".,"]
    if len(used) == 1:
        if used[0] != mark and _THOUSANDS[used[0]].fullmatch(digits):
            small, large = digits.replace(",", "."), digits.replace(used[0], "")
            raise InputError(
                f"{quoted(digits)} is ambiguous: it could be {small} or {large}. Write {large} with no thousands "
                f"separator, or {digits}0 if that is a decimal mark."
            )
        return digits.replace(",", ".")
    if not used:
        return digits
    whole, _, fraction = (digits, "", "") if used[0] == used[-1] else digits.rpartition(used[-1])
    if not _THOUSANDS[used[0]].fullmatch(whole):
        raise ValueError
    return f"{whole.replace(used[0], '')}.{fraction}"


@lru_cache(maxsize=1024, typed=True)  # every curve of a table has the same lengths
def parse_number(text: str, mark: str | None = ".") -> Number:
    """The number in a `text` whose decimal `mark` is this, or with None is not known."""
    mark = "." if isinstance(text, Exact) else mark
    if mark == "." and _SIMPLE.fullmatch(text):  # as nearly every cell of a long table is
        return Number(float(text), rounding=0.5 * 10.0 ** -len(text.partition(".")[2]))
    body = plain(text[:101]).lstrip("'")
    if body.startswith("["):
        raise InputError(
            f"{quoted(text)} is in square brackets, which in Huber & Herzberg mark a different quantity: that of the "
            f"lowest vibrational level (T0, r0), not the equilibrium one. Remove them; for an energy, set kind to T0."
        )
    doubtful = body.startswith("(") and body.endswith(")")
    found = _NUMBER.fullmatch(body[1:-1].strip() if doubtful else body)
    try:
        if not found or len(text) > 100 or (found["unit"] and not find_unit(found["unit"])):
            raise ValueError
        digits, exponent = _decimal(found["digits"], mark), int(found["exponent"] or found["power"] or 0)
        value = float(f"{found['sign']}{digits}e{exponent}")
        error = float(_decimal(found["error"], mark)) if found["error"] else None
        last_place = exponent - len(digits.partition(".")[2])
        if found["last"]:
            error = float(f"{found['last']}e{last_place}")
        if not math.isfinite(value + (error or 0)):
            raise ValueError
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{quoted(text)} is not a number. Write one such as -4.18 or 2.3e4.") from None
    unit, rounding = find_unit(found["unit"] or ""), float(f"0.5e{last_place}")
    return Number(value, error, doubtful or bool(found["about"]), unit, rounding=rounding)
