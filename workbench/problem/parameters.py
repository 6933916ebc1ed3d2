"""From the free parameters x to every molecule's integrals θ: scopes, trends, priors and ties.

The θ of all molecules lie end to end in one vector. Apart from ties, θ = constant + weights · x.
"""

from dataclasses import dataclass

import numpy as np

from workbench.core.arrays import Array
from workbench.core.integrals import BETWEEN_HYDROGENS, INTEGRALS, Kind
from workbench.core.molecule import Atom, Molecule
from workbench.errors import InputError, Problems, RecipeError, listed
from workbench.inputs.recipe.schema import Integral
from workbench.inputs.recipe.ties import Dual, Tie, in_order
from workbench.inputs.study import Setting
from workbench.problem.species import Species

MOST_FREE = 500
# A trend is given by its values at these electron counts, the ends and the middle of the p block.
NODES = {"constant": (5,), "linear": (3, 7), "quadratic": (3, 5, 7)}


@dataclass(frozen=True)
class Parameter:
    integral: str
    scope: str
    start: float
    usual: float  # the centre of the seeded starts
    low: float
    high: float

    def __str__(self) -> str:
        return f"{self.integral} ({self.scope})" if self.scope else self.integral


@dataclass(frozen=True)
class Slot:
    """One integral of one molecule."""

    species: Species
    name: str
    index: int  # in θ
    setting: Setting | None  # None for a default


def _lagrange(nodes: tuple[int, ...], at: int) -> list[float]:
    return [float(np.prod([(at - other) / (node - other) for other in nodes if other != node])) for node in nodes]


def _needed(species: Species) -> list[str]:
    """The model's own θ, then whatever else its ties mention."""
    names = list(species.system.names)
    for name in names:  # it grows as it is walked
        if (setting := species.subject.integrals.get(name)) and setting.tie:
            names += [other for other in setting.tie.names if other not in names]
    return names


