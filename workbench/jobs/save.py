"""All that is said of each molecule of a fit on a baseline, for its report."""

from collections.abc import Iterator

from workbench.analysis.overview import analyse
from workbench.jobs.answer import answer_record
from workbench.jobs.bands import bands_record
from workbench.jobs.curves import curves_record
from workbench.problem.problem import Problem
from workbench.records.answer import Sheet


def sheets(problem: Problem) -> Iterator[Sheet]:
    """Of each molecule of a `problem` that is not in its background."""
    analysis = analyse(problem)
    for spectrum in analysis.spectra.values():
        ground, name = spectrum.ground, spectrum.ground.species.name
        if not ground.species.subject.background:
            answer = answer_record(analysis, name, "")
            if ground.curve and all(row.energy is not None for row in answer.states):
                yield Sheet(answer, curves_record(analysis, name, ""), bands_record(analysis, name, ""))
            else:
                yield Sheet(answer, None, None)
