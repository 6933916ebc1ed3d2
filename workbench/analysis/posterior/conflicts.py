"""The user's rows against all else that is known: which of them contradict it, why that may be, and what is done."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.posterior.standing import Evidence, sum_with_terms
from workbench.analysis.value import Term, Value
from workbench.problem.measurements import Measurement
from workbench.problem.quantities.effects import SCATTER
from workbench.problem.quantities.parts import Constant, Part, level_of
from workbench.readers.tables.rows import Row

TOO_FAR = 4.0  # in σ
# As shares. A constant depends on how many levels its source has fitted, by far more than its last digit.
BETWEEN_SOURCES = {"omega_e": 5e-4, "delta_G": 1e-4, "omega_e_x_e": 0.02, "A": 5e-3, "dipole": 5e-3}
BETWEEN_SOURCES |= dict.fromkeys(["r", "r0", "B_e", "B0"], 5e-4)
OUTLIER = 10.0  # the σ of an outlier, in units of its miss: so large that its row alone decides


@dataclass(frozen=True)
class Conflict:
    measurement: Measurement
    expected: float
    error: float  # of what is expected
    replaced: Row | None = None  # the bundled row that it is against, if any
    is_direct: bool = False  # that row has the very same quantity
    cycle: tuple[Row, ...] = ()  # or the rows that imply another value. It is then widened

    @property
    def sigmas(self) -> float:
        return abs(self.measurement.value - self.expected) / self.combined_error

    @property
    def combined_error(self) -> float:
        each = self.measurement
        return math.hypot(self.error, each.uncertainty, BETWEEN_SOURCES.get(each.name, 0.0) * each.value)


def _own(posterior: Posterior) -> list[Measurement]:
    return [each for each in posterior.measurements if not (each.row.background or each.row.bundled)]


def _of_any_isotopologue(terms: Mapping[Term, float]) -> dict[Term, float]:
    """A deuteride's value is so closely tied to its parent's that a wrong one would spoil that."""
    return {term: each for term, each in terms.items() if not term.is_an_isotope}


def _against_the_known(each: Measurement, value: Value, before: Posterior) -> Iterator[Conflict]:
    """What the bundled rows say of a measurement: by a cycle, by the row that it replaces, and through the model."""
    evidence = before.evidence_on(each.elements)
    staying = [replace(other, terms=_of_any_isotopologue(other.terms)) for other in evidence if not other.replaced]
    if not each.row.is_rotational and (cycle := sum_with_terms(_of_any_isotopologue(value.terms), staying)):
        rows = tuple(other.row for other in cycle.evidence if other.row)
        error = max(cycle.uncertainty, before.error(value) or 0.0)
        yield Conflict(each, value.number + cycle.residual, error, cycle=rows)
    for other in before.measurements:
        if other.replaced and (other.quantity, other.row.isotopes) == (each.quantity, each.row.isotopes):
            yield Conflict(each, other.value, other.uncertainty, replaced=other.row, is_direct=True)
    if (of_the_model := before.error(value)) is not None:
        direct = sum_with_terms(value.terms, evidence)
        rival = next((other.row for other in direct.evidence if other.replaced), None) if direct else None
        yield Conflict(each, value.number, of_the_model, replaced=rival)


def _as_an_outlier(
    each: Measurement, value: Value, miss: float, before: Posterior, counting: list[Measurement]
) -> Measurement:
    """One error of the row's own state takes up its `miss`, which would otherwise bend curves and move other states."""
    kinds: tuple[str, ...]
    if isinstance(each.quantity, Constant):
        level, kinds = each.quantity.level, ("isotope_constant", "curve", "spin_orbit", "dipole", "computed_angle")
    else:
        level, kinds = level_of(each.quantity.subject), (SCATTER, "spin_orbit", "spin_orbit_higher")
        rivals = (other.row for other in counting if other is not each and other.row.molecule == level.molecule)
        if each.row.label.omega and any(row.label.omega and row.state == each.row.state for row in rivals):
            kinds = kinds[::-1]  # other components fix the state as a whole
    own = [effect for effect in value.loads if isinstance(effect.source, Part) and level_of(effect.source) == level]
    for effect in (effect for kind in kinds for effect in own if effect.kind == kind):
        if usual := before.size(effect) * math.hypot(*value.loads[effect]):
            return replace(each, frees=(effect, max(1.0, OUTLIER * miss / usual)))
    return each


