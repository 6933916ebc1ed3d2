"""`predict MOLECULE`: all that a fit says of one molecule, beside what is known of it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workbench.analysis.advice.next_measurement import best_measurements
from workbench.analysis.overview import Analysis
from workbench.analysis.states.state_rows import bond_rows, state_rows
from workbench.analysis.states.thresholds import adiabatic_ionization, dissociation
from workbench.core.molecule import Molecule
from workbench.jobs.fit import integral_row, molecule_row, observation_rows, summary
from workbench.problem.species import Species
from workbench.readers.tables.levels import spelling
from workbench.readers.tables.rows import Row
from workbench.readers.text.formulas import isotopes_of, parse_molecule
from workbench.readers.text.units import in_wavenumbers
from workbench.records.answer import AnswerRecord, Reference
from workbench.reference.masses import same_isotopologue

DEPEND_ON_THE_MASS = ("T0", "D0")


def _reference(row: Row, name: str) -> Reference:
    """Another isotopologue's row lends only what does not depend on the mass."""
    own = same_isotopologue(row.molecule, row.isotopes, isotopes_of(name))
    if not row.molecule.diatomic and row.kind == "D0" and row.value and row.zpe:  # no curve gives its v = 0
        row = replace(row, kind="De", value=row.value + row.zpe, source=f"{row.source}: D0, plus the zpe")
    return Reference(
        molecule=name,
        state=row.state.label,
        root=row.state.root,
        kind=row.kind,
        value=row.value if row.convertible and (own or row.kind not in DEPEND_ON_THE_MASS) else None,
        r=row.r,
        angle=row.angle if isinstance(row.angle, float) else None,
        omega_e_cm=in_wavenumbers(row.omega_e) if own else None,
        A_cm=in_wavenumbers(row.A),
        fit=row.fitted,
        computed=row.computed,
        doubtful=row.doubtful,
        source=row.source or row.place,
    )


def _references(species: Species, name: str) -> Iterator[Reference]:
    for row, level in species.rows:
        if level and row.A_computed:  # it must not stand among the measured constants
            known = _reference(row, name)
            yield replace(known, A_cm=None)
            yield replace(known, value=None, r=None, omega_e_cm=None, fit=False, computed=True)
        elif level or row.kind == "angle":
            yield _reference(row, name)


def _is_on_the_ladder(rung: Molecule, molecule: Molecule) -> bool:
    return rung.atom == molecule.atom and len(rung.ligands) <= len(molecule.ligands)


def answer_record(analysis: Analysis, name: str, recipe: str) -> AnswerRecord:
    """All that a fit says of one molecule or isotopologue. `recipe` is only the name to show."""
    fitted, spectra, molecule, name = analysis.fitted, analysis.spectra, parse_molecule(name), spelling(name)
    spectrum = spectra[molecule]
    species = spectrum.ground.species
    thresholds = [
        dissociation(fitted, spectrum.ground, name),
        adiabatic_ionization(fitted, spectra, spectrum.ground, name),
    ]
    ladder = {rung: each for rung, each in spectra.items() if _is_on_the_ladder(rung, molecule)}
    return AnswerRecord(
        **analysis.header_for([molecule]),
        recipe=recipe,
        summary=summary(fitted),
        molecules=[replace(molecule_row(species), molecule=name, background=False)],
        integrals=[integral_row(fitted, slot) for slot in fitted.problem.parameters.slots if slot.species is species],
        states=state_rows(fitted, spectrum, name),
        observations=observation_rows(
            fitted, spectra, [o for o in fitted.problem.observations if o.species is species]
        ),
        bonds=bond_rows(fitted, ladder),
        other_minima=analysis.other_minima,
        best_measurements=best_measurements(fitted, {molecule: spectrum}, [molecule]),
        references=list(_references(species, name)),
        thresholds=[each for each in thresholds if each],
    )


def joined(answers: Sequence[AnswerRecord]) -> AnswerRecord:
    """Several `answers` as one. Its title and summary are those of the first."""
    lists = ("warnings", "notes", "molecules", "integrals", "states", "observations", "bonds", "other_minima")
    whole = replace(answers[0], recipe=" and ".join(dict.fromkeys(answer.recipe for answer in answers)))
    for key in (*lists, "best_measurements", "references", "thresholds"):
        rows = [row for answer in answers for row in getattr(answer, key)]
        whole = replace(whole, **{key: [row for i, row in enumerate(rows) if row not in rows[:i]]})  # type: ignore[arg-type]
    return whole
