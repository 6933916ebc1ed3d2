"""The moments that go with each molecule's computed curves."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from workbench.core.molecule import Molecule
from workbench.core.moments import SPIN_ORBIT, Element, Moments
from workbench.core.notes import Note
from workbench.errors import Problems, TableError, listed
from workbench.problem.study.baselines.gathering import Baselines
from workbench.readers.sources import Source
from workbench.readers.tables.curves.moments import IN_ZETA, Points, read_moments
from workbench.reference.decoupled_atoms import zeta_of_the_moments


def _moments(molecule: Molecule, points: Points) -> Moments:
    """The `points` as curves. A spin–orbit element is the sum of what is given in energy and in units of ζ."""
    found = {key: Element(*np.array(sorted(own.items())).T) for key, own in points.items()}
    for name, bra, ket in points:
        if name == IN_ZETA:
            share, rest = found.pop((name, bra, ket)), found.get((SPIN_ORBIT, bra, ket))
            values = zeta_of_the_moments(molecule.atom) * share.values + (rest.at(share.r) if rest else 0.0)
            found[SPIN_ORBIT, bra, ket] = Element(share.r, values)
    return Moments(found)


def _read(source: Source, only: str, problems: Problems, notes: list[Note]) -> dict[Molecule, Moments]:
    found = read_moments(source, source.molecule or only, problems, notes)
    return {molecule: _moments(molecule, points) for molecule, points in found.items()}


@lru_cache(maxsize=1)
def _bundled(source: Source) -> dict[Molecule, Moments]:
    """A bundled table is long and has no faults, so it is read once."""
    return _read(source, "", Problems(), [])


def _without_a_curve(source: Source, own: dict[Molecule, Moments], baselines: Baselines) -> list[Note]:
    """A warning of the states that a user's table has moments for, but the baseline does not know."""
    notes = []
    for molecule in (each for each in own if each in baselines):
        states = dict.fromkeys(state for _, *pair in own[molecule].elements for state in pair)
        if strange := [state.name for state in states if state not in baselines[molecule][0].states]:
            text = f"{source.file} has moments of {molecule} {listed(strange)}, but the baseline has no such curve."
            notes.append(Note("moments-without-a-curve", f"{text} Check the labels and their roots.", [molecule]))
    return notes


def with_moments(baselines: Baselines, sources: list[Source], problems: Problems, notes: list[Note]) -> Baselines:
    """The `baselines`, each with its moments from the last of the `sources` that has any."""
    found: dict[Molecule, Moments] = {}
    only = str(next(iter(baselines))) if len(baselines) == 1 else ""
    for source in sources:
        with problems.at(kind=TableError):
            own = _bundled(source) if source.bundled else _read(source, only, problems, notes)
            notes += [] if source.bundled else _without_a_curve(source, own, baselines)
            found |= own
    with_curves = [molecule for molecule, (baseline, _) in baselines.items() if baseline.has_curves]
    if lacking := [molecule for molecule in with_curves if molecule not in found]:
        text = (
            "The baseline brings no table of moments. So there are no dipoles, and the couplings are the valence "
            "model's, whose L+ is about a quarter too small."
        )
        notes.append(Note("no-moments", text, lacking))
    return {
        molecule: (replace(baseline, moments=found.get(molecule, Moments())), place)
        for molecule, (baseline, place) in baselines.items()
    }
