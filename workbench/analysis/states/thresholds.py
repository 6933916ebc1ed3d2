"""D0 and the adiabatic ionization energy, from lowest spin–orbit level to lowest level, as they are measured."""

import math
from dataclasses import replace

from workbench.analysis.errors.flags import extra_error
from workbench.analysis.fitted import Fitted, Value
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.constants import components, lowest_level, spin_orbit_constant
from workbench.analysis.states.molecule_states import Spectra
from workbench.analysis.states.state_rows import atomization
from workbench.core.molecule import Atom, Isotopes
from workbench.problem.quantities.parts import Quantity
from workbench.readers.text.formulas import isotopes_of
from workbench.records.answer import Threshold
from workbench.reference.atoms import fine_structure, ionization
from workbench.reference.ion_limits import discharged, other_limit
from workbench.reference.levels import known_ionization
from workbench.reference.masses import same_isotopologue


def _binding(fitted: Fitted, ground: Calculated, level: Value) -> Value:
    """The energy from the lowest component of a level (v = 0, or else the minimum) to the atoms' lowest levels."""
    depth, A = atomization(fitted, ground), spin_orbit_constant(ground)
    lowest_component = min(components(ground.level.state, A).values()) if A else 0.0
    shift = ground.energy.number - level.number - lowest_component - fine_structure(ground.level.molecule.atom)[0]
    return Value(depth.number + shift, depth.gradient)


def _lowest_limit(atom: Atom) -> tuple[list[str], float]:
    """The products of a diatomic, and how far they lie above the model's."""
    gap = other_limit(atom)[1] if atom.charge else None
    if gap is None or gap > 0:
        return [str(atom), "H"], 0.0
    return [str(discharged(atom)), "H+" if atom.charge > 0 else "H-"], gap


def _dissociation(fitted: Fitted, ground: Calculated, name: str) -> Threshold | None:
    """D0 as `fitted`, of the isotopologue with this `name`, if its `ground` state has a curve."""
    molecule, isotopes = ground.level.molecule, isotopes_of(name)
    if (level := lowest_level(ground, isotopes)) is None:
        return None
    found = fitted.predict(_binding(fitted, ground, level), Quantity(None, ground.level), extra_error(ground))
    if found.value is None:
        return None
    products, gap = _lowest_limit(molecule.atom)
    rows = [row for row, level in ground.species.rows if level == ground.level and row.kind == "D0" and row.value]
    rows = [row for row in rows if row.convertible and same_isotopologue(molecule, row.isotopes, isotopes)]
    row = min(rows, key=lambda row: not row.fit, default=None)
    return Threshold(
        molecule=name,
        kind="D0",
        products=[products[0], products[1].replace("H", isotopes.hydrogen_symbol)],
        energy=found.value + gap,
        prediction_error=found.prediction_error,
        zero_point=True,
        reference=(row.value or 0.0) - row.to_centres + gap if row else None,
        fit=bool(row and row.fit),
        computed=bool(row and row.computed),
        doubtful=bool(row and row.doubtful),
        source=row.source if row else "",
    )


def _adiabatic_ionization(fitted: Fitted, spectra: Spectra, ground: Calculated, name: str) -> Threshold | None:
    """The ionization energy between lowest levels, or None if the fit does not have the ion.

    By the cycle I(XH) = I(X) + D0(XH) − D0(XH⁺).
    """
    molecule, isotopes = ground.level.molecule, isotopes_of(name)
    ionized = replace(molecule, atom=Atom(molecule.atom.element, molecule.atom.charge + 1))
    of_the_atom, measured = ionization(molecule.atom), known_ionization(molecule)
    if ionized not in spectra or of_the_atom is None:
        return None
    ion = spectra[ionized].ground
    ours, its = lowest_level(ground, isotopes), lowest_level(ion, isotopes)
    start, end = (ours, its) if ours and its else (ground.energy, ion.energy)
    weakening = _binding(fitted, ground, start) - _binding(fitted, ion, end)
    extra = math.hypot(extra_error(ground), extra_error(ion))
    found = fitted.predict(weakening, Quantity(ion.level, ground.level), extra)
    if found.value is None:
        return None
    measured = measured if same_isotopologue(molecule, Isotopes(), isotopes) else None
    return Threshold(
        molecule=name,
        kind="ionization",
        products=[ion.species.name, "e-"],
        energy=of_the_atom.energy + found.value,
        prediction_error=found.prediction_error,
        zero_point=bool(ours and its),
        reference=measured[0] if measured else None,
        fit=False,
        computed=False,  # the bundled ionization energies are all measured
        doubtful=False,
        source=measured[1] if measured else "",
    )


def thresholds(fitted: Fitted, spectra: Spectra, ground: Calculated, name: str) -> list[Threshold]:
    """D0 and the ionization energy of the isotopologue with this `name`, as far as the fit gives them."""

    def of(name: str) -> list[Threshold | None]:
        return [_dissociation(fitted, ground, name), _adiabatic_ionization(fitted, spectra, ground, name)]

    pairs = zip(of(name), of(str(ground.level.molecule)), strict=True)
    return [replace(own, isotope_shift=own.energy - parent.energy) for own, parent in pairs if own and parent]
