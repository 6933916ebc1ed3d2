"""`trends --of`: one observable of every molecule of a fit, at its best-known value."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from workbench.analysis.best.rows import best_rows
from workbench.analysis.best.states import best_states
from workbench.analysis.overview import Analysis
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.thermochemistry import Thermochemistry
from workbench.errors import InputError, nearest
from workbench.readers.tables.rows import THERMOCHEMICAL
from workbench.readers.text.labels import is_label, parse_label
from workbench.records.fit import StateRow
from workbench.records.observables import ObservableRow, ObservablesRecord

GAP = "singlet-triplet"
OTHER_NAMES = {"D0": "BDE0", "heat": "dHf0", "BDE": "BDE298", "gap": GAP, "ST": GAP}
QUANTITIES = ("D0", "De", "Te", GAP, *THERMOCHEMICAL, "zpe")


@dataclass(frozen=True)
class Found:
    state: str
    value: float | None
    error: float | None
    measured: bool


def _height(row: StateRow, sign: int = 1) -> Found:
    return Found(row.state, row.Te and sign * row.Te, row.Te_prediction_error, row.measured)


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
            Found(row.state, row.energy and -row.energy, row.prediction_error, row.measured)
            for row in rows
            if row.ground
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


def _finder(analysis: Analysis, of: str) -> Callable[[Spectrum], Iterator[Found]]:
    fitted = analysis.fitted
    if of in (*THERMOCHEMICAL, "zpe"):
        heats = Thermochemistry(fitted, analysis.spectra, model_only=False)
        return lambda each: (
            Found(each.ground.label, row.value, row.error, row.measured)
            for row in heats.of(each.ground.level.molecule, "")
            if row.quantity == of
        )
    pick = _of_the_states(of)
    return lambda each: pick(best_rows(fitted, each, best_states(fitted, each, False), each.ground.species.name))


def observables_record(analysis: Analysis, of: str, recipe: str) -> ObservablesRecord:
    """The quantity named `of`, for each molecule that has it. `recipe` is only the name to show."""
    find, values = _finder(analysis, OTHER_NAMES.get(of, of)), []
    for molecule, spectrum in analysis.spectra.items():
        found = next(find(spectrum), None) if molecule.is_hydride else None
        if found and found.value is not None:
            values.append(
                ObservableRow(
                    molecule=spectrum.ground.species.name,
                    atom=str(molecule.atom),
                    hydrogens=len(molecule.ligands),
                    state=found.state,
                    value=found.value,
                    error=found.error,
                    measured=found.measured,
                )
            )
    if not values:
        raise InputError(f"the recipe {recipe} gives no {of}. The recipes atlas and radical-atlas give the most.")
    header = analysis.header() | {"warnings": analysis.warnings, "notes": []}
    return ObservablesRecord(**header, recipe=recipe, of=OTHER_NAMES.get(of, of) if of != "D0" else of, values=values)
