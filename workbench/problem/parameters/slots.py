"""From the free parameters x to every molecule's integrals θ.

The θ of all molecules lie end to end in one vector. Apart from ties, θ = constant + weights · x.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from workbench.core.arrays import Array
from workbench.core.integrals import BETWEEN_HYDROGENS, INTEGRALS, Kind
from workbench.core.molecule import Molecule
from workbench.errors import InputError, Problems, RecipeError, listed
from workbench.fitting.task import Penalties, Unknowns
from workbench.problem.molecules.species import Species
from workbench.problem.parameters.free import Combination, FreeParameters, Parameter
from workbench.problem.study.subject import Setting
from workbench.readers.recipe.ties import Dual, Tie, in_order
from workbench.readers.tables.rows import FORMATION
from workbench.reference.elements import atom_heat


@dataclass(frozen=True)
class Slot:
    """One integral of one molecule."""

    species: Species
    name: str
    index: int  # in θ
    setting: Setting | None  # None for a default

    @property
    def free(self) -> bool:
        """Whether the recipe lets the fit vary it."""
        return bool(self.setting and self.setting.spec.free)

    @property
    def expr(self) -> str | None:
        """The integral's tie to other integrals, if it has one."""
        return self.setting.spec.expr if self.setting and self.setting.tie and self.setting.tie.names else None


@dataclass(frozen=True)
class _Tied:
    index: int  # in θ
    tie: Tie
    arguments: dict[str, int]  # the index in θ of each integral that it mentions
    place: str


def _needed(species: Species) -> list[str]:
    """The model's own θ, then whatever else its ties mention."""
    names = list(species.system.names)
    for name in names:  # it grows as it is walked
        if (setting := species.subject.integrals.get(name)) and setting.tie:
            names += [other for other in setting.tie.names if other not in names]
    return names


def _ties(named: dict[str, Setting], index: dict[str, int], problems: Problems) -> list[_Tied]:
    """The ties among the `named` integrals, each after those that it depends on."""
    ties = {name: setting.tie for name, setting in named.items() if setting.tie and name in index}
    found = []
    with problems.at(listed(named[name].place for name in ties), RecipeError):
        for name in in_order(ties):
            tie, place = ties[name], named[name].place
            if morse := [other for other in tie.names if other in BETWEEN_HYDROGENS and other not in named]:
                message = f"{morse[0]} follows the Morse curve, so it has no one value to tie to. Give it one."
                problems.add(RecipeError, place, message)
            found.append(_Tied(index[name], tie, {other: index[other] for other in tie.names}, place))
    return found


def _matrix(rows: list[Combination], width: int) -> Array:
    matrix = np.zeros((len(rows), width))
    for row, combination in zip(matrix, rows, strict=True):
        row[list(combination)] = list(combination.values())
    return matrix


def _unknowns(free: list[Parameter]) -> Unknowns:
    names: list[str] = []
    for parameter in free:
        name = parameter.identifier
        while name in names:  # J_sigma of the atom Cl, and J_sigma_Cl of all
            name += "_"
        names.append(name)
    definitions = [INTEGRALS[parameter.integral] if parameter.is_value else None for parameter in free]
    return Unknowns(
        names=tuple(names),
        start=np.array([parameter.start for parameter in free]),
        usual=np.array([parameter.usual for parameter in free]),
        spread=np.array([each.spread if each else 0.0 for each in definitions]),
        low=np.array([parameter.low for parameter in free]),
        high=np.array([parameter.high for parameter in free]),
        phases=np.array([each.start if each and each.phased else 0.0 for each in definitions]),
    )


def _unused(species: list[Species], slots: list[Slot], problems: Problems) -> list[tuple[Species, str]]:
    """The integrals that these molecules merely lack. One of another method is a mistake."""
    places = {(slot.name, slot.setting.place) for slot in slots if slot.setting}
    names, found = {name for name, _ in places}, []
    for each in species:
        model = each.system.model
        for name, setting in each.subject.integrals.items():
            if (name, setting.place) in places or (name in names and not setting.overridden):
                continue
            of_orbitals = INTEGRALS[name].kind in (Kind.ORBITAL_BOND, Kind.ORBITAL_LEVEL)
            if INTEGRALS[name].kind is Kind.SHIFT:
                problems.add(
                    RecipeError,
                    setting.place,
                    f"{name} corrects computed energies. Add baseline: nevpt2-cbs to the recipe, or name your own "
                    f"table there.",
                )
            elif of_orbitals == (model.method == "orbitals"):
                found.append((each, name))
            else:
                choice = listed(model.integrals(("H",)), "or", most=20)
                problems.add(RecipeError, setting.place, f"method: {model.method} has no {name}. It has {choice}.")
    return found


