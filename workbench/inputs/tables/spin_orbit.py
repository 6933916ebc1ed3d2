"""Spin–orbit components of one state, averaged into its term centre. The model has no spin–orbit coupling."""

from dataclasses import replace
from fractions import Fraction

from workbench.errors import InputError, Problems, TableError, listed
from workbench.inputs.tables.levels import ABOVE_GROUND, Row
from workbench.inputs.text.labels import Label

_LAMBDA = {"Sig": 0, "Pi": 1, "Del": 2, "Phi": 3}


def _weights(label: Label) -> dict[str, float]:
    """How many of the term's levels belong to each Ω."""
    big_lambda = next((value for name, value in _LAMBDA.items() if label.symmetry.startswith(name)), 0)
    weights: dict[str, float] = {}
    for step in range(label.multiplicity):
        omega = str(abs(big_lambda + step - Fraction(label.multiplicity - 1, 2)))
        weights[omega] = weights.get(omega, 0) + 1
    return weights


def _centre(rows: list[Row], notes: list[str]) -> Row:
    first, weights = rows[0], _weights(rows[0].label)
    omegas = [row.label.omega for row in rows]
    if "0" in weights:  # 0⁺ and 0⁻ share the weight of Ω = 0
        weights |= dict.fromkeys(["0+", "0-"], weights["0"] / (2 if {"0+", "0-"} <= set(omegas) else 1))
    centre = replace(first, label=replace(first.label, omega=""))
    for row in rows:
        if row.label.omega not in weights:
            raise InputError(f"{centre} has no component {row.label.omega}. It has {listed(_weights(first.label))}.")
    if len(set(omegas)) < len(omegas):
        raise InputError(f"two rows give the same component of {centre} ({listed(r.place for r in rows)}). Keep one.")
    if first.value is None:
        return centre
    share = [weights[omega] for omega in omegas]
    whole = sum(share) >= first.label.multiplicity
    notes.append(
        f"{centre}: averaged over the spin-orbit components {listed(omegas)}"
        + ("." if whole else ". Some are missing, so this is not quite the term's centre.")
    )
    return replace(centre, value=sum(w * (row.value or 0) for w, row in zip(share, rows, strict=True)) / sum(share))


def average_components(rows: list[Row], problems: Problems, notes: list[str]) -> list[Row]:
    """The `rows` with each set of components as one. Faults go into `problems`, and remarks into `notes`."""
    groups: dict[object, list[Row]] = {}
    for index, row in enumerate(rows):
        key = (row.molecule, row.label.letter, row.state, row.kind, row.fit, row.value is None)
        groups.setdefault(key if row.label.omega else index, []).append(row)
    averaged, zeros = [], {}
    for group in groups.values():
        with problems.at(group[0].place, TableError):
            row = _centre(group, notes) if group[0].label.omega else group[0]
            averaged.append(row)
            lowest = row.label.letter == "X" or any(component.value == 0 for component in group)
            if group[0].label.omega and row.kind in ABOVE_GROUND and row.value and lowest:
                zeros[row.molecule] = row.value
                notes.append(f"{row.name}: heights are taken from the centre of {row.label}, not its lowest component.")
    return [
        replace(row, value=row.value - zeros[row.molecule])
        if row.molecule in zeros and row.kind in ABOVE_GROUND and row.value is not None
        else row
        for row in averaged
    ]
