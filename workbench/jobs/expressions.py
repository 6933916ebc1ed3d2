"""`expressions`: each state's energy formula, or its block matrix, read from the same blocks that a fit evaluates."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from workbench.analysis.overview import header
from workbench.core.arrays import Array
from workbench.core.energy_model import EnergyModel
from workbench.core.integrals import BETWEEN_HYDROGENS, INTEGRALS, TERM_SHIFTS
from workbench.core.valence.blocks import MORSE_SHARES, Block
from workbench.errors import InputError, nearest, quoted
from workbench.problem.build import load_problem
from workbench.problem.molecules.placement import Level
from workbench.problem.problem import Problem
from workbench.problem.remarks import assumptions
from workbench.readers.given import TablesLike
from workbench.readers.recipe.document import Document
from workbench.readers.text.formulas import parse_molecule
from workbench.readers.text.labels import parse_label
from workbench.records.expressions import Expression, ExpressionsRecord

CHOICES = {"method": ("pairing", "configuration", "resonance"), "atom": ("slater", "observed", "anchored")}


def _coefficients(names: tuple[str, ...], vector: Array) -> dict[str, float]:
    hidden = [name for name, _ in MORSE_SHARES.values()] + list(TERM_SHIFTS)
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


def _expressions(system: EnergyModel, level: Level, block: Block, values: Array) -> Iterator[tuple[float, Expression]]:
    """The lowest energy and the formula of each family of the block. One of several functions has a matrix instead."""
    energies, gradients, vectors = block.solve(values)
    families, names = block.family[np.abs(vectors).argmax(axis=0)], system.names
    for family in dict.fromkeys(families.tolist()):
        roots, own = np.flatnonzero(families == family), np.flatnonzero(block.family == family)
        found = Expression(
            state=level.state.label, roots=(roots + 1).tolist(), angle=next(iter(level.angles or ()), None)
        )
        if len(own) == 1:
            found = replace(found, root=found.roots[0], coefficients=_coefficients(names, gradients[roots[0]]))
        else:
            basis = _readable_basis(block, own, values)
            elements = (basis.T @ block.matrices[:, own[:, None], own] @ basis).transpose(1, 2, 0)
            matrix = [[_coefficients(names, element) for element in row] for row in elements]
            found = replace(found, matrix=matrix, shifts=[_coefficients(names, block.anchors[root]) for root in roots])
        yield round(float(energies[roots[0]]), 9), found


def _without_a_name(document: Document) -> Document:
    """The user wrote no recipe, so no fault should be placed in one."""
    return replace(document, source=replace(document.source, name=""))


def _load(molecule: str, model: Mapping[str, object], angle: float | None, atoms: TablesLike) -> Problem:
    integrals = {name: INTEGRALS[name].start for name in BETWEEN_HYDROGENS}  # named, so that no bond length is needed
    recipe = {
        "molecules": [molecule],
        "model": model,
        "integrals": integrals,
        "overrides": {molecule: {"angle": angle}},
    }
    return load_problem(recipe, atoms=atoms, edit=_without_a_name)


def expressions_record(
    molecule: str, model: Mapping[str, object], angle: float | None, state: str | None, atoms: TablesLike
) -> ExpressionsRecord:
    """The formulas of one `state`, or of all. `model` is as under that key of a recipe."""
    if model["method"] == "orbitals":
        raise InputError(
            "method orbitals has no formula: its energy is a sum of roots. Choose pairing, configuration or resonance."
        )
    for key, choices in CHOICES.items():
        if model[key] not in (*choices, None):
            raise InputError(f"{key} cannot be {quoted(model[key])}. {nearest(str(model[key]), choices)}")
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
    found: list[tuple[float, Expression]] = []
    for level in levels:
        if block := system.block(level.state, level.geometry):
            found += _expressions(system, level, block, values)
    # No value of a term appears here, and it was not the user who named the integrals between hydrogens.
    notes = [note for note in assumptions.notes(problem) if note.code not in ("estimated-terms", "unused-integral")]
    states = [expression for _, expression in sorted(found, key=lambda pair: pair[0])]
    head, anchored = header(problem, [], notes), system.model.atom == "anchored"
    return ExpressionsRecord(**head, molecule=species.name, model=str(system.model), states=states, anchored=anchored)
