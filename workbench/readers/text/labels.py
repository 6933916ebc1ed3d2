"""State labels: X 2Pi, X²Π_r, a ^4 Sigma^-, $\\tilde{X}\\,^3B_1$, (2)2Pi, 2Pi_3/2, A2S+."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from workbench.core.molecule import State
from workbench.errors import InputError, quoted
from workbench.readers.text.typography import plain

_LAMBDAS = {"sigma": "Sigma", "sig": "Sigma", "pi": "Pi", "delta": "Delta", "del": "Delta", "phi": "Phi"}
_LAMBDAS |= {"s": "Sigma", "p": "Pi", "d": "Delta", "f": "Phi"}  # as line lists write them: X2P, A2S+
_HEAD = re.compile(
    r"(?:(?P<letter>[A-Za-z](?:\^?')*)(?:_?[1-9](?=[ ^]+[1-9]))?)? ?"  # X1 and X2 name spin–orbit components
    r"(?:\((?P<root>[1-9]\d?)\)|(?P<number>[1-9]\d?)(?=[ ^]))?[ ^_]*\(?\^?(?P<multiplicity>[1-9])(?P<rest>\D.*)"
)
_LINEAR = re.compile(
    rf"(?P<name>{'|'.join(_LAMBDAS)})(?P<parity>[gu]?)(?P<sign>[-+]?)(?P<late_parity>[gu]?),?"
    r"(?P<omega>[0-9]/2|0[-+]?|[1-5])?(?P<last_parity>[gu]?)[ri]?"
)


@dataclass(frozen=True)
class Label:
    multiplicity: int
    symmetry: str
    letter: str = ""  # the spectroscopist's name; X is the ground state
    root: int | None = None
    omega: str = ""  # of a spin–orbit component

    @property
    def symbol(self) -> str:
        """The multiplicity and symmetry alone."""
        return f"{self.multiplicity}{self.symmetry}" if self.symmetry else ""

    @property
    def state(self) -> State:
        """The state that it names, without its letter and its Ω."""
        return State(self.multiplicity, self.symmetry, self.root or 1)

    def __str__(self) -> str:
        root, omega = f"({self.root})" if self.root else "", f"_{self.omega}" if self.omega else ""
        return f"{self.letter} {root}{self.symbol}{omega}".strip()


GROUND = Label(0, "", "X")  # the ground state, whichever it is, of a row that names none


def _symmetry(text: str) -> tuple[str, str] | None:
    """The symmetry, and Ω."""
    if re.fullmatch(r"(?:[abt][12]|e)'{0,2}", text):
        return text.upper(), ""
    found = _LINEAR.fullmatch(text)
    if not found or (found["sign"] and _LAMBDAS[found["name"]] != "Sigma"):
        return None
    parity = found["parity"] + found["late_parity"] + found["last_parity"]
    if len(parity) > 1:
        return None
    return _LAMBDAS[found["name"]] + (f"_{parity}" if parity else "") + found["sign"], found["omega"] or ""


@lru_cache(maxsize=4096)
def parse_label(text: str) -> Label:
    """The state that a `text` names."""
    head = _HEAD.fullmatch(" ".join(plain(text[:200]).replace("~", " ").split()))
    tail = _symmetry(re.sub(r"[ ^_]|\((?=[-+ri])|\)", "", head["rest"].lower())) if head else None
    if not head or not tail:
        raise InputError(
            f"{quoted(text)} is not a state label. Write the multiplicity and the symmetry, with a letter if there "
            f"is one, as in X 2Pi, a 4Sigma- or 3B1."
        )
    letter, root = (head["letter"] or "").replace("^", ""), head["root"] or head["number"]
    return Label(
        int(head["multiplicity"]), tail[0], "X" if letter == "x" else letter, int(root) if root else None, tail[1]
    )


@lru_cache(maxsize=4096)
def is_label(text: str) -> bool:
    """Whether a `text` names a state."""
    try:
        parse_label(text)
    except InputError:
        return False
    return True


def is_letter(text: str) -> bool:
    """Whether a `text` is a state's letter alone, such as X, ã or C'."""
    return bool(re.fullmatch(r"~?[A-Za-z][~^']*", plain(text)))


def size_of_omega(omega: str) -> float:
    """3/2 as 1.5, and 0+ as 0."""
    return float(Fraction(omega.rstrip("+-")))
