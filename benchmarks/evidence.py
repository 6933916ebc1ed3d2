"""Every bundled measurement, beside what is predicted for it without having fitted it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

import workbench
from workbench.analysis.fitted import Fitted, fit_rows
from workbench.analysis.value import Value
from workbench.jobs.crossvalidate import held_out_row
from workbench.problem.build import load_problem
from workbench.problem.observations import Observation
from workbench.problem.problem import Problem
from workbench.problem.quantities.dimensions import ENERGY
from workbench.problem.study import default_recipes
from workbench.readers.sources import bundled
from workbench.readers.text.formulas import parse_molecule
from workbench.reference.levels import bundled_rows

TABLE = pd.read_csv(bundled("datasets")["p-block"], comment="#", dtype=str, keep_default_na=False)
TABLE["parsed"] = TABLE.molecule.map(parse_molecule)
TABLE = TABLE[[molecule.atom.electrons > 1 for molecule in TABLE.parsed]]
DIATOMICS = TABLE[[molecule.diatomic for molecule in TABLE.parsed]]


@dataclass(frozen=True)
class Miss:
    group: str  # the class of prediction
    name: str
    miss: float
    error: float  # with the measurement's own


def _group(observation: Observation, flags: list[str]) -> str:
    molecule = observation.row.molecule
    for kind in ("repulsive", "promotion"):
        if kind in flags:
            return f"{kind} states"
    if not molecule.diatomic:
        return "XHn from diatomics alone" if "from-diatomics" in flags else "radicals"
    if not observation.row.is_height:
        return "well depths"
    if molecule.atom.charge:
        return "Te of ions"
    return "Te, periods 4-5" if molecule.atom.period > 3 else "Te, periods 2-3"


def miss_of(fitted: Fitted, observation: Observation) -> Iterator[Miss]:
    (value,), (gradient,) = fitted.problem.quantities([observation.quantity])(fitted.solution.x)
    row = held_out_row(fitted, observation, Value(value, gradient))
    if row.prediction_error is not None:
        yield Miss(_group(observation, row.flags), str(observation.row), row.residual, row.prediction_error)


def misses(recipe: object, data: pd.DataFrame | None = None, held_out: bool = True) -> Iterator[Miss]:
    """Each energy of the data: predicted from the others if it is fitted, and otherwise by the whole fit."""
    problem = load_problem(recipe, None if data is None else data.drop(columns="parsed"))
    folds = np.array(problem.folds)
    for i, observation in enumerate(problem.fitted if held_out else []):
        yield from miss_of(fit_rows(problem, folds != folds[i]), observation)
    whole = fit_rows(problem)
    for observation in unfitted(problem) if problem.fitted else []:
        yield from miss_of(whole, observation)


def unfitted(problem: Problem) -> Iterator[Observation]:
    """The first sure energy of each state that has no fitted row."""
    seen = {(o.row.molecule, o.level.state) for o in problem.fitted}
    for o in problem.observations:
        new = o.quantity and o.dimension is ENERGY and (o.row.molecule, o.level.state) not in seen
        if new and not o.row.doubtful:
            seen.add((o.row.molecule, o.level.state))
            yield o


def row_by_row() -> Iterator[Miss]:
    """The recipes first-row and second-row, on each period and charge."""
    rows = [(molecule.atom.period, molecule.atom.charge) for molecule in DIATOMICS.parsed]
    for period, charge in sorted(set(rows)):
        own = DIATOMICS[[row == (period, charge) for row in rows]]
        yield from misses("first-row" if period == 2 else "second-row", own)


def larger_hydrides() -> Iterator[Miss]:
    """The recipe radicals on each atom, and the row recipes with no polyatomic row fitted."""
    atoms = [str(molecule.atom) for molecule in TABLE.parsed]
    for atom in dict.fromkeys(atoms):
        own = TABLE[(np.array(atoms) == atom) & (TABLE.kind != "angle")]
        larger = pd.Series([not molecule.diatomic for molecule in own.parsed], own.index)
        if (larger & (own.fit == "yes")).any():
            found = [*misses("radicals", own, held_out=False)]
            found += misses(
                "first-row" if own.parsed.iloc[0].atom.period == 2 else "second-row",
                own.assign(fit=own.fit.where(~larger, "no")),
                held_out=False,
            )
            yield from (each for each in found if not parse_molecule(each.name.split()[0]).diatomic)


def angles() -> Iterator[Miss]:
    """`shape` with its default recipes, on every bent or flat molecule whose angle is bundled."""
    rows = [
        r for r in bundled_rows(None, "p-block") if 1 < len(r.molecule.ligands) < 4 and (r.kind == "angle" or r.angle)
    ]
    for _, same in groupby(
        sorted(rows, key=lambda row: (str(row.molecule), row.state.label)), lambda r: (r.molecule, r.state)
    ):
        row = next(same)
        for method in (None, "orbitals"):
            if method and (row.label.letter != "X" or row.state.multiplicity > 2 or row.name == "NH3"):
                continue  # beyond that model, or the one angle that it is fitted to
            try:
                found = workbench.shape(
                    row.name, state=None if row.label.letter == "X" else row.state.label, method=method
                )
            except workbench.InputError:  # no level of its atom is fitted
                continue
            angle, error = found.angles.angle[0], found.angles.prediction_error[0]
            group = f"angles, {default_recipes.for_shape(row.name, method)}"
            yield Miss(group, str(row), found.known["angle"] - angle, error)


def valence_model() -> list[Miss]:
    return [*row_by_row(), *larger_hydrides(), *angles()]