class Parameters:
    def __init__(self, species: list[Species], problems: Problems, notes: list[str]) -> None:
        self.free: list[Parameter] = []
        self.slots: list[Slot] = []  # those that a result lists
        self.spans: dict[Molecule, slice] = {}
        self._index: dict[tuple[str, str], int] = {}
        self._penalties: list[tuple[dict[int, float], float, float]] = []  # Σ c x = value ± sigma
        self._ties: list[tuple[int, Tie, dict[str, int], str]] = []
        constant: list[float] = []
        weights: dict[int, dict[int, float]] = {}
        for each in species:
            settings = each.subject.integrals
            index = {name: len(constant) + k for k, name in enumerate(_needed(each))}
            self.spans[each.molecule] = slice(len(constant), len(constant) + len(each.system.names))
            defaults = each.system.defaults(settings)
            constant += [defaults.get(name, 0.0) for name in index]
            for name, setting in settings.items():
                if name in index:
                    self.slots.append(Slot(each, name, index[name], setting))
                    if setting.spec.free:
                        with problems.at(setting.place, RecipeError):
                            weights[index[name]] = self._weights(name, setting, each)
                    else:
                        constant[index[name]] = setting.spec.value or 0.0
            self.slots += [
                Slot(each, name, index[name], None) for name in index if name in INTEGRALS and defaults.get(name)
            ]
            self._add_ties(
                {name: s for name, s in settings.items() if s.tie and name in index}, index, settings, problems
            )
        _report_unused(species, self.slots, problems, notes)
        self.constant, self.weights = (
            np.array(constant),
            self._matrix([weights.get(k, {}) for k in range(len(constant))]),
        )
        sigma = np.array([sigma for *_, sigma in self._penalties])
        self.penalty = self._matrix([row for row, *_ in self._penalties]) / sigma[:, None]
        self.penalty_target = np.array([value for _, value, _ in self._penalties]) / sigma
        self.varies: Array = np.count_nonzero(self.weights, axis=1) > 0
        for slot, _, arguments, _ in self._ties:
            self.varies[slot] = self.varies[list(arguments.values())].any()
        self.start, self.usual, self.low, self.high = (
            np.array([getattr(parameter, key) for parameter in self.free]) for key in ("start", "usual", "low", "high")
        )

    @property
    def has_priors(self) -> bool:
        return any(slot.setting and slot.setting.spec.free and slot.setting.spec.prior for slot in self.slots)

    @property
    def has_ties(self) -> bool:
        return any(self.varies[slot] for slot, *_ in self._ties)

    def _matrix(self, rows: list[dict[int, float]]) -> Array:
        matrix = np.zeros((len(rows), len(self.free)))
        for row, entries in zip(matrix, rows, strict=True):
            row[list(entries)] = list(entries.values())
        return matrix

    def _parameter(self, name: str, scope: str, spec: Integral, bounded: bool = True, prior: bool = True) -> int:
        if (name, scope) not in self._index:
            if len(self.free) == MOST_FREE:
                raise InputError(f"more than the limit of {MOST_FREE} integrals are free. Share or fix some.")
            low = spec.min if bounded and spec.min is not None else -np.inf
            high = spec.max if bounded and spec.max is not None else np.inf
            usual = float(np.clip(spec.prior.value if spec.prior else INTEGRALS[name].start, low, high))
            self._index[name, scope] = len(self.free)
            if prior and spec.prior:
                self._penalties.append(({len(self.free): 1.0}, spec.prior.value, spec.prior.sigma))
            self.free.append(Parameter(name, scope, usual if spec.value is None else spec.value, usual, low, high))
        return self._index[name, scope]

    def _weights(self, name: str, setting: Setting, species: Species) -> dict[int, float]:
        spec, atom = setting.spec, species.molecule.atom
        if setting.overridden and spec.trend:
            raise InputError("an override is for one molecule, so it cannot have a trend. Put that under integrals.")
        if spec.trend:
            return self._trend(name, spec, atom, NODES[spec.trend])
        scopes = {"atom": str(atom), "molecule": species.name, "all": ""}
        return {self._parameter(name, scopes["molecule" if setting.overridden else spec.per], spec): 1.0}

    def _trend(self, name: str, spec: Integral, atom: Atom, nodes: tuple[int, ...]) -> dict[int, float]:
        row = f"period {atom.period}" + (f", charge {atom.charge:+d}" if atom.charge else "")
        scopes = [f"{row}, n = {node}" if len(nodes) > 1 else row for node in nodes]
        indices = [self._parameter(name, scope, spec, bounded=not spec.scatter) for scope in scopes]
        curve = dict(zip(indices, _lagrange(nodes, atom.electrons), strict=True))
        if not spec.scatter:
            return curve
        new = (name, str(atom)) not in self._index
        own = self._parameter(name, str(atom), spec, prior=False)
        if new:
            self._penalties.append((curve | {own: -1.0}, 0.0, spec.scatter))
        return {own: 1.0}

    def _add_ties(
        self, tied: dict[str, Setting], index: dict[str, int], named: dict[str, Setting], problems: Problems
    ) -> None:
        ties = {name: setting.tie for name, setting in tied.items() if setting.tie}
        with problems.at(listed(setting.place for setting in tied.values()), RecipeError):
            for name in in_order(ties):
                if morse := [other for other in ties[name].names if other in BETWEEN_HYDROGENS and other not in named]:
                    message = f"{morse[0]} follows the Morse curve, so it has no one value to tie to. Give it one."
                    problems.add(RecipeError, tied[name].place, message)
                arguments = {other: index[other] for other in ties[name].names}
                self._ties.append((index[name], ties[name], arguments, tied[name].place))

    def __call__(self, x: Array) -> tuple[Array, Array]:
        """θ, and dθ/dx."""
        theta = self.constant + self.weights @ x
        jacobian = self.weights.copy() if self._ties else self.weights
        for slot, tie, arguments, place in self._ties:
            known: dict[str, Dual] = {
                name: (float(theta[k]), jacobian[k] if self.varies[k] else 0.0) for name, k in arguments.items()
            }
            try:
                theta[slot], jacobian[slot] = tie(known)
            except InputError as error:
                raise RecipeError(f"{place}: {error}") from None
        return theta, jacobian


def _report_unused(species: list[Species], slots: list[Slot], problems: Problems, notes: list[str]) -> None:
    """An integral of another method is a mistake. One that these molecules merely lack is worth a note."""
    used = {(slot.name, slot.setting.place) for slot in slots if slot.setting}
    for each in species:
        for name, setting in each.subject.integrals.items():
            if (name, setting.place) in used or (not setting.overridden and any(name == other for other, _ in used)):
                continue
            model = each.system.model
            if (INTEGRALS[name].kind in (Kind.ORBITAL_BOND, Kind.ORBITAL_LEVEL)) != (model.method == "orbitals"):
                choice = listed(model.integrals(("H",)), "or", most=20)
                problems.add(RecipeError, setting.place, f"method: {model.method} has no {name}. It has {choice}.")
            else:
                notes.append(f"{name} is not used: no molecule here has it in its model ({model}).")
