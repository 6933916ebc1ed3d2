"""Every bundled measurement, beside what is predicted for it without having fitted it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

import workbench
from workbench.analysis.errors.allowances import Loads, allowed_for
from workbench.analysis.errors.flags import energy_loads
from workbench.analysis.fitted import Fitted, Value, fit_rows
from workbench.analysis.states.molecule_states import spectrum
from workbench.problem.build import load_problem
from workbench.problem.observations import Observation
from workbench.problem.problem import Problem
from workbench.problem.quantities.dimensions import ENERGY
from workbench.problem.study import default_recipes
from workbench.readers.sources import bundled
from workbench.readers.tables.rows import SPLITTING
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
    measured: float
    predicted: float
    base: float  # the error without any allowance, with the measurement's own
    loads: Loads

    @property
    def miss(self) -> float:
        return self.measured - self.predicted

    @property
    def error(self) -> float:
        return float(np.hypot(self.base, allowed_for(self.loads)))


def _group(observation: Observation, loads: Loads) -> str:
    molecule = observation.row.molecule
    if observation.row.kind == SPLITTING:
        return "splittings"
    for kind in ("repulsive", "promotion", "higher-root"):
        if any(name.endswith(kind) for name in loads):
            return f"{kind} states"
    if not molecule.diatomic:
        return "XHn from diatomics alone" if any(name.endswith("further-bond") for name in loads) else "radicals"
    if not observation.row.is_height:
        return "well depths"
    return (
        "Te of ions" if molecule.atom.charge else "Te, periods 4-5" if molecule.atom.period > 3 else "Te, periods 2-3"
    )


def miss_of(fitted: Fitted, observation: Observation) -> Iterator[Miss]:
    row, level = observation.row, observation.level
    (value,), (gradient,) = fitted.problem.quantities([observation.quantity])(fitted.solution.x)
    found = fitted.predict(Value(value, gradient), observation.quantity, row.uncertainty)
    if found.prediction_error is not None:
        loads = energy_loads(spectrum(fitted, observation.species, [level]).at[level])
        loads = {} if row.kind == SPLITTING else loads
        yield Miss(_group(observation, loads), str(row), row.value, value, found.prediction_error, loads)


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
        for method, kind in ((None, "angle"), ("orbitals", "orbital-angle")):
            if method and (row.label.letter != "X" or row.state.multiplicity > 2 or row.name == "NH3"):
                continue  # beyond that model, or the one angle that it is fitted to
            try:
                found = workbench.shape(
                    row.name, state=None if row.label.letter == "X" else row.state.label, method=method
                )
            except workbench.InputError:  # no level of its atom is fitted
                continue
            angle, error = found.angles.angle[0], found.angles.prediction_error[0]
            base = np.sqrt(error**2 - allowed_for({kind: 1}) ** 2)
            group = f"angles, {default_recipes.for_shape(row.name, method)}"
            yield Miss(group, str(row), found.known["angle"], angle, base, {kind: 1.0})


def valence_model() -> list[Miss]:
    return [*row_by_row(), *larger_hydrides(), *angles()]
