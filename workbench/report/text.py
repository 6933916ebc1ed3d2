"""Term symbols and rounded numbers, and their fallbacks in ASCII."""

import math
import re
import unicodedata

from uncertainties import ufloat

from workbench.core.atom import TERMS
from workbench.core.integrals import INTEGRALS
from workbench.errors import InputError, listed
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.units import IN_EV, energy_unit
from workbench.records.common import OfState
from workbench.records.curves import BandRow
from workbench.records.fit import Limit, Measured, PredictionRecord

UNKNOWN = "undetermined"

DECIMALS = {
    "eV": 3,
    "cm-1": 0,
    "hartree": 5,
    "kJ/mol": 1,
    "kcal/mol": 2,
    "meV": 0,
    "Ry": 5,
}  # each about a thousandth of an eV
RAISED, LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "₀₁₂₃₄₅₆₇₈₉"
_UP, _DOWN = str.maketrans("0123456789+-", RAISED), str.maketrans("0123456789", LOWERED)
GREEK = {"Sigma": "Σ", "Pi": "Π", "Delta": "Δ", "Phi": "Φ"}
_ASCII = str.maketrans(
    {letter: name for name, letter in GREEK.items()}
    | {
        "†": "+",
        "µ": "u",
        "≤": "<=",
        "≥": ">=",
        "−": "-",
        "–": "-",
        "±": "+/-",
        "′": "'",
        "″": "''",
        "→": "->",
        "°": " deg",
        "Å": "A",
        "√": "sqrt",
        "≈": "~",
    }
    | {"α": "a", "ω": "w", "σ": "sigma", "β": "beta", "γ": "gamma", "Λ": "Lambda", "Ω": "Omega", "∞": "inf"}
    | {"λ": "lambda"}
)


def term_symbol(label: str, root: int = 1, letter: str = "") -> str:
    """3Sigma- as ³Σ⁻. A root above the first stands before it, in brackets."""
    symmetry = label[1:].translate(_DOWN).translate(_UP).replace("''", "″").replace("'", "′").replace("_", "")
    for name, greek in GREEK.items():
        symmetry = symmetry.replace(name, greek)
    return f"{letter} {f'({root})' if root > 1 else ''}{label[0].translate(_UP)}{symmetry}".strip()


def state_of(row: OfState) -> str:
    """The term symbol of a `row`, with its letter and its Ω if it has them."""
    symbol = term_symbol(row.state, row.root, getattr(row, "letter", ""))
    return f"{symbol} {omega_name(getattr(row, 'omega', ''))}".strip()


def kind_of(row: Measured) -> str:
    """What a `row` of data gives."""
    return row.between or row.kind


def atomic_term(name: str) -> str:
    """s1p3 5S as sp³ ⁵S."""
    term = TERMS[name]
    shells = [shell + (str(n) if n > 1 else "") for shell, n in (("s", term.n_s), ("p", term.n_p)) if n]
    return f"{''.join(shells)} {term.symbol}".translate(_UP)


def chemical(name: str) -> str:
    """CH3+ as CH₃⁺. A name with mass numbers stays as it was written."""
    return name if re.match(r"[\d(]|.*\^", name) else name.translate(_DOWN).translate(_UP)


def limit_name(limit: Limit | None) -> str:
    """A `limit` as C ³P + H. The configuration is named only if it is promoted."""
    if limit is None:
        return ""
    shown = atomic_term(limit.term)
    term = shown.split()[-1] if TERMS[limit.term].promoted == 0 else shown
    return f"{chemical(limit.atom)} {term} + {chemical(limit.hydrogen)}".replace(" ", "\xa0")


def lowered(number: str) -> str:
    """3/2 as ₃/₂."""
    return number.translate(_DOWN)


def omega_name(omega: str) -> str:
    """0+ as 0⁺."""
    return omega.replace("+", "⁺").replace("-", "⁻")


def band_name(row: BandRow) -> str:
    """The two term symbols of a band, with the upper state first. Those of a sub-band have their Ω."""
    upper = f"{term_symbol(row.upper, row.upper_root, row.upper_letter)} {omega_name(row.upper_omega)}".strip()
    lower = f"{term_symbol(row.lower, row.lower_root, row.lower_letter)} {omega_name(row.lower_omega)}".strip()
    return f"{upper} – {lower}".replace(" ", "\xa0")


def labelled(name: str) -> str:
    """(2)3Pi as (2)³Π."""
    root, _, label = name.rpartition(")")
    return term_symbol(label, int(root.lstrip("(") or 1))


def printable(text: str) -> str:
    """A user's text without the control characters that could steer a terminal."""
    return "".join(c if c == "\n" or unicodedata.category(c) not in ("Cc", "Cf", "Cs") else " " for c in text)


def in_ascii(text: str) -> str:
    """No-break spaces stay until the lines are broken."""
    words = [unicodedata.normalize("NFKD", word.translate(_ASCII)).translate(_ASCII) for word in text.split("\xa0")]
    return "\xa0".join(re.sub("[\u0300-\u036f]", "", word).encode("ascii", "replace").decode() for word in words)


def rounded(value: float | None, error: float | None, decimals: int) -> str:
    """A value as text, to two digits of its error. With no error, or one too small to matter, to so many `decimals`."""
    if value is None:
        return UNKNOWN
    if error is None or error < 10 ** -(decimals + 2):
        return f"{value:z.{decimals}f}"
    if error >= 100:  # the digits before the point are rounded too
        places = 1 - math.floor(math.log10(error))
        return f"{round(value, places):z.0f} ± {round(error, places):.0f}"
    return re.sub(r"^-(?=[0.]+ )", "", f"{ufloat(value, error):.2uf}".replace("+/-", " ± "))


class Unit:
    """Shows energies, which a record holds in eV, in the unit of this `name`.

    If the record's own unit is `held_in` an integral, no physical unit applies, and the numbers stay as they are.
    """

    def __init__(self, name: str = "eV", held_in: str = "eV") -> None:
        name = energy_unit(name)
        self.name, self.per_ev, self.decimals = name.replace("-1", "⁻¹"), 1 / IN_EV[name], DECIMALS[name]
        if held_in != "eV":
            self.name, self.per_ev, self.decimals = f"units of {held_in}", 1.0, DECIMALS["eV"]

    def __call__(self, value: float | None, error: float | None = None, kind: str = "energy") -> str:
        if kind == "angle":
            return UNKNOWN if value is None else f"{rounded(value, error, 2)}°"
        return rounded(value and value * self.per_ev, error and error * self.per_ev, self.decimals)

    def of(self, integral: str) -> "Unit":
        """The unit in which to show an `integral`. One that is a pure number is never converted."""
        if integral not in INTEGRALS or INTEGRALS[integral].is_energy:
            return self
        none = Unit()
        none.name = "no unit"
        return none

    def named(self, value: float | None, kind: str = "energy") -> str:
        """A `value` of this `kind`, followed by its unit."""
        return self(value, None, kind) if kind == "angle" else f"{self(value)} {self}"

    def __str__(self) -> str:
        return self.name


def name_in(record: PredictionRecord, name: str) -> str:
    """How a `record` spells the molecule of this `name`."""
    for row in record.molecules:
        if row.formula == str(parse_molecule(name)):
            return row.molecule
    raise InputError(
        f"{name} is not in this result. It has {listed((row.molecule for row in record.molecules), most=20)}."
    )


def optional(value: float | None, form: str) -> str:
    """A `value` in this `form`, or nothing."""
    return "" if value is None else format(value, form)
