"""A fit as plain data, in eV: what `--json` prints, what a result folder keeps, and all that a report needs."""

import math
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from workbench.core.arrays import Array
from workbench.core.atom import TERMS
from workbench.core.integrals import INTEGRALS, SLATER
from workbench.core.molecule import Molecule
from workbench.inputs.tables.levels import ABOVE_GROUND
from workbench.jobs import advice, diagnostics
from workbench.jobs.fitter.covariance import Covariance
from workbench.jobs.fitter.solve import Solution
from workbench.jobs.lines import trend_lines
from workbench.jobs.spectra import Calculated, Spectrum, spectra
from workbench.problem.parameters import Slot
from workbench.problem.problem import Observation, Problem
from workbench.version import __version__

FORMAT = 1
Record = dict[str, Any]


def number(value: float, known: bool = True) -> float | None:
    """JSON has no NaN."""
    return float(value) + 0.0 if known and math.isfinite(value) else None


def with_errors(
    covariance: Covariance, value: float, gradient: Array, keys: str, angle: bool = False, extra: float = 0.0
) -> Record:
    """A value, its stderr and its prediction error, under these three `keys`."""
    errors = covariance.errors(gradient[None], angle, extra)
    found = number(value, errors.determined[0]), number(errors.stderr[0]), number(errors.prediction[0])
    return dict(zip(keys.split(), found, strict=False))


def angle_row(covariance: Covariance, between: str, angle: float, gradient: Array, stiffness: Array) -> Record:
    row = with_errors(covariance, angle, gradient, "angle stderr prediction_error", angle=True)
    known = gradient.any() or covariance.errors(stiffness[None]).determined[0]
    return {"between": between, **(row if known else dict.fromkeys(row))}


def _basis(problem: Problem, covariance: Covariance, slot: Slot, gradient: Array) -> str:
    """Whether an integral rests on its own atom's data."""
    if not problem.parameters.varies[slot.index]:
        return "held"
    own = [o.row.molecule.atom == slot.species.molecule.atom for o in problem.fitted]
    return "fitted" if np.abs(gradient @ covariance.influence[:, own]).sum() > 1e-6 else "extrapolated"


def _integrals(problem: Problem, solution: Solution) -> list[Record]:
    (theta, by_x), rows = problem.parameters(solution.x), []
    for slot in problem.parameters.slots:
        spec, varies = slot.setting.spec if slot.setting else None, problem.parameters.varies[slot.index]
        row = with_errors(solution.covariance, theta[slot.index], by_x[slot.index], "value stderr")
        tied = slot.setting and slot.setting.tie and slot.setting.tie.names
        status = "undetermined" if row["value"] is None else "tied" if tied else "free" if varies else "fixed"
        rows.append(
            {
                "molecule": slot.species.name,
                "name": slot.name,
                "value": row["value"],
                "stderr": row["stderr"] if varies else None,
                "status": status,
                "basis": _basis(problem, solution.covariance, slot, by_x[slot.index]),
                "expr": spec.expr if spec and tied else None,
                "trend": spec.trend if spec and spec.free else None,
                "prior": spec.prior.model_dump() if spec and spec.free and spec.prior else None,
            }
        )
    return rows


def _states(problem: Problem, solution: Solution, spectrum: Spectrum, loose: set[str]) -> list[Record]:
    covariance, ground, species, rows = solution.covariance, spectrum.ground, spectrum.ground.species, []
    own = [o for o in problem.fitted if o.species is species]
    observed = {o.level for o in own} | {
        ground.level for row, _ in species.rows if row.fitted and row.kind in ABOVE_GROUND
    }
    letters = {level: row.label.letter for row, level in species.rows if row.label.letter}
    for state in spectrum.states:
        extra, character = state.extra_error, state.character
        height = state.energy - ground.energy, state.gradient - ground.gradient
        row = {
            "molecule": species.name,
            "state": state.label,
            "root": state.level.state.root,
            "letter": letters.get(state.level, ""),
            **with_errors(covariance, state.energy, state.gradient, "energy stderr prediction_error", extra=extra),
            **with_errors(covariance, *height, "Te Te_stderr Te_prediction_error", extra=extra),
            "observed": state.level in observed,
            "ground": state is ground,
            "flags": state.flags,
            "r": state.geometry.r,
            "angle": state.geometry.angles[0] if state.geometry.angles and not state.angles else None,
            "optimized": [angle_row(covariance, name, *angle, state.stiffness) for name, angle in state.angles.items()],
        }
        if state is ground and row["Te_prediction_error"] is not None:
            row["Te_prediction_error"] = 0.0
        if len(row["optimized"]) == 1:
            row["angle"] = row["optimized"][0]["angle"]
        # K moves all states alike. Any other undetermined integral leaves the wave function in doubt too.
        sure = state.linear or not (loose - {"K", "K_HH"}) & set(state.by_integral)
        atom_known = loose.isdisjoint(SLATER)
        row |= {
            "valence_energy": number(character.valence_energy, sure and atom_known) if character else None,
            "composition": {str(t): w for t, w in character.composition.items()} if character and sure else None,
            "parent": {"term": str(character.parent), "energy": number(character.parent_energy, atom_known)}
            if character
            else None,
            "gradient": {k: g for k, g in state.by_integral.items() if k in INTEGRALS or k in TERMS} if sure else None,
            "linear": state.linear,
        }
        rows.append(row)
    return rows


def describe(observation: Observation) -> Record:
    row = observation.row
    return {
        "molecule": observation.species.name,
        "state": row.state.label,
        "root": row.state.root,
        "letter": row.label.letter,
        "kind": row.kind,
        "between": row.between or None,
        "observed": row.value,
    }