def _atom_heats(species: list[Species], free: FreeParameters) -> dict[str, int]:
    """A parameter for each element whose hydrides have a fitted heat of formation, by its index among the `free`."""
    rows = [row for each in species for row, _ in each.rows if row.fitted and row.kind in FORMATION]
    heats = {row.molecule.atom.element: atom_heat(row.molecule.atom.element) for row in rows}
    return {element: free.atom_heat(element, heat.uncertainty) for element, heat in heats.items() if heat}


class Parameters:
    """The integrals of all these `species`. The faults of their settings go into `problems`."""

    def __init__(self, species: list[Species], problems: Problems) -> None:
        self.slots_of: dict[Molecule, list[Slot]] = {}  # those that a result lists
        self.spans: dict[Molecule, slice] = {}  # each model's own θ
        self.twin_spans: dict[Molecule, slice] = {}  # those of the same molecules on the second baseline
        self._ties: list[_Tied] = []
        self._constants: list[float] = []
        self._combinations: list[Combination] = []
        free = FreeParameters()
        for each in species:
            self.spans[each.molecule], self.slots_of[each.molecule] = self._add(each, free, problems)
            if each.twin:
                self.twin_spans[each.molecule] = self._add(each.twin, free, problems)[0]
        self.slots = [slot for own in self.slots_of.values() for slot in own]
        self.atom_heats = _atom_heats(species, free)
        self.free, self.unknowns = free.parameters, _unknowns(free.parameters)
        self.start, self.usual = self.unknowns.start, self.unknowns.usual
        self.unused = _unused(species, self.slots, problems)
        self.constant, self.weights = np.array(self._constants), _matrix(self._combinations, len(self.free))
        sigma = np.array([penalty.sigma for penalty in free.penalties])
        self.penalties = Penalties(
            matrix=_matrix([penalty.combination for penalty in free.penalties], len(self.free)) / sigma[:, None],
            targets=np.array([penalty.value for penalty in free.penalties]) / sigma,
            is_prior=np.array([penalty.is_prior for penalty in free.penalties], bool),
        )
        self.varies: Array = np.count_nonzero(self.weights, axis=1) > 0
        for tied in self._ties:
            self.varies[tied.index] = self.varies[list(tied.arguments.values())].any()

    def _add(self, species: Species, free: FreeParameters, problems: Problems) -> tuple[slice, list[Slot]]:
        """Add the θ of a `species`. Gives where its model's own lie, and their slots."""
        named, first, slots = species.subject.integrals, len(self._constants), []
        index = {name: first + k for k, name in enumerate(_needed(species))}
        defaults = species.system.defaults(named)
        self._constants += [defaults.get(name, 0.0) for name in index]
        self._combinations += [{} for _ in index]
        for name, setting in named.items():
            if name not in index or name in species.system.absent:
                continue
            slots.append(Slot(species, name, index[name], setting))
            if setting.spec.free:
                with problems.at(setting.place, RecipeError):
                    self._combinations[index[name]] = free.combination(name, setting, species.subject)
            else:
                self._constants[index[name]] = setting.spec.value or 0.0
        slots += [Slot(species, n, index[n], None) for n in index if n in INTEGRALS and defaults.get(n)]
        self._ties += _ties(named, index, problems)
        return slice(first, first + len(species.system.names)), slots

    @cached_property
    def _prior_root(self) -> Array:
        return np.linalg.pinv(self.penalties.matrix)

    def prior(self, slot: Slot) -> tuple[float, float]:
        """The value and σ that the priors alone give a `slot`. On a trend, σ is not that of the nodes."""
        by_penalty = self.weights[slot.index] @ self._prior_root
        value, sigma = by_penalty @ self.penalties.targets, np.linalg.norm(by_penalty)
        return round(float(value), 9) + 0.0, float(f"{sigma:.9g}")

    @property
    def has_ties(self) -> bool:
        """Whether any tie depends on a free parameter."""
        return any(self.varies[tied.index] for tied in self._ties)

    def __call__(self, x: Array) -> tuple[Array, Array]:
        """θ at the parameters `x`, and dθ/dx."""
        theta = self.constant + self.weights @ x
        jacobian = self.weights.copy() if self._ties else self.weights
        for tied in self._ties:
            known: dict[str, Dual] = {
                name: (float(theta[k]), jacobian[k] if self.varies[k] else 0.0) for name, k in tied.arguments.items()
            }
            try:
                theta[tied.index], jacobian[tied.index] = tied.tie(known)
            except InputError as error:
                raise RecipeError(f"{tied.place}: {error}") from None
        return theta, jacobian