def with_the_known(model: Posterior, before: Posterior) -> tuple[list[Measurement], list[Conflict]]:
    """The measurements that count in a `model`, and the conflicts of the user's with what was known `before`.

    One that contradicts a cycle of bundled rows gets that miss as its uncertainty, so that good values stay. Any
    other is used as it stands.
    """
    widened, conflicts = {}, []
    for each in _own(model):
        value = before.value(each.quantity, each.row.isotopes)
        found = _against_the_known(each, value, before) if value else iter(())
        if conflict := next((conflict for conflict in found if conflict.sigmas > TOO_FAR), None):
            conflicts.append(conflict)
            miss = abs(each.value - conflict.expected)
            assert value
            overruled = replace(each, uncertainty=miss, overruled=True)
            widened[each] = (
                overruled if conflict.cycle else _as_an_outlier(each, value, miss, before, model.measurements)
            )
    # A second baseline's estimate of an outlier's state would pass the miss on to the integrals.
    outliers = {(each.row.molecule, each.row.state) for each in widened.values() if each.frees}
    kept = [
        each
        for each in model.measurements
        if not (each.row.computed and (each.row.molecule, each.row.state) in outliers)
    ]
    return [widened.get(each, each) for each in kept], conflicts


def _in_a_cycle(own: Evidence, evidence: list[Evidence]) -> tuple[Row, ...]:
    cycle = sum_with_terms(own.terms, [other for other in evidence if other is not own and not other.is_bundled])
    return tuple(other.row for other in cycle.evidence if other.row) if cycle else ()


def among_themselves(posterior: Posterior) -> tuple[list[Measurement], list[Conflict]]:
    """The same for the user's own cycles in a `posterior`. One that does not close is widened as a whole."""
    factors, conflicts = dict[Measurement, float](), []
    for element in {element for each in _own(posterior) for element in each.elements}:
        evidence = [
            each
            for each in posterior.evidence_on({element})
            if each.row and not (each.is_bundled or each.row.is_rotational)
        ]
        if math.hypot(*(each.residual / each.uncertainty for each in evidence)) < TOO_FAR:
            continue
        cycles = [(each, rows) for each in evidence if (rows := _in_a_cycle(each, evidence))]
        sigmas = math.hypot(*(each.residual / each.uncertainty for each, _ in cycles))
        if sigmas > TOO_FAR:
            factors |= {each.measurement: sigmas for each, _ in cycles if each.measurement}
            worst, rows = max(cycles, key=lambda pair: abs(pair[0].residual) / pair[0].uncertainty)
            others = sum_with_terms(worst.terms, [each for each, _ in cycles if each is not worst])
            assert others and worst.measurement
            expected = worst.measurement.value - worst.residual + others.residual
            conflicts.append(Conflict(worst.measurement, expected, others.uncertainty, cycle=rows))
    measurements = [
        replace(each, uncertainty=each.uncertainty * factors[each]) if each in factors else each
        for each in posterior.measurements
    ]
    return measurements, conflicts


def between_repeats(model: Posterior) -> Iterator[Conflict]:
    """Where values of one quantity were weighed together, the one that lies farthest from all the others."""
    for each in _own(model):
        rows = [] if isinstance(each.quantity, Constant) else list(each.row.repeats)
        total = sum(row.uncertainty**-2 for row in rows)
        mean = sum((row.value or 0.0) * row.uncertainty**-2 for row in rows) / (total or 1)
        found = []
        for row in rows:
            value, others = (row.value or 0.0) + each.value - mean, max(total - row.uncertainty**-2, 1e-9 * total)
            expected = value + (each.value - value) * total / others
            alone = replace(each, row=replace(each.row, place=row.place), value=value, uncertainty=row.uncertainty)
            found.append(Conflict(alone, expected, others**-0.5, cycle=(rows[rows[0] is row],)))
        if found and (worst := max(found, key=lambda conflict: conflict.sigmas)).sigmas > TOO_FAR:
            yield worst
