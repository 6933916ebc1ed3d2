"""Rows brought to the centres of their terms, between which the model counts. It has no spin–orbit coupling.

A table may list a state's components Ω, or say that a value is `counted` between the lowest ones.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from fractions import Fraction

import numpy as np

from workbench.core.molecule import Molecule, State
from workbench.core.notes import Note
from workbench.errors import InputError, Problems, TableError, listed
from workbench.readers.tables.rows import THERMOCHEMICAL, Row, WellConstants
from workbench.readers.text.labels import Label
from workbench.reference.atoms import fine_structure, spin_orbit_depth, zeta

Name = tuple[Molecule, str, State]  # a state, with its letter


@dataclass(frozen=True)
class Multiplet:
    offsets: dict[str, float]  # how far each given component lies above the centre
    depth: float | None  # how far the lowest lies below it; None if too little is known


def _weights(label: Label) -> dict[str, float]:
    """How many of the term's levels belong to each Ω."""
    weights: dict[str, float] = {}
    for step in range(label.multiplicity):
        omega = str(abs(label.state.Lambda + step - Fraction(label.multiplicity - 1, 2)))
        weights[omega] = weights.get(omega, 0) + 1
    return weights


def _shares(label: Label, omegas: list[str]) -> list[float]:
    weights = _weights(label)
    if "0" in weights:  # 0⁺ and 0⁻ share the weight of Ω = 0
        weights |= dict.fromkeys(["0+", "0-"], weights["0"] / (2 if {"0+", "0-"} <= set(omegas) else 1))
    for omega in omegas:
        if omega not in weights:
            raise InputError(f"{replace(label, omega='')} has no component {omega}. It has {listed(_weights(label))}.")
    return [weights[omega] for omega in omegas]


def _sign(row: Row) -> int:
    """A higher component has a smaller well depth."""
    return -1 if row.kind in ("De", "D0") else 1


def _by_kind(rows: list[Row]) -> list[list[Row]]:
    groups: dict[tuple[str, bool], list[Row]] = {}
    for row in rows:
        groups.setdefault((row.kind, row.fit), []).append(row)
    for group in groups.values():
        if len({row.label.omega for row in group}) < len(group):
            places = listed(row.place for row in group)
            raise InputError(f"two rows give the same component of {_whole(group[0])} ({places}). Keep one.")
    return list(groups.values())


def _whole(row: Row) -> Row:
    return replace(row, label=replace(row.label, omega=""))


def _is_ground(rows: list[Row]) -> bool:
    return any(row.label.letter == "X" or (row.is_height and row.value == 0) for row in rows)


def _positions(rows: list[Row]) -> dict[str, float]:
    """The components' energies, up to a constant, from the kind of row that gives the most of them."""
    heights = {row.label.omega: row.value or 0.0 for row in rows if row.is_height}
    others = [row.label.omega for row in rows if row.label.omega not in heights]
    if _is_ground(rows) and heights and 0 not in heights.values() and len(others) == 1:
        return heights | {others[0]: 0.0}  # the heights count from the component that has the well depth
    return {row.label.omega: _sign(row) * (row.value or 0.0) for row in max(_by_kind(rows), key=len)}


def _multiplet(rows: list[Row], A: float | None) -> Multiplet:
    """Where components are missing, the others are put on the line E = centre + A Λ Σ."""
    label, positions = rows[0].label, _positions(rows)
    shares, energies = _shares(label, list(positions)), np.array(list(positions.values()))
    Lambda, spin = label.state.Lambda, (label.multiplicity - 1) / 2
    centre, depth = float(np.average(energies, weights=shares)), None
    projections = np.array([Lambda * (float(Fraction(omega.rstrip("+-"))) - Lambda) for omega in positions])
    if sum(shares) >= label.multiplicity:
        depth = centre - energies.min()
    elif Lambda >= spin and (A is not None or np.ptp(projections)):  # otherwise Ω does not tell Σ
        slope = np.polyfit(projections, energies, 1)[0] if np.ptp(projections) else A or 0.0
        centre, depth = float(np.mean(energies - slope * projections)), abs(slope) * Lambda * spin
    return Multiplet({omega: energy - centre for omega, energy in positions.items()}, depth)


def _mean(constants: list[float | None], shares: Sequence[float]) -> float | None:
    known = [(constant, share) for constant, share in zip(constants, shares, strict=True) if constant is not None]
    return (
        float(np.average([constant for constant, _ in known], weights=[share for _, share in known])) if known else None
    )


def _uncertainties(group: list[Row]) -> dict[str, float]:
    """The constants of a term are no surer than those of its components agree."""
    found = {}
    for name in dict.fromkeys(name for row in group for name in row.uncertainties):
        rows = [row for row in group if name in row.constants]
        spread = float(np.std([row.constants[name] for row in rows])) if rows else 0.0
        found[name] = max(spread, *(row.uncertainties.get(name, 0.0) for row in group))
    return found


