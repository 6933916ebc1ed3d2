"""`curves`: the corrected curves of a diatomic, with their errors, their limits and the known levels."""

import numpy as np

from workbench.analysis.best.rows import unfollowed
from workbench.analysis.best.states import BestStates, best_states
from workbench.analysis.errors.curve_errors import curve_errors
from workbench.analysis.fitted import Fitted
from workbench.analysis.omega.levels import all_components, fine_structure_of
from workbench.analysis.omega.rows import coupling_rows, omega_curves
from workbench.analysis.overview import Analysis
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.state_rows import letters_of
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import Potential
from workbench.core.moments import DIPOLE, L_PLUS, SPIN_ORBIT
from workbench.core.notes import Note
from workbench.errors import InputError, listed
from workbench.problem.study.baselines.separated_atoms import PARTED
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.records.curves import CurveRow, CurvesRecord, KnownLevel
from workbench.records.omega import OmegaCurve
from workbench.reference.masses import centre_of_mass, mass_number, masses

SPACING = 0.02  # Å: a spline through such points, as Duo draws one, keeps the levels to 1 cm⁻¹


def spectrum_with_curves(analysis: Analysis, name: str, job: str) -> Spectrum:
    """The states of a molecule. If it has no curves, the `job` is refused."""
    molecule = parse_molecule(name)
    spectrum = analysis.spectra[molecule]
    if spectrum.ground.curve is None:
        raise InputError(
            f"{job} needs computed curves, and this recipe has none of {name}. Give it a baseline: nevpt2-cbs is "
            f"bundled, and workbench compute {name} --out FILE makes one."
        )
    return spectrum


def _lengths(curve: Potential) -> Array:
    steps = np.arange(np.ceil(curve.shortest / SPACING - 1e-9), np.floor(curve.longest / SPACING + 1e-9) + 1)
    return (SPACING * steps).round(6)


def _curve_row(fitted: Fitted, best: BestStates | None, state: Calculated, name: str, letter: str) -> CurveRow:
    assert state.curve
    r = _lengths(state.curve)
    energies = state.curve.coefficients(r) @ state.values
    if (errors := curve_errors(fitted, best, state, r)) is None:
        raise InputError(
            f"the data leave the curves of {name} undetermined. Give a prior to each free integral of the recipe."
        )
    return CurveRow(
        molecule=name,
        state=state.label,
        root=state.level.state.root,
        letter=letter,
        bound=state.vibrations(isotopes_of(name)) is not None,
        measured=bool(best and best.is_measured(state.level)),
        flags=state.flags,
        limit=limit_of(state),
        r=r.tolist(),
        energy=energies.tolist(),
        without_spin_orbit=(
            energies + state.species.system.without_coupling(state.level.state, state.values, r)
        ).tolist(),
        prediction_error=errors,
        kinks=[list(kink) for kink in state.curve.kinks],
    )


def _known_levels(fitted: Fitted, spectrum: Spectrum, drawn: Spectrum, name: str) -> list[KnownLevel]:
    """The known levels that are not in doubt, each as far from the model's curve as its row is from the fit.

    Heights stand on the `drawn` ground state.
    """
    species, levels = spectrum.ground.species, []
    lift = drawn.ground.energy.number - spectrum.ground.energy.number
    for o in fitted.problem.observations:
        row = o.row
        places_a_state = o.species is species and row.gives == "energy" and not (row.label.omega or row.doubtful)
        if o.joins_baselines or not (places_a_state and o.quantity and o.level and (r := spectrum.at[o.level].r)):
            continue
        residual = (row.value or 0.0) - fitted.problem.quantities([o.quantity])(fitted.solution.x)[0][0]
        is_a_depth = row.kind in ("De", "D0", "BDE0", "BDE298")
        energy = spectrum.at[o.level].energy.number + (-residual if is_a_depth else residual)
        levels.append(
            KnownLevel(
                molecule=name,
                state=row.state.label,
                root=row.state.root,
                kind=row.kind,
                r=row.r or drawn.at[o.level].r or r,
                energy=energy + (lift if row.is_height else 0.0),
                computed=row.computed,
                source=row.source,
            )
        )
    return levels


def _cut_off(spectrum: Spectrum, name: str) -> list[Note]:
    """A warning of the curves that end before the atoms have parted."""
    ends = []
    for state in spectrum.states:
        if state.curve and state.curve.longest < PARTED * state.curve.r0:
            ends.append(f"{state.level.state.name} beyond {_lengths(state.curve)[-1]:.2f} angstrom")
    text = f"{name}: a curve that stops short of its limit is unusable past its end: {listed(ends, most=len(ends))}."
    return [Note("cut-off", text, [spectrum.ground.level.molecule])] if ends else []


def curves_record(
    analysis: Analysis, name: str, recipe: str, model_only: bool = False, omega: bool = False
) -> CurvesRecord:
    """Each state's curve on a regular grid, with its errors, and on request those of each `omega`.

    `recipe` is only the name to show.
    """
    spectrum, fitted, name = spectrum_with_curves(analysis, name, "curves"), analysis.fitted, spelling(name)
    molecule, isotopes, letters = parse_molecule(name), isotopes_of(name), letters_of(spectrum)
    best = best_states(fitted, spectrum, model_only)
    drawn = best.spectrum if best else spectrum
    structure, by_omega = fine_structure_of(drawn), list[OmegaCurve]()
    if omega and structure and drawn.ground.curve:
        by_omega += omega_curves(structure, all_components(fitted, best, drawn), _lengths(drawn.ground.curve), name)
    states = [each.level.state for each in drawn.states if each.curve]
    moments = drawn.ground.species.system.moments(states, drawn.ground.values)
    moments = moments.about(centre_of_mass(molecule, isotopes), molecule.atom.charge)
    return CurvesRecord(
        **analysis.header_for([molecule], _cut_off(drawn, name), unfollowed(best) if best else []),
        molecule=name,
        recipe=recipe,
        model_only=best is None,
        atoms=[molecule.atom.element, isotopes.hydrogen_symbol],
        masses_u=list(masses(molecule, isotopes)),
        mass_numbers=[mass_number(molecule.atom.element, isotopes.atom), mass_number("H", isotopes.hydrogen)],
        couplings=list(coupling_rows(moments, (SPIN_ORBIT, L_PLUS))),
        dipoles=list(coupling_rows(moments, (DIPOLE,))),
        omega_curves=by_omega,
        curves=[
            _curve_row(fitted, best, state, name, letters.get(state.level.state, ""))
            for state in drawn.states
            if state.curve
        ],
        levels=_known_levels(fitted, spectrum, drawn, name),
    )
