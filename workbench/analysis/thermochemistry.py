"""Each molecule's heats, bond energy and affinities, as a fit and its measurements know them."""

import math
from collections.abc import Iterator
from dataclasses import replace

from workbench.analysis.best.values import BestValues
from workbench.analysis.errors.allowances import allowed_for
from workbench.analysis.errors.flags import bending_error, extra_error
from workbench.analysis.fitted import Fitted, Value
from workbench.analysis.states.constants import lowest_level
from workbench.analysis.states.molecule_states import Spectra
from workbench.core.molecule import Atom, Isotopes, Molecule
from workbench.errors import InputError
from workbench.problem.quantities.heats import Placed, quantity_of
from workbench.problem.quantities.parts import Quantity, level_of
from workbench.problem.quantities.zero_point import vibrating_level
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import usual_name
from workbench.records.heats import HeatRow
from workbench.reference.increments import increment_error
from workbench.reference.reactions import WARM, reaction_of

# By the charge. The electron affinity of a cation is the ionization energy of its neutral, and so is not given again.
OF_THE_IONS = {0: ("IE", "EA", "PA", "acidity"), 1: ("acidity",), -1: ("IE", "PA")}
CONTRADICTION = 3.0  # in σ


def _products(kind: str, molecule: Molecule) -> list[str]:
    reaction = reaction_of(kind, molecule) if kind in ("BDE0", "BDE298") else None
    if reaction is None:
        return []
    rest = str(reaction.end) if isinstance(reaction.end, Atom) else usual_name(reaction.end)
    return [rest, str(Atom("H", reaction.hydrogen or 0))]


def _beside(row: HeatRow, known: Row) -> HeatRow:
    """The `row` with a `known` value beside it, which does not count in it.

    A limit or a doubtful value contradicts nothing.
    """
    off = abs((known.value or 0.0) - row.value) > CONTRADICTION * math.hypot(row.error or math.inf, known.uncertainty)
    return replace(row, reference=known.value, reference_source=known.source, contradicts=off and not known.doubtful)


class Thermochemistry:
    """The heats and affinities of the ground states in the `spectra`.

    With `model_only`, the measurements count only through the fit.
    """

    def __init__(self, fitted: Fitted, spectra: Spectra, model_only: bool) -> None:
        self._fitted, self._spectra = fitted, spectra
        self._best = BestValues(fitted) if fitted.counted and not model_only else None

    def _ground(self, molecule: Molecule) -> Placed | None:
        ground = self._spectra[molecule].ground if molecule in self._spectra else None
        return (ground.species, ground.level) if ground and ground.has_minimum else None

    def _quantity(self, kind: str, placed: Placed) -> Quantity | None:
        try:
            return quantity_of(kind, placed, self._ground)
        except InputError:  # the fit lacks the ion or the fragment
            return None

    def _calculated(self, name: str, kind: str, quantity: Quantity) -> HeatRow | None:
        fitted = self._fitted
        (number,), (gradient,) = fitted.problem.quantities([quantity])(fitted.solution.x)
        grounds = {source: self._spectra[level_of(source).molecule].ground for source, _ in quantity.sources}
        allowances = {source: math.hypot(extra_error(state), bending_error(state)) for source, state in grounds.items()}
        value = Value(float(number), gradient)
        own = fitted.predict(value, quantity, math.hypot(*allowances.values()))
        if own.value is None:
            return None
        error = own.prediction_error
        row = HeatRow(molecule=name, quantity=kind, value=own.value, error=error, measured=False, model_value=own.value)
        if self._best is None:
            return row
        best = self._best(value, quantity, allowances)
        direct = [o for o in best.measured_by if o.quantity == quantity] or best.measured_by
        sources = list(dict.fromkeys(o.row.source or o.row.place for o in direct))
        is_measured = bool(direct) and not any(o.row.computed for o in direct)
        error = best.error
        if kind in WARM and not any(o.quantity == quantity for o in direct):  # it was brought there from 0 K
            error = math.hypot(error, *(increment_error(state.level.molecule) for state in grounds.values()))
        return replace(row, value=best.value, error=error, measured=is_measured, sources=sources)

    def _zero_point(self, name: str, placed: Placed) -> Iterator[HeatRow]:
        ground = self._spectra[placed[0].molecule].ground
        on_a_curve = lowest_level(ground, Isotopes())
        zpe = on_a_curve.number - ground.energy.number if on_a_curve else vibrating_level(*placed, Isotopes())[1]
        if zpe:
            error = allowed_for({"omega_e": zpe})
            yield HeatRow(molecule=name, quantity="zpe", value=zpe, error=error, measured=False, model_value=zpe)

    def _row(self, name: str, kind: str, placed: Placed) -> Iterator[HeatRow]:
        species, quantity = placed[0], self._quantity(kind, placed)
        row = self._calculated(name, kind, quantity) if quantity else None
        own = (each for each, level in species.rows if level == placed[1] and each.kind == kind and each.value)
        known = next((each for each in own if each.isotopes.has_light_hydrogen), None)
        if row:
            row = replace(row, products=_products(kind, species.molecule))
            yield _beside(row, known) if known and not (known.fitted and self._best) else row
        elif known and known.value and self._best and not (known.doubtful or known.computed):
            yield HeatRow(
                molecule=name,
                quantity=kind,
                value=known.value,
                error=known.uncertainty or None,
                measured=True,
                model_value=None,
                sources=[known.source or known.place],
            )

    def of(self, molecule: Molecule, name: str) -> list[HeatRow]:
        """Every quantity that can be given of a `molecule`, under this `name`."""
        placed = self._ground(molecule)
        if placed is None or not molecule.is_hydride:
            return []
        heats = [row for kind in ("dHf0", "dHf298") for row in self._row(name, kind, placed)]
        kinds = ("BDE0", "BDE298", *OF_THE_IONS.get(molecule.atom.charge, ()))
        return [*heats, *self._zero_point(name, placed), *(row for k in kinds for row in self._row(name, k, placed))]
