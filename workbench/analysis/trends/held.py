"""What a fit's integrals owe to those that its recipe holds."""

from collections.abc import Iterator

import numpy as np

from workbench.records.fit import FitRecord
from workbench.records.trends import Dependence, HeldIntegral

SLIGHT = 0.05  # for each unit of the held integral: a smaller move is not worth a word


def held_integrals(record: FitRecord, fit: str) -> Iterator[HeldIntegral]:
    """Each value that the `record` of the `fit` of this name holds, with the molecules that have it."""
    holders: dict[tuple[str, float], list[str]] = {}
    for row in record.integrals:
        if row.basis == "held" and row.value is not None and row.name != "F2":  # that is the atom's own
            holders.setdefault((row.name, row.value), []).append(row.molecule)
    for (name, value), molecules in holders.items():
        yield HeldIntegral(fit, name, value, molecules if len(molecules) < len(record.molecules) else [])


def dependences(record: FitRecord, fit: str) -> Iterator[Dependence]:
    """How the integrals of a `record` that rest on their own data move with each held one."""
    moves: dict[tuple[str, str], dict[str, float]] = {}
    for row in (row for row in record.integrals if row.basis == "fitted"):
        for held, move in row.moves_with.items():
            moves.setdefault((row.name, held), {})[row.molecule] = move
    for (name, held), by_molecule in moves.items():
        own = list(by_molecule.values())
        if max(map(abs, own)) > SLIGHT:
            yield Dependence(fit, name, held, float(np.median(own)), min(own), max(own), list(by_molecule))
