"""`fit`: the integrals, every state, and the data beside what is calculated for them."""

import numpy as np

from workbench.analysis.advice.next_measurement import best_measurements
from workbench.analysis.fitted import Estimate, Fitted
from workbench.analysis.overview import Analysis
from workbench.analysis.posterior.posterior import Posterior
from workbench.analysis.posterior.quantities import as_fitted
from workbench.analysis.states.state_rows import bond_rows, state_rows
from workbench.analysis.trends.slopes import trend_lines
from workbench.analysis.value import Value
from workbench.fitting.statistics import statistics
from workbench.problem.molecules.species import Species
from workbench.problem.observations import Observation
from workbench.problem.parameters.slots import Slot
from workbench.problem.quantities.dimensions import ANGLE, ENERGY, Dimension
from workbench.problem.quantities.parts import Quantity
from workbench.records.fit import (
    Correlations,
    FitRecord,
    IntegralRow,
    MoleculeRow,
    ObservationRow,
    PriorRow,
    Summary,
)

OWN_SHARE = 0.25  # of the variance, that its own atom's rows must remove from a value on a surface
NO_INFLUENCE = 1e-6  # eV of an integral for each eV of a row


def _basis(fitted: Fitted, slot: Slot) -> str:
    """Whether an integral rests on its own atom's data."""
    if not fitted.problem.parameters.varies[slot.index]:
        return "held"
    own = np.array([o.row.molecule.atom == slot.species.molecule.atom for o in fitted.counted], bool)
    if slot.setting and slot.setting.spec.course == "surface":  # on which every row has some influence
        share = fitted.covariance.share_of(own, fitted.integral(slot).gradient)
        return "fitted" if share > OWN_SHARE else "extrapolated"
    influence = fitted.integral(slot).gradient @ fitted.covariance.influence[:, own]
    return "fitted" if np.abs(influence).sum() > NO_INFLUENCE else "extrapolated"


def _moves_with_the_held(fitted: Fitted, slot: Slot) -> dict[str, float]:
    moves = {name: float(fitted.integral(slot).gradient @ response) for name, response in fitted.responses.items()}
    return {name: move for name, move in moves.items() if abs(move) > NO_INFLUENCE}


def integral_row(fitted: Fitted, slot: Slot) -> IntegralRow:
    found, varies = fitted.estimate(fitted.integral(slot)), fitted.problem.parameters.varies[slot.index]
    setting, freedom = slot.setting, fitted.covariance.stderr_freedom(fitted.integral(slot).gradient)
    free = setting.spec if setting and slot.free else None
    if found.value is None:
        status = "undetermined"
    elif slot.expr:
        status = "tied"
    else:
        status = "free" if varies else "fixed"
    return IntegralRow(
        molecule=slot.species.name,
        name=slot.name,
        value=found.value,
        stderr=found.stderr if varies else None,
        degrees_of_freedom=freedom if found.stderr and np.isfinite(freedom) else None,
        status=status,
        basis=_basis(fitted, slot),
        expr=slot.expr,
        trend=free.course if free else None,
        prior=PriorRow(*fitted.problem.parameters.prior(slot)) if free and free.prior else None,
        moves_with=_moves_with_the_held(fitted, slot) if found.value is not None and varies else {},
    )


def _observation_row(observation: Observation, found: Estimate, flags: list[str]) -> ObservationRow:
    row, observed = observation.row, observation.row.value or 0.0
    is_of_an_ion = row.molecule.ligands == ("H",) and row.molecule.atom.charge != 0 and row.convertible
    return ObservationRow(
        molecule=observation.name,
        state=row.state.label,
        root=row.state.root,
        letter=row.label.letter,
        omega=row.label.omega,
        kind=row.kind,
        between=row.between or None,
        observed=observed,
        fit=row.fit and observation.quantity is not None,
        calculated=found.value,
        residual=None if found.value is None else observed - found.value,
        prediction_error=found.prediction_error,
        uncertainty=row.uncertainty or None,
        flags=flags,
        source=row.source,
        note=row.note,
        computed=row.computed,
        predicted=row.predicted,
        products=[str(row.molecule.atom), "H"] if is_of_an_ion and row.kind in ("De", "D0") else [],
    )


