"""Ties: arithmetic on integrals, and nothing else. The text is parsed and walked, never run."""

import ast
import math
from collections.abc import Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

from workbench.core.arrays import Array
from workbench.core.integrals import INTEGRALS
from workbench.errors import InputError, nearest, quoted
from workbench.global_state import quietly

LONGEST = 400
_OPERATORS = (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.USub, ast.UAdd)
_ALLOWED = (ast.BinOp, ast.UnaryOp, ast.Name, ast.Load, *_OPERATORS)
_VAN_VLECK = {"ss": "J_s", "s": "J_s", "ssigma": "J_s_sigma"}  # by what follows his N
_VAN_VLECK |= {"sigmasigma": "J_sigma", "sigma": "J_sigma", "pipi": "J_pi", "pi": "J_pi"}

Dual = tuple[float, Array | float]  # a value, and its gradient


def unknown_integral(name: str) -> str:
    """The message for a `name` that is no integral."""
    spelled = name.replace("σ", "sigma").replace("π", "pi")
    if spelled.startswith("N") and (ours := _VAN_VLECK.get(spelled[1:].replace("_", ""))):
        return f"{name} is Van Vleck's name. Here J = -N: write {ours}, with the opposite sign."
    hint = "Van Vleck's N is minus our J (J = -N). " if name.startswith("N_") else ""
    return f"{quoted(name)} is not an integral. {hint}{nearest(spelled, INTEGRALS)}"


@dataclass(frozen=True, eq=False)
class Tie:
    tree: ast.expr
    names: tuple[str, ...]

    def __str__(self) -> str:
        return ast.unparse(self.tree)

    def __call__(self, integrals: Mapping[str, Dual]) -> Dual:
        try:
            found = _evaluate(self.tree, integrals)
            if math.isfinite(found[0]):
                return found
        except (ArithmeticError, ValueError):
            pass
        raise InputError(
            f"{quoted(self)} has no finite value here: it divides by 0, overflows or takes the root of a negative "
            f"number. Change the tie, or the values that it starts from."
        )


def parse_tie(text: str) -> Tie:
    """The arithmetic in a `text`. Anything more is refused."""
    remedy = "A tie may hold only integrals, numbers, + - * / ** and brackets"
    if len(text) > LONGEST:
        raise InputError(f"the tie is longer than {LONGEST} characters. Shorten it.")
    try:
        with quietly():
            tree = ast.parse(" ".join(text.replace("−", "-").split()), mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise InputError(f"{quoted(text)} is not arithmetic. {remedy}.") from None
    for node in ast.walk(tree):
        number = isinstance(node, ast.Constant) and type(node.value) in (int, float)
        if not (number or isinstance(node, _ALLOWED)):
            raise InputError(f"{quoted(text)} is more than arithmetic. {remedy}; a power is **.")
    names = tuple(dict.fromkeys(node.id for node in ast.walk(tree) if isinstance(node, ast.Name)))
    if unknown := [name for name in names if name not in INTEGRALS]:
        raise InputError(*map(unknown_integral, unknown))
    return Tie(tree, names)


def _evaluate(node: ast.expr, integrals: Mapping[str, Dual]) -> Dual:
    match node:
        case ast.Name(id=name):
            return integrals[name]
        case ast.Constant(value=int() | float() as value):
            return float(value), 0.0
        case ast.UnaryOp(op=op, operand=operand):
            a, da = _evaluate(operand, integrals)
            return (-a, -da) if isinstance(op, ast.USub) else (a, da)
    assert isinstance(node, ast.BinOp)
    (a, da), (b, db) = _evaluate(node.left, integrals), _evaluate(node.right, integrals)
    match node.op:
        case ast.Add():
            return a + b, da + db
        case ast.Sub():
            return a - b, da - db
        case ast.Mult():
            return a * b, b * da + a * db
        case ast.Div():
            return a / b, (da - a / b * db) / b
    power = math.pow(a, b)
    by_base = 0.0 if isinstance(da, float) else b * math.pow(a, b - 1) * da
    return power, by_base + (0.0 if isinstance(db, float) else power * math.log(a) * db)


def in_order(ties: Mapping[str, Tie]) -> list[str]:
    """The tied integrals, each after those that it depends on."""
    try:
        order = TopologicalSorter({name: tie.names for name, tie in ties.items()}).static_order()
        return [name for name in order if name in ties]
    except CycleError as error:
        raise InputError(
            f"the ties are circular: {' -> '.join(error.args[1][::-1])}. Free or fix one of them."
        ) from None