def _observations(problem: Problem, solution: Solution, found: dict[Molecule, Spectrum]) -> list[Record]:
    states = {state.level: state for spectrum in found.values() for state in spectrum.states}
    quantities = list(dict.fromkeys(o.quantity for o in problem.observations if o.quantity))
    values, gradients = problem.quantities(quantities)(solution.x)
    index, known, rows = {quantity: i for i, quantity in enumerate(quantities)}, {}, []
    for observation in problem.observations:
        row, quantity = observation.row, observation.quantity
        state = states[observation.level] if observation.level else None
        if quantity not in known:
            known[quantity] = dict.fromkeys(["calculated", "prediction_error"])
            if quantity and state:
                angle, i = row.kind == "angle", index[quantity]
                keys, extra = "calculated stderr prediction_error", 0.0 if angle else state.extra_error
                known[quantity] = with_errors(solution.covariance, values[i], gradients[i], keys, angle, extra)
        calculated = known[quantity]["calculated"]
        rows.append(
            describe(observation)
            | {
                "fit": row.fit,
                "calculated": calculated,
                "residual": None if calculated is None else (row.value or 0.0) - calculated,
                "prediction_error": known[quantity]["prediction_error"],
                "uncertainty": row.uncertainty or None,
                "flags": state.flags if state else [],
                "source": row.source,
                "note": row.note,
            }
        )
    return rows


def _bonds(problem: Problem, solution: Solution, found: dict[Molecule, Spectrum]) -> list[Record]:
    """XHn → XHn−1 + H, between ground states."""
    theta, by_x = problem.parameters(solution.x)

    def from_atoms(state: Calculated) -> tuple[float, Array]:
        system, span = state.species.system, problem.parameters.spans[state.level.molecule]
        zero = system.separated()
        return float(state.energy - zero @ theta[span]), state.gradient - zero @ by_x[span]

    rows = []
    for molecule, spectrum in found.items():
        rest = replace(molecule, ligands=molecule.ligands[1:])
        if len(molecule.kinds) == 1 and (molecule.diatomic or rest in found):
            ends = [spectrum.ground] + ([] if molecule.diatomic else [found[rest].ground])
            energy, gradient = from_atoms(ends[0])
            left, left_gradient = (0.0, 0 * gradient) if molecule.diatomic else from_atoms(ends[1])
            # The model's scatter enters once for each molecule.
            extra = np.linalg.norm(
                [end.extra_error for end in ends] + [solution.covariance.scatter[0]] * (len(ends) - 1)
            )
            keys = "energy stderr prediction_error"
            rows.append(
                {
                    "molecule": ends[0].species.name,
                    "products": [
                        str(molecule.atom) if molecule.diatomic else ends[1].species.name,
                        molecule.ligands[0],
                    ],
                    **with_errors(
                        solution.covariance, left - energy, left_gradient - gradient, keys, extra=float(extra)
                    ),
                    "flags": list(dict.fromkeys(flag for end in ends for flag in end.flags)),
                }
            )
    return rows


def _molecules(problem: Problem) -> list[Record]:
    return [
        {
            "molecule": species.name,
            "formula": str(molecule),
            "atom": str(molecule.atom),
            "ligands": len(molecule.ligands),
            "model": str(species.system.model),
            "settings": asdict(species.system.model),
            "term_sources": list(dict.fromkeys(species.subject.terms.sources)),
        }
        for molecule, species in problem.species.items()
    ]


def _summary(problem: Problem, solution: Solution) -> Record:
    residuals, covariance = solution.rows.residuals, solution.covariance
    summary: Record = {
        "rows": len(residuals),
        "free": len(solution.x),
        "degrees_of_freedom": round(float(covariance.freedom.sum()), 6),
        "starts": solution.starts,
        "loss": problem.study.recipe.fitting.loss,
    }
    for kind, prefix in enumerate(["", "angle_"]):
        own = residuals[problem.is_angle == kind]
        summary[f"{prefix}rms"] = float(np.sqrt(np.mean(own**2))) if len(own) else None
        summary[f"{prefix}scatter"] = float(covariance.scatter[kind]) if len(own) else None
    return summary


def header(problem: Problem, warnings: list[str]) -> Record:
    """What every record begins with. `notes` repeats those warnings that only inform."""
    notes, recipe = list(dict.fromkeys(problem.notes)), problem.study.recipe
    return {
        "format": FORMAT,
        "version": __version__,
        "title": recipe.title,
        "note": recipe.note,
        "seed": recipe.fitting.seed,
        "warnings": warnings + notes,
        "notes": notes,
    }


def fit_record(problem: Problem, solution: Solution) -> Record:
    found = spectra(problem, solution)
    rivals, rival_warnings = advice.other_minima(problem, solution, found)  # first, as it adds flags
    integrals = _integrals(problem, solution)
    loose: dict[str, set[str]] = {species.name: set() for species in problem.species.values()}
    for row in (row for row in integrals if row["value"] is None):
        loose[row["molecule"]].add(row["name"])
    known, matrix = diagnostics.correlations(problem, solution)
    return header(problem, rival_warnings + diagnostics.warnings(problem, solution, found)) | {
        "summary": _summary(problem, solution),
        "molecules": _molecules(problem),
        "integrals": integrals,
        "states": [row for s in found.values() for row in _states(problem, solution, s, loose[s.ground.species.name])],
        "observations": _observations(problem, solution, found),
        "bonds": _bonds(problem, solution, found),
        "other_minima": rivals,
        "best_measurements": advice.best_measurements(problem, solution, found),
        "correlations": {"names": [str(problem.parameters.free[k]) for k in known], "matrix": matrix.round(6).tolist()},
        "trends": trend_lines(problem, solution, integrals),
    }