def _averaged(group: list[Row], multiplet: Multiplet) -> Row:
    """One row for components of one kind."""
    shares = _shares(group[0].label, [row.label.omega for row in group])
    centres = [(row.value or 0.0) - _sign(row) * multiplet.offsets.get(row.label.omega, 0.0) for row in group]
    wells = zip(*(astuple(row.well) for row in group), strict=True)
    return replace(
        _whole(group[0]),
        value=float(np.average(centres, weights=shares)),
        uncertainty=float(np.average([row.uncertainty for row in group], weights=shares)),
        r=_mean([row.r for row in group], shares),
        well=WellConstants(*(_mean(list(own), shares) for own in wells)),
        A=_mean([row.A for row in group], shares),
        uncertainties=_uncertainties(group),
        doubtful=any(row.doubtful for row in group),
        A_computed=any(row.A_computed for row in group),
        note="; ".join(dict.fromkeys(part for row in group for part in row.note.split("; ") if part)),
    )


def _name(row: Row) -> Name:
    return row.molecule, row.label.letter, row.state


def _is_a_component(row: Row) -> bool:
    """A sub-band stays as it is, since it has two components."""
    return bool(row.label.omega) and row.valence and not row.band


def _average_components(rows: list[Row], problems: Problems, notes: list[Note]) -> tuple[list[Row], dict[Name, float]]:
    """The rows with each set of components as one, and the depth of each multiplet that was listed."""
    constants = {_name(row): row.A for row in rows if row.A is not None}
    groups: dict[object, list[Row]] = {}
    for index, row in enumerate(rows):
        groups.setdefault((_name(row), row.value is None) if _is_a_component(row) else index, []).append(row)
    averaged, depths = [], {}
    for group in groups.values():
        first = group[0]
        if not _is_a_component(first) or first.value is None:
            averaged.append(_whole(first) if _is_a_component(first) else first)
            continue
        with problems.at(first.place, TableError):
            multiplet = _multiplet(group, constants.get(_name(first)))
            for rows_of_kind in _by_kind(group):
                row = _averaged(rows_of_kind, multiplet)
                row = replace(row, value=0.0) if row.is_height and _is_ground(group) else row
                averaged.append(replace(row, own_centre=True, components=tuple(rows_of_kind)))
            doubt = " Some are missing, so this is not quite the term's centre." if multiplet.depth is None else ""
            text = f"{_whole(first)}: averaged over the spin-orbit components {listed(multiplet.offsets)}.{doubt}"
            notes.append(first.remark("averaged-components", text))
            if multiplet.depth is not None or len(multiplet.offsets) > 1:
                depths[_name(first)] = multiplet.depth or -min(multiplet.offsets.values())
    return averaged, depths


def _has_a_pi_ground_state(molecule: Molecule) -> bool:
    """Whether it is the diatomic of a p² or a p⁴ atom, whose ground state is ²Π."""
    return molecule.diatomic and molecule.atom.electrons in (4, 6)


def _counts_from_the_lowest(row: Row, ground: Row | None, listed_depths: dict[Name, float]) -> bool:
    """Unless its table says otherwise, a component does. So does any state, if the ground state's are listed."""
    is_split = ground is not None and _name(ground) in listed_depths
    return is_split or bool(row.lowest) or (row.lowest is None and row.own_centre and row.molecule.diatomic)


def to_centres(rows: list[Row], problems: Problems, notes: list[Note]) -> list[Row]:
    """The `rows` of a study, counted between term centres. Faults go into `problems`, and remarks into `notes`."""
    rows, listed_depths = _average_components(rows, problems, notes)
    constants = {_name(row): row.A for row in rows if row.A is not None}
    grounds = {row.molecule: row for row in reversed(rows) if _is_ground([row])}

    def depth(row: Row) -> float:
        return listed_depths.get(_name(row)) or spin_orbit_depth(
            row.molecule.atom, row.state, constants.get(_name(row))
        )

    converted = []
    for row in rows:
        ground, shift = grounds.get(row.molecule), 0.0
        if row.value and row.lowest and row.kind not in ("angle", *THERMOCHEMICAL):
            shift += 0.0 if row.own_centre else _sign(row) * depth(row)
            shift -= 0.0 if row.is_height else _sign(row) * fine_structure(row.molecule.atom)[0]
        if row.value and row.is_height and _counts_from_the_lowest(row, ground, listed_depths):
            # If no row names the ground state, only a ²Π is split much.
            shift -= depth(ground) if ground else zeta(row.molecule.atom) / 2 * _has_a_pi_ground_state(row.molecule)
            row = replace(row, from_lowest=True)
            if not row.lowest and ((ground and depth(ground)) or _has_a_pi_ground_state(row.molecule)):
                text = f"{row.name}: heights are taken to count from the lowest component of the ground state."
                notes.append(Note("heights-from-lowest", text, [row.molecule]))
        row = replace(row, depth=depth(row)) if row.molecule.diatomic else row
        converted.append(replace(row, value=(row.value or 0.0) + shift, to_centres=shift) if shift else row)
    return converted
