"""Each state's energy formula, or its block matrix, read from the same blocks that a fit evaluates."""

import numpy as np

from workbench.core.arrays import Array
from workbench.core.blocks import MORSE_SHARES, Block
from workbench.core.energy_model import EnergyModel
from workbench.core.integrals import BETWEEN_HYDROGENS, INTEGRALS
from workbench.core.molecule import State
from workbench.errors import InputError, nearest
from workbench.inputs.given import TablesLike
from workbench.inputs.text.formulas import parse_molecule
from workbench.inputs.text.labels import parse_label
from workbench.jobs.fit import Record, header
from workbench.problem.problem import Problem, load_problem


def _coefficients(names: tuple[str, ...], vector: Array) -> dict[str, float]:
    hidden = [name for name, _ in MORSE_SHARES.values()]
    return {
        name: round(float(c), 12)
        for name, c in zip(names, vector, strict=True)
        if abs(c) > 1e-10 and name not in hidden
    }


def _readable_basis(block: Block, own: Array, values: Array) -> Array:
    """Columns that are pure atomic terms where the family allows it, as these give the simplest matrix elements."""
    inner = np.ix_(own, own)
    by_term = np.tensordot(np.arange(len(block.projectors)), block.projectors, 1)[inner]
    weights, columns = np.linalg.eigh(by_term)
    h = np.tensordot(values, block.matrices, 1)[inner]
    for weight in np.unique(weights.round(6)):  # within one term, any basis would do: take that of the energy
        same = np.abs(weights - weight) < 1e-5
        columns[:, same] = columns[:, same] @ np.linalg.eigh(columns[:, same].T @ h @ columns[:, same])[1]
    return columns * np.where((columns.T @ h @ columns)[0] < 0, -1, 1)


def _entries(system: EnergyModel, state: State, block: Block, values: Array) -> list[Record]:
    """One for each family of the block: a formula if it is a single function, else a matrix."""
    energies, gradients, vectors = block.solve(values)
    families, entries = block.family[np.abs(vectors).argmax(axis=0)], []
    for family in dict.fromkeys(families.tolist()):
        roots, own = np.flatnonzero(families == family), np.flatnonzero(block.family == family)
        entry: Record = {"state": state.label, "roots": (roots + 1).tolist(), "lowest": float(energies[roots[0]])}
        if len(own) == 1:
            entries.append(
                entry | {"root": int(roots[0]) + 1, "coefficients": _coefficients(system.names, gradients[roots[0]])}
            )
            continue
        basis = _readable_basis(block, own, values)
        matrices = basis.T @ block.matrices[:, own[:, None], own] @ basis
        entry["matrix"] = [
            [_coefficients(system.names, element) for element in row] for row in matrices.transpose(1, 2, 0)
        ]
        entries.append(entry | {"shifts": [_coefficients(system.names, block.anchors[root]) for root in roots]})
    return entries


def _load(molecule: str, model: Record, angle: float | None, atoms: TablesLike) -> Problem:
    integrals = {name: INTEGRALS[name].start for name in BETWEEN_HYDROGENS}  # named, so that no bond length is needed
    recipe = {
        "molecules": [molecule],
        "model": model,
        "integrals": integrals,
        "overrides": {molecule: {"angle": angle}},
    }
    try:
        return load_problem(recipe, atoms=atoms)
    except InputError as error:  # the user wrote no recipe
        raise type(error)(
            *dict.fromkeys(text.removeprefix("the recipe: ").removeprefix("model.") for text in error.problems)
        ) from None


def expressions_record(
    molecule: str, model: Record, angle: float | None, state: str | None, atoms: TablesLike
) -> Record:
    if model["method"] == "orbitals":
        raise InputError(
            "method orbitals has no formula: its energy is a sum of roots. Choose pairing, configuration or resonance."
        )
    if len(parse_molecule(molecule).layout) > 1:
        raise InputError(
            f"the formulas of {molecule} depend on hybrids that only its integrals fix. Use workbench shape."
        )
    problem = _load(molecule, model, angle, atoms)
    (species,) = problem.species.values()
    system = species.system
    # Typical integrals serve only to put the roots in order.
    values = system.values({name: INTEGRALS[name].start for name in system.model.integrals(species.molecule.kinds)})
    levels = [level for level in species.levels if level.state.root == 1]
    if state and not (levels := [level for level in levels if level.state.label == parse_label(state).symbol]):
        raise InputError(
            f"{molecule} has no state {state} here. {nearest(state, (v.state.label for v in species.levels))}"
        )
    if any(level.angles is None for level in levels):
        raise InputError(f"no angle of {molecule} is bundled, and its formulas depend on one. Give it with --angle.")
    entries: list[Record] = [
        entry | {"angle": level.angles[0] if level.angles else None}
        for level in levels
        if (block := system.block(level.state, level.geometry))
        for entry in _entries(system, level.state, block, values)
    ]
    entries.sort(key=lambda entry: round(entry.pop("lowest"), 9))
    problem.notes = [note for note in problem.notes if "Slater fit" not in note]  # no value of a term appears here
    return header(problem, []) | {"molecule": species.name, "model": str(system.model), "states": entries}
