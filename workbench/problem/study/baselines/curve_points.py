"""The computed points of one molecule, sorted into its states, with each bond length once."""

from collections.abc import Callable, Hashable, Iterable
from itertools import count
from typing import TypeVar

import numpy as np
from scipy.interpolate import CubicSpline

from workbench.core.arrays import Array
from workbench.core.diatomic.wells import FEWEST_POINTS
from workbench.core.molecule import Molecule, State
from workbench.core.valence.symmetry import group_of
from workbench.errors import InputError, TableError
from workbench.readers.tables.curves.points import Point

SAME = 0.01  # eV: two runs at one length agree so well, and so do the components of a degenerate state
NEARLY = 0.05  # of a curve's usual step. A spline through two points closer than this swings with their last digits
APART = 100.0  # Å: a point this far out gives the limit of its curve

Key = TypeVar("Key", bound=Hashable)


def grouped(points: Iterable[Point], key: Callable[[Point], Key]) -> dict[Key, list[Point]]:
    """The `points` by their `key`, in the order given."""
    found: dict[Key, list[Point]] = {}
    for point in points:
        found.setdefault(key(point), []).append(point)
    return found


def is_at_the_limit(point: Point) -> bool:
    """Whether the atoms are as good as infinitely far apart."""
    return (point.r or 0.0) >= APART


def as_arrays(points: list[Point]) -> tuple[Array, Array]:
    """The lengths and the energies of the `points`."""
    return np.array([point.r or 0.0 for point in points]), np.array([point.energy for point in points])


def _gaps(curve: list[Point], other: list[Point]) -> list[float]:
    """How far a `curve` lies above the `other`, at each length that they share."""
    theirs = {point.r: point.energy for point in other}
    return [point.energy - theirs[point.r] for point in curve if point.r in theirs]


def _is_a_component(curve: list[Point], other: list[Point]) -> bool:
    gaps = _gaps(curve, other)
    return bool(gaps) and max(map(abs, gaps)) < SAME


def _name(point: Point) -> str:
    return point.series + (point.label.letter if point.label else "")


def _distinct_curves(points: list[Point]) -> list[list[Point]]:
    """The curves among `points` of one symmetry with no root: those of another letter or column are another state."""
    by_name, curves = grouped(points, _name), list[list[Point]]()
    is_lettered_once = len(by_name) == 2 and "" in by_name and not _gaps(*by_name.values())
    for curve in [points] if is_lettered_once else by_name.values():
        if not any(_is_a_component(curve, other) for other in curves):
            curves.append(curve)
    return curves


def _in_order_of_energy(curves: list[list[Point]]) -> list[list[Point]]:
    """The `curves` from the lowest up, at the least of their median lengths, or where the last one begins."""
    arrays = [as_arrays(sorted(curve, key=lambda point: point.r or 0.0)) for curve in curves]
    length = max(min(np.median(r) for r, _ in arrays), *(r[0] for r, _ in arrays))
    return [curves[k] for k in np.argsort([np.interp(length, r, energies) for r, energies in arrays], kind="stable")]


def by_state(points: list[Point]) -> dict[State, list[Point]]:
    """The `points` of each state. Curves of one symmetry that give no root take the free ones, from the bottom up."""
    stated = {state: own for state, own in grouped(points, lambda p: p.state).items() if isinstance(state, State)}
    found: dict[State, list[Point]] = {}
    for state, own in stated.items():
        if components := {point.label.omega for point in own if point.label} - {""}:
            raise TableError(
                f"{own[0].place}: {state} is given as a spin-orbit component, {min(components)}. Give the curve "
                f"without spin-orbit coupling, which is about the mean of its components."
            )
        is_numbered = any(point.label and point.label.root for point in own)
        free = (root for root in count(1) if root == 1 or state.with_root(root) not in stated)
        curves = [own] if is_numbered else _distinct_curves(own)
        roots = [state.root] if is_numbered else free
        in_order = curves if len(curves) == 1 else _in_order_of_energy(curves)
        found |= {state.with_root(root): curve for curve, root in zip(in_order, roots, strict=False)}
    return found


def _given_twice(name: str, first: Point, second: Point) -> InputError:
    if first.r is None or second.r is None:
        return InputError(
            f"{name} has several energies, but no bond length for that of {(second if first.r else first).place}. "
            f"Fill its cell, or head the column of lengths r (angstrom) or r (bohr)."
        )
    where = f"at r = {first.r:g}" if first.r == second.r else f"at nearly one length, r = {first.r:g}"
    return InputError(
        f"{name} is given twice {where} ({first.place} and {second.place}), with energies that differ. Remove one, or "
        f"if they are different states, number them in a column root."
    )


def _without_repeats(name: str, points: list[Point]) -> list[Point]:
    for first, *others in (groups := grouped(points, lambda point: point.r and round(point.r, 6))).values():
        if differing := [point for point in others if abs(point.energy - first.energy) > SAME]:
            raise _given_twice(name, first, differing[0])
    if None in groups and len(groups) > 1:
        raise _given_twice(name, groups[None][0], groups[None][0])
    return sorted((own[0] for own in groups.values()), key=lambda point: point.r or 0.0)


def _without_crowding(name: str, points: list[Point]) -> list[Point]:
    r, _ = as_arrays(points)
    least, kept, crowding = NEARLY * np.median(np.diff(r)), points[:1], []
    for point, length in zip(points[1:], r[1:], strict=True):
        if length - (kept[-1].r or 0.0) < least:
            crowding.append((kept[-1], point, length))
        else:
            kept.append(point)
    r, energies = as_arrays(kept)
    for neighbour, point, length in crowding:
        if abs(CubicSpline(-1 / r, energies)(-1 / length) - point.energy) > SAME:
            raise _given_twice(name, neighbour, point)
    return kept


def along_the_bond(molecule: Molecule, state: State, points: list[Point]) -> list[Point]:
    """The one point of a `state`, or those of its curve by ascending r. Any at its limit are left out."""
    name = f"{molecule} {state}"
    if molecule.diatomic and not group_of(molecule.layout, state.symmetry) and state.symmetry != "Phi":
        raise InputError(
            f"{state} is no state of a diatomic, which takes Sigma, Pi and Delta labels. In C2v, B1 and B2 are Pi, A1 "
            f"is Sigma+ or Delta, and A2 is Sigma- or Delta."
        )
    if not molecule.diatomic and len(geometries := grouped(points, lambda point: (point.r, point.angle))) > 1:
        raise InputError(f"{name} has {len(geometries)} points, but only a diatomic has curves. Keep one.")
    near = _without_repeats(name, [point for point in points if not is_at_the_limit(point)])
    if len(near) < FEWEST_POINTS and (far := next(filter(is_at_the_limit, points), None)) and len(near) != 1:
        raise InputError(f"r is {far.r:g} angstrom, which is no bond length. Give its unit, as in r (pm).")
    if 1 < len(near) < FEWEST_POINTS:
        raise InputError(
            f"{name} has {len(near)} points, which is too short for a curve. Give at least {FEWEST_POINTS}, on both "
            f"sides of its minimum; or give one."
        )
    return near if len(near) == 1 else _without_crowding(name, near)
