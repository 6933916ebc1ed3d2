"""The value of any quantity, from the states of the molecules. A row of a table and a row of an answer both use it."""

import math
from dataclasses import replace

from workbench.analysis.fitted import Fitted
from workbench.analysis.rotation.measured import of_a_line, of_fine_structure
from workbench.analysis.states.molecule_states import Spectra
from workbench.analysis.states.properties import component_gap, constant
from workbench.analysis.value import Term, Value
from workbench.core.molecule import Isotopes
from workbench.problem.quantities.effects import ATOM_HEAT, ISOTOPE, Effect
from workbench.problem.quantities.parts import (
    Constant,
    FromAtoms,
    Line,
    LowestLevel,
    OnMinima,
    Part,
    Quantity,
    level_of,
)
from workbench.readers.tables.rows import FINE_STRUCTURE
from workbench.reference.elements import atom_heat


def _of_a_part(part: Part, fitted: Fitted, spectra: Spectra, isotopes: Isotopes) -> Value | None:
    spectrum = spectra[level_of(part).molecule]
    if isinstance(part, LowestLevel):
        return spectrum.at[part.level].vibrational_level(part.isotopes, part.v)
    if isinstance(part, FromAtoms):
        return spectrum.at[part.level].minimum(isotopes) - spectrum.ground.separated_atoms
    if part == level_of(part):
        return spectrum.at[part].minimum(isotopes)
    # An angle, or a level of the second baseline, is no state of a spectrum.
    (number,), (gradient,) = fitted.problem.quantities([Quantity(part)])(fitted.solution.x)
    mean, name = spectrum.ground.mean, "minima" if isinstance(part, OnMinima) else "angle"
    value = mean.moved(Value(float(number), gradient))
    return sum((mean.of(*each) for each in fitted.effects_of(part).items()), value).named(Term(part, name))


def atom_heat_shift(element: str, fitted: Fitted, spectra: Spectra) -> Value:
    """What is added to the bundled heat of an `element`'s atom: a parameter if the fit has one, and else an effect."""
    mean, index = next(iter(spectra.values())).ground.mean, fitted.problem.parameters.atom_heats.get(element)
    if index is not None:
        return mean.moved(fitted.parameter(index)).named(Term(element))
    heat = atom_heat(element)
    return mean.of(Effect(ATOM_HEAT, element), heat.uncertainty if heat else 0.0).named(Term(element))


def value_of(
    quantity: Quantity | Constant | Line, isotopes: Isotopes, fitted: Fitted, spectra: Spectra
) -> Value | None:
    """A `quantity` with these `isotopes`, as the `spectra` of what was `fitted` have it. None if a level is lacking."""
    if isinstance(quantity, Line):
        return of_a_line(quantity, spectra[quantity.subject.molecule], isotopes)
    if isinstance(quantity, Constant) and quantity.name in FINE_STRUCTURE:
        return of_fine_structure(quantity, spectra[quantity.level.molecule], isotopes)
    if isinstance(quantity, Constant):
        return constant(quantity.name, quantity.level, spectra[quantity.level.molecule], isotopes)
    mean = next(iter(spectra.values())).ground.mean
    total = Value(quantity.offset, 0 * mean.shift)
    for part, sign in quantity.parts:
        if (value := _of_a_part(part, fitted, spectra, isotopes)) is None:
            return None
        total += value * sign
    for gap, sign in quantity.gaps:
        total += component_gap(spectra[gap.level.molecule].at[gap.level], gap.upper, gap.lower) * sign
    for effect, load in quantity.effects:
        # An isotopologue's heat is not measured by its parent's.
        terms = [Term(effect.source, effect.part, is_an_isotope=True)] if effect.kind == ISOTOPE else []
        total += mean.of(effect, abs(load)).named(*terms) * math.copysign(1, load)
    return total + atom_heat_shift(quantity.element, fitted, spectra) if quantity.element else total


def as_fitted(quantity: Quantity, isotopes: Isotopes, fitted: Fitted, spectra: Spectra, found: Value) -> Value:
    """What the fit `found` for the `quantity` of a row, with that quantity's effects.

    The fit has a lowest level only to first order in the integrals, and so differs a little from `value_of`.
    """
    minima = replace(
        quantity, plus=quantity.plus and level_of(quantity.plus), minus=quantity.minus and level_of(quantity.minus)
    )
    whole = value_of(quantity, isotopes, fitted, spectra) or value_of(minima, isotopes, fitted, spectra)
    assert whole
    return replace(found, loads=whole.loads)
