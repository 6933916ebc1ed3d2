"""`curves`: the corrected curves of a diatomic, with their errors, their limits and the known levels."""

import numpy as np

from workbench.analysis.errors.allowances import allowances, allowed_for
from workbench.analysis.errors.flags import energy_loads
from workbench.analysis.fitted import Fitted, Value
from workbench.analysis.overview import Analysis
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.state_rows import letters_of
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import Potential
from workbench.errors import InputError
from workbench.problem.quantities import Quantity
from workbench.problem.study.separated_atoms import PARTED
from workbench.readers.tables.levels import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.records.curves import CurveRow, CurvesRecord, KnownLevel
from workbench.reference.masses import masses

SPACING = 0.02  # Å: a spline through such points, as Duo draws one, keeps the levels to 1 cm⁻¹
HYDROGENS = {2: "D", 3: "T"}


def spectrum_with_curves(analysis: Analysis, name: str, job: str) -> Spectrum:
    """The states of a molecule. If it has no curves, the `job` is refused."""
    molecule = parse_molecule(name)
    spectrum = analysis.spectra[molecule]
    if spectrum.ground.curve is None:
        raise InputError(
            f"{job} needs computed curves, and this recipe has none of {name}. Give it a baseline: nevpt2 is bundled, "
            f"and workbench compute {name} --out FILE makes one."
        )
    return spectrum


def _lengths(curve: Potential) -> Array:
    steps = np.arange(np.ceil(curve.shortest / SPACING - 1e-9), np.floor(curve.longest / SPACING + 1e-9) + 1)
    return (SPACING * steps).round(6)


def _further_errors(state: Calculated, curve: Potential, r: Array, energies: Array) -> Array:
    """What the fit, which saw only minima, cannot know of a curve.

    On its walls the error of the lengths counts. A half-broken bond is as doubtful as a repulsive state. And a curve
    that does not end at its limit, as with a low X + H⁺, is in doubt by what it misses.
    """
    parted = np.clip((r / curve.r0 - 1) / (PARTED - 1), 0, 1)
    half_broken = np.sin(np.pi * parted) * allowances()["baseline repulsive"]
    of_its_kind = np.maximum(allowed_for(energy_loads(state)), half_broken)
    walls = allowances()["r_e"] * curve.slopes(r, state.values)
    limit = limit_of(state)
    missed = energies[-1] - limit.energy if limit and parted[-1] == 1 else 0.0
    return np.linalg.norm([of_its_kind, walls, missed * parted, curve.kink_error(r)], axis=0)


def _curve_row(fitted: Fitted, state: Calculated, curve: Potential, name: str, letter: str) -> CurveRow:
    r = _lengths(curve)
    coefficients = curve.coefficients(r)
    energies, gradients = coefficients @ state.values, coefficients @ fitted.integrals_of(state.level.molecule)[1]
    points = zip(energies, gradients, _further_errors(state, curve, r, energies), strict=True)
    found = [fitted.predict(Value(energy, slope), Quantity(state.level), extra) for energy, slope, extra in points]
    if any(each.value is None for each in found):
        raise InputError(
            f"the data leave the curves of {name} undetermined. Give a prior to each free integral of the recipe."
        )
    return CurveRow(
        molecule=name,
        state=state.label,
        root=state.level.state.root,
        letter=letter,
        bound=state.vibrations(isotopes_of(name)) is not None,
        flags=state.flags,
        limit=limit_of(state),
        r=r.tolist(),
        energy=energies.tolist(),
        prediction_error=[each.prediction_error for each in found],
        kinks=[list(kink) for kink in curve.kinks],
    )


def _known_levels(fitted: Fitted, spectrum: Spectrum, name: str) -> list[KnownLevel]:
    """Each lies as far from its calculated curve as its row does from its calculated value."""
    species, levels = spectrum.ground.species, []
    for o in fitted.problem.observations:
        if (
            o.species is species
            and o.quantity
            and o.level
            and o.row.gives == "energy"
            and (r := spectrum.at[o.level].r)
        ):
            row = o.row
            residual = (row.value or 0.0) - fitted.problem.quantities([o.quantity])(fitted.solution.x)[0][0]
            energy = spectrum.at[o.level].energy.number + (
                -residual if row.kind in ("De", "D0", "BDE0", "BDE298") else residual
            )
            levels.append(
                KnownLevel(
                    molecule=name,
                    state=row.state.label,
                    root=row.state.root,
                    kind=row.kind,
                    r=row.r or r,
                    energy=energy,
                    computed=row.computed,
                    source=row.source,
                )
            )
    return levels


def curves_record(analysis: Analysis, name: str, recipe: str) -> CurvesRecord:
    """Each state's curve on a regular grid, with its errors. `recipe` is only the name to show."""
    spectrum, fitted, name = spectrum_with_curves(analysis, name, "curves"), analysis.fitted, spelling(name)
    molecule, isotopes, letters = parse_molecule(name), isotopes_of(name), letters_of(spectrum)
    return CurvesRecord(
        **analysis.header_for([molecule]),
        molecule=name,
        recipe=recipe,
        atoms=[molecule.atom.element, HYDROGENS.get(isotopes.hydrogen or 1, "H")],
        masses_u=list(masses(molecule, isotopes)),
        curves=[
            _curve_row(fitted, state, state.curve, name, letters.get(state.level.state, ""))
            for state in spectrum.states
            if state.curve
        ],
        levels=_known_levels(fitted, spectrum, name),
    )
