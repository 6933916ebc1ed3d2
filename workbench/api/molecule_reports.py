"""`fit --out` and `Fit.save`: what the report says of each molecule of a fit on a baseline."""

from collections.abc import Iterator

from workbench.analysis.overview import Analysis
from workbench.jobs.bands import Wanted, bands_record
from workbench.jobs.curves import curves_record
from workbench.jobs.predict import answer_record
from workbench.records.answer import MoleculeReport


def molecule_reports(analysis: Analysis) -> Iterator[MoleculeReport]:
    """The states, curves and bands of each molecule that is not in the background of the fit."""
    for spectrum in analysis.spectra.values():
        ground, name = spectrum.ground, spectrum.ground.species.name
        if not ground.species.subject.background:
            answer = answer_record(analysis, name, "")
            if ground.potential and all(row.energy is not None for row in answer.states):
                bands = bands_record(analysis, [name], "", Wanted())
                yield MoleculeReport(answer, curves_record(analysis, name, ""), bands)
            else:
                yield MoleculeReport(answer, None, None)
