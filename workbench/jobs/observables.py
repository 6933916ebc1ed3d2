"""`trends --of`: one observable of every molecule of a fit, at its best-known value."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.states.state_rows import state_rows
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.core.molecule import Molecule
from workbench.errors import InputError, nearest
from workbench.readers.tables.rows import THERMOCHEMICAL
from workbench.readers.text.labels import is_label, parse_label
from workbench.records.fit import StateRow
from workbench.records.heats import HeatRow
from workbench.records.observables import ObservableRow, ObservablesRecord

GAP = "singlet-triplet"
OTHER_NAMES = {"D0": "BDE0", "heat": "dHf0", "BDE": "BDE298", "gap": GAP, "ST": GAP}
QUANTITIES = ("D0", "De", "Te", GAP, *THERMOCHEMICAL, "zpe")


@dataclass(frozen=True)
class Found:
    state: str
    value: float | None
    error: float | None
    row: StateRow | HeatRow  # which has its standing
    sign: int = 1  # of the value, beside that of the row


def _height(row: StateRow, sign: int = 1) -> Found:
    return Found(row.state, row.Te and sign * row.Te, row.Te_prediction_error, row, sign)


def _singlet_less_triplet(rows: list[StateRow]) -> Iterator[Found]:
    """The singlet–triplet gap, where one of the two is the ground state. It is positive if that is the triplet."""
    ground = next(row for row in rows if row.ground)
    other = {"1": "3", "3": "1"}.get(ground.state[0])
    yield from (_height(row, 1 if other == "1" else -1) for row in rows if row.state[0] == other and row.bound)


def _of_the_states(of: str) -> Callable[[list[StateRow]], Iterator[Found]]:
    """What picks the quantity of this name from a molecule's states. The first that it finds counts."""
    if of == GAP:
        return _singlet_less_triplet
    if of == "De":
        return lambda rows: (
            Found(row.state, row.energy and -row.energy, row.prediction_error, row, -1) for row in rows if row.ground
        )
    label = of.removeprefix("Te").strip(" :()")
    if label and not is_label(label):
        raise InputError(f"trends has no quantity {of}. {nearest(of, QUANTITIES)} A state, such as 3Pi, gives its Te.")
    wanted = parse_label(label).state if label else None
    return lambda rows: (
        _height(row)
        for row in rows
        if row.bound and not row.ground and (wanted is None or (row.state, row.root) == (wanted.label, wanted.root))
    )


def _finder(posterior: Posterior, of: str) -> Callable[[Molecule], Iterator[Found]]:
    if of in (*THERMOCHEMICAL, "zpe"):
        heats = Thermochemistry(posterior)
        return lambda molecule: (
            Found(posterior.spectra[molecule].ground.label, row.value, row.error, row)
            for row in heats.of(molecule, "")
            if row.quantity == of
        )
    pick = _of_the_states(of)
    return lambda molecule: pick(state_rows(posterior, molecule, str(molecule)))


def observables_record(analysis: Analysis, of: str, recipe: str) -> ObservablesRecord:
    """The quantity named `of`, for each molecule that has it. `recipe` is only the name to show."""
    find, values = _finder(analysis.best, OTHER_NAMES.get(of, of)), []
    for molecule, spectrum in analysis.spectra.items():
        found = next(find(molecule), None) if molecule.is_hydride else None
        if found and found.value is not None:
            values.append(
                ObservableRow(
                    molecule=spectrum.ground.species.name,
                    atom=str(molecule.atom),
                    hydrogens=len(molecule.ligands),
                    state=found.state,
                    value=found.value,
                    error=found.error,
                    measured=found.row.measured,
                    standing=found.row.standing,
                    source_value=found.row.source_value and found.sign * found.row.source_value,
                    source_error=found.row.source_error,
                )
            )
    if not values:
        raise InputError(f"the recipe {recipe} gives no {of}. The recipe atlas gives the most.")
    header = analysis.header() | {"warnings": analysis.warnings, "notes": []}
    return ObservablesRecord(**header, recipe=recipe, of=OTHER_NAMES.get(of, of) if of != "D0" else of, values=values)
