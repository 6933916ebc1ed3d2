"""What the user's rows have changed: the values that moved or narrowed most."""

from collections.abc import Collection, Iterator

from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.thermochemistry import OF_THE_IONS, Thermochemistry
from workbench.analysis.value import Value
from workbench.core.molecule import Isotopes, Molecule
from workbench.records.common import ChangedRow

LEAST = 0.1  # of the error before: a value that has moved and narrowed by less is not listed


def _values(posterior: Posterior, molecule: Molecule) -> Iterator[tuple[str, str, Value]]:
    """The term energies and the heats of a `molecule`, each with its kind and its state."""
    spectrum, heats = posterior.spectra[molecule], Thermochemistry(posterior)
    for state in spectrum.states:
        if state is not spectrum.ground and state.has_minimum and {"repulsive", "no-well"}.isdisjoint(state.flags):
            yield "Te", str(state.level.state), state.energy - spectrum.ground.energy
    for kind in ("dHf298", "BDE0", *OF_THE_IONS.get(molecule.atom.charge, ())):
        if value := heats.value(kind, molecule, Isotopes()):
            yield kind, "", value


def _size(row: ChangedRow) -> float:
    return abs(row.value - row.before) / row.before_error + 1 - row.error / row.before_error


def changed(before: Posterior, after: Posterior, molecules: Collection[Molecule]) -> list[ChangedRow]:
    """The values of these `molecules` that differ `before` and `after`, the largest change first."""
    rows = []
    for molecule in molecules:
        old = {(kind, state): value for kind, state, value in _values(before, molecule)}
        for kind, state, value in _values(after, molecule):
            was, error = old.get((kind, state)), after.error(value)
            if was and error is not None and (was_error := before.error(was)):
                name = after.spectra[molecule].ground.species.name
                rows.append(ChangedRow(name, state, kind, was.number, was_error, value.number, error))
    return sorted((row for row in rows if abs(_size(row)) > LEAST), key=lambda row: -abs(_size(row)))
