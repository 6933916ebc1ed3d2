"""The rows of several fits, lined up. HF in one fit meets FH in another."""

from collections.abc import Iterable
from typing import TypeVar

from workbench.readers.text.formulas import parse_molecule
from workbench.records.fit import FitRecord, Measured, StateRow
from workbench.records.refits import HeldOutRow
from workbench.records.trends import (
    ComparedHeldOut,
    ComparedIntegral,
    ComparedObservation,
    ComparedState,
    HeldOutCell,
    IntegralCell,
    ObservationCell,
    StateCell,
)

Key = TypeVar("Key")
Cell = TypeVar("Cell")


def formula(name: str) -> str:
    """The one spelling of a molecule's `name`."""
    return str(parse_molecule(name))


def _periodic_order(name: str) -> tuple[int, int, int, int, str]:
    molecule = parse_molecule(name)
    return molecule.atom.charge, molecule.atom.period, molecule.atom.electrons, len(molecule.ligands), name


def _lined_up(fits: list[list[tuple[str, Key, Cell]]]) -> Iterable[tuple[str, Key, list[Cell | None]]]:
    """One line for each molecule and key, with a place for each fit, from each fit's (molecule, key, cell)."""
    lines: dict[tuple[str, Key], list[Cell | None]] = {}
    for i, entries in enumerate(fits):
        for molecule, key, cell in entries:
            cells = lines.setdefault((formula(molecule), key), [None] * len(fits))
            cells[i] = cells[i] or cell
    return sorted(((name, key, cells) for (name, key), cells in lines.items()), key=lambda row: _periodic_order(row[0]))


def what_was_measured(row: Measured) -> tuple[str, int, str, str | None]:
    """The key of a `row` of data within its molecule."""
    return row.state, row.root, row.kind, row.between


def integrals(records: list[FitRecord]) -> list[ComparedIntegral]:
    fits = [[(i.molecule, i.name, IntegralCell(i.value, i.stderr, i.basis)) for i in r.integrals] for r in records]
    return [ComparedIntegral(molecule=molecule, name=name, fits=cells) for molecule, name, cells in _lined_up(fits)]


def observations(records: list[FitRecord]) -> list[ComparedObservation]:
    fits = [
        [(o.molecule, what_was_measured(o), ObservationCell(o.observed, o.residual, o.fit)) for o in r.observations]
        for r in records
    ]
    return [
        ComparedObservation(molecule=molecule, state=state, root=root, kind=kind, between=between, fits=cells)
        for molecule, (state, root, kind, between), cells in _lined_up(fits)
    ]


def held_out(tables: list[list[HeldOutRow]]) -> list[ComparedHeldOut]:
    """The held-out rows, lined up. Each of the `tables` is one fit's cross-validation."""
    fits = [
        [(o.molecule, what_was_measured(o), HeldOutCell(o.residual, o.prediction_error)) for o in t] for t in tables
    ]
    return [
        ComparedHeldOut(molecule=molecule, state=state, root=root, kind=kind, between=between, fits=cells)
        for molecule, (state, root, kind, between), cells in _lined_up(fits)
    ]


def _state_cell(row: StateRow) -> StateCell:
    return StateCell(
        row.energy, row.prediction_error, row.Te, row.Te_prediction_error, row.observed, row.ground, row.flags
    )


def states(records: list[FitRecord]) -> list[ComparedState]:
    """The states, lined up, with how far each moves between the fits."""
    fits = [[(row.molecule, (row.state, row.root), _state_cell(row)) for row in record.states] for record in records]
    rows = []
    for molecule, (state, root), cells in _lined_up(fits):
        ground = all(cell.ground for cell in cells if cell)
        heights = [cell.energy if ground else cell.Te for cell in cells if cell]
        values = [height for height in heights if height is not None]
        move = max(values) - min(values) if len(values) > 1 else None
        kind = "energy" if ground else "Te"
        rows.append(ComparedState(molecule=molecule, state=state, root=root, fits=cells, kind=kind, moves_by=move))
    return rows
