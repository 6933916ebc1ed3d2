"""`thermo`: Cp, S, H and G of species, and ΔH, ΔS, ΔG and K of reactions, at any temperature."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import add

import numpy as np

from workbench.analysis.overview import Analysis, without_notes_on_states
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.posterior.standing import Standing
from workbench.analysis.thermal_functions import Functions, IdealGas
from workbench.analysis.value import Value
from workbench.core import nasa_polynomials
from workbench.core.arrays import Array
from workbench.core.gas import Gas
from workbench.core.molecule import Atom, Molecule
from workbench.core.notes import Note
from workbench.core.thermal import BOLTZMANN, ROOM, TRANSLATION
from workbench.errors import InputError, listed, quoted
from workbench.readers.text.formulas import usual_name
from workbench.readers.text.reactions import ARROW, Equation, parse_gas, parse_reaction
from workbench.readers.text.units import IN_EV
from workbench.records.common import MEASURED
from workbench.records.thermo import PolynomialRow, ReactionRow, SpeciesRow, ThermoRecord
from workbench.reference.atoms import is_known_ion
from workbench.reference.elements import atom_heat
from workbench.reference.minima import hydrides_of

KJ, J = IN_EV["kJ/mol"], IN_EV["J/mol"]
USUAL = (ROOM, 500.0, 1000.0, 1500.0, 2000.0, 3000.0)
COLDEST, HOTTEST, MOST_TEMPERATURES = 100.0, 6000.0, 1000
ANHARMONIC = 1500.0  # K: above this, what harmonic vibrations leave out exceeds 2 % of Cp
Temperatures = str | float | Iterable[float] | None


def _of_a_word(word: str) -> list[float]:
    try:
        numbers = [float(each.removesuffix("K")) for each in word.split(":")]
    except ValueError:
        numbers = []
    if len(numbers) == 1:
        return numbers
    if len(numbers) != 3 or not (numbers[2] > 0 and 0 <= numbers[1] - numbers[0] < HOTTEST):
        raise InputError(f"{quoted(word)} is no temperature. Write them in K, as in 298.15,1000 or 300:2000:100.")
    first, last, step = numbers
    return [first + step * k for k in range(min(MOST_TEMPERATURES, int((last - first) / step + 1e-9)) + 1)]


def temperatures(given: Temperatures) -> Array:
    """The temperatures that were `given`: as numbers, or as in 298.15,1000 or 300:2000:100."""
    if isinstance(given, str):
        given = [each for word in re.split(r"[,;\s]+", given.strip()) for each in _of_a_word(word)]
    T = np.array(USUAL if given is None else [*given] if isinstance(given, Iterable) else [given], float)
    if not 0 < len(T) <= MOST_TEMPERATURES:
        raise InputError(f"there must be 1 to {MOST_TEMPERATURES} temperatures. Take a larger step.")
    if outside := [f"{each:g}" for each in T if not COLDEST <= each <= HOTTEST]:
        raise InputError(
            f"the functions reach from {COLDEST:g} to {HOTTEST:g} K, and not to {listed(outside, most=3)}."
        )
    return T


def of_the_elements(elements: str | Iterable[str]) -> list[str]:
    """Every species of some `elements`, with those of hydrogen and the electron."""
    names = []
    for element in re.split(r"[,;\s]+", elements.strip()) if isinstance(elements, str) else elements:
        if element != "H" and not (atom_heat(element) and hydrides_of(element)):
            raise InputError(f"no hydride of {quoted(element)} is bundled. Name elements from Be to I, as in Si,Ge.")
        ions = [Atom(element, charge) for charge in (0, 1, -1)] if element != "H" else []
        names += [*(str(each) for each in ions if is_known_ion(each)), *map(usual_name, hydrides_of(element))]
    return [*names, "H", "H+", "H-", "H2", "e-"]


def read_items(items: Sequence[str]) -> tuple[list[Gas], list[Equation]]:
    """The species and the reactions among some `items`."""
    if not items:
        raise InputError('name a species or a reaction, as in thermo SiH4 "SiH4 -> SiH2 + H2", or give --elements.')
    gases = dict.fromkeys(parse_gas(item) for item in items if not ARROW.search(item))
    return list(gases), [parse_reaction(item) for item in items if ARROW.search(item)]


def every_gas(gases: list[Gas], reactions: list[Equation]) -> list[Gas]:
    return list(dict.fromkeys([*gases, *(gas for reaction in reactions for gas, _ in reaction.terms)]))


def _with_error(posterior: Posterior, name: str, unit: str, value: Value, size: float) -> dict[str, float | None]:
    error = posterior.estimate(value).prediction_error
    return {
        f"{name}_{unit}": float(value.number) / size,
        f"{name}_error_{unit}": None if error is None else error / size,
    }


def _species_rows(posterior: Posterior, gas: IdealGas, T: Array, functions: list[Functions]) -> Iterator[SpeciesRow]:
    for kelvin, each, ln_q in zip(T.tolist(), functions, gas.inner(T).ln_q, strict=True):
        keys = _with_error(posterior, "Cp", "J_mol_K", each.Cp, J) | _with_error(posterior, "S", "J_mol_K", each.S, J)
        keys |= _with_error(posterior, "H", "kJ_mol", each.H, KJ)
        keys |= _with_error(posterior, "G", "kJ_mol", each.H - each.S * kelvin, KJ)
        yield SpeciesRow(molecule=gas.gas.name, T=kelvin, Q=math.exp(ln_q), **keys)  # type: ignore[arg-type]


def _reaction_row(posterior: Posterior, text: str, kelvin: float, terms: list[tuple[Functions, float]]) -> ReactionRow:
    dH, dS = reduce(add, (each.H * n for each, n in terms)), reduce(add, (each.S * n for each, n in terms))
    dG = dH - dS * kelvin
    keys = _with_error(posterior, "dH", "kJ_mol", dH, KJ) | _with_error(posterior, "dS", "J_mol_K", dS, J)
    keys |= _with_error(posterior, "dG", "kJ_mol", dG, KJ)
    log10_K = dG * (-1 / (BOLTZMANN * kelvin * math.log(10)))
    keys |= {"log10_K": log10_K.number, "log10_K_error": posterior.estimate(log10_K).prediction_error}
    return ReactionRow(reaction=text, T=kelvin, **keys)  # type: ignore[arg-type]


def _standing(posterior: Posterior, ideal: IdealGas) -> tuple[str, list[str]]:
    """That of a heat of formation, with its sources."""
    gas, known = ideal.gas, atom_heat(ideal.gas.element or "H")
    if isinstance(gas.fragment, Molecule):
        found = posterior.standing(ideal.heat, gas.fragment)
        return found.word, list(dict.fromkeys(row.source or row.place for row in found.rows))
    if not (gas.element or gas.hydrogens):
        return MEASURED, []
    if not gas.isotopes.has_light_hydrogen:
        return Standing().word, []
    of_the_atom = posterior.standing(ideal.heat, Molecule(gas.fragment, ("H",))).word if gas.fragment else MEASURED
    return of_the_atom, [known.source] if known else []


def _polynomial_row(posterior: Posterior, ideal: IdealGas) -> PolynomialRow:
    gas, functions = ideal.gas, ideal.plain(nasa_polynomials.TEMPERATURES)
    functions[2] += gas.charge * TRANSLATION  # the electron is then an element, with no heat at 298 K
    found, (standing, sources) = nasa_polynomials.fitted(functions / BOLTZMANN), _standing(posterior, ideal)
    return PolynomialRow(
        molecule=gas.name,
        composition=gas.composition,
        mass_number=gas.mass_number,
        **_with_error(posterior, "dHf298", "kJ_mol", ideal.heat, KJ),  # type: ignore[arg-type]
        standing=standing,
        sources=sources,
        ranges=[nasa_polynomials.LOWEST, found.middle, nasa_polynomials.HIGHEST],
        low=found.low.tolist(),
        high=found.high.tolist(),
    )


def _remarks(gases: list[Gas], T: Array) -> Iterator[Note]:
    larger = [gas.name for gas in gases if gas.element and len(gas.hydrogens) > 1]
    if larger and T.max() > ANHARMONIC:
        yield Note(
            "anharmonic",
            f"Above {ANHARMONIC:g} K, the vibrations of {listed(larger, most=4)} are far from harmonic. That is only "
            f"estimated, so the errors grow with the temperature.",
        )
    if any(gas.charge for gas in gases):
        yield Note(
            "electron",
            "The heats of ions count from the electron at rest, as ATcT's do. So e-, as a gas, has H = 5RT/2, which "
            "counts in a reaction.",
        )


def thermo_record(
    analysis: Analysis, asked: list[Gas], reactions: list[Equation], T: Array, recipe: str, model_only: bool
) -> ThermoRecord:
    """The functions of the species `asked` for, and of the `reactions`. `recipe` is only the name to show."""
    posterior, gases = analysis.posterior(model_only), every_gas(asked, reactions)
    ideal = {gas: IdealGas(posterior, gas) for gas in gases}
    functions = {gas: each.functions(T) for gas, each in ideal.items()}
    header = analysis.header_for(
        [gas.fragment for gas in gases if isinstance(gas.fragment, Molecule)], own=_remarks(gases, T)
    )
    return ThermoRecord(
        **without_notes_on_states(header),
        recipe=recipe,
        model_only=posterior.is_model_only,
        species=[row for gas in gases for row in _species_rows(posterior, ideal[gas], T, functions[gas])],
        reactions=[
            _reaction_row(posterior, each.text, kelvin, [(functions[gas][index], n) for gas, n in each.terms])
            for each in reactions
            for index, kelvin in enumerate(T.tolist())
        ],
        polynomials=[_polynomial_row(posterior, each) for each in ideal.values()],
        asked=[gas.name for gas in asked],
    )
