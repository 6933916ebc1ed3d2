"""`curves`: the corrected curves of a diatomic, with their errors, their limits and the known levels."""

import numpy as np

from workbench.analysis.omega.levels import all_components, fine_structure_of
from workbench.analysis.omega.rows import coupling_rows, omega_curves
from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.rotation.model import moments_of
from workbench.analysis.states.calculated import Calculated
from workbench.analysis.states.dissociation_limits import limit_of
from workbench.analysis.states.molecule_states import Spectrum
from workbench.analysis.states.state_rows import state_rows, unfollowed
from workbench.core.arrays import Array
from workbench.core.diatomic.potential import Potential
from workbench.core.moments import DIPOLE, L_PLUS, SPIN_ORBIT
from workbench.core.notes import Note
from workbench.errors import InputError, listed
from workbench.fitting.covariance import lengths
from workbench.problem.study.baselines.separated_atoms import PARTED
from workbench.readers.tables.levels.table import spelling
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.records.curves import CurveRow, CurvesRecord, KnownLevel
from workbench.records.fit import StateRow
from workbench.records.omega import OmegaCurve
from workbench.reference.masses import mass_number, masses

SPACING = 0.02  # Å: a spline through such points, as Duo draws one, keeps the levels to 1 cm⁻¹


def spectrum_with_curves(posterior: Posterior, name: str, job: str) -> Spectrum:
    """The states of a molecule. If it has no curves, the `job` is refused."""
    molecule = parse_molecule(name)
    spectrum = posterior.spectra[molecule]
    if spectrum.ground.potential is None:
        raise InputError(
            f"{job} needs computed curves, and this recipe has none of {name}. Give it a baseline: nevpt2-cbs is "
            f"bundled, and workbench compute {name} --out FILE makes one."
        )
    return spectrum


def _lengths(curve: Potential) -> Array:
    steps = np.arange(np.ceil(curve.shortest / SPACING - 1e-9), np.floor(curve.longest / SPACING + 1e-9) + 1)
    return (SPACING * steps).round(6)


def _curve_row(posterior: Posterior, state: Calculated, row: StateRow) -> CurveRow:
    """The curve of a `state`, of which the `row` says the rest."""
    assert state.curve
    r, fitted = _lengths(state.curve.potential), posterior.fitted
    energies = state.curve.at(r)
    if not fitted.covariance.determined(energies.gradient).all():
        raise InputError(
            f"the data leave the curves of {row.molecule} undetermined. Give a prior to each free integral of the "
            f"recipe."
        )
    scalar = energies.number + state.species.system.without_coupling(state.level.state, state.values, r)
    return CurveRow(
        molecule=row.molecule,
        state=row.state,
        root=row.root,
        letter=row.letter,
        bound=bool(row.bound),
        measured=row.measured,
        standing=row.standing,
        flags=state.flags,
        limit=limit_of(state),
        r=r.tolist(),
        energy=energies.number.tolist(),
        without_spin_orbit=scalar.tolist(),
        prediction_error=[None] * len(r) if fitted.is_merely_evaluated else lengths(posterior.root(energies)).tolist(),
        kinks=[list(kink) for kink in state.curve.potential.kinks],
    )


def _known_levels(posterior: Posterior, spectrum: Spectrum, name: str) -> list[KnownLevel]:
    """The known levels that are not in doubt, each as far from its curve as its row is from the `posterior`."""
    levels = []
    for o in posterior.fitted.problem.observations:
        row = o.row
        places_a_state = o.species is spectrum.ground.species and row.gives == "energy" and not o.joins_baselines
        if (
            not (places_a_state and o.quantity and o.level)
            or row.label.omega
            or row.doubtful
            or row.replaced
            or row.bound
        ):
            continue
        state, value = spectrum.at[o.level], posterior.value(o.quantity, row.isotopes)
        if value and state.r:
            residual, is_a_depth = (row.value or 0.0) - value.number, row.kind in ("De", "D0", "BDE0", "BDE298")
            levels.append(
                KnownLevel(
                    molecule=name,
                    state=row.state.label,
                    root=row.state.root,
                    kind=row.kind,
                    r=row.r or state.r,
                    energy=state.energy.number + (-residual if is_a_depth else residual),
                    computed=row.computed,
                    source=row.source,
                )
            )
    return levels


def _cut_off(spectrum: Spectrum, name: str) -> list[Note]:
    """A warning of the curves that end before the atoms have parted."""
    ends = []
    for state in spectrum.states:
        if (curve := state.potential) and curve.longest < PARTED * curve.r0:
            ends.append(f"{state.level.state.name} beyond {_lengths(curve)[-1]:.2f} angstrom")
    text = f"{name}: a curve that stops short of its limit is unusable past its end: {listed(ends, most=len(ends))}."
    return [Note("cut-off", text, [spectrum.ground.level.molecule])] if ends else []


def curves_record(
    analysis: Analysis, name: str, recipe: str, model_only: bool = False, omega: bool = False
) -> CurvesRecord:
    """Each state's curve on a regular grid, with its errors, and on request those of each `omega`.

    `recipe` is only the name to show.
    """
    posterior, name = analysis.posterior(model_only), spelling(name)
    spectrum, molecule, isotopes = (
        spectrum_with_curves(posterior, name, "curves"),
        parse_molecule(name),
        isotopes_of(name),
    )
    ground, by_omega = spectrum.ground, list[OmegaCurve]()
    if omega and (structure := fine_structure_of(spectrum)) and ground.potential:
        by_omega += omega_curves(
            structure, all_components(posterior.fitted, spectrum), _lengths(ground.potential), name
        )
    moments = moments_of(spectrum, isotopes)
    states = zip(spectrum.states, state_rows(posterior, molecule, name), strict=True)
    return CurvesRecord(
        **analysis.header_for([molecule], _cut_off(spectrum, name), unfollowed(posterior, molecule)),
        molecule=name,
        recipe=recipe,
        model_only=posterior.is_model_only,
        atoms=[molecule.atom.element, isotopes.hydrogen_symbol],
        masses_u=list(masses(molecule, isotopes)),
        mass_numbers=[mass_number(molecule.atom.element, isotopes.atom), mass_number("H", isotopes.hydrogen)],
        couplings=list(coupling_rows(moments, (SPIN_ORBIT, L_PLUS))),
        dipoles=list(coupling_rows(moments, (DIPOLE,))),
        omega_curves=by_omega,
        curves=[_curve_row(posterior, state, row) for state, row in states if state.curve],
        levels=_known_levels(posterior, spectrum, name),
    )