def observation_rows(model: Posterior, observations: list[Observation]) -> list[ObservationRow]:
    """Each of the `observations` beside what the `model` alone gives for it."""
    fitted, distinct = model.fitted, {o.quantity: o for o in observations if o.quantity}  # a long table repeats few
    values, gradients = fitted.problem.quantities(list(distinct))(fitted.solution.x)
    known: dict[Quantity | None, tuple[Estimate, list[str]]] = {None: (Estimate(), [])}
    for (quantity, o), number, gradient in zip(distinct.items(), values, gradients, strict=True):
        assert o.level
        state = model.spectra[o.row.molecule].at[o.level]
        value = as_fitted(quantity, o.row.isotopes, fitted, model.spectra, Value(number, gradient))
        known[quantity] = model.estimate(value, o.dimension) if state.has_minimum else Estimate(), state.flags
    return [
        _observation_row(o, *known[o.quantity]) for o in observations if not (o.row.replaced or o.row.is_rotational)
    ]


def molecule_row(species: Species) -> MoleculeRow:
    return MoleculeRow(
        molecule=species.name,
        formula=str(species.molecule),
        atom=str(species.molecule.atom),
        ligands=len(species.molecule.ligands),
        model=str(species.system.model),
        settings=species.system.model,
        term_sources=list(dict.fromkeys(species.subject.terms.sources)),
        background=species.subject.background,
    )


def _rms_and_scatter(fitted: Fitted, dimension: Dimension) -> tuple[float | None, float | None]:
    own = [r for o, r in zip(fitted.observations, fitted.solution.residuals, strict=True) if o.dimension is dimension]
    return (float(np.sqrt(np.mean(np.square(own)))), fitted.scatter(dimension)) if own else (None, None)


def summary(fitted: Fitted) -> Summary:
    """The counts, residuals and statistics of a fit."""
    found = statistics(fitted.solution)
    (rms, scatter), (angle_rms, angle_scatter) = _rms_and_scatter(fitted, ENERGY), _rms_and_scatter(fitted, ANGLE)
    return Summary(
        rows=len(fitted.observations),
        free=len(fitted.solution.x),
        degrees_of_freedom=round(found.freedom, 6),
        starts=fitted.solution.starts,
        loss=fitted.problem.study.recipe.fitting.loss,
        rms=rms,
        scatter=scatter,
        angle_rms=angle_rms,
        angle_scatter=angle_scatter,
        chi2=found.chi2 if fitted.observations else None,
        aic=found.aic,
        bic=found.bic,
        lengths=len(fitted.problem.lengths),
    )


def fit_record(analysis: Analysis) -> FitRecord:
    """The result of `fit`, from its `analysis`."""
    fitted, spectra, problem = analysis.fitted, analysis.spectra, analysis.fitted.problem
    integrals, states = [integral_row(fitted, slot) for slot in problem.parameters.slots], []
    for molecule, species in problem.species.items():
        states += state_rows(analysis.model, molecule, species.name)
    known, matrix = fitted.covariance.correlations()
    names = [str(problem.parameters.free[k]) for k in known]
    return FitRecord(
        **analysis.header(),
        summary=summary(fitted),
        molecules=[molecule_row(species) for species in problem.species.values()],
        integrals=integrals,
        states=states,
        observations=observation_rows(analysis.model, problem.observations),
        bonds=bond_rows(analysis.model, spectra),
        other_minima=analysis.other_minima,
        best_measurements=best_measurements(fitted, spectra, problem.foreground),
        correlations=Correlations(names=names, matrix=matrix.round(6).tolist()),
        trends=trend_lines(fitted, integrals),
    )
