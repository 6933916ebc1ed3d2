"""The free parameters that a recipe's integrals call for: who shares each, their trends, and their priors."""

import math
import re
from dataclasses import dataclass

import numpy as np

from workbench.core.integrals import INTEGRALS
from workbench.core.molecule import Atom
from workbench.errors import InputError
from workbench.fitting.covariance import UNDETERMINED
from workbench.problem.study.subject import Setting, Subject
from workbench.readers.recipe.schema import Integral

MOST_FREE = 500
ATOM_HEAT = "dHf_shift"  # what the fit adds to the bundled heat of formation of an atom
# A trend is given by its values at these electron counts, the ends and the middle of the p block.
NODES = {"constant": (5,), "linear": (3, 7), "quadratic": (3, 5, 7)}

Combination = dict[int, float]  # Σ c x: each coefficient by the index of its parameter


@dataclass(frozen=True)
class Parameter:
    integral: str
    scope: str
    start: float
    usual: float  # the centre of the seeded starts
    low: float
    high: float
    is_value: bool = True  # of its integral. The slope of a surface is none, nor is an atom's heat

    def __str__(self) -> str:
        return f"{self.integral} ({self.scope})" if self.scope else self.integral

    @property
    def identifier(self) -> str:
        """The parameter's name in lmfit, such as J_pi_C or K_CH_plus."""
        spelled = f"{self.integral} {self.scope}".replace("+", " plus ").replace("-", " minus ")
        return "_".join(re.findall(r"\w+", spelled, re.ASCII))


@dataclass(frozen=True)
class Penalty:
    """One more datum: Σ c x = value ± sigma."""

    combination: Combination
    value: float
    sigma: float
    is_prior: bool  # not an atom's scatter about its trend, nor a prior too wide to say anything


@dataclass(frozen=True)
class Key:
    """An integral of one baseline."""

    name: str
    of_minima: bool

    def scoped(self, scope: str) -> str:
        """The `scope` of one of its parameters, told apart from the same on the other baseline."""
        return ", ".join(filter(None, ["minima" if self.of_minima else "", scope]))


def _lagrange(nodes: tuple[int, ...], at: int) -> list[float]:
    return [float(np.prod([(at - other) / (node - other) for other in nodes if other != node])) for node in nodes]


class FreeParameters:
    """Gathers them, as each molecule's free integrals ask for theirs."""

    def __init__(self) -> None:
        self.parameters: list[Parameter] = []
        self.penalties: list[Penalty] = []
        self._index: dict[tuple[str, str], int] = {}

    def combination(self, name: str, setting: Setting, subject: Subject) -> Combination:
        """The integral `name` of a `subject` in terms of the parameters, as its `setting` says."""
        spec, atom, key = setting.spec, subject.molecule.atom, Key(name, setting.of_minima)
        if setting.overridden and spec.course:
            raise InputError("an override is for one molecule, so it cannot have a trend. Put that under integrals.")
        if spec.course:
            course = self._trend(key, spec, atom, NODES[spec.trend]) if spec.trend else self._surface(key, spec, atom)
            return self._scattered(key, spec, atom, course) if spec.scatter else course
        scopes = {"atom": str(atom), "molecule": subject.name, "all": ""}
        return {self._parameter(key, scopes["molecule" if setting.overridden else spec.per], spec): 1.0}

    def atom_heat(self, element: str, uncertainty: float) -> int:
        """The index of a new parameter for the heat of an `element`'s atom, with its `uncertainty` as a prior."""
        self.parameters.append(Parameter(ATOM_HEAT, element, 0.0, 0.0, -np.inf, np.inf, is_value=False))
        self.penalties.append(Penalty({len(self.parameters) - 1: 1.0}, 0.0, uncertainty, is_prior=False))
        return len(self.parameters) - 1

    def _parameter(
        self, key: Key, scope: str, spec: Integral, bounded: bool = True, prior: bool = True, is_slope: bool = False
    ) -> int:
        name, scope = key.name, key.scoped(scope)
        if (name, scope) in self._index:
            return self._index[name, scope]
        index = len(self.parameters)
        if index == MOST_FREE:
            raise InputError(f"more than the limit of {MOST_FREE} integrals are free. Share or fix some.")
        informs = spec.prior is not None and spec.prior.sigma < UNDETERMINED  # a wider one fixes nothing
        low = spec.min if bounded and spec.min is not None else -np.inf
        high = spec.max if bounded and spec.max is not None else np.inf
        usual = float(np.clip(spec.prior.value if spec.prior and informs else INTEGRALS[name].start, low, high))
        start = usual if spec.value is None else spec.value
        self.parameters.append(Parameter(name, scope, start, start if is_slope else usual, low, high, not is_slope))
        if prior and spec.prior:
            self.penalties.append(Penalty({index: 1.0}, spec.prior.value, spec.prior.sigma, is_prior=informs))
        self._index[name, scope] = index
        return index

    def _trend(self, key: Key, spec: Integral, atom: Atom, nodes: tuple[int, ...]) -> Combination:
        row = f"period {atom.period}" + (f", charge {atom.charge:+d}" if atom.charge else "")
        scopes = [f"{row}, n = {node}" if len(nodes) > 1 else row for node in nodes]
        indices = [self._parameter(key, scope, spec, bounded=not spec.scatter) for scope in scopes]
        return dict(zip(indices, _lagrange(nodes, atom.electrons), strict=True))

    def _surface(self, key: Key, spec: Integral, atom: Atom) -> Combination:
        """An integral on a surface: its value at the centre of the block, plus each term's slope times its factors."""
        offsets = {"electrons": atom.electrons - 5, "period": atom.period - 3, "charge": atom.charge}
        surface = {self._parameter(key, "centre", spec, bounded=not spec.scatter): 1.0}
        for term, prior in (spec.surface or {}).items():
            slope = Integral(free=True, value=prior.value, prior=prior)
            surface[self._parameter(key, term, slope, is_slope=True)] = math.prod(
                map(offsets.__getitem__, term.split("*"))
            )
        return surface

    def _scattered(self, key: Key, spec: Integral, atom: Atom, course: Combination) -> Combination:
        """The atom's own value, which may leave the `course` by about the scatter."""
        new = (key.name, key.scoped(str(atom))) not in self._index
        own = self._parameter(key, str(atom), spec, prior=False)
        if new:
            self.penalties.append(Penalty(course | {own: -1.0}, 0.0, spec.scatter or 0.0, is_prior=False))
        return {own: 1.0}
